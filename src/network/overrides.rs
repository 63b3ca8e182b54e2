//! Local knowledge that the map lacks, applied by rewriting the map's tags.

use super::{Class, runs_as_drawn};
use crate::osm::{Map, NodeId, Tags, WayId};

const ACCESS_KEYS: &[&str] =
    &["access", "vehicle", "motor_vehicle", "motorcar", "hgv", "goods", "bicycle", "foot"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Override {
    Open,
    Close,
    Reverse,
    TwoWay,
    LiftLimits,
    LiftBarrier,
    LiftRestriction,
}

/// Why an override cannot be applied to the object with this id.
#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OverrideFault {
    NoSuchBarrier(i64),
    NoSuchRestriction(i64),
    NoSuchWay(i64),
    NotOneWay(i64),
}

impl Override {
    pub fn apply(self, map: &mut Map, id: i64) -> Result<(), OverrideFault> {
        match self {
            Self::LiftBarrier => {
                let lifted = map.barriers.remove(&NodeId(id));
                lifted.map(drop).ok_or(OverrideFault::NoSuchBarrier(id))
            }
            Self::LiftRestriction => {
                let index = map.restrictions.iter().position(|restriction| restriction.id.0 == id);
                map.restrictions.remove(index.ok_or(OverrideFault::NoSuchRestriction(id))?);
                Ok(())
            }
            _ => {
                let index = map.way_index(WayId(id)).ok_or(OverrideFault::NoSuchWay(id))?;
                self.retag(&mut map.ways[index].tags).ok_or(OverrideFault::NotOneWay(id))
            }
        }
    }

    /// `None` for reversing a way that has no direction.
    fn retag(self, tags: &mut Tags) -> Option<()> {
        let stem = |key: &str| key.split(':').next().unwrap_or_default().to_string();
        let is_directional = |key: &str| {
            let is_one_sided = key.ends_with(":forward") || key.ends_with(":backward");
            stem(key) == "oneway" || (ACCESS_KEYS.contains(&stem(key).as_str()) && is_one_sided)
        };
        match self {
            Self::Close => {
                tags.remove_where(|key| ACCESS_KEYS.contains(&stem(key).as_str()));
                tags.set("access", "no");
            }
            Self::Open => {
                let is_access =
                    |key: &str| ACCESS_KEYS.contains(&stem(key).as_str()) && !is_directional(key);
                tags.remove_where(|key| is_access(key) || ["impassable", "area"].contains(&key));
                tags.set("vehicle", "yes");
                tags.set("foot", "yes");
                if Class::of(tags) == Class::Other {
                    tags.set("highway", "service");
                }
            }
            Self::Reverse => {
                let is_implied = tags.get("junction").is_some() || tags.is("highway", "motorway");
                let stated = tags.get("oneway").or(is_implied.then_some("yes"))?;
                let reversed = if runs_as_drawn(stated)? { "-1" } else { "yes" };
                tags.remove_where(is_directional);
                tags.set("oneway", reversed);
            }
            Self::TwoWay => {
                tags.remove_where(is_directional);
                tags.set("oneway", "no");
            }
            Self::LiftLimits => {
                tags.remove_where(|key| key.starts_with("max") && stem(key) != "maxspeed")
            }
            Self::LiftBarrier | Self::LiftRestriction => {}
        }
        Some(())
    }
}
