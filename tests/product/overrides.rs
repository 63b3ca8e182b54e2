//! Tests overrides of the map, given by id and by position.

use crate::support::{Desk, Results, Town};

#[test]
fn overrides_change_what_the_map_says() {
    let town = Town::two_ways_round("access=no, oneway=yes")
        .node('B', "barrier=bollard")
        .restriction("restriction=no_straight_on", "BC B AB");
    let desk = Desk::with(&town);
    desk.write(
        "local.csv",
        "action;osm_id;note\nopen;4;our key\nreverse;4;\nlift barrier;66;\nlift-restriction;1;",
    );
    assert_eq!(desk.plan("osm_way\n1", "--overrides local.csv").path(&town), "ADCECBA");
    desk.write("local.csv", "action,osm_id\nclose,1");
    assert_eq!(desk.plan("osm_way\n1", "--overrides local.csv").statuses(), ["unserved"]);
    desk.write("local.csv", "action,osm_id\nclose,1\nclose,99");
    desk.try_plan("--overrides local.csv").assert_refused(&["local.csv, line 3", "99"]);
}

#[test]
fn every_spelling_of_a_one_way_street_can_be_reversed() {
    let reversed_path = |oneway: &str| {
        let town = Town::two_ways_round(oneway);
        let desk = Desk::with(&town);
        desk.write("local.csv", "action,osm_id\nreverse,4");
        desk.plan("osm_way\n1", "--overrides local.csv").path(&town)
    };
    assert_eq!(reversed_path("oneway=reverse"), reversed_path("oneway=-1"));
    assert_eq!(reversed_path("oneway=true"), reversed_path("oneway=yes"));
    assert_ne!(reversed_path("oneway=-1"), reversed_path("oneway=yes"));
}

/// Plans the service of way 1 under these overrides.
fn plan_with(town: &Town, overrides: &str, flags: &str) -> Results {
    let desk = Desk::with(town);
    desk.write("local.csv", overrides).plan("osm_way\n1", &format!("--overrides local.csv {flags}"))
}

#[test]
fn an_override_adds_what_the_map_lacks() {
    let town = Town::two_ways_round("");
    for (line, expected) in [
        ("one-way,4,", "ABCECDA"),
        ("one-way-back,4,", "ADCECBA"),
        ("barrier,66,", "ADCECDA"),
        ("barrier,4,", "ADCECDA"),
        ("no-turn,4;1,", "ADCECBA"),
        ("no-turn,1;67;4,", "ABCECDA"),
        ("limit,4,weight=7.5", "ADCECDA"),
        ("limit,4,height=4", "ABCECBA"),
        ("limit,66,width=2", "ADCECDA"),
    ] {
        let overrides = format!("action,osm_id,value\n{line}");
        let plan = plan_with(&town, &overrides, "--u-turns dead-ends");
        assert_eq!(plan.path(&town), expected, "{line}");
    }
}

#[test]
fn an_override_says_where_to_turn_round_and_where_not() {
    let town =
        Town::new("A---B-C-------------------D\n    |\n    |\n    |\n    E").streets("AB BCD BE");
    let path = |line: &str| plan_with(&town, &format!("action,osm_id\n{line}"), "").path(&town);
    assert_eq!(path("no-u-turn,66"), "ABEBA");
    assert_eq!(path("turning-place,67"), "ABCBA");
}

#[test]
fn a_drawn_override_needs_no_ids() {
    let town = Town::two_ways_round("");
    let point = format!("POINT ({})", town.beside('B', 50.0, 6.0).replace(',', " "));
    for (action, geometry, expected) in [
        ("close", point.clone(), "ADCECDA"),
        ("barrier", point, "ADCECDA"),
        ("one-way", town.line("BC", 0.0, 4.0), "ABCECDA"),
        ("one-way", town.line("CB", 0.0, 4.0), "ADCECBA"),
        ("no-turn", town.line("BCE", 0.0, 3.0), "ADCECBA"),
    ] {
        // Id 999 stands for an id that a newer map lacks, so the geometry must be used.
        for id in ["", "999"] {
            let overrides = format!("action,osm_id,wkt\n{action},{id},{geometry}");
            let plan = plan_with(&town, &overrides, "--u-turns dead-ends");
            assert_eq!(plan.path(&town), expected, "{action} {geometry}");
            plan.run.assert_says(&["local.csv, line 2", action, "way 4"]);
        }
    }
}

#[test]
fn a_drawn_override_changes_only_its_own_block() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    desk.write("local.csv", format!("action,lon,lat\nclose,{}", town.beside('B', 50.0, 3.0)));
    let plan = desk.plan("osm_way\n1", "--overrides local.csv");
    assert_eq!((plan.statuses(), plan.figure("service_m").round()), (vec!["partial"], 100.0));
}

#[test]
fn an_override_that_cannot_be_placed_surely_is_refused() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    desk.write("rows.csv", "osm_way\n1");
    for (line, words) in [
        (format!("close,,{},", town.beside('A', 50.0, -50.0)), "within 25 m"),
        (format!("close,,{},", town.at('E')), "as near to way"),
        ("no-turn,1;2,,,".into(), "do not meet"),
        ("no-turn,1,,,".into(), "both ids"),
        ("limit,1,,,7.5".into(), "weight=7.5"),
        ("limit,1,,,weight=7 stone".into(), "`7 stone`"),
        ("shut,1,,,".into(), "turning-place"),
    ] {
        desk.write("local.csv", format!("action,osm_id,lon,lat,value\n{line}"));
        desk.try_plan("--overrides local.csv").assert_refused(&["local.csv, line 2", words]);
    }
}

#[test]
fn an_override_that_does_not_bind_the_mode_says_so() {
    let plan = plan_with(&Town::two_ways_round(""), "action,osm_id\none-way,4", "--mode foot");
    plan.run.assert_says(&["warning", "line 2", "walkers"]);
}

#[test]
fn a_layer_with_no_features_overrides_nothing() {
    let desk = Desk::with(&Town::grid());
    desk.write("none.geojson", r#"{"type": "FeatureCollection", "features": []}"#);
    desk.plan("osm_way\n1", "--overrides none.geojson");
    assert_eq!(desk.columns("plan/demands.csv", &["status"]), ["served"]);
}
