//! Balances the loads of the trips without adding travel.
//!
//! Two trips *meet* where both reach the same junction. Trips that meet can *trade* (exchange) all
//! that follows, and trips that meet twice can trade what lies between. The same roads are driven
//! afterwards, so only the cost of the turns changes.

use derive_more::{Add, AddAssign, Sub};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use roundsman_base::Cancel;

use super::drive::{Drive, Turns};
use super::walks::TripDrives;
use crate::flows::Relaxation;

/// The base-2 logarithm of how many drives ahead a second meeting is looked for.
const FARTHEST_LOOK: u32 = 6;
/// The penalty, in mean road costs, for an overload of one whole vehicle: in the first sweep and in
/// the last. It rises so that the trades that gain most for their turns are made first.
const EXCESS_IN_ROADS: [f64; 2] = [1e3, 1e6];
/// The weight of a trip's squared duration relative to its squared overload: in the first sweep and
/// in the last. Durations count because a short trip meets no other that could give it work.
const LENGTH_SHARE: [f64; 2] = [0.1, 0.001];
/// The least gain, in mean road costs, for which a trade is made.
const LEAST_GAIN: f64 = 0.02;

/// The load of some drives as a share of a vehicle's capacity, and their time as a share of the
/// mean trip's.
#[derive(Clone, Copy, Default, Add, AddAssign, Sub)]
struct Fill {
    /// The load in the dimension that needs the most trips.
    tightest: f64,
    /// The load in the next such dimension. Any further dimensions are left to the annealer.
    second_tightest: f64,
    time: f64,
}

/// The current position of a drive among the trips.
#[derive(Clone, Copy, Default)]
struct DrivePosition {
    trip: usize,
    position: usize,
    /// The total of the trip up to and including this drive.
    so_far: Fill,
}

/// Two drives of different trips that end at one junction.
type TripMeeting = [usize; 2];

struct LoadBalancer<'a> {
    drives: Vec<Drive>,
    fills: Vec<Fill>,
    places: Vec<DrivePosition>,
    trips: Vec<Vec<usize>>,
    totals: Vec<Fill>,
    /// For each junction, the drives that end there and do not end a trip.
    arrivals: Vec<Vec<usize>>,
    turns: &'a Turns<'a>,
    excess_price: f64,
    least_gain: f64,
    length_share: f64,
}

/// Trades parts of `trips` to remove overloads. Each sweep makes one random trial for each drive.
pub fn balanced(
    trips: Vec<TripDrives>,
    relaxation: &Relaxation,
    turns: &Turns,
    sweeps: usize,
    stop: &Cancel,
    random: &mut impl Rng,
) -> Vec<TripDrives> {
    if trips.len() < 2 {
        return trips;
    }
    let mut balancer = LoadBalancer::new(trips, relaxation, turns);
    for sweep in (0..sweeps).take_while(|_| !stop.is_requested()) {
        let now =
            |[first, last]: [f64; 2]| first * (last / first).powf(sweep as f64 / sweeps as f64);
        balancer.excess_price = now(EXCESS_IN_ROADS) * relaxation.map.mean_cost();
        balancer.length_share = now(LENGTH_SHARE);
        for drive in 0..balancer.drives.len() {
            balancer.try_trade(drive, random);
        }
    }
    let drives_of = |trip: &Vec<usize>| trip.iter().map(|&drive| balancer.drives[drive]).collect();
    balancer.trips.iter().map(drives_of).collect()
}

impl<'a> LoadBalancer<'a> {
    fn new(trips: Vec<TripDrives>, relaxation: &Relaxation, turns: &'a Turns) -> Self {
        let drives = trips.concat();
        let time: f64 = drives.iter().map(|drive| drive.duration.as_f64()).sum();
        let [tightest, second_tightest, ..] = relaxation.dimensions_by_trips();
        let fill = |drive: &Drive| Fill {
            tightest: relaxation.share_of_capacity(&drive.load, tightest),
            second_tightest: relaxation.share_of_capacity(&drive.load, second_tightest),
            time: drive.duration.as_f64() * trips.len() as f64 / time.max(1.0),
        };
        let mut numbers = 0..;
        let mut balancer = Self {
            fills: drives.iter().map(fill).collect(),
            places: vec![DrivePosition::default(); drives.len()],
            drives,
            trips: trips.iter().map(|trip| numbers.by_ref().take(trip.len()).collect()).collect(),
            totals: vec![Fill::default(); trips.len()],
            arrivals: vec![Vec::new(); relaxation.map.junctions()],
            turns,
            excess_price: 0.0,
            least_gain: LEAST_GAIN * relaxation.map.mean_cost(),
            length_share: 0.0,
        };
        for trip in 0..trips.len() {
            balancer.add_up(trip, 0);
            for &drive in balancer.trips[trip].iter().rev().skip(1) {
                balancer.arrivals[balancer.drives[drive].ends[1]].push(drive);
            }
        }
        balancer
    }

    /// The penalty of a trip with the total `fill`. Overloads are squared, so that they spread from
    /// trip to trip until they reach spare capacity.
    fn penalty(&self, fill: Fill) -> f64 {
        let excess = |fill: f64| (fill - 1.0).max(0.0).powi(2);
        let length = self.length_share * fill.time.powi(2);
        self.excess_price * (excess(fill.tightest) + excess(fill.second_tightest) + length)
    }

    /// Draws a trade that starts after `drive`, and makes it if it pays. Returns `None` if no trade
    /// was made.
    fn try_trade(&mut self, drive: usize, random: &mut impl Rng) -> Option<()> {
        let other = *self.arrivals[self.drives[drive].ends[1]].choose(random)?;
        let (first, trips) = ([drive, other], [drive, other].map(|each| self.places[each].trip));
        if trips[0] == trips[1] {
            return None;
        }
        self.next(drive)?;
        let last = if random.random_bool(0.25) {
            trips.map(|trip| self.trips[trip][self.trips[trip].len() - 1])
        } else {
            self.later_meeting(first, random)?
        };
        let given = |side: usize| self.places[last[side]].so_far - self.places[first[side]].so_far;
        let gain_of = |side: usize| {
            let fill = self.totals[trips[side]];
            self.penalty(fill) - self.penalty(fill - given(side) + given(1 - side))
        };
        let gain = gain_of(0) + gain_of(1) - self.least_gain;
        (gain > 0.0 && gain > self.added_turns(first, last)).then(|| self.trade(first, last))
    }

    fn next(&self, drive: usize) -> Option<usize> {
        let DrivePosition { trip, position, .. } = self.places[drive];
        self.trips[trip].get(position + 1).copied()
    }

    /// Draws a later meeting of the same two trips. The second trip's drive may be the same as in
    /// `meeting`, if the first trip has driven a loop.
    fn later_meeting(&self, meeting: TripMeeting, random: &mut impl Rng) -> Option<TripMeeting> {
        let [own, other] = meeting.map(|drive| self.places[drive]);
        let farthest = 1 << random.random_range(0..=FARTHEST_LOOK);
        let ahead = *self.trips[own.trip].get(own.position + random.random_range(1..=farthest))?;
        self.next(ahead)?;
        let is_later = |&&drive: &&usize| {
            self.places[drive].trip == other.trip && self.places[drive].position >= other.position
        };
        Some([ahead, *self.arrivals[self.drives[ahead].ends[1]].iter().find(is_later)?])
    }

    /// The change in turn costs if the trips trade their drives between the two meetings.
    fn added_turns(&self, first: TripMeeting, last: TripMeeting) -> f64 {
        let turn = |from: usize, onto_next_of: usize| {
            let onto = self.next(onto_next_of).map(|onto| &self.drives[onto]);
            onto.map_or(0.0, |onto| self.turns.cost(&self.drives[from], onto))
        };
        if first[1] == last[1] {
            let [before, loop_end, host] = [first[0], last[0], first[1]];
            let present = turn(before, before) + turn(loop_end, loop_end) + turn(host, host);
            return turn(before, loop_end) + turn(host, before) + turn(loop_end, host) - present;
        }
        let crossing = |[one, other]: TripMeeting| {
            turn(one, other) + turn(other, one) - turn(one, one) - turn(other, other)
        };
        crossing(first) + crossing(last)
    }

    fn trade(&mut self, first: TripMeeting, last: TripMeeting) {
        let trips = first.map(|drive| self.places[drive].trip);
        let middles = [0, 1].map(|side| {
            self.places[first[side]].position + 1..self.places[last[side]].position + 1
        });
        let taken = [1, 0].map(|side| self.trips[trips[side]][middles[side].clone()].to_vec());
        for ((trip, middle), taken) in trips.into_iter().zip(middles).zip(taken) {
            self.trips[trip].splice(middle.clone(), taken);
            self.add_up(trip, middle.start);
        }
    }

    /// Recomputes the positions and running totals of `trip`, from the position `first` on.
    fn add_up(&mut self, trip: usize, first: usize) {
        let before = self.trips[trip][..first].last();
        let mut so_far = before.map_or(Fill::default(), |&drive| self.places[drive].so_far);
        for (position, &drive) in self.trips[trip].iter().enumerate().skip(first) {
            so_far += self.fills[drive];
            self.places[drive] = DrivePosition { trip, position, so_far };
        }
        self.totals[trip] = so_far;
    }
}
