//! Tests where a vehicle may turn round.

use crate::support::{Desk, Town, path};

#[test]
fn a_truck_turns_round_at_junctions_only_if_it_may_and_never_in_mid_block() {
    let town = Town::new("A---B---C-------D\n        |\n        E").streets("AB BC CD CE");
    assert_eq!(path(&town, 1, ""), "ABCBA");
    assert_eq!(path(&town, 1, "--u-turns dead-ends"), "ABCECBA");
    assert_eq!(path(&town, 1, "--mode bicycle"), "ABA");
}

/// Makes two carriageways that meet in a hairpin at C, from where the street goes on to its end at
/// E.
fn hairpin() -> Town {
    let town = Town::new("A-------B-------------------C---E\n        D").streets("CE");
    town.way("ABC", "oneway=yes").way("CD", "oneway=yes").way("DA", "oneway=yes")
}

#[test]
fn a_hairpin_is_counted_listed_and_forbidden_as_a_u_turn() {
    let (town, rows) = (hairpin(), "osm_way\n2");
    let desk = Desk::with(&town);
    let plan = desk.plan(rows, "--u-turn-penalty 0");
    assert_eq!((plan.path(&town).as_str(), plan.figure("u_turns")), ("ABCDA", 1.0));
    assert!(desk.read("plan/report.html").contains("<td>hairpin<td>yes"));
    assert_eq!(desk.plan(rows, "--u-turns dead-ends").path(&town), "ABCECDA");
}

#[test]
fn a_u_turn_costs_something_when_distance_is_minimised() {
    assert_eq!(path(&hairpin(), 2, "--minimize distance --u-turn-penalty 0"), "ABCDA");
    assert_eq!(path(&hairpin(), 2, "--minimize distance --u-turn-penalty 1m"), "ABCECDA");
}

#[test]
fn a_turn_through_a_median_is_a_u_turn_even_where_the_crossing_is_served() {
    // The carriageways run south and north, 25 m apart. They join beyond a wide loop.
    let town = Town::new("    AF\n\n    BE\n\n    CD\nG        H\n\nI        J")
        .way("AB", "oneway=yes, name=Broad Way")
        .way("BE", "")
        .way("EF", "oneway=yes, name=Broad Way")
        .way("BCGIJHDE", "oneway=yes, name=Broad Way")
        .streets("FA");
    let desk = Desk::with(&town);
    for rows in ["osm_way\n1", "osm_way\n1\n2"] {
        let plan = desk.plan(rows, "");
        assert_eq!((plan.path(&town).as_str(), plan.figure("u_turns")), ("ABEFA", 1.0));
        assert!(desk.read("plan/report.html").contains("<td>median<td>no"));
    }
    assert_eq!(path(&town, 1, "--u-turns dead-ends"), "ABCGIJHDEFA");
}

#[test]
fn a_turning_circle_is_preferred_and_needs_no_reversing() {
    let town =
        Town::new("A---B-C-------------------D\n    |\n    |\n    |\n    E").streets("AB BCD BE");
    assert_eq!(path(&town, 1, ""), "ABA");
    let town = town.node('C', "highway=turning_circle");
    let desk = Desk::with(&town);
    assert_eq!(desk.plan("osm_way\n1", "").path(&town), "ABCBA");
    assert!(desk.read("plan/report.html").contains("<td>turning circle<td>no"));
}

#[test]
fn a_street_that_goes_on_only_as_a_track_has_ended() {
    let street = |onward| Town::new("A---B-------C").streets("AB").way("BC", onward);
    assert_eq!(path(&street(""), 1, "--u-turns dead-ends"), "ABCBA");
    assert_eq!(path(&street("highway=track"), 1, "--u-turns dead-ends"), "ABA");
}

#[test]
fn a_driver_goes_further_to_avoid_turning_on_a_main_road() {
    let town = |tags| {
        Town::new("A---B-------------------C\n    |\n    |\n    |\n    |\n    E")
            .streets("AB BE")
            .way("BC", tags)
    };
    assert_eq!(path(&town(""), 1, ""), "ABA");
    assert_ne!(path(&town("highway=primary"), 1, ""), "ABA");
}
