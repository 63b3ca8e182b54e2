//! Turn restrictions, as sequences of edges that must never be driven in a row.

use super::{Edge, Mode, Streets, WayIndex};
use crate::osm::{NodeId, Restriction, Tags, Way, WayId};

/// A longer chain is taken as a mapping error.
const MOST_VIA_WAYS: usize = 50;

#[derive(Default)]
pub struct Bans {
    pub sequences: Vec<Vec<Edge>>,
    /// Restrictions for this mode that are obeyed, those among them that hold only at some
    /// hours, and those whose members are missing or do not meet.
    pub applied: usize,
    pub timed: usize,
    pub skipped: usize,
}

/// A way through a restriction's via members.
struct Passing {
    start: NodeId,
    edges: Vec<Edge>,
    end: NodeId,
}

impl Bans {
    pub fn new(streets: &Streets, mode: Mode) -> Self {
        let mut bans = Self::default();
        for restriction in &streets.map.restrictions {
            let Some((kind, is_timed)) = kind_for(&restriction.tags, mode) else { continue };
            match sequences(streets, restriction, kind.starts_with("only_")) {
                Some(sequences) => {
                    bans.sequences.extend(sequences);
                    bans.applied += 1;
                    bans.timed += usize::from(is_timed);
                }
                None => bans.skipped += 1,
            }
        }
        bans
    }
}

/// The `no_*` or `only_*` value that binds this mode, and whether it depends on the time.
fn kind_for(tags: &Tags, mode: Mode) -> Option<(&str, bool)> {
    let keys = mode.keys();
    let mut exempt = tags.get("except").unwrap_or_default().split(';');
    if mode == Mode::Foot || exempt.any(|key| keys.contains(&key.trim())) {
        return None;
    }
    let specific = keys.iter().map(|key| format!("restriction:{key}"));
    let is_for_others =
        (tags.get("type")?.split_once(':')).is_some_and(|(_, key)| !keys.contains(&key));
    let general = (!is_for_others).then(|| "restriction".to_string());
    let (kind, is_timed) = specific.chain(general).find_map(|key| {
        let conditional = || tags.get_joined(&key, "conditional").map(|kind| (kind, true));
        tags.get(&key).map(|kind| (kind, tags.get("hour_on").is_some())).or_else(conditional)
    })?;
    let kind = kind.split('@').next()?.trim();
    let binds =
        (kind.starts_with("no_") || kind.starts_with("only_")) && !kind.ends_with("_on_red");
    binds.then_some((kind, is_timed))
}

/// `None` if the restriction is malformed.
fn sequences(
    streets: &Streets,
    restriction: &Restriction,
    is_only: bool,
) -> Option<Vec<Vec<Edge>>> {
    let way = |id: &WayId| streets.way_index(*id).map(|index| streets.way_at(index));
    let targets: Vec<&Way> = restriction.to.iter().filter_map(way).collect();
    let (mut sequences, mut is_sound) = (Vec::new(), false);
    for passing in passings(streets, restriction)? {
        if !targets.iter().any(|way| way.nodes.contains(&passing.end)) {
            continue;
        }
        let ends_at_start =
            |way: &&Way| ends(way).is_some_and(|ends| ends.contains(&passing.start));
        for source in restriction.from.iter().filter_map(way).filter(ends_at_start) {
            is_sound = true;
            for arrival in edges_from(streets, passing.start, source.id).map(Edge::reversed) {
                let driven: Vec<Edge> =
                    std::iter::once(arrival).chain(passing.edges.clone()).collect();
                sequences.extend(forbidden_after(streets, &driven, &restriction.to, is_only));
            }
        }
    }
    is_sound.then_some(sequences)
}

/// `driven` is the edge of the `from` way, and then those of the via ways.
fn forbidden_after(
    streets: &Streets,
    driven: &[Edge],
    to: &[WayId],
    is_only: bool,
) -> Vec<Vec<Edge>> {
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

fn passings(streets: &Streets, restriction: &Restriction) -> Option<Vec<Passing>> {
    let via_ways = restriction.via_ways.iter().map(|&id| streets.way_index(id));
    let via_ways: Vec<_> = via_ways.collect::<Option<_>>()?;
    match restriction.via_nodes[..] {
        [node] if via_ways.is_empty() => {
            Some(vec![Passing { start: node, edges: vec![], end: node }])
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

/// Follows all of `ways` end to end from `start`, in whatever order they join.
fn chain(streets: &Streets, start: NodeId, mut ways: Vec<WayIndex>) -> Option<Passing> {
    let mut passing = Passing { start, edges: Vec::new(), end: start };
    while !ways.is_empty() {
        let ends_of = |way| ends(streets.way_at(way));
        let joins = |&way: &_| ends_of(way).is_some_and(|ends| ends.contains(&passing.end));
        let way = ways.remove(ways.iter().position(joins)?);
        let [first, last] = ends_of(way)?;
        let is_forward = first == passing.end;
        let edges = streets.way_segments[way].iter().map(|&segment| Edge { segment, is_forward });
        if is_forward {
            passing.edges.extend(edges)
        } else {
            passing.edges.extend(edges.rev())
        }
        passing.end = if is_forward { last } else { first };
    }
    Some(passing)
}

fn ends(way: &Way) -> Option<[NodeId; 2]> {
    Some([*way.nodes.first()?, *way.nodes.last()?])
}

fn edges_from(streets: &Streets, node: NodeId, way: WayId) -> impl Iterator<Item = Edge> {
    let junction = streets.junction_at(node).into_iter();
    let leaving = junction.flat_map(|junction| streets.junctions[junction].leaving.iter().copied());
    leaving.filter(move |edge| streets.way(edge.segment).id == way)
}
