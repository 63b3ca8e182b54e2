use super::Access::{Closed, Local, Open, Timed};
use super::Mode::{Bicycle, Foot, Truck, Van};
use super::*;

fn assert_ways(cases: &[(Mode, &str, [Access; 2])]) {
    for &(mode, text, expected) in cases {
        let tags = Tags::parse(&format!("{text}, highway=residential"));
        let passage = Passage::new(&tags, mode, mode.usual_size());
        assert_eq!(passage.access, expected, "{mode:?} on {text}");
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
fn conditional_bans_apply_and_conditional_permissions_do_not() {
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
        let gate = Gate::new(&Tags::parse(text), mode, mode.usual_size());
        assert_eq!(gate.access, expected, "{mode:?} at {text}");
    }
}

#[test]
fn speed_limits_are_read_in_every_form() {
    let read = |text| speed::limit_kmh(text).map(f64::round);
    let limits = ["50", "20 mph", "walk", "DE:urban", "DE:zone30", "signals", "0"].map(read);
    assert_eq!(limits, [Some(50.0), Some(32.0), Some(7.0), Some(50.0), Some(30.0), None, None]);
}
