//! `roundsman plan`

use std::path::Path;
use std::time::Instant;

use super::advice;
use super::comparisons::Comparisons;
use crate::cli::settings::Settings;
use crate::cli::sites::{Sites, no_depot};
use crate::cli::survey::{Survey, read_streets};
use crate::cli::terminal::{History, Terminal};
use crate::cli::{Ending, closing};
use crate::demand::Rows;
use crate::error::Result;
use crate::export::{Folder, Results, RowTable, Runs, Summary};
use crate::listener::Listener;
use crate::matching::Landings;
use crate::network::Network;
use crate::plan::VerifiedPlan;
use crate::solver::Search;
use crate::text::counted;
use crate::work::Workload;

/// Left of the time limit, to unroll, verify and write the plan.
const WRITING_SECONDS: f64 = 0.05;
const WRITING_SECONDS_PER_LEG: f64 = 1.7e-5;
const WRITING_SECONDS_PER_SEGMENT: f64 = 3e-6;

pub fn plan(
    settings: &Settings,
    out: &Path,
    began: Instant,
    terminal: &Terminal,
) -> Result<Ending> {
    let map_path = settings.map_path()?;
    settings.demands_path()?;
    settings
        .fleet()?
        .iter()
        .try_for_each(|each| each.vehicle.depot.map(drop).ok_or_else(no_depot))?;
    advice::check_classic_settings(settings)?;
    let folder = Folder::open(out, &settings.inputs())?;

    let (mut streets, profiles) = read_streets(settings, terminal)?;
    let survey = Survey::new(&streets, &profiles, map_path, terminal)?;
    let sites = Sites::find(settings, &survey, terminal)?;
    let (rows, mut landings) = survey.land_rows(settings, terminal)?;
    advice::check_rows(settings, &rows, terminal)?;
    let terms = sites.into_terms(settings, profiles[0], &mut streets, &mut landings)?;
    let read = began.elapsed();

    let network = Network::new(&streets, &profiles, terms.sites());
    let workload = Workload::new(&network, &terms, &rows, &landings, terminal)?;
    let tasks = workload.problem.tasks.len();
    terminal.note(&format!(
        "Planning {}. Reading took {:.1} s, and paths {:.1} s.",
        counted(tasks, "task"),
        read.as_secs_f64(),
        (began.elapsed() - read).as_secs_f64()
    ));
    let mut search = settings.options.search.resolve(began);
    let deadline = search.effort.deadline;
    let writing = WRITING_SECONDS
        + WRITING_SECONDS_PER_LEG * workload.expected_legs()
        + WRITING_SECONDS_PER_SEGMENT * streets.segments.len() as f64;
    search.effort = search.effort.sooner_by(writing);
    let job =
        Job { settings, rows: &rows, landings: &landings, workload: &workload, search, terminal };
    let (plan, mut summary, progress) = job.solve()?;
    if deadline.is_some() && progress.len() <= 1 && tasks > 0 && !terminal.is_interrupted() {
        terminal.warn(
            "--time-limit left no time to search, so this is only a first plan. Allow more time \
             for a shorter one.",
        );
    }

    let ending = closing::warn_of_shortfall(&plan.outcomes, terminal);
    summary.warnings = terminal.warnings();
    let table =
        RowTable { streets: &streets, rows: &rows, landings: &landings, outcomes: &plan.outcomes };
    Results { table, workload: &workload, plan: &plan, summary: &summary, progress: &progress }
        .write_all(&folder)?;
    folder.commit(terminal)?;
    closing::print_plan(&summary, terminal);
    closing::print_row_counts(&plan.outcomes, terminal);
    terminal.print(&format!(
        "Open {} in a browser, or {} in QGIS.",
        out.join("report.html").display(),
        out.join("plan.qgs").display()
    ));
    Ok(ending)
}

pub struct Job<'a> {
    pub settings: &'a Settings,
    pub rows: &'a Rows,
    pub landings: &'a Landings,
    pub workload: &'a Workload<'a>,
    pub search: Search,
    pub terminal: &'a Terminal,
}

impl Job<'_> {
    fn solve(&self) -> Result<(VerifiedPlan, Summary, History)> {
        let Self { workload, terminal, .. } = *self;
        let comparisons = Comparisons::wanted(self);
        let search = Search {
            effort: self.search.effort.with_share_of_time(comparisons.main_share()),
            ..self.search
        };
        let (outcome, progress) = terminal.search("Planning", &workload.problem, &search)?;
        if terminal.is_interrupted() {
            terminal.warn("the search was interrupted. This is the best plan that it had found.");
        }
        advice::on_fleet(workload, &outcome.best, terminal)?;
        let plan =
            VerifiedPlan::new(workload, self.landings, &workload.dealt(outcome.best.clone()))?;
        advice::on_plan(workload, &plan, terminal);
        let mut summary = Summary::new(workload, &plan, self.settings.recorded(), search.seed);
        let best = outcome.run_costs.first().map_or(0.0, |cost| cost.as_f64());
        summary.runs = (search.runs > 1).then(|| Runs {
            count: search.runs,
            best: best / 10.0,
            mean: outcome.mean_cost() / 10.0,
        });
        comparisons.add_to(&mut summary)?;
        Ok((plan, summary, progress))
    }
}
