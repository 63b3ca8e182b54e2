//! The one place that decides how a problem is searched: the start, the chains, the heat and the
//! moves. The rest of the search reads these choices; only the fleet search has a `pacing` of its own.
//!
//! [`Strategy::choose`] settles what the problem and the budget alone decide. The heat and the
//! schedule also depend on the first solution, so they are asked for once there is one. Whenever a
//! part of the method is ruled out, the reason is kept for the search's report.

use std::time::Duration;

use roundsman_base::{Cost, Graph, Heading, Load, Node, Time, Weight};

use super::epochs::group_count;
use super::relief;
use super::{Coarseness, Fleet, Heat, Model, Tolerance};
use crate::problem::{KindId, Problem, Sign, Solution, Task};
use crate::solver::Budget;
use crate::solver::parameters::{COOLING, FLEET, MOVES, PENALTIES, START};
use crate::solver::report::{Hindrance, Move, Omission, Part, Scheme, Start};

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

/// How one cooling runs.
pub struct CoolingPlan {
    pub heat: Heat,
    pub fleet: Fleet,
    pub coarseness: Coarseness,
    pub tolerance: Tolerance,
    /// How long before the end of its shift a route should end, under a soft shift.
    pub margin: Time,
    pub scheme: Scheme,
    /// How many coolings the scheme makes.
    pub coolings: usize,
    pub left_out: Option<Omission>,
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

    /// How hot the cooling starts from `solution`, which came from `start`.
    pub fn heat(model: &Model, start: Start, solution: &Solution, budget: &Budget) -> Heat {
        // The flows knew nothing of the shift, so a plan that it has cut up is not worth keeping.
        let is_cut_up = model.problem.has_shifts() && solution.routes.len() > 1;
        let is_scattered = model.typical_step > COOLING.scattered * model.typical_cost;
        let heat = match start {
            Start::GivenPlan => return Self::heat_for_effort(model.effort_in(budget)),
            Start::Flows if !is_cut_up && !is_scattered => {
                let for_short_trips = (COOLING.trip_to_keep - solution.tasks_per_trip())
                    / (COOLING.trip_to_keep - COOLING.trip_to_melt);
                for_short_trips.max(heat_for_turns(model, budget))
            }
            Start::AreasOfOneDay => FLEET.first_heat,
            _ => return Heat::FULL,
        };
        Heat(heat.clamp(0.0, 1.0))
    }

    /// The heat for a solution that is good already. Melting it pays only if there are enough
    /// iterations for each task to build a better one.
    pub fn heat_for_effort(effort: f64) -> Heat {
        Heat((effort / COOLING.effort_to_melt).min(1.0))
    }

    /// How `solution` is cooled within what is left of `budget`.
    pub fn cooling(model: &Model, solution: &Solution, heat: Heat, budget: &Budget) -> CoolingPlan {
        let (problem, effort) = (model.problem, model.effort_in(budget));
        let fleet = match model.strategy.fleet {
            FleetRule::Fewest => Fleet::used_by(problem, solution),
            FleetRule::AsAtTheStart if solution.unserved.is_empty() => {
                Fleet::stated(problem).capped_at_use_by(problem, solution)
            }
            FleetRule::Cheapest if relief::crews_in(problem, solution) > 0 => {
                Fleet::used_by(problem, solution)
            }
            FleetRule::Cheapest | FleetRule::AsAtTheStart | FleetRule::Stated => {
                Fleet::stated(problem)
            }
        };
        let (mut tolerance, mut left_out) = (Tolerance::for_trips_of(solution, heat), None);
        if tolerance != Tolerance::NONE && effort < PENALTIES.least_effort_for_tolerance {
            tolerance = Tolerance::NONE;
            left_out =
                Some(Omission { part: Part::OverloadTolerance, hindrance: Hindrance::LittleTime });
        }
        let mut margin = Time::ZERO;
        if model.strategy.fleet.is_searched() && problem.has_shifts() {
            if model.effort_on_whole_days(budget) < FLEET.effort_for_a_margin {
                let mean_task = total_service(problem).as_f64() / model.tasks.len() as f64;
                margin = Time((FLEET.margin_in_tasks * mean_task) as i64);
            }
            tolerance.overtime =
                FLEET.overtime_tolerance * heat.between(FLEET.gentle_share_of_tolerance, 1.0);
            if solution.routes.len() >= FLEET.small_fleet {
                tolerance.overload *= FLEET.share_of_overload_tolerance;
            }
        }
        // The larger the job, the more one long cooling gains over several short ones.
        let tasks = model.tasks.len() as f64;
        let one_cooling = tasks * (tasks * tasks / 200.0).max(100.0);
        let possible = (budget.likely_iterations() / one_cooling) as usize;
        let threads = rayon::current_num_threads();
        let (scheme, coolings) =
            if possible >= COOLING.fewest_for_a_population && solution.routes.len() > 1 {
                (Scheme::Population, possible.min(COOLING.most_for_a_population))
            } else if group_count(model, solution) > 1 || threads == 1 {
                (Scheme::OneCooling, 1)
            } else {
                (Scheme::OneOnEachThread, threads)
            };
        let coarseness = Coarseness::for_effort(model, effort);
        CoolingPlan { heat, fleet, coarseness, tolerance, margin, scheme, coolings, left_out }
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

/// The heat that a plan from flows needs because they were blind to the costs of turns. The more
/// effort there is, the more of the plan can be built again.
fn heat_for_turns(model: &Model, budget: &Budget) -> f64 {
    if !has_turn_costs(&model.problem.widest_roads().graph) {
        return 0.0;
    }
    let doublings = (model.effort_on_whole_days(budget) / COOLING.effort_to_keep_turns).log2();
    (COOLING.heat_per_doubling * doublings).min(COOLING.most_heat_for_turns)
}

fn has_turn_costs(graph: &Graph) -> bool {
    graph.nodes().any(|from| {
        let is_a_dear_turn = |&(to, weight): &(Node, Weight)| {
            to != from && graph.junction(to) == graph.junction(from) && weight.cost() > Cost::ZERO
        };
        graph.arcs(from, Heading::Forward).iter().any(is_a_dear_turn)
    })
}

/// The first of these hindrances that applies.
fn first_that_applies<const N: usize>(checks: [(bool, Hindrance); N]) -> Option<Hindrance> {
    checks.into_iter().find(|&(applies, _)| applies).map(|(_, hindrance)| hindrance)
}

/// Flows know of one pool of vehicles, and of no shift, window, pin or aim. A few windows and pins can
/// be put right afterwards. The trips from flows are interwoven, which a crew accepts only if they
/// are all its own.
fn hindrance_to_flows(problem: &Problem, time: Option<Duration>) -> Option<Hindrance> {
    let seconds_needed = START.flow_seconds_per_task * problem.tasks.len() as f64;
    first_that_applies([
        (problem.tasks.len() < START.fewest_tasks_for_flows, Hindrance::SmallJob),
        (!has_rare_windows(problem) || has_break_hours(problem), Hindrance::Windows),
        (!is_rare(problem, |task| task.takers.pinned.is_some()), Hindrance::Pins),
        (problem.only_open_pool().is_none(), Hindrance::MixedFleet),
        (problem.goals.has_aims(), Hindrance::AreasWanted),
        (problem.goals.crew && !may_take_one_vehicle(problem), Hindrance::AreasWanted),
        (fills_many_days(problem), Hindrance::ManyShifts),
        (time.is_some_and(|time| time.as_secs_f64() < seconds_needed), Hindrance::LittleTime),
    ])
}

fn may_take_one_vehicle(problem: &Problem) -> bool {
    let load: Load = problem.tasks.iter().map(|task| task.load).sum();
    let service = total_service(problem);
    problem.kinds.iter().all(|kind| {
        (kind.reloads || load.fits(kind.capacity)) && kind.shift.is_none_or(|shift| service < shift)
    })
}

fn total_service(problem: &Problem) -> Time {
    problem.tasks.iter().map(|task| task.plus.duration).sum()
}

/// Whether the service alone takes so many days that it will be cut into areas of one day.
fn fills_many_days(problem: &Problem) -> bool {
    let is_too_short = |shift: Time| {
        shift.as_f64() * (START.fewest_days as f64) <= total_service(problem).as_f64()
    };
    matches!(construction(problem), Ok(Construction::AreasOfOneDay))
        && problem.kinds.iter().all(|kind| kind.shift.is_some_and(is_too_short))
}

/// The error says why no areas can be cut, although the crew style or the fleet search wants them.
fn construction(problem: &Problem) -> Result<Construction, Hindrance> {
    let goals = problem.goals;
    if goals.has_aims() {
        return Ok(Construction::AreasOfEqualWork);
    } else if !goals.crew && !((goals.fewest_vehicles || goals.least_money) && problem.has_shifts())
    {
        return Ok(Construction::GrownTrips);
    } else if !has_rare_windows(problem) {
        return Err(Hindrance::Windows);
    } else if problem.has_shifts() {
        // A benchmark file gives no positions to cut by.
        let has_positions = problem.tasks.iter().any(|task| task.position != [0, 0]);
        return Ok(if has_positions {
            Construction::AreasOfOneDay
        } else {
            Construction::GrownTrips
        });
    } else if problem.has_pins() {
        return Err(Hindrance::Pins);
    }
    let id = problem.only_kind().ok_or(Hindrance::MixedFleet)?;
    let is_one_load = !problem.kinds[id].reloads && problem.kinds[id].count.is_none();
    if is_one_load { Ok(Construction::AreasOfOneLoad(id)) } else { Err(Hindrance::NoShift) }
}

fn has_rare_windows(problem: &Problem) -> bool {
    is_rare(problem, |task| task.window.is_some())
}

fn is_rare(problem: &Problem, has_the_rule: fn(&Task) -> bool) -> bool {
    let count = problem.tasks.iter().filter(|task| has_the_rule(task)).count();
    count as f64 <= FLEET.rare_rules * problem.tasks.len() as f64
}

/// Whether a break must be taken between clock hours, and is therefore a stop with a window.
fn has_break_hours(problem: &Problem) -> bool {
    problem.kinds.iter().any(|kind| kind.rest.is_some_and(|rest| rest.hours.is_some()))
}

/// A break between clock hours could not be taken within a chain, and a rule on the order could not
/// name a part of one.
fn hindrance_to_chains(problem: &Problem) -> Option<Hindrance> {
    first_that_applies([
        (has_break_hours(problem), Hindrance::Windows),
        (problem.order.has_rules(), Hindrance::OrderRules),
    ])
}

/// Whether every task is two-way, and travel between near tasks costs within 2% of the same in
/// either direction. Only near tasks count, since those are what routes join.
fn costs_the_same_backwards(problem: &Problem) -> bool {
    if problem.tasks.iter().any(|task| task.minus.is_none()) {
        return false;
    }
    let (travel, roads) = (&problem.travel, problem.widest_roads());
    let cost = |from, to| roads.cost(travel.exit(from), travel.entry(to)).0;
    let (mut difference, mut total) = (0, 0);
    for (task, neighbours) in problem.tasks.iter().zip(&problem.neighbours).take(2000) {
        for other in neighbours.iter().take(4).map(|&other| &problem.tasks[other]) {
            let onward = cost(task.plus.end, other.plus.start);
            let (from, to) = (other.visit(Sign::Minus).end, task.visit(Sign::Minus).start);
            difference += (onward - cost(from, to)).abs();
            total += onward;
        }
    }
    difference * 50 <= total
}
