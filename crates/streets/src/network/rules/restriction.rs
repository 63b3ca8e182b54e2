//! Decides whether a turn restriction applies to a vehicle.

use super::key::{Audience, TagReader};
use crate::network::Mode;

/// One rule that a restriction lays on a vehicle. A restriction with several keys may lay several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Whether the restriction's turn is the only one allowed (`only_*`), rather than banned
    /// (`no_*`).
    pub is_only: bool,
    /// Whether the rule holds only at certain times. It is obeyed all day regardless.
    pub is_timed: bool,
}

/// Returns the rules that a restriction's tags lay on the vehicle, or none if it is exempt.
pub fn bindings(reader: &mut TagReader) -> Vec<Binding> {
    let (tags, vehicle) = (reader.tags, reader.vehicle);
    let mut exempt = tags.get("except").unwrap_or_default().split([';', ',']);
    if exempt.any(|mode| vehicle.belongs_to(mode.trim())) {
        return Vec::new();
    }
    // The older form `type=restriction:hgv` narrows the plain `restriction` key. If the mode has a
    // key of its own too, the plain one may be meant for everybody.
    let is_addressed = match tags.get("type").and_then(|kind| kind.split_once(':')) {
        Some((_, mode)) if tags.get(&format!("restriction:{mode}")).is_none() => {
            vehicle.modes().iter().any(|(own, _)| *own == mode)
        }
        _ => vehicle.mode != Mode::Foot,
    };
    let has_old_hours = ["hour_on", "day_on", "time"].iter().any(|key| tags.get(key).is_some());
    let mut bindings = Vec::new();
    for statement in reader.statements("restriction", None) {
        if statement.audience == Audience::Everybody && !is_addressed {
            continue;
        }
        let (value, condition) = (statement.value, statement.condition);
        let is_only = value.starts_with("only_");
        let binds = (is_only || value.starts_with("no_")) && !value.ends_with("_on_red");
        let lifts = ["none", "no"].contains(&value);
        if !binds && !lifts && !value.ends_with("_on_red") && !["give_way", "stop"].contains(&value)
        {
            reader.unknown.push(statement.tag());
        }
        if (binds || lifts)
            && condition == Default::default()
            && statement.audience != Audience::Lighter
        {
            bindings.clear();
        }
        let is_timed = has_old_hours || condition.sometimes.is_some();
        bindings.extend(binds.then_some(Binding { is_only, is_timed }));
    }
    bindings
}
