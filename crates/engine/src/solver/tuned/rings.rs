//! The parts of the signed string. Each vehicle's route is a ring: a circular, doubly linked list
//! of its depot, tasks and unloadings.

use index_vec::IndexVec;
use roundsman_base::{Cost, Load, Time};

use super::{Group, Symbol, Traversal, TripId, VehicleId};
use crate::problem::{Entry, Exit, Sign, TipId};

/// The trip of a symbol that is in no route.
pub const NO_TRIP: TripId = TripId::from_raw_unchecked(u32::MAX);

/// A symbol's node in the linked list of its route.
#[derive(Clone, Copy)]
pub struct ListNode {
    pub before: Symbol,
    pub after: Symbol,
    pub trip: TripId,
    pub sign: Sign,
    pub entry: Entry,
    pub exit: Exit,
    /// The cost of travel to the next symbol.
    pub gap: Cost,
    /// The time of travel to the next symbol. It is zero unless `Model::has_route_rules`.
    pub gap_time: Time,
}

impl ListNode {
    /// Whether the symbol is in a route. Unserved tasks and the openers of spare trips are not.
    #[inline(always)]
    pub fn is_placed(&self) -> bool {
        self.trip != NO_TRIP
    }
}

#[derive(Clone, Copy)]
pub struct TripState {
    pub vehicle: VehicleId,
    /// The capacity that is left, which is negative if the trip is overloaded.
    pub room: Load,
    /// The tip where the vehicle unloaded before this trip. `None` on a first trip.
    pub tip: Option<TipId>,
    /// The charge for each unit of weight at the tip that ends this trip.
    pub gate_fee: f64,
    /// The vehicle's next trip. After the last trip comes the first again.
    pub next: TripId,
}

/// A view of all the rings of a string.
#[derive(Clone, Copy)]
pub struct Rings<'a, 'b> {
    pub group: &'a Group<'a>,
    pub nodes: &'b IndexVec<Symbol, ListNode>,
    pub trips: &'b IndexVec<TripId, TripState>,
}

impl<'a> Rings<'a, '_> {
    /// The traversal of a symbol that is in a route: its task in its direction, its tip or its
    /// depot.
    #[inline]
    pub fn traversal(self, symbol: Symbol) -> &'a Traversal {
        let node = &self.nodes[symbol];
        if self.group.is_task(symbol) {
            return self.group.tasks[symbol].traversal(node.sign);
        }
        let trip = &self.trips[node.trip];
        match trip.tip {
            Some(tip) => &self.group.model.tips[tip],
            None => &self.group.vehicles[trip.vehicle].depot,
        }
    }
}
