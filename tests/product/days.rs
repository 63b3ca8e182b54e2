//! Tests trips, shifts, kerbs, time windows and fleets, from the exported files alone.

use crate::support::{Desk, Leg, Town, assert_near};

const ALL_WAYS: &str = "osm_way,demand\n1,10\n2,10\n3,10\n4,10\n5,10\n6,10";

fn hours(day: &[Leg]) -> f64 {
    day.iter().map(|leg| leg.time_s).sum::<f64>() / 3600.0
}

#[test]
fn a_segment_heavier_than_a_vehicle_takes_several_passes_and_loses_nothing() {
    let plan = Desk::with(&Town::new("A---B").streets("AB"))
        .plan("osm_way,demand\n1,20\n1,5.5", "--capacity 10");
    let mut loads: Vec<f64> = plan.services().iter().map(|leg| leg.demand).collect();
    loads.sort_by(f64::total_cmp);
    assert_eq!(loads, [5.5, 10.0, 10.0]);
    assert_eq!([plan.rows[0].demand_served, plan.rows[1].demand_served], [Some(20.0), Some(5.5)]);
}

#[test]
fn refuse_goes_to_the_better_tip_and_the_truck_comes_home_empty() {
    let town = Town::grid();
    let plan = Desk::with(&town).plan(
        ALL_WAYS,
        &format!("--capacity 20 --tip {},1h --tip {},5m", town.at('B'), town.at('I')),
    );
    let unloadings: Vec<&Leg> = plan.legs.iter().filter(|leg| leg.unload_s > 0.0).collect();
    assert_eq!((plan.days().len(), unloadings.len()), (1, 3));
    assert!(
        unloadings
            .iter()
            .all(|leg| leg.ends(&town).ends_with('I') && leg.unload_s == 300.0 && leg.load == 20.0)
    );
    assert_eq!(plan.legs.last().map(|leg| (leg.trip, leg.load)), Some((4, 0.0)));
}

#[test]
fn a_limited_fleet_goes_out_again_from_the_depot_unless_it_may_not() {
    let desk = Desk::with(&Town::grid());
    let plan = desk.plan(ALL_WAYS, "--capacity 10 --vehicles 2");
    assert_eq!((plan.days().len(), plan.figure("trips")), (2, 6.0));
    for flags in ["--one-trip", "--method classic"] {
        desk.try_plan(&format!("--capacity 10 --vehicles 2 {flags}"))
            .assert_refused(&["--vehicles", "needs 6"]);
    }
}

#[test]
fn a_shift_takes_as_few_vehicles_as_will_do_and_holds_a_break() {
    // At this speed the service takes twelve hours in all.
    let plan = Desk::with(&Town::grid()).plan(ALL_WAYS, "--working-speed 0.1 --shift 7h");
    assert_eq!(plan.days().len(), 2);
    for day in plan.days() {
        assert!(hours(day) <= 7.0);
        assert_eq!(day.iter().map(|leg| leg.break_s).sum::<f64>(), 1800.0);
    }
}

#[test]
fn what_does_not_fit_gets_its_reason_and_the_planner_hears_what_would_do() {
    let desk = Desk::with(&Town::grid());
    let plan = desk.plan(ALL_WAYS, "--working-speed 0.1 --shift 7h --vehicles 1");
    assert_near(plan.figure("service_m"), 600.0, 1.0);
    assert!(plan.rows.iter().all(|row| row.status == "served" || row.reason.starts_with("shift")));
    assert!(plan.run.stderr.contains("1 more vehicle"), "{}", plan.run.stderr);
    let plan = desk.plan("osm_way,earliest,latest\n1,8:00,8:10\n2,,", "--working-speed 0.1");
    assert!(plan.statuses() == ["unserved", "served"] && plan.rows[0].reason.starts_with("window"));
}

#[test]
fn a_kerb_is_served_on_the_side_that_traffic_keeps_to() {
    let served = |town: Town, side: &str, flags: &str| {
        let plan = Desk::with(&town).plan(&format!("osm_way,side\n1,{side}"), flags);
        let mut passes: Vec<String> =
            plan.services().iter().map(|leg| format!("{} {}", leg.ends(&town), leg.side)).collect();
        passes.sort();
        passes.join(", ")
    };
    let street = |tags| Town::new("A---B").way("AB", tags).way("BA", "highway=service");
    assert_eq!(served(street(""), "south", ""), "AB right");
    assert_eq!(served(street(""), "left", ""), "BA right");
    assert_eq!(served(street("").placed_at(-0.1, 51.5), "south", ""), "BA left");
    assert_eq!(served(street(""), "south", "--traffic-side left"), "BA left");
    assert_eq!(served(street("oneway=yes"), "north", ""), "AB left");
    assert_eq!(served(street("oneway=yes"), "both", ""), "AB both");
    assert_eq!(served(street("highway=primary"), "both", ""), "AB right, BA right");
    assert_eq!(served(street("oneway=yes"), "both", "--service sweeping"), "AB left, AB right");
}

#[test]
fn odd_and_even_follow_house_numbers_and_are_otherwise_opposite() {
    let bare = Town::new("  h\nA---B").way("AB", "name=Oak Road");
    let rows = "id,street,side\no,Oak Rd,odd\ne,Oak Rd,even";
    let direction = |town: &Town, id: &str| {
        let plan = Desk::with(town).plan(rows, "");
        (
            plan.services().iter().find(|leg| leg.rows == [id]).unwrap().ends(town),
            plan.run.stderr.contains("house numbers"),
        )
    };
    let numbered = |number| {
        bare.clone().node('h', &format!("addr:street=Oak Road, addr:housenumber={number}"))
    };
    assert_eq!(direction(&numbered("3a"), "o"), ("BA".into(), false));
    assert_eq!(direction(&numbered("4"), "o"), ("AB".into(), false));
    assert!(direction(&bare, "o").1 && direction(&bare, "o").0 != direction(&bare, "e").0);
}

#[test]
fn windows_are_kept_across_midnight_by_waiting() {
    let rows = "id,osm_way,earliest,latest\nlate,1,1:00 AM,2\nearly,2,23:00,00:30";
    let plan = Desk::with(&Town::grid()).plan(rows, "--start 22:00");
    let services = plan.services();
    assert_eq!(plan.days().len(), 1);
    assert_eq!([&services[0].start_time, &services[2].start_time], ["23:00:00", "01:00:00"]);
    assert!(services[0].rows == ["early"] && services[2].wait_s > 6000.0);
}

#[test]
fn a_weak_bridge_goes_to_the_small_truck_and_volume_limits_a_trip() {
    let desk = Desk::with(&Town::new("B-------A---C").streets("AB").way("AC", "maxweight=7.5"));
    desk.write(
        "s.toml",
        "volume_capacity = 4\n[[fleet]]\ncount = 1\ncapacity = 90\n[[fleet]]\nname = \
         'small'\ncount = 1\nweight = 5\ncapacity = 10",
    );
    let plan = desk.plan("osm_way,kg,volume\n1,90,1\n2,8,6", "s.toml");
    assert_eq!([&plan.rows[0].vehicle, &plan.rows[1].vehicle], ["1", "2"]);
    assert!(plan.legs.iter().all(|leg| leg.volume_load <= 4.0) && plan.figure("volume") == 7.0);
}

#[test]
fn balance_evens_out_the_stated_fleet_and_compact_gives_each_an_area() {
    let desk = Desk::with(&Town::grid());
    let balanced = desk.plan(ALL_WAYS, "--working-speed 0.5 --vehicles 3 --balance");
    assert!(balanced.days().len() == 3 && balanced.figure("imbalance_percent") < 6.0);
    let compact = desk.plan(ALL_WAYS, "--vehicles 4 --compact");
    assert!(
        compact.figure("area_radius_m")
            < 0.7 * compact.summary["without_aims"]["area_radius_m"].as_f64().unwrap()
    );
}

#[test]
fn pins_hold_and_a_plans_own_layer_can_be_planned_again() {
    let desk = Desk::with(&Town::grid());
    let rows = "osm_way,side,vehicle\n1,north,3\n2,,Crew B\n3,,03";
    let first = desk.plan(rows, "");
    assert_eq!(
        first.rows.iter().map(|row| row.vehicle.as_str()).collect::<Vec<_>>(),
        ["3", "1", "3"]
    );
    desk.write(
        "edited.geojson",
        desk.read("plan/matched-lines.geojson").replace(r#""vehicle":"1""#, r#""vehicle":"2""#),
    );
    let second = desk.plan("", "--demands edited.geojson");
    assert_eq!(
        second.rows.iter().map(|row| row.vehicle.as_str()).collect::<Vec<_>>(),
        ["3", "2", "3"]
    );
    assert_near(second.figure("time_s"), first.figure("time_s"), 0.01);
    desk.try_plan("--demands edited.geojson --vehicles 2")
        .assert_refused(&["vehicle 3", "2 vehicles"]);
}

#[test]
fn a_pin_may_name_a_type_that_has_one_vehicle() {
    let desk = Desk::with(&Town::grid());
    desk.write(
        "s.toml",
        "[[fleet]]\nname = 'big'\ncount = 2\n[[fleet]]\nname = 'narrow'\ncount = 1",
    );
    assert_eq!(desk.plan("osm_way,vehicle\n1,Narrow", "s.toml").rows[0].vehicle, "3");
    desk.write("rows.csv", "osm_way,vehicle\n1,big")
        .try_plan("s.toml")
        .assert_refused(&["`big`", "number"]);
}

#[test]
fn work_is_never_dropped_to_even_out_the_days_or_to_spare_a_wait() {
    let rows = "osm_way,earliest,latest\n1,6,7\n2,10,11\n3,11:30,12\n4,14,15";
    let plan = Desk::with(&Town::grid()).plan(rows, "--shift 5h --vehicles 2 --balance --strict");
    assert_eq!(plan.statuses(), ["served"; 4]);
}

#[test]
fn when_one_load_is_all_that_fits_it_is_a_full_one() {
    let plan = Desk::with(&Town::new("A---B").streets("AB"))
        .plan("osm_way,demand\n1,80", "--capacity 30 --vehicles 1 --shift 20m");
    assert_eq!(plan.rows[0].demand_served, Some(30.0));
}

#[test]
fn todays_routes_are_compared_with_the_plan() {
    let plan = Desk::with(&Town::grid()).plan("osm_way,current_route\n2,x\n3,y\n6,z", "");
    assert_eq!(
        (plan.days().len(), plan.summary["current"]["vehicles"].as_array().unwrap().len()),
        (1, 3)
    );
    assert!(plan.summary["current"]["plan_change_percent"].as_f64().unwrap() < -10.0);
}

#[test]
fn mail_on_foot_takes_a_footway_and_goes_straight_home() {
    let town = Town::new("A---B---C\n|       |\nD-------E")
        .way("ABC", "highway=footway")
        .way("CE", "oneway=-1")
        .streets("ADE");
    let plan = Desk::with(&town).plan(
        "osm_way,demand\n2,5",
        &format!("--service mail --capacity 9 --tip {}", town.at('D')),
    );
    assert!(plan.path(&town).contains('B') && plan.legs.iter().all(|leg| leg.unload_s == 0.0));
}

#[test]
fn classic_refuses_by_name_what_it_lacks() {
    let desk = Desk::with(&Town::grid());
    assert_eq!(desk.plan(ALL_WAYS, "--method classic --capacity 30").statuses(), ["served"; 6]);
    desk.try_plan("--method classic --shift 7h --balance").assert_refused(&["--shift, --balance"]);
    desk.write("rows.csv", "osm_way,earliest\n1,8")
        .try_plan("--method classic")
        .assert_refused(&["time windows"]);
}

#[test]
fn a_window_with_one_end_holds_beside_any_other() {
    let rows = "id,osm_way,earliest,latest\nschool,1,,08:00\nmarket,2,13:00,\nfree,3,,";
    let plan = Desk::with(&Town::grid()).plan(rows, "--shift 8h");
    assert_eq!(plan.statuses(), ["served"; 3]);
    for leg in plan.services() {
        assert!(leg.rows != ["school"] || leg.end_time.as_str() <= "08:00:00", "{leg:?}");
        assert!(leg.rows != ["market"] || leg.start_time.as_str() >= "13:00:00", "{leg:?}");
    }
}

#[test]
fn the_break_is_taken_even_if_the_last_street_ends_at_the_depot() {
    let town = Town::new("A---B\n|   |\nD---C").way("ABCDA", "oneway=yes");
    let flags = "--service sweeping --capacity 500 --shift 8h --break 30m --break-after 8m";
    let plan = Desk::with(&town).plan("osm_way,demand,side\n1,100,right", flags);
    assert_eq!(plan.legs.iter().map(|leg| leg.break_s).sum::<f64>(), 1800.0);
}

#[test]
fn rows_for_the_two_kerbs_share_a_pass_where_one_pass_does_both() {
    let desk = Desk::with(&Town::new("A---B\n|   |\nD---C").way("ABCDA", "oneway=yes"));
    let driven = |flags| {
        let plan = desk.plan("osm_way,side\n1,left\n1,right", flags);
        assert_eq!(plan.statuses(), ["served"; 2]);
        (plan.figure("service_m") + plan.figure("travel_m")).round()
    };
    assert_eq!(driven("--both-kerbs one-pass"), 400.0);
    assert_eq!(driven("--mode foot --both-kerbs one-pass"), 400.0);
    assert_eq!(driven("--both-kerbs two-passes"), 800.0);
}

#[test]
fn a_kerb_that_the_arm_cannot_reach_says_so() {
    let desk = Desk::with(&Town::new("A---B\n|   |\nD---C").way("ABCDA", "oneway=yes"));
    let plan = desk.plan("osm_way,side\n1,left\n1,right", "--working-side right");
    assert_eq!([&plan.rows[0].reason_code, &plan.rows[1].reason_code], ["far-kerb", ""]);
    plan.run.assert_says(&["warning", "1 row", "--working-side"]);
}

#[test]
fn an_effort_that_cannot_fit_the_time_limit_gives_way_and_says_so() {
    let desk = Desk::with(&Town::grid());
    let plan = desk.plan(ALL_WAYS, "--runs 10000 --time-limit 0.2");
    plan.run.assert_says(&["warning", "of 10000 runs"]);
    let plan = desk.plan(ALL_WAYS, "--iterations 99999999999 --time-limit 0.2");
    plan.run.assert_says(&["warning", "--iterations", "by the clock"]);
}
