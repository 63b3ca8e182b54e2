//! How fast a vehicle travels along a way when it is not serving it.

use super::class::Class;
use super::key::TagReader;
use super::quantities::quantity;
use crate::network::Mode;

/// The mean speed as a share of the speed limit. Lights, crossings and traffic keep it below 1.
const SHARE_OF_LIMIT: f64 = 0.8;
const WALKING_KMH: f64 = 4.8;
const CYCLING_KMH: f64 = 15.0;
const SLOWEST_KMH: f64 = 2.0;
/// The values of `maxspeed` that are valid but give no number.
const NO_FIGURE: [&str; 4] = ["none", "signals", "variable", "default"];
/// The factor on the speed where `oneway=alternating`, to allow for waiting for oncoming traffic.
const ALTERNATING_SLOWDOWN: f64 = 0.4;

/// Returns the travel speed in the given direction, in metres per second.
pub fn travel_speed(reader: &mut TagReader, class: Class, is_forward: bool) -> f64 {
    let (tags, mode) = (reader.tags, reader.vehicle.mode);
    let is_pushed = tags.is("bicycle", "dismount")
        || class == Class::Steps
        || (matches!(class, Class::Pedestrian | Class::Footway)
            && !matches!(tags.get("bicycle"), Some("yes" | "designated" | "permissive")));
    let mut kmh = match mode {
        Mode::Foot if class == Class::Steps => WALKING_KMH / 2.0,
        Mode::Foot => WALKING_KMH,
        Mode::Bicycle if is_pushed => WALKING_KMH,
        Mode::Bicycle => CYCLING_KMH,
        Mode::Truck | Mode::Van => motor_speed(class, speed_limit(reader, is_forward)),
    };
    if tags.is("oneway", "alternating") && mode != Mode::Foot {
        kmh *= ALTERNATING_SLOWDOWN;
    }
    kmh.max(SLOWEST_KMH) / 3.6
}

/// Returns the speed limit that holds all day, in km/h, if the tags give one.
fn speed_limit(reader: &mut TagReader, is_forward: bool) -> Option<f64> {
    let mut limit = None;
    for statement in reader.statements("maxspeed", Some(is_forward)) {
        // In a `;` list, the lowest limit counts.
        let parts: Option<Vec<f64>> = statement.value.split(';').map(limit_kmh).collect();
        match parts.and_then(|parts| parts.into_iter().reduce(f64::min)) {
            Some(kmh) if statement.condition.sometimes.is_none() => limit = Some(kmh),
            None if !NO_FIGURE.contains(&statement.value) => reader.unknown.push(statement.tag()),
            _ => {}
        }
    }
    limit
}

/// Returns a motor vehicle's mean speed in km/h, given the speed limit in km/h if it is known.
fn motor_speed(class: Class, limit: Option<f64>) -> f64 {
    // The speed where no limit is known, and the most that a high limit can raise it to.
    let (usual, most): (f64, f64) = match class {
        Class::Motorway => (70.0, 80.0),
        Class::Trunk => (50.0, 70.0),
        Class::Primary => (36.0, 60.0),
        Class::Secondary => (33.0, 50.0),
        Class::Tertiary => (30.0, 40.0),
        Class::Unclassified => (24.0, 30.0),
        Class::Residential => (22.0, 25.0),
        Class::Service => (14.0, 15.0),
        _ => (8.0, 10.0),
    };

    limit.map_or(usual, |limit| most.min(limit * SHARE_OF_LIMIT))
}

/// Parses a value of `maxspeed`, such as `50`, `30 mph` or `DE:urban`, into km/h.
pub(super) fn limit_kmh(text: &str) -> Option<f64> {
    if let Some((number, unit)) = quantity(text) {
        let per_unit = match unit {
            "" | "km/h" | "kmh" | "kph" => 1.0,
            "mph" => 1.609,
            _ => return None,
        };
        return (number > 0.0).then_some(number * per_unit);
    }
    let (country, zone) = text.split_once(':').unwrap_or(("", text));
    let per_unit = if ["GB", "UK", "US"].contains(&country) { 1.609 } else { 1.0 };
    match zone {
        "walk" | "living_street" => Some(7.0),
        "urban" => Some(50.0),
        "rural" | "nsl_single" => Some(80.0),
        "motorway" | "nsl_dual" => Some(110.0),
        _ => Some(quantity(zone.trim_start_matches("zone").trim_start_matches(':'))?.0 * per_unit),
    }
}
