//! The problem as the search reads it: look-ups resolved once, and its natural scales.

use index_vec::IndexVec;

use super::prices::Spread;
use crate::paths::Weight;
use crate::problem::{
    Entry, Exit, KindId, Problem, Roads, Sign, Task, TaskId, TipId, Visit, Window,
};
use crate::units::{Cost, Load, Time};

/// Even days and compact areas must never be bought by leaving work undone.
const AIMS_MARGIN: f64 = 20.0;

/// One way of doing a stop.
#[derive(Clone, Copy)]
pub struct Pass {
    pub entry: Entry,
    pub exit: Exit,
    /// For a task, without the part of the service that every plan pays. What is left is what
    /// driving past would cost, so a task that lies on the way is inserted for nothing.
    pub cost: Cost,
    pub duration: Time,
}

impl Pass {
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
    pub passes: [Pass; 2],
    pub signs: &'static [Sign],
    pub load: Load,
    /// The cost of a day that holds nothing else.
    pub round_trip: Cost,
    /// What the search pays for leaving it unserved.
    pub drop_price: Cost,
    pub pinned: Option<KindId>,
    pub window: Option<Window>,
    pub spread: Spread,
}

impl Job {
    #[inline(always)]
    pub fn pass(&self, sign: Sign) -> &Pass {
        &self.passes[sign as usize]
    }

    pub fn is_two_way(&self) -> bool {
        self.signs.len() == 2
    }

    pub fn allows(&self, kind: KindId) -> bool {
        self.pinned.is_none_or(|pinned| pinned == kind)
    }
}

pub struct Model<'a> {
    pub problem: &'a Problem,
    pub jobs: IndexVec<TaskId, Job>,
    pub tips: IndexVec<TipId, Pass>,
    /// The mean cost of driving along a task: the unit of temperatures and prices.
    pub typical_cost: f64,
    /// The same with the way to a nearby task: the cost of a change in the shape of a route.
    pub typical_step: f64,
    /// Whether a run of tasks costs about the same backwards.
    pub reversible: bool,
    pub has_day_rules: bool,
    pub has_windows: bool,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut jobs: IndexVec<TaskId, Job> =
            problem.tasks.iter().map(|task| job(problem, task)).collect();
        set_drop_prices(problem, &mut jobs);
        let passing: Cost = problem.tasks.iter().map(|task| task.passing).sum();
        let typical_cost = (passing.as_f64() / jobs.len().max(1) as f64).max(0.1);
        Self {
            problem,
            typical_step: typical_cost + mean_way_to_a_neighbour(problem, &jobs),
            tips: problem.tips.iter().map(|&tip| pass(problem, tip, Cost::ZERO)).collect(),
            typical_cost,
            reversible: jobs.iter().all(Job::is_two_way) && costs_the_same_backwards(problem),
            has_day_rules: problem.has_day_rules(),
            has_windows: problem.has_windows(),
            jobs,
        }
    }

    pub fn drop_price(&self, tasks: &[TaskId]) -> Cost {
        tasks.iter().map(|&task| self.jobs[task].drop_price).sum()
    }
}

fn pass(problem: &Problem, visit: Visit, unavoidable: Cost) -> Pass {
    Pass {
        entry: problem.travel.entry(visit.start),
        exit: problem.travel.exit(visit.end),
        cost: visit.cost - unavoidable,
        duration: visit.duration,
    }
}

fn job(problem: &Problem, task: &Task) -> Job {
    let cheapest = task.visit(Sign::Minus).cost.min(task.plus.cost);
    let unavoidable = cheapest - task.passing;
    let alone = |kind: KindId, visit: Visit| {
        let out = problem.between(kind, problem.kinds[kind].depot_exit, visit.start);
        out.cost() + visit.cost - unavoidable + problem.homeward(kind, visit.end).cost()
    };
    let kinds = problem.kinds.indices().filter(|&kind| task.pinned.is_none_or(|pin| pin == kind));
    let round_trips = kinds.flat_map(|kind| task.visits().map(move |visit| alone(kind, visit)));
    Job {
        passes: [Sign::Plus, Sign::Minus].map(|sign| pass(problem, task.visit(sign), unavoidable)),
        signs: task.signs(),
        load: task.load,
        round_trip: round_trips.min().unwrap_or(Weight::NO_PATH_COST),
        drop_price: Cost::ZERO,
        pinned: task.pinned,
        window: task.window,
        spread: Spread::of(task.position),
    }
}

/// Dearer than any detour or wait, and dearer still for long or heavy work, so that as much as
/// possible is served.
fn set_drop_prices(problem: &Problem, jobs: &mut IndexVec<TaskId, Job>) {
    let round_trips = jobs.iter().map(|job| job.round_trip);
    let detour = round_trips.filter(|&cost| cost < Weight::NO_PATH_COST).max().unwrap_or_default();
    let openings = || jobs.iter().filter_map(|job| Some(job.window?.opens));
    let departures = problem.kinds.iter().filter_map(|kind| kind.departure);
    let wait = openings().max().zip(openings().chain(departures).min());
    let wait = wait.map_or(Time::ZERO, |(last, first)| last.beyond(first));
    let rest = problem.kinds.iter().filter_map(|kind| Some(kind.rest?.lasts)).max();
    let aims = if problem.goals.balance || problem.goals.compact { AIMS_MARGIN } else { 1.0 };
    let least = aims * (2.0 * detour.as_f64() + (wait + rest.unwrap_or_default()).as_f64() + 1.0);

    let size = |job: &Job| [job.pass(Sign::Plus).duration.as_f64(), job.load.weight as f64];
    let mean =
        |part: usize| jobs.iter().map(|job| size(job)[part]).sum::<f64>() / jobs.len() as f64;
    let [mean_duration, mean_weight] = [0, 1].map(|part| mean(part).max(1.0));
    for job in jobs {
        let [duration, weight] = size(job);
        let share = (duration / mean_duration + weight / mean_weight) / 2.0;
        job.drop_price = Cost((least * (1.0 + share)) as i64);
    }
}

/// To the tenth nearest. Capped, since a penalty on a few ways must not set the scale for all.
fn mean_way_to_a_neighbour(problem: &Problem, jobs: &IndexVec<TaskId, Job>) -> f64 {
    let roads = problem.travel.roads(problem.kinds[0].graph);
    let way = |(task, job): (TaskId, &Job)| {
        let other = &jobs[*problem.neighbours[task].iter().take(10).next_back()?];
        let onward = |from: &Job, to: &Job| {
            from.passes
                .iter()
                .flat_map(|from| to.passes.map(|to| roads.cost(from.exit, to.entry)))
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
    let kind = KindId::new(0);
    let (mut difference, mut total) = (0, 0);
    for (task, neighbours) in problem.tasks.iter().zip(&problem.neighbours).take(2000) {
        for other in neighbours.iter().take(4).map(|&other| &problem.tasks[other]) {
            let onward = problem.between(kind, task.plus.end, other.plus.start).cost().0;
            let (from, to) = (other.visit(Sign::Minus).end, task.visit(Sign::Minus).start);
            difference += (onward - problem.between(kind, from, to).cost().0).abs();
            total += onward;
        }
    }
    difference * 50 <= total
}
