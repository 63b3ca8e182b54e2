//! Finds which rows of two tables are the same work: by their ids where those can be trusted, and
//! otherwise by their places.

use geo::Coord;
use roundsman_streets::geometry::{LonLat, Plane, distance};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

const SAME_PLACE_M: f64 = 0.5;
/// A newer map may draw a street this far from where it was, and this much longer or shorter.
const NEAR_M: f64 = 25.0;
const LENGTH_SLACK: f64 = 0.25;
/// Of the rows near one row, so many are looked at in one round.
const MOST_CANDIDATES: usize = 64;

/// A row, and where it landed.
#[derive(Clone, Debug)]
pub struct PlacedRow {
    /// In its table, from 1.
    pub number: usize,
    pub id: String,
    /// Lines, or single positions for stops. There is at least one.
    pub parts: Vec<Vec<LonLat>>,
    pub demand: f64,
    length_m: f64,
}

impl PlacedRow {
    pub fn new(number: usize, id: String, parts: Vec<Vec<LonLat>>, demand: f64) -> Self {
        let steps = parts.iter().flat_map(|part| part.windows(2));
        let length_m = steps.map(|pair| pair[0].metres_to(pair[1])).sum();
        Self { number, id, parts, demand, length_m }
    }

    pub fn start(&self) -> LonLat {
        self.parts[0][0]
    }

    /// The same however the lines are cut up, and whichever way they run.
    fn centre(&self, plane: &Plane) -> Coord {
        let (mut moment, mut weight) = (Coord::zero(), 0.0);
        for part in &self.parts {
            let points: Vec<Coord> = part.iter().map(|&position| plane.project(position)).collect();
            for (index, &point) in points.iter().enumerate() {
                let next = points.get(index + 1).copied().unwrap_or(point);
                let length = distance(point, next).max(1e-6);
                (moment, weight) = (moment + (point + next) / 2.0 * length, weight + length);
            }
        }
        moment / weight
    }
}

/// For each of `later`, the position of the same row among `earlier`.
pub fn paired(earlier: &[&PlacedRow], later: &[&PlacedRow]) -> Vec<Option<usize>> {
    let Some(first) = later.first() else { return Vec::new() };
    let plane = Plane::centred_on(first.start());
    let centres = |rows: &[&PlacedRow]| rows.iter().map(|row| row.centre(&plane)).collect();
    let mut pairing = Pairing {
        earlier,
        later,
        centres: [centres(earlier), centres(later)],
        partners: vec![None; later.len()],
        is_taken: vec![false; earlier.len()],
    };
    let namesakes = pairing.namesakes();
    let are_ids_trusted = pairing.are_ids_trusted(&namesakes);
    if are_ids_trusted {
        pairing.join(namesakes);
    }
    // Under ids that are trusted, another id on the spot is a new name, and one nearby is new work.
    let reach = if are_ids_trusted { SAME_PLACE_M } else { NEAR_M };
    while pairing.join(pairing.neighbours(reach)) {}
    pairing.partners
}

/// The positions of an earlier row and of a later one.
type Pair = [usize; 2];

struct Pairing<'a> {
    earlier: &'a [&'a PlacedRow],
    later: &'a [&'a PlacedRow],
    centres: [Vec<Coord>; 2],
    partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Pairing<'_> {
    fn apart_m(&self, [old, new]: Pair) -> f64 {
        distance(self.centres[0][old], self.centres[1][new])
    }

    /// An id that very many rows share says nothing.
    fn namesakes(&self) -> Vec<Pair> {
        let mut by_id: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (old, row) in self.earlier.iter().enumerate() {
            by_id.entry(&row.id).or_default().push(old);
        }
        by_id.retain(|_, rows| rows.len() <= MOST_CANDIDATES);
        let pairs = |(new, row): (usize, &&PlacedRow)| {
            by_id.get(row.id.as_str()).into_iter().flatten().map(move |&old| [old, new])
        };
        self.later.iter().enumerate().flat_map(pairs).collect()
    }

    /// Not if they only count the rows, or if most have moved, as after a new export.
    fn are_ids_trusted(&self, namesakes: &[Pair]) -> bool {
        let only_count =
            |rows: &[&PlacedRow]| rows.iter().all(|row| row.id == row.number.to_string());
        let in_place = namesakes.iter().filter(|&&pair| self.apart_m(pair) <= NEAR_M).count();
        !(only_count(self.earlier) && only_count(self.later))
            && 2 * in_place >= self.earlier.len().min(self.later.len())
    }

    fn neighbours(&self, reach: f64) -> Vec<Pair> {
        let free = (0..self.earlier.len()).filter(|&old| !self.is_taken[old]);
        let point = |old: usize| GeomWithData::new(<[f64; 2]>::from(self.centres[0][old]), old);
        let tree = RTree::bulk_load(free.map(point).collect());
        let mut pairs = Vec::new();
        for new in (0..self.later.len()).filter(|&new| self.partners[new].is_none()) {
            let length = self.later[new].length_m;
            let is_alike = |&[old, _]: &Pair| {
                (self.earlier[old].length_m - length).abs() <= 1.0 + LENGTH_SLACK * length
            };
            let nearest = tree.nearest_neighbor_iter(self.centres[1][new].into());
            let near = nearest.map(|old| [old.data, new]);
            let near = near.take_while(|&pair| self.apart_m(pair) <= reach);
            pairs.extend(near.filter(is_alike).take(MOST_CANDIDATES));
        }
        pairs
    }

    /// The likeliest first. Says whether any pair was still free.
    fn join(&mut self, mut pairs: Vec<Pair>) -> bool {
        pairs.sort_by_cached_key(|&pair| {
            let (old, new) = (self.earlier[pair[0]], self.later[pair[1]]);
            // The two kerbs of a street are drawn from its two ends.
            let is_other_kerb = old.start().metres_to(new.start()) > old.length_m / 2.0 + 1.0;
            let places_apart = (self.apart_m(pair) / SAME_PLACE_M) as u64;
            (places_apart, is_other_kerb, old.demand != new.demand, old.id != new.id, pair)
        });
        let mut has_joined = false;
        for [old, new] in pairs {
            if !self.is_taken[old] && self.partners[new].is_none() {
                (self.is_taken[old], self.partners[new], has_joined) = (true, Some(old), true);
            }
        }
        has_joined
    }
}
