//! Finds the stretch of a street between two cross streets, or its corner with one.

use petgraph::graph::NodeIndex;
use roundsman_streets::{Class, JunctionId, SegmentId, distance};

use super::landing::{Found, Kerbs, Match, Piece, total_length, turn_round};
use super::names::{Likeness, Name};
use super::street_graph::{StreetGraph, StreetPoint, Walk};
use super::{Atlas, Clues};
use crate::reason::{Namesakes, PossiblePlace, Reason};

/// A cross street that comes within this distance without joining, as on a bridge, still counts as
/// a limit.
const NEARLY_MEETS_M: f64 = 45.0;
/// Contacts within this distance of each other form one crossing, as at a dual carriageway.
const ONE_CROSSING_M: f64 = 60.0;
/// Gaps in a street get a note above this total length. Shorter ones usually lie within a junction.
const REMARKABLE_GAP_M: f64 = 25.0;

/// The nodes of a street's graph that form one crossing with a cross street.
type Crossing = Vec<NodeIndex>;
/// A function that returns how like a cross street's name a segment's name is, if at all.
type LikenessOf<'a> = &'a dyn Fn(SegmentId) -> Option<Likeness>;

/// The points at which a cross street meets the row's street, and the guesses made in finding them.
struct CrossStreet {
    spots: Vec<StreetPoint>,
    notes: Vec<Reason>,
}

impl Atlas<'_> {
    /// Matches the stretch of `street`, whose segments are sorted, between two cross streets. A
    /// blank limit means the end of the street.
    pub fn between(&self, street: &[SegmentId], limits: [&str; 2]) -> Found<Match> {
        let lacks_one = limits.contains(&"");
        let limits = [self.limit(street, limits[0])?, self.limit(street, limits[1])?];
        let spots = limits.each_ref().map(|limit| limit.as_ref().map_or(&[][..], |at| &at.spots));
        let graph = StreetGraph::new(self.streets, street, &spots.concat());
        let [starts, ends] = spots.map(|spots| crossings(&graph, spots));
        let is_loop_from_one_junction =
            starts == ends && starts.concat().len() == 1 && graph.ends().next().is_none();
        let mut walks = match &limits {
            [None, None] => return self.whole_street(street),
            _ if is_loop_from_one_junction => return self.whole_street(street),
            [_, None] => self.walks_to_an_end(&graph, &starts),
            [None, _] => self.walks_to_an_end(&graph, &ends).into_iter().map(reversed).collect(),
            _ => walks_between(&graph, &starts, &ends),
        };
        walks.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let mut found = self.choose_walk(&walks)?;
        if lacks_one {
            found.notes.push(Reason::GuessedEnd);
        }
        found.notes.extend(limits.into_iter().flatten().flat_map(|limit| limit.notes));
        Ok(found)
    }

    /// Makes a stop where the street called `cross` meets `street`.
    pub fn corner(&self, street: &[SegmentId], cross: &str) -> Found<Match> {
        let Some(CrossStreet { spots, notes }) = self.limit(street, cross)? else {
            return Err(Reason::UnknownCrossStreet { written: cross.into() });
        };
        let point = |spot: &StreetPoint| self.shape(spot.segment).point_at(spot.along);
        let first = point(&spots[0]);
        if let Some(far) =
            spots.iter().map(point).find(|&other| distance(first, other) > 2.0 * ONE_CROSSING_M)
        {
            return Err(Reason::AmbiguousCorner(
                [first, far].map(|at| self.streets.plane.unproject(at)).into(),
            ));
        }
        let name = self.gazetteer().name(self.streets.name(spots[0].segment));
        let mut found = self.match_points(&[first], Clues { street: Some(&name), only: None })?;
        found.pieces.iter_mut().for_each(|piece| piece.kerbs = Kerbs::Unstated);
        found.notes.extend(notes);
        Ok(Match { spot: Some(first), ..found })
    }

    pub fn whole_street(&self, street: &[SegmentId]) -> Found<Match> {
        let parts = StreetGraph::new(self.streets, street, &[]).parts();
        match &parts[..] {
            [pieces] => Ok(Match::of(pieces.clone())),
            [] => Err(Reason::NoLength),
            _ => Err(Reason::AmbiguousName(Namesakes::Streets(
                self.candidates(parts.iter().map(Vec::as_slice)),
            ))),
        }
    }

    /// Finds where the cross street `text` meets `street`. Returns `None` if `text` means the end
    /// of the street.
    fn limit(&self, street: &[SegmentId], text: &str) -> Found<Option<CrossStreet>> {
        let gazetteer = self.gazetteer();
        // A cell may name two streets that meet the street at one place.
        let texts = std::iter::once(text)
            .chain(text.split(['/', '\\', '&']).filter(|part| part.len() < text.len()));
        let names: Vec<Name> = texts.map(|text| gazetteer.name(text)).collect();
        // Some cities mark a street's end with the street's own name.
        let is_own_name = gazetteer.likeness(&names[0], street[0]) == Some(Likeness::Same);
        let is_end_word = text.is_empty() || is_own_name || gazetteer.words.is_dead_end(text);
        let likeness =
            |segment| names.iter().filter_map(|name| gazetteer.likeness(name, segment)).min();
        let mut contacts = self.contacts(street, &likeness);
        if contacts.iter().all(|contact| contact.likeness > Likeness::Same) {
            contacts.extend(self.near_contacts(street, &likeness));
        }
        // "Oak Street" may be a mistake for "Oak Avenue", but not if the map has an Oak Street too.
        let is_known = gazetteer.exactly(&names[0]).is_some();
        contacts.retain(|contact| !is_known || contact.likeness <= Likeness::WordsMissing);
        let rank = |contact: &Contact| {
            (contact.likeness.is_a_guess(), contact.gap_m > 0.0, contact.likeness)
        };
        let best = contacts.iter().min_by_key(|contact| rank(contact));
        let Some(best) = best.filter(|best| !is_end_word || best.likeness == Likeness::Same) else {
            return match is_known {
                _ if is_end_word => Ok(None),
                true => Err(Reason::CrossStreetApart { written: text.into() }),
                false => Err(Reason::UnknownCrossStreet { written: text.into() }),
            };
        };
        let (own_name, mut notes) = (self.streets.name(best.other), Vec::new());
        if best.likeness.is_a_guess() {
            notes.push(Reason::GuessedName { written: text.into(), on_map: own_name.into() });
        }
        if best.gap_m >= 1.0 {
            notes.push(Reason::CrossStreetGap { name: own_name.into(), gap_m: best.gap_m });
        }
        let spots = contacts
            .iter()
            .filter(|contact| rank(contact) == rank(best))
            .map(|contact| contact.spot);
        Ok(Some(CrossStreet { spots: spots.collect(), notes }))
    }

    /// Finds the junctions of `street` with other segments for which `likeness` returns a value.
    fn contacts(&self, street: &[SegmentId], likeness: LikenessOf) -> Vec<Contact> {
        let mut contacts = Vec::new();
        for &segment in street {
            let ends = self.streets.segments[segment]
                .ends
                .into_iter()
                .zip([0.0, self.streets.length(segment)]);
            for (junction, along) in ends {
                let spot = StreetPoint { segment, along };
                let others =
                    self.streets.junctions[junction].leaving.iter().map(|edge| edge.segment);
                for other in others.filter(|other| street.binary_search(other).is_err()) {
                    let contact = |likeness| Contact { spot, other, likeness, gap_m: 0.0 };
                    contacts.extend(likeness(other).map(contact));
                }
            }
        }
        contacts
    }

    /// Finds where segments for which `likeness` returns a value come within `NEARLY_MEETS_M` of
    /// `street`. Of contacts that lie close together, only the best is kept.
    fn near_contacts(&self, street: &[SegmentId], likeness: LikenessOf) -> Vec<Contact> {
        let mut contacts: Vec<Contact> = Vec::new();
        for &segment in street {
            let shape = self.shape(segment);
            let steps = (shape.length() / 5.0).ceil().clamp(1.0, 2000.0);
            for along in
                (0..=steps as usize).map(|step| shape.snapped(shape.length() * step as f64 / steps))
            {
                for (other, projection) in
                    self.named_index().within(shape.point_at(along), NEARLY_MEETS_M)
                {
                    let is_own = street.binary_search(&other).is_ok();
                    if let Some(likeness) = likeness(other).filter(|_| !is_own) {
                        let (spot, gap_m) =
                            (StreetPoint { segment, along }, projection.distance.max(0.1));
                        contacts.push(Contact { spot, other, likeness, gap_m });
                    }
                }
            }
        }
        contacts.sort_by(|one, other| {
            one.likeness.cmp(&other.likeness).then(one.gap_m.total_cmp(&other.gap_m))
        });
        let point =
            |contact: &Contact| self.shape(contact.spot.segment).point_at(contact.spot.along);
        let mut nearest: Vec<Contact> = Vec::new();
        for contact in contacts {
            if nearest
                .iter()
                .all(|kept| distance(point(kept), point(&contact)) > 3.0 * NEARLY_MEETS_M)
            {
                nearest.push(contact);
            }
        }
        nearest
    }

    /// Returns the paths from `crossings` to the street's dead ends, or to all of its ends if no
    /// dead end is reached.
    fn walks_to_an_end(&self, graph: &StreetGraph, crossings: &[Crossing]) -> Vec<Walk> {
        let is_dead = |junction: JunctionId| {
            let arms = self.streets.junctions[junction].leaving.iter();
            arms.filter(|edge| self.streets.class(edge.segment) < Class::Service).count() <= 1
        };
        let walks = |only_dead: bool| -> Vec<Walk> {
            let ends = graph.ends().filter(|&(junction, _)| !only_dead || is_dead(junction));
            let ends: Vec<Vec<NodeIndex>> = ends.map(|(_, node)| vec![node]).collect();
            walks_between(graph, crossings, &ends)
        };
        Some(walks(true)).filter(|walks| !walks.is_empty()).unwrap_or_else(|| walks(false))
    }

    /// Matches the first of `walks`, which are sorted by cost, provided that every other one
    /// contains most of its pieces. Otherwise the row is ambiguous.
    fn choose_walk(&self, walks: &[Walk]) -> Found<Match> {
        let Some((shortest, others)) = walks.split_first() else {
            return Err(Reason::NoStretch);
        };
        let overlaps = |walk: &Walk| {
            let is_shared =
                |piece: &&Piece| walk.pieces.iter().any(|other| other.stretch == piece.stretch);
            2 * shortest.pieces.iter().filter(is_shared).count() > shortest.pieces.len()
        };
        if !others.iter().all(overlaps) {
            let candidates = self.candidates(walks.iter().map(|walk| walk.pieces.as_slice()));
            return Err(Reason::AmbiguousStretch(candidates));
        }
        let mut found = Match::of(shortest.pieces.clone());
        if !others.is_empty() {
            found.notes.push(Reason::ShortestStretch);
        }
        if shortest.gap_m > REMARKABLE_GAP_M {
            found.notes.push(Reason::StreetInterrupted { gap_m: shortest.gap_m });
        }
        Ok(found)
    }

    fn candidates<'p>(&self, all: impl Iterator<Item = &'p [Piece]>) -> Vec<PossiblePlace> {
        let describe = |pieces: &[Piece]| {
            let middle = pieces[pieces.len() / 2].stretch;
            PossiblePlace {
                name: self.streets.name(middle.segment).into(),
                length_m: total_length(pieces),
                middle: self.streets.plane.unproject(self.streets.midpoint(middle)),
                way: self.streets.way(middle.segment).id.0,
            }
        };
        all.map(describe).collect()
    }
}

/// A point where a cross street joins the row's street, or comes near it.
struct Contact {
    spot: StreetPoint,
    /// The segment of the cross street.
    other: SegmentId,
    likeness: Likeness,
    /// The distance between the two streets, which is 0 only if they share a junction.
    gap_m: f64,
}

/// Groups the nodes of `spots` into crossings, by `ONE_CROSSING_M`.
fn crossings(graph: &StreetGraph, spots: &[StreetPoint]) -> Vec<Crossing> {
    let mut crossings: Vec<Crossing> = Vec::new();
    for node in spots.iter().filter_map(|&spot| graph.node(spot)) {
        let is_near =
            |&other: &NodeIndex| distance(graph.point(node), graph.point(other)) <= ONE_CROSSING_M;
        match crossings.iter_mut().find(|crossing| crossing.iter().any(is_near)) {
            Some(crossing) if crossing.contains(&node) => {}
            Some(crossing) => crossing.push(node),
            None => crossings.push(vec![node]),
        }
    }
    crossings
}

fn walks_between(graph: &StreetGraph, starts: &[Crossing], ends: &[Crossing]) -> Vec<Walk> {
    let mut walks = Vec::new();
    for start in starts {
        for end in ends {
            // Both limits may be one crossing: a crescent leaves a street and rejoins it close by.
            let start = if start == end { &start[..1] } else { &start[..] };
            let end: Vec<NodeIndex> =
                end.iter().copied().filter(|node| !start.contains(node)).collect();
            walks.extend(graph.walk(start, &end).filter(Walk::is_mostly_street));
        }
    }
    walks
}

fn reversed(mut walk: Walk) -> Walk {
    turn_round(&mut walk.pieces);
    walk
}
