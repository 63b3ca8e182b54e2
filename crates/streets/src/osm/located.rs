//! Gives one position to objects other than roads: a node's own, or the middle of an outline.

use osmpbfreader::{NodeId, OsmObj, Relation, WayId};
use roundsman_messages::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::request::{IsWanted, Item, Objects};
use super::source::MapFile;
use crate::geometry::LonLat;

/// The most nodes of an outline that are averaged to find its middle.
const MOST_CORNERS: usize = 8;

/// The wanted ways and relations of a map file, whose positions have yet to be read.
pub struct Outlines<'f> {
    file: MapFile<'f>,
    /// The wanted ways and relations.
    pub objects: Vec<OsmObj>,
    /// The nodes of the first outer way of each relation.
    outer_ways: FxHashMap<WayId, Vec<NodeId>>,
}

impl<'f> Outlines<'f> {
    pub fn read(file: MapFile<'f>, is_wanted: IsWanted) -> Result<Self> {
        let read = |is_wanted: IsWanted| -> Result<Vec<OsmObj>> {
            let mut found = Vec::new();
            let mut add = |item: Item| found.extend(item.object());
            file.read(Objects::WaysAndRelations, is_wanted, &mut add)?;
            Ok(found)
        };
        let objects = read(is_wanted)?;
        let wanted: FxHashSet<WayId> =
            objects.iter().filter_map(|object| outer_way(object.relation()?)).collect();
        let mut outer_ways = FxHashMap::default();
        if !wanted.is_empty() {
            let ways = read(&|object| object.way().is_some_and(|way| wanted.contains(&way.id)))?;
            let ways = ways.iter().filter_map(OsmObj::way);
            outer_ways.extend(ways.map(|way| (way.id, way.nodes.clone())));
        }
        Ok(Self { file, objects, outer_ways })
    }

    /// Reads the file's nodes. Calls `add` with each node for which `is_wanted` is true, and then
    /// with each outline whose middle could be found.
    pub fn locate(&self, is_wanted: IsWanted, add: &mut dyn FnMut(&OsmObj, LonLat)) -> Result<()> {
        let needed: FxHashSet<NodeId> =
            self.objects.iter().flat_map(|object| self.corners(object)).collect();
        let mut positions = FxHashMap::default();
        let mut add_node = |item: Item| {
            let Some(object @ OsmObj::Node(node)) = &item.object() else { return };
            let position = LonLat { lon: node.lon(), lat: node.lat() };
            positions.extend(needed.contains(&node.id).then_some((node.id, position)));
            if is_wanted(object) && position.is_valid() {
                add(object, position);
            }
        };
        let is_of_use = |object: &OsmObj| {
            is_wanted(object) || object.node().is_some_and(|node| needed.contains(&node.id))
        };
        self.file.read(Objects::Nodes, &is_of_use, &mut add_node)?;
        for object in &self.objects {
            let corners: Vec<LonLat> =
                self.corners(object).filter_map(|node| positions.get(&node).copied()).collect();
            if let Some(position) = middle(&corners).filter(|position| position.is_valid()) {
                add(object, position);
            }
        }
        Ok(())
    }

    /// Returns an evenly spaced sample of the nodes of an object's outline.
    fn corners<'a>(&'a self, object: &'a OsmObj) -> impl Iterator<Item = NodeId> {
        let own = object.way().map(|way| &way.nodes);
        let nodes = own.or_else(|| self.outer_ways.get(&outer_way(object.relation()?)?));
        let nodes = nodes.map_or(&[][..], Vec::as_slice);
        nodes.iter().skip(1).step_by(nodes.len() / MOST_CORNERS + 1).copied()
    }
}

fn outer_way(relation: &Relation) -> Option<WayId> {
    relation.refs.iter().find(|member| member.role == "outer")?.member.way()
}

fn middle(corners: &[LonLat]) -> Option<LonLat> {
    let mean =
        |part: fn(&LonLat) -> f64| corners.iter().map(part).sum::<f64>() / corners.len() as f64;
    (!corners.is_empty()).then(|| LonLat { lon: mean(|at| at.lon), lat: mean(|at| at.lat) })
}
