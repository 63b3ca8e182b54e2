//! The errors, warnings and notes that arise when an earlier plan is revised.

use roundsman_engine::problem::Excess;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum RevisionFault {
    PreviousHasNoRoutes,
    /// The earlier plan is for another job. It serves only `share` of today's work.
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
    /// The earlier plan was read. It serves `share` of today's work.
    PreviousRead {
        vehicles: usize,
        share: f64,
    },
    PreviousDiffers {
        share: f64,
    },
    StyleKept(&'static str),
    /// Any route may change, because the settings with these keys differ from the earlier plan's.
    SavingsSought(Vec<&'static str>),
    CurrentRoutesNotCompared,
    VehiclesWithdrawn(Vec<usize>),
    /// Edits or pins take `vehicle` beyond its limits by `excess`. As a result, `handed_on` rows go
    /// to other vehicles and `unserved` rows are left out.
    EditsStrain {
        vehicle: usize,
        excess: Excess,
        handed_on: usize,
        unserved: usize,
    },
    LockedVehiclesChanged(Vec<usize>),
}
