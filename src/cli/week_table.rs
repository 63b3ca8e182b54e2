//! Prints the table of days and the closing summary after a week is planned.

use roundsman_export::{Figures, WeekSummary};
use roundsman_messages::{amount, counted};
use roundsman_rounds::plan::Outcomes;

use super::closing::{fewer_than, print_outlay, print_row_counts, use_of_shifts};
use super::terminal::Terminal;
use crate::wording::vehicles_numbered;

pub fn print(summary: &WeekSummary, outcomes: &Outcomes, terminal: &Terminal) {
    let line = |label: &str, vehicles: usize, figures: &Figures| {
        let [served, travelled] =
            [figures.service_m, figures.travel_m].map(|metres| metres / 1000.0);
        let (hours, load) = (figures.time_s / 3600.0, amount(figures.demand));
        format!("{label:>6} {vehicles:>9} {served:>10.1} {travelled:>13.1} {hours:>8.2} {load:>10}")
    };
    terminal.print("\n   day  vehicles  km served  km travelled    hours       load");
    for day in &summary.days {
        terminal.print(&line(&day.day, day.vehicles.len(), &day.totals));
    }
    terminal.print(&format!("{}\n", line("total", summary.vehicles.len(), &summary.totals)));
    terminal.print(&format!(
        "The busiest day needs {}. The heaviest is {:.1}% over the lightest in hours, and \
         {:.1}% in load.",
        counted(summary.fleet, "vehicle"),
        summary.imbalance_percent,
        summary.demand_imbalance_percent
    ));
    terminal.print(&format!(
        "No week can do with {} on its busiest day.{}",
        fewer_than(summary.fewest_vehicles, summary.fleet),
        use_of_shifts(summary.idle_percent, &summary.totals)
    ));
    print_outlay(summary.outlay, terminal);
    print_row_counts(outcomes, terminal);
    let Some(changes) = &summary.changes else { return };
    let others = match (changes.added, changes.dropped) {
        (0, 0) => String::new(),
        (added, dropped) => format!("; {added} added, {dropped} dropped"),
    };
    terminal.print(&format!(
        "Changes: {} on another day, with {:.1}% of the demand{others}.",
        counted(changes.moved, "row"),
        changes.demand_moved_percent
    ));
    for each in &changes.reprint {
        terminal.print(&format!(
            "Print again for {}: {}.",
            each.day,
            vehicles_numbered(&each.vehicles)
        ));
    }
}
