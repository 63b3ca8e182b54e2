//! An index of the map's street names that tolerates abbreviations and misspellings.

mod name;
mod words;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

pub use name::{Likeness, Name};
pub use words::Words;

use roundsman_streets::{SegmentId, Streets, WayIndex};

define_index_type! {
    pub struct NameId = u32;
}

/// The OSM tags whose values count as names of a street.
const NAME_KEYS: [&str; 7] =
    ["name", "alt_name", "old_name", "official_name", "short_name", "loc_name", "ref"];

/// One street name, and the ways that bear it.
pub struct NamedWays {
    pub name: Name,
    /// The name as it is spelt on the first way that bears it.
    pub text: String,
    pub ways: Vec<WayIndex>,
}

pub struct Gazetteer<'a> {
    streets: &'a Streets,
    pub words: &'a Words,
    pub entries: IndexVec<NameId, NamedWays>,
    by_key: FxHashMap<String, NameId>,
    of_way: IndexVec<WayIndex, Vec<NameId>>,
}

impl<'a> Gazetteer<'a> {
    pub fn new(streets: &'a Streets, words: &'a Words) -> Self {
        let (entries, by_key, of_way) = Default::default();
        let mut gazetteer = Self { streets, words, entries, by_key, of_way };
        let mut by_text: FxHashMap<&str, NameId> = FxHashMap::default();
        for way in streets.way_segments.indices() {
            let values = streets.way_at(way).tags.iter().filter(|(key, _)| is_name_key(key));
            let texts = values.flat_map(|(_, value)| value.split(';'));
            let mut names: Vec<NameId> = texts
                .map(|text| *by_text.entry(text).or_insert_with(|| gazetteer.add(text)))
                .collect();
            names.sort_unstable();
            names.dedup();
            names.iter().for_each(|&name| gazetteer.entries[name].ways.push(way));
            gazetteer.of_way.push(names);
        }
        gazetteer
    }

    fn add(&mut self, text: &str) -> NameId {
        let name = self.name(text);
        let key = name.key.clone();
        let new =
            || self.entries.push(NamedWays { name, text: text.trim().into(), ways: Vec::new() });
        *self.by_key.entry(key).or_insert_with(new)
    }

    pub fn name(&self, text: &str) -> Name {
        Name::new(text, self.words)
    }

    /// Finds the map's name that equals `name` once both are normalised.
    pub fn exactly(&self, name: &Name) -> Option<NameId> {
        self.by_key.get(&name.key).copied().filter(|_| !name.key.is_empty())
    }

    /// Normalises `text`, and finds the map's name that equals it.
    pub fn lookup(&self, text: &str) -> Option<NameId> {
        self.exactly(&self.name(text))
    }

    /// Returns every name of the map that `name` may mean, the closest first. This scans all names.
    pub fn resembling(&self, name: &Name) -> Vec<(Likeness, NameId)> {
        let alike = |(id, entry): (NameId, &NamedWays)| Some((name.likeness(&entry.name)?, id));
        let mut found: Vec<_> = self.entries.iter_enumerated().filter_map(alike).collect();
        found.sort_unstable();
        found
    }

    pub fn names_of(&self, segment: SegmentId) -> &[NameId] {
        &self.of_way[self.streets.segments[segment].way]
    }

    pub fn share_a_name(&self, one: SegmentId, other: SegmentId) -> bool {
        self.names_of(one).iter().any(|name| self.names_of(other).contains(name))
    }

    /// Compares `name` with each of the segment's names, and returns the closest likeness.
    pub fn likeness(&self, name: &Name, segment: SegmentId) -> Option<Likeness> {
        self.names_of(segment).iter().filter_map(|&id| name.likeness(&self.entries[id].name)).min()
    }

    pub fn segments(&self, name: NameId) -> impl Iterator<Item = SegmentId> {
        self.entries[name]
            .ways
            .iter()
            .flat_map(|&way| self.streets.way_segments[way].iter().copied())
    }
}

/// Whether a tag holds a name. Variants such as `name:sv` and `name:left` do, but `name:etymology`
/// does not.
fn is_name_key(key: &str) -> bool {
    let (stem, suffix) = key.split_once(':').unwrap_or((key, ""));
    let is_language = suffix.split(['-', '_']).next().is_some_and(|code| code.len() <= 3);
    NAME_KEYS.contains(&stem) && (is_language || ["left", "right"].contains(&suffix))
}
