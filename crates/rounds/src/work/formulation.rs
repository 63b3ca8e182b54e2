//! The rule that turns the facts of a job into the kind of problem that is solved.

/// What is known of a job before any route is planned.
#[derive(Clone, Copy, Debug, Default)]
pub struct JobFacts {
    /// Several types of vehicle, or several depots.
    pub has_several_kinds: bool,
    pub has_tips: bool,
    /// A shift or a time window.
    pub has_clock: bool,
    /// A break by the clock, an end away from the depot, or an order: things that a day has once.
    pub has_own_day: bool,
    /// Rows that are pinned to a vehicle.
    pub has_pins: bool,
    /// Vehicles of an earlier plan, and whether one of those goes out again.
    pub has_kept_vehicles: bool,
    pub has_kept_reloads: bool,
    /// Balance or compact areas.
    pub has_aims: bool,
    pub has_balance: bool,
    /// How many vehicles the types that have a count add up to. `None` if no type has one.
    pub counted_vehicles: Option<usize>,
    /// Whether some type has as many vehicles as are needed.
    pub has_open_type: bool,
    /// Whether a vehicle can fill up, and may then unload and go out again.
    pub can_reload: bool,
}

/// Who makes the trips that start and end at the depot. A vehicle with a tip always works on
/// after unloading there, if it may reload at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepotTrips {
    /// Each load has a vehicle of its own.
    OnePerVehicle,
    /// Each trip is solved as a vehicle, and then they are dealt out among this many.
    DealtAmong(usize),
    /// The search decides which trips follow one another in a route.
    InRoutes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formulation {
    pub depot_trips: DepotTrips,
    /// Whether fewer vehicles are better than less travel.
    pub fewest_vehicles: bool,
}

impl Formulation {
    pub fn of(job: JobFacts) -> Self {
        Self { depot_trips: depot_trips(job), fewest_vehicles: seeks_fewest_vehicles(job) }
    }
}

/// A vehicle goes out again only if something says what one vehicle is: a count, a clock or a pin.
/// If nothing but the count ties its trips together, they are solved apart, which is quicker.
fn depot_trips(job: JobFacts) -> DepotTrips {
    let is_day_judged =
        job.has_clock || job.has_own_day || job.has_pins || job.has_aims || job.has_kept_vehicles;
    let are_trips_independent = !(job.has_several_kinds || job.has_tips || is_day_judged);
    match job.counted_vehicles {
        _ if !job.can_reload => DepotTrips::OnePerVehicle,
        Some(count) if are_trips_independent => DepotTrips::DealtAmong(count),
        Some(_) => DepotTrips::InRoutes,
        None if job.has_clock || job.has_pins || job.has_kept_reloads => DepotTrips::InRoutes,
        None => DepotTrips::OnePerVehicle,
    }
}

/// A count is only a ceiling. Where a clock says when a vehicle is full, as few are used as will
/// do, unless balance asks for them all. An open fleet is also kept small with tips or aims;
/// without those a vehicle is only a load, and the number of loads is left to the least travel.
fn seeks_fewest_vehicles(job: JobFacts) -> bool {
    match job.has_open_type {
        true => job.has_clock || job.has_tips || job.has_aims,
        false => job.has_clock && !job.has_balance,
    }
}

#[cfg(test)]
mod tests {
    use super::DepotTrips::*;
    use super::*;

    #[test]
    fn each_kind_of_job_gets_its_formulation() {
        let open = JobFacts { has_open_type: true, can_reload: true, ..JobFacts::default() };
        let counted = JobFacts { has_open_type: false, counted_vehicles: Some(3), ..open };
        for (job, depot_trips, fewest_vehicles) in [
            (open, OnePerVehicle, false),
            (JobFacts { has_clock: true, ..open }, InRoutes, true),
            (JobFacts { has_pins: true, ..open }, InRoutes, false),
            (JobFacts { has_tips: true, ..open }, OnePerVehicle, true),
            (JobFacts { has_aims: true, ..open }, OnePerVehicle, true),
            (counted, DealtAmong(3), false),
            (JobFacts { has_kept_vehicles: true, ..counted }, InRoutes, false),
            (JobFacts { has_kept_vehicles: true, ..open }, OnePerVehicle, false),
            (JobFacts { has_kept_reloads: true, ..open }, InRoutes, false),
            (JobFacts { has_clock: true, ..counted }, InRoutes, true),
            (JobFacts { has_clock: true, has_balance: true, ..counted }, InRoutes, false),
            (JobFacts { has_own_day: true, ..counted }, InRoutes, false),
            (JobFacts { has_aims: true, ..counted }, InRoutes, false),
            (JobFacts { has_several_kinds: true, ..counted }, InRoutes, false),
            (JobFacts { can_reload: false, ..counted }, OnePerVehicle, false),
        ] {
            assert_eq!(
                Formulation::of(job),
                Formulation { depot_trips, fewest_vehicles },
                "{job:?}"
            );
        }
    }
}
