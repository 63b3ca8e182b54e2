//! Groups the matched rows into passes. A pass is one drive along one segment, which serves one
//! kerb or both.

use std::collections::BTreeMap;

use roundsman_base::{Hours, Load, Time};
use roundsman_demands::{Kerbs, Landing, Match, Piece, Row, RowId};
use roundsman_streets::{Driver, Hand, SegmentId, Streets, Stretch};

use super::{BothKerbs, LandedRows, Roster, Service, zigzag};

/// The shortest gap between two claims, in metres, that is driven without serving. A shorter gap is
/// served along with the claims.
const LEAST_GAP_M: f64 = 0.5;

/// What identifies a pass. Rows with equal keys share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PassKey {
    pub segment: SegmentId,
    /// The kerb that is served, looking along the way's drawn direction. `None` if the pass serves
    /// the whole street.
    pub kerb: Option<Hand>,
    pub hours: Option<Hours>,
    /// The number of the vehicle that the rows are pinned to.
    pub vehicle: Option<usize>,
    /// For a walker who goes up one side of a block and down the other, the hand on which the kerb
    /// must be.
    pub walking_side: Option<Hand>,
    /// Whether the pass is for new rows that must not join the pass of a locked vehicle.
    pub is_apart: bool,
}

/// The stretch and the load that one row contributes to a pass.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub row: RowId,
    pub stretch: Stretch,
    pub load: Load,
    pub is_stop: bool,
    /// For a stop, the side of the drawn way on which it lies.
    pub lies_at: Option<Hand>,
    /// The time to cross the street from the previous stop. Zero unless a walker zigzags.
    pub crossing: Time,
}

#[derive(Clone, Debug)]
pub struct Pass {
    pub key: PassKey,
    pub claims: Vec<Claim>,
}

/// A stretch of a pass that is either served or only driven. The two sorts alternate along a pass.
#[derive(Clone, Debug)]
pub struct Part {
    pub stretch: Stretch,
    pub time: Time,
    pub load: Load,
    stops: usize,
    crossings: Time,
    /// The rows that are served here, sorted. Empty where the vehicle only drives.
    pub rows: Vec<RowId>,
}

/// Returns a row's load. If the row states no demand, a line counts its metres and each stop counts
/// 1.
pub fn row_load(row: &Row, found: &Match) -> Load {
    let measure = if found.is_stops { found.pieces.len() as f64 } else { found.length() };
    Load::from_units(row.demand.unwrap_or(measure), row.volume)
}

/// Returns the segment of each piece of a matched row, and nothing for any other row.
pub fn row_segments(landing: &Landing) -> impl Iterator<Item = SegmentId> {
    landing.matched().into_iter().flat_map(|found| &found.pieces).map(|piece| piece.stretch.segment)
}

pub type ClaimsByPass = BTreeMap<PassKey, Vec<Claim>>;

/// Returns the passes that the matched rows need, in the order of their keys.
pub fn gather(driver: &Driver, table: LandedRows, service: &Service, roster: &Roster) -> Vec<Pass> {
    let (streets, mut passes) = (&*driver.streets, ClaimsByPass::new());
    for ((id, row), landing) in table.rows.iter_enumerated().zip(table.landings) {
        let Some(found) = landing.matched() else { continue };
        let vehicle = row.vehicle.as_deref().and_then(|cell| roster.pin(cell));
        let share = |piece: &Piece| if found.is_stops { 1.0 } else { piece.stretch.length() };
        let loads =
            row_load(row, found).divided(&found.pieces.iter().map(share).collect::<Vec<_>>());
        for (piece, load) in found.pieces.iter().zip(loads) {
            let kerbs = service.kerbs_to_pass(piece, found.is_stops, streets);
            for (&kerb, load) in kerbs.iter().zip(load.divided(&vec![1.0; kerbs.len()])) {
                let key = PassKey {
                    segment: piece.stretch.segment,
                    kerb,
                    hours: row.hours,
                    vehicle,
                    walking_side: None,
                    is_apart: row.is_apart,
                };
                passes.entry(key).or_default().push(Claim {
                    row: id,
                    stretch: piece.stretch,
                    load,
                    is_stop: found.is_stops,
                    lies_at: kerb.or(piece.lies_at).filter(|_| found.is_stops),
                    crossing: Time::ZERO,
                });
            }
        }
    }
    join_kerbs(&mut passes, streets, service);
    zigzag::choose(&mut passes, driver, service);
    passes.into_iter().map(|(key, claims)| Pass { key, claims }).collect()
}

/// Merges the passes for different kerbs of a segment wherever one pass can serve both. Under
/// `BothKerbs::ByClass`, a vehicle with a working side is excepted: it must drive along each row's
/// own kerb.
fn join_kerbs(passes: &mut ClaimsByPass, streets: &Streets, service: &Service) {
    let does_both = |key: &PassKey| match service.both_kerbs {
        BothKerbs::OnePass => true,
        BothKerbs::ByClass => {
            service.working_side.is_none() && streets.class(key.segment).is_quiet()
        }
        BothKerbs::TwoPasses => false,
    };
    let one_sided: Vec<PassKey> =
        passes.keys().copied().filter(|key| key.kerb.is_some() && does_both(key)).collect();
    for key in one_sided {
        let others = [None, key.kerb.map(Hand::opposite)].map(|kerb| PassKey { kerb, ..key });
        if others.iter().any(|other| passes.contains_key(other)) {
            let claims = passes.remove(&key).unwrap_or_default();
            passes.entry(PassKey { kerb: None, ..key }).or_default().extend(claims);
        }
    }
}

impl Service {
    /// Returns the kerb of each pass that `piece` needs. `None` stands for the whole street.
    fn kerbs_to_pass(&self, piece: &Piece, is_stop: bool, streets: &Streets) -> Vec<Option<Hand>> {
        let takes_two = match self.both_kerbs {
            BothKerbs::OnePass => false,
            BothKerbs::ByClass => !streets.class(piece.stretch.segment).is_quiet(),
            BothKerbs::TwoPasses => true,
        };
        match piece.kerbs {
            Kerbs::One(kerb) => vec![Some(kerb)],
            Kerbs::Unstated if !self.unstated_is_both => vec![None],
            _ if takes_two && !is_stop => vec![Some(Hand::Left), Some(Hand::Right)],
            _ => vec![None],
        }
    }
}

impl Pass {
    pub fn load(&self) -> Load {
        self.claims.iter().map(|claim| claim.load).sum()
    }

    /// Splits the pass into as many full loads as it holds, followed by the remainder.
    pub fn into_loads(mut self, capacity: Load) -> Vec<Self> {
        let mut loads = Vec::new();
        while !self.load().fits(capacity) {
            loads.push(self.take_a_load(capacity));
        }
        loads.push(self);
        loads
    }

    /// Takes one full load out of a pass that exceeds `capacity`, in equal proportion from every
    /// claim.
    fn take_a_load(&mut self, capacity: Load) -> Self {
        let share = 1.0 / self.load().fills(capacity);
        let (mut full, mut so_far, mut taken) = (self.clone(), Load::ZERO, Load::ZERO);
        for (rest, claim) in self.claims.iter_mut().zip(&mut full.claims) {
            so_far += rest.load;
            let due = so_far.scaled(share).min(capacity);
            (claim.load, taken) = (due - taken, due);
            rest.load -= claim.load;
        }
        full
    }

    /// Divides the whole segment into served and driven parts, in the way's drawn order.
    pub fn parts(&self, driver: &Driver, service: &Service) -> Vec<Part> {
        let segment = self.key.segment;
        let mut claims: Vec<&Claim> = self.claims.iter().collect();
        claims.sort_by(|one, other| one.stretch.from.total_cmp(&other.stretch.from));
        let driven = |from, to| {
            let stretch = Stretch { segment, from, to };
            Part {
                stretch,
                time: Time::ZERO,
                load: Load::ZERO,
                stops: 0,
                crossings: Time::ZERO,
                rows: Vec::new(),
            }
        };
        let mut parts: Vec<Part> = Vec::new();
        for claim in claims {
            let reached = parts.last().map_or(0.0, |part| part.stretch.to);
            if claim.stretch.from > reached + LEAST_GAP_M {
                parts.extend([
                    driven(reached, claim.stretch.from),
                    driven(claim.stretch.from, claim.stretch.to),
                ]);
            } else if parts.is_empty() {
                parts.push(driven(0.0, claim.stretch.to));
            }
            let last = parts.len() - 1;
            let part = &mut parts[last];
            part.stretch.to = part.stretch.to.max(claim.stretch.to);
            part.load += claim.load;
            part.stops += usize::from(claim.is_stop);
            part.crossings += claim.crossing;
            part.rows.push(claim.row);
        }
        let length = driver.streets.length(segment);
        match parts.last_mut() {
            Some(last) if last.stretch.to + LEAST_GAP_M >= length => last.stretch.to = length,
            last => {
                let reached = last.map_or(0.0, |part| part.stretch.to);
                parts.push(driven(reached, length));
            }
        }
        for part in &mut parts {
            part.rows.sort_unstable();
            part.rows.dedup();
            part.time = part.duration(driver, service);
        }
        parts
    }
}

impl Part {
    fn duration(&self, driver: &Driver, service: &Service) -> Time {
        let driving = driver.travel_time(self.stretch.segment, self.stretch.length());
        if self.rows.is_empty() {
            return driving;
        }
        driving.max(Time::from_seconds(self.stretch.length() / service.working_speed))
            + self.crossings
            + Time(service.stop_time.0 * self.stops as i64)
            + Time::from_seconds(service.seconds_per_unit * self.load.weight_units())
    }
}
