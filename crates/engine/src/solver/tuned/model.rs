//! The problem as the search reads it: the figures of each task, looked up once, and the typical
//! costs by which temperatures and penalties are scaled.

use index_vec::{IndexVec, index_vec};
use roundsman_base::{Cost, Load, Time, Weight};

use super::{Adjoining, Dimensions, Limit, Occasion, Spread, Strategy, UnservedPenalty};
use crate::problem::{
    Entry, Exit, GraphSet, Habit, KindId, PartOfDay, PoolId, Problem, Roads, Sign, Takers, TaskId,
    TipId, VehicleKind, Visit, Window,
};
use crate::solver::Budget;
use crate::solver::parameters::FLEET;

/// A stop made in one direction: where it starts and ends, and what it costs and takes.
#[derive(Clone, Copy)]
pub struct Traversal {
    pub entry: Entry,
    pub exit: Exit,
    /// The cost of the stop. For a task this leaves out the part of the service that every plan
    /// pays. The rest is the cost of driving past, so a task on the way is inserted for nothing.
    pub cost: Cost,
    pub duration: Time,
}

impl Traversal {
    /// This traversal and `next` as one, with the drive between them. The drive's time is counted
    /// only if `is_timed`.
    pub fn then(self, next: Self, roads: &Roads, is_timed: bool) -> Self {
        let drive = if is_timed { roads.time(self.exit, next.entry) } else { Time::ZERO };
        Self {
            entry: self.entry,
            exit: next.exit,
            cost: self.cost + roads.cost(self.exit, next.entry) + next.cost,
            duration: self.duration + drive + next.duration,
        }
    }
}

/// The figures that the moves need of a task, or of a chain of tasks.
#[derive(Clone)]
pub struct SearchTask {
    /// The traversals for the signs plus and minus.
    pub traversals: [Traversal; 2],
    pub signs: &'static [Sign],
    pub load: Load,
    /// The cost of the cheapest route that serves only this task.
    pub round_trip: Cost,
    /// The penalty for leaving the task unserved.
    pub unserved_penalty: Cost,
    pub takers: Takers,
    /// The graphs on which a vehicle can get to the task and home again.
    pub reached_on: GraphSet,
    pub window: Option<Window>,
    pub spread: Spread,
    pub habit: Option<Habit>,
    pub part_of_day: PartOfDay,
}

impl SearchTask {
    #[inline(always)]
    pub fn traversal(&self, sign: Sign) -> &Traversal {
        &self.traversals[sign as usize]
    }

    /// The upset of serving the task on the route with this `number`: the price that a revision
    /// pays if an earlier plan gave it to another vehicle.
    #[inline(always)]
    pub fn upset(&self, number: Option<usize>) -> Cost {
        self.habit.map_or(Cost::ZERO, |habit| habit.price_for(number))
    }

    /// Whether a vehicle of `kind` can reach the task, may serve it, and can carry it.
    pub fn can_go_to(&self, kind: &VehicleKind) -> bool {
        self.reached_on.contains(kind.graph)
            && self.signs.iter().any(|&sign| self.takers.include(kind, sign))
            && self.load.fits(kind.capacity)
    }

    pub fn is_two_way(&self) -> bool {
        self.signs.len() == 2
    }
}

pub struct Model<'a> {
    pub problem: &'a Problem,
    pub strategy: Strategy,
    pub tasks: IndexVec<TaskId, SearchTask>,
    pub tips: IndexVec<TipId, Traversal>,
    pub adjoining: Adjoining,
    /// The mean cost of driving along a task: the unit of temperatures and penalties.
    pub typical_cost: f64,
    /// `typical_cost` plus the mean travel to a nearby task: about what one move adds to a route.
    pub typical_step: f64,
    pub dimensions: Dimensions,
    /// For each pool, whether it is a vehicle to which tasks are pinned.
    pub has_pins_to: IndexVec<PoolId, bool>,
    /// Cached results of `Problem::has_route_rules` and `Problem::has_windows`, which are too slow
    /// to call in the moves.
    pub has_route_rules: bool,
    pub has_windows: bool,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem, occasion: Occasion) -> Self {
        let mut tasks: IndexVec<TaskId, SearchTask> =
            problem.tasks.indices().map(|task| search_task(problem, task)).collect();
        let round_trips = tasks.iter().map(|task| task.round_trip);
        let longest = round_trips.filter(|&cost| cost < Weight::NO_PATH_COST).max();
        let penalty = UnservedPenalty::new(problem, longest.unwrap_or_default());
        for (figures, task) in tasks.iter_mut().zip(&problem.tasks) {
            figures.unserved_penalty = penalty.of(task);
        }
        let passing: Cost = problem.tasks.iter().map(|task| task.passing).sum();
        let typical_cost = (passing.as_f64() / tasks.len().max(1) as f64).max(0.1);
        let load: Load = tasks.iter().map(|task| task.load).sum();
        let mut has_pins_to = index_vec![false; problem.pool_count()];
        tasks
            .iter()
            .filter_map(|task| task.takers.pinned)
            .for_each(|pool| has_pins_to[pool] = true);
        Self {
            problem,
            has_pins_to,
            strategy: Strategy::choose(problem, occasion),
            typical_step: typical_cost + mean_way_to_a_neighbour(problem, &tasks),
            tips: problem.tips.iter().map(|&tip| traversal(problem, tip, Cost::ZERO)).collect(),
            adjoining: Adjoining::new(problem),
            typical_cost,
            dimensions: Dimensions::of(load),
            has_route_rules: problem.has_route_rules(),
            has_windows: problem.has_windows(),
            tasks,
        }
    }

    /// The iterations for each task that are likely to be left in `budget`.
    pub fn effort_in(&self, budget: &Budget) -> f64 {
        budget.likely_iterations() / self.tasks.len().max(1) as f64
    }

    /// Like `effort_in`, but allows for the slower iterations of a search of whole days. That is needed
    /// only until a pace has been measured.
    pub fn effort_on_whole_days(&self, budget: &Budget) -> f64 {
        self.effort_in(budget) * if budget.is_a_guess() { FLEET.relative_pace } else { 1.0 }
    }

    /// The limits that the search keeps a penalty for.
    pub fn limits(&self) -> impl Iterator<Item = Limit> + use<> {
        (0..self.dimensions.count()).map(Limit::Capacity).chain([Limit::Shift, Limit::Windows])
    }

    pub fn unserved_penalty(&self, tasks: &[TaskId]) -> Cost {
        tasks.iter().map(|&task| self.tasks[task].unserved_penalty).sum()
    }
}

fn traversal(problem: &Problem, visit: Visit, unavoidable: Cost) -> Traversal {
    Traversal {
        entry: problem.travel.entry(visit.start),
        exit: problem.travel.exit(visit.end),
        cost: visit.cost - unavoidable,
        duration: visit.duration,
    }
}

fn search_task(problem: &Problem, id: TaskId) -> SearchTask {
    let task = &problem.tasks[id];
    let cheapest = task.visit(Sign::Minus).cost.min(task.plus.cost);
    // Under tariffs, what a task's service costs depends on who serves it.
    let unavoidable = if problem.goals.least_money { Cost::ZERO } else { cheapest - task.passing };
    let alone = |kind: KindId, visit: Visit| {
        let out = problem.between(kind, problem.kinds[kind].depot_exit, visit.start);
        out.cost() + visit.cost - unavoidable + problem.homeward(kind, visit.end).cost()
    };
    let kinds = problem
        .kinds
        .indices()
        .filter(|&kind| task.takers.pinned.is_none_or(|pool| pool == problem.kinds[kind].pool));
    let round_trip = |kind: KindId| task.visits().map(|visit| (alone(kind, visit), kind)).min();
    let round_trips: Vec<(Cost, KindId)> = kinds.filter_map(round_trip).collect();
    let possible = round_trips.iter().filter(|&&(cost, _)| cost < Weight::NO_PATH_COST);
    SearchTask {
        traversals: [Sign::Plus, Sign::Minus]
            .map(|sign| traversal(problem, task.visit(sign), unavoidable)),
        signs: task.signs(),
        load: task.load,
        round_trip: round_trips.iter().min().map_or(Weight::NO_PATH_COST, |&(cost, _)| cost),
        reached_on: GraphSet::of(possible.map(|&(_, kind)| problem.kinds[kind].graph)),
        unserved_penalty: Cost::ZERO,
        takers: task.takers,
        window: task.window,
        spread: Spread::of(task),
        habit: task.habit,
        part_of_day: problem.order.part_of_day(id),
    }
}

/// The mean cost of travel between a task and its tenth nearest, over a sample of tasks. The
/// dearest tenth of the costs are capped, so that a penalty on a few roads does not set the scale.
fn mean_way_to_a_neighbour(problem: &Problem, tasks: &IndexVec<TaskId, SearchTask>) -> f64 {
    let roads = problem.widest_roads();
    let way = |(task, figures): (TaskId, &SearchTask)| {
        let other = &tasks[*problem.neighbours[task].iter().take(10).next_back()?];
        let onward = |from: &SearchTask, to: &SearchTask| {
            from.traversals
                .iter()
                .flat_map(|from| to.traversals.map(|to| roads.cost(from.exit, to.entry)))
                .min()
        };
        onward(figures, other)
            .min(onward(other, figures))
            .filter(|&cost| cost < Weight::NO_PATH_COST)
    };
    let mut ways: Vec<Cost> =
        tasks.iter_enumerated().step_by(tasks.len() / 1000 + 1).filter_map(way).collect();
    ways.sort_unstable();
    let cap = ways.get(ways.len() * 9 / 10).copied().unwrap_or_default();
    ways.iter().map(|&way| way.min(cap).as_f64()).sum::<f64>() / ways.len().max(1) as f64
}
