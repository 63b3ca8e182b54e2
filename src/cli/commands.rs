//! The subcommands. Each calls the library and prints a closing summary.
//!
//! The output is opened before the map is read, so that a run which cannot write fails at once.

use std::path::{Path, PathBuf};

use roundsman_export::{SingleFile, StreetTable};
use roundsman_messages::{Result, counted};
use roundsman_rounds::plan::Outcomes;

use super::terminal::Terminal;
use super::{closing, week_table};
use crate::planner::{Comparison, Control, Planner, open_folder, solve_benchmark, write_text};
use crate::scenario::Scenario;
use crate::wording::{saved_scenario, starter_scenario};

/// The outcome of a command that ended without an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// Some row that asks for service does not get all of it.
    Short,
}

impl Ending {
    fn of(outcomes: &Outcomes) -> Self {
        let falls_short = outcomes.iter().any(|outcome| outcome.status.falls_short());
        if falls_short { Self::Short } else { Self::Complete }
    }
}

#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub scenario: &'a Scenario,
    pub control: &'a Control,
    pub terminal: &'a Terminal,
}

impl Invocation<'_> {
    pub fn save_scenario(&self) -> Result<()> {
        let Self { scenario, control, .. } = *self;
        let Some(path) = &scenario.save_scenario else { return Ok(()) };
        write_text(&SingleFile::at(path), &saved_scenario(scenario, path), scenario, control)
    }

    pub fn init(&self) -> Result<Ending> {
        let (Self { control, terminal, .. }, out) = (*self, self.out("scenario.toml"));
        let mut scenario = self.scenario.clone();
        if scenario.demands.is_none() {
            scenario.all_streets = Some(true);
        }
        scenario.check_for_matching()?;
        let file = SingleFile::open(out, &scenario.inputs())?;
        let look = Planner::read(&scenario, control)?.first_look(&scenario, control)?;
        write_text(&file, &starter_scenario(&scenario, &look, out), &scenario, control)?;
        if !file.is_stream() {
            closing::print_row_counts(&look.outcomes, terminal);
            let task = if scenario.has_depots()? { "check it" } else { "give the depot" };
            let out = out.display().to_string();
            let typed = if out.contains(' ') { format!("\"{out}\"") } else { out.clone() };
            terminal.print(&format!(
                "Open {out} in a text editor, and {task}. Then run: roundsman plan {typed}"
            ));
        }
        Ok(Ending::of(&look.outcomes))
    }

    pub fn plan(&self) -> Result<Ending> {
        let (Self { scenario, control, terminal }, out) = (*self, self.out("plan"));
        scenario.check_for_planning()?;
        let folder = open_folder(out, scenario)?;
        let planner = Planner::read(scenario, control)?;
        let ending = if scenario.days.is_some() {
            let week = planner.plan_week(scenario, control)?;
            week.write_into(folder, control)?;
            week_table::print(&week.summary, &week.outcomes, terminal);
            Ending::of(&week.outcomes)
        } else {
            let plan = planner.plan(scenario, control)?;
            plan.write_into(folder, control)?;
            closing::print_plan(&plan.summary, &scenario.spellings, terminal);
            closing::print_row_counts(plan.outcomes(), terminal);
            if let Some(changes) = &plan.summary.changes {
                closing::print_changes(changes, terminal);
            }
            Ending::of(plan.outcomes())
        };
        self.suggest_opening(out, [("report.html", "a browser"), ("plan.qgs", "QGIS")]);
        Ok(ending)
    }

    pub fn match_rows(&self) -> Result<Ending> {
        let (Self { scenario, control, terminal }, out) = (*self, self.out("match"));
        scenario.check_for_matching()?;
        let folder = open_folder(out, scenario)?;
        let report = Planner::read(scenario, control)?.match_rows(scenario, control)?;
        report.write_into(folder, control)?;
        closing::print_row_counts(&report.outcomes, terminal);
        self.suggest_opening(out, [("match.qgs", "QGIS"), ("demands.csv", "a spreadsheet")]);
        Ok(Ending::of(&report.outcomes))
    }

    pub fn compare(&self, plans: &[&PathBuf]) -> Result<Ending> {
        let (Self { scenario, control, terminal }, out) = (*self, self.out("compare"));
        let comparison = Comparison::new(plans, scenario, control)?;
        comparison.write(out, control)?;
        closing::print_comparison(&comparison.table, terminal);
        self.suggest_opening(
            out,
            [("compare.html", "a browser"), ("compare.csv", "a spreadsheet")],
        );
        Ok(Ending::Complete)
    }

    pub fn streets(&self) -> Result<Ending> {
        let (Self { scenario, control, terminal }, out) = (*self, self.out("streets.csv"));
        scenario.map_path()?;
        let inputs = scenario.inputs();
        let table = StreetTable::open(out, &inputs)?;
        let count = Planner::read(scenario, control)?.list_streets(scenario, &table, control)?;
        if !table.is_stream() {
            let (segments, out) = (counted(count, "segment"), out.display());
            terminal.print(&format!("Wrote {segments}. Open {out} and fill in its demand column."));
        }
        Ok(Ending::Complete)
    }

    pub fn solve(&self, instance: &Path) -> Result<Ending> {
        let out = self.out("solution.json");
        let solved = solve_benchmark(instance, self.scenario, out, self.control)?;
        if solved.is_streamed {
            return Ok(Ending::Complete);
        }
        let (cost, vehicles) = (solved.cost, counted(solved.vehicles, "vehicle"));
        let print = |line: String| self.terminal.print(&line);
        print(format!("Cost {cost} with {vehicles}. The lower bound is {}.", solved.lower_bound));
        if solved.runs > 1 {
            print(format!("Of {} runs: best {cost}, mean {:.1}.", solved.runs, solved.mean_cost));
        }
        print(format!("The solution is in {}.", out.display()));
        Ok(Ending::Complete)
    }

    /// Tells the user to open either of two files in `out`. Each is a file name and a program.
    fn suggest_opening(&self, out: &Path, files: [(&str, &str); 2]) {
        let [one, other] =
            files.map(|(name, program)| format!("{} in {program}", out.join(name).display()));
        self.terminal.print(&format!("Open {one}, or {other}."));
    }

    /// Returns the output path that was set, or else `usual`.
    fn out(&self, usual: &'static str) -> &Path {
        self.scenario.out.as_deref().unwrap_or(Path::new(usual))
    }
}
