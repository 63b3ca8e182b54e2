//! `roundsman match`

use std::path::Path;

use crate::cli::settings::Settings;
use crate::cli::survey::{Survey, read_streets};
use crate::cli::terminal::Terminal;
use crate::cli::{Ending, closing};
use crate::error::Result;
use crate::export::{Folder, RowTable};
use crate::matching::{Landing, Piece};
use crate::plan::{Outcome, Outcomes};

pub fn match_rows(settings: &Settings, out: &Path, terminal: &Terminal) -> Result<Ending> {
    let map_path = settings.map_path()?;
    settings.demands_path()?;
    let folder = Folder::open(out, &settings.inputs())?;
    let (streets, profiles) = read_streets(settings, terminal)?;
    let survey = Survey::new(&streets, &profiles, map_path, terminal)?;
    let (rows, landings) = survey.land_rows(settings, terminal)?;
    let outcomes: Outcomes = landings.iter().map(|landing| outcome(landing, &survey)).collect();
    RowTable { streets: &streets, rows: &rows, landings: &landings, outcomes: &outcomes }
        .write_all(&folder)?;
    folder.commit(terminal)?;
    let ending = closing::warn_of_shortfall(&outcomes, terminal);
    closing::print_row_counts(&outcomes, terminal);
    terminal.print(&format!(
        "Open {} in QGIS, or {} in a spreadsheet.",
        out.join("match.qgs").display(),
        out.join("demands.csv").display()
    ));
    Ok(ending)
}

/// A closed street needs no depot to be seen, so the planner hears of it now.
fn outcome(landing: &Landing, survey: &Survey) -> Outcome {
    let closure = |piece: &Piece| {
        let mut closures =
            survey.drivers.iter().map(|driver| driver.refusal(piece.stretch.segment));
        closures.try_fold(String::new(), |_, refusal| refusal)
    };
    let mut outcome = Outcome::of(landing);
    outcome
        .reasons
        .extend(landing.matched().and_then(|found| found.pieces.iter().find_map(closure)));
    outcome
}
