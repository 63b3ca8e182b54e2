//! Chooses how a walker serves a block with stops on both sides: by zigzagging along it once, or by
//! going up one side and down the other. The time to cross the street decides.

use std::collections::BTreeSet;

use roundsman_base::Time;
use roundsman_streets::{Class, Driver, Edge, Hand};

use super::passes::{ClaimsByPass, PassKey};
use super::{BothKerbs, Service};

/// The share of a second walk along a block that counts as extra time. It is below 1 because the
/// round would often have passed there anyway.
const SECOND_WALK_SHARE: f64 = 0.5;

/// A stop on a block: its pass, its index among the claims of that pass, and its side as seen along
/// the block.
struct Door {
    key: PassKey,
    claim: usize,
    side: Hand,
}

/// Splits the passes by kerb on blocks that are walked one side at a time. On the other blocks, it
/// adds a crossing time to each stop that lies opposite the previous one.
pub fn choose(passes: &mut ClaimsByPass, driver: &Driver, service: &Service) {
    let Some(usual_crossing) = service.crossing_time else { return };
    let whole_street = |key: &PassKey| PassKey { kerb: None, ..*key };
    let mut waiting: BTreeSet<PassKey> = passes.keys().map(whole_street).collect();
    while let Some(key) = waiting.pop_first() {
        let block = driver.streets.block_of(key.segment);
        for edge in &block {
            waiting.remove(&PassKey { segment: edge.segment, ..key });
        }
        let doors = doors_along(&block, key, passes);
        let over_the_street = doors.windows(2).filter(|pair| pair[0].side != pair[1].side);
        let over_the_street: Vec<&Door> = over_the_street.map(|pair| &pair[1]).collect();
        let crossing = crossing_factor(driver.streets.class(key.segment)) * usual_crossing.as_f64();
        let walk: Time = block.iter().map(|&edge| driver.along(edge).time()).sum();
        let is_slower = over_the_street.len() as f64 * crossing > SECOND_WALK_SHARE * walk.as_f64();
        let has_two_passes = doors.iter().any(|door| door.key.kerb.is_some())
            && !driver.streets.class(key.segment).is_quiet();
        let keeps_to_a_side = match service.both_kerbs {
            BothKerbs::OnePass => false,
            BothKerbs::ByClass => is_slower || has_two_passes,
            BothKerbs::TwoPasses => true,
        };
        if keeps_to_a_side && !over_the_street.is_empty() {
            split_by_kerb(&doors, passes);
            continue;
        }
        for door in over_the_street {
            if let Some(claims) = passes.get_mut(&door.key) {
                claims[door.claim].crossing = Time(crossing as i64);
            }
        }
    }
}

/// Returns the time to cross a road of this class, as a multiple of the time for a residential
/// street. Most of that time is the wait for a gap in the traffic.
fn crossing_factor(class: Class) -> f64 {
    match class {
        Class::Motorway | Class::Trunk | Class::Primary => 4.0,
        Class::Secondary => 3.0,
        Class::Tertiary => 2.0,
        Class::Unclassified | Class::Residential => 1.0,
        Class::LivingStreet | Class::Service | Class::Pedestrian => 0.5,
        _ => 0.0,
    }
}

/// Returns the stops along `block` that have a side, in order. Only passes whose key equals `like`,
/// apart from the segment and the kerb, are searched.
fn doors_along(block: &[Edge], like: PassKey, passes: &ClaimsByPass) -> Vec<Door> {
    let mut doors = Vec::new();
    for edge in block {
        let mut on_edge: Vec<(f64, Door)> = Vec::new();
        for kerb in [None, Some(Hand::Left), Some(Hand::Right)] {
            let key = PassKey { segment: edge.segment, kerb, ..like };
            for (index, claim) in passes.get(&key).into_iter().flatten().enumerate() {
                let Some(side) = claim.lies_at.map(|side| side.seen(edge.is_forward)) else {
                    continue;
                };
                let along = if edge.is_forward { claim.stretch.from } else { -claim.stretch.from };
                on_edge.push((along, Door { key, claim: index, side }));
            }
        }
        on_edge.sort_by(|one, other| one.0.total_cmp(&other.0));
        doors.extend(on_edge.into_iter().map(|(_, door)| door));
    }
    doors
}

/// Moves the stops into one pass for each kerb. Each side is walked with its doors on the right, so
/// that going from one segment to the next never crosses the street. A stop without a side joins
/// the first stop of its pass that has one.
fn split_by_kerb(doors: &[Door], passes: &mut ClaimsByPass) {
    for key in doors.iter().map(|door| door.key) {
        let claims = passes.remove(&key).unwrap_or_default();
        let first_side = claims.iter().find_map(|claim| claim.lies_at);
        for claim in claims {
            let own = match claim.is_stop {
                true => {
                    let kerb = claim.lies_at.or(first_side);
                    PassKey { kerb, walking_side: Some(Hand::Right), ..key }
                }
                false => PassKey { walking_side: key.kerb.and(Some(Hand::Right)), ..key },
            };
            passes.entry(own).or_default().push(claim);
        }
    }
}
