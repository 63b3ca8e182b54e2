//! What has been released keeps working. `released/` holds what each format version offered.
//!
//! A release that adds flags or fields adds a file there. The old files never change.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Desk, Town, repository};

fn released(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/product/released").join(name)).unwrap()
}

/// Runs jobs that together write every layer and every optional part of the summary.
fn desk_with_every_output() -> Desk {
    let town = Town::grid().way("FI", "access=no");
    let (desk, far) =
        (Desk::with(&town), |letter| town.beside(letter, 900.0, 0.0).replace(',', " "));
    let rows = [
        "id,osm_way,geometry,demand,current_route".into(),
        "line,1,,5,x\nclosed,7,,5,x".into(),
        format!("point,,POINT ({}),5,y", town.beside('E', 20.0, 5.0).replace(',', " ")),
        format!("far point,,POINT ({}),5,y", far('I')),
        format!("far line,,{},5,y", town.line("CF", 900.0, 0.0)),
    ];
    desk.plan(&rows.join("\n"), &format!("--tip {} --balance --runs 2", town.at('H')));
    desk.match_rows(&rows.join("\n"), "");
    desk.try_plan("--days Mon,Tue --out week --shift 8h --cost-per-hour 1 --co2-per-km 1")
        .succeeded();
    desk.write("edits.csv", "id,vehicle,day\nline,2,");
    desk.try_plan("--previous plan --edits edits.csv --out revised --cost-per-km 1").succeeded();
    desk.run("compare plan revised --cost-per-hour 1").succeeded();
    desk.run("streets --osm town.osm --out streets/streets.csv").succeeded();
    desk.write(
        "tiny.dat",
        "CAPACITY : 5\nDEPOT : 1\nDUMPING_SITES : 2\nLIST_REQ_EDGES :\n(1,2) 3 1",
    );
    desk.run("solve tiny.dat --out solve/solution.json").succeeded();
    desk
}

/// Returns a line for each flag, file, column and field that the program offers.
fn offered(desk: &Desk) -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    for command in ["plan", "match", "streets", "solve", "compare", "init"] {
        let help = desk.run(&format!("{command} -h")).succeeded().stdout;
        let flags = help.split([' ', '[', ',', ':', '\n']).filter(|word| word.starts_with("--"));
        lines.extend(flags.map(|flag| format!("{command} {flag}")));
    }
    for folder in ["plan", "match", "streets", "solve", "compare", "week", "revised"] {
        let entries = std::fs::read_dir(desk.path(folder)).unwrap().map(Result::unwrap);
        for entry in entries.filter(|entry| entry.path().is_file()) {
            let name = format!("{folder}/{}", entry.file_name().display());
            lines.extend(
                parts(&name, &desk.read(&name)).iter().map(|part| format!("{name} {part}")),
            );
            lines.insert(name);
        }
    }
    lines
}

fn parts(name: &str, text: &str) -> Vec<String> {
    match Path::new(name).extension().and_then(|extension| extension.to_str()) {
        Some("json" | "geojson") => fields("", &serde_json::from_str(text).unwrap()),
        Some("csv" | "csvt") => {
            let first_line = text.trim_start_matches('\u{feff}').lines().next().unwrap();
            let columns = (1..).zip(first_line.split(','));
            columns.map(|(number, heading)| format!("column {number} {heading}")).collect()
        }
        _ => Vec::new(),
    }
}

/// Returns the path and the type of every value within `value`.
fn fields(path: &str, value: &Value) -> Vec<String> {
    match value {
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, value)| fields(&format!("{path}.{key}"), value))
            .collect(),
        Value::Array(items) => {
            items.iter().flat_map(|item| fields(&format!("{path}[]"), item)).collect()
        }
        Value::Number(_) => vec![format!("{path} number")],
        Value::String(_) => vec![format!("{path} text")],
        Value::Bool(_) => vec![format!("{path} boolean")],
        Value::Null => Vec::new(),
    }
}

#[test]
fn every_released_flag_file_column_and_field_is_still_there() {
    let offered = offered(&desk_with_every_output());

    let released = ["format-1.txt", "added-in-0.2.txt", "added-in-0.3.txt"].map(released).concat();
    let lost: Vec<&str> = released.lines().filter(|&line| !offered.contains(line)).collect();
    assert!(released.lines().count() > 300 && lost.is_empty(), "{lost:#?}");
}

/// The two files state the same settings, each in other forms that format 1 accepts.
#[test]
fn a_released_scenario_with_every_key_means_what_it_meant() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    desk.write("rows.csv", "way,kg,day,zone\n1,5,Mon,a\n2,5,Tue,a\n3,5,Wed,b")
        .write("words.toml", "")
        .write("local.csv", "action,osm_id\nopen,1")
        .write("area.wkt", "POLYGON ((8 44, 10 44, 10 46, 8 46, 8 44))");
    let expected: Value = serde_json::from_str(&released("format-1-settings.json")).unwrap();
    for name in ["format-1.toml", "format-1-loose.toml"] {
        desk.write(name, released(name)).run(&format!("plan {name}")).succeeded();
        let summary: Value = serde_json::from_str(&desk.read("results/summary.json")).unwrap();
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&summary["settings"][key], value, "{key} in {name}");
        }
        std::fs::remove_dir_all(desk.path("results")).unwrap();
    }
}

/// Copies the job that the folders of format 2 were planned for, and one of them as `old`.
fn desk_with_format_2(plan: &str, folders: &[&str]) -> Desk {
    let desk = Desk::empty();
    desk.write("town.osm", released("format-2-town.osm"))
        .write("rows.csv", released("format-2-rows.csv"));
    for folder in folders {
        let source = repository().join("tests/product/released").join(plan).join(folder);
        let entries = std::fs::read_dir(source).unwrap().map(Result::unwrap);
        for entry in entries.filter(|entry| entry.path().is_file()) {
            let name = format!("old/{folder}/{}", entry.file_name().display());
            desk.write(&name, std::fs::read(entry.path()).unwrap());
        }
    }
    desk
}

#[test]
fn a_day_and_a_week_of_format_2_are_revised_unchanged_and_compared() {
    for (plan, flags, days) in [
        ("format-2-day", "--capacity 16", &["."][..]),
        ("format-2-week", "--capacity 10 --days Mon,Thu", &["mon", "thu"]),
    ] {
        let folders = [days, &["."]].concat();
        let desk = desk_with_format_2(plan, &folders);
        let json = |name: String| -> Value { serde_json::from_str(&desk.read(&name)).unwrap() };
        desk.try_plan(&format!("--depot 9,45 --one-trip {flags} --previous old --seed 7"))
            .succeeded();
        for day in days {
            let [old, new] = ["old", "plan"].map(|top| json(format!("{top}/{day}/routes.geojson")));
            let [old, new] = [&old, &new].map(|layer| layer["features"].as_array().unwrap());
            assert_eq!(old.len(), new.len());
            for (old, new) in old.iter().zip(new) {
                assert_eq!(old["geometry"], new["geometry"]);
                // A later release may add properties.
                for (name, value) in old["properties"].as_object().unwrap() {
                    assert_eq!(value, &new["properties"][name], "{name} in {plan}/{day}");
                }
            }
        }
        for folder in folders {
            let changes = &json(format!("plan/{folder}/summary.json"))["changes"];
            assert_eq!([&changes["rows"], &changes["reprint"]], [&json!([]); 2], "{plan}");
        }
        desk.run("compare old plan").succeeded();
        let lines = desk.columns("compare/compare.csv", &["same_work", "vehicles", "hours", "km"]);
        assert!(lines[0] == lines[1] && lines[0].starts_with("yes 2 "), "{lines:?}");
    }
}

#[test]
fn the_released_functions_keep_their_types() {
    let run: fn([&'static str; 2]) -> std::process::ExitCode = roundsman::run;
    let interrupt: fn() -> bool = roundsman::interrupt;
    assert_eq!(run(["roundsman", "--version"]), std::process::ExitCode::SUCCESS);
    assert!(!interrupt(), "no command is searching");
}
