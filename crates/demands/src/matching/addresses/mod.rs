//! Matches rows that give a house address or a street corner.

mod directory;
mod houses;
mod number;
mod splitting;

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

pub use directory::Directory;

use super::Atlas;
use super::landing::{Found, Match};
use super::names::Likeness;
use crate::demand::Place;
use crate::reason::{Namesakes, Reason};
use directory::StreetHouses;
use houses::WantedHouse;
use number::HouseNumber;
use roundsman_messages::bare;
use splitting::{Split, corners, splits};

/// A cache of the map's names that resemble each text, the closest first. A search scans every
/// name, and an address list repeats each street many times.
#[derive(Default)]
pub struct Resemblances(RwLock<FxHashMap<String, Alike>>);

type Alike = Arc<Vec<(Likeness, String)>>;

impl Atlas<'_> {
    /// Whether matching `place` may need the map's addresses, which `learn_houses` supplies.
    pub fn needs_houses(&self, place: &Place) -> bool {
        let hides_a_number = |text: &String| {
            text.contains(char::is_numeric) && self.gazetteer().lookup(text).is_none()
        };
        let has_number = place.address.is_some() || place.house_number.is_some();
        let is_placed_otherwise = place.figure.is_some()
            || !place.ways.is_empty()
            || (place.has_limits() && place.street.is_some());
        !is_placed_otherwise && (has_number || place.street.as_ref().is_some_and(hides_a_number))
    }

    /// Matches the row's house. If that fails and the row has a cross street, matches the corner.
    pub(super) fn match_spot(&self, place: &Place) -> Found<Match> {
        let (street, address) = (place.street.as_deref(), place.address.as_deref());
        let house = match (&place.house_number, address, street) {
            (Some(number), _, Some(street)) => {
                self.match_house(street, number, address.unwrap_or_default())
            }
            (Some(number), Some(address), None) if self.best_split(address).is_none() => {
                self.match_house(address, number, "")
            }
            (None, Some(number), Some(street)) if self.best_split(number).is_none() => {
                self.match_house(street, number, "")
            }
            (_, Some(address), _) => self.match_written_spot(address),
            (Some(_), None, None) => Err(Reason::NoPlace),
            (None, None, _) => Err(Reason::NoHouseNumber),
        };
        match (house, street.or(address).zip(place.cross_street.as_deref())) {
            (Err(_), Some((street, cross))) => self.match_corner(street, cross),
            (house, _) => house,
        }
    }

    /// Matches a single cell that holds a street and a house number, or two streets.
    pub(super) fn match_written_spot(&self, cell: &str) -> Found<Match> {
        if self.is_on_the_map(cell) {
            return Err(Reason::NoHouseNumber);
        }
        if let Some(Split { street, number, rest, .. }) = self.best_split(cell) {
            return self.match_house(&street, &number, &rest);
        }
        if let Some(corner) =
            corners(cell).map(|[street, cross]| self.match_corner(street, cross)).reduce(Result::or)
        {
            return corner;
        }
        let likeliest =
            splits(cell, self.gazetteer().words).into_iter().find(|split| split.is_delimited);
        Err(likeliest.map_or(Reason::BadAddress { cell: cell.into() }, |split| {
            self.unknown_street(&split.street)
        }))
    }

    /// Returns the street part of an address, if the map has a street like it.
    pub(super) fn street_of_address(&self, cell: &str) -> Option<String> {
        let whole = self.is_on_the_map(cell).then(|| cell.into());
        whole.or_else(|| Some(self.best_split(cell)?.street))
    }

    /// Splits a cell into a street and a house number, choosing the reading whose street fits the
    /// map best. Returns `None` if no reading fits.
    fn best_split(&self, cell: &str) -> Option<Split> {
        let mut all = splits(cell, self.gazetteer().words);
        if let Some(exact) = all.iter().position(|split| self.is_on_the_map(&split.street)) {
            return Some(all.swap_remove(exact));
        }
        let likeness = |split: &Split| {
            let likeness = self.resembling(&split.street).first()?.0;
            (likeness <= Likeness::WordsMissing).then_some(likeness)
        };
        // Try inexact names for the first two readings only: later numbers are flats and postcodes.
        let alike = all
            .into_iter()
            .filter(|split| split.is_delimited)
            .take(2)
            .filter_map(|split| Some((likeness(&split)?, split)));
        alike.min_by_key(|(likeness, _)| *likeness).map(|(_, split)| split)
    }

    fn match_house(&self, text: &str, written: &str, locality: &str) -> Found<Match> {
        let number = HouseNumber::parse(written)
            .ok_or_else(|| Reason::BadAddress { cell: format!("{text} {written}") })?;
        let (likeness, on_map) = self.street_meant(text)?;
        let (number, locality) = (&number, &bare(locality));
        let wanted = self.houses_in(&on_map).map(|street| WantedHouse { street, number, locality });
        let at_house = wanted.and_then(|wanted| self.stop_at_house(wanted));
        if likeness.is_a_guess() {
            // A guessed street is accepted only if it has this house, so do not interpolate.
            let mut found = at_house.unwrap_or_else(|| Err(self.unknown_street(text)))?;
            found.notes.insert(0, Reason::GuessedName { written: text.into(), on_map });
            return Ok(found);
        }
        let found = at_house.or_else(|| self.stop_between_houses(wanted?));
        found.unwrap_or(Err(Reason::UnknownHouse { street: on_map, number: written.into() }))
    }

    /// Finds the street that `text` means, and returns its likeness and its name. The text may lack
    /// words, such as a person's first name, but may not have a typo.
    fn street_meant(&self, text: &str) -> Found<(Likeness, String)> {
        if self.is_on_the_map(text) {
            return Ok((Likeness::Same, text.into()));
        }
        let (name, alike) = (self.gazetteer().name(text), self.resembling(text));
        let best_tier = alike.chunk_by(|one, other| one.0 == other.0).next();
        match best_tier.filter(|tier| tier[0].0 <= Likeness::WordsMissing) {
            Some([(likeness, only)])
                if !likeness.is_a_guess() || name.is_within(&self.gazetteer().name(only)) =>
            {
                Ok((*likeness, only.clone()))
            }
            Some(tier @ [_, _, ..]) => {
                let names = tier.iter().map(|(_, name)| name.clone()).collect();
                Err(Reason::AmbiguousName(Namesakes::Names { written: text.into(), names }))
            }
            _ => Err(self.unknown_street(text)),
        }
    }

    /// Finds the houses of a street. They may be listed under another of its names, as in a town
    /// with two languages.
    fn houses_in(&self, text: &str) -> Option<&StreetHouses<'_>> {
        let (gazetteer, name) = (self.gazetteer(), self.gazetteer().name(text));
        self.directory.street(&name).or_else(|| {
            let segment = gazetteer.segments(gazetteer.exactly(&name)?).next()?;
            self.directory.street(&gazetteer.name(self.streets.name(segment)))
        })
    }

    /// Whether a way or an address of the map has exactly this street name.
    fn is_on_the_map(&self, text: &str) -> bool {
        let name = self.gazetteer().name(text);
        self.directory.street(&name).is_some() || self.gazetteer().exactly(&name).is_some()
    }

    fn unknown_street(&self, text: &str) -> Reason {
        Reason::UnknownStreet {
            written: text.into(),
            alike: self.resembling(text).iter().map(|(_, name)| name.clone()).collect(),
        }
    }

    /// Returns the names that resemble `text`, among those of ways and those found only in
    /// addresses.
    fn resembling(&self, text: &str) -> Alike {
        let known = &self.resemblances.0;
        if let Some(alike) = known.read().unwrap_or_else(PoisonError::into_inner).get(text) {
            return Arc::clone(alike);
        }
        let (gazetteer, name) = (self.gazetteer(), self.gazetteer().name(text));
        let of_streets = gazetteer
            .resembling(&name)
            .into_iter()
            .map(|(likeness, id)| (likeness, gazetteer.entries[id].text.clone()));
        let only_of_houses = self
            .directory
            .streets
            .iter()
            .filter(|street| gazetteer.exactly(&street.name).is_none());
        let of_houses = only_of_houses
            .filter_map(|street| Some((name.likeness(&street.name)?, street.text.to_string())));
        let mut alike: Vec<(Likeness, String)> = of_streets.chain(of_houses).collect();
        alike.sort();
        let alike = Arc::new(alike);
        let mut known = known.write().unwrap_or_else(PoisonError::into_inner);
        known.insert(text.into(), Arc::clone(&alike));
        alike
    }
}
