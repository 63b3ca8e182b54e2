//! Prints the tables and summaries that close a run.

use roundsman_base::Time;
use roundsman_demands::Reason;
use roundsman_export::{AlternativeName, Comparison, Figures, Outlay, SideBySide, Summary};
use roundsman_messages::{Spellings, amount, counted};
use roundsman_rounds::plan::{Outcomes, status_counts};
use roundsman_rounds::revision::Changes;
use roundsman_rounds::work::Style;
use roundsman_streets::{Objective, length_text};

use super::terminal::Terminal;
use crate::scenario::Setting;
use crate::wording::{statuses_counted, vehicles_numbered};

/// The most vehicles in the table, so that a large fleet does not scroll everything else away.
/// summary.json lists them all.
const MOST_VEHICLES_SHOWN: usize = 30;

pub fn print_plan(summary: &Summary, spellings: &Spellings, terminal: &Terminal) {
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
    if !summary.vehicles.is_empty() {
        terminal.print(&format!(
            "It uses {}, and no plan can do with {}.{}",
            counted(summary.vehicles.len(), "vehicle"),
            fewer_than(summary.fewest_vehicles, summary.vehicles.len()),
            use_of_shifts(summary.idle_percent, &summary.totals)
        ));
    }
    print_outlay(summary.outlay, terminal);
    let (measure, verb, bound) = match summary.objective {
        Objective::Distance => ("distance", "take", length_text(summary.lower_bound)),
        Objective::Cost => ("money", "cost", format!("{:.2}", summary.lower_bound)),
        _ => ("time", "take", Time::from_seconds(summary.lower_bound).text()),
    };
    if !summary.vehicles.is_empty() {
        terminal.print(&format!(
            "No plan can {verb} less than {bound}, so at most {:.1}% could still be saved.",
            summary.room_percent()
        ));
    }
    let change = |other: &Comparison| {
        let more_or_less = if other.plan_change_percent > -0.05 { "more" } else { "less" };
        let taken = format!("{:.1}% {more_or_less} {measure}", other.plan_change_percent.abs());
        match other.served_change_percent {
            0.0 => taken,
            served => format!(
                "{taken}, and serves {:.1}% {},",
                served.abs(),
                if served > 0.0 { "more" } else { "less" }
            ),
        }
    };
    if let Some(other) = &summary.without_aims {
        terminal.print(&format!(
            "The longest day is {:.1}% over the shortest, and the work lies a mean {} from its \
             area's centre.",
            summary.imbalance_percent,
            length_text(summary.area_radius_m)
        ));
        terminal.print(&format!(
            "That takes {} than a shorter search without {} or {} ({}, {:.1}%, {}).",
            change(other),
            spellings.name(Setting::Balance),
            spellings.name(Setting::Compact),
            counted(other.vehicles.len(), "vehicle"),
            other.imbalance_percent,
            length_text(other.area_radius_m)
        ));
    }
    if let Some(other) = summary.shortest.as_ref().filter(|_| !summary.vehicles.is_empty()) {
        terminal.print(&format!(
            "The crew style takes {} than a brief search with {} found ({}).",
            change(other),
            spellings.with(Setting::Style, "shortest"),
            counted(other.vehicles.len(), "vehicle"),
        ));
    }
    if summary.shortest.is_none()
        && summary.changes.is_none()
        && summary.style == <&str>::from(Style::Crew)
        && !summary.vehicles.is_empty()
    {
        let shortest = spellings.with(Setting::Style, "shortest");
        terminal.print(&format!(
            "The crew style costs less than that. To see how much, plan with {shortest}."
        ));
    }
    if let Some(today) = &summary.current {
        let routes = counted(today.vehicles.len(), "route");
        terminal.print(&format!(
            "The plan takes {} than today's {routes}, each driven in its best order.",
            change(today)
        ));
    }
    print_alternatives(summary, spellings, terminal);
    if let Some(runs) = &summary.runs {
        terminal.print(&format!(
            "Of {} runs, the best cost {:.1} and the mean {:.1}.",
            runs.count, runs.best, runs.mean
        ));
    }
}

/// Words the bound of `fewest` vehicles, for a plan that has `used` so many.
pub fn fewer_than(fewest: usize, used: usize) -> String {
    if fewest == used { "fewer".into() } else { format!("fewer than {fewest}") }
}

/// Returns the sentences about idle time and overtime that apply, each after a space.
pub fn use_of_shifts(idle_percent: Option<f64>, totals: &Figures) -> String {
    let idle = idle_percent.map(|percent| format!(" {percent:.1}% of the shifts is idle."));
    let overtime = Some(Time::from_seconds(totals.overtime_s)).filter(|&time| time > Time::ZERO);
    let overtime = overtime.map(|time| format!(" The crews work {} of overtime.", time.text()));
    idle.into_iter().chain(overtime).collect()
}

pub fn print_outlay(outlay: Outlay, terminal: &Terminal) {
    let amounts = outlay.cost_parts.unwrap_or_default().amounts();
    let parts = amounts.iter().zip(["hours", "overtime", "km", "days", "gate fees"]);
    let parts = parts.filter(|&(&amount, _)| amount > 0.0);
    let parts: Vec<String> = parts.map(|(amount, name)| format!("{name} {amount:.2}")).collect();
    let parts = if parts.len() > 1 { format!(" ({})", parts.join(", ")) } else { String::new() };
    let cost = outlay.cost.map(|cost| format!("It costs {cost:.2}{parts}. "));
    let co2 = outlay.co2_kg.map(|kilograms| format!("It emits {kilograms:.1} kg of CO2."));
    if cost.is_some() || co2.is_some() {
        terminal.print(cost.into_iter().chain(co2).collect::<String>().trim_end());
    }
}

/// Prints the table that compares today's routes with plans that change them more and more.
fn print_alternatives(summary: &Summary, spellings: &Spellings, terminal: &Terminal) {
    let Some(first) = summary.from_current.first() else { return };
    terminal.print("\ntoday's routes         vehicles    hours       km  rows moved  saving");
    for each in &summary.from_current {
        let name = match each.name {
            AlternativeName::AsDriven => "as they are driven",
            AlternativeName::Reordered => "only reordered",
            AlternativeName::FewMoves => "with a few rows moved",
            AlternativeName::Afresh => "planned afresh",
        };
        let Figures { time_s, service_m, travel_m, .. } = each.totals;
        let (hours, km) = (time_s / 3600.0, (service_m + travel_m) / 1000.0);
        let saving = if each.name == first.name {
            String::new()
        } else {
            format!("{:.1}%", each.saving_percent)
        };
        let mark = if each.is_this_plan { "  this plan" } else { "" };
        let (vehicles, moved) = (each.vehicles, each.rows_moved);
        let line = format!(
            "{name:<22} {vehicles:>8} {hours:>8.2} {km:>8.1} {moved:>11} {saving:>7}{mark}"
        );
        terminal.print(line.trim_end());
    }
    if first.name != AlternativeName::AsDriven {
        terminal.print("To see what reordering saves, add a `current_order` column.");
    }
    if summary.changes.is_none() {
        let flag = spellings.name(Setting::FromCurrent);
        terminal.print(&format!("For the plan with a few rows moved, add {flag}."));
    }
    terminal.print("");
}

pub fn print_changes(changes: &Changes, terminal: &Terminal) {
    let Changes { added, dropped, moved, retimed, unchanged, .. } = changes;
    if changes.rows.is_empty() {
        terminal.print("Changes: no row is added, dropped or moved.");
    } else {
        terminal.print(&format!(
            "Changes: {added} added, {dropped} dropped, {moved} on another vehicle, {retimed} at \
             another time, {unchanged} as before."
        ));
    }
    let time = Time::from_seconds(changes.time_s.abs());
    if time.nearest_minute() > 0 {
        let word = |change: f64| if change > 0.0 { "more" } else { "less" };
        terminal.print(&format!(
            "The plan takes {} {} than before, and {} {}.",
            time.text(),
            word(changes.time_s),
            length_text(changes.distance_m.abs()),
            word(changes.distance_m)
        ));
    }
    match &changes.reprint[..] {
        [] => terminal.print("No book needs printing again."),
        numbers => terminal.print(&format!("Print again: {}.", vehicles_numbered(numbers))),
    }
    for (label, numbers) in
        [("New", &changes.new_vehicles), ("No longer needed", &changes.withdrawn_vehicles)]
    {
        if !numbers.is_empty() {
            terminal.print(&format!("{label}: {}.", vehicles_numbered(numbers)));
        }
    }
}

pub fn print_comparison(table: &SideBySide, terminal: &Terminal) {
    let print = |label: &str, cell: &dyn Fn(usize) -> String| {
        let cells = table.plans.iter().enumerate().map(|(position, plan)| {
            format!("  {:>width$}", cell(position), width = plan.name.chars().count().max(10))
        });
        terminal.print(&format!("{label:<20}{}", cells.collect::<String>()));
    };
    print("", &|position| table.plans[position].name.clone());
    for measure in table.measures_to_show() {
        print(measure.label, &|position| measure.text(position));
    }
    if !table.settings.is_empty() {
        let keys: Vec<&str> = table.settings.iter().map(|(key, _)| key.as_str()).collect();
        terminal.print(&format!("\nSettings that differ: {}.", keys.join(", ")));
    }
}

pub fn print_row_counts(outcomes: &Outcomes, terminal: &Terminal) {
    let counts = statuses_counted(&status_counts(outcomes));
    let guessed =
        outcomes.iter().filter(|outcome| outcome.reasons.iter().any(Reason::is_a_guess)).count();
    let guesses = if guessed > 0 { format!(" {guessed} rest on a guess.") } else { String::new() };
    terminal.print(&format!("Rows: {counts}.{guesses}"));
}
