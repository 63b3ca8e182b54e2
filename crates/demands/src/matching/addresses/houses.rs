//! Locates a house: at its address on the map, or else by interpolation between its neighbours on
//! the same side of the street.

use geo::Coord;
use roundsman_streets::{Bearing, Hand, distance};

use super::directory::{House, StreetHouses};
use super::number::HouseNumber;
use crate::matching::landing::{Found, Kerbs, Match};
use crate::matching::{Atlas, Clues};
use crate::reason::Reason;

/// Houses with the same address that lie further apart than this make the address ambiguous.
const ONE_ADDRESS_M: f64 = 300.0;
/// The greatest distance between two neighbours for a house to be interpolated between them.
const WIDEST_GAP_M: f64 = 300.0;
/// How many lower and how many higher house numbers are tried as neighbours.
const NEIGHBOURS: usize = 8;
/// How far below a wanted number to look for a range, such as `12-20`, that includes it.
const RANGE_REACH: u32 = 40;

/// The house that a row asks for.
#[derive(Clone, Copy)]
pub struct WantedHouse<'a> {
    pub street: &'a StreetHouses<'a>,
    pub number: &'a HouseNumber,
    /// The rest of the row's address, such as a town or a postcode, after `bare`.
    pub locality: &'a str,
}

impl Atlas<'_> {
    /// Makes a stop at the house. Returns `None` if the map lacks its number.
    pub(super) fn stop_at_house(&self, wanted: WantedHouse) -> Option<Found<Match>> {
        let WantedHouse { street, number, .. } = wanted;
        let from =
            street.houses.partition_point(|house| house.number.first + RANGE_REACH < number.first);
        let near =
            street.houses[from..].iter().take_while(|house| house.number.first <= number.last);
        let fit = |house: &House| {
            let is_same = (
                house.number == *number,
                house.number.suffix == number.suffix,
                house.number.suffix.is_empty(),
            );
            (house.locality_in(wanted.locality), is_same, house.number.first == number.first)
        };
        let mut houses: Vec<&House> = near.filter(|house| house.number.overlaps(number)).collect();
        let best = houses.iter().map(|house| fit(house)).max()?;
        houses.retain(|house| fit(house) == best);
        let spread = |house: &House| {
            houses.iter().map(|other| distance(house.point, other.point)).sum::<f64>()
        };
        let house = houses.iter().min_by(|one, other| spread(one).total_cmp(&spread(other)))?;
        if let Some(far) =
            houses.iter().find(|other| distance(house.point, other.point) > ONE_ADDRESS_M)
        {
            return Some(Err(self.in_two_places(house.point, far.point)));
        }
        let note = (house.number.suffix != number.suffix)
            .then(|| Reason::NearHouseNumber { on_map: house.address.number.clone() });
        Some(self.stop_for(house.point, street, note))
    }

    /// Makes a stop by interpolation. Returns `None` unless a lower and a higher number stand near
    /// each other on the same side of the street.
    pub(super) fn stop_between_houses(&self, wanted: WantedHouse) -> Option<Found<Match>> {
        let WantedHouse { street, number, .. } = wanted;
        let (below, above) = street
            .houses
            .split_at(street.houses.partition_point(|house| house.number.first < number.first));
        let is_on_its_side = |house: &&House| house.number.is_odd() == number.is_odd();
        let mut pairs: Vec<[&House; 2]> = Vec::new();
        for lower in below.iter().rev().filter(is_on_its_side).take(NEIGHBOURS) {
            let higher = above.iter().filter(is_on_its_side).take(NEIGHBOURS);
            let near = higher.filter(|higher| distance(lower.point, higher.point) <= WIDEST_GAP_M);
            pairs.extend(near.map(|higher| [lower, higher]));
        }
        let locality = |pair: &[&House; 2]| {
            pair[0].locality_in(wanted.locality).max(pair[1].locality_in(wanted.locality))
        };
        let best = pairs.iter().map(locality).max()?;
        pairs.retain(|pair| locality(pair) == best);
        pairs.sort_by_key(|[lower, higher]| higher.number.first - lower.number.first);
        let (&[lower, higher], hand) = pairs
            .iter()
            .take(NEIGHBOURS)
            .find_map(|pair| Some((pair, self.common_side(street, *pair)?)))?;
        if let Some([far, _]) =
            pairs.iter().find(|[other, _]| distance(lower.point, other.point) > 2.0 * WIDEST_GAP_M)
        {
            return Some(Err(self.in_two_places(lower.point, far.point)));
        }
        let share = f64::from(number.first - lower.number.first)
            / f64::from(higher.number.first - lower.number.first);
        let note = Reason::Interpolated {
            between: [lower, higher].map(|house| house.address.number.clone()),
        };
        let mut found =
            self.stop_for(lower.point + (higher.point - lower.point) * share, street, Some(note));
        // Take the kerb from the neighbours: on a bend, the line between them may cross the street.
        for piece in found.iter_mut().flat_map(|found| &mut found.pieces) {
            let drawn = self.shape(piece.stretch.segment).bearing_at(piece.stretch.middle(), 5.0);
            piece.kerbs = Kerbs::One(hand.seen(runs_along(drawn, [lower, higher])));
        }
        Some(found)
    }

    /// Returns the side of the street that both houses stand on, looking from the first to the
    /// second, or `None` if they do not share a side.
    fn common_side(&self, street: &StreetHouses, pair: [&House; 2]) -> Option<Hand> {
        let clues = Clues { street: Some(&street.name), only: None };
        let [one, other] = pair.map(|house| {
            let (segment, at) = self.nearest_for(house.point, clues).ok()?;
            let drawn = self.shape(segment).bearing_at(at.along, 5.0);
            let hand = if at.is_on_right { Hand::Right } else { Hand::Left };
            Some(hand.seen(runs_along(drawn, pair)))
        });
        one.filter(|_| one == other)
    }

    fn stop_for(&self, point: Coord, street: &StreetHouses, note: Option<Reason>) -> Found<Match> {
        let clues = Clues { street: Some(&street.name), only: None };
        let mut found = self.match_points(&[point], clues)?;
        found.notes.splice(0..0, note);
        if self.gazetteer().exactly(&street.name).is_some() {
            self.note_other_street(&mut found, street.text, &street.name);
        }
        Ok(Match { spot: Some(point), is_at_a_house: true, ..found })
    }

    fn in_two_places(&self, one: Coord, other: Coord) -> Reason {
        Reason::AmbiguousHouse([one, other].map(|point| self.streets.plane.unproject(point)).into())
    }
}

fn runs_along(drawn: Bearing, [from, to]: [&House; 2]) -> bool {
    drawn.turn_to(Bearing::between(from.point, to.point)).abs() < 90.0
}
