//! Makes the first division, by cutting the free parcels into one zone for each of their options.

use std::collections::BTreeMap;
use std::ops::Range;

use geo::Coord;
use roundsman_demands::DaySet;
use roundsman_engine::bisection::{bisected, count_nearest_to};
use roundsman_streets::distance;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Division;
use super::parcels::ParcelId;

/// The number of directions, spread over a full circle, in which each cut is tried.
const DIRECTIONS: usize = 36;
/// Once this share of the hours has days, each remaining parcel follows the nearest one that has.
const SETTLED_SHARE: f64 = 0.5;
/// The penalty for a cut that divides demand and hours differently. A mismatch of 1% is as bad as
/// zones that are this many percent wider.
const MISMATCH_WEIGHT: f64 = 6.0;

impl Division<'_> {
    /// Gives days to the parcels that have none. Parcels with the same options form a class. The
    /// class with the most work is cut first, and the others follow its zones where they can, so
    /// that rows of different frequencies on one street share a day.
    pub(super) fn zone(&mut self) {
        let mut classes: BTreeMap<&[DaySet], Vec<ParcelId>> = BTreeMap::new();
        for id in self.parcels.indices().filter(|&id| self.days[id].is_empty()) {
            classes.entry(&self.parcels[id].options).or_default().push(id);
        }
        let mut classes = Vec::from_iter(classes);
        classes.sort_by(|one, other| self.seconds_of(&other.1).total_cmp(&self.seconds_of(&one.1)));
        let all: Vec<ParcelId> = self.parcels.indices().collect();
        let others: Vec<DaySet> =
            classes.iter().skip(1).flat_map(|(options, _)| options.iter().copied()).collect();
        for (options, members) in classes {
            let settled: Vec<ParcelId> =
                all.iter().copied().filter(|&id| !self.days[id].is_empty()).collect();
            let follows = self.seconds_of(&settled) >= SETTLED_SHARE * self.seconds_of(&all);
            let point =
                |&id: &ParcelId| GeomWithData::new(<[f64; 2]>::from(self.parcels[id].centre), id);
            let tree = RTree::bulk_load(settled.iter().filter(|_| follows).map(point).collect());
            let mut groups: BTreeMap<Vec<DaySet>, Vec<ParcelId>> = BTreeMap::new();
            for id in members {
                let parcel = &self.parcels[id];
                let mut sharers = parcel.sharers.iter().copied();
                let sharer = sharers.find(|&other| follows && !self.days[other].is_empty());
                let nearest = || Some(tree.nearest_neighbor(parcel.centre.into())?.data);
                let beside =
                    sharer.or_else(nearest).map(|other| self.days[other]).unwrap_or_default();
                groups.entry(most_like(options, beside)).or_default().push(id);
            }
            // Groups with more options come last, so that they can make up for the others.
            let mut groups = Vec::from_iter(groups);
            groups.sort_by_key(|(options, _)| options.len());
            for (options, members) in groups {
                let wanted =
                    self.room_for(&in_families(options, &others), self.seconds_of(&members));
                self.cut(members, &wanted);
            }
        }
    }

    /// Returns the estimated time of one visit to each of `parcels`, corrected by their weights.
    pub(super) fn seconds_of(&self, parcels: &[ParcelId]) -> f64 {
        parcels.iter().map(|&id| self.weights[id] * self.parcels[id].work.seconds).sum()
    }

    /// Divides `seconds` of work among `options`, in small portions that each go to the option with
    /// the lightest days.
    fn room_for(&self, options: &[DaySet], seconds: f64) -> Vec<(DaySet, f64)> {
        const PORTIONS: usize = 1_000;
        let mut loads = self.estimates();
        // Parcels with fewer options that have no days yet count as spread evenly over them.
        let undecided = self.parcels.iter().zip(&self.days).filter(|(_, days)| days.is_empty());
        for (parcel, _) in undecided.filter(|(own, _)| own.options.len() < options.len()) {
            for day in parcel.options.iter().flat_map(|days| days.iter()) {
                loads[day.0].seconds += parcel.work.seconds / parcel.options.len() as f64;
            }
        }
        let (mut wanted, portion) = (vec![0.0; options.len()], seconds / PORTIONS as f64);
        for _ in 0..PORTIONS {
            let fullness = |&index: &usize| {
                let days = options[index].iter();
                days.map(|day| (loads[day.0].seconds + portion) / self.shares[day.0].max(1e-9))
                    .sum::<f64>()
                    / options[index].len() as f64
            };
            let lightest =
                (0..options.len()).min_by(|one, other| fullness(one).total_cmp(&fullness(other)));
            let Some(lightest) = lightest else { break };
            wanted[lightest] += portion;
            options[lightest].iter().for_each(|day| loads[day.0].seconds += portion);
        }
        options.iter().copied().zip(wanted).collect()
    }

    /// Divides `members` into zones of the `wanted` sizes by recursive bisection with straight
    /// cuts, and gives each zone its days.
    fn cut(&mut self, members: Vec<ParcelId>, wanted: &[(DaySet, f64)]) {
        let seconds = |zones: Range<usize>| wanted[zones].iter().map(|(_, own)| own).sum::<f64>();
        let zones = bisected(members, 0..wanted.len(), &|members, [first, second]| {
            let both = seconds(first.start..second.end);
            let share = seconds(first) / both.max(1e-9);
            let cuts = (0..DIRECTIONS)
                .map(|direction| (self.cut_along(members, direction, share).1, direction));
            let best = cuts.min_by(|one, other| one.0.total_cmp(&other.0));
            self.cut_along(members, best.unwrap_or_default().1, share).0
        });
        for (zone, &(days, _)) in zones.into_iter().zip(wanted) {
            zone.into_iter().for_each(|id| self.days[id] = days);
        }
    }

    /// Sorts `members` along `direction`, and cuts off the first `share` of their hours. Returns
    /// the number of parcels before the cut, and the cut's cost.
    fn cut_along(&self, members: &mut [ParcelId], direction: usize, share: f64) -> (usize, f64) {
        let (north, east) =
            (std::f64::consts::TAU * direction as f64 / DIRECTIONS as f64).sin_cos();
        let along =
            |&id: &ParcelId| self.parcels[id].centre.x * east + self.parcels[id].centre.y * north;
        members.sort_unstable_by(|one, other| {
            along(one).total_cmp(&along(other)).then(one.cmp(other))
        });
        let sizes = members.iter().map(|&id| self.seconds_of(&[id]));
        let count = count_nearest_to(share * self.seconds_of(members), sizes);
        let (near, far) = members.split_at(count);
        let demand =
            |part: &[ParcelId]| part.iter().map(|&id| self.parcels[id].work.demand).sum::<f64>();
        let mismatch = (demand(near) / demand(members).max(1e-9) - share).abs()
            / (share * (1.0 - share)).max(1e-3);
        let mismatch = if self.weighs_demand { mismatch } else { 0.0 };
        let width = (self.scatter(near) + self.scatter(far)) / self.scatter(members).max(1e-9);
        (count, width.sqrt() + MISMATCH_WEIGHT * (mismatch - 0.01).max(0.0))
    }

    /// Returns the sum of the squared distances of the parcels from their mean position.
    fn scatter(&self, members: &[ParcelId]) -> f64 {
        let centres = || members.iter().map(|&id| self.parcels[id].centre);
        let middle =
            centres().fold(Coord::zero(), |sum, centre| sum + centre) / members.len().max(1) as f64;
        centres().map(|centre| distance(centre, middle).powi(2)).sum()
    }
}

/// Returns the options that have the most days in common with `days`.
pub fn most_like(options: &[DaySet], days: DaySet) -> Vec<DaySet> {
    let common = |option: &DaySet| (*option & days).len();
    let most = options.iter().map(common).max();
    options.iter().copied().filter(|option| Some(common(option)) == most).collect()
}

/// Sorts `options` so that days which occur together in one of `others`, such as Monday and
/// Thursday, are adjacent and so get zones side by side.
fn in_families(mut options: Vec<DaySet>, others: &[DaySet]) -> Vec<DaySet> {
    let family = |option: &DaySet| {
        let joining = others.iter().filter(|other| other.includes(*option) && *other != option);
        joining.min_by_key(|other| other.len()).unwrap_or(option).iter().next()
    };
    options.sort_by_key(|option| (family(option), option.iter().next().map(|day| day.weekday())));
    options
}
