//! Numbers the vehicles, and resolves the `vehicle` cells that pin rows to them.
//!
//! Each type with a count owns a fixed range of numbers, so that a number means the same type of
//! vehicle from one plan to the next. A type without a count is called *open*.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_demands::{Landing, Reason, Row};
use roundsman_messages::{Error, Listener, Result, folded};

use super::messages::{WorkFault, WorkNotice};
use super::{FleetType, KeptVehicle, LandedRows, Terms};

/// The highest vehicle number. A larger number in a cell is read as a name, such as a fleet number.
const HIGHEST_NUMBER: usize = 999;

/// The type and the name that belong to each vehicle number. A type is given by its index in
/// `Terms::types`.
#[derive(Default)]
pub struct Roster {
    /// The type of vehicle 1, 2 and so on, for the numbers that the types with a count own.
    counted: Vec<usize>,
    /// The types without a count. They share all the numbers above those in `counted`.
    open_types: Vec<usize>,
    /// The open type that `choose_types` picked for each pinned number that no type owns.
    chosen: BTreeMap<usize, usize>,
    /// The vehicle number that each distinct `vehicle` cell means.
    pins: BTreeMap<String, usize>,
    /// The numbers of the vehicles that have rows pinned to them on this day.
    pub pinned: BTreeSet<usize>,
    /// The type of each number that another day of the week has already used.
    numbered: BTreeMap<usize, usize>,
    /// The type and the name of each vehicle of an earlier plan, by number. These take precedence
    /// over the other fields.
    kept: BTreeMap<usize, (usize, String)>,
}

impl Roster {
    pub fn new(terms: &Terms, table: LandedRows, listener: &dyn Listener) -> Result<Self> {
        let (types, kept) = (&terms.types, &terms.kept);
        let owned = |(index, each): (usize, &FleetType)| vec![index; each.numbers.unwrap_or(0)];
        let mut roster = Self {
            counted: types.iter().enumerate().flat_map(owned).collect(),
            open_types: (0..types.len()).filter(|&index| types[index].numbers.is_none()).collect(),
            numbered: terms.numbered.clone(),
            ..Self::default()
        };
        roster.keep(types, kept);
        let mut cells: BTreeSet<&str> =
            table.rows.iter().filter_map(|row| row.vehicle.as_deref()).collect();
        let is_several = |cell: &&str| {
            cell.contains(' ') && cell.split(' ').all(|part| number_in(part).is_some())
        };
        if let Some(cell) = cells.extract_if(.., is_several).last() {
            listener.warn(&WorkNotice::PinnedToSeveral { cell: cell.into() });
        }
        roster
            .pins
            .extend(cells.iter().filter_map(|&cell| Some((cell.to_string(), number_in(cell)?))));
        for cell in cells.clone() {
            if let Some(number) =
                KeptVehicle::called(cell, kept).filter(|_| number_in(cell).is_none())
            {
                roster.pins.insert(cell.into(), number);
                cells.remove(cell);
            }
        }
        let names = cells.iter().filter(|cell| number_in(cell).is_none());
        let type_named = |cell: &str| types.iter().position(|each| is_same_name(&each.name, cell));
        for (cell, of_type) in names.clone().filter_map(|cell| Some((cell, type_named(cell)?))) {
            if types[of_type].numbers != Some(1) {
                return Err(Error::new(WorkFault::PinnedToAType { cell: cell.to_string() }));
            }
            let kept = roster.kept.iter().find(|(_, (own, _))| *own == of_type);
            let free = || roster.free_number(of_type, &roster.kept.keys().copied().collect());
            let number = kept.map_or_else(free, |(&number, _)| number);
            roster.kept.entry(number).or_insert((of_type, String::new()));
            roster.pins.insert(cell.to_string(), number);
        }
        for cell in names.filter(|cell| type_named(cell).is_none()) {
            if types.len() > 1 {
                listener.warn(&WorkNotice::PinNamesNoType { cell: cell.to_string() });
            }
            let namesake = roster.pins.iter().find(|(other, _)| is_same_name(other, cell));
            let namesake = namesake.map(|(_, &number)| number);
            let is_taken = |number: &usize| {
                roster.pins.values().any(|taken| taken == number)
                    || roster.kept.contains_key(number)
            };
            let free = (1..).find(|number| !is_taken(number));
            roster.pins.insert(cell.to_string(), namesake.or(free).unwrap_or_default());
        }
        let is_today = |(_, landing): &(&Row, &Landing)| {
            !matches!(landing, Landing::Skipped(Reason::OtherDay { .. }))
        };
        let todays = table.rows.iter().zip(table.landings).filter(is_today);
        roster.pinned = todays.filter_map(|(row, _)| roster.pin(row.vehicle.as_deref()?)).collect();
        let is_beyond = |number: usize| {
            let Some(of_type) = roster.type_of(number) else { return true };
            let up_to_it = roster.pinned.range(..=number);
            let alike = up_to_it.filter(|&&other| roster.type_of(other) == Some(of_type));
            types[of_type].count.is_some_and(|count| alike.count() > count)
        };
        if let Some((cell, &number)) = roster.pins.iter().find(|&(_, &number)| is_beyond(number)) {
            let (cell, fleet) = (cell.clone(), roster.counted.len());
            return Err(Error::new(WorkFault::PinnedBeyondFleet { cell, number, fleet }));
        }
        Ok(roster)
    }

    /// Records the vehicles of an earlier plan. Each gets today's type of the same name, or else
    /// the only type, or else the type of its number. A vehicle with none of these is left out.
    fn keep(&mut self, types: &[FleetType], vehicles: &[KeptVehicle]) {
        for vehicle in vehicles {
            let is_namesake = |&of_type: &usize| {
                types.get(of_type).is_some_and(|each| is_same_name(&each.name, &vehicle.type_name))
            };
            let by_number = self.type_of(vehicle.number);
            let mut likely =
                vehicle.type_position.into_iter().chain(by_number).chain(0..types.len());
            let only = (types.len() == 1).then_some(0);
            if let Some(of_type) = likely.find(is_namesake).or(only).or(by_number) {
                self.kept.insert(vehicle.number, (of_type, vehicle.name.clone()));
            }
        }
    }

    /// Returns the type of vehicle `number`, or `None` if the fleet has no such vehicle.
    pub fn type_of(&self, number: usize) -> Option<usize> {
        let kept = self.kept.get(&number).map(|(of_type, _)| of_type);
        let open =
            || self.numbered.get(&number).or(self.chosen.get(&number)).or(self.open_types.first());
        kept.or(self.counted.get(number - 1)).or_else(open).copied()
    }

    /// Picks an open type for each pinned number that no type owns: the first of the types that can
    /// make the most of its passes. `can_make(number, of_type)` counts those passes.
    pub fn choose_types(&mut self, can_make: impl Fn(usize, usize) -> usize) {
        for &number in self.pinned.range(self.counted.len() + 1..) {
            let types = self.open_types.iter().copied().rev().filter(|_| self.open_types.len() > 1);
            let best = types.max_by_key(|&of_type| can_make(number, of_type));
            self.chosen.extend(best.map(|best| (number, best)));
        }
    }

    /// Returns the vehicle number that a `vehicle` cell means, or `None` if the cell pins nothing.
    pub fn pin(&self, cell: &str) -> Option<usize> {
        self.pins.get(cell).copied()
    }

    /// Returns the name that an earlier plan or the table gives vehicle `number`, if it has one.
    pub fn name(&self, number: usize) -> Option<&str> {
        let named =
            self.pins.iter().find(|&(cell, &pin)| pin == number && number_in(cell).is_none());
        let kept = self.kept.get(&number).map(|(_, name)| name).filter(|name| !name.is_empty());
        kept.or(named.map(|(cell, _)| cell)).map(String::as_str)
    }

    /// Returns the lowest number that is not `taken` and does not belong to another type.
    pub fn free_number(&self, of_type: usize, taken: &BTreeSet<usize>) -> usize {
        let suits = |number: usize| {
            let owner = self.numbered.get(&number).or(self.counted.get(number - 1));
            owner.is_none_or(|&owner| owner == of_type)
        };
        (1..).find(|&number| suits(number) && !taken.contains(&number)).unwrap_or_default()
    }
}

impl KeptVehicle {
    /// Returns the number of the vehicle that `cell` refers to, by number or by name.
    pub fn called(cell: &str, vehicles: &[Self]) -> Option<usize> {
        let is_meant = |vehicle: &&Self| match number_in(cell) {
            Some(number) => number == vehicle.number,
            None => !vehicle.name.is_empty() && is_same_name(&vehicle.name, cell),
        };
        vehicles.iter().find(is_meant).map(|vehicle| vehicle.number)
    }
}

/// Compares two names, ignoring case, accents and separators between words. A separator between
/// digits or at either end counts, so `Route 1-1` differs from `Route 11`, and `A-` from `A`.
fn is_same_name(one: &str, other: &str) -> bool {
    let key = |name: &str| {
        let letters: Vec<char> = folded(name.trim()).chars().collect();
        let divides_words = |at: usize| {
            let beside = [at.checked_sub(1), Some(at + 1)].map(|at| letters.get(at?));
            let [Some(before), Some(after)] = beside else { return false };
            " -_".contains(letters[at]) && !(before.is_numeric() && after.is_numeric())
        };
        let kept = (0..letters.len()).filter(|&at| !divides_words(at));
        kept.map(|at| letters[at]).collect::<String>()
    };
    key(one) == key(other)
}

/// Parses a vehicle number written as "3", "03" or "vehicle-03".
fn number_in(cell: &str) -> Option<usize> {
    let lower = cell.to_lowercase();
    let digits = lower.trim_start_matches("vehicle").trim_start_matches(['-', '_', ' ']);
    digits.parse().ok().filter(|number| (1..=HIGHEST_NUMBER).contains(number))
}
