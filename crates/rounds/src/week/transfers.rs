//! Moves parcels between days until each day meets its target, and keeps the zones connected.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use geo::Coord;
use index_vec::index_vec;
use roundsman_demands::DaySet;
use roundsman_streets::distance;

use super::Division;
use super::parcels::ParcelId;

const MOST_TRANSFERS: usize = 300;
/// The smallest transfer that is worth making, as a share of a mean day.
const LEAST_TRANSFER: f64 = 0.001;
/// How far a transfer between known days may exceed its target, as a share of a mean day. Those
/// targets are only just even, so stopping short would leave the week uneven.
const OVERSHOOT: f64 = 0.025;
/// A connected piece of a zone is an island if it has less than this share of the zone's hours.
const ISLAND_SHARE: f64 = 0.08;
const SMOOTHING_PASSES: usize = 3;

/// The days that parcels leave and the days that they get. Both must be among their options.
type Transfer = [DaySet; 2];

impl Division<'_> {
    /// Moves parcels from heavy days to light ones. `excess` holds each day's work above its
    /// target, in the leading measure, and is updated as parcels move.
    ///
    /// Work normally passes across the borders from zone to zone, which keeps each zone in one
    /// piece. Where days are known, such a chain would move too many rows, so work goes directly
    /// from a heavy day to a light one.
    pub(super) fn transfer(&mut self, excess: &mut [f64]) {
        let mean_day = self.estimates().iter().map(|&work| self.leading_measure(work)).sum::<f64>()
            / self.cycle.days().len() as f64;
        let mut spent: BTreeSet<Transfer> = BTreeSet::new();
        for _ in 0..MOST_TRANSFERS {
            let candidates =
                self.possible_transfers().into_iter().filter(|(own, _)| !spent.contains(own));
            let sized = candidates.map(|([from, to], touches)| {
                let mean = |days: DaySet| {
                    days.iter().map(|day| excess[day.0]).sum::<f64>() / days.len().max(1) as f64
                };
                let (over, under) = (mean(from.without(to)), -mean(to.without(from)));
                let amount = if touches && !self.are_days_known {
                    (over + under) / 2.0
                } else {
                    over.min(under)
                };
                (touches, amount, [from, to])
            });
            let worthwhile = sized.filter(|&(_, amount, _)| amount > LEAST_TRANSFER * mean_day);
            let best =
                worthwhile.max_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
            let Some((_, amount, [from, to])) = best else { return };
            let overshoot = if self.are_days_known { OVERSHOOT * mean_day } else { 0.0 };
            let moved = self.hand_over([from, to], amount, overshoot);
            from.without(to).iter().for_each(|day| excess[day.0] -= moved);
            to.without(from).iter().for_each(|day| excess[day.0] += moved);
            if self.are_days_known {
                // Ignore any overshoot, so that it is not transferred back.
                from.without(to).iter().for_each(|day| excess[day.0] = excess[day.0].max(0.0));
                to.without(from).iter().for_each(|day| excess[day.0] = excess[day.0].min(0.0));
            }
            if moved == 0.0 {
                spent.insert([from, to]);
            }
        }
    }

    /// Returns each transfer that some parcel could make, and whether its two zones touch.
    fn possible_transfers(&self) -> BTreeMap<Transfer, bool> {
        let mut transfers = BTreeMap::new();
        let mut seen: BTreeSet<(&[DaySet], DaySet)> = BTreeSet::new();
        for (id, parcel) in self.parcels.iter_enumerated().filter(|(_, own)| own.is_free()) {
            let from = self.days[id];
            if seen.insert((&parcel.options, from)) {
                for &to in parcel.options.iter().filter(|&&to| to != from) {
                    transfers.entry([from, to]).or_insert(false);
                }
            }
            for to in parcel.neighbours.iter().map(|&other| self.days[other]) {
                if to != from && parcel.options.contains(&to) {
                    transfers.insert([from, to], true);
                }
            }
        }
        transfers
    }

    /// Moves about `amount` of work from one zone to another, and returns the amount that was
    /// moved.
    ///
    /// Parcels are taken along the common border. If there is none, or it runs out, a patch is
    /// grown from the parcel nearest to the centre of the receiving zone.
    fn hand_over(&mut self, [from, to]: Transfer, amount: f64, overshoot: f64) -> f64 {
        let parcels = self.parcels;
        let may_go = |id: ParcelId, days: DaySet| days == from && parcels[id].options.contains(&to);
        let mut givers: Vec<ParcelId> =
            parcels.indices().filter(|&id| may_go(id, self.days[id])).collect();
        let takers = parcels.iter().zip(&self.days).filter(|&(_, &days)| days == to);
        let (count, sum) = takers
            .fold((0.0, Coord::zero()), |(count, sum), (own, _)| (count + 1.0, sum + own.centre));
        let Some(&any) = givers.first() else { return 0.0 };
        let goal = if count > 0.0 { sum / count } else { parcels[any].centre };
        let metres = |id: ParcelId, point: Coord| distance(parcels[id].centre, point) as i64;
        givers.sort_by_key(|&id| Reverse(metres(id, goal)));

        let is_on_border =
            |&&id: &&ParcelId| parcels[id].neighbours.iter().any(|&other| self.days[other] == to);
        let border: Vec<ParcelId> = givers.iter().filter(is_on_border).copied().collect();
        // Along a border, the parcels nearest to the receiving zone's centre go first, which keeps
        // both zones round.
        let mut focus = goal;
        let mut queue: BinaryHeap<_> =
            border.iter().map(|&id| Reverse((metres(id, focus), id))).collect();
        let mut moved = 0.0;
        while moved < amount {
            let Some(Reverse((_, id))) = queue.pop() else {
                let Some(seed) = givers.pop() else { break };
                if self.days[seed] == from {
                    focus = parcels[seed].centre;
                    queue.push(Reverse((0, seed)));
                }
                continue;
            };
            let size = self.leading_measure(parcels[id].work);
            if self.days[id] != from || size > 2.0 * (amount - moved) + overshoot {
                if moved > 0.9 * amount && self.days[id] == from {
                    break;
                }
                continue;
            }
            (self.days[id], moved) = (to, moved + size);
            let onward =
                parcels[id].neighbours.iter().filter(|&&other| may_go(other, self.days[other]));
            queue.extend(onward.map(|&other| Reverse((metres(other, focus), other))));
        }
        moved
    }

    /// Gives ragged edges and islands to the zones that surround them. A parcel that still has its
    /// current days is left alone.
    pub(super) fn tidy(&mut self) {
        for _ in 0..SMOOTHING_PASSES {
            for id in self.parcels.indices() {
                let days = self.days_of_neighbours(&[id]);
                if let Some(days) = days.filter(|_| self.may_be_tidied(id)) {
                    self.days[id] = days;
                }
            }
        }
        let mut zones: BTreeMap<DaySet, f64> = BTreeMap::new();
        for (parcel, &days) in self.parcels.iter().zip(&self.days) {
            *zones.entry(days).or_default() += parcel.work.seconds;
        }
        for piece in self.pieces() {
            let seconds: f64 = piece.iter().map(|&id| self.parcels[id].work.seconds).sum();
            let is_island = seconds < ISLAND_SHARE * zones[&self.days[piece[0]]];
            let may_go = is_island && piece.iter().all(|&id| self.may_be_tidied(id));
            if may_go && let Some(days) = self.days_of_neighbours(&piece) {
                piece.into_iter().for_each(|id| self.days[id] = days);
            }
        }
    }

    fn may_be_tidied(&self, id: ParcelId) -> bool {
        self.parcels[id].current.is_none() || self.parcels[id].is_moved(self.days[id])
    }

    /// Returns the most common days among the neighbours of `piece`, out of those that it may have.
    /// Returns `None` unless more neighbours have those days than have the piece's own.
    fn days_of_neighbours(&self, piece: &[ParcelId]) -> Option<DaySet> {
        let mut counts: BTreeMap<DaySet, usize> = BTreeMap::new();
        let inside: BTreeSet<&ParcelId> = piece.iter().collect();
        let neighbours = piece.iter().flat_map(|&id| &self.parcels[id].neighbours);
        for other in neighbours.filter(|other| !inside.contains(other)) {
            *counts.entry(self.days[*other]).or_default() += 1;
        }
        let own = counts.get(&self.days[piece[0]]).copied().unwrap_or(0);
        let suits = |days: &DaySet| piece.iter().all(|&id| self.parcels[id].options.contains(days));
        let (days, count) =
            counts.into_iter().filter(|(days, _)| suits(days)).max_by_key(|&(_, count)| count)?;
        (count > own).then_some(days)
    }

    /// Returns the connected pieces of each zone of free parcels.
    fn pieces(&self) -> Vec<Vec<ParcelId>> {
        let (mut pieces, mut is_seen) = (Vec::new(), index_vec![false; self.parcels.len()]);
        for first in self.parcels.indices().filter(|&id| self.parcels[id].is_free()) {
            let (mut piece, mut waiting) = (Vec::new(), vec![first]);
            while let Some(id) = waiting.pop() {
                if self.days[id] == self.days[first] && !std::mem::replace(&mut is_seen[id], true) {
                    piece.push(id);
                    waiting.extend(&self.parcels[id].neighbours);
                }
            }
            pieces.extend((!piece.is_empty()).then_some(piece));
        }
        pieces
    }

    /// Makes a parcel share a day with the parcels on its blocks that have more options, if it can.
    /// A twice-weekly row thus includes the day of the weekly rows beside it.
    pub(super) fn follow_sharers(&mut self) {
        for (id, parcel) in self.parcels.iter_enumerated().filter(|(_, own)| own.current.is_none())
        {
            let is_freer =
                |&&other: &&ParcelId| self.parcels[other].options.len() > parcel.options.len();
            let leaders = parcel.sharers.iter().filter(is_freer);
            let theirs = leaders.fold(DaySet::default(), |days, &other| days | self.days[other]);
            if (self.days[id] & theirs).is_empty()
                && let Some(&days) =
                    parcel.options.iter().find(|&&days| !(days & theirs).is_empty())
            {
                self.days[id] = days;
            }
        }
    }
}
