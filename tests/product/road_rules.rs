//! Tests that every route obeys the rules of the road.

use crate::support::{Desk, Town, assert_near, path, reason};

#[test]
fn a_truck_obeys_a_one_way_street_that_a_walker_ignores() {
    let town = Town::two_ways_round("oneway=-1");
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
        assert_eq!(path(&Town::two_ways_round(tags), 1, ""), "ADCECDA", "{tags}");
    }
    assert_eq!(path(&Town::two_ways_round("maxweight=7.5"), 1, "--weight 7.5"), "ABCECBA");
}

#[test]
fn a_private_street_is_still_served_and_a_closed_one_says_why_not() {
    assert_eq!(reason(&Town::two_ways_round("access=private"), 4, ""), "");
    assert_eq!(reason(&Town::two_ways_round("hgv=no"), 4, ""), "closed to trucks (hgv=no)");
    assert!(
        reason(&Town::two_ways_round("hgv:conditional=no @ (Mo)"), 4, "")
            .contains("closed at some hours")
    );
}

#[test]
fn both_sides_of_a_bollard_are_served_without_passing_it() {
    let town = Town::two_ways_round("").node('B', "barrier=bollard");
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
    let restricted = |tags| Town::two_ways_round("").restriction(tags, "AB B BC");
    assert_eq!(path(&restricted("restriction=no_straight_on"), 1, ""), "ADCECBA");
    assert_eq!(path(&restricted("restriction:hgv=no_straight_on"), 1, "--mode van"), "ABCECBA");
    assert_eq!(path(&restricted("restriction=no_straight_on, except=psv;hgv"), 1, ""), "ABCECBA");
    assert_eq!(path(&restricted("restriction=no_straight_on"), 1, "--mode foot"), "ABCECBA");
}

#[test]
fn a_via_way_ban_holds_when_the_via_way_is_the_one_served() {
    let town =
        Town::two_ways_round("oneway=yes").restriction("restriction=no_straight_on", "AB BC CE");
    let plan = Desk::with(&town).plan("osm_way\n1\n4", "");
    assert_eq!(plan.statuses(), ["served", "served"]);
    assert!(!plan.path(&town).contains("ABCE"), "{}", plan.path(&town));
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
fn a_town_may_lie_far_north_or_across_the_date_line() {
    for (lon, lat) in [(15.6, 78.2), (179.999, -16.8), (-71.1, -42.4)] {
        let plan = Desk::with(&Town::grid().placed_at(lon, lat))
            .plan("", "--all-streets --minimize distance");
        assert_near(plan.figure("service_m"), 1200.0, 1.0);
        assert_near(plan.figure("travel_m"), 400.0, 1.0);
        assert_near(plan.figure("lower_bound"), 1600.0, 3.0);
    }
}

#[test]
fn a_truck_route_is_a_short_cut_and_a_limit_on_a_plain_node_is_not() {
    assert_eq!(path(&Town::two_ways_round("hgv=local"), 1, ""), "ABCECBA");
    let low = Town::two_ways_round("").node('B', "maxheight=3");
    assert_eq!([path(&low, 1, ""), path(&low, 1, "--mode van")], ["ADCECDA", "ABCECBA"]);
}

#[test]
fn a_van_becomes_a_heavy_vehicle_by_its_weight() {
    let town = Town::two_ways_round("hgv=no");
    assert_eq!(path(&town, 1, "--mode van"), "ABCECBA");
    assert_eq!(path(&town, 1, "--mode van --weight 3.6"), "ADCECDA");
}

#[test]
fn a_ban_for_some_hours_is_checked_against_the_clock() {
    let town = Town::new("A---B---C---D")
        .streets("AB")
        .way("BC", "hgv:forward:conditional=no @ (Mo-Fr 07:00-09:00), oneway=yes")
        .streets("CD");
    let desk = Desk::with(&town.way("DA", "oneway=yes"));
    let within = desk.plan("osm_way\n2", "--start 8:00");
    assert_eq!(within.rows[0].reason_code, "timed-closure");
    assert!(
        within.rows[0].reason.contains("Mo-Fr 07:00-09:00")
            && within.rows[0].reason.contains("08:00")
    );

    let only_driven = desk.plan("osm_way\n3", "--start 8:00");
    only_driven.run.assert_says(&["warning", "vehicle 1 on way 2 at 08:00", "Mo-Fr 07:00-09:00"]);

    let after = desk.plan("osm_way\n2", "--start 9:00");
    assert!(after.rows[0].reason.is_empty() && !after.run.stderr.contains("warning"));
}

#[test]
fn what_cuts_off_many_rows_is_named_once_with_a_line_that_lifts_it() {
    let town = || Town::new("A-------------------B---C---D---E\nF").streets("ABFA");
    let rows = "osm_way\n1\n3\n4\n4";
    let behind = |first_tags| town().way("BC", first_tags).streets("CD DE");
    for (town, cause, line) in [
        (behind("").node('B', "barrier=block"), "barrier=block at node 66", "lift-barrier,66"),
        (behind("maxweight=7.5"), "maxweight=7.5", "lift-limits,2"),
        (behind("oneway=yes"), "the one-way on way 2", "two-way,2"),
        (town().streets("BC").way("CD", "hgv=no").way("DE", "hgv=no"), "hgv=no", "open,3;4"),
    ] {
        let desk = Desk::with(&town);
        desk.plan(rows, "").run.assert_says(&[cause, "3 rows", &format!("`{line}`")]);
        desk.write("listed.csv", desk.read("plan/obstacles.csv"));
        desk.write("typed.csv", format!("action,osm_id\n{line}"));
        for file in ["listed.csv", "typed.csv"] {
            assert_eq!(
                desk.plan(rows, &format!("--overrides {file}")).statuses(),
                ["served"; 4],
                "{cause}"
            );
        }
    }
}

#[test]
fn tags_that_are_not_understood_are_listed_with_their_counts() {
    let town = Town::new("A---B---C---D")
        .way("AB", "maxheight=low")
        .way("BC", "maxheight=low")
        .way("CD", "hgv=maybe");
    Desk::with(&town)
        .plan("osm_way\n1", "")
        .run
        .assert_says(&["`maxheight=low` (2), `hgv=maybe` (1)"]);
}
