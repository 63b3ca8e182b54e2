//! Random towns under random mixes of every rule, checked from the exported files alone.

use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Desk, Leg, Town, assert_near};

const BLOCKS: [&str; 12] = ["AB", "BC", "DE", "EF", "GH", "HI", "AD", "DG", "BE", "EH", "CF", "FI"];

const EXTRAS: [&str; 7] = [
    "--balance",
    "--compact",
    "--start 6:30",
    "--minimize distance",
    "--service sweeping",
    "--break-after 40m",
    "TIP",
];

#[derive(Clone, Debug)]
struct Demand {
    way: usize,
    load: u32,
    side: &'static str,
    hours: Option<(u32, u32)>,
    vehicle: &'static str,
}

fn demand() -> impl Strategy<Value = Demand> {
    let hours = prop::option::weighted(
        0.3,
        (6..10_u32, 1..4_u32).prop_map(|(from, length)| (from, from + length)),
    );
    let parts = (
        1..=BLOCKS.len(),
        1..40_u32,
        select(&["", "", "left", "right", "both"]),
        hours,
        select(&["", "", "", "", "1", "2"]),
    );
    parts.prop_map(|(way, load, side, hours, vehicle)| Demand { way, load, side, hours, vehicle })
}

fn table(demands: &[Demand]) -> String {
    let line = |Demand { way, load, side, hours, vehicle }: &Demand| {
        let hours = hours.map_or(",".into(), |(from, to)| format!("{from},{to}"));
        format!("{way},{load},{side},{hours},{vehicle}\n")
    };
    format!(
        "osm_way,demand,side,earliest,latest,vehicle\n{}",
        demands.iter().map(line).collect::<String>()
    )
}

fn check_leg(leg: &Leg, town: &Town, demands: &[Demand]) {
    let (nodes, tags) = &town.ways[leg.osm_way - 1];
    let is_forward = leg.ends(town) == *nodes;
    assert!(
        !tags.contains(if is_forward { "oneway=-1" } else { "oneway=yes" }),
        "{leg:?} is the wrong way"
    );
    for demand in leg.rows.iter().map(|id| &demands[id.parse::<usize>().unwrap() - 1]) {
        assert_eq!(demand.way, leg.osm_way);
        assert!(demand.vehicle.is_empty() || demand.vehicle == leg.vehicle.to_string());
        if let Some((from, to)) = demand.hours {
            assert!(
                format!("{from:02}:00:00") <= leg.start_time
                    && leg.end_time <= format!("{to:02}:00:00"),
                "{leg:?}"
            );
        }
        if ["left", "right"].contains(&demand.side) {
            assert_eq!(leg.side == demand.side, is_forward);
            assert!(leg.side == "right" || !tags.contains("oneway=no"));
        }
    }
}

fn check_plan(one_ways: Vec<&str>, demands: Vec<Demand>, limits: Limits, extras: Vec<&str>) {
    let (capacity, shift, vehicles) = limits;
    let mut town = Town::new("A---B---C\n|   |   |\nD---E---F\n|   |   |\nG---H---I");
    for (nodes, one_way) in BLOCKS.iter().zip(one_ways) {
        // The ring that holds the depot and the tip stays two-way, so that the two are joined.
        town = town.way(
            nodes,
            &format!(
                "oneway={}",
                if ["AB", "BC", "CF", "EF", "DE", "AD"].contains(nodes) { "no" } else { one_way }
            ),
        );
    }
    let limits = [
        capacity.map(|most| format!("--capacity {most}")),
        shift.map(|most| format!("--shift {most}h")),
        vehicles.map(|most| format!("--vehicles {most}")),
    ];
    let extras = extras.join(" ").replace("TIP", &format!("--tip {}", town.at('C')));
    let flags = format!(
        "--working-speed 0.5 --iterations 400 {extras} {}",
        limits.map(Option::unwrap_or_default).join(" ")
    );
    let plan = Desk::with(&town).plan(&table(&demands), &flags);

    assert!(vehicles.is_none_or(|most| plan.days().len() <= most));
    for day in plan.days() {
        assert!(day.windows(2).all(|pair| pair[0].line.last() == pair[1].line.first()));
        assert!(
            day[0].line[0] == plan.legs[0].line[0]
                && day[day.len() - 1].line.last() == day[0].line.first()
        );
        assert!(
            shift.is_none_or(|most| day.iter().map(|leg| leg.time_s).sum::<f64>()
                <= f64::from(most) * 3600.0 + 1e-6)
        );
        for trip in day.chunk_by(|leg, next| leg.trip == next.trip) {
            assert!(capacity.is_none_or(
                |most| trip.iter().map(|leg| leg.demand).sum::<f64>() <= f64::from(most) + 1e-6
            ));
        }
        day.iter().for_each(|leg| check_leg(leg, &town, &demands));
    }
    assert_near(
        plan.legs.iter().map(|leg| leg.demand).sum(),
        plan.rows.iter().filter_map(|row| row.demand_served).sum(),
        1e-4,
    );
    for row in &plan.rows {
        assert_eq!(row.status == "served", row.demand_served == row.demand);
        assert_eq!(row.status == "served", row.reason.is_empty());
    }
    assert!(plan.figure("lower_bound") <= plan.figure("objective_value") + 0.05);
}

/// Capacity, hours in a shift, and vehicles.
type Limits = (Option<u32>, Option<u32>, Option<usize>);

fn limits() -> impl Strategy<Value = Limits> {
    (prop::option::of(15..80_u32), prop::option::of(1..6_u32), prop::option::of(2..5_usize))
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 60, ..ProptestConfig::default() })]

    #[test]
    fn every_rule_holds_in_any_mix(
        one_ways in prop::collection::vec(select(&["no", "yes", "-1"]), BLOCKS.len()),
        demands in prop::collection::vec(demand(), 1..14),
        limits in limits(),
        extras in prop::sample::subsequence(&EXTRAS, 0..=4),
    ) {
        check_plan(one_ways, demands, limits, extras);
    }
}
