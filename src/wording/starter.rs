//! The scenario files that roundsman writes, with their comments.

use std::path::Path;

use roundsman_demands::Role;
use roundsman_messages::{amount, counted, quoted, quoted_list};
use roundsman_rounds::plan::Status;

use crate::planner::{ColumnRead, FirstLook};
use crate::scenario::{Scenario, Setting, Written, toml_value};

const HEADING: &str =
    "# Settings for roundsman. To use one that starts with #, remove the # and give your value.\n";
/// The most unused column headings that a comment lists.
const MOST_HEADINGS: usize = 8;

/// Returns the text of a scenario file at `path` that records the settings of a run.
pub fn saved_scenario(scenario: &Scenario, path: &Path) -> String {
    let settings = Written::of(scenario, path).text();
    format!("# The settings of a run of roundsman. Paths are relative to this file.\n{settings}")
}

/// Returns the text of a starter scenario: the settings that were given, and as comments those that
/// a first plan usually needs.
pub fn starter_scenario(scenario: &Scenario, look: &FirstLook, path: &Path) -> String {
    let mut given = Written::of(scenario, path);
    // `out` names the starter scenario itself, and the columns are written separately.
    given.take(Setting::Out);
    given.take(Setting::Column);
    let mut line = |setting: Setting, example: &str, comment: &str| {
        let (key, value) = (setting.key(), given.take(setting));
        let mark = if value.is_some() { "" } else { "# " };
        let comment: String = comment.lines().map(|own| format!("# {own}\n")).collect();
        format!("\n{comment}{mark}{key} = {}\n", value.as_deref().unwrap_or(example))
    };
    let (work, columns) = match scenario.demands {
        Some(_) => (line(Setting::Demands, "", &rows_found(look)), columns(scenario, look)),
        None => {
            let comment =
                "Every street is served. For a table of your own, put `demands = \"FILE\"` here.";
            (line(Setting::AllStreets, "", comment), String::new())
        }
    };
    let middle = format!("[{:.5}, {:.5}]", look.middle.lon, look.middle.lat);
    let load = format!(
        "The load of one trip, in the unit of the demand, which is {} in all.",
        amount(look.demand)
    );
    let parts = [
        HEADING.into(),
        line(Setting::Osm, "", "The map. Paths are relative to this file."),
        work,
        columns,
        line(Setting::Service, "\"refuse\"", "The kind of round: refuse, sweeping or mail."),
        line(Setting::Depot, &middle, &about_the_depot(scenario, look)),
        line(Setting::Tip, "\"Its address or name\"", "Where to unload, if not at the depot."),
        line(Setting::Capacity, "9000", &load),
        line(Setting::Shift, "\"8h\"", "The longest working day."),
        line(Setting::Days, "\"Mon-Fri\"", "To plan a week, and not one day."),
    ];
    let others = given.text();
    format!("{}{}{others}", parts.concat(), if others.is_empty() { "" } else { "\n" })
}

fn rows_found(look: &FirstLook) -> String {
    let count = |status| look.outcomes.iter().filter(|own| own.status == status).count();
    let (all, unmatched) = (look.outcomes.len() - count(Status::Skipped), count(Status::Unmatched));
    format!(
        "The work. Of {} with work, {} were found on the map.",
        counted(all, "row"),
        all - unmatched
    )
}

fn about_the_depot(scenario: &Scenario, look: &FirstLook) -> String {
    let mut comment =
        "Where a day starts: [longitude, latitude], or an address or a place's name in quotes."
            .to_string();
    if !scenario.has_depots().unwrap_or_default() {
        comment.push_str(
            "\nA plan needs this one. The position below is only the middle of the work.",
        );
    }
    if !look.yards.is_empty() {
        comment.push_str(&format!("\nYards on the map: {}.", quoted_list(&look.yards, usize::MAX)));
    }
    comment
}

/// Returns the `column` setting, with the role that was guessed for each column and an example
/// cell.
fn columns(scenario: &Scenario, look: &FirstLook) -> String {
    let entry =
        |role: Role, heading: &str| toml_value(&format!("{}={heading}", role.name()).into());
    // A layer's own geometry is not a guess, so the user need not check it.
    let is_a_guess = |own: &&ColumnRead| own.role != Role::Geometry || own.heading != "geometry";
    let mut lines = String::new();
    for ColumnRead { role, heading, example } in look.columns.iter().filter(is_a_guess) {
        let example =
            example.as_deref().map_or("is empty".into(), |own| format!("such as {}", quoted(own)));
        lines.push_str(&format!("    {:<32} # {example}\n", entry(*role, heading) + ","));
    }
    let is_off = |role: Role| look.columns.iter().all(|own| own.role != role);
    for (role, _) in scenario.columns.iter().filter(|(role, name)| name.is_empty() && is_off(*role))
    {
        lines.push_str(&format!("    {:<32} # turned off\n", entry(*role, "") + ","));
    }
    let mut comment = "# The table's columns, as ROLE=HEADING. Check these guesses.\n".to_string();
    if look.columns.iter().all(|own| own.role != Role::Demand) {
        comment.push_str("# None seems to hold the load. If one does, add \"demand=HEADING\".\n");
    }
    if !look.unused_headings.is_empty() {
        comment.push_str(&format!(
            "# With no role: {}.\n",
            quoted_list(&look.unused_headings, MOST_HEADINGS)
        ));
    }
    format!("\n{comment}column = [\n{lines}]\n")
}
