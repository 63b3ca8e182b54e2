//! Tests what makes rounds acceptable to a crew: connected areas, whole streets, few hard turns,
//! and the side to walk on.

use std::collections::BTreeSet;

use crate::support::{Desk, Leg, Results, Town, assert_near};

const SLOW_WORK: &str = "--all-streets --working-speed 0.5 --break 0 --iterations 30000";

/// Counts the connected components that the legs form.
fn pieces<'a>(legs: impl Iterator<Item = &'a Leg>, town: &Town) -> usize {
    let mut networks: Vec<BTreeSet<char>> = Vec::new();
    for leg in legs {
        let mut own: BTreeSet<char> = leg.ends(town).chars().collect();
        let met: Vec<_> = networks.extract_if(.., |other| !other.is_disjoint(&own)).collect();
        own.extend(met.into_iter().flatten());
        networks.push(own);
    }
    networks.len()
}

fn is_service(leg: &&Leg) -> bool {
    leg.action == "service"
}

fn runs(plan: &Results) -> usize {
    let stretches =
        plan.legs.chunk_by(|leg, next| (leg.vehicle, &leg.action) == (next.vehicle, &next.action));
    stretches.filter(|legs| legs[0].action == "service").count()
}

#[test]
fn each_vehicle_has_one_area_and_the_run_says_what_that_costs() {
    let town = Town::large_grid();
    let desk = Desk::with(&town);
    let shortest = desk.plan("", &format!("{SLOW_WORK} --shift 5h --style shortest"));
    let crew = desk.plan("", &format!("{SLOW_WORK} --shift 5h"));

    assert_eq!((crew.days().len(), shortest.days().len()), (4, 4));
    assert!(crew.days().iter().all(|day| pieces(day.iter().filter(is_service), &town) == 1));
    assert!(crew.figure("area_radius_m") < 0.9 * shortest.figure("area_radius_m"));
    let cost = crew.summary["shortest"]["plan_change_percent"].as_f64().unwrap();
    assert!((0.0..2.0).contains(&cost) && shortest.summary["shortest"].is_null());
    assert!(crew.run.stdout.contains("crew style takes") && !shortest.run.stdout.contains("crew"));
}

#[test]
fn real_streets_are_served_in_far_fewer_runs_for_little_more_time() {
    let desk = Desk::empty();
    desk.copy_samples();
    let plan = |style: &str| {
        let run = desk.run(&format!(
            "plan samples/sweeping.toml --iterations 5000 --threads 2 --style {style}"
        ));
        Results::read(&desk.path("plan"), run.succeeded())
    };
    let (crew, shortest) = (plan("crew"), plan("shortest"));
    assert!(10 * runs(&crew) < 9 * runs(&shortest), "{} and {}", runs(&crew), runs(&shortest));
    assert!(crew.figure("time_s") < 1.05 * shortest.figure("time_s"));
}

#[test]
fn areas_call_out_no_further_vehicle() {
    let desk = Desk::with(&Town::large_grid());
    for (flags, vehicles) in [("", 1), ("--vehicles 4", 1), ("--capacity 4400", 2)] {
        assert_eq!(
            desk.plan("", &format!("--all-streets {flags}")).days().len(),
            vehicles,
            "{flags}"
        );
    }
}

#[test]
fn what_a_small_fleet_leaves_over_lies_together() {
    let town = Town::large_grid();
    let plan = Desk::with(&town).plan("", &format!("{SLOW_WORK} --shift 5h --vehicles 3"));
    let served: BTreeSet<usize> = plan.services().iter().map(|leg| leg.osm_way).collect();
    let whole = Desk::with(&town).plan("", "--all-streets");
    let left_over =
        whole.legs.iter().filter(is_service).filter(|leg| !served.contains(&leg.osm_way));
    assert_eq!(pieces(left_over, &town), 1);
    // A block takes 12 minutes, so each vehicle has time for 24 blocks and the drive to them.
    assert!((69..=72).contains(&served.len()), "{}", served.len());
}

#[test]
fn a_dead_end_is_served_on_the_way_in() {
    let town = Town::new("A---B---C---D")
        .way("AB", "name=Oak")
        .way("BC", "name=Oak")
        .way("CD", "name=Oak");
    for seed in 1..=4 {
        let plan = Desk::with(&town).plan("", &format!("--all-streets --seed {seed}"));
        let served: Vec<String> = plan.services().iter().map(|leg| leg.ends(&town)).collect();
        assert_eq!(served, ["AB", "BC", "CD"]);
    }
}

#[test]
fn a_turn_across_traffic_is_avoided_where_the_penalty_is_worth_the_detour() {
    // To get from A into EN, turn left at E, or go on and take three turns to the right.
    let drawing = "    N\n    |\nA---E---F\n    |   |\n    H---I";
    let town =
        Town::new(drawing).way("EN", "oneway=yes").streets("AE EF FIH HE").way("NA", "oneway=yes");
    let path = |flags: &str| crate::support::path(&town, 1, flags);
    assert_eq!(path(""), "AENA");
    assert_eq!(path("--turn-across-penalty 10m --u-turns dead-ends"), "AEFIHENA");
    assert_eq!(path("--turn-across-penalty 10m --traffic-side left"), "AENA");
}

/// Plans mail for eight doors on alternate sides of a 200 m block. Returns the id and side of each
/// stop in order, and the plan's time in seconds.
fn walk(class: &str, flags: &str) -> (Vec<String>, f64) {
    let town = Town::new("A-------B").way("AB", &format!("highway={class}, name=Oak Road"));
    let door =
        |index: i32| town.beside('A', f64::from(20 + 20 * index), f64::from(8 - 16 * (index % 2)));
    let rows: Vec<String> = (0..8).map(door).collect();
    let desk = Desk::with(&town);
    let plan =
        desk.plan(&format!("lon,lat\n{}", rows.join("\n")), &format!("--service mail {flags}"));
    (desk.columns("plan/stops.csv", &["id", "side"]), plan.figure("time_s"))
}

#[test]
fn a_carrier_zigzags_only_where_crossing_is_quicker_than_coming_back() {
    let up_and_down = ["2", "4", "6", "8", "7", "5", "3", "1"].map(|id| format!("{id} right"));
    assert_eq!(walk("residential", "").0, up_and_down);
    assert_eq!(walk("secondary", "--crossing-time 5s").0, up_and_down);

    let (zigzag, seconds) = walk("residential", "--crossing-time 5s");
    assert_eq!(zigzag[..3], ["1 left", "2 right", "3 left"]);
    assert_eq!(walk("living_street", "").0, zigzag);
    assert_near(seconds - walk("residential", "--crossing-time 0").1, 7.0 * 5.0, 0.5);
}

#[test]
fn classic_plans_the_shortest_and_refuses_the_crew_style() {
    let desk = Desk::with(&Town::grid());
    assert!(desk.plan("osm_way\n1", "--method classic").summary["shortest"].is_null());
    desk.try_plan("--method classic --style crew").assert_refused(&["--style"]);
}
