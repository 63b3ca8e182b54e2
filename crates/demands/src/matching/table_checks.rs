//! A last look at the whole table. Each row may be plausible, and all of them together not.

use std::collections::BTreeMap;

use geo::Coord;
use rayon::prelude::*;
use roundsman_messages::listener::Listener;
use roundsman_streets::geometry::{Bearing, LonLat, distance};

use super::messages::MatchNotice;
use super::projected::position;
use super::{Atlas, Landings};
use crate::demand::{Figure, Row, Rows};
use crate::reason::Reason;

/// So many rows for one whole street, or off their own streets, are no accident.
const MANY_ROWS: usize = 3;
/// A common shift is looked for on this many points, up to so many steps in each direction.
const SAMPLE: usize = 100;
const STEP_M: f64 = 12.0;
const MOST_STEPS: i32 = 25;
/// Fewer points fit some shift by chance, and only their mean offset tells.
const FEWEST_TO_SHIFT: usize = 20;
const FEWEST_POINTS: usize = 5;
/// Points this near to their streets on average are where they belong.
const AT_THE_KERB_M: f64 = 8.0;
/// A point this far from any street is simply off, however far.
const OFF_M: f64 = 25.0;

impl Atlas<'_> {
    pub fn take_a_last_look(&self, rows: &Rows, landings: &Landings, listener: &dyn Listener) {
        let notices = [
            guesses(landings),
            interpolations(landings),
            self.repeated_streets(rows, landings),
            self.common_shift(rows),
            self.points_off_their_streets(rows, landings),
        ];
        notices.iter().flatten().for_each(|notice| listener.warn(notice));
    }

    /// Rows for different kerbs or hours are meant to share a street.
    fn repeated_streets(&self, rows: &Rows, landings: &Landings) -> Option<MatchNotice> {
        let mut counts = BTreeMap::new();
        for (row, landing) in
            rows.iter().zip(landings).filter(|(row, _)| row.place.is_street_alone())
        {
            if let Some(found) = landing.matched().filter(|found| !found.is_stops) {
                let first = found.pieces[0];
                *counts.entry((first.stretch.segment, row.hours, first.kerbs)).or_insert(0) += 1;
            }
        }
        counts.retain(|_, &mut count| count >= MANY_ROWS);
        let ((segment, ..), &rows) = counts.iter().max_by_key(|&(_, count)| count)?;
        Some(MatchNotice::WholeStreetRepeated {
            street: self.streets.name(*segment).into(),
            rows,
            in_all: counts.values().sum(),
        })
    }

    fn common_shift(&self, rows: &Rows) -> Option<MatchNotice> {
        let on_map = rows
            .iter()
            .filter(|row| row.skipped.is_none())
            .filter_map(first_point)
            .filter(|&at| self.streets.extent().contains(at));
        let points: Vec<Coord> = on_map.map(|at| self.streets.plane.project(at)).collect();
        let points: Vec<Coord> =
            points.iter().step_by(points.len() / SAMPLE + 1).copied().collect();
        if points.len() < FEWEST_POINTS {
            return None;
        }
        let index = self.reachable_index();
        let to_street = |point: Coord| {
            index.nearest(point).map_or(Coord::zero(), |(segment, at)| {
                self.shape(segment).point_at(at.along) - point
            })
        };
        let length = |step: Coord| distance(Coord::zero(), step);
        let misfit = |shift: Coord| {
            points.iter().map(|&point| length(to_street(point + shift)).min(OFF_M)).sum::<f64>()
                / points.len() as f64
        };
        let as_given = misfit(Coord::zero());
        if as_given <= AT_THE_KERB_M {
            return None;
        }
        let mean = points.iter().fold(Coord::zero(), |sum, &point| sum + to_street(point))
            / points.len() as f64;
        let mut shifts = vec![mean, mean * 2.0];
        if points.len() >= FEWEST_TO_SHIFT {
            let steps = || (-MOST_STEPS..=MOST_STEPS).map(|step| f64::from(step) * STEP_M);
            shifts.extend(steps().flat_map(|x| steps().map(move |y| Coord { x, y })));
        }
        // In a grid of streets many shifts fit, and the shortest is the likeliest.
        let scored =
            shifts.into_par_iter().map(|shift| (misfit(shift) + length(shift) / 200.0, shift));
        let (least, shift) = scored.min_by(|one, other| one.0.total_cmp(&other.0))?;
        let is_plain = least < as_given / 2.0 && length(shift) >= OFF_M;
        is_plain.then(|| MatchNotice::PointsShifted {
            metres: length(shift),
            direction: Bearing::between(Coord::zero(), shift),
        })
    }

    /// Only streets of the map count, since a column of names may name bins.
    fn points_off_their_streets(&self, rows: &Rows, landings: &Landings) -> Option<MatchNotice> {
        let (mut naming, mut off) = (0, 0);
        for (row, found) in
            rows.iter().zip(landings).filter_map(|(row, landing)| Some((row, landing.matched()?)))
        {
            if first_point(row).is_none()
                || (row.place.street.is_none() && row.place.address.is_none())
            {
                continue;
            }
            match found.notes.iter().find(|note| matches!(note, Reason::OtherStreet { .. })) {
                Some(Reason::OtherStreet { written })
                    if self.gazetteer().lookup(written).is_none() =>
                {
                    continue;
                }
                note => (naming, off) = (naming + 1, off + usize::from(note.is_some())),
            }
        }
        (off >= MANY_ROWS && 4 * off > naming)
            .then_some(MatchNotice::PointsOffTheirStreets { rows: off, naming })
    }
}

fn first_point(row: &Row) -> Option<LonLat> {
    let Some(Figure::Points(points)) = &row.place.figure else { return None };
    Some(position(&points[0]))
}

/// The first note of each matched row that `is_meant`.
fn notes(landings: &Landings, is_meant: fn(&&Reason) -> bool) -> Vec<&Reason> {
    landings.iter().filter_map(|landing| landing.matched()?.notes.iter().find(is_meant)).collect()
}

fn guesses(landings: &Landings) -> Option<MatchNotice> {
    let guesses = notes(landings, |note| matches!(note, Reason::GuessedName { .. }));
    let Reason::GuessedName { written, on_map } = guesses.first()? else { return None };
    Some(MatchNotice::NamesGuessed {
        rows: guesses.len(),
        written: written.clone(),
        on_map: on_map.clone(),
    })
}

fn interpolations(landings: &Landings) -> Option<MatchNotice> {
    let rows = notes(landings, |note| matches!(note, Reason::Interpolated { .. })).len();
    (rows > 0).then_some(MatchNotice::HousesInterpolated { rows })
}
