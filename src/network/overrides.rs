//! Local knowledge that the map lacks, applied by rewriting the map's tags.

use clap::ValueEnum;

use super::{Class, runs_as_drawn};
use crate::osm::{Map, NodeId, Tags, WayId};

const ACCESS_KEYS: &[&str] =
    &["access", "vehicle", "motor_vehicle", "motorcar", "hgv", "goods", "bicycle", "foot"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Override {
    Open,
    Close,
    Reverse,
    TwoWay,
    LiftLimits,
    LiftBarrier,
    LiftRestriction,
}

impl Override {
    /// The error says why it cannot be applied to the object with this id.
    pub fn apply(self, map: &mut Map, id: i64) -> Result<(), String> {
        match self {
            Self::LiftBarrier => {
                let lifted = map.barriers.remove(&NodeId(id));
                lifted.map(drop).ok_or(format!("the map has no barrier on a road at node {id}"))
            }
            Self::LiftRestriction => {
                let index = map.restrictions.iter().position(|restriction| restriction.id.0 == id);
                map.restrictions
                    .remove(index.ok_or(format!("the map has no turn restriction {id}"))?);
                Ok(())
            }
            _ => {
                let index = map
                    .way_index(WayId(id))
                    .ok_or(format!("the map has no road with way id {id}"))?;
                self.retag(&mut map.ways[index].tags).ok_or(format!("way {id} is not one-way"))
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
