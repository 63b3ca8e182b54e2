//! `MatchReport`, the public result of matching rows to the map without planning routes.

use std::path::Path;
use std::sync::Arc;

use roundsman_demands::{Demands, Landing, Landings, Piece, Reason, Rows};
use roundsman_export::{Folder, RowTable};
use roundsman_messages::Result;
use roundsman_rounds::plan::{Blockage, Outcome, Outcomes, blockages};
use roundsman_streets::{Driver, Refusal, Streets};

use super::advice;
use super::call::Call;
use super::control::{Control, Stage};
use super::extract::Extract;
use super::survey::Survey;
use super::views::RowOutcome;
use super::writing::{fill_folder, open_folder};
use crate::scenario::Scenario;

/// Where each row of a table lies on the map, or why it was not found.
pub struct MatchReport {
    scenario: Scenario,
    streets: Arc<Streets>,
    rows: Rows,
    landings: Landings,
    blockages: Vec<Blockage>,
    pub(crate) outcomes: Outcomes,
}

impl MatchReport {
    pub(super) fn new(extract: &Extract, scenario: Scenario, call: &Call) -> Result<Self> {
        scenario.check_for_matching()?;
        call.begin(Stage::Matching);
        let survey = Survey::new(extract, &scenario, call)?;
        let (Demands { rows, .. }, landings) = survey.land_rows(call)?;
        let outcomes: Outcomes =
            landings.iter().map(|landing| outcome(landing, &survey.drivers)).collect();
        let closures: Vec<_> = landings
            .iter_enumerated()
            .flat_map(|(row, landing)| {
                closures(landing, &survey.drivers).map(move |reason| (row, reason))
            })
            .collect();
        let blockages = blockages(closures.iter().map(|(row, reason)| (*row, reason)));
        advice::on_blockages(&blockages, call);
        advice::on_rows(&outcomes, call);
        Ok(Self { streets: survey.streets, scenario, rows, landings, blockages, outcomes })
    }

    /// The outcome of each row of the table, in the table's order.
    pub fn rows(&self) -> Vec<RowOutcome> {
        RowOutcome::all(&self.row_table())
    }

    /// Writes `demands.csv`, and a QGIS project that shows where the rows landed.
    ///
    /// # Errors
    ///
    /// As for [`Plan::write`](crate::Plan::write).
    pub fn write(&self, folder: impl AsRef<Path>, control: &Control) -> Result<()> {
        self.write_into(open_folder(folder.as_ref(), &self.scenario)?, control)
    }

    pub(crate) fn write_into(&self, folder: Folder, control: &Control) -> Result<()> {
        fill_folder(folder, &self.scenario, control, |folder| self.row_table().write_all(folder))
    }

    fn row_table(&self) -> RowTable<'_> {
        let Self { scenario, streets, rows, landings, blockages, outcomes } = self;
        let spellings = &scenario.spellings;
        RowTable { streets, rows, landings, blockages, outcomes, spellings, days: None }
    }
}

fn outcome(landing: &Landing, drivers: &[Driver]) -> Outcome {
    let mut outcome = Outcome::of(landing);
    outcome.reasons.extend(closures(landing, drivers).next());
    outcome
}

/// Returns a reason for each piece of a row that is closed to all vehicles. Finding those needs no
/// depot, so matching can already report them.
fn closures(landing: &Landing, drivers: &[Driver]) -> impl Iterator<Item = Reason> {
    let refusal_of_all = |piece: &Piece| -> Option<Refusal> {
        let refusals = drivers.iter().map(|driver| driver.refusal(piece.stretch.segment));
        refusals.collect::<Option<Vec<_>>>()?.pop()
    };
    let pieces = landing.matched().into_iter().flat_map(|found| &found.pieces);
    pieces.filter_map(refusal_of_all).map(Reason::Closed)
}
