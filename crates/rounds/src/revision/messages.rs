//! Why an earlier plan cannot be revised, and what is said in the course of revising it.

use roundsman_engine::problem::Excess;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum RevisionFault {
    PreviousHasNoRoutes,
    /// With the share of today's work that it serves.
    PreviousUnrelated {
        share: f64,
    },
    PreviousOfAnotherService {
        earlier: String,
        now: String,
    },
    PreviousIsAWeek {
        first_day: String,
    },
    PreviousIsADay,
    PreviousBesideCurrent,
    NoCurrentRoutes,
    LockWithoutPrevious,
    NoSuchVehicleToLock {
        cell: String,
        known: Vec<usize>,
    },
    LockedVehicleGone(usize),
    LockedVehicleEdited(usize),
    LockedVehicleDoesNotFit {
        vehicle: usize,
        excess: Excess,
    },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum RevisionNotice {
    /// The share of today's work that the earlier plan serves.
    PreviousRead {
        vehicles: usize,
        share: f64,
    },
    PreviousDiffers {
        share: f64,
    },
    StyleKept(&'static str),
    /// The keys of settings that differ, and that call for a look at every route.
    SavingsSought(Vec<&'static str>),
    CurrentRoutesNotCompared,
    VehiclesWithdrawn(Vec<usize>),
    /// What the edits or the pins do to a vehicle's limits. `unserved` of their rows are left out.
    EditsStrain {
        vehicle: usize,
        excess: Excess,
        handed_on: usize,
        unserved: usize,
    },
    LockedVehiclesChanged(Vec<usize>),
}
