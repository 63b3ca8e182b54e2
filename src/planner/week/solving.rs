//! Finds the routes of each day of a division. Days that have the same work are solved once.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Instant;

use index_vec::IndexVec;
use roundsman_base::Load;
use roundsman_demands::{Day, RowId};
use roundsman_engine::problem::{KindId, Route, Solution, Stop, TaskId};
use roundsman_engine::solver::{Effort, Search, usual_iterations};
use roundsman_messages::{Result, SilentListener};
use roundsman_rounds::week::{DayResult, Division, WorkAmount};
use roundsman_rounds::work::{Crew, PassKey, Workload};

use super::request::WeekRequest;
use crate::planner::call::{Call, Searched};
use crate::planner::job::seconds_to_write;

/// A week with more visits than this is large, and each of its days gets fewer iterations.
const LARGE_WEEK: usize = 8_000;
/// The share of its usual iterations that a day of a large week gets, before a further reduction
/// for the number of distinct days.
const LARGE_WEEKS_EFFORT: f64 = 0.35;
/// The estimated time that unserved work would take with travel, as a multiple of its service time.
const TRAVEL_FACTOR: f64 = 1.5;
/// The time to draft a day, with its lower bound, as a multiple of the time to set the day up.
const DRAFTING_FACTOR: f64 = 2.5;

/// A day's rows, and the count of each type of vehicle.
pub type DayWork = (Vec<RowId>, Vec<Option<usize>>);

/// The routes of one day. The day's workload is too large to keep for every division that is tried,
/// so only the keys that identify its tasks and vehicle kinds are kept.
pub struct SolvedDay {
    pub found: Searched,
    pub result: DayResult,
    passes: IndexVec<TaskId, PassKey>,
    crews: IndexVec<KindId, Crew>,
    /// The estimated time to draft and write the day's plan.
    seconds_to_finish: f64,
}

pub type SolvedWeek = BTreeMap<Day, Rc<SolvedDay>>;

/// The budget for one search of every day that needs one.
#[derive(Clone, Copy)]
pub struct SearchPhase {
    /// The phase's share of the iterations.
    pub effort: f64,
    /// The phase's share of the time that is left.
    pub time: f64,
    /// Whether a day that is solved already is searched again.
    pub improves: bool,
    /// The start and end of the part of the progress bar that the phase takes up.
    pub shown: [f64; 2],
}

pub struct DaySolver<'a> {
    pub request: &'a WeekRequest,
    call: &'a Call<'a>,
    search: Search,
    solved: BTreeMap<DayWork, Rc<SolvedDay>>,
    /// Each day's most recent routes, from which its next search can start.
    last: SolvedWeek,
}

impl<'a> DaySolver<'a> {
    pub fn new(request: &'a WeekRequest, call: &'a Call) -> Self {
        let search = request.job.scenario.search(call.began);
        Self { request, call, search, solved: BTreeMap::new(), last: SolvedWeek::new() }
    }

    /// Returns the job's effort, with the deadline brought forward by the time to finish the days.
    fn effort(&self) -> Effort {
        self.search.effort.sooner_by(self.last.values().map(|day| day.seconds_to_finish).sum())
    }

    pub fn must_stop(&self) -> bool {
        self.call.is_cancelled() || self.effort().deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Returns routes for each of `days`. The days that need a search share the phase's time in
    /// proportion to their rows.
    pub fn solve(
        &mut self,
        division: &Division,
        days: &[Day],
        phase: SearchPhase,
    ) -> Result<SolvedWeek> {
        let work_of = |&day: &Day| (day, self.request.work_on(day, division));
        let works: Vec<(Day, DayWork)> = days.iter().map(work_of).collect();
        let mut seen = BTreeSet::new();
        let is_due = |(_, work): &&(Day, DayWork)| {
            (phase.improves || !self.solved.contains_key(work)) && seen.insert(work.clone())
        };
        let due: Vec<&(Day, DayWork)> = works.iter().filter(is_due).collect();
        let distinct = works.iter().map(|(_, work)| work).collect::<BTreeSet<_>>().len();
        let size = |(_, (rows, _)): &&(Day, DayWork)| rows.len() + 1;
        let (all, mut done): (usize, _) = (due.iter().map(size).sum(), 0);
        let scale = if works.iter().map(|(_, (rows, _))| rows.len()).sum::<usize>() > LARGE_WEEK {
            LARGE_WEEKS_EFFORT * (distinct as f64).powf(-0.25)
        } else {
            1.0
        };
        let whole = self.effort().with_share_of_time(phase.time);
        for own @ (day, work) in due {
            let shown = |done: usize| {
                phase.shown[0] + (phase.shown[1] - phase.shown[0]) * done as f64 / all as f64
            };
            self.call.narrow_to([shown(done), shown(done + size(&own))]);
            let effort = whole.with_share_of_time(size(&own) as f64 / (all - done) as f64);
            let solved = self.solve_day(division, *day, effort, [phase.effort, scale])?;
            self.solved.insert(work.clone(), Rc::new(solved));
            done += size(&own);
        }
        self.last = works.iter().map(|(day, work)| (*day, Rc::clone(&self.solved[work]))).collect();
        Ok(self.last.clone())
    }

    /// Searches one day, starting from its earlier routes where possible. It gets `share` of the
    /// iterations. `scale` applies too if the scenario sets neither iterations nor a time limit.
    fn solve_day(
        &self,
        division: &Division,
        day: Day,
        effort: Effort,
        [share, scale]: [f64; 2],
    ) -> Result<SolvedDay> {
        let (began, request) = (Instant::now(), self.request);
        let job = request.job_on(day, &division.days_of_rows(request.patterns.len()));
        // This listener never cancels, because a week that is cut short must still have all its
        // days.
        let workload = job.workload(&job.terms, &job.rows, &SilentListener::default())?;
        let setting_up = began.elapsed().as_secs_f64();
        let usual = (usual_iterations(&workload.problem) as f64 * scale) as u64;
        let iterations =
            effort.or_iterations(usual).iterations.map(|all| (all as f64 * share).ceil() as u64);
        let search = Search { effort: Effort { iterations, ..effort }, ..self.search };
        let earlier = self.solved.get(&request.work_on(day, division)).or(self.last.get(&day));
        let start = earlier.and_then(|earlier| earlier.carried_over(&workload));
        let mut found = self.call.search(&workload.problem, &search, start.as_ref())?;
        // A day's summary lists no separate runs, and reports on all the searches that led to its
        // routes.
        found.result.run_costs.clear();
        if let Some(earlier) = earlier.filter(|_| start.is_some()) {
            let last =
                std::mem::replace(&mut found.result.report, earlier.found.result.report.clone());
            found.result.report.absorb(&last);
        }
        Ok(SolvedDay {
            result: result_of(&workload, &workload.dealt(found.result.best.clone())),
            found,
            passes: workload.duties.iter().map(|duty| duty.pass.key).collect(),
            crews: workload.crews.clone(),
            seconds_to_finish: seconds_to_write(&workload) + DRAFTING_FACTOR * setting_up,
        })
    }
}

impl SolvedDay {
    /// Translates this day's routes to the tasks of `workload`, as a start for its search. Returns
    /// `None` unless they cover more than half of those tasks.
    fn carried_over(&self, workload: &Workload) -> Option<Solution> {
        let mut tasks: BTreeMap<PassKey, Vec<TaskId>> = BTreeMap::new();
        for (task, duty) in workload.duties.iter_enumerated().rev() {
            tasks.entry(duty.pass.key).or_default().push(task);
        }
        let mut solution = Solution::default();
        for route in &self.found.result.best.routes {
            let Some(kind) = workload.crews.position(|crew| *crew == self.crews[route.kind]) else {
                continue;
            };
            let carried = |&stop: &Stop| match stop {
                Stop::Serve(task, sign) => {
                    Some(Stop::Serve(tasks.get_mut(&self.passes[task])?.pop()?, sign))
                }
                Stop::Unload(_) => Some(stop),
            };
            solution
                .routes
                .push(Route::new(kind, route.stops.iter().filter_map(carried).collect()));
        }
        (2 * solution.task_count() > workload.duties.len()).then_some(solution)
    }
}

fn result_of(workload: &Workload, solution: &Solution) -> DayResult {
    let problem = &workload.problem;
    let demand = |tasks: &mut dyn Iterator<Item = TaskId>| {
        tasks.map(|task| problem.tasks[task].load).sum::<Load>().weight_units()
    };
    let seconds =
        solution.routes.iter().map(|route| problem.evaluate(route).timing.duration.seconds());
    let left = solution.unserved.iter().map(|&task| problem.tasks[task].plus.duration.seconds());
    DayResult {
        vehicles: solution.routes.len(),
        served: WorkAmount {
            seconds: seconds.sum(),
            demand: demand(&mut solution.routes.iter().flat_map(Route::tasks)),
        },
        left_over: WorkAmount {
            seconds: TRAVEL_FACTOR * left.sum::<f64>(),
            demand: demand(&mut solution.unserved.iter().copied()),
        },
    }
}

/// Returns a result for every possible day, indexed by day. Days that `week` lacks get an empty
/// one.
pub fn results(week: &SolvedWeek) -> Vec<DayResult> {
    (0..Day::COUNT)
        .map(|day| week.get(&Day(day)).map(|own| own.result).unwrap_or_default())
        .collect()
}
