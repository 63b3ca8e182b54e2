//! `Plan`, the public result of planning one day.

use std::path::Path;

use roundsman_export::{Figures, Folder, Results, RowTable, Summary};
use roundsman_messages::{Remark, Result};
use roundsman_rounds::plan::{Outcomes, VerifiedPlan};
use roundsman_rounds::revision::RowChange;
use roundsman_rounds::work::Workload;

use super::call::History;
use super::control::Control;
use super::job::{Draft, Job};
use super::views::{RowOutcome, VehicleRoute};
use super::writing::{fill_folder, open_folder};

/// Routes that have been checked against every rule, and what became of each row.
///
/// ```
/// use roundsman::{Control, Planner, Scenario, Status};
///
/// let mut scenario = Scenario::load("samples/refuse.toml")?;
/// scenario.iterations = Some(1000);
/// let control = Control::new();
/// let plan = Planner::read(&scenario, &control)?.plan(&scenario, &control)?;
///
/// for route in plan.routes() {
///     assert!(route.figures.time_s <= 2.5 * 3600.0);
///     assert!(route.legs.iter().any(|leg| leg.is_service));
/// }
/// assert!(plan.rows().iter().any(|row| row.status == Status::Served));
///
/// let folder = tempfile::tempdir()?;
/// plan.write(folder.path(), &control)?;
/// assert!(folder.path().join("routes.geojson").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Plan {
    pub(super) job: Job,
    pub(super) workload: Workload,
    pub(super) verified: VerifiedPlan,
    pub(crate) summary: Summary,
    pub(super) history: History,
    pub(super) warnings: Vec<Remark>,
    pub(super) was_cancelled: bool,
}

impl Plan {
    pub(super) fn new(job: Job, draft: Draft, warnings: Vec<Remark>, was_cancelled: bool) -> Self {
        let Draft { workload, verified, mut summary, history, .. } = draft;
        summary.provenance.warnings = warnings.iter().map(|warning| warning.text.clone()).collect();
        Self { job, workload, verified, summary, history, warnings, was_cancelled }
    }

    /// The routes, in order of vehicle number.
    pub fn routes(&self) -> Vec<VehicleRoute> {
        self.verified.routes.iter().map(|route| VehicleRoute::new(route, &self.workload)).collect()
    }

    /// The outcome of each row of the table, in the table's order.
    pub fn rows(&self) -> Vec<RowOutcome> {
        RowOutcome::all(&self.row_table())
    }

    /// The totals of all routes together.
    pub fn totals(&self) -> Figures {
        self.summary.totals
    }

    /// Each row that differs from the earlier plan. `None` unless this is a revision.
    pub fn changes(&self) -> Option<&[RowChange]> {
        self.summary.changes.as_ref().map(|changes| &changes.rows[..])
    }

    /// Every warning that was given while this plan was made.
    pub fn warnings(&self) -> &[Remark] {
        &self.warnings
    }

    /// Whether the search was cut short. The plan is then the best that it had found so far.
    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }

    /// Writes the files that `docs/outputs.md` describes, whole or not at all. Writing cannot be
    /// cancelled. A file of the user's that is in the way is moved aside, with a warning.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, is in use, or holds an input under a result's name.
    pub fn write(&self, folder: impl AsRef<Path>, control: &Control) -> Result<()> {
        self.write_into(open_folder(folder.as_ref(), &self.job.scenario)?, control)
    }

    pub(crate) fn write_into(&self, folder: Folder, control: &Control) -> Result<()> {
        fill_folder(folder, &self.job.scenario, control, |folder| self.results().write_all(folder))
    }

    pub(super) fn results(&self) -> Results<'_> {
        Results {
            table: self.row_table(),
            workload: &self.workload,
            plan: &self.verified,
            summary: &self.summary,
            wording: &self.job.wording,
            progress: &self.history,
        }
    }

    pub(crate) fn outcomes(&self) -> &Outcomes {
        &self.verified.outcomes
    }

    fn row_table(&self) -> RowTable<'_> {
        self.job.table(&self.verified.blockages, &self.verified.outcomes)
    }
}
