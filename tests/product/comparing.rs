//! Plans in money, and side by side.

use crate::revising::{FLEET, grid_rows, planned};
use crate::support::{Desk, Town, assert_near};

#[test]
fn each_type_of_vehicle_costs_its_own_rates() {
    let desk = Desk::with(&Town::large_grid());
    let types = "[[fleet]]\nname = 'diesel'\ncount = 1\nco2_per_km = 1.5\n\
                 [[fleet]]\nname = 'electric'\ncount = 1\ncost_per_day = 300";
    desk.write(
        "job.toml",
        format!("cost_per_hour = 80\ncost_per_km = 2\ncost_per_day = 100\n{types}"),
    );
    let plan = desk.plan(&grid_rows(), "job.toml --capacity 450 --one-trip");
    let km = |of: &serde_json::Value| {
        (of["service_m"].as_f64().unwrap() + of["travel_m"].as_f64().unwrap()) / 1000.0
    };
    let expected = 80.0 * plan.figure("time_s") / 3600.0 + 2.0 * km(&plan.summary) + 400.0;
    assert_near(plan.figure("cost"), expected, 0.02);
    assert_near(plan.figure("co2_kg"), 1.5 * km(&plan.summary["vehicles"][0]), 0.01);
    plan.run.assert_says(&["warning", "leave out the type `electric`"]);

    let plain = desk.plan(&grid_rows(), "");
    assert!(plain.summary.get("cost").is_none() && plain.summary.get("co2_kg").is_none());
}

#[test]
fn plans_are_put_side_by_side_with_the_settings_that_differ() {
    let (desk, first) = planned(&format!("{FLEET} --cost-per-day 10"));
    let second = desk.plan(&grid_rows(), "--capacity 450 --one-trip --shift 6h");
    let run = desk.run("compare old plan --cost-per-day 200 --co2-per-km 2").succeeded();
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let columns = ["plan", "vehicles", "cost", "same_work", "setting_capacity"];
    assert_eq!(
        desk.columns("compare/compare.csv", &columns),
        ["old 3 600.00 yes 330", "plan 2 400.00 yes 450"]
    );
    for (line, plan) in
        desk.columns("compare/compare.csv", &["hours", "co2_kg"]).iter().zip([first, second])
    {
        let (hours, co2) = line.split_once(' ').unwrap();
        assert_near(hours.parse().unwrap(), plan.figure("time_s") / 3600.0, 0.006);
        let km = (plan.figure("service_m") + plan.figure("travel_m")) / 1000.0;
        assert_near(co2.parse().unwrap(), 2.0 * km, 0.1);
    }
    let page = desk.read("compare/compare.html");
    assert!(page.contains("-200.00 (-33.3%)") && !page.contains("<code>shift"));

    desk.run("compare old plan").succeeded().assert_says(&["every plan's cost", "--cost-per-hour"]);
    assert_eq!(desk.columns("compare/compare.csv", &["cost"]), ["30.00", ""]);
}

#[test]
fn plans_that_do_other_work_are_compared_with_a_warning() {
    let (desk, _) = planned(FLEET);
    desk.plan(&grid_rows().replace("r7,7,", "other,84,"), FLEET);
    let run = desk.run("compare old plan").succeeded();
    run.assert_says(&["warning", "not serve the same work", "lacks 1 row, has 1 more"]);
    assert!(desk.read("compare/compare.html").contains("same work"));

    desk.plan(&grid_rows(), "--shift 1h --vehicles 1");
    desk.run("compare old plan").succeeded().assert_says(&["warning", "% less"]);
    let lines = desk.columns("compare/compare.csv", &["demand_unserved", "rows_short"]);
    let (unserved, short) = lines[1].split_once(' ').unwrap();
    assert!(short != "0" && unserved == format!("{short}0.0"), "{lines:?}");
}

#[test]
fn a_comparison_needs_two_plans_and_replaces_neither() {
    let (desk, _) = planned(FLEET);
    desk.run("compare old").assert_refused(&["two plan folders"]);
    desk.run("compare old nowhere").assert_refused(&["nowhere", "no such folder"]);
    desk.run("compare old old --out old").assert_refused(&["holds a plan", "--out"]);
    assert!(desk.path("old/summary.json").exists() && !desk.path("compare").exists());
}

#[test]
fn plans_go_by_their_own_names_and_a_copy_of_a_file_is_no_difference() {
    let (desk, rows) = (Desk::with(&Town::grid()), "osm_way,demand\n1,5");
    desk.write("a.csv", rows).write("b.csv", rows).write("c.csv", "osm_way,demand\n1,6");
    for name in ["a", "b", "c"] {
        desk.try_plan(&format!("--demands {name}.csv --out trials/{name}")).succeeded();
    }
    desk.run("compare trials/a trials/b").succeeded();
    assert_eq!(desk.columns("compare/compare.csv", &["plan"]), ["a", "b"]);
    assert!(!desk.read("compare/compare.csv").contains("setting_"));

    let run = desk.run("compare trials/a trials/c").succeeded();
    run.assert_says(&["has the same rows, but carries 20.0% more"]);
    assert_eq!(desk.columns("compare/compare.csv", &["setting_demands"]), ["a.csv", "c.csv"]);
}
