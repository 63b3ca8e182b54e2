//! Plans random towns under random mixes of every rule, and checks the exported files alone.

use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Desk, Leg, Town, assert_near};

const BLOCKS: [&str; 12] = ["AB", "BC", "DE", "EF", "GH", "HI", "AD", "DG", "BE", "EH", "CF", "FI"];

const EXTRAS: [&str; 15] = [
    "--balance",
    "--compact",
    "--start 6:30",
    "--minimize distance",
    "--service sweeping",
    "--break-after 40m",
    "--break-between 7:30-7:35",
    "--break-between 7:00-8:30",
    "--style shortest",
    "--minimize cost --cost-per-hour 50 --paid-hours 1 --cost-per-km 2",
    "--minimize cost --cost-per-day 80 --cost-per-hour 9 --cost-per-overtime-hour 30",
    "--fill 80%",
    "OVERTIME",
    "TIP",
    "END",
];

#[derive(Clone, Debug)]
struct Demand {
    way: usize,
    load: u32,
    side: &'static str,
    earliest: Option<u32>,
    latest: Option<u32>,
    vehicle: &'static str,
}

fn demand() -> impl Strategy<Value = Demand> {
    let window = (6..10_u32, 1..4_u32, 0..3).prop_map(|(from, length, ends)| {
        (Some(from).filter(|_| ends != 0), Some(from + length).filter(|_| ends != 1))
    });
    let hours = prop::option::weighted(0.3, window).prop_map(Option::unwrap_or_default);
    let parts = (
        1..=BLOCKS.len(),
        1..40_u32,
        select(&["", "", "left", "right", "both"]),
        hours,
        select(&["", "", "", "", "1", "2"]),
    );
    parts.prop_map(|(way, load, side, (earliest, latest), vehicle)| Demand {
        way,
        load,
        side,
        earliest,
        latest,
        vehicle,
    })
}

fn table(demands: &[Demand]) -> String {
    let line = |Demand { way, load, side, earliest, latest, vehicle }: &Demand| {
        let [from, to] =
            [earliest, latest].map(|hour| hour.map(|hour| hour.to_string()).unwrap_or_default());
        format!("{way},{load},{side},{from},{to},{vehicle}\n")
    };
    format!(
        "osm_way,demand,side,earliest,latest,vehicle\n{}",
        demands.iter().map(line).collect::<String>()
    )
}

/// The tags that a block may get. Only the last two depend on the size of the vehicle.
const ROADS: [&str; 6] = ["", "", "oneway=yes", "oneway=-1", "oneway:hgv=yes", "maxweight=7.5"];
/// The ring of blocks with the depots and the tip. It stays open, so that they are connected.
const RING: [&str; 6] = ["AB", "BC", "CF", "EF", "DE", "AD"];

#[derive(Clone, Debug)]
struct Fleet {
    capacity: Option<u32>,
    shift_hours: Option<u32>,
    vehicles: Option<usize>,
    /// Whether there is a light van too, with half the capacity.
    has_a_van: bool,
    depots: &'static str,
}

fn fleet() -> impl Strategy<Value = Fleet> {
    let limits =
        (prop::option::of(15..80_u32), prop::option::of(1..6_u32), prop::option::of(2..5_usize));
    (limits, any::<bool>(), select(&["A", "A", "AF", "DCE"])).prop_map(
        |((capacity, shift_hours, vehicles), has_a_van, depots)| Fleet {
            capacity,
            shift_hours,
            vehicles,
            has_a_van,
            depots,
        },
    )
}

impl Fleet {
    fn scenario(&self) -> String {
        let line = |key: &str, value: Option<String>| {
            value.map(|value| format!("{key} = {value}\n")).unwrap_or_default()
        };
        let capacity =
            |is_van| line("capacity", self.capacity_of(is_van).map(|most| most.to_string()));
        let count = self.vehicles.map(|most| most.to_string());
        let shift = line("shift", self.shift_hours.map(|most| most.to_string()));
        let common = format!("mode = 'van'\nweight = 12\n{shift}{}", capacity(false));
        if !self.has_a_van {
            return format!("{common}{}", line("vehicles", count));
        }
        let van = format!("[[fleet]]\nname = 'van'\ncount = 1\nweight = 3\n{}", capacity(true));
        format!("{common}{van}[[fleet]]\nname = 'truck'\n{}", line("count", count))
    }

    /// Whether a vehicle is the van, which is listed first and so has number 1.
    fn is_van(&self, vehicle: usize) -> bool {
        self.has_a_van && vehicle == 1
    }

    fn capacity_of(&self, is_van: bool) -> Option<u32> {
        self.capacity.map(|most| if is_van { most / 2 } else { most })
    }
}

fn check_leg(leg: &Leg, is_van: bool, town: &Town, demands: &[Demand]) {
    let (nodes, tags) = &town.ways[leg.osm_way - 1];
    let is_forward = leg.ends(town) == *nodes;
    let is_forward_only =
        tags.contains("oneway=yes") || (tags.contains("oneway:hgv=yes") && !is_van);
    let is_backward_only = tags.contains("oneway=-1");
    assert!(
        if is_forward { !is_backward_only } else { !is_forward_only },
        "{leg:?} is the wrong way"
    );
    assert!(is_van || !tags.contains("maxweight"), "{leg:?} is too heavy");
    for demand in leg.rows.iter().map(|id| &demands[id.parse::<usize>().unwrap() - 1]) {
        assert_eq!(demand.way, leg.osm_way);
        assert!(demand.vehicle.is_empty() || demand.vehicle == leg.vehicle.to_string());
        assert!(
            demand.earliest.is_none_or(|hour| format!("{hour:02}:00:00") <= leg.start_time),
            "{leg:?}"
        );
        assert!(
            demand.latest.is_none_or(|hour| leg.end_time <= format!("{hour:02}:00:00")),
            "{leg:?}"
        );
        if ["left", "right"].contains(&demand.side) {
            assert_eq!(leg.side == demand.side, is_forward);
            assert!(leg.side == "right" || is_forward_only || is_backward_only);
        }
    }
}

fn check_day(day: &[Leg], fleet: &Fleet, town: &Town, demands: &[Demand], end: &str) {
    let (home, is_van) = (day[0].line[0], fleet.is_van(day[0].vehicle));
    assert!(day.windows(2).all(|pair| pair[0].line.last() == pair[1].line.first()));
    assert!(fleet.depots.contains(town.letter_at(home).unwrap()));
    let last = *day[day.len() - 1].line.last().unwrap();
    assert!(
        end == "anywhere" || last == if end.is_empty() { home } else { town.near('E', 0.0, 0.0) }
    );
    let seconds: f64 = day.iter().map(|leg| leg.time_s).sum();
    assert!(fleet.shift_hours.is_none_or(|most| seconds <= f64::from(most) * 3600.0 + 1e-6));
    for trip in day.chunk_by(|leg, next| leg.trip == next.trip) {
        let load: f64 = trip.iter().map(|leg| leg.demand).sum();
        assert!(fleet.capacity_of(is_van).is_none_or(|most| load <= f64::from(most) + 1e-6));
    }
    day.iter().for_each(|leg| check_leg(leg, is_van, town, demands));
}

fn check_plan(roads: Vec<&str>, demands: Vec<Demand>, fleet: Fleet, extras: Vec<&str>) {
    let mut town = Town::new("A---B---C\n|   |   |\nD---E---F\n|   |   |\nG---H---I");
    for (nodes, tags) in BLOCKS.iter().zip(roads) {
        town = town.way(nodes, if RING.contains(nodes) { "" } else { tags });
    }
    let end = match extras.contains(&"END") {
        true if demands.len().is_multiple_of(2) => town.at('E'),
        true => "anywhere".into(),
        false => String::new(),
    };
    let extras = extras.join(" ").replace("TIP", &format!("--tip {}", town.at('C')));
    let extras = extras.replace("END", &format!("--end {end}"));
    let has_overtime = extras.contains("OVERTIME") && fleet.shift_hours.is_some();
    let extras = extras.replace("OVERTIME", if has_overtime { "--overtime 1h" } else { "" });
    let depots: Vec<String> =
        fleet.depots.chars().map(|depot| format!("--depot {}", town.at(depot))).collect();
    let flags =
        format!("s.toml --working-speed 0.5 --iterations 400 {extras} {}", depots.join(" "));
    let plan = Desk::with(&town).write("s.toml", fleet.scenario()).plan(&table(&demands), &flags);
    let shift_hours = fleet.shift_hours.map(|hours| hours + u32::from(has_overtime));
    let fleet = Fleet { shift_hours, ..fleet };

    assert!(
        fleet.vehicles.is_none_or(|most| plan.days().len() <= most + usize::from(fleet.has_a_van))
    );
    plan.days().iter().for_each(|day| check_day(day, &fleet, &town, &demands, &end));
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
    assert!(plan.figure("fewest_vehicles") <= plan.days().len() as f64);
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 60, ..ProptestConfig::default() })]
    #[test]
    fn every_rule_holds_in_any_mix(
        roads in prop::collection::vec(select(&ROADS), BLOCKS.len()),
        demands in prop::collection::vec(demand(), 1..14),
        fleet in fleet(),
        extras in prop::sample::subsequence(&EXTRAS, 0..=4),
    ) {
        check_plan(roads, demands, fleet, extras);
    }
}
