//! Expresses an override as changes to OSM tags.

use roundsman_streets::{
    ADDED_BARRIER, Class, Tag, Tags, implying_tag, is_limit_key, runs_as_drawn,
};

use super::action::Action;

const ACCESS_KEYS: [&str; 8] =
    ["access", "vehicle", "motor_vehicle", "motorcar", "hgv", "goods", "bicycle", "foot"];

/// Changes `tags` as `action` asks. Returns `None` if asked to reverse a way that is not one-way.
pub fn retag(action: Action, limits: &[Tag], tags: &mut Tags) -> Option<()> {
    match action {
        Action::Open => {
            // Lift all access bans, timed ones too, except those that make the way one-way.
            let is_plain_direction =
                |key: &str| is_directional(key) && !key.contains(":conditional");
            tags.remove_where(|key| is_access(key) && !is_plain_direction(key));
            tags.remove_where(|key| ["impassable", "area", "smoothness"].contains(&key));
            tags.set("vehicle", "yes");
            tags.set("foot", "yes");
            keep_one_sided_bans(tags);
            if matches!(Class::of(tags), Class::Steps | Class::Other) {
                tags.set("highway", "service");
            }
        }
        Action::Close => {
            tags.remove_where(is_access);
            tags.set("access", "no");
        }
        Action::Barrier => *tags = [("barrier", ADDED_BARRIER)].into_iter().collect(),
        Action::Reverse => {
            let stated = tags.get("oneway").or(implying_tag(tags).map(|_| "yes"))?;
            set_direction(tags, if runs_as_drawn(stated)? { "-1" } else { "yes" });
        }
        Action::TwoWay => set_direction(tags, "no"),
        Action::OneWay => set_direction(tags, "yes"),
        Action::OneWayBack => set_direction(tags, "-1"),
        Action::Limit => {
            for limit in limits {
                tags.remove_where(|key| family(key) == limit.key && !key.ends_with(":physical"));
                tags.set(&limit.key, &limit.value);
            }
        }
        Action::LiftLimits => tags.remove_where(is_limit_key),
        _ => {}
    }
    Some(())
}

/// Keeps a ban on one direction in force when a way is opened: the added `vehicle=yes` would
/// otherwise outrank `access:backward=no`. Bans on both directions are a closure, and are removed.
fn keep_one_sided_bans(tags: &mut Tags) {
    let is_banned = |tags: &Tags, direction: &str| {
        tags.iter().any(|(key, value)| is_access(key) && key.ends_with(direction) && value == "no")
    };
    if is_banned(tags, ":forward") && is_banned(tags, ":backward") {
        tags.remove_where(|key| is_access(key) && is_directional(key));
    }
    for direction in ["forward", "backward"] {
        if tags.is(&format!("access:{direction}"), "no") {
            tags.set(&format!("vehicle:{direction}"), "no");
        }
    }
}

fn set_direction(tags: &mut Tags, oneway: &str) {
    tags.remove_where(|key| family(key) == "oneway" || (is_access(key) && is_directional(key)));
    tags.set("oneway", oneway);
}

/// Returns the part of a key before its first colon.
fn family(key: &str) -> &str {
    key.split(':').next().unwrap_or_default()
}

fn is_access(key: &str) -> bool {
    ACCESS_KEYS.contains(&family(key))
}

fn is_directional(key: &str) -> bool {
    key.split(':').any(|part| part == "forward" || part == "backward")
}
