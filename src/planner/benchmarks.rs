//! Solves a published benchmark file.

use std::path::Path;

use roundsman_base::Cost;
use roundsman_engine::benchmark::{Instance, InstanceError, SolutionFile, VEHICLES};
use roundsman_engine::flows::Measure;
use roundsman_engine::problem::Problem;
use roundsman_engine::solver::{Search, SearchResult};
use roundsman_export::SingleFile;
use roundsman_messages::{Error, Listener, Location, Result, read_text};

use super::call::Call;
use super::control::{Control, Stage};
use super::messages::PlanningNotice;
use crate::scenario::{Scenario, Unsupported};
use crate::wording::Worded;

/// The time that is kept back from the time limit to write the solution, in seconds per task.
const WRITING_SECONDS_PER_TASK: f64 = 8e-6;

/// The figures that are reported for a solved benchmark file.
pub struct SolvedBenchmark {
    pub cost: i64,
    pub vehicles: usize,
    pub lower_bound: i64,
    pub runs: usize,
    pub mean_cost: f64,
    /// Whether the solution went to a pipe or a device.
    pub is_streamed: bool,
}

/// Solves the benchmark file at `path`, and writes the solution to `out`. Only the search settings
/// of `scenario` are used.
pub fn solve_benchmark(
    path: &Path,
    scenario: &Scenario,
    out: &Path,
    control: &Control,
) -> Result<SolvedBenchmark> {
    Call::run(scenario, control, |call| {
        call.begin(Stage::Reading);
        let placed = |error| placed_in(path, error);
        let instance = Instance::parse(&read_text(path)?).map_err(placed)?;
        let file = SingleFile::open(out, &[path])?;
        call.begin(Stage::Paths);
        let mut problem = instance.problem(call.cancel()).map_err(placed)?;
        let sites = instance.dumping_sites().map_err(placed)?;

        let has_sites = !sites.is_empty() || problem.has_shifts();
        scenario.refuse_if_classic(&[(Unsupported::BenchmarkSites, has_sites)])?;
        if scenario.is_classic() {
            problem.kinds[VEHICLES].count =
                instance.header_fleet().map_err(placed)?.filter(|&count| count > 0);
        }
        problem.goals.fewest_vehicles = scenario.fewest_vehicles == Some(true);
        let mut search = scenario.search(call.began);
        search.effort =
            search.effort.sooner_by(WRITING_SECONDS_PER_TASK * problem.tasks.len() as f64);
        let (result, lower_bound) = search_with_any_fleet(&mut problem, &search, call)?;

        call.begin(Stage::Writing);
        let solution = SolutionFile::new(&problem, &result.best, &sites);
        file.write(&serde_json::to_vec(&solution).map_err(|cause| Error::unwritable(out, cause))?)?;
        call.progress(1.0);
        Ok(SolvedBenchmark {
            cost: solution.cost,
            vehicles: solution.vehicles.len(),
            lower_bound: lower_bound.0,
            runs: search.runs,
            mean_cost: result.mean_cost(),
            is_streamed: file.is_stream(),
        })
    })
}

/// Turns an error in a benchmark file into one that names the file, and the line if it is known.
fn placed_in(path: &Path, error: InstanceError) -> Error {
    match error {
        InstanceError::OnLine(line, fault) => Error::at(Location::line(path, line), Worded(fault)),
        InstanceError::InFile(fault) => Error::at(path, Worded(fault)),
        InstanceError::Cancelled(cancelled) => cancelled.into(),
    }
}

/// Searches with the problem's own fleet, and if that fails, again with an unlimited fleet. Returns
/// the result and the lower bound.
fn search_with_any_fleet(
    problem: &mut Problem,
    search: &Search,
    call: &Call,
) -> Result<(SearchResult, Cost)> {
    call.begin(Stage::Searching);
    let searching = || call.search(problem, search, None);
    let (bound, mut attempt) = call.with_bound(problem, Measure::Cost, search.effort, searching);
    let lower_bound = bound.for_all();
    if attempt.is_err() && problem.kinds[VEHICLES].count.take().is_some() {
        call.warn(&PlanningNotice::HeaderFleetTooSmall);
        attempt = call.search(problem, search, None);
    }
    let result = attempt?.result;
    if !result.best.unserved.is_empty() {
        return Err(Error::internal("the search left a task unserved"));
    }
    Ok((result, lower_bound))
}
