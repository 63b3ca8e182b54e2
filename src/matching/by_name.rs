//! Rows that name a street: which of the map's streets is meant.

use super::Atlas;
use super::landing::{Found, Match};
use super::names::{Likeness, NameId};
use crate::demand::Place;
use crate::network::{Class, SegmentId};
use crate::reason::{Namesakes, Reason, Subject};

impl Atlas<'_> {
    /// The row's two cross streets. `None` if it gives neither.
    pub fn limits<'p>(&self, place: &'p Place) -> Found<Option<[&'p str; 2]>> {
        if place.from.is_some() || place.to.is_some() {
            return Ok(Some(
                [&place.from, &place.to].map(|limit| limit.as_deref().unwrap_or_default()),
            ));
        }
        let Some(cell) = &place.limits else { return Ok(None) };
        let unreadable = || Reason::BadLimits { cell: cell.clone() };
        self.gazetteer().words.split_limits(cell).map(Some).ok_or_else(unreadable)
    }

    pub fn match_street(&self, text: &str, limits: Option<[&str; 2]>) -> Found<Match> {
        let gazetteer = self.gazetteer();
        let name = gazetteer.name(text);
        let attempt = |id: NameId| {
            let (segments, name) = (self.carriageways(id), gazetteer.entries[id].text.clone());
            if segments.is_empty() {
                return Err(Reason::StreetOffTheMap { name });
            }
            let found = limits.map_or_else(
                || self.whole_street(&segments),
                |limits| self.between(&segments, limits),
            );
            found.map_err(|reason| reason.about(Subject::Street(name)))
        };
        let exact = gazetteer.exactly(&name).map(attempt);
        // Only cross streets can show that the street of this very name is not the one meant.
        let is_checked = limits
            .is_some_and(|limits| limits.iter().any(|limit| !gazetteer.words.is_dead_end(limit)));
        match exact {
            Some(Ok(found)) => return Ok(found),
            Some(Err(reason)) if !is_checked || reason.is_ambiguous() => {
                return Err(reason);
            }
            _ => {}
        }
        let loosest = match (&exact, is_checked) {
            (Some(_), _) => Likeness::WordsMissing,
            (None, false) => Likeness::Typo,
            (None, true) => Likeness::OtherKind,
        };
        let mut first_reason = exact.and_then(Result::err);
        let alike = gazetteer.resembling(&name);
        let others = alike.iter().copied().filter(|&(likeness, _)| likeness > Likeness::Same);
        let others: Vec<_> = others.filter(|&(likeness, _)| likeness <= loosest).collect();
        for tier in others.chunk_by(|one, other| one.0 == other.0) {
            let results: Vec<(NameId, Found<Match>)> =
                tier.iter().map(|&(_, id)| (id, attempt(id))).collect();
            let mut fitting: Vec<_> = results
                .iter()
                .filter_map(|(id, result)| Some((*id, result.as_ref().ok()?)))
                .collect();
            // One street may go by two like names.
            fitting.dedup_by_key(|(_, found)| {
                found.pieces.iter().map(|piece| piece.stretch).collect::<Vec<_>>()
            });
            match fitting[..] {
                [] if tier[0].0.is_a_guess() && is_checked => {}
                [] => first_reason = first_reason.or_else(|| results[0].1.clone().err()),
                [(id, found)] if is_checked || results.iter().all(|(_, result)| result.is_ok()) => {
                    return Ok(self.with_guess_noted(found.clone(), tier[0].0, text, id));
                }
                _ => {
                    let names = Namesakes::Names { written: text.into(), names: self.spelt(tier) };
                    return Err(Reason::AmbiguousName(names));
                }
            }
            if first_reason.is_some() && !is_checked {
                break;
            }
        }
        let unknown = || Reason::UnknownStreet { written: text.into(), alike: self.spelt(&alike) };
        Err(first_reason.unwrap_or_else(unknown))
    }

    fn with_guess_noted(
        &self,
        mut found: Match,
        likeness: Likeness,
        text: &str,
        id: NameId,
    ) -> Match {
        if likeness.is_a_guess() {
            let on_map = self.gazetteer().entries[id].text.clone();
            found.notes.insert(0, Reason::GuessedName { written: text.into(), on_map });
        }
        found
    }

    fn spelt(&self, names: &[(Likeness, NameId)]) -> Vec<String> {
        names.iter().map(|&(_, id)| self.gazetteer().entries[id].text.clone()).collect()
    }

    /// The segments of this name, in order of id, without the pavements, cycle tracks and
    /// driveways that borrow it.
    fn carriageways(&self, name: NameId) -> Vec<SegmentId> {
        let all: Vec<SegmentId> = self.gazetteer().segments(name).collect();
        let is_street = |&segment: &SegmentId| {
            let class = self.streets.class(segment);
            class.is_street()
                || (class == Class::Pedestrian && !self.streets.way(segment).tags.is("area", "yes"))
        };
        let is_drivable = |segment: &SegmentId| {
            is_street(segment)
                || (self.streets.class(*segment) == Class::Service
                    && !self.drivers[0].passage(*segment).is_minor)
        };
        let has_streets = all.iter().any(is_street);
        let is_beside_a_street = |&segment: &SegmentId| {
            let near =
                self.named_index().within(self.streets.midpoint(self.streets.whole(segment)), 30.0);
            near.iter().any(|(other, at)| {
                all.contains(other)
                    && is_street(other)
                    && at.along > 0.0
                    && at.along < self.streets.length(*other)
            })
        };
        let keeps = |segment: &SegmentId| {
            !has_streets
                || is_street(segment)
                || (is_drivable(segment) && !is_beside_a_street(segment))
        };
        let mut segments: Vec<SegmentId> = all.iter().copied().filter(keeps).collect();
        segments.sort_unstable();
        segments
    }
}
