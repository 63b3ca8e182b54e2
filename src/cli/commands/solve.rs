//! `roundsman solve`

use std::path::Path;
use std::time::Instant;

use super::classic_lacks;
use crate::benchmark::{Instance, SolutionFile, VEHICLES};
use crate::cli::Ending;
use crate::cli::options::SearchOptions;
use crate::cli::terminal::Terminal;
use crate::error::{Error, Result};
use crate::export::SingleFile;
use crate::listener::Listener;
use crate::text::counted;

/// Left of the time limit, to write the solution.
const WRITING_SECONDS_PER_TASK: f64 = 8e-6;

pub fn solve(
    path: &Path,
    options: &SearchOptions,
    out: &Path,
    began: Instant,
    terminal: &Terminal,
) -> Result<Ending> {
    let instance = Instance::read(path)?;
    let file = SingleFile::open(out, &[path])?;
    let (mut problem, sites) = (instance.problem()?, instance.dumping_sites()?);
    let bound = instance.lower_bound(&problem);
    let mut search = options.resolve(began);
    search.effort = search.effort.sooner_by(WRITING_SECONDS_PER_TASK * problem.tasks.len() as f64);
    if options.is_classic() {
        if !sites.is_empty() || problem.has_shifts() {
            return Err(classic_lacks("DUMPING_SITES or MAX_TRIP"));
        }
        problem.kinds[VEHICLES].count = instance.header_fleet()?.filter(|&count| count > 0);
    }
    let mut result = terminal.search("Solving", &problem, &search);
    if result.is_err() && problem.kinds[VEHICLES].count.take().is_some() {
        terminal.warn(
            "the load could not be packed into the header's fleet, so more vehicles are allowed.",
        );
        result = terminal.search("Solving", &problem, &search);
    }
    let (outcome, _) = result?;
    if !outcome.best.unserved.is_empty() {
        return Err(Error::Internal("the search left a task unserved".into()));
    }
    let solution = SolutionFile::new(&problem, &outcome.best, &sites);
    file.write(&serde_json::to_vec(&solution).map_err(|cause| Error::unwritable(out, cause))?)?;
    let vehicles = counted(solution.vehicles.len(), "vehicle");
    let mut result =
        format!("Cost {} with {vehicles}. The lower bound is {}.", solution.cost, bound.0);
    if search.runs > 1 {
        result.push_str(&format!(
            "\nOf {} runs: best {}, mean {:.1}.",
            search.runs,
            solution.cost,
            outcome.mean_cost()
        ));
    }
    if !file.is_stream() {
        terminal.print(&format!("{result}\nThe solution is in {}.", out.display()));
    }
    Ok(Ending::Complete)
}
