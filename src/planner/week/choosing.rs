//! Chooses the days together with the routes: divides the work, plans each day, learns from that
//! how long the work really takes, and moves some of it.

use super::request::Request;
use super::solving::{DaySolver, Round, SolvedWeek, results};
use crate::days::Day;
use crate::error::Result;
use crate::planner::call::Call;
use crate::week::{Division, Score};

/// A first look, then the main search, and then corrections for as long as they are needed.
const FIRST_LOOK: Round = Round { effort: 0.2, time: 0.2, improves: true, shown: [0.0, 0.2] };
const MAIN_SEARCH: Round = Round { effort: 0.6, time: 0.7, improves: true, shown: [0.2, 0.8] };
const CORRECTION: Round = Round { effort: 0.12, time: 0.45, improves: false, shown: [0.8, 1.0] };
/// Its share of the time leaves some to write days whose size is not known yet.
const ONLY_SEARCH: Round = Round { effort: 1.0, time: 0.9, improves: true, shown: [0.0, 1.0] };
/// A week of more parcels than this can afford only the fewer corrections.
const MOST_CORRECTIONS: [usize; 2] = [3, 8];
const MANY_PARCELS: usize = 3_000;

/// Every division is tried if there are no more free parcels and divisions than these, the whole week
/// has few rows, and the map is small enough for hundreds of days to be set up.
const FEW: [usize; 2] = [8, 400_000];
const FEW_ROWS: usize = 40;
const FEW_SEGMENTS: usize = 5_000;
const TRIAL: Round = Round { effort: 0.1, time: 0.01, improves: false, shown: [0.0, 0.0] };

struct Candidate<'a> {
    division: Division<'a>,
    week: SolvedWeek,
    score: Score,
}

/// `first` has days for every parcel, but need not be even.
pub fn choose<'a>(
    request: &Request,
    first: Division<'a>,
    call: &Call,
) -> Result<(Division<'a>, SolvedWeek)> {
    let (mut solver, days) =
        (DaySolver::new(request, call), Vec::from_iter(request.cycle.days().iter()));
    let mut judged = |division: Division<'a>, round: Round| -> Result<(Candidate<'a>, bool)> {
        let week = solver.solve(&division, &days, round)?;
        let score = division.score(&results(&week));
        Ok((Candidate { division, week, score }, solver.must_stop()))
    };
    if !first.has_choices() {
        let (only, _) = judged(first, ONLY_SEARCH)?;
        return Ok((only.division, only.week));
    }
    let mut division = first.clone();
    // Days that residents know are measured as they are, since they may be even enough.
    if !first.are_days_known() {
        division.even_out(&vec![1.0; Day::COUNT]);
    }
    let (mut last, mut must_stop) = judged(division, FIRST_LOOK)?;
    let rows: usize = first.parcels.iter().map(|parcel| parcel.rows.len()).sum();
    let is_tiny = rows <= FEW_ROWS && request.job.network.streets.segments.len() <= FEW_SEGMENTS;
    if let Some(all) = first.all(FEW).filter(|_| is_tiny) {
        for division in all {
            if must_stop {
                break;
            }
            let (other, is_late) = judged(division, TRIAL)?;
            (last, must_stop) = (std::cmp::min_by_key(last, other, |each| each.score), is_late);
        }
        let (best, _) = judged(last.division, ONLY_SEARCH)?;
        return Ok((best.division, best.week));
    }

    let corrections = MOST_CORRECTIONS[usize::from(first.parcels.len() <= MANY_PARCELS)];
    let mut best = (last.score, last.division.clone(), last.week.clone());
    for turn in 0..=corrections {
        if must_stop || (turn > 0 && is_settled(&last, turn)) {
            break;
        }
        let (factors, mut division) =
            (last.division.corrections(&results(&last.week)), last.division);
        if first.are_days_known() {
            // From today's days again, so that no row moves twice.
            division = first.clone();
            if turn > 0 || last.score.unevenness > 0 || last.score.seconds_left_over > 0 {
                division.even_out(&factors);
            }
        } else if turn == 0 {
            division.even_out(&factors);
        } else {
            division.meet_targets(&factors);
        }
        let part = |turn: usize| 0.8 + 0.2 * turn as f64 / corrections as f64;
        let correction = || Round { shown: [part(turn - 1), part(turn)], ..CORRECTION };
        (last, must_stop) = judged(division, if turn == 0 { MAIN_SEARCH } else { correction() })?;
        if last.score.is_better_than(best.0) {
            best = (last.score, last.division.clone(), last.week.clone());
        }
    }
    Ok((best.1, best.2))
}

/// Days whose fleets differ get one more try, since the busiest may need only a little relief.
fn is_settled(last: &Candidate, turn: usize) -> bool {
    let fleets = || last.week.values().map(|day| day.result.vehicles);
    let may_save_a_vehicle =
        turn == 1 && fleets().min() != fleets().max() && !last.division.are_days_known();
    last.score.unevenness == 0
        && (last.score.seconds_left_over == 0 || turn > 2)
        && !may_save_a_vehicle
}
