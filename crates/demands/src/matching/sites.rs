//! A depot or a tip that is given in words: a place's name, an address, a corner or a short street.

use geo::Coord;
use roundsman_messages::text::{bare, folded};
use roundsman_streets::geometry::{LonLat, distance};
use roundsman_streets::osm::Landmark;

use super::Atlas;
use crate::reason::Reason;

/// Things with one name that lie this near one another are one place, as a yard and its gate are.
const ONE_PLACE_M: f64 = 300.0;
/// A street that lies within this of its middle says well enough where a site is.
const SHORT_STREET_REACH_M: f64 = 200.0;
const POSTCODE_DIGITS: usize = 5;
/// A name that is at least this like the one written is offered in its place.
const LEAST_LIKENESS: f64 = 0.85;

pub struct FoundSite {
    pub position: LonLat,
    /// The name that was found, if that is not just what was written.
    pub guessed_name: Option<String>,
    /// What was assumed about an address.
    pub notes: Vec<Reason>,
}

#[derive(Debug)]
pub enum SiteMiss {
    /// With the name and the position of each place that it may mean.
    Several(Vec<(String, LonLat)>),
    LongStreet,
    /// Its street is on the map.
    Address(Reason),
    Unknown {
        alike: Vec<String>,
    },
}

impl FoundSite {
    fn at(position: LonLat) -> Self {
        Self { position, guessed_name: None, notes: Vec::new() }
    }
}

impl Atlas<'_> {
    /// The surest reading of `text` counts.
    pub fn find_site(&self, text: &str, landmarks: &[Landmark]) -> Result<FoundSite, SiteMiss> {
        if let Some(found) = self.named(text, landmarks) {
            return found;
        }
        let reason = match self.match_written_spot(text) {
            Ok(found) => {
                let on_street = self.streets.midpoint(found.pieces[0].stretch);
                let position = self.streets.plane.unproject(found.spot.unwrap_or(on_street));
                return Ok(FoundSite { notes: found.notes, ..FoundSite::at(position) });
            }
            Err(reason) => reason,
        };
        // After a comma there may be a town. With a house number, it is the address that counts.
        let (name, rest) = text.split_once(',').unwrap_or((text, ""));
        let mut numbers = rest.split(|letter: char| !letter.is_ascii_digit());
        let name =
            if numbers.any(|own| (1..POSTCODE_DIGITS).contains(&own.len())) { text } else { name };
        if let Some(found) = self.named(name, landmarks) {
            return found.map(|found| FoundSite { guessed_name: Some(name.into()), ..found });
        }
        let streets = match reason {
            Reason::UnknownStreet { alike, .. } => alike,
            Reason::BadAddress { .. } => Vec::new(),
            _ => return Err(SiteMiss::Address(reason)),
        };
        partly_called(name, landmarks).unwrap_or_else(|| {
            Err(SiteMiss::Unknown { alike: [streets, names_like(name, landmarks)].concat() })
        })
    }

    /// `None` if nothing has that name. Shops and pubs borrow the names of streets, so of the
    /// places only a yard comes before a street.
    fn named(&self, text: &str, landmarks: &[Landmark]) -> Option<Result<FoundSite, SiteMiss>> {
        let wanted = bare(text);
        let place = one_place(landmarks, |name| bare(name) == wanted);
        let is_a_yard = matches!(place, Some(Ok(Landmark { is_a_yard: true, .. })));
        let street = if is_a_yard { None } else { self.on_short_street(text) };
        street.or(place.map(|place| place.map(|own| FoundSite::at(own.position))))
    }

    /// `None` if no street has that name.
    fn on_short_street(&self, text: &str) -> Option<Result<FoundSite, SiteMiss>> {
        let (gazetteer, streets) = (self.gazetteer(), self.streets);
        let segments = || Some(gazetteer.segments(gazetteer.lookup(text)?));
        let middles: Vec<Coord> =
            segments()?.map(|segment| streets.midpoint(streets.whole(segment))).collect();
        let junctions = segments()?.flat_map(|segment| streets.segments[segment].ends);
        let ends: Vec<Coord> =
            junctions.map(|junction| streets.plane.project(streets.position(junction))).collect();
        let reach = |&at: &Coord| ends.iter().map(|&end| distance(at, end)).fold(0.0, f64::max);
        let middle = middles.iter().min_by(|one, other| reach(one).total_cmp(&reach(other)))?;
        Some(if reach(middle) <= SHORT_STREET_REACH_M {
            Ok(FoundSite::at(streets.plane.unproject(*middle)))
        } else {
            Err(SiteMiss::LongStreet)
        })
    }
}

/// As "Northgate Depot" is by "Northgate Council Depot".
fn partly_called(text: &str, landmarks: &[Landmark]) -> Option<Result<FoundSite, SiteMiss>> {
    let words = |text: &str| -> Vec<String> {
        let folded = folded(text);
        let words = folded.split(|letter: char| !letter.is_alphanumeric());
        words.filter(|word| !word.is_empty()).map(String::from).collect()
    };
    let wanted = words(text);
    let has_them_all = |name: &str| {
        let own = words(name);
        !wanted.is_empty() && wanted.iter().all(|word| own.contains(word))
    };
    Some(one_place(landmarks, has_them_all)?.map(|own| FoundSite {
        guessed_name: Some(own.names[0].clone()),
        ..FoundSite::at(own.position)
    }))
}

fn one_place(
    landmarks: &[Landmark],
    is_meant: impl Fn(&str) -> bool,
) -> Option<Result<&Landmark, SiteMiss>> {
    let mut meant: Vec<&Landmark> =
        landmarks.iter().filter(|own| own.names.iter().any(|name| is_meant(name))).collect();
    meant.sort_by_key(|own| !own.is_a_yard);
    let mut places: Vec<&Landmark> = Vec::new();
    for landmark in meant {
        if places.iter().all(|known| known.position.metres_to(landmark.position) > ONE_PLACE_M) {
            places.push(landmark);
        }
    }
    match places[..] {
        [] => None,
        [only] => Some(Ok(only)),
        _ => {
            let candidates = places.iter().map(|own| (own.names[0].clone(), own.position));
            Some(Err(SiteMiss::Several(candidates.collect())))
        }
    }
}

/// The likest first.
fn names_like(text: &str, landmarks: &[Landmark]) -> Vec<String> {
    let wanted = bare(text);
    let names = landmarks.iter().flat_map(|own| &own.names);
    let mut alike: Vec<(f64, &String)> =
        names.map(|name| (strsim::jaro_winkler(&wanted, &bare(name)), name)).collect();
    alike.retain(|&(likeness, _)| likeness >= LEAST_LIKENESS);
    alike.sort_by(|one, other| other.0.total_cmp(&one.0).then(one.1.cmp(other.1)));
    alike.dedup();
    alike.into_iter().map(|(_, name)| name.clone()).collect()
}
