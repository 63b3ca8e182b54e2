//! The words of the messages about depots, tips and end points.

use std::fmt;

use roundsman_demands::{Reason, SiteMiss};
use roundsman_messages::{
    Explanation, Message, Spelling, Spellings, listed, quoted, quoted_list, say_of,
};
use roundsman_streets::LonLat;

use crate::planner::SiteRole;
use crate::scenario::Setting;

/// The most places that a message lists as possible matches.
const MOST_CANDIDATES: usize = 5;

impl fmt::Display for SiteRole {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Depot(_) => out.write_str("the depot"),
            Self::End(_) => out.write_str("the end of the day"),
            Self::Tip(name) => out.write_str(name),
        }
    }
}

/// Returns the flag or scenario key by which the user gave `site`.
pub fn site_spelling(site: &SiteRole, names: &Spellings) -> Spelling {
    match site {
        SiteRole::Depot(of_type) => names.get(Setting::Depot.key(), Some(*of_type)),
        SiteRole::End(of_type) => names.get(Setting::End.key(), Some(*of_type)),
        SiteRole::Tip(_) => names.get(Setting::Tip.key(), None),
    }
}

/// Returns the subject of an error about `site`: its setting, with the `given` value.
pub fn site_subject(site: &SiteRole, given: impl fmt::Display, names: &Spellings) -> String {
    let spelling = site_spelling(site, names);
    spelling.placed(spelling.with(given))
}

/// Explains why a site's address could not be geocoded.
pub fn not_found(
    site: &SiteRole,
    address: &str,
    miss: &SiteMiss,
    names: &Spellings,
) -> Explanation {
    let otherwise = match site {
        SiteRole::End(_) => "or give LON,LAT in degrees, or the word anywhere",
        _ => "or give LON,LAT in degrees",
    };
    let (problem, remedy) = match miss {
        SiteMiss::Several(places) => {
            let shown = places.iter().map(|(name, position)| format!("{name} at {position}"));
            let problem = format!("it may mean several places: {}", listed(shown, MOST_CANDIDATES));
            (problem, "Give the LON,LAT of the one that you mean".into())
        }
        SiteMiss::LongStreet => (
            "this is a whole street".into(),
            format!("Add a house number, or & and a cross street, {otherwise}"),
        ),
        SiteMiss::Address(reason) => (
            reason.words(names),
            format!("Try another address, or a corner as in `A Street & B Street`, {otherwise}"),
        ),
        SiteMiss::Unknown { alike } if alike.is_empty() => (
            "the map has no such address, and no place of that name".into(),
            format!("Write it as the map does, {otherwise}"),
        ),
        SiteMiss::Unknown { alike } => (
            format!("it is not on the map, which has {}", quoted_list(alike, MOST_CANDIDATES)),
            format!("Write it as the map does, {otherwise}"),
        ),
    };
    say_of(site_subject(site, address, names), problem, remedy)
}

/// Returns the warning for a site whose address was matched by a guess.
pub fn guessed(
    (address, position): (&str, LonLat),
    on_map: Option<&str>,
    notes: &[Reason],
    names: &Spellings,
) -> String {
    let name = on_map.map(|name| format!("the map has {} there", quoted(name)));
    let doubts: Vec<String> =
        name.into_iter().chain(notes.iter().map(|note| note.words(names))).collect();
    format!("{} is taken to be at {position}: {}.", quoted(address), doubts.join("; "))
}
