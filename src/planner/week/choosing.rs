//! Chooses the rows' days together with the routes. It divides the work among the days, plans each
//! day, learns from those plans how long the work really takes, and moves work to even the days
//! out. A revision instead starts from the days of the earlier week.

use std::rc::Rc;

use roundsman_demands::Day;
use roundsman_messages::Result;
use roundsman_rounds::week::{Division, WeekScore};

use super::earlier::EarlierWeek;
use super::solving::{DaySolver, SearchPhase, SolvedDay, SolvedWeek, results};

/// The first phase: a short search that measures how long each day's work takes.
const QUICK_SEARCH: SearchPhase =
    SearchPhase { effort: 0.15, time: 0.15, improves: true, shown: [0.0, 0.2] };
/// The second phase, which gets most of the effort.
const MAIN_SEARCH: SearchPhase =
    SearchPhase { effort: 0.65, time: 0.8, improves: true, shown: [0.2, 0.8] };
/// A further phase, repeated as needed, which searches only the days whose work has changed.
const CORRECTION: SearchPhase =
    SearchPhase { effort: 0.15, time: 0.6, improves: false, shown: [0.8, 1.0] };
/// The single full search of a division that is already decided. It leaves a share of the time for
/// writing the days, whose size is not known yet.
const ONLY_SEARCH: SearchPhase =
    SearchPhase { effort: 1.0, time: 0.9, improves: true, shown: [0.0, 1.0] };
/// The most correction phases: for a week of more than [`MANY_PARCELS`], and for a smaller week.
const MOST_CORRECTIONS: [usize; 2] = [2, 8];
/// A week of more parcels than this gets fewer corrections, and none that tries to save a vehicle.
const MANY_PARCELS: usize = 3_000;

/// The factor by which the hours of a day that needs more vehicles than the others are overstated,
/// so that work moves away from that day.
const BUSIEST_DAY_FACTOR: f64 = 1.035;

/// The most free parcels, and the most divisions, for which every division is tried.
const FEW_PARCELS_AND_DIVISIONS: [usize; 2] = [8, 400_000];
/// The most rows for which every division is tried.
const FEW_ROWS: usize = 40;
/// The most map segments for which every division is tried, since that sets up hundreds of days.
const FEW_SEGMENTS: usize = 5_000;
/// The short search that scores one division when every division is tried.
const TRIAL: SearchPhase =
    SearchPhase { effort: 0.1, time: 0.01, improves: false, shown: [0.0, 0.0] };

/// A division of the work, the routes that were found for its days, and the score of those routes.
#[derive(Clone)]
struct ScoredWeek<'a> {
    division: Division<'a>,
    week: SolvedWeek,
    score: WeekScore,
}

impl DaySolver<'_> {
    /// Replaces `division` with the best one that is found, and returns the routes of its days. At
    /// the start it must give every parcel days, but need not be even.
    pub fn choose(mut self, division: &mut Division) -> Result<SolvedWeek> {
        let (first, streets) = (division.clone(), &self.request.job.network.streets);
        let rows: usize = first.parcels.iter().map(|parcel| parcel.rows.len()).sum();
        let is_tiny = rows <= FEW_ROWS && streets.segments.len() <= FEW_SEGMENTS;
        let best = match first.all(FEW_PARCELS_AND_DIVISIONS).filter(|_| is_tiny) {
            _ if !first.has_choices() => self.judged(first, ONLY_SEARCH)?,
            Some(all) => self.best_of_all(first, all)?,
            None => self.best_by_corrections(&first)?,
        };
        *division = best.division;
        Ok(best.week)
    }

    /// Prepares the revision of an `earlier` week. Evens `division` out if rows may move, and
    /// returns fresh routes for the days that have no earlier routes to start from.
    pub fn revise(mut self, division: &mut Division, earlier: &EarlierWeek) -> Result<SolvedWeek> {
        let (request, days) = (self.request, self.request.cycle.days());
        if earlier.may_move_rows(request) {
            division.even_out(&earlier.corrections(request, division));
        }
        let is_new = |&day: &Day| !earlier.has_routes_for(day, request, division);
        let new: Vec<Day> = days.iter().filter(is_new).collect();
        let share = new.len() as f64 / days.len() as f64;
        let (time, shown) = (0.8 * share, [0.0, share]);
        self.solve(division, &new, SearchPhase { effort: 1.0, time, improves: true, shown })
    }

    /// Finds routes for every day of `division`, and scores them.
    fn judged<'a>(&mut self, division: Division<'a>, phase: SearchPhase) -> Result<ScoredWeek<'a>> {
        let days: Vec<Day> = self.request.cycle.days().iter().collect();
        let week = self.solve(&division, &days, phase)?;
        Ok(ScoredWeek { score: division.score(&results(&week)), division, week })
    }

    /// Scores every division by a short search, and then searches the best one in full.
    fn best_of_all<'a>(
        &mut self,
        first: Division<'a>,
        all: impl Iterator<Item = Division<'a>>,
    ) -> Result<ScoredWeek<'a>> {
        let mut best = self.judged(first, TRIAL)?;
        for division in all {
            if self.must_stop() {
                break;
            }
            best = std::cmp::min_by_key(best, self.judged(division, TRIAL)?, |each| each.score);
        }
        self.judged(best.division, ONLY_SEARCH)
    }

    /// Alternates between planning the days and moving work between them, until the days are even
    /// or the corrections or the time run out. Returns the best week that was seen.
    fn best_by_corrections<'a>(&mut self, first: &Division<'a>) -> Result<ScoredWeek<'a>> {
        let mut division = first.clone();
        // Days that residents already know are first measured unchanged: they may be even enough.
        if !first.are_days_known() {
            division.even_out(&[1.0; Day::COUNT]);
        }
        let mut last = self.judged(division, QUICK_SEARCH)?;
        let mut best = last.clone();
        let is_small = first.parcels.len() <= MANY_PARCELS;
        let most = MOST_CORRECTIONS[usize::from(is_small)];
        for turn in 0..=most {
            let has_room = last.score.seconds_left_over == 0 || turn > 2;
            let is_settled = last.score.unevenness == 0 && has_room;
            let lightens_busiest = is_settled
                && is_small
                && (1..=2).contains(&turn)
                && !first.are_days_known()
                && !busiest_days(&last).is_empty();
            if self.must_stop() || (turn > 0 && is_settled && !lightens_busiest) {
                break;
            }
            let division =
                corrected(first, last, Adjustment { turn, most, lightens_busiest, is_small });
            let shown = [turn.max(1) - 1, turn].map(|turn| 0.8 + 0.2 * turn as f64 / most as f64);
            let phase = if turn == 0 { MAIN_SEARCH } else { SearchPhase { shown, ..CORRECTION } };
            last = self.judged(division, phase)?;
            if last.score.is_better_than(best.score) {
                best = last.clone();
            }
        }
        Ok(best)
    }
}

/// Describes one adjustment of the division, between two searches.
#[derive(Clone, Copy)]
struct Adjustment {
    /// 0 before the main search, and then the number of the correction, up to `most`.
    turn: usize,
    most: usize,
    /// Whether the days are already even, and work is taken off the busiest to save a vehicle.
    lightens_busiest: bool,
    /// Whether the week has at most [`MANY_PARCELS`].
    is_small: bool,
}

/// Returns the division to try next, given the hours that the days of `last` really took.
fn corrected<'a>(
    first: &Division<'a>,
    last: ScoredWeek<'a>,
    Adjustment { turn, most, lightens_busiest, is_small }: Adjustment,
) -> Division<'a> {
    let (results, busiest) = (results(&last.week), busiest_days(&last));
    let (mut factors, mut division) = (last.division.corrections(&results), last.division);
    if turn == 0 && !is_small {
        // On a large day the quick search is about as inexact as the estimate, so each day's factor
        // is moved halfway to the mean.
        let mean = factors.iter().sum::<f64>() / factors.len() as f64;
        factors.iter_mut().for_each(|factor| *factor = (*factor + mean) / 2.0);
    }
    if first.are_days_known() {
        // Start again from today's days, so that no row moves twice.
        division = first.clone();
        if turn > 0 || last.score.unevenness > 0 || last.score.seconds_left_over > 0 {
            division.even_out(&factors);
        }
    } else if is_small && division.is_lopsided(&results) && turn.is_multiple_of(3) && turn < most {
        factors = division.cut_again(&factors);
        division.even_out(&factors);
    } else if turn == 0 {
        division.even_out(&factors);
    } else {
        busiest
            .iter()
            .filter(|_| lightens_busiest)
            .for_each(|day| factors[day.0] *= BUSIEST_DAY_FACTOR);
        division.meet_targets(&factors);
    }
    division
}

/// Returns the days that need the most vehicles, or none if they are more than half of the days.
fn busiest_days(scored: &ScoredWeek) -> Vec<Day> {
    let is_busiest =
        |(_, day): &(&Day, &Rc<SolvedDay>)| day.result.vehicles == scored.score.busiest_fleet;
    let days: Vec<Day> = scored.week.iter().filter(is_busiest).map(|(&day, _)| day).collect();
    if 2 * days.len() <= scored.week.len() { days } else { Vec::new() }
}
