//! Decides which of the map's streets is meant by a row that gives a street name.

use roundsman_streets::{Class, SegmentId};

use super::Atlas;
use super::landing::{Found, Match};
use super::names::{Likeness, NameId};
use crate::demand::Place;
use crate::reason::{Namesakes, Reason, Subject};

/// A function that puts a row on the segments of one street.
type PlaceOn<'a> = &'a dyn Fn(&[SegmentId]) -> Found<Match>;

impl Atlas<'_> {
    /// Returns the row's two cross streets, or `None` if it gives neither. A missing one is blank.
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
        let Some(limits) = limits else {
            return self.on_street(text, false, &|street| self.whole_street(street));
        };
        let is_checked = limits
            .iter()
            .any(|limit| !limit.is_empty() && !self.gazetteer().words.is_dead_end(limit));
        self.on_street(text, is_checked, &|street| self.between(street, limits))
    }

    pub fn match_corner(&self, text: &str, cross: &str) -> Found<Match> {
        self.on_street(text, true, &|street| self.corner(street, cross))
    }

    /// Finds the street that `text` means, and calls `place` to put the row on its segments.
    /// `is_checked` says whether `place` would fail on the wrong street, as it does with a cross
    /// street. Without that check, no name is guessed.
    fn on_street(&self, text: &str, is_checked: bool, place: PlaceOn) -> Found<Match> {
        let gazetteer = self.gazetteer();
        let name = gazetteer.name(text);
        let attempt = |id: NameId| {
            let (segments, name) = (self.carriageways(id), gazetteer.entries[id].text.clone());
            if segments.is_empty() {
                return Err(Reason::StreetOffTheMap { name });
            }
            place(&segments).map_err(|reason| reason.about(Subject::Street(name)))
        };
        let exact = gazetteer.exactly(&name).map(attempt);

        match exact {
            Some(Ok(found)) => return Ok(found),
            Some(Err(reason)) if !is_checked || reason.is_ambiguous() => return Err(reason),
            _ => {}
        }
        // A name that is on the map is never taken as a typo for another. It may still be a short
        // form of another, as "Oak Street" is of "Old Oak Street".
        let loosest = match (is_checked, &exact) {
            (false, _) => Likeness::KindMissing,
            (true, Some(_)) => Likeness::WordsMissing,
            (true, None) => Likeness::OtherKind,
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
            // Two similar names that give the same stretches are one street, and no ambiguity.
            fitting.dedup_by_key(|(_, found)| {
                found.pieces.iter().map(|piece| piece.stretch).collect::<Vec<_>>()
            });
            match fitting[..] {
                [] if tier[0].0.is_a_guess() => {}
                [] => first_reason = first_reason.or_else(|| results[0].1.clone().err()),
                [(id, found)] if is_checked || results.iter().all(|(_, result)| result.is_ok()) => {
                    let mut found = found.clone();
                    if tier[0].0.is_a_guess() {
                        let on_map = gazetteer.entries[id].text.clone();
                        found.notes.insert(0, Reason::GuessedName { written: text.into(), on_map });
                    }
                    return Ok(found);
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

    /// Returns the names as the map spells them.
    fn spelt(&self, names: &[(Likeness, NameId)]) -> Vec<String> {
        names.iter().map(|&(_, id)| self.gazetteer().entries[id].text.clone()).collect()
    }

    /// Returns the segments that bear a name, sorted by id. Pavements, cycle tracks and driveways
    /// that borrow the name of a street are left out.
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
