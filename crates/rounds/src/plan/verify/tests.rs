//! One sound plan, spoilt in one way for each rule.
//!
//! ```text
//! depot 1 --12-- 2 --23-- 3 tip      Way 35 is one-way, from 3 to 5.
//!                |24      |35        The turn from way 12 into way 24 is banned.
//!                4 --45-- 5
//! ```
//!
//! The sound plan serves the right kerb of way 23 and all of way 45, and unloads on the way home.

use std::sync::Arc;

use roundsman_base::{Cancel, Hours};
use roundsman_demands::{Day, DaySet, Kerbs, Landing, Landings, Match, Piece, Reason, Row, Rows};
use roundsman_engine::problem::{KindId, Order, PartOfDay, Route, Sign, Solution, Stop};
use roundsman_messages::SilentListener;
use roundsman_streets::{
    Hand, LonLat, Map, Mode, Network, NodeId, Profile, RelationId, Restriction, SegmentId, Tags,
    Way, WayId,
};
use strum::VariantArray;

use super::*;
use crate::plan::{Leftover, VerifiedPlan};
use crate::week::Patterns;
use crate::work::{BothKerbs, Finish, LandedRows, Rates, Service, SitedTip, Style, Terms};

const MINUTE: Time = Time(600);
const EIGHT: Time = Time(8 * Time::HOUR.0);

struct Case {
    workload: Workload,
    route: Itinerary,
    unserved: Vec<TaskId>,
    /// The sets of days that every row allows. The sound plan is driven on Monday.
    allowed: Vec<DaySet>,
    landings: Landings,
    /// The plan for Tuesday, in the cases that need a second day.
    tuesday: Option<VerifiedPlan>,
    solution: Solution,
}

fn streets() -> Arc<Streets> {
    let corners = [(1, 0.0, 0.0), (2, 1.0, 0.0), (3, 2.0, 0.0), (4, 1.0, -1.0), (5, 2.0, -1.0)];
    let position = |(id, east, north): (i64, f64, f64)| {
        (NodeId(id), LonLat { lon: east / 1e3, lat: north / 1e3 })
    };
    let way = |id: i64| Way {
        id: WayId(id),
        nodes: vec![NodeId(id / 10), NodeId(id % 10)],
        tags: Tags::parse(if id == 35 { "highway=road, oneway=yes" } else { "highway=road" }),
    };
    let ban = Restriction {
        id: RelationId(1),
        tags: Tags::parse("type=restriction, restriction=no_right_turn"),
        from: vec![WayId(12)],
        via_nodes: vec![NodeId(2)],
        via_ways: Vec::new(),
        to: vec![WayId(24)],
    };
    let map = Map {
        ways: [12, 23, 24, 35, 45].map(way).into(),
        positions: corners.map(position).into_iter().collect(),
        restrictions: vec![ban],
        ..Map::default()
    };
    Arc::new(Streets::new(Arc::new(map), Mode::Truck))
}

fn segment(streets: &Streets, way: i64) -> SegmentId {
    streets.segments_of(WayId(way)).next().unwrap()
}

fn terms(streets: &Streets) -> Terms {
    let junction = |node| streets.junction_at(NodeId(node)).unwrap();
    let truck = FleetType {
        name: String::new(),
        count: Some(1),
        numbers: Some(1),
        capacity: Load::limit(Some(10.0), None),
        shift: Some(Time::HOUR),
        overtime: MINUTE,
        start: Some(EIGHT),
        rates: Rates::default(),
        rest: Some(Break { after: MINUTE, lasts: MINUTE, hours: None }),
        size: 0,
        depots: vec![junction(1)],
        finish: Finish::Depot,
    };
    Terms {
        types: vec![truck],
        tips: vec![SitedTip {
            name: "Tip".into(),
            unloading: MINUTE,
            gate_fee: None,
            junctions: vec![junction(3)],
        }],
        service: Service {
            working_speed: 2.0,
            stop_time: Time::ZERO,
            seconds_per_unit: 0.0,
            depot_unloading: MINUTE,
            returns_empty: true,
            both_kerbs: BothKerbs::OnePass,
            unstated_is_both: false,
            working_side: Some(Hand::Right),
            is_working_side_stated: false,
            crossing_time: None,
        },
        reloads: true,
        balance: false,
        compact: false,
        style: Style::Shortest,
        break_hours: None,
        is_ordered: false,
        kept: Vec::new(),
        numbered: Default::default(),
    }
}

fn days(days: &[usize]) -> DaySet {
    days.iter().copied().map(Day).collect()
}

fn sound_case() -> Case {
    let streets = streets();
    let landing = |way, kerbs| {
        let piece = Piece::new(streets.whole(segment(&streets, way)), true);
        Landing::Matched(Match::of(vec![Piece { kerbs, ..piece }]))
    };
    let landings = Landings::from_vec(vec![
        landing(23, Kerbs::One(Hand::Right)),
        landing(45, Kerbs::Unstated),
    ]);
    let plain = Row { demand: Some(5.0), vehicle: Some("1".into()), ..Row::default() };
    let hours = Hours { earliest: Some(EIGHT), latest: Some(EIGHT + Time::HOUR) };
    let rows = Rows::from_vec(vec![Row { hours: Some(hours), ..plain.clone() }, plain]);

    let (terms, profiles) = (terms(&streets), [Profile::usual(Mode::Truck)]);
    let network = Network::new(Arc::clone(&streets), &profiles, terms.sites(), &Cancel::default());
    let workload = Workload::new(
        &Arc::new(network.unwrap()),
        &terms,
        LandedRows { streets: &streets, rows: &rows, landings: &landings },
        |_| Vec::new(),
        &SilentListener::default(),
    )
    .unwrap();
    let stops =
        vec![Stop::Serve(TaskId::new(0), Sign::Plus), Stop::Serve(TaskId::new(1), Sign::Minus)];
    let solution =
        Solution { routes: vec![Route::new(KindId::new(0), stops)], unserved: Vec::new() };
    let route = VerifiedPlan::new(&workload, &landings, &solution).unwrap().routes.remove(0);
    Case {
        workload,
        route,
        unserved: Vec::new(),
        allowed: vec![days(&[0])],
        landings,
        tuesday: None,
        solution,
    }
}

impl Case {
    /// Replaces the route with a drive through these nodes that serves nothing.
    fn drive(&mut self, nodes: &[i64]) {
        let (streets, first) = (&self.workload.network.streets, self.route.legs[0].clone());
        let leg = |pair: &[i64]| {
            let way = 10 * pair[0].min(pair[1]) + pair[0].max(pair[1]);
            Leg {
                stretch: streets.whole(segment(streets, way)),
                is_forward: pair[0] < pair[1],
                ..first.clone()
            }
        };
        self.route.legs = nodes.windows(2).map(leg).collect();
    }

    /// Returns the leg that serves the kerb of way 23.
    fn kerb_leg(&mut self) -> &mut Leg {
        &mut self.route.legs[1]
    }

    fn truck(&mut self) -> &mut FleetType {
        &mut self.workload.terms.types[0]
    }

    fn spoil(&mut self, violation: Violation) {
        match violation {
            Violation::StartsAway => self.drive(&[2, 1]),
            Violation::EndsAway => self.drive(&[1, 2]),
            Violation::ClosedRoad => self.drive(&[1, 2, 3, 5, 3, 2, 1]),
            Violation::UnloadsAway => self.route.legs[0].unloading = Some((TipId::new(0), MINUTE)),
            Violation::JumpInBlock => self.kerb_leg().stretch.to -= 10.0,
            Violation::JumpAtJunction => drop(self.route.legs.remove(2)),
            Violation::IllegalTurn => self.drive(&[1, 2, 3, 2, 1]),
            Violation::BannedTurn => self.drive(&[1, 2, 4, 5, 4, 2, 1]),
            Violation::Overload => self.truck().capacity = Load::limit(Some(9.0), None),
            Violation::SecondTrip => {
                self.workload.terms.reloads = false;
                self.kerb_leg().trip = 2;
            }
            Violation::HomeLoaded => {
                let tip = self.route.legs.iter().position(|leg| leg.unloading.is_some()).unwrap();
                // Skip the tip, and drive straight home from the corner before it.
                self.route.legs.drain(tip..tip + 2);
                let load = self.route.legs[tip - 1].load;
                self.route.legs[tip].load = load;
            }
            Violation::WrongDeparture => self.route.departure += MINUTE,
            Violation::ClockJump => self.kerb_leg().starts += Time(1),
            Violation::MissedBreak => {
                for leg in &mut self.route.legs {
                    leg.wait += std::mem::take(&mut leg.rest);
                }
            }
            Violation::Overtime => {
                let shift = self.route.totals().time - MINUTE - Time(1);
                self.truck().shift = Some(shift);
            }
            Violation::UnaskedService => self.kerb_leg().task = None,
            Violation::WrongStreet => self.kerb_leg().task = Some(TaskId::new(1)),
            Violation::WrongVehicle => self.route.vehicle = 2,
            Violation::WrongKerb => {
                self.kerb_leg().service.as_mut().unwrap().side = Some(Hand::Left)
            }
            Violation::FarKerb => self.workload.terms.service.working_side = Some(Hand::Left),
            Violation::MissedWindow => {
                self.truck().start = None;
                self.route.departure += Time::HOUR;
                self.route.legs.iter_mut().for_each(|leg| leg.starts += Time::HOUR);
            }
            Violation::ServedAndUnserved => self.unserved.push(TaskId::new(0)),
            Violation::LostOrRepeatedPass => self.route.legs[0].task = Some(TaskId::new(0)),
            Violation::WrongDay => self.allowed = vec![days(&[1])],
            Violation::MissedVisit => self.allowed = vec![days(&[0, 3])],
            Violation::BlockOnSeveralDays => {
                // A third row lies on the street of the first, and is left over on Tuesday.
                self.allowed = vec![days(&[0]), days(&[1])];
                let row = self.landings.push(self.landings[0].clone());
                let stretch = self.route.legs[1].stretch;
                let leftovers =
                    vec![Leftover { row, stretch, reason: Reason::NoRoom { pinned: None } }];
                self.tuesday =
                    Some(VerifiedPlan { routes: Vec::new(), leftovers, ..self.monday() });
            }
            Violation::CrewChangesType => {
                self.allowed = vec![days(&[0, 1])];
                let monday = self.monday();
                self.tuesday.insert(monday).routes[0].of_type = 1;
            }
            Violation::OutOfOrder => {
                let first = self.route.legs.iter().find_map(|leg| leg.task).unwrap();
                self.workload.problem.order =
                    Order::new(2, &[(first, PartOfDay::Last)], Vec::new()).unwrap();
            }
            Violation::TooManyVehicles => self.truck().count = Some(0),
        }
    }

    fn monday(&self) -> VerifiedPlan {
        VerifiedPlan::new(&self.workload, &self.landings, &self.solution).unwrap()
    }

    fn violation(&self) -> Option<Violation> {
        let week = || {
            let own = Patterns { options: self.allowed.clone(), ..Patterns::default() };
            let patterns = &index_vec![own; self.landings.len()];
            let rules = WeekRules {
                streets: &self.workload.network.streets,
                landings: &self.landings,
                patterns,
            };
            let monday = sound_case().monday();
            let days: Vec<_> =
                (0..).map(Day).zip([&monday].into_iter().chain(&self.tuesday)).collect();
            verify_week(&rules, &days)
        };
        let routes = std::slice::from_ref(&self.route);
        verify(&self.workload, routes, &self.unserved)
            .and_then(|()| week())
            .err()
            .map(|failed| failed.violation)
    }
}

#[test]
fn each_rule_refuses_a_plan_that_breaks_it() {
    assert_eq!(sound_case().violation(), None);
    for &violation in Violation::VARIANTS {
        let mut case = sound_case();
        case.spoil(violation);
        assert_eq!(case.violation(), Some(violation));
    }
}

#[test]
fn a_pass_that_is_neither_served_nor_reported_is_lost() {
    let Case { workload, .. } = sound_case();
    let lost = FailedCheck { vehicle: None, violation: Violation::LostOrRepeatedPass };
    assert_eq!(verify(&workload, &[], &[TaskId::new(0)]), Err(lost));
    assert_eq!(verify(&workload, &[], &[TaskId::new(0), TaskId::new(1)]), Ok(()));
}

#[test]
fn a_load_that_is_misstated_is_refused_even_if_it_fits() {
    let mut case = sound_case();
    case.kerb_leg().load = Load::ZERO;
    assert_eq!(case.violation(), Some(Violation::Overload));
}

#[test]
fn a_break_outside_its_hours_is_missed() {
    let mut case = sound_case();
    let starts = case.route.break_starts.unwrap();
    let mut with_hours = |earliest, latest| {
        let hours = Hours { earliest: Some(earliest), latest: Some(latest) };
        case.workload.terms.break_hours = Some(hours);
        case.violation()
    };
    assert_eq!(with_hours(starts, starts + MINUTE), None);
    assert_eq!(with_hours(starts + Time(1), starts + MINUTE), Some(Violation::MissedBreak));
}
