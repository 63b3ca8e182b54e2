//! Tests how many vehicles go out, of which type, and from which depot.

use crate::support::{Desk, Town, assert_near};

const ALL_WAYS: &str = "osm_way,demand\n1,10\n2,10\n3,10\n4,10\n5,10\n6,10";

fn long_street() -> Town {
    Town::new("A---B-------------------------------------------C---D").streets("AB BC CD")
}

#[test]
fn a_count_of_vehicles_is_only_a_ceiling() {
    let desk = Desk::with(&Town::grid());
    let vehicles = |flags: &str| {
        desk.plan(ALL_WAYS, &format!("--capacity 10 --vehicles 4 {flags}")).days().len()
    };
    assert_eq!(vehicles("--shift 8h"), 1);
    assert_eq!(vehicles("--shift 7h --working-speed 0.12 --break-after 2h"), 2);
    assert_eq!(vehicles("--shift 8h --balance"), 4);
}

#[test]
fn each_vehicle_gets_the_depot_that_suits_it() {
    let town = long_street();
    let (desk, rows) = (Desk::with(&town), "osm_way,demand\n1,10\n3,10");
    let depots = format!("--mode bicycle --depot {} --depot {}", town.at('A'), town.at('D'));
    let plan = desk.plan(rows, &format!("{depots} --capacity 10"));
    let mut homes: Vec<_> = plan.days().iter().map(|day| town.letter_at(day[0].line[0])).collect();
    homes.sort();
    assert_eq!(homes, [Some('A'), Some('D')]);
    assert_near(plan.figure("travel_m"), 200.0, 1.0);
    assert_eq!(desk.read("plan/places.geojson").matches("\"depot\"").count(), 2);

    // `--vehicles` limits all depots together, and an unused depot costs nothing.
    assert_eq!(desk.plan(rows, &format!("{depots} --capacity 10 --vehicles 1")).days().len(), 1);
    assert_eq!(desk.plan("osm_way\n3", &depots).path(&town), "DCD");
}

#[test]
fn a_type_keeps_to_its_own_depots() {
    let town = long_street();
    let desk = Desk::with(&town);
    desk.write(
        "s.toml",
        format!(
            "mode = 'foot'\ndepot = [{}]\n[[fleet]]\ncount = 1\n[[fleet]]\ncount = 1\ndepot = [[{}], [{}]]",
            town.at('A'),
            town.at('C'),
            town.at('D')
        ),
    );
    desk.write("rows.csv", "osm_way,vehicle\n3,1\n1,2");
    desk.run("plan s.toml --osm town.osm --demands rows.csv --iterations 500").succeeded();
    let summary: serde_json::Value = serde_json::from_str(&desk.read("plan/summary.json")).unwrap();
    let depot = |vehicle: usize| {
        serde_json::from_value(summary["vehicles"][vehicle]["depot"].clone()).unwrap()
    };
    assert_eq!([0, 1].map(|vehicle| town.letter_at(depot(vehicle))), [Some('A'), Some('C')]);
}

#[test]
fn pins_that_only_look_alike_are_different_vehicles() {
    let rows = "osm_way,vehicle\n1,Route 1.1\n2,Route 11\n3,A+\n4,A-\n5,route-11\n6,Route 1-1";
    let plan = Desk::with(&Town::grid()).plan(rows, "");
    assert_eq!((plan.days().len(), &plan.rows[4].vehicle), (5, &plan.rows[1].vehicle));
}

#[test]
fn a_load_is_split_to_suit_the_trucks_that_are_left() {
    let desk = Desk::with(&Town::grid());
    desk.write(
        "s.toml",
        "[[fleet]]\ncount = 1\ncapacity = 60\n[[fleet]]\ncount = 4\ncapacity = 10",
    );
    let plan = desk.plan("osm_way,demand\n1,100", "s.toml --one-trip");
    assert_eq!((plan.statuses(), plan.figure("demand")), (vec!["served"], 100.0));
    desk.write("rows.csv", "osm_way,demand\n1,130")
        .try_plan("s.toml --one-trip")
        .assert_refused(&["[[fleet]]", "`count`"]);
}

#[test]
fn a_kerb_is_served_as_each_size_of_vehicle_may_drive_its_street() {
    let town = Town::new("A---B\n|   |\nD---C").way("AB", "oneway:hgv=yes").streets("BCDA");
    let desk = Desk::with(&town);
    let fleet = |big: &str, small: &str| {
        format!(
            "mode = 'van'\n[[fleet]]\ncount = 1\nweight = 12\nshift = '{big}'\n[[fleet]]\ncount = 1\nshift = '{small}'"
        )
    };
    for (big, small, expected) in [("8h", "1s", "AB left"), ("1s", "8h", "BA right")] {
        let plan = desk.write("s.toml", fleet(big, small)).plan("osm_way,side\n1,left", "s.toml");
        let pass = plan.services()[0];
        assert_eq!(format!("{} {}", pass.ends(&town), pass.side), expected);
    }
}

#[test]
fn a_plans_own_layer_keeps_each_row_with_a_type_that_can_serve_it() {
    let desk = Desk::with(&Town::new("B-------A---C").streets("AB").way("AC", "maxweight=7.5"));
    desk.write("s.toml", "[[fleet]]\ncapacity = 90\n[[fleet]]\nweight = 5\ncapacity = 10");
    assert_eq!(desk.plan("osm_way,demand\n1,90\n2,8", "s.toml").statuses(), ["served"; 2]);
    desk.write("again.geojson", desk.read("plan/matched-lines.geojson"));
    assert_eq!(desk.plan("", "s.toml --demands again.geojson").statuses(), ["served"; 2]);
}

#[test]
fn a_capacity_in_another_unit_is_questioned_and_an_absurd_fleet_refused() {
    let desk = Desk::with(&Town::grid());
    desk.plan("osm_way,kg\n1,300", "--capacity 9").run.assert_says(&[
        "warning",
        "34 times",
        "same unit",
    ]);
    desk.write("rows.csv", "osm_way,kg\n1,3000").try_plan("--capacity 9").assert_refused(&[
        "--capacity",
        "334 times",
        "unit",
    ]);
    assert!(!desk.plan(ALL_WAYS, "--capacity 9").run.stderr.contains("unit"));
}

#[test]
fn advice_names_only_settings_that_the_scenario_allows() {
    let desk = Desk::with(&Town::grid());
    desk.write("s.toml", "[[fleet]]\nname = 'big'");
    let plan = desk.plan(ALL_WAYS, "s.toml --working-speed 0.05");
    plan.run.assert_says(&["longest day", "`count`"]);
    assert!(!plan.run.stderr.contains("--vehicles"));
}

#[test]
fn a_type_may_be_named_like_a_route_of_today() {
    let desk = Desk::with(&Town::grid());
    desk.write("s.toml", "[[fleet]]\nname = 'east'\ncount = 2");
    let plan = desk.plan("osm_way,current_route\n4,west\n6,east", "s.toml");
    assert_eq!(plan.summary["current"]["vehicles"].as_array().unwrap().len(), 2);
}

#[test]
fn todays_routes_get_the_plans_break_and_depots_so_the_same_routes_save_nothing() {
    let town = long_street();
    let flags = format!(
        "--mode bicycle --depot {} --depot {} --shift 3h --break 30m --break-after 1h --working-speed 0.05",
        town.at('A'),
        town.at('D')
    );
    let plan = Desk::with(&town).plan("osm_way,current_route\n1,x\n3,y", &flags);
    assert_eq!(plan.summary["current"]["plan_change_percent"], 0.0);
    assert_eq!(plan.summary["current"]["time_s"], plan.summary["time_s"]);
}

#[test]
fn a_plan_that_leaves_work_undone_claims_no_saving() {
    let flags = "--shift 3h --vehicles 1 --working-speed 0.05";
    let plan = Desk::with(&long_street()).plan("osm_way,current_route\n1,x\n3,y", flags);
    assert!(plan.summary.get("current").is_none_or(serde_json::Value::is_null));
    plan.run.assert_says(&["not compared"]);
}

#[test]
fn lightly_loaded_vehicles_with_pins_are_no_sign_of_a_short_search() {
    let plan = Desk::with(&Town::grid()).plan("osm_way,vehicle\n1,1\n2,2\n3,3", "--shift 8h");
    assert_eq!(plan.summary["vehicles"].as_array().unwrap().len(), 3);
    assert!(!plan.summary["warnings"].to_string().contains("too short"));
}

#[test]
fn a_row_that_a_break_crowds_out_gets_a_vehicle_of_its_own() {
    let rules = "--shift 45m --unit-time 3 --start 7:30 --break 15m --break-between 7:45-8:00";
    for load in [380, 420, 460, 500] {
        let rows = format!("osm_way,demand\n1,{}\n2,{}\n3,11\n4,60", load / 4, 2 * load);
        let plan = Desk::with(&Town::grid()).plan(&rows, rules);
        assert_eq!(plan.summary["rows"]["served"], 4, "{load}");
    }
}
