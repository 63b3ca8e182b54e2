//! Tests that the README and the manual agree with the program.

use std::collections::BTreeSet;

use crate::support::{Desk, repository};

fn document(name: &str) -> String {
    std::fs::read_to_string(repository().join(name)).unwrap()
}

/// Adapts a command from the manual for `Desk::run`: sample files replace the reader's own, and `~`
/// replaces each space between quotes.
fn for_the_desk(command: &str) -> String {
    let command = command
        .replace("my-town.osm.pbf", "samples/helsinki.osm.pbf")
        .replace("my-table.xlsx", "samples/refuse.csv");
    let parts = command.split('"').enumerate();
    parts.map(|(at, part)| if at % 2 == 1 { part.replace(' ', "~") } else { part.into() }).collect()
}

/// The search is cut short, since the tests run a build without optimisation.
#[test]
fn the_commands_in_the_readme_and_the_walk_through_run() {
    let desk = Desk::empty();
    desk.copy_samples();
    let text =
        [document("README.md"), document("docs/walk-through.md")].concat().replace("\\\n", "");
    let commands = text.lines().filter_map(|line| {
        line.strip_prefix("cargo run --release -- ").or(line.strip_prefix("roundsman "))
    });
    let commands: Vec<String> = commands.map(for_the_desk).collect();
    assert!(commands.len() >= 6);
    for command in commands {
        let effort = if command.starts_with("compare") { "" } else { "--iterations 500" };
        let run = desk.run(&format!("{command} {effort}")).succeeded();
        assert!(run.stdout.contains("Open "), "{command}");
    }
}

#[test]
fn the_scenario_reference_lists_every_setting_and_no_other() {
    let help = Desk::empty().run("plan -h").stdout;
    let flags = help.lines().filter_map(|line| {
        line.trim()
            .trim_start_matches("-q, ")
            .strip_prefix("--")
            .filter(|_| !line.starts_with("       "))
    });
    let keys: BTreeSet<String> = flags
        .filter_map(|flag| flag.split([' ', '[']).next())
        .map(|flag| flag.replace('-', "_"))
        .collect();
    let reference = document("docs/scenario.md");
    let listed = reference.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert!(keys.len() > 40);
    assert_eq!(listed.map(String::from).collect::<BTreeSet<_>>(), keys);
}
