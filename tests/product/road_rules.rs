//! Every route is legal to drive.

use crate::support::{Desk, Town, assert_near};

fn path(town: &Town, way: usize, flags: &str) -> String {
    Desk::with(town).plan(&format!("osm_way,demand\n{way},1"), flags).path(town)
}

fn reason(town: &Town, way: usize, flags: &str) -> String {
    Desk::with(town).plan(&format!("osm_way,demand\n{way},1"), flags).rows.remove(0).reason
}

/// The short way to the dead end CE is ABC, and the long way is ADC.
fn two_ways_round(short_tags: &str) -> Town {
    let drawing = "A---B---C---E\n|       |\n|       |\nD-------+";
    Town::new(drawing).streets("CE ADC AB").way("BC", short_tags)
}

#[test]
fn a_truck_obeys_a_one_way_street_that_a_walker_ignores() {
    let town = two_ways_round("oneway=-1");
    assert_eq!(path(&town, 1, ""), "ADCECBA");
    assert_eq!(path(&town, 1, "--mode foot"), "ABCECBA");
}

#[test]
fn a_street_that_is_closed_or_only_for_access_is_no_short_cut() {
    for tags in [
        "access=destination",
        "maxweight=7.5",
        "highway=footway",
        "highway=service, service=alley",
        "hgv:conditional=no @ (Mo)",
    ] {
        assert_eq!(path(&two_ways_round(tags), 1, ""), "ADCECDA", "{tags}");
    }
    assert_eq!(path(&two_ways_round("maxweight=7.5"), 1, "--weight 7.5"), "ABCECBA");
}

#[test]
fn a_private_street_is_still_served_and_a_closed_one_says_why_not() {
    assert_eq!(reason(&two_ways_round("access=private"), 4, ""), "");
    assert_eq!(reason(&two_ways_round("hgv=no"), 4, ""), "closed to trucks (hgv=no)");
    assert!(
        reason(&two_ways_round("hgv:conditional=no @ (Mo)"), 4, "")
            .contains("closed at some hours")
    );
}

#[test]
fn both_sides_of_a_bollard_are_served_without_passing_it() {
    let town = two_ways_round("").node('B', "barrier=bollard");
    let plan = Desk::with(&town).plan("osm_way\n3\n4", "");
    assert_eq!(plan.statuses(), ["served", "served"]);
    assert!(!plan.path(&town).contains("ABC") && !plan.path(&town).contains("CBA"));
}

#[test]
fn a_street_beyond_a_barrier_names_the_barrier() {
    let town = Town::new("A-------B---C").streets("AB BC").node('B', "barrier=block");
    assert_eq!(reason(&town, 2, ""), "no way in: barrier=block at node 66 blocks it");
}

#[test]
fn a_one_way_street_behind_a_weak_bridge_blames_the_bridge() {
    let drawing = "A---B-------C\n    |       |\n    D---E---F";
    let town = Town::new(drawing)
        .streets("AB BC")
        .way("BD", "oneway=yes, maxweight=12")
        .way("DE", "oneway=yes")
        .way("EFC", "oneway=yes");
    assert_eq!(reason(&town, 5, ""), "no way in: way 3 on the way is closed (maxweight=12)");
}

#[test]
fn a_restriction_binds_only_the_modes_that_it_names() {
    let restricted = |tags| two_ways_round("").restriction(tags, "AB B BC");
    assert_eq!(path(&restricted("restriction=no_straight_on"), 1, ""), "ADCECBA");
    assert_eq!(path(&restricted("restriction:hgv=no_straight_on"), 1, "--mode van"), "ABCECBA");
    assert_eq!(path(&restricted("restriction=no_straight_on, except=psv;hgv"), 1, ""), "ABCECBA");
    assert_eq!(path(&restricted("restriction=no_straight_on"), 1, "--mode foot"), "ABCECBA");
}

#[test]
fn a_via_way_ban_holds_when_the_via_way_is_the_one_served() {
    let town = two_ways_round("oneway=yes").restriction("restriction=no_straight_on", "AB BC CE");
    let plan = Desk::with(&town).plan("osm_way\n1\n4", "");
    assert_eq!(plan.statuses(), ["served", "served"]);
    assert!(!plan.path(&town).contains("ABCE"), "{}", plan.path(&town));
}

#[test]
fn a_truck_turns_round_at_junctions_only_if_it_may_and_never_in_mid_block() {
    let town = Town::new("A---B---C-------D\n        |\n        E").streets("AB BC CD CE");
    assert_eq!(path(&town, 1, ""), "ABCBA");
    assert_eq!(path(&town, 1, "--u-turns dead-ends"), "ABCECBA");
    assert_eq!(path(&town, 1, "--mode bicycle"), "ABA");
}

#[test]
fn a_way_is_cut_where_the_extract_lacks_a_node() {
    let town = Town::new("A---B   C---D").streets("ABxCD");
    let plan = Desk::with(&town).plan("osm_way\n1", "");
    assert_eq!((plan.path(&town).as_str(), plan.statuses()), ("ABA", vec!["partial"]));
}

#[test]
fn a_spike_in_a_way_is_no_place_to_turn_round() {
    let town = Town::new("    x\nA---B---C").streets("ABxBC");
    let plan = Desk::with(&town).plan("osm_way\n1", "");
    assert_eq!((plan.path(&town).as_str(), plan.statuses()), ("ABCBA", vec!["partial"]));
}

#[test]
fn a_depot_in_mid_block_costs_no_extra_lap_and_may_be_given_latitude_first() {
    let town = Town::new("A---B\n|   |\nD---C").way("ABCDA", "oneway=yes");
    let [lon, lat] = town.near('A', 40.0, 10.0);
    let plan = Desk::with(&town).plan("osm_way\n1", &format!("--depot {lat},{lon}"));
    assert_near(plan.figure("service_m"), 400.0, 0.5);
    assert_eq!(plan.figure("travel_m"), 0.0);
    assert!(plan.run.stderr.contains("LAT,LON") && plan.run.stderr.contains("10 m from"));
}

#[test]
fn overrides_change_what_the_map_says() {
    let town = two_ways_round("access=no, oneway=yes")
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
        let town = two_ways_round(oneway);
        let desk = Desk::with(&town);
        desk.write("local.csv", "action,osm_id\nreverse,4");
        desk.plan("osm_way\n1", "--overrides local.csv").path(&town)
    };
    assert_eq!(reversed_path("oneway=reverse"), reversed_path("oneway=-1"));
    assert_eq!(reversed_path("oneway=true"), reversed_path("oneway=yes"));
    assert_ne!(reversed_path("oneway=-1"), reversed_path("oneway=yes"));
}

#[test]
fn a_town_may_lie_far_north_or_across_the_date_line() {
    for (lon, lat) in [(15.6, 78.2), (179.999, -16.8), (-71.1, -42.4)] {
        let plan = Desk::with(&Town::grid().placed_at(lon, lat))
            .plan("", "--all-streets --minimize distance");
        assert_near(plan.figure("service_m"), 1200.0, 1.0);
        assert_near(plan.figure("travel_m"), 400.0, 1.0);
        assert_near(plan.figure("lower_bound"), 1600.0, 3.0);
    }
}
