//! An index of the map's house addresses, by street.

use geo::Coord;
use roundsman_messages::bare;
use roundsman_streets::{Address, Plane};
use rustc_hash::FxHashMap;

use super::number::HouseNumber;
use crate::matching::names::{Name, Words};

pub struct House<'a> {
    pub number: HouseNumber,
    pub address: &'a Address,
    pub point: Coord,
}

/// The houses whose addresses name one street.
pub struct StreetHouses<'a> {
    pub name: Name,
    /// The street's name as the first of its addresses spells it.
    pub text: &'a str,
    /// The houses, sorted by number.
    pub houses: Vec<House<'a>>,
}

#[derive(Default)]
pub struct Directory<'a> {
    pub streets: Vec<StreetHouses<'a>>,
    by_key: FxHashMap<String, usize>,
}

impl<'a> Directory<'a> {
    pub fn new(addresses: &'a [Address], plane: &Plane, words: &Words) -> Self {
        let (mut directory, mut by_text) = (Self::default(), FxHashMap::<&str, usize>::default());
        for address in addresses {
            let street = *by_text
                .entry(&address.street)
                .or_insert_with(|| directory.add_street(&address.street, words));
            let point = plane.project(address.position);
            let numbers = address.number.split([';', ',']).filter_map(HouseNumber::parse);
            directory.streets[street].houses.extend(numbers.map(|number| House {
                number,
                address,
                point,
            }));
        }
        for street in &mut directory.streets {
            street.houses.sort_by_key(|house| house.number.first);
        }
        directory
    }

    fn add_street(&mut self, text: &'a str, words: &Words) -> usize {
        let name = Name::new(text, words);
        *self.by_key.entry(name.key.clone()).or_insert_with(|| {
            self.streets.push(StreetHouses { name, text, houses: Vec::new() });
            self.streets.len() - 1
        })
    }

    pub fn street(&self, name: &Name) -> Option<&StreetHouses<'a>> {
        self.by_key
            .get(&name.key)
            .filter(|_| !name.key.is_empty())
            .map(|&position| &self.streets[position])
    }
}

impl House<'_> {
    /// Counts the parts of the house's locality (town, postcode) that occur in `text`. `text` must
    /// have been through `bare`.
    pub fn locality_in(&self, text: &str) -> usize {
        self.address
            .locality
            .iter()
            .filter(|part| !text.is_empty() && text.contains(&bare(part)))
            .count()
    }
}
