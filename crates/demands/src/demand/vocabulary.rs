//! The headings, units and other words that tables are recognised by, from `config/columns.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use roundsman_messages::{bare, folded};
use roundsman_streets::{Bearing, COMPASS_POINTS, Hand};
use serde::Deserialize;

use super::day_language::Language;
use super::{Role, Side};

pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut all: Vocabulary = toml::from_str(include_str!(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../config/columns.toml"
    )))
    .expect("the built-in lists are valid");
    let lists =
        all.roles.values_mut().chain(all.sides.values_mut()).chain(all.frequencies.values_mut());
    for word in lists.chain([&mut all.units, &mut all.totals, &mut all.loose]).flatten() {
        *word = bare(word);
    }
    all.days.values_mut().for_each(Language::normalise);
    all.answers.values_mut().flatten().for_each(|word| *word = folded(word));
    all
});

/// The shortest known heading, in bytes, for which a typo is accepted. A typo in a shorter one
/// often makes another word.
const SHORTEST_MISSPELT: usize = 6;
/// The length, in bytes, from which a known heading may have two typos instead of one.
const LONG_WORD: usize = 9;
/// The length, in bytes, to which a Shapefile cuts its headings.
const DBASE_HEADING: usize = 10;

#[derive(Deserialize)]
pub struct Vocabulary {
    units: Vec<String>,
    totals: Vec<String>,
    loose: Vec<String>,
    /// For each dimension, such as mass, the size of each of its units.
    measures: BTreeMap<String, BTreeMap<String, f64>>,
    roles: BTreeMap<Role, Vec<String>>,
    sides: BTreeMap<String, Vec<String>>,
    pub(super) days: BTreeMap<String, Language>,
    pub(super) frequencies: BTreeMap<String, Vec<String>>,
    answers: BTreeMap<String, Vec<String>>,
}

impl Vocabulary {
    /// Returns the heading's rank among the known headings for `role`, where 0 is the likeliest. A
    /// trailing unit or bracket is ignored.
    pub fn rank(&self, role: Role, heading: &str) -> Option<usize> {
        let whole = bare(heading);
        let before_bracket = bare(before_bracket(heading));
        let without_unit = [&whole, &before_bracket]
            .into_iter()
            .flat_map(|text| self.units.iter().filter_map(|unit| text.strip_suffix(unit.as_str())));
        let mut spellings = [whole.as_str(), &before_bracket]
            .into_iter()
            .chain(without_unit.filter(|rest| rest.len() > 2));
        spellings.find_map(|spelling| self.roles[&role].iter().position(|known| known == spelling))
    }

    /// Whether `heading` is a known heading for `role` with a typo, or cut short by a Shapefile.
    pub fn is_near_miss(&self, role: Role, heading: &str) -> bool {
        let own = bare(heading);
        let is_near = |known: &String| {
            let allowed = if known.len() >= LONG_WORD { 2 } else { 1 };
            let is_slip = known.len() >= SHORTEST_MISSPELT
                && known.chars().next() == own.chars().next()
                && strsim::osa_distance(known, &own) <= allowed;
            is_slip
                || (heading.len() == DBASE_HEADING
                    && own.len() >= SHORTEST_MISSPELT
                    && known.starts_with(&own))
        };
        let mut unambiguous = self.roles[&role].iter().filter(|known| !self.loose.contains(known));
        own.len() < 40 && !self.is_heading(heading) && unambiguous.any(is_near)
    }

    /// Whether the heading often means something else, so that the cells must confirm its role.
    pub fn is_loose(&self, heading: &str) -> bool {
        self.loose.contains(&bare(before_bracket(heading)))
    }

    pub fn is_unit(&self, word: &str) -> bool {
        self.units.contains(&bare(word))
            || self.measures.values().any(|sizes| sizes.contains_key(&bare(word)))
    }

    /// Returns the unit of load that a heading ends in, as in "Weight (kg)".
    pub fn unit_of(&self, heading: &str) -> Option<String> {
        let last = heading
            .rsplit(|letter: char| !letter.is_alphanumeric())
            .find(|word| !word.is_empty())?;
        Some(bare(last)).filter(|unit| self.is_unit(unit))
    }

    /// Returns the factor that converts `unit` to `other`, or `None` if there is none.
    pub fn factor(&self, unit: &str, other: &str) -> Option<f64> {
        let is_same = unit.trim_end_matches('s') == other.trim_end_matches('s');
        is_same.then_some(1.0).or_else(|| {
            self.measures.values().find_map(|sizes| Some(sizes.get(unit)? / sizes.get(other)?))
        })
    }

    pub fn is_heading(&self, cell: &str) -> bool {
        cell.len() < 80 && self.roles.keys().any(|&role| self.rank(role, cell).is_some())
    }

    pub fn is_total(&self, cell: &str) -> bool {
        cell.len() < 30 && self.totals.contains(&bare(cell))
    }

    /// Reads a cell as yes (`true`) or no (`false`). Returns `None` for any other text.
    pub fn answer(&self, cell: &str) -> Option<bool> {
        let (name, _) =
            self.answers.iter().find(|(_, words)| words.contains(&folded(cell.trim())))?;
        Some(name == "yes")
    }

    pub fn side(&self, cell: &str) -> Option<Side> {
        let word = bare(cell);
        let word = word.trim_end_matches("sides").trim_end_matches("side");
        let (name, _) =
            self.sides.iter().find(|(_, words)| words.iter().any(|known| known == word))?;
        Some(match name.as_str() {
            "left" => Side::Hand(Hand::Left),
            "right" => Side::Hand(Hand::Right),
            "both" => Side::Both,
            "odd" => Side::Odd,
            "even" => Side::Even,
            _ => Side::Compass(Bearing(
                45.0 * COMPASS_POINTS.iter().position(|point| point == name)? as f64,
            )),
        })
    }
}

fn before_bracket(heading: &str) -> &str {
    heading.split(['(', '[']).next().unwrap_or_default()
}
