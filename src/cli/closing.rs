//! The table and the few lines that end a run.

use std::collections::BTreeMap;

use super::Ending;
use super::terminal::Terminal;
use crate::export::{Comparison, Figures, Summary};
use crate::geometry::length_text;
use crate::listener::Listener;
use crate::matching::GUESS;
use crate::network::Objective;
use crate::plan::{Outcomes, Status};
use crate::text::{amount, counted, listed};
use crate::units::Time;

/// A region's vehicles would scroll everything else away. summary.json has them all.
const MOST_VEHICLES_SHOWN: usize = 30;

pub fn print_plan(summary: &Summary, terminal: &Terminal) {
    let line = |label: &str, figures: &Figures| {
        let [served, travelled] =
            [figures.service_m, figures.travel_m].map(|metres| metres / 1000.0);
        let (hours, load) = (Time::from_seconds(figures.time_s).hours(), amount(figures.demand));
        format!(
            "{label:>7} {served:>10.1} {travelled:>13.1} {hours:>7.2} {load:>10} {:>6}",
            figures.trips
        )
    };
    terminal.print("\nvehicle  km served  km travelled   hours       load  trips");
    for vehicle in summary.vehicles.iter().take(MOST_VEHICLES_SHOWN) {
        terminal.print(&line(&vehicle.vehicle.to_string(), &vehicle.figures));
    }
    if summary.vehicles.len() > MOST_VEHICLES_SHOWN {
        terminal.print(&format!("    and {} more", summary.vehicles.len() - MOST_VEHICLES_SHOWN));
    }
    terminal.print(&format!("{}\n", line("total", &summary.totals)));
    let (measure, bound) = match summary.objective {
        Objective::Time => ("time", Time::from_seconds(summary.lower_bound).text()),
        Objective::Distance => ("distance", length_text(summary.lower_bound)),
    };
    if !summary.vehicles.is_empty() {
        terminal.print(&format!(
            "No plan can take less than {bound}, so at most {:.1}% could still be saved.",
            summary.room_percent()
        ));
    }
    let change = |other: &Comparison| {
        let more_or_less = if other.plan_change_percent > 0.0 { "more" } else { "less" };
        format!("{:.1}% {more_or_less} {measure}", other.plan_change_percent.abs())
    };
    if let Some(other) = &summary.without_aims {
        terminal.print(&format!(
            "The longest day is {:.1}% over the shortest, and the work lies a mean {} from its \
             area's centre.",
            summary.imbalance_percent,
            length_text(summary.area_radius_m)
        ));
        terminal.print(&format!(
            "That takes {} than a shorter search without --balance or --compact ({}, {:.1}%, {}).",
            change(other),
            counted(other.vehicles.len(), "vehicle"),
            other.imbalance_percent,
            length_text(other.area_radius_m)
        ));
    }
    if let Some(today) = &summary.current {
        let routes = counted(today.vehicles.len(), "route");
        terminal.print(&format!(
            "The plan takes {} than today's {routes}, each driven in its best order.",
            change(today)
        ));
    }
    if let Some(runs) = &summary.runs {
        terminal.print(&format!(
            "Of {} runs, the best cost {:.1} and the mean {:.1}.",
            runs.count, runs.best, runs.mean
        ));
    }
}

/// Such as "3 served and 1 partial", for the statuses that occur.
fn status_counts(statuses: impl Iterator<Item = Status>) -> String {
    let mut counts: BTreeMap<Status, usize> = BTreeMap::new();
    statuses.for_each(|status| *counts.entry(status).or_default() += 1);
    listed(counts.iter().map(|(status, count)| format!("{count} {}", status.name())), usize::MAX)
}

pub fn print_row_counts(outcomes: &Outcomes, terminal: &Terminal) {
    let counts = status_counts(outcomes.iter().map(|outcome| outcome.status));
    let guessed = outcomes
        .iter()
        .filter(|outcome| outcome.reasons.iter().any(|reason| reason.starts_with(GUESS)))
        .count();
    let guesses = if guessed > 0 { format!(" {guessed} rest on a guess.") } else { String::new() };
    terminal.print(&format!("Rows: {counts}.{guesses}"));
}

/// Warns, since that is seen even with --quiet.
pub fn warn_of_shortfall(outcomes: &Outcomes, listener: &dyn Listener) -> Ending {
    let statuses = || outcomes.iter().map(|outcome| outcome.status);
    if !statuses().any(Status::falls_short) {
        return Ending::Complete;
    }
    let asking = statuses().filter(|&status| status != Status::Skipped).count();
    listener.warn(&format!(
        "of {}, {}. demands.csv gives each one's reason.",
        counted(asking, "row"),
        status_counts(statuses().filter(|status| status.falls_short()))
    ));
    Ending::Short
}
