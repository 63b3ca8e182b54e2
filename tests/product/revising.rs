//! A plan is revised, and what need not change stays as it was.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::support::{Desk, Results, Town, repository};

/// Flags that give three trucks on the large grid, each with some time and room to spare.
pub const FLEET: &str = "--capacity 330 --one-trip --shift 6h";

/// A table with a row of demand 10 for each of the large grid's ways but the last four.
pub fn grid_rows() -> String {
    let rows = (1..=80).map(|way| format!("r{way},{way},10\n"));
    format!("id,osm_way,demand\n{}", rows.collect::<String>())
}

/// Plans the large grid, and moves the plan to the folder `old`.
pub fn planned(flags: &str) -> (Desk, Results) {
    let desk = Desk::with(&Town::large_grid());
    let first = desk.plan(&grid_rows(), flags);
    std::fs::rename(desk.path("plan"), desk.path("old")).unwrap();
    (desk, first)
}

pub fn revised(desk: &Desk, rows: &str, flags: &str) -> Results {
    desk.plan(rows, &format!("--previous old {FLEET} {flags}"))
}

/// Where each vehicle drives, and whether it serves there.
pub fn drives(plan: &Results) -> BTreeMap<usize, Value> {
    let drive = |day: &[crate::support::Leg]| {
        (day[0].vehicle, day.iter().map(|leg| json!([leg.line, leg.action])).collect())
    };
    plan.days().into_iter().map(drive).collect()
}

pub fn changed_vehicles(old: &Results, new: &Results) -> BTreeSet<usize> {
    let (old, new) = (drives(old), drives(new));
    old.keys().chain(new.keys()).copied().filter(|own| old.get(own) != new.get(own)).collect()
}

pub fn vehicle_of(plan: &Results, id: &str) -> usize {
    plan.rows.iter().find(|row| row.id == id).unwrap().vehicle.parse().unwrap()
}

pub fn ids_on(plan: &Results, vehicle: usize) -> Vec<String> {
    let legs = plan.legs.iter().filter(|leg| leg.vehicle == vehicle);
    legs.flat_map(|leg| leg.rows.clone()).collect()
}

fn changes(desk: &Desk) -> Vec<String> {
    desk.columns("plan/changes.csv", &["change", "id", "from_vehicle", "to_vehicle"])
}

#[test]
fn with_nothing_changed_every_kind_of_plan_is_identical() {
    let town = Town::large_grid();
    let (tip, depot) = (town.at('w'), town.at('q'));
    for flags in [
        FLEET.to_string(),
        "--capacity 130".into(),
        "--capacity 130 --vehicles 2".into(),
        "--capacity 4 --style shortest --vehicles 3".into(),
        "--shift 1h --vehicles 1".into(),
        "--service sweeping --both-kerbs two-passes --shift 1h --minimize distance".into(),
        format!("--capacity 150 --shift 2h --tip {tip} --end anywhere --balance"),
        format!("--capacity 200 --depot {tip} --depot {depot} --break-between 07:20-07:40"),
    ] {
        // So short a search leaves much to save, which a revision must not be tempted by.
        let (desk, _) = planned(&format!("{flags} --iterations 20"));
        let again = desk.plan(&grid_rows(), &format!("{flags} --previous old --seed 9"));
        assert_eq!(desk.read("plan/routes.geojson"), desk.read("old/routes.geojson"), "{flags}");
        assert_eq!(again.summary["changes"]["reprint"], json!([]), "{flags}");
        assert!(again.run.stdout.contains("No book needs printing again"));
        assert!(changes(&desk).is_empty());
    }
}

#[test]
fn the_work_is_recognised_in_a_table_that_is_sorted_afresh_and_has_no_ids() {
    let (desk, first) = planned(FLEET);
    let rows: String = (1..=80).rev().map(|way| format!("{way},10\n")).collect();
    let second = revised(&desk, &format!("osm_way,demand\n{rows}"), "");
    assert_eq!(drives(&second), drives(&first));
    assert_eq!(second.summary["changes"]["unchanged"], 80);

    // Neither plan has ids here, and their row numbers differ by one.
    let rows: String = (2..=80).map(|way| format!("{way},10\n")).collect();
    desk.plan(&format!("osm_way,demand\n{rows}"), &format!("{FLEET} --previous plan"));
    assert_eq!(changes(&desk), [format!("dropped 80 {} ", vehicle_of(&first, "r1"))]);
}

#[test]
fn the_work_is_recognised_on_a_newer_map() {
    let (desk, first) = planned(FLEET);
    let mut town = Town::large_grid();
    town.ways.reverse();
    town.ways.iter_mut().step_by(3).for_each(|way| way.0 = way.0.chars().rev().collect());
    let rows: String = (1..=80).map(|way| format!("r{way},{},10\n", 85 - way)).collect();
    let rows = format!("id,osm_way,demand\n{rows}");
    desk.write("town.osm", town.xml());
    assert_eq!(drives(&revised(&desk, &rows, "")), drives(&first));

    // The newer map draws the town five metres further east.
    let town = town.placed_at(9.000_064, 45.0);
    desk.write("town.osm", town.xml());
    let shifted = revised(&desk, &rows, &format!("--depot {}", town.at('A')));
    for vehicle in 1..=3 {
        assert_eq!(ids_on(&shifted, vehicle), ids_on(&first, vehicle));
    }
    assert!(changes(&desk).is_empty());
}

#[test]
fn a_new_row_changes_only_the_vehicle_that_gains_it() {
    let (desk, first) = planned(FLEET);
    let second = revised(&desk, &format!("{}new,83,10", grid_rows()), "");
    let gainer = vehicle_of(&second, "new");
    assert_eq!(changed_vehicles(&first, &second), [gainer].into());
    assert_eq!(changes(&desk), [format!("added new  {gainer}")]);
    assert_eq!(second.summary["changes"]["reprint"], json!([gainer]));
    assert!(second.run.stdout.contains(&format!("Print again: vehicle {gainer}.")));
    assert!(desk.read("plan/report.html").contains("What changed"));
    let layer: Value = serde_json::from_str(&desk.read("plan/changes.geojson")).unwrap();
    assert_eq!(layer["features"][0]["properties"]["to_vehicle"], gainer);
    assert!(desk.read("plan/plan.qgs").contains("changes.geojson"));
}

#[test]
fn a_vehicle_whose_work_has_gone_leaves_the_others_their_numbers_names_and_colours() {
    let desk = Desk::with(&Town::large_grid());
    let rows = |names: [&str; 3], ways: std::ops::RangeInclusive<usize>| {
        let rows = ways.map(|way| format!("r{way},{way},10,{}\n", names[(way - 1) / 27]));
        format!("id,osm_way,demand,vehicle\n{}", rows.collect::<String>())
    };
    let first = desk.plan(&rows(["Ash", "Birch", "Cedar"], 1..=80), FLEET);
    let second = desk.plan(&rows([""; 3], 28..=80), &format!("{FLEET} --previous plan"));
    let identities = |plan: &Results| -> Vec<Value> {
        let vehicles = plan.summary["vehicles"].as_array().unwrap().iter();
        vehicles.map(|own| json!([own["vehicle"], own["name"], own["colour"]])).collect()
    };
    assert_eq!(identities(&second), identities(&first)[1..]);
    assert_eq!(second.summary["changes"]["withdrawn_vehicles"], json!([1]));
    assert_eq!(second.summary["changes"]["dropped"], 27);
    assert!(!desk.path("plan/vehicle-01.html").exists());

    let third = desk.plan(&rows(["", "", "cedar"], 28..=80), &format!("{FLEET} --previous plan"));
    assert_eq!(drives(&third), drives(&second));
}

#[test]
fn heavier_loads_are_repaired_within_every_limit() {
    let (desk, first) = planned(FLEET);
    let second = revised(&desk, &grid_rows().replace(",10\n", ",12\n"), "");
    assert!(second.legs.iter().all(|leg| leg.load <= 330.0));
    assert_eq!((second.statuses(), second.days().len()), (vec!["served"; 80], 3));
    let over = |vehicle| ids_on(&first, vehicle).len().saturating_sub(27);
    let least: usize = (1..=3).map(over).sum();
    let moved = second.summary["changes"]["moved"].as_u64().unwrap() as usize;
    assert!(least > 0 && (least..=2 * least + 2).contains(&moved), "{moved} for {least}");

    let third = revised(&desk, &grid_rows().replace(",10\n", ",15\n"), "");
    assert_eq!(third.summary["changes"]["new_vehicles"], json!([4]));
    assert_eq!(third.statuses(), ["served"; 80]);
}

#[test]
fn a_smaller_fleet_takes_on_the_work_of_the_vehicle_that_goes() {
    let (desk, _) = planned("--capacity 330 --vehicles 3 --shift 6h --balance");
    let second = desk.plan(&grid_rows(), "--previous old --capacity 330 --vehicles 2 --shift 6h");
    second.run.assert_says(&["warning", "the fleet no longer has vehicle"]);
    assert_eq!((second.days().len(), second.statuses()), (2, vec!["served"; 80]));
}

#[test]
fn a_closed_street_changes_only_the_vehicles_that_drove_it() {
    let (desk, first) = planned(FLEET);
    let users = |way: usize| -> BTreeSet<usize> {
        first.legs.iter().filter(|leg| leg.osm_way == way).map(|leg| leg.vehicle).collect()
    };
    let closed = (20..60).find(|&way| users(way).len() == 1).unwrap();
    desk.write("local.csv", format!("action,osm_id\nclose,{closed}"));
    let second = revised(&desk, &grid_rows(), "--overrides local.csv");
    assert!(second.legs.iter().all(|leg| leg.osm_way != closed));
    assert_eq!(changed_vehicles(&first, &second), users(closed));
    let lines = desk.columns("plan/changes.csv", &["change", "id", "reason"]);
    assert!(lines[0].starts_with(&format!("dropped r{closed} ")) && lines[0].contains("closed"));
}

#[test]
fn a_saving_is_taken_only_where_it_is_worth_the_change_cost() {
    let desk = Desk::with(&Town::large_grid());
    let dealt = (1..=80).map(|way| format!("r{way},{way},10,{}\n", way % 3 + 1));
    let rows = format!("id,osm_way,demand,vehicle\n{}", dealt.collect::<String>());
    let first = desk.plan(&rows, FLEET);
    std::fs::rename(desk.path("plan"), desk.path("old")).unwrap();
    let [free, dear] =
        ["0s", "2h"].map(|cost| revised(&desk, &grid_rows(), &format!("--change-cost {cost}")));
    assert!(free.figure("time_s") < 0.9 * first.figure("time_s"));
    assert_eq!(drives(&dear), drives(&first));

    let locked = revised(&desk, &grid_rows(), "--change-cost 0s --lock 2");
    assert_eq!(changed_vehicles(&first, &locked), [1, 3].into());
}

#[test]
fn a_locked_vehicle_takes_no_new_row_even_on_its_own_street() {
    let (desk, first) = planned(FLEET);
    let locked = vehicle_of(&first, "r40");
    let second = revised(&desk, &format!("{}new,40,5", grid_rows()), &format!("--lock {locked}"));
    assert_ne!(vehicle_of(&second, "new"), locked);
    assert_eq!(second.days()[locked - 1], first.days()[locked - 1]);
}

#[test]
fn a_lock_that_cannot_hold_is_refused_with_the_amount() {
    let (desk, first) = planned(FLEET);
    let over = 10 * ids_on(&first, 1).len() - 100;
    desk.try_plan(&format!("{FLEET} --previous old --lock 1,2 --capacity 100")).assert_refused(&[
        "vehicle 1 is locked",
        &format!("carry {over} over"),
        "Unlock",
    ]);
    desk.try_plan(&format!("{FLEET} --previous old --lock 7")).assert_refused(&[
        "--lock",
        "no vehicle `7`",
        "vehicles 1, 2, 3",
    ]);
    desk.try_plan("--lock 1").assert_refused(&["--lock", "--previous"]);
}

#[test]
fn a_previous_plan_that_is_damaged_or_unrelated_is_refused() {
    let (desk, _) = planned(FLEET);
    let refused = |flags: &str, words: &[&str]| desk.try_plan(flags).assert_refused(words);
    refused("--previous nowhere", &["nowhere", "no such folder"]);
    refused("--previous rows.csv", &["rows.csv", "no folder with a plan"]);
    refused("--previous old --service mail", &["old", "is for refuse"]);

    // Without its state file, the folder is read as one of an earlier release.
    std::fs::remove_file(desk.path("old/plan-state.json")).unwrap();
    let routes = desk.read("old/routes.geojson");
    let lines: Vec<&str> = routes.lines().collect();
    for (name, damaged, words) in [
        ("routes.geojson", routes[..routes.len() / 2].into(), &["line", "damaged"][..]),
        ("routes.geojson", [&lines[..9], &lines[10..]].concat().join("\n"), &["vehicle 1"]),
        ("routes.geojson", routes.replacen("\"vehicle\":1", "\"vehicle\":2", 3), &["edits file"]),
        ("summary.json", "{}".into(), &["damaged", "vehicles"]),
        ("matched-lines.geojson", "{\"features\":[]}".to_string(), &["0 rows", "80"]),
    ] {
        let (path, sound) = (format!("old/{name}"), desk.read(&format!("old/{name}")));
        desk.write(&path, damaged);
        refused("--previous old", &[words, &[name]].concat());
        desk.write(&path, sound);
    }
    std::fs::remove_file(desk.path("old/routes.geojson")).unwrap();
    refused("--previous old", &["routes.geojson", "lacks this file"]);

    let elsewhere = Desk::with(&Town::large_grid().placed_at(9.1, 45.0));
    elsewhere.plan(&grid_rows(), "");
    refused(&format!("--previous {}", elsewhere.path("plan").display()), &["for other work", "0%"]);
}

#[test]
fn a_plan_that_a_killed_run_had_begun_to_replace_is_still_whole() {
    let (desk, first) = planned(FLEET);
    let half_swapped = || {
        for name in ["plan-state.json", "routes.geojson"] {
            desk.write(&format!("old/.roundsman-old/{name}"), desk.read(&format!("old/{name}")))
                .write(&format!("old/{name}"), "the new plan's");
        }
        desk.write("old/.roundsman-old/.incoming", "plan-state.json\nroutes.geojson");
    };
    half_swapped();
    assert_eq!(drives(&revised(&desk, &grid_rows(), "")), drives(&first));
    half_swapped();
    desk.try_plan(&format!("{FLEET} --previous old --out old")).succeeded();
    assert_eq!(desk.read("old/routes.geojson"), desk.read("plan/routes.geojson"));
}

#[test]
fn a_plan_of_format_1_is_revised_in_its_own_style() {
    let desk = Desk::with(&Town::grid());
    let old = repository().join("tests/product/released/format-1-plan");
    let rows = "id,osm_way,demand\na,1,5\nb,2,5\nc,3,5\nd,4,5\ne,5,5\nf,6,5";
    let plan = desk.plan(rows, &format!("--capacity 16 --previous {}", old.display()));
    plan.run.assert_says(&["style is kept", "shortest"]);
    let stored: Value =
        serde_json::from_slice(&std::fs::read(old.join("routes.geojson")).unwrap()).unwrap();
    let leg = |leg: &Value| json!([leg["properties"]["vehicle"], leg["geometry"]["coordinates"]]);
    let now: Vec<Value> = plan.legs.iter().map(|leg| json!([leg.vehicle, leg.line])).collect();
    assert_eq!(now, stored["features"].as_array().unwrap().iter().map(leg).collect::<Vec<_>>());
}

#[test]
fn todays_routes_are_improved_step_by_step() {
    let desk = Desk::with(&Town::large_grid());
    // North and south, with four rows astray, in an order that jumps about.
    let row = |way: usize| {
        // Odd ways are blocks of the streets, and even ones of the avenues.
        let is_north = if way % 2 == 1 { way <= 42 } else { (way - 1) % 12 < 6 };
        let route = if is_north != (way % 20 == 1) { "North" } else { "South" };
        format!("r{way},{way},10,{route},{}\n", way * 37 % 83)
    };
    let rows =
        format!("id,osm_way,demand,route,sequence\n{}", (1..=80).map(row).collect::<String>());
    let fresh = desk.plan(&rows, "--capacity 700 --vehicles 2 --one-trip");
    let steps = fresh.summary["from_current"].as_array().unwrap();
    let column = |key: &str| -> Vec<Value> { steps.iter().map(|step| step[key].clone()).collect() };
    assert_eq!(column("name"), ["as-driven", "reordered", "few-moves", "afresh"]);
    assert_eq!(column("is_this_plan"), [false, false, false, true]);
    let hours: Vec<f64> = column("time_s").iter().filter_map(Value::as_f64).collect();
    assert!(hours[0] > 1.3 * hours[1] && hours[1] > hours[2], "{hours:?}");
    assert_eq!(column("rows_moved")[..2], [0, 0]);
    assert!(fresh.run.stdout.contains("add --from-current"));

    let gentle = desk.plan(&rows, "--capacity 700 --vehicles 2 --one-trip --from-current");
    assert_eq!(gentle.summary["vehicles"][0]["name"], "North");
    assert_eq!(gentle.summary["changes"]["moved"], gentle.summary["from_current"][2]["rows_moved"]);
    assert!((1..40).contains(&changes(&desk).len()));
    let reordered = desk.plan(&rows, "--capacity 700 --vehicles 2 --change-cost 10h");
    assert_eq!(reordered.summary["changes"]["moved"], 0);

    desk.write("rows.csv", grid_rows());
    desk.try_plan("--from-current").assert_refused(&["--from-current", "current_route"]);
}
