//! Decides how a job is stated as a problem: how trips from the depot are combined into routes, and
//! whether the fleet is minimised.

/// The facts about a job that decide its formulation.
#[derive(Clone, Copy, Debug, Default)]
pub struct JobFacts {
    /// Whether there are several types of vehicle, or several depots.
    pub has_several_kinds: bool,
    pub has_tips: bool,
    /// Whether there is a shift or a time window.
    pub has_clock: bool,
    /// Whether a rule applies to a vehicle's day as a whole: a break by the clock, an end away from
    /// the depot, or a required order of rows.
    pub has_own_day: bool,
    /// Whether any row is pinned to a vehicle.
    pub has_pins: bool,
    /// Whether vehicles are kept from an earlier plan.
    pub has_kept_vehicles: bool,
    /// Whether one of the kept vehicles made more than one trip.
    pub has_kept_reloads: bool,
    /// Whether balanced days or compact areas are asked for.
    pub has_aims: bool,
    pub has_balance: bool,
    /// Whether money is minimised.
    pub least_money: bool,
    /// The sum of the counts of the vehicle types, or `None` if no type has a count.
    pub counted_vehicles: Option<usize>,
    /// Whether some type has no count, and so has as many vehicles as are needed.
    pub has_open_type: bool,
    /// Whether a vehicle can fill up, and may then unload and go out again.
    pub can_reload: bool,
}

/// How the trips that start and end at the depot are assigned to vehicles. Trips to a tip are not
/// affected: a vehicle that may reload always carries on after unloading there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepotTrips {
    /// Each load has a vehicle of its own.
    OnePerVehicle,
    /// Each trip is solved as a route of its own. The trips are then shared among this many
    /// vehicles.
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

/// A vehicle makes several trips only if something tells one vehicle from another: a count, a shift
/// or window, a pin, or an earlier plan. If only the count links the trips, they are solved
/// separately, which is quicker.
fn depot_trips(job: JobFacts) -> DepotTrips {
    let is_day_judged = job.has_clock
        || job.has_own_day
        || job.has_pins
        || job.has_aims
        || job.has_kept_vehicles
        || job.least_money;
    let are_trips_independent = !(job.has_several_kinds || job.has_tips || is_day_judged);
    match job.counted_vehicles {
        _ if !job.can_reload => DepotTrips::OnePerVehicle,
        Some(count) if are_trips_independent => DepotTrips::DealtAmong(count),
        Some(_) => DepotTrips::InRoutes,
        None if job.has_clock || job.has_pins || job.has_kept_reloads => DepotTrips::InRoutes,
        None => DepotTrips::OnePerVehicle,
    }
}

/// Returns whether to minimise the fleet before the travel.
///
/// A count is only an upper limit. With a shift or a window, as few vehicles as possible are used,
/// unless balance asks for all of a counted fleet. A fleet without a count is also minimised if
/// there are tips or aims. Otherwise a vehicle is just one load, and the least travel decides how
/// many loads there are. If money is minimised, the rates decide.
fn seeks_fewest_vehicles(job: JobFacts) -> bool {
    match job.has_open_type {
        _ if job.least_money => false,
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
            (JobFacts { least_money: true, ..counted }, InRoutes, false),
            (JobFacts { least_money: true, has_clock: true, ..open }, InRoutes, false),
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
