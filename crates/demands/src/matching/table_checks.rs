//! Checks the matched table as a whole, for mistakes that no single row shows.

use std::collections::BTreeMap;

use geo::Coord;
use rayon::prelude::*;
use roundsman_messages::Listener;
use roundsman_streets::{Bearing, LonLat, distance};

use super::messages::MatchNotice;
use super::projected::position;
use super::{Atlas, Landings};
use crate::demand::{Figure, Row, Rows};
use crate::reason::Reason;

/// How many rows must repeat a whole street, or land off their named streets, to cause a warning.
const MANY_ROWS: usize = 3;
/// The most points that are used in the search for a shift common to all points.
const SAMPLE: usize = 100;
/// The spacing of the grid of shifts that are tried.
const STEP_M: f64 = 12.0;
/// How many steps the grid of shifts extends in each direction.
const MOST_STEPS: i32 = 25;
/// The fewest points for which the grid is searched. Fewer would fit some shift by chance, so only
/// their mean offset is tried.
const FEWEST_TO_SHIFT: usize = 20;
/// The fewest points for which any shift is looked for.
const FEWEST_POINTS: usize = 5;
/// No shift is looked for if the points' mean distance from the streets is at most this.
const AT_THE_KERB_M: f64 = 8.0;
/// The cap on each point's distance from the streets in that mean, so that outliers do not
/// dominate. It is also the shortest shift that is reported.
const OFF_M: f64 = 25.0;

impl Atlas<'_> {
    /// Warns of anything suspicious about the matched table as a whole.
    pub fn check_table(&self, rows: &Rows, landings: &Landings, listener: &dyn Listener) {
        let notices = [
            guesses(landings),
            interpolations(landings),
            self.repeated_streets(rows, landings),
            self.common_shift(rows),
            self.points_off_their_streets(rows, landings),
        ];
        notices.iter().flatten().for_each(|notice| listener.warn(notice));
    }

    /// Detects many rows that each take the same whole street. Rows for different kerbs or hours
    /// are counted apart, since they are meant to share a street.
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

    /// Detects points that all lie off the streets by the same distance and direction.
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

    /// Detects many points that land on another street than their rows name. Names that the map
    /// lacks are ignored, since a column of names may name bins rather than streets.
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

/// Returns, for each matched row, its first note that passes `is_meant`.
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
