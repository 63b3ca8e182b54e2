//! Finds the routes of each day of a division. Days that have the same work are solved once.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Instant;

use index_vec::IndexVec;
use roundsman_base::units::Load;
use roundsman_demands::days::Day;
use roundsman_demands::demand::RowId;
use roundsman_engine::problem::{KindId, Route, Solution, Stop, TaskId};
use roundsman_engine::solver::{Effort, Search, usual_iterations};
use roundsman_messages::error::Result;
use roundsman_messages::listener::Deaf;
use roundsman_rounds::week::{DayResult, Division, WorkAmount};
use roundsman_rounds::work::{Crew, PassKey, Workload};

use super::request::Request;
use crate::planner::call::{Call, Searched};
use crate::planner::job::seconds_to_write;

/// With more visits than this, a week gets this share of the effort of one plan for all its work.
const LARGE_WEEK: usize = 8_000;
const LARGE_WEEKS_EFFORT: f64 = 0.35;
/// Work that is left over would take this much longer than its service, with the travel.
const TRAVEL_FACTOR: f64 = 1.5;
/// To draft a day takes this many times as long as to set it up, with its lower bound.
const DRAFTING_FACTOR: f64 = 2.5;

/// A day's rows, and the count of each type of vehicle.
pub type DayWork = (Vec<RowId>, Vec<Option<usize>>);

/// It outlives its workload, which is too large to keep for every division that is tried.
pub struct SolvedDay {
    pub found: Searched,
    pub result: DayResult,
    passes: IndexVec<TaskId, PassKey>,
    crews: IndexVec<KindId, Crew>,
    /// To draft it and write it.
    seconds_to_finish: f64,
}

pub type SolvedWeek = BTreeMap<Day, Rc<SolvedDay>>;

/// One search of every day that needs one.
#[derive(Clone, Copy)]
pub struct Round {
    /// Its share of the whole effort, and of the time that is left.
    pub effort: f64,
    pub time: f64,
    /// Whether a day that is solved already is searched again.
    pub improves: bool,
    /// The part of the progress bar that it takes up.
    pub shown: [f64; 2],
}

pub struct DaySolver<'a> {
    request: &'a Request,
    call: &'a Call<'a>,
    search: Search,
    solved: BTreeMap<DayWork, Rc<SolvedDay>>,
    /// What each day had last, to start from.
    last: SolvedWeek,
}

impl<'a> DaySolver<'a> {
    pub fn new(request: &'a Request, call: &'a Call) -> Self {
        let search = request.job.scenario.search(call.began);
        Self { request, call, search, solved: BTreeMap::new(), last: SolvedWeek::new() }
    }

    /// Less the time that it takes to finish the week.
    fn effort(&self) -> Effort {
        self.search.effort.sooner_by(self.last.values().map(|day| day.seconds_to_finish).sum())
    }

    pub fn must_stop(&self) -> bool {
        self.call.is_cancelled() || self.effort().deadline.is_some_and(|end| Instant::now() >= end)
    }

    pub fn solve(&mut self, division: &Division, days: &[Day], round: Round) -> Result<SolvedWeek> {
        let work_of = |&day: &Day| (day, self.request.work_on(day, division));
        let works: Vec<(Day, DayWork)> = days.iter().map(work_of).collect();
        let mut seen = BTreeSet::new();
        let is_due = |(_, work): &&(Day, DayWork)| {
            (round.improves || !self.solved.contains_key(work)) && seen.insert(work.clone())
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
        let whole = self.effort().with_share_of_time(round.time);
        for own @ (day, work) in due {
            let shown = |done: usize| {
                round.shown[0] + (round.shown[1] - round.shown[0]) * done as f64 / all as f64
            };
            self.call.narrow_to([shown(done), shown(done + size(&own))]);
            let effort = whole.with_share_of_time(size(&own) as f64 / (all - done) as f64);
            let solved = self.solve_day(division, *day, effort, [round.effort, scale])?;
            self.solved.insert(work.clone(), Rc::new(solved));
            done += size(&own);
        }
        self.last = works.iter().map(|(day, work)| (*day, Rc::clone(&self.solved[work]))).collect();
        Ok(self.last.clone())
    }

    /// It gets `share` of the iterations, and of the usual ones only `scale`.
    fn solve_day(
        &self,
        division: &Division,
        day: Day,
        effort: Effort,
        [share, scale]: [f64; 2],
    ) -> Result<SolvedDay> {
        let (began, request) = (Instant::now(), self.request);
        let job = request.job_on(day, &division.days_of_rows(request.patterns.len()));
        // A week that is cut short must still have all its days.
        let workload = job.workload(&job.terms, &job.rows, &Deaf::default())?;
        let setting_up = began.elapsed().as_secs_f64();
        let usual = (usual_iterations(&workload.problem) as f64 * scale) as u64;
        let iterations =
            effort.or_iterations(usual).iterations.map(|all| (all as f64 * share).ceil() as u64);
        let search = Search { effort: Effort { iterations, ..effort }, ..self.search };
        let earlier = self.solved.get(&request.work_on(day, division)).or(self.last.get(&day));
        let start = earlier.and_then(|earlier| earlier.carried_over(&workload));
        let mut found = self.call.search(&workload.problem, &search, start.as_ref())?;
        // A day's summary tells of no separate runs, and of all the searches that led to its routes.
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
    /// Its routes, with the tasks of `workload` that they have. `None` if those are too few.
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

/// One for each day that there can be.
pub fn results(week: &SolvedWeek) -> Vec<DayResult> {
    (0..Day::COUNT)
        .map(|day| week.get(&Day(day)).map(|own| own.result).unwrap_or_default())
        .collect()
}
