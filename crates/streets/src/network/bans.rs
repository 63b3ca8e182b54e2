//! Turn restrictions, as sequences of edges that must never be driven in a row.

use super::rules::{TagReader, bindings};
use super::sequences::Sequences;
use super::{Edge, Mode, Streets, Vehicle, WayIndex};
use crate::osm::{AddedTurnBan, NodeId, RelationId, Restriction, Tag, Way, WayId, WayTravel};

/// The most via ways that a restriction may have. A longer chain is taken as a mapping error.
const MOST_VIA_WAYS: usize = 50;

/// A sequence of edges that must never be driven in a row.
type Ban = Vec<Edge>;

/// The turn restrictions that apply to one vehicle.
#[derive(Default)]
pub struct Bans {
    /// Each banned sequence, with the id of its restriction, or `None` if an override added it.
    pub sequences: Sequences<Option<RelationId>>,
    /// The tags of restrictions that were not understood.
    pub unknown: Vec<Tag>,
    /// The number of restrictions that apply to this vehicle and are obeyed.
    pub applied: usize,
    /// How many of the applied restrictions hold only at certain times. They are obeyed all day.
    pub timed: usize,
    /// The number of restrictions that are ignored because their members are missing or do not
    /// meet.
    pub skipped: usize,
}

/// A path through a restriction's via members. It has no edges if the via member is a node.
struct ViaPath {
    start: NodeId,
    edges: Vec<Edge>,
    end: NodeId,
}

impl Bans {
    pub fn new(streets: &Streets, vehicle: Vehicle) -> Self {
        let mut bans = Self::default();
        for restriction in &streets.map.restrictions {
            bans.add(streets, restriction, vehicle);
        }
        for ban in streets.map.added_turn_bans.iter().filter(|_| vehicle.mode != Mode::Foot) {
            for edges in added_sequences(streets, ban) {
                bans.sequences.add(edges, None);
            }
        }
        bans
    }

    fn add(&mut self, streets: &Streets, restriction: &Restriction, vehicle: Vehicle) {
        let mut reader = TagReader::new(&restriction.tags, vehicle);
        let bindings = bindings(&mut reader);
        self.unknown.append(&mut reader.unknown);
        if bindings.is_empty() {
            return;
        }
        let found = bindings.iter().map(|binding| sequences(streets, restriction, binding.is_only));
        let Some(found) = found.collect::<Option<Vec<_>>>() else {
            self.skipped += 1;
            return;
        };
        for edges in found.into_iter().flatten() {
            self.sequences.add(edges, Some(restriction.id));
        }
        self.applied += 1;
        self.timed += usize::from(bindings.iter().all(|binding| binding.is_timed));
    }
}

/// Returns the pairs of edges that a turn ban from the overrides forbids.
fn added_sequences(streets: &Streets, ban: &AddedTurnBan) -> Vec<Ban> {
    let is_meant = |edge: &Edge, travel: WayTravel| {
        travel.is_forward.is_none_or(|is_forward| is_forward == edge.is_forward)
    };
    let arrivals = edges_from(streets, ban.via, ban.from.way).map(Edge::reversed);
    let mut sequences = Vec::new();
    for arrival in arrivals.filter(|edge| is_meant(edge, ban.from)) {
        let exits = edges_from(streets, ban.via, ban.to.way).filter(|edge| is_meant(edge, ban.to));
        sequences.extend(exits.map(|exit| vec![arrival, exit]));
    }
    sequences
}

/// Returns the sequences of edges that a restriction forbids, or `None` if it is malformed.
/// `is_only` is true for an `only_*` restriction and false for a `no_*` one.
fn sequences(streets: &Streets, restriction: &Restriction, is_only: bool) -> Option<Vec<Ban>> {
    let way = |id: &WayId| streets.parts_of(*id).map(|index| streets.way_at(index));
    let targets: Vec<&Way> = restriction.to.iter().flat_map(way).collect();
    let (mut sequences, mut is_sound) = (Vec::new(), false);
    for via in via_paths(streets, restriction)? {
        if !targets.iter().any(|way| way.nodes.contains(&via.end)) {
            continue;
        }
        let ends_at_start = |way: &&Way| ends(way).is_some_and(|ends| ends.contains(&via.start));
        for source in restriction.from.iter().flat_map(way).filter(ends_at_start) {
            is_sound = true;
            for arrival in edges_from(streets, via.start, source.id).map(Edge::reversed) {
                let driven: Vec<Edge> = std::iter::once(arrival).chain(via.edges.clone()).collect();
                sequences.extend(forbidden_after(streets, &driven, &restriction.to, is_only));
            }
        }
    }
    is_sound.then_some(sequences)
}

/// Returns the banned sequences that start with all or part of `driven`, which holds the edge of
/// the `from` way and then the edges of the via ways. An `only_*` restriction bans every exit that
/// leaves that path or does not end on a `to` way.
fn forbidden_after(streets: &Streets, driven: &[Edge], to: &[WayId], is_only: bool) -> Vec<Ban> {
    let mut sequences = Vec::new();
    for (index, &edge) in driven.iter().enumerate() {
        for &exit in &streets.junctions[streets.head(edge)].leaving {
            let is_target = to.contains(&streets.way(exit.segment).id);
            let is_banned = match driven.get(index + 1) {
                Some(&onward) => is_only && exit != onward,
                None => is_target != is_only,
            };
            if is_banned {
                sequences.push([&driven[..=index], &[exit]].concat());
            }
        }
    }
    sequences
}

/// Returns each path through a restriction's via members. Returns `None` unless those are either
/// one node, or at most `MOST_VIA_WAYS` ways that the map holds in full.
fn via_paths(streets: &Streets, restriction: &Restriction) -> Option<Vec<ViaPath>> {
    if restriction.via_ways.iter().any(|&id| streets.map.parts_of(id).is_empty()) {
        return None;
    }
    let via_ways: Vec<_> =
        restriction.via_ways.iter().flat_map(|&id| streets.parts_of(id)).collect();
    match restriction.via_nodes[..] {
        [node] if via_ways.is_empty() => {
            Some(vec![ViaPath { start: node, edges: vec![], end: node }])
        }
        [] if via_ways.len() <= MOST_VIA_WAYS
            && !via_ways.iter().any(|&way| streets.is_clipped(way)) =>
        {
            let starts = via_ways.iter().filter_map(|&way| ends(streets.way_at(way))).flatten();
            Some(starts.filter_map(|start| chain(streets, start, via_ways.clone())).collect())
        }
        _ => None,
    }
}

/// Follows all of `ways` end to end from `start`, in whatever order they join. Returns `None` if
/// they do not form such a chain.
fn chain(streets: &Streets, start: NodeId, mut ways: Vec<WayIndex>) -> Option<ViaPath> {
    let mut via = ViaPath { start, edges: Vec::new(), end: start };
    while !ways.is_empty() {
        let ends_of = |way| ends(streets.way_at(way));
        let joins = |&way: &_| ends_of(way).is_some_and(|ends| ends.contains(&via.end));
        let way = ways.remove(ways.iter().position(joins)?);
        let [first, last] = ends_of(way)?;
        let is_forward = first == via.end;
        let edges = streets.way_segments[way].iter().map(|&segment| Edge { segment, is_forward });
        if is_forward {
            via.edges.extend(edges)
        } else {
            via.edges.extend(edges.rev())
        }
        via.end = if is_forward { last } else { first };
    }
    Some(via)
}

fn ends(way: &Way) -> Option<[NodeId; 2]> {
    Some([*way.nodes.first()?, *way.nodes.last()?])
}

/// Returns the edges of `way` that leave `node`.
fn edges_from(streets: &Streets, node: NodeId, way: WayId) -> impl Iterator<Item = Edge> {
    let junction = streets.junction_at(node).into_iter();
    let leaving = junction.flat_map(|junction| streets.junctions[junction].leaving.iter().copied());
    leaving.filter(move |edge| streets.way(edge.segment).id == way)
}
