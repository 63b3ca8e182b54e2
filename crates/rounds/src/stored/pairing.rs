//! Finds which rows of an earlier and a later table are the same work: by their ids where those can
//! be trusted, and otherwise by their positions.

use geo::Coord;
use roundsman_streets::{LonLat, Plane, distance};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Two rows whose centres are within this many metres are in the same place.
const SAME_PLACE_M: f64 = 0.5;
/// How far, in metres, a newer map may draw a street from where it was.
const NEAR_M: f64 = 25.0;
/// How much the lengths of two rows may differ, as a share, if they are paired by position.
const LENGTH_SLACK: f64 = 0.25;
/// The most earlier rows that are tried as partners of one later row at a time.
const MOST_CANDIDATES: usize = 64;

/// A row of a demand table, with its geometry on the map.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct PlacedRow {
    /// The row's number in its table, from 1.
    pub number: usize,
    pub id: String,
    /// The row's lines, or one position for each of its stops. There is at least one part.
    #[serde(with = "super::encoding::parts")]
    pub parts: Vec<Vec<LonLat>>,
    pub demand: f64,
}

impl PlacedRow {
    pub fn new(number: usize, id: String, parts: Vec<Vec<LonLat>>, demand: f64) -> Self {
        Self { number, id, parts, demand }
    }

    fn length_m(&self) -> f64 {
        let steps = self.parts.iter().flat_map(|part| part.windows(2));
        steps.map(|pair| pair[0].metres_to(pair[1])).sum()
    }

    pub fn start(&self) -> LonLat {
        self.parts[0][0]
    }

    /// Returns the row's centroid, which does not depend on how its lines are split or which way
    /// they run.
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

/// Returns, for each row of `later`, the index of the same row in `earlier`, if it is there.
pub fn paired(earlier: &[&PlacedRow], later: &[&PlacedRow]) -> Vec<Option<usize>> {
    let Some(first) = later.first() else { return Vec::new() };
    let plane = Plane::centred_on(first.start());
    let centres = |rows: &[&PlacedRow]| rows.iter().map(|row| row.centre(&plane)).collect();
    let mut pairing = Pairing {
        earlier,
        later,
        centres: [centres(earlier), centres(later)],
        lengths_m: [earlier, later].map(|rows| rows.iter().map(|row| row.length_m()).collect()),
        partners: vec![None; later.len()],
        is_taken: vec![false; earlier.len()],
    };
    let namesakes = pairing.namesakes();
    let are_ids_trusted = pairing.are_ids_trusted(&namesakes);
    if are_ids_trusted {
        pairing.join(namesakes);
    }
    // Where ids are trusted, a row with a new id is an old row only if it is in exactly the same
    // place. If it is merely nearby, it is new work.
    let reach = if are_ids_trusted { SAME_PLACE_M } else { NEAR_M };
    while pairing.join(pairing.neighbours(reach)) {}
    pairing.partners
}

/// The index of an earlier row, and the index of a later row.
type Pair = [usize; 2];

struct Pairing<'a> {
    earlier: &'a [&'a PlacedRow],
    later: &'a [&'a PlacedRow],
    /// The centres of the earlier rows, and those of the later rows.
    centres: [Vec<Coord>; 2],
    /// The lengths of the earlier rows, and those of the later rows.
    lengths_m: [Vec<f64>; 2],
    /// For each later row, the earlier row that it has been paired with.
    partners: Vec<Option<usize>>,
    /// For each earlier row, whether it has been paired.
    is_taken: Vec<bool>,
}

impl Pairing<'_> {
    fn apart_m(&self, [old, new]: Pair) -> f64 {
        distance(self.centres[0][old], self.centres[1][new])
    }

    /// Returns all pairs of rows that have the same id, except for ids that very many rows share.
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

    /// Whether ids identify rows. They do not if both tables merely number their rows, or if most
    /// ids are missing or far away, as after a new export from a database.
    fn are_ids_trusted(&self, namesakes: &[Pair]) -> bool {
        let only_count =
            |rows: &[&PlacedRow]| rows.iter().all(|row| row.id == row.number.to_string());
        let in_place = namesakes.iter().filter(|&&pair| self.apart_m(pair) <= NEAR_M).count();
        !(only_count(self.earlier) && only_count(self.later))
            && 2 * in_place >= self.earlier.len().min(self.later.len())
    }

    /// Returns the pairs of unpaired rows that are within `reach` metres and of similar length.
    fn neighbours(&self, reach: f64) -> Vec<Pair> {
        let free = (0..self.earlier.len()).filter(|&old| !self.is_taken[old]);
        let point = |old: usize| GeomWithData::new(<[f64; 2]>::from(self.centres[0][old]), old);
        let tree = RTree::bulk_load(free.map(point).collect());
        let mut pairs = Vec::new();
        for new in (0..self.later.len()).filter(|&new| self.partners[new].is_none()) {
            let length = self.lengths_m[1][new];
            let is_alike = |&[old, _]: &Pair| {
                (self.lengths_m[0][old] - length).abs() <= 1.0 + LENGTH_SLACK * length
            };
            let nearest = tree.nearest_neighbor_iter(self.centres[1][new].into());
            let near = nearest.map(|old| [old.data, new]);
            let near = near.take_while(|&pair| self.apart_m(pair) <= reach);
            pairs.extend(near.filter(is_alike).take(MOST_CANDIDATES));
        }
        pairs
    }

    /// Pairs rows greedily, likeliest candidate first. Returns whether any were paired.
    fn join(&mut self, mut pairs: Vec<Pair>) -> bool {
        pairs.sort_by_cached_key(|&pair| {
            let (old, new) = (self.earlier[pair[0]], self.later[pair[1]]);
            // The two kerbs of a street have the same centre, but are drawn from opposite ends.
            let length = self.lengths_m[0][pair[0]];
            let is_other_kerb = old.start().metres_to(new.start()) > length / 2.0 + 1.0;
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
