//! The words of demand tables, from config/columns.toml.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Role, Side};
use crate::geometry::Bearing;
use crate::network::Hand;
use crate::text::bare;

pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut all: Vocabulary = toml::from_str(include_str!("../../config/columns.toml"))
        .expect("the built-in lists are valid");
    let lists = all.roles.values_mut().chain(all.sides.values_mut());
    for word in lists.chain([&mut all.units, &mut all.totals]).flatten() {
        *word = bare(word);
    }
    all
});

const COMPASS: [&str; 8] =
    ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];

#[derive(Deserialize)]
pub struct Vocabulary {
    units: Vec<String>,
    totals: Vec<String>,
    roles: BTreeMap<Role, Vec<String>>,
    sides: BTreeMap<String, Vec<String>>,
}

impl Vocabulary {
    /// How likely a name for `role` the heading is: 0 is the likeliest.
    pub fn rank(&self, role: Role, heading: &str) -> Option<usize> {
        let whole = bare(heading);
        let before_bracket = bare(heading.split(['(', '[']).next().unwrap_or_default());
        let without_unit = self.units.iter().filter_map(|unit| whole.strip_suffix(unit.as_str()));
        let mut spellings = [whole.as_str(), &before_bracket]
            .into_iter()
            .chain(without_unit.filter(|rest| rest.len() > 2));
        spellings.find_map(|spelling| self.roles[&role].iter().position(|known| known == spelling))
    }

    pub fn is_heading(&self, cell: &str) -> bool {
        cell.len() < 80 && self.roles.keys().any(|&role| self.rank(role, cell).is_some())
    }

    pub fn is_total(&self, cell: &str) -> bool {
        cell.len() < 30 && self.totals.contains(&bare(cell))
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
                45.0 * COMPASS.iter().position(|point| point == name)? as f64,
            )),
        })
    }
}
