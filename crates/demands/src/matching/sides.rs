//! Turns a row's `side` (left, north, odd and so on) into the kerb to serve on each of its pieces.

use roundsman_messages::Listener;
use roundsman_streets::{Bearing, Hand, SegmentId};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::landing::{Kerbs, Landing, Match, Piece};
use super::messages::MatchNotice;
use super::names::NameId;
use super::{Atlas, Landings};
use crate::demand::{Rows, Side};
use crate::reason::Reason;

/// How far from a segment a house may stand and still show which of its kerbs is odd.
const ADDRESS_REACH_M: f64 = 60.0;
/// The share of the houses that must agree on which kerb is odd.
const CLEAR_MAJORITY: f64 = 0.75;
/// A threshold on the mean sine of the angle between a street and a compass side. Below it, the
/// street runs nearly along that compass direction, and the kerb is only a guess.
const CLEAR_COMPASS: f64 = 0.25;

/// The houses by position, each with its street's name and whether its number is odd.
type Houses = RTree<GeomWithData<[f64; 2], (NameId, bool)>>;

impl Atlas<'_> {
    pub fn apply_sides(&self, rows: &Rows, landings: &mut Landings, listener: &dyn Listener) {
        let mut numbered = Vec::new();
        for (row, landing) in rows.iter().zip(landings.iter_mut()) {
            let Landing::Matched(found) = landing else { continue };
            match row.side {
                // A stop keeps the kerb on whose side its point lies.
                Some(side) if found.is_stops && side != Side::Both => {}
                None if found.is_at_a_house => {}
                None => found.pieces.iter_mut().for_each(|piece| piece.kerbs = Kerbs::Unstated),
                Some(Side::Both) if found.is_stops => {
                    found.pieces.iter_mut().for_each(|piece| piece.kerbs = Kerbs::Both)
                }
                Some(Side::Both) => keep_outer_kerbs(found),
                Some(Side::Hand(hand)) => keep_kerb(found, |_| hand),
                Some(Side::Compass(bearing)) => self.keep_compass_kerb(found, bearing),
                Some(side) => numbered.push((side == Side::Odd, found)),
            }
        }
        if !numbered.is_empty() {
            self.keep_numbered_kerbs(numbered, listener);
        }
    }

    fn keep_compass_kerb(&self, found: &mut Match, compass: Bearing) {
        let rightness = |piece: &Piece| {
            let shape = self.shape(piece.stretch.segment);
            let drawn = shape.bearing_at(piece.stretch.middle(), piece.stretch.length() / 2.0);
            let heading = if piece.is_forward { drawn } else { drawn.reversed() };
            piece.stretch.length() * heading.turn_to(compass).to_radians().sin()
        };
        let vote = found.pieces.iter().map(rightness).sum::<f64>() / found.length().max(1e-9);
        if vote.abs() < CLEAR_COMPASS {
            found.notes.push(Reason::GuessedKerb);
        }
        keep_kerb(found, |_| if vote > 0.0 { Hand::Right } else { Hand::Left });
    }

    /// Sets the kerbs of the rows whose side is odd (`true`) or even (`false`). Rows that the map's
    /// house numbers decide go first. Later rows follow them on a shared segment, so that odd and
    /// even are always opposite kerbs.
    fn keep_numbered_kerbs(&self, rows: Vec<(bool, &mut Match)>, listener: &dyn Listener) {
        let houses = self.houses();
        let mut rows: Vec<_> = rows
            .into_iter()
            .map(|(is_odd, found)| (self.odd_hand(found, &houses), is_odd, found))
            .collect();
        rows.sort_by_key(|(hand, ..)| hand.is_none());
        let mut odd_kerbs: FxHashMap<SegmentId, Hand> = FxHashMap::default();
        let mut unknown = 0;
        for (by_numbers, is_odd, found) in rows {
            let known = |piece: &Piece| {
                odd_kerbs.get(&piece.stretch.segment).map(|kerb| kerb.seen(piece.is_forward))
            };
            let odd_hand =
                by_numbers.or_else(|| found.pieces.iter().find_map(known)).unwrap_or(Hand::Right);
            if by_numbers.is_none() {
                unknown += 1;
                found.notes.push(Reason::NoHouseNumbers);
            }
            for piece in &found.pieces {
                odd_kerbs.entry(piece.stretch.segment).or_insert(odd_hand.seen(piece.is_forward));
            }
            keep_kerb(found, |piece| {
                odd_kerbs[&piece.stretch.segment].seen(piece.is_forward).seen(is_odd)
            });
        }
        if unknown > 0 {
            listener.warn(&MatchNotice::OddKerbUnknown { rows: unknown });
        }
    }

    fn houses(&self) -> Houses {
        let mut houses = Vec::new();
        for street in &self.directory.streets {
            let Some(name) = self.gazetteer().exactly(&street.name) else { continue };
            for house in &street.houses {
                houses.push(GeomWithData::new(house.point.into(), (name, house.number.is_odd())));
            }
        }
        RTree::bulk_load(houses)
    }

    /// Returns the side with the odd numbers, looking along the row, if the houses show it clearly.
    /// Houses along the whole of each segment count, because the map often has few numbers.
    fn odd_hand(&self, found: &Match, houses: &Houses) -> Option<Hand> {
        let (mut for_right, mut all) = (0.0, 0.0);
        for piece in &found.pieces {
            let (segment, shape) = (piece.stretch.segment, self.shape(piece.stretch.segment));
            let radius = shape.length() / 2.0 + ADDRESS_REACH_M;
            let middle = shape.point_at(shape.length() / 2.0);
            for house in houses.locate_within_distance(middle.into(), radius * radius) {
                let ((name, is_odd), at) = (house.data, shape.project((*house.geom()).into()));
                let is_beside =
                    at.distance <= ADDRESS_REACH_M && at.along > 0.0 && at.along < shape.length();
                if is_beside && self.gazetteer().names_of(segment).contains(&name) {
                    for_right += f64::from((at.is_on_right == piece.is_forward) == is_odd);
                    all += 1.0;
                }
            }
        }
        let is_clear = |votes: f64| all > 0.0 && votes >= CLEAR_MAJORITY * all;
        is_clear(for_right)
            .then_some(Hand::Right)
            .or(is_clear(all - for_right).then_some(Hand::Left))
    }
}

/// Gives each piece the kerb on the side `hand`, looking along the row. Of a dual carriageway, only
/// the half on that side is kept.
fn keep_kerb(found: &mut Match, hand: impl Fn(&Piece) -> Hand) {
    let is_outer = |piece: &Piece| piece.twin_side != Some(hand(piece));
    if found.pieces.iter().any(is_outer) {
        found.pieces.retain(is_outer);
    }
    for piece in &mut found.pieces {
        piece.kerbs = Kerbs::One(hand(piece).seen(piece.is_forward));
    }
}

/// Gives each piece both kerbs, or only the outer kerb if it is half of a dual carriageway.
fn keep_outer_kerbs(found: &mut Match) {
    for piece in &mut found.pieces {
        let outer = piece.twin_side.map(|inner| inner.opposite().seen(piece.is_forward));
        piece.kerbs = outer.map_or(Kerbs::Both, Kerbs::One);
    }
}
