//! Builds the map from a file. The ways are read first and the nodes in a later pass, so that only
//! the nodes of roads are held in memory. If an object occurs more than once, its newest version
//! counts.

use std::path::Path;

use osmpbfreader::{NodeId, OsmId, OsmObj, Relation, WayId};
use roundsman_messages::{Error, Listener, Result, SilentListener};
use rustc_hash::{FxHashMap, FxHashSet};

use super::map::{Map, Restriction, Way};
use super::messages::{MapFault, MapNotice};
use super::request::{IsWanted, Item, Objects, Versioned};
use super::source::MapFile;
use super::tags::Tags;
use crate::geometry::LonLat;

/// The most nodes that a map's roads may have: enough for some twenty metropolitan regions.
const MOST_ROAD_NODES: usize = 20_000_000;
/// The most unwanted objects that are remembered in case they are newer versions of wanted ones.
const MOST_UNWANTED: usize = 5_000_000;
const TURNING_PLACES: [&str; 3] = ["turning_circle", "turning_loop", "mini_roundabout"];

impl Map {
    pub fn read(path: &Path, listener: &dyn Listener) -> Result<Self> {
        let is_wanted = |object: &OsmObj| match object {
            OsmObj::Relation(relation) => is_restriction(relation) || is_square(relation),
            _ => object.tags().contains_key("highway"),
        };
        let file = MapFile { path, listener };
        let newest = Newest::read(file, &is_wanted)?;
        if let Some(remark) = &newest.remark {
            listener.warn(&MapNotice::ExportRemark(remark.clone()));
        }
        if newest.superseded_ways > 0 {
            listener.note(&MapNotice::SeveralVersions { ways: newest.superseded_ways });
        }
        let (mut map, mut outlines) = (Self::default(), FxHashMap::default());
        for found in newest.objects {
            match &found.object {
                OsmObj::Relation(square) if is_square(square) => {
                    add_outlines(square, &mut outlines)
                }
                OsmObj::Relation(relation) => map.restrictions.push(restriction(relation)),
                _ => map.add_way(found, None),
            }
        }
        outlines.retain(|&id, _| map.parts_of(id).is_empty());
        map.read_outlines(file, &outlines)?;
        map.read_nodes(file)?;
        map.check_has_roads(path)?;
        Ok(map)
    }

    /// Adds `found` to the map if it is a way. If `tags` are given, they replace the way's own.
    fn add_way(&mut self, found: Versioned, tags: Option<&Tags>) {
        let OsmObj::Way(mut way) = found.object else { return };
        way.nodes.dedup();
        self.positions.extend(found.positions.into_iter().filter(|(_, at)| at.is_valid()));
        let tags = tags.cloned().unwrap_or(way.tags.into());
        self.ways.push(Way { id: way.id, nodes: way.nodes, tags });
    }

    /// Adds the outlines of the squares that are mapped as relations. These ways are not tagged as
    /// roads and come before their relation in the file, so they need a pass of their own.
    fn read_outlines(&mut self, file: MapFile, outlines: &FxHashMap<WayId, Tags>) -> Result<()> {
        if outlines.is_empty() {
            return Ok(());
        }
        let tags_for = |object: &OsmObj| outlines.get(&object.way()?.id);
        let file = MapFile { listener: &SilentListener(file.listener.cancel().clone()), ..file };
        for found in Newest::read(file, &|object| tags_for(object).is_some())?.objects {
            let tags = tags_for(&found.object);
            self.add_way(found, tags);
        }
        self.ways.sort_by_key(|way| way.id);
        Ok(())
    }

    fn read_nodes(&mut self, file: MapFile) -> Result<()> {
        let needed: FxHashSet<NodeId> =
            self.ways.iter().flat_map(|way| &way.nodes).copied().collect();
        let is_wanted =
            |object: &OsmObj| object.node().is_some_and(|node| needed.contains(&node.id));
        let mut versions: FxHashMap<NodeId, u32> = FxHashMap::default();
        let mut add = |item: Item| {
            let (id, version, node) = match &item {
                Item::Wanted(Versioned { object: OsmObj::Node(node), version, .. }) => {
                    (node.id, *version, Some(node))
                }
                Item::Unwanted { id: OsmId::Node(id), version } if needed.contains(id) => {
                    (*id, *version, None)
                }
                _ => return,
            };
            let newest = versions.entry(id).or_default();
            if version >= *newest {
                *newest = version;
                self.set_node(id, node);
            }
        };
        file.read(Objects::Nodes, &is_wanted, &mut add)?;
        if versions.is_empty() && !self.positions.is_empty() {
            file.listener.note(&MapNotice::NoNodes);
        }
        Ok(())
    }

    /// Stores a node, replacing any older version of it. `None` means that the node was deleted.
    fn set_node(&mut self, id: NodeId, node: Option<&osmpbfreader::Node>) {
        self.barriers.remove(&id);
        self.turning_places.remove(&id);
        let position = |node: &osmpbfreader::Node| LonLat { lon: node.lon(), lat: node.lat() };
        let Some(node) = node.filter(|node| position(node).is_valid()) else {
            self.positions.remove(&id);
            return;
        };
        self.positions.insert(id, position(node));
        let is_limit = |key: &str| {
            key.starts_with("max") && !key.starts_with("maxspeed") && !key.starts_with("maxstay")
        };
        if node.tags.keys().any(|key| key == "barrier" || is_limit(key)) {
            self.barriers.insert(id, node.tags.clone().into());
        }
        if node.tags.get("highway").is_some_and(|kind| TURNING_PLACES.contains(&kind.as_str())) {
            self.turning_places.insert(id);
        }
    }

    fn check_has_roads(&self, path: &Path) -> Result<()> {
        let is_drawn = |pair: &[NodeId]| pair.iter().all(|node| self.positions.contains_key(node));
        if self.ways.iter().any(|way| way.nodes.windows(2).any(is_drawn)) {
            return Ok(());
        }
        let fault = if self.ways.is_empty() { MapFault::NoRoads } else { MapFault::NoRoadNodes };
        Err(Error::at(path, fault))
    }
}

/// The wanted ways and relations of a file, each in its newest version.
struct Newest {
    /// The ways and then the relations, each in order of id.
    objects: Vec<Versioned>,
    /// The number of ways that were dropped for a newer version.
    superseded_ways: usize,
    /// An Overpass server's remark about its export, if the file has one.
    remark: Option<String>,
}

impl Newest {
    fn read(file: MapFile, is_wanted: IsWanted) -> Result<Self> {
        let (mut objects, mut unwanted, mut remark, mut size) = (Vec::new(), Vec::new(), None, 0);
        let mut add = |item: Item| match item {
            Item::Wanted(found) => {
                // Every object adds to the size, so that a flood of empty ones hits the limit too.
                let nodes = found.object.way().map_or(0, |way| way.nodes.len());
                size += nodes.max(found.object.tags().len()).max(4);
                objects.extend(Some(found).filter(|_| size <= MOST_ROAD_NODES));
            }
            Item::Unwanted { id, version } if unwanted.len() < MOST_UNWANTED => {
                unwanted.push((id, version))
            }
            Item::Unwanted { .. } => {}
            Item::Remark(text) => remark = Some(text),
        };
        file.read(Objects::WaysAndRelations, is_wanted, &mut add)?;
        if size > MOST_ROAD_NODES {
            return Err(Error::at(
                file.path,
                MapFault::MapTooLarge { most_nodes: MOST_ROAD_NODES },
            ));
        }
        let count_ways =
            |objects: &[Versioned]| objects.iter().filter(|found| found.object.is_way()).count();
        let all_ways = count_ways(&objects);
        // If two copies have the same version, the one later in the file counts.
        objects.reverse();
        objects.sort_by_key(|found| (found.object.id(), std::cmp::Reverse(found.version)));
        objects.dedup_by_key(|found| found.object.id());
        unwanted.sort_unstable();
        objects.retain(|found| {
            let later =
                unwanted.partition_point(|&other| other <= (found.object.id(), found.version));
            unwanted.get(later).is_none_or(|&(id, _)| id != found.object.id())
        });
        Ok(Self { superseded_ways: all_ways - count_ways(&objects), objects, remark })
    }
}

fn is_restriction(relation: &Relation) -> bool {
    relation.tags.get("type").is_some_and(|kind| kind.starts_with("restriction"))
}

fn is_square(relation: &Relation) -> bool {
    relation.tags.contains("type", "multipolygon") && relation.tags.contains_key("highway")
}

/// Gives each outer way of `square` the relation's tags, as if the square were one closed way.
fn add_outlines(square: &Relation, outlines: &mut FxHashMap<WayId, Tags>) {
    let mut tags = Tags::from(square.tags.clone());
    tags.set("area", "yes");
    let outer = square.refs.iter().filter(|member| member.role != "inner");
    outlines.extend(outer.filter_map(|member| member.member.way()).map(|way| (way, tags.clone())));
}

fn restriction(relation: &Relation) -> Restriction {
    let with_role = |role: &'static str| {
        relation.refs.iter().filter(move |member| member.role == role).map(|member| member.member)
    };
    let ways = |role| with_role(role).filter_map(|member: OsmId| member.way()).collect();
    Restriction {
        id: relation.id,
        from: ways("from"),
        via_nodes: with_role("via").filter_map(|member| member.node()).collect(),
        via_ways: ways("via"),
        to: ways("to"),
        tags: relation.tags.clone().into(),
    }
}
