//! Revising and comparing read a plan's state file, which says the same as its layers.

use roundsman_rounds::stored::StoredPlan;

use crate::revising::{FLEET, drives, grid_rows, planned, revised};
use crate::support::{Desk, Town};

const STATE: &str = "old/plan-state.json";

fn remove(desk: &Desk, folder: &str, is_unwanted: fn(&str) -> bool) {
    for entry in std::fs::read_dir(desk.path(folder)).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            remove(desk, &format!("{folder}/{name}"), is_unwanted);
        } else if is_unwanted(&name) {
            std::fs::remove_file(entry.path()).unwrap();
        }
    }
}

/// Lines and stops with odd loads, some on one side, one on a closed street and one off the map.
fn mixed_job() -> (Desk, String) {
    let town = Town::grid().way("AE", "access=no").placed_at(-58.381_234_5, -34.601_234_5);
    let point = |east| town.beside('E', east, 5.0).replace(',', " ");
    let rows = format!(
        "id,osm_way,geometry,side,demand\nbin,,POINT ({}),,0.1\n\"a, \"\"b\"\"\",1,,left,3.333333\n\
         b,2,,,7\nc,3,,both,0\nd,4,,right,1e3\nclosed,7,,,5\nfar,,POINT ({}),,5",
        point(20.0),
        point(900.0)
    );
    (Desk::with(&town), rows)
}

#[test]
fn the_state_and_the_layers_give_the_same_plan_and_the_same_revision() {
    for (flags, days) in [("--start 23:55", &["."][..]), ("--days Mon,Thu", &["mon", "thu"])] {
        let (desk, rows) = mixed_job();
        let flags = format!("--capacity 600 --cost-per-km 1.1 {flags}");
        desk.write("rows.csv", &rows).try_plan(&format!("{flags} --out old")).succeeded();
        desk.write("rows.csv", rows.replace("b,2,", "new,5,"));
        let outcome = || {
            let mut seen = Vec::new();
            desk.try_plan(&format!("{flags} --previous old")).succeeded();
            desk.run("compare old plan").succeeded();
            for folder in days.iter().chain(&["."]) {
                let stored = StoredPlan::read(&desk.path(&format!("old/{folder}"))).unwrap();
                seen.push(format!("{stored:?}"));
                for name in ["plan-state.json", "summary.json", "changes.geojson"] {
                    seen.push(desk.read(&format!("plan/{folder}/{name}")));
                }
            }
            (seen, desk.read("compare/compare.csv"))
        };
        let from_state = outcome();
        remove(&desk, "old", |name| name == "plan-state.json");
        assert_eq!(from_state, outcome(), "{flags}");
    }
}

#[test]
fn a_plan_is_revised_and_compared_after_its_layers_were_edited_or_deleted() {
    let (desk, first) = planned(FLEET);
    desk.write("old/routes.geojson", desk.read("old/vehicle-02.geojson"));
    assert_eq!(drives(&revised(&desk, &grid_rows(), "")), drives(&first));

    remove(&desk, "old", |name| name != "plan-state.json");
    assert_eq!(drives(&revised(&desk, &grid_rows(), "")), drives(&first));
    desk.run("compare old plan").succeeded();
    assert_eq!(desk.columns("compare/compare.csv", &["same_work"]), ["yes", "yes"]);
    desk.run("compare plan plan --out old").assert_refused(&["holds a plan"]);
}

#[test]
fn a_week_needs_only_its_state_files() {
    let flags = "--days Mon,Thu --capacity 200";
    let (desk, routes) = (Desk::with(&Town::large_grid()), "plan/thu/routes.geojson");
    desk.write("rows.csv", grid_rows()).try_plan(flags).succeeded();
    let before = desk.read(routes);
    remove(&desk, "plan", |name| name != "plan-state.json");
    desk.try_plan(&format!("{flags} --previous plan --seed 5")).succeeded();
    assert_eq!(desk.read(routes), before);
}

#[test]
fn a_state_that_is_damaged_or_too_new_is_refused_although_the_layers_are_sound() {
    let (desk, _) = planned(FLEET);
    let sound = desk.read(STATE);
    let lines: Vec<&str> = sound.lines().collect();
    let without_line = |index: usize| [&lines[..index], &lines[index + 1..]].concat().join("\n");
    for (state, words) in [
        (r#"{"legs":"elsewhere","format":4}"#.into(), &["format 4", "Upgrade"][..]),
        (sound.replacen("\"format\":3", "\"format\":2", 1), &["damaged", "format 2"]),
        (String::new(), &["damaged", "delete this file"]),
        (lines[..20].join("\n"), &["line 20", "damaged", "delete this file"]),
        (without_line(5), &["holds 79", "records 80"]),
        (without_line(90), &["legs of vehicle 1"]),
        (sound.replacen("\"vehicles\":[1]", "\"vehicles\":[9]", 1), &["names vehicle 9"]),
        (sound.replacen("\"line\":[", "\"line\":[7,", 1), &["line 86", "cut short"]),
        (sound.replacen("\"line\":[", "\"line\":[0,9900000000,", 1), &["line 86", "latitude"]),
        (sound.replacen("\"street\"", "\"days\":[64],\"street\"", 1), &["line 4", "no day"]),
    ] {
        let run = desk.write(STATE, state).try_plan("--previous old");
        run.assert_refused(&[words, &["plan-state.json"]].concat());
    }
}

#[test]
fn a_state_that_another_plan_has_left_behind_is_refused() {
    let (desk, _) = planned(FLEET);
    let other = desk.plan(&grid_rows(), "--capacity 450 --one-trip --shift 6h");
    let refused = || {
        let words = ["plan-state.json", "another plan", "Delete it"];
        desk.try_plan("--previous old").assert_refused(&words);
        desk.run("compare old plan").assert_refused(&words);
    };
    // An earlier release has written here, and its manifest does not list the state file.
    let manifest = desk.read("old/.roundsman");
    let lines = manifest.lines().filter(|line| !line.ends_with("plan-state.json"));
    desk.write("old/.roundsman", lines.collect::<Vec<_>>().join("\n"));
    refused();

    // Another plan's layers have been copied over these.
    desk.write("old/.roundsman", manifest);
    for name in ["summary.json", "routes.geojson", "matched-lines.geojson"] {
        desk.write(&format!("old/{name}"), desk.read(&format!("plan/{name}")));
    }
    refused();

    std::fs::remove_file(desk.path(STATE)).unwrap();
    assert_eq!(drives(&revised(&desk, &grid_rows(), "--capacity 450")), drives(&other));
}

#[test]
fn the_state_leaves_with_its_plan_even_if_the_manifest_is_lost() {
    let desk = Desk::with(&Town::grid());
    desk.plan("osm_way\n1", "");
    std::fs::remove_file(desk.path("plan/.roundsman")).unwrap();
    desk.try_match("rows.csv", "osm_way\n1", "--out plan").succeeded();
    assert!(!desk.path("plan/plan-state.json").exists());
    assert!(desk.path("plan/kept/1/plan-state.json").exists());
}
