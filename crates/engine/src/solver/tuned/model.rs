//! The problem as the search reads it: look-ups resolved once, and its natural scales.

use index_vec::IndexVec;
use roundsman_base::paths::Weight;
use roundsman_base::units::{Cost, Load, Time};

use super::borders::Adjoining;
use super::route_state::Spread;
use super::unserved::UnservedPenalty;
use crate::problem::{
    Entry, Exit, Habit, KindId, Problem, Roads, Sign, Takers, TaskId, TipId, Turn, Visit, Window,
};

/// A stop done in one direction: where it starts and ends, and what it takes.
#[derive(Clone, Copy)]
pub struct Traversal {
    pub entry: Entry,
    pub exit: Exit,
    /// For a task, without the part of the service that every plan pays. What is left is what
    /// driving past would cost, so a task that lies on the way is inserted for nothing.
    pub cost: Cost,
    pub duration: Time,
}

impl Traversal {
    /// Both as one, with the drive between them.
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

/// A task, or a chain of tasks.
#[derive(Clone)]
pub struct Job {
    /// With the sign plus, and with minus.
    pub traversals: [Traversal; 2],
    pub signs: &'static [Sign],
    pub load: Load,
    /// The cost of a route that holds nothing else.
    pub round_trip: Cost,
    /// What the search pays for leaving it unserved.
    pub unserved_penalty: Cost,
    pub takers: Takers,
    pub window: Option<Window>,
    pub spread: Spread,
    pub habit: Option<Habit>,
    pub turn: Turn,
}

impl Job {
    #[inline(always)]
    pub fn traversal(&self, sign: Sign) -> &Traversal {
        &self.traversals[sign as usize]
    }

    /// What it costs if the route with this number serves it.
    #[inline(always)]
    pub fn upset(&self, number: Option<usize>) -> Cost {
        self.habit.map_or(Cost::ZERO, |habit| habit.price_for(number))
    }

    pub fn is_two_way(&self) -> bool {
        self.signs.len() == 2
    }
}

pub struct Model<'a> {
    pub problem: &'a Problem,
    pub jobs: IndexVec<TaskId, Job>,
    pub tips: IndexVec<TipId, Traversal>,
    pub adjoining: Adjoining,
    /// The mean cost of driving along a task: the unit of temperatures and penalties.
    pub typical_cost: f64,
    /// `typical_cost` and the way to a nearby task: about what one move adds to a route.
    pub typical_step: f64,
    /// Whether a run of tasks costs about the same backwards.
    pub reversible: bool,
    pub has_route_rules: bool,
    pub has_windows: bool,
    /// Whether the moves weigh the times that the crews are used to. Windows hold those anyway.
    pub keeps_times: bool,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut jobs: IndexVec<TaskId, Job> =
            problem.tasks.indices().map(|task| job(problem, task)).collect();
        let round_trips = jobs.iter().map(|job| job.round_trip);
        let longest = round_trips.filter(|&cost| cost < Weight::NO_PATH_COST).max();
        let penalty = UnservedPenalty::new(problem, longest.unwrap_or_default());
        for (job, task) in jobs.iter_mut().zip(&problem.tasks) {
            job.unserved_penalty = penalty.of(task);
        }
        let passing: Cost = problem.tasks.iter().map(|task| task.passing).sum();
        let typical_cost = (passing.as_f64() / jobs.len().max(1) as f64).max(0.1);
        Self {
            problem,
            typical_step: typical_cost + mean_way_to_a_neighbour(problem, &jobs),
            tips: problem.tips.iter().map(|&tip| traversal(problem, tip, Cost::ZERO)).collect(),
            adjoining: Adjoining::new(problem),
            typical_cost,
            reversible: jobs.iter().all(Job::is_two_way) && costs_the_same_backwards(problem),
            has_route_rules: problem.has_route_rules(),
            has_windows: problem.has_windows(),
            keeps_times: problem.has_habitual_times() && !problem.has_windows(),
            jobs,
        }
    }

    pub fn unserved_penalty(&self, tasks: &[TaskId]) -> Cost {
        tasks.iter().map(|&task| self.jobs[task].unserved_penalty).sum()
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

fn job(problem: &Problem, id: TaskId) -> Job {
    let task = &problem.tasks[id];
    let cheapest = task.visit(Sign::Minus).cost.min(task.plus.cost);
    let unavoidable = cheapest - task.passing;
    let alone = |kind: KindId, visit: Visit| {
        let out = problem.between(kind, problem.kinds[kind].depot_exit, visit.start);
        out.cost() + visit.cost - unavoidable + problem.homeward(kind, visit.end).cost()
    };
    let kinds = problem
        .kinds
        .indices()
        .filter(|&kind| task.takers.pinned.is_none_or(|pool| pool == problem.kinds[kind].pool));
    let round_trips = kinds.flat_map(|kind| task.visits().map(move |visit| alone(kind, visit)));
    Job {
        traversals: [Sign::Plus, Sign::Minus]
            .map(|sign| traversal(problem, task.visit(sign), unavoidable)),
        signs: task.signs(),
        load: task.load,
        round_trip: round_trips.min().unwrap_or(Weight::NO_PATH_COST),
        unserved_penalty: Cost::ZERO,
        takers: task.takers,
        window: task.window,
        spread: Spread::of(task.position),
        habit: task.habit,
        turn: problem.order.turn(id),
    }
}

/// The mean travel from a task to its tenth nearest. The dearest tenth of these are capped, since
/// a penalty on a few roads must not set the scale for all.
fn mean_way_to_a_neighbour(problem: &Problem, jobs: &IndexVec<TaskId, Job>) -> f64 {
    let roads = problem.widest_roads();
    let way = |(task, job): (TaskId, &Job)| {
        let other = &jobs[*problem.neighbours[task].iter().take(10).next_back()?];
        let onward = |from: &Job, to: &Job| {
            from.traversals
                .iter()
                .flat_map(|from| to.traversals.map(|to| roads.cost(from.exit, to.entry)))
                .min()
        };
        onward(job, other).min(onward(other, job)).filter(|&cost| cost < Weight::NO_PATH_COST)
    };
    let mut ways: Vec<Cost> =
        jobs.iter_enumerated().step_by(jobs.len() / 1000 + 1).filter_map(way).collect();
    ways.sort_unstable();
    let cap = ways.get(ways.len() * 9 / 10).copied().unwrap_or_default();
    ways.iter().map(|&way| way.min(cap).as_f64()).sum::<f64>() / ways.len().max(1) as f64
}

/// Judged on the links between near neighbours, which are the links that routes use.
fn costs_the_same_backwards(problem: &Problem) -> bool {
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
