//! Tests of how tags are turned into access, speeds, limits and restrictions.

use roundsman_base::Time;

use super::Access::{Closed, Local, Open, Timed};
use super::*;
use crate::network::Mode::{self, Bicycle, Foot, Truck, Van};
use crate::network::Size;

fn usual(mode: Mode) -> Vehicle {
    Vehicle { mode, size: mode.usual_size() }
}

fn passage(text: &str, vehicle: Vehicle) -> Passage {
    Passage::new(&Tags::parse(&format!("{text}, highway=residential")), vehicle)
}

fn assert_ways(cases: &[(Mode, &str, [Access; 2])]) {
    for &(mode, text, expected) in cases {
        assert_eq!(passage(text, usual(mode)).access, expected, "{mode:?} on {text}");
    }
}

#[test]
fn each_class_takes_its_own_modes() {
    assert_ways(&[
        (Truck, "highway=footway", [Closed; 2]),
        (Truck, "highway=footway, access=yes", [Closed; 2]),
        (Truck, "highway=pedestrian, motor_vehicle=delivery", [Local; 2]),
        (Truck, "highway=steps, hgv=yes", [Closed; 2]),
        (Truck, "highway=track", [Open; 2]),
        (Truck, "area=yes", [Closed; 2]),
        (Truck, "highway=service, service=emergency_access", [Closed; 2]),
        (Van, "highway=busway", [Closed; 2]),
        (Van, "impassable=yes", [Closed; 2]),
        (Bicycle, "highway=footway", [Open; 2]),
        (Bicycle, "highway=steps", [Closed; 2]),
        (Bicycle, "highway=trunk, motorroad=yes", [Closed; 2]),
        (Foot, "highway=motorway_link", [Closed; 2]),
        (Foot, "highway=pedestrian, area=yes", [Open; 2]),
        (Foot, "highway=construction", [Closed; 2]),
    ]);
}

#[test]
fn the_most_specific_access_key_decides() {
    assert_ways(&[
        (Truck, "access=no, hgv=yes", [Open; 2]),
        (Truck, "access=yes, motor_vehicle=agricultural", [Closed; 2]),
        (Truck, "vehicle=psv;delivery", [Local; 2]),
        (Truck, "access=private", [Local; 2]),
        (Van, "hgv=no", [Open; 2]),
        (Van, "goods=no", [Closed; 2]),
        (Bicycle, "vehicle=no", [Closed; 2]),
        (Foot, "vehicle=no", [Open; 2]),
    ]);
}

#[test]
fn one_ways_bind_each_mode_as_signed() {
    assert_ways(&[
        (Truck, "oneway=yes", [Open, Closed]),
        (Truck, "oneway=-1", [Closed, Open]),
        (Truck, "oneway=yes, oneway:hgv=no", [Open; 2]),
        (Truck, "junction=roundabout", [Open, Closed]),
        (Truck, "junction=circular, oneway=no", [Open; 2]),
        (Truck, "highway=motorway", [Open, Closed]),
        (Truck, "highway=motorway_link", [Open; 2]),
        (Truck, "motor_vehicle:backward=no", [Open, Closed]),
        (Truck, "oneway=reversible", [Closed; 2]),
        (Truck, "oneway=alternating", [Open; 2]),
        (Bicycle, "oneway=yes", [Open, Closed]),
        (Bicycle, "oneway=yes, oneway:bicycle=no", [Open; 2]),
        (Bicycle, "oneway=yes, cycleway:left=opposite_lane", [Open; 2]),
        (Foot, "oneway=yes", [Open; 2]),
        (Foot, "oneway:foot=yes", [Open, Closed]),
    ]);
}

#[test]
fn size_limits_are_read_in_every_unit() {
    assert_ways(&[
        (Truck, "maxweight=7,5", [Closed; 2]),
        (Truck, "maxweight=18 t", [Open; 2]),
        (Truck, "maxweight=17500 kg", [Closed; 2]),
        (Truck, "maxweight=30,000 lbs", [Closed; 2]),
        (Truck, "maxweight=19 st", [Closed; 2]),
        (Truck, "maxweightrating:hgv=7.5", [Closed; 2]),
        (Truck, "maxweight=3.5, maxweight:hgv=none", [Open; 2]),
        (Truck, "maxheight=11'5\"", [Closed; 2]),
        (Truck, "maxheight=11'6\"", [Open; 2]),
        (Truck, "maxheight=default", [Open; 2]),
        (Truck, "maxwidth:physical=2.2", [Closed; 2]),
        (Truck, "maxlength=25 ft", [Closed; 2]),
        (Van, "maxweight=3.5", [Open; 2]),
        (Van, "maxweight:hgv=2", [Open; 2]),
        (Bicycle, "maxheight=2", [Open; 2]),
    ]);
}

#[test]
fn timed_bans_apply_and_timed_permissions_do_not() {
    assert_ways(&[
        (Truck, "maxweight=7.5, maxweight:conditional=none @ destination", [Local; 2]),
        (Truck, "maxweight=7.5, maxweight:conditional=none @ (22:00-06:00)", [Closed; 2]),
        (Truck, "motor_vehicle:conditional=no @ (Mo-Fr 08:00-09:00; Sa 10:00-12:00)", [Timed; 2]),
        (Truck, "hgv=yes, motor_vehicle:conditional=no @ (Su)", [Open; 2]),
        (Truck, "access=no, access:conditional=yes @ (06:00-11:00)", [Closed; 2]),
        (Truck, "vehicle:conditional=no @ (weight > 7.5)", [Closed; 2]),
        (Van, "vehicle:conditional=no @ (weight > 7.5)", [Open; 2]),
        (Truck, "oneway:conditional=yes @ (07:00-09:00)", [Open, Timed]),
    ]);
}

#[test]
fn an_access_tag_outranks_a_barriers_type() {
    for (mode, text, expected) in [
        (Truck, "barrier=bollard", Closed),
        (Truck, "barrier=bollard, motor_vehicle=yes", Open),
        (Truck, "barrier=bollard, bollard=rising", Open),
        (Truck, "barrier=block, access=private", Closed),
        (Truck, "barrier=jersey_barrier, access=yes", Closed),
        (Truck, "barrier=bollard, access=no, motorcar=yes", Closed),
        (Truck, "barrier=bollard, motorcar=yes", Open),
        (Truck, "barrier=bollard, bollard=removable, access=private", Local),
        (Truck, "barrier=chain", Closed),
        (Truck, "barrier=chain, access=private", Local),
        (Truck, "barrier=gate, hgv:conditional=no @ (22:00-06:00)", Timed),
        (Truck, "barrier=gate, width=1.2", Closed),
        (Truck, "maxheight=3", Closed),
        (Truck, "maxheight=4, access=no", Open),
        (Foot, "barrier=wall, access=yes", Closed),
        (Truck, "barrier=something_new", Closed),
        (Truck, "barrier=gate", Open),
        (Truck, "barrier=gate, locked=yes", Closed),
        (Truck, "barrier=gate, access=private", Local),
        (Truck, "barrier=kerb, kerb=raised", Closed),
        (Truck, "barrier=height_restrictor, maxheight=2.6", Closed),
        (Van, "barrier=height_restrictor, maxheight=2.6", Open),
        (Bicycle, "barrier=bollard", Open),
        (Bicycle, "barrier=stile", Closed),
        (Foot, "barrier=stile", Open),
        (Foot, "barrier=gate, access=no", Closed),
    ] {
        let gate = Gate::new(&Tags::parse(text), usual(mode));
        assert_eq!(gate.access(), expected, "{mode:?} at {text}");
    }
}

#[test]
fn speed_limits_are_read_in_every_form() {
    let read = |text| speed::limit_kmh(text).map(f64::round);
    let limits = ["50", "20 mph", "walk", "DE:urban", "DE:zone30", "signals", "0"].map(read);
    assert_eq!(limits, [Some(50.0), Some(32.0), Some(7.0), Some(50.0), Some(30.0), None, None]);
}

#[test]
fn mode_direction_and_condition_combine_in_every_family() {
    assert_ways(&[
        (Truck, "motor_vehicle:forward:conditional=no @(Mo-Fr 07:30-09:30; PH off)", [Timed, Open]),
        (Truck, "hgv:conditional:backward=no @ (weight>7.5)", [Open, Closed]),
        (Truck, "access:hgv=no", [Closed; 2]),
        (Truck, "access=no, hgv:forward=yes", [Open, Closed]),
        (Truck, "access:backward=no, hgv=yes", [Open; 2]),
        (Truck, "oneway:hgv:conditional=yes @ (07:00-09:00)", [Open, Timed]),
        (Van, "oneway:hgv:conditional=yes @ (07:00-09:00)", [Open; 2]),
        (Truck, "oneway=yes, oneway:conditional=-1 @ (16:00-19:00)", [Timed, Closed]),
        (Truck, "maxweight:backward=7.5", [Open, Closed]),
        (Truck, "maxheight:hgv:forward:conditional=3 @ (08:00-18:00)", [Timed, Open]),
        (Truck, "maxweight:motor_vehicle=7.5", [Closed; 2]),
        (Truck, "maxweight=7.5, maxweight:destination=none", [Local; 2]),
        (Truck, "hgv:lanes=no|yes, hgv:national_network=no, maxlength:bus=5", [Open; 2]),
    ]);
}

#[test]
fn every_clause_and_every_part_of_a_condition_is_read() {
    assert_ways(&[
        (Truck, "hgv=no, hgv:conditional=yes @ (weight<20)", [Open; 2]),
        (Truck, "hgv=no, hgv:conditional=yes @ (weight<=12)", [Closed; 2]),
        (Truck, "hgv=no, hgv:conditional=yes @ destination", [Local; 2]),
        (Truck, "hgv=no, hgv:conditional=yes @ (delivery AND 06:00-11:00)", [Closed; 2]),
        (Truck, "hgv=no, hgv:conditional=yes @ (permit_holder AND length > 5)", [Closed; 2]),
        (Truck, "hgv=no, hgv:conditional=yes @ (weight<20 AND length<8)", [Closed; 2]),
        (Truck, "hgv:conditional=yes @ (Su); no @ (length > 8)", [Closed; 2]),
        (Truck, "hgv:conditional=no @ (weight>7.5); yes @ destination", [Local; 2]),
        (Truck, "hgv:conditional=no @ Mo 08:00-09:00; Tu 10:00-11:00; no @ wet", [Timed; 2]),
        (Truck, "hgv:conditional=no @ (weight>7.5 AND 22:00-06:00)", [Timed; 2]),
        (Truck, "hgv:conditional=no @ (weight>26 AND 22:00-06:00); no @ hazmat", [Open; 2]),
        (Truck, "hgv:conditional=destination @ (weight>7.5)", [Local; 2]),
        (Truck, "hgv:conditional=no @ 24/7", [Closed; 2]),
        (Truck, "highway=pedestrian, hgv:conditional=yes @ delivery", [Local; 2]),
        (
            Truck,
            "maxlength=7, maxlength:conditional=none @ disabled; none @ emergency",
            [Closed; 2],
        ),
    ]);
}

#[test]
fn a_ban_on_cars_binds_a_truck_and_a_permission_for_cars_does_not_free_it() {
    assert_ways(&[
        (Truck, "motorcar=no", [Closed; 2]),
        (Truck, "motor_vehicle=no, motorcar=yes", [Closed; 2]),
        (Van, "motor_vehicle=no, motorcar=yes", [Open; 2]),
        (Truck, "oneway=yes, oneway:motorcar=no", [Open, Closed]),
        (Truck, "hgv=local", [Open; 2]),
        (Truck, "access=local", [Local; 2]),
    ]);
    let heavy_van = Vehicle { mode: Van, size: Size { weight: 7.0, ..Van.usual_size() } };
    for (text, expected) in
        [("hgv=no, goods=yes", Closed), ("access=no, hgv=yes", Open), ("maxweight:hgv=5", Closed)]
    {
        assert_eq!(passage(text, heavy_van).access, [expected; 2], "{text}");
    }
}

#[test]
fn a_key_for_the_mode_opens_what_its_class_closes() {
    assert_ways(&[
        (Foot, "highway=busway", [Closed; 2]),
        (Foot, "highway=busway, foot=yes", [Open; 2]),
        (Truck, "highway=busway, motor_vehicle=destination", [Local; 2]),
        (Foot, "highway=trunk, motorroad=yes, foot=yes", [Open; 2]),
        (Bicycle, "highway=steps, bicycle=dismount", [Open; 2]),
        (Foot, "highway=construction, foot=yes", [Closed; 2]),
    ]);
}

#[test]
fn cyclists_may_use_a_lane_against_the_traffic_in_any_of_its_forms() {
    assert_ways(&[
        (Bicycle, "oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1", [Open; 2]),
        (Bicycle, "oneway=yes, cycleway:right=track, cycleway:right:oneway=no", [Open; 2]),
        (Bicycle, "oneway=yes, cycleway:right=lane, cycleway:right:oneway=yes", [Open, Closed]),
        (Bicycle, "oneway=yes, cycleway:left=separate, cycleway:left:oneway=-1", [Open, Closed]),
        (Bicycle, "oneway=yes, bicycle:backward=yes", [Open; 2]),
        (Bicycle, "oneway=yes, cycleway=opposite, oneway:bicycle=yes", [Open, Closed]),
        (Truck, "oneway=yes, cycleway=opposite", [Open, Closed]),
    ]);
}

#[test]
fn what_is_too_narrow_too_weak_or_too_rough_is_closed() {
    assert_ways(&[
        (Truck, "width=1.5", [Closed; 2]),
        (Truck, "width=2.5", [Open; 2]),
        (Truck, "width=narrow", [Open; 2]),
        (Bicycle, "width=1.5", [Open; 2]),
        (Truck, "maxaxleload=6", [Closed; 2]),
        (Truck, "maxaxleload=10", [Open; 2]),
        (Truck, "maxheight=120 in", [Closed; 2]),
        (Truck, "maxheight=3000 mm", [Closed; 2]),
        (Truck, "maxheight=4; 3.2", [Closed; 2]),
        (Truck, "maxweight=19 tons", [Closed; 2]),
        (Van, "smoothness=impassable", [Closed; 2]),
        (Foot, "smoothness=impassable", [Open; 2]),
    ]);
}

#[test]
fn what_is_not_understood_is_listed_and_never_taken_for_a_figure() {
    for (text, expected) in [
        ("maxheight=2 fathoms", Local),
        ("maxweight=75 q", Local),
        ("maxweight=7500", Local),
        ("hgv=perhaps", Closed),
        ("hgv:conditional=no", Timed),
        ("hgv:conditional=no @ (weight > 3 stone)", Timed),
        ("oneway=sideways", Open),
        ("maxspeed=9 knots", Open),
        ("highway=skyway", Closed),
    ] {
        let passage = passage(text, usual(Truck));
        let unknown: Vec<String> = passage.unknown.iter().map(Tag::to_string).collect();
        assert_eq!((passage.access[0], unknown), (expected, vec![text.to_string()]));
    }
}

#[test]
fn a_speed_limit_follows_the_mode_and_the_direction() {
    let text = "highway=primary, maxspeed=70, maxspeed:hgv=50, maxspeed:hgv:backward=30";
    let kmh = |mode| passage(text, usual(mode)).speed.map(|speed| (speed * 3.6).round());
    assert_eq!((kmh(Truck), kmh(Van)), ([40.0, 24.0], [56.0; 2]));
}

#[test]
fn a_restriction_binds_unless_it_is_lifted_for_this_vehicle_all_day() {
    for (mode, text, binds) in [
        (Truck, "restriction=no_left_turn, except=motorcar;goods", true),
        (Van, "restriction=no_left_turn, except=psv; motorcar", false),
        (Truck, "restriction=no_left_turn, except=hgv", false),
        (Truck, "restriction=no_left_turn, restriction:hgv:conditional=none @ (22:00-05:00)", true),
        (Truck, "restriction=no_left_turn, restriction:hgv=none", false),
        (Truck, "restriction:conditional=none @ (Su); no_left_turn @ (07:00-09:00)", true),
        (Truck, "restriction:conditional=no_left_turn @ (weight>7.5)", true),
        (Van, "restriction:conditional=no_left_turn @ (weight>7.5)", false),
        (Van, "type=restriction:hgv, restriction=no_left_turn", false),
        (Van, "type=restriction:hgv, restriction=no_left_turn, restriction:hgv=no_left_turn", true),
        (Foot, "restriction=no_left_turn", false),
        (Foot, "restriction:foot=no_left_turn", true),
    ] {
        let found = bindings(&mut TagReader::new(&Tags::parse(text), usual(mode)));
        assert_eq!(!found.is_empty(), binds, "{mode:?} at {text}");
    }
}

#[test]
fn a_timed_ban_holds_within_the_hours_of_any_day() {
    let hour = |hours: f64| Time::from_seconds(hours * 3600.0);
    for (when, holds_at, is_free_at) in [
        ("Mo-Sa 07:30-09:00, 17:00-19:30; PH off", 18.0, 12.0),
        ("15:00-05:00; Su: 12:00-05:00", 4.9, 5.0),
        ("22:00-06:00", 25.0, 31.0),
        ("Mo-Fr 09:00-12:00, 15-17", 16.0, 13.0),
        ("Dec 10-24 08:00 - 09:00", 8.5, 12.0),
        ("Mo-Fr 07:00-09:00, PH off", 8.0, 6.9),
    ] {
        let ban = TimedBan { tag: Tag::new("", ""), when: when.into() };
        let holds = |at| ban.may_hold_between(hour(at), hour(at + 0.05));
        assert_eq!((holds(holds_at), holds(is_free_at)), (true, false), "{when}");
    }
    for when in ["Su", "wet", "sunset-sunrise", "Mo 08:00-09:00; Su", "Jul 01-15", "06:58-07:00"] {
        let ban = TimedBan { tag: Tag::new("", ""), when: when.into() };
        assert!(ban.may_hold_between(hour(6.5), hour(7.5)), "{when}");
    }
}
