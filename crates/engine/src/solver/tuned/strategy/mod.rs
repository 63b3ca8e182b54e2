//! The one place that decides how a problem is searched: the start, the chains, the heat and the
//! moves. The rest of the search reads these choices; only the fleet search has a `pacing` of its own.
//!
//! [`Strategy::choose`] settles what the problem and the budget alone decide. The heat and the
//! schedule also depend on the first solution, so they are asked for once there is one. Whenever a
//! part of the method is ruled out, the reason is kept for the search's report.

mod conditions;
mod cooling;

use std::time::Duration;

use crate::problem::{KindId, Problem};
use crate::solver::parameters::{COOLING, FLEET, MOVES};
use crate::solver::report::{Hindrance, Move, Omission, Part};
use conditions::{
    construction, costs_the_same_backwards, fills_many_days, has_break_hours, has_rare_windows,
    hindrance_to_chains, hindrance_to_flows,
};
pub use cooling::CoolingPlan;

/// What the caller wants of the search.
#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    /// A plan from nothing, within this time if there is a limit.
    Fresh(Option<Duration>),
    /// A better plan than one that is given. Anything in it may change.
    GivenPlan,
    /// An earlier plan, changed as little as possible.
    Revision,
}

pub struct Strategy {
    pub occasion: Occasion,
    pub starts_from_flows: bool,
    /// How a first solution is built if none is given and the flows give none.
    pub construction: Construction,
    pub fleet: FleetRule,
    /// Whether work that the fleet cannot do is planned as whole routes of relief crews.
    pub calls_in_relief: bool,
    /// Whether relief crews stay through the last cooling, which keeps each area whole. Otherwise
    /// they leave before it, since it would fill them with work that must be moved again.
    pub keeps_relief_to_the_end: bool,
    /// Whether few enough tasks have time windows for the job to be planned like one without.
    pub has_rare_windows: bool,
    pub gluing: Gluing,
    /// The first temperature of a cooling at full heat, in typical steps.
    pub hottest: f64,
    pub moves: Moves,
    pub left_out: Vec<Omission>,
}

#[derive(Clone, Copy)]
pub enum Construction {
    /// Each trip grows outwards from a far task until it is full.
    GrownTrips,
    /// One area for each vehicle, all with the same time of service.
    AreasOfEqualWork,
    /// Areas that each fill one day, whatever the fleet.
    AreasOfOneDay,
    /// Areas that each fill this kind of vehicle once.
    AreasOfOneLoad(KindId),
}

/// How many vehicles the cooling may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FleetRule {
    /// As few as a search for a smaller fleet finds.
    Fewest,
    /// Whichever cost the least money.
    Cheapest,
    /// No more than the first solution, since more vehicles would always make smaller areas.
    AsAtTheStart,
    /// All that the planner has stated.
    Stated,
}

impl FleetRule {
    /// Whether the fleet search decides the number of vehicles.
    pub fn is_searched(self) -> bool {
        matches!(self, Self::Fewest | Self::Cheapest)
    }
}

/// Which consecutive tasks are glued into chains that move as one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gluing {
    None,
    AtRandom,
    /// Some at random, and always those of a block that is served in one go.
    WholeBlocks,
}

#[derive(Clone, Copy)]
pub struct Moves {
    /// Whether a task is tried in trips far away. In a large job such travel is slow to look up.
    pub tries_far_trips: bool,
    /// Whether the moves know which long drives pass a task. A crew that keeps to an area would not
    /// take work on its way.
    pub follows_long_drives: bool,
    /// Whether small separate pieces of a route pay a penalty.
    pub removes_islands: bool,
    /// Whether every route is timed stop by stop, and not only those that hold a time window.
    pub times_every_route: bool,
    /// Whether a run of any length may be reversed, because it costs about the same backwards.
    pub reverses_long_runs: bool,
    /// Whether a trial pays for moving tasks away from the times that the crews are used to.
    pub weighs_usual_times: bool,
    /// Whether every insertion considers the idle vehicles, so that all of them get work.
    pub seeks_idle_vehicles: bool,
    /// Whether a crew's next trip is grown beside its last one in a first solution.
    pub grows_trips_side_by_side: bool,
    /// Whether a street that is driven twice is, in the end, served on the first pass.
    pub serves_on_first_pass: bool,
}

impl Strategy {
    pub fn choose(problem: &Problem, occasion: Occasion) -> Self {
        let goals = problem.goals;
        let mut left_out = Vec::new();
        let mut is_used = |part: Part, hindrance: Option<Hindrance>| {
            left_out.extend(hindrance.map(|hindrance| Omission { part, hindrance }));
            hindrance.is_none()
        };
        let (starts_from_flows, construction) = match occasion {
            Occasion::Fresh(time) => {
                let flows = is_used(Part::Flows, hindrance_to_flows(problem, time));
                let construction = construction(problem);
                is_used(Part::Areas, construction.err().filter(|_| !flows));
                (flows, construction.unwrap_or(Construction::GrownTrips))
            }
            Occasion::GivenPlan | Occasion::Revision => (false, Construction::GrownTrips),
        };
        let gluing = match is_used(Part::Chains, hindrance_to_chains(problem)) {
            true if goals.crew => Gluing::WholeBlocks,
            true => Gluing::AtRandom,
            false => Gluing::None,
        };
        let calls_in_relief = (goals.fewest_vehicles || goals.least_money)
            && (goals.crew || problem.has_shifts())
            && occasion != Occasion::Revision;
        let fleet = if goals.fewest_vehicles {
            FleetRule::Fewest
        } else if goals.least_money {
            FleetRule::Cheapest
        } else if goals.crew && !goals.has_aims() {
            FleetRule::AsAtTheStart
        } else {
            FleetRule::Stated
        };
        let (has_windows, has_rare_windows) = (problem.has_windows(), has_rare_windows(problem));
        Self {
            occasion,
            starts_from_flows,
            construction,
            fleet,
            calls_in_relief,
            keeps_relief_to_the_end: goals.crew,
            has_rare_windows,
            gluing,
            hottest: if goals.crew && has_rare_windows {
                COOLING.hottest_for_crews
            } else {
                COOLING.hottest
            },
            moves: Moves {
                tries_far_trips: problem.tasks.len() < MOVES.most_tasks_for_far_trips,
                follows_long_drives: !goals.crew
                    && problem.tasks.len() >= MOVES.fewest_tasks_for_long_drives,
                // A small fleet has time to mend its borders, and does worse with this penalty.
                removes_islands: goals.crew && fills_many_days(problem),
                times_every_route: has_break_hours(problem)
                    || !has_rare_windows
                    || problem.tasks.len() < FLEET.fewest_tasks_to_spare_timing,
                reverses_long_runs: costs_the_same_backwards(problem),
                // Windows hold the tasks to their times anyway.
                weighs_usual_times: problem.has_habitual_times() && !has_windows,
                seeks_idle_vehicles: goals.balance,
                grows_trips_side_by_side: goals.crew,
                serves_on_first_pass: goals.crew && occasion != Occasion::Revision,
            },
            left_out,
        }
    }
}

impl Moves {
    pub fn listed(self) -> Vec<Move> {
        let reversal = if self.reverses_long_runs { Move::TwoOpt } else { Move::ShortTwoOpt };
        let mut all = vec![Move::RuinAndRecreate, reversal, Move::TwoOptStar];
        all.extend([Move::CrossExchange, Move::OrOpt, Move::Unloading]);
        all.extend(self.serves_on_first_pass.then_some(Move::FirstPass));
        all
    }
}
