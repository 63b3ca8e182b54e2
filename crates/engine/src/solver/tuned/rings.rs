//! What the signed string is made of. Each vehicle is a ring of links: depot, tasks, unloadings,
//! and the depot again.

use index_vec::IndexVec;
use roundsman_base::units::{Cost, Load, Time};

use super::group::{Group, Symbol, TripId, VehicleId};
use super::model::Traversal;
use crate::problem::{Entry, Exit, Sign, TipId};

pub const NO_TRIP: TripId = TripId::from_raw_unchecked(u32::MAX);

#[derive(Clone, Copy)]
pub struct Link {
    pub before: Symbol,
    pub after: Symbol,
    pub trip: TripId,
    pub sign: Sign,
    pub entry: Entry,
    pub exit: Exit,
    /// The travel to the next symbol.
    pub gap: Cost,
    /// Kept only under route rules.
    pub gap_time: Time,
}

impl Link {
    #[inline(always)]
    pub fn is_placed(&self) -> bool {
        self.trip != NO_TRIP
    }
}

#[derive(Clone, Copy)]
pub struct Trip {
    pub vehicle: VehicleId,
    /// Negative when it is overloaded.
    pub room: Load,
    /// Where the vehicle unloaded before it. Absent on a first trip.
    pub tip: Option<TipId>,
    /// The vehicle's next trip, or its first again.
    pub next: TripId,
}

/// A view of all the rings of a string.
#[derive(Clone, Copy)]
pub struct Rings<'a, 'b> {
    pub group: &'a Group<'a>,
    pub links: &'b IndexVec<Symbol, Link>,
    pub trips: &'b IndexVec<TripId, Trip>,
}

impl<'a> Rings<'a, '_> {
    /// How a placed symbol is done.
    #[inline]
    pub fn traversal(self, symbol: Symbol) -> &'a Traversal {
        let link = &self.links[symbol];
        if self.group.is_task(symbol) {
            return self.group.tasks[symbol].traversal(link.sign);
        }
        let trip = &self.trips[link.trip];
        match trip.tip {
            Some(tip) => &self.group.model.tips[tip],
            None => &self.group.vehicles[trip.vehicle].depot,
        }
    }
}
