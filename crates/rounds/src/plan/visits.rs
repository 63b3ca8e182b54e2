//! Lists the rows of a route in the order in which the vehicle reaches them.

use roundsman_base::Time;
use roundsman_demands::RowId;
use roundsman_streets::{Hand, Stretch};

use super::itinerary::{Itinerary, Leg};
use crate::work::{Claim, Workload};

/// The arrival at a stop, or at the start of an unbroken stretch of a line row.
pub struct RowVisit {
    pub row: RowId,
    pub is_stop: bool,
    /// The index of the leg on which the visit begins.
    pub leg: usize,
    /// The part of the row that lies on that leg.
    pub stretch: Stretch,
    pub time: Time,
    /// The side that is served, as the driver sees it. `None` for the whole street.
    pub side: Option<Hand>,
}

pub fn row_visits(workload: &Workload, route: &Itinerary) -> Vec<RowVisit> {
    let mut visits = Vec::new();
    for (position, leg) in route.legs.iter().enumerate() {
        let Some((served, task)) = leg.service.as_ref().zip(leg.task) else { continue };
        let earlier = route.legs[..position].last().filter(|earlier| earlier.trip == leg.trip);
        let earlier = earlier.filter(|earlier| earlier.edge() != leg.edge().reversed());
        let earlier = earlier.and_then(|earlier| earlier.service.as_ref());
        let mut lines_begun: Vec<RowId> =
            earlier.map_or(Vec::new(), |earlier| earlier.rows.clone());

        let is_here = |claim: &&Claim| {
            served.rows.binary_search(&claim.row).is_ok()
                && (leg.stretch.from..=leg.stretch.to).contains(&claim.stretch.middle())
        };
        let mut claims: Vec<&Claim> =
            workload.duties[task].pass.claims.iter().filter(is_here).collect();
        claims.sort_by(|one, other| share_before(one, leg).total_cmp(&share_before(other, leg)));
        for claim in claims {
            if !claim.is_stop && lines_begun.contains(&claim.row) {
                continue;
            }
            lines_begun.extend((!claim.is_stop).then_some(claim.row));
            visits.push(RowVisit {
                row: claim.row,
                is_stop: claim.is_stop,
                leg: position,
                stretch: claim.stretch,
                time: leg.starts + Time((share_before(claim, leg) * leg.duration.as_f64()) as i64),
                side: claim.lies_at.map(|side| side.seen(leg.is_forward)).or(served.side),
            });
        }
    }
    visits
}

/// Returns the share of `leg` that the vehicle has driven when it reaches `claim`.
fn share_before(claim: &Claim, leg: &Leg) -> f64 {
    let [start, _] = leg.stretch.span(leg.is_forward);
    let [reached, _] = claim.stretch.span(leg.is_forward);
    ((reached - start).abs() / leg.stretch.length().max(1e-9)).min(1.0)
}
