//! Locates a depot or a tip that is given as text: a landmark's name, an address, a corner or a
//! short street.

use geo::Coord;
use roundsman_messages::{bare, folded};
use roundsman_streets::{Landmark, LonLat, distance};

use super::Atlas;
use crate::reason::Reason;

/// Landmarks of the same name within this distance count as one place, like a yard and its gate.
const ONE_PLACE_M: f64 = 300.0;
/// A street can stand for a site if all of its junctions are within this distance of its middle.
const SHORT_STREET_REACH_M: f64 = 200.0;
/// A number with at least this many digits is taken for a postcode, not a house number.
const POSTCODE_DIGITS: usize = 5;
/// The least Jaro-Winkler similarity at which a landmark is suggested for an unknown name.
const LEAST_LIKENESS: f64 = 0.85;

pub struct FoundSite {
    pub position: LonLat,
    /// The name that was matched, if it differs from the text as written.
    pub guessed_name: Option<String>,
    /// The assumptions that were made in matching an address.
    pub notes: Vec<Reason>,
}

/// Why a site could not be located.
#[derive(Debug)]
pub enum SiteMiss {
    /// The text fits several places. Holds the name and the position of each.
    Several(Vec<(String, LonLat)>),
    /// The text names a street that is too long to say where the site is.
    LongStreet,
    /// The text is an address or a corner on a known street, but could not be matched.
    Address(Reason),
    /// Nothing on the map has this name. `alike` lists similar names.
    Unknown { alike: Vec<String> },
}

/// The result of looking a name up, which is `None` if nothing has that name.
type Lookup<T> = Option<Result<T, SiteMiss>>;

impl FoundSite {
    fn at(position: LonLat) -> Self {
        Self { position, guessed_name: None, notes: Vec::new() }
    }
}

impl Atlas<'_> {
    /// Locates a site. In order, `text` is tried as an exact name, as an address or a corner, as a
    /// name followed by a town, and as part of a landmark's name.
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
        // Drop what follows a comma, which may be a town, unless it holds a house number.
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

    /// Finds the landmark or the short street called `text`, or returns `None` if there is neither.
    /// Shops and pubs borrow the names of streets, so a street wins over any landmark but a yard.
    fn named(&self, text: &str, landmarks: &[Landmark]) -> Lookup<FoundSite> {
        let wanted = bare(text);
        let place = one_place(landmarks, |name| bare(name) == wanted);
        let is_a_yard = matches!(place, Some(Ok(Landmark { is_a_yard: true, .. })));
        let street = if is_a_yard { None } else { self.on_short_street(text) };
        street.or(place.map(|place| place.map(|own| FoundSite::at(own.position))))
    }

    /// Finds the middle of the street called `text`. Returns `None` if there is no such street.
    fn on_short_street(&self, text: &str) -> Lookup<FoundSite> {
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

/// Finds the landmark whose name contains every word of `text`, so that "Northgate Depot" finds
/// "Northgate Council Depot". Returns `None` if there is no such landmark.
fn partly_called(text: &str, landmarks: &[Landmark]) -> Lookup<FoundSite> {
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

/// Finds the landmark with a name that passes `is_meant`. Returns `None` if there is no such
/// landmark, and an error if there are several that lie far apart.
fn one_place(landmarks: &[Landmark], is_meant: impl Fn(&str) -> bool) -> Lookup<&Landmark> {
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

/// Returns the landmarks' names that resemble `text`, the most similar first.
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
