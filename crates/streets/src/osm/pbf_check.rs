//! Finds the damage in a PBF block that would make osmpbfreader panic.

use osmpbfreader::osmformat::{PrimitiveBlock, PrimitiveGroup};

/// Whether every string index in `block` exists, and no delta-coded number overflows.
pub fn is_sound(block: &PrimitiveBlock) -> bool {
    let sound = |group| has_sound_strings(group, block) && has_sound_numbers(group, block);
    block.primitivegroup.iter().all(sound)
}

fn has_sound_strings(group: &PrimitiveGroup, block: &PrimitiveBlock) -> bool {
    let strings = 0..block.stringtable.s.len() as i64;
    let of_nodes = group.nodes.iter().flat_map(|node| node.keys.iter().chain(&node.vals));
    let of_ways = group.ways.iter().flat_map(|way| way.keys.iter().chain(&way.vals));
    let of_relations = group.relations.iter().flat_map(|each| each.keys.iter().chain(&each.vals));
    let roles = group.relations.iter().flat_map(|relation| &relation.roles_sid);
    let unsigned = of_nodes.chain(of_ways).chain(of_relations).map(|&index| i64::from(index));
    let signed = roles.chain(&group.dense.keys_vals).map(|&index| i64::from(index));
    let mut indices = unsigned.chain(signed);
    indices.all(|index| strings.contains(&index))
}

fn has_sound_numbers(group: &PrimitiveGroup, block: &PrimitiveBlock) -> bool {
    let fits = |offset: i64, value: i64| {
        value
            .checked_mul(block.granularity().into())
            .and_then(|at| at.checked_add(offset))
            .is_some()
    };
    let (lat_offset, lon_offset) = (block.lat_offset(), block.lon_offset());
    all_sums(&group.dense.id, |_| true)
        && all_sums(&group.dense.lat, |lat| fits(lat_offset, lat))
        && all_sums(&group.dense.lon, |lon| fits(lon_offset, lon))
        && group
            .nodes
            .iter()
            .all(|node| fits(lat_offset, node.lat()) && fits(lon_offset, node.lon()))
        && group.ways.iter().all(|way| all_sums(&way.refs, |_| true))
        && group.relations.iter().all(|relation| all_sums(&relation.memids, |_| true))
}

/// Whether every running sum of `steps` fits an `i64` and passes `is_sound`.
fn all_sums(steps: &[i64], is_sound: impl Fn(i64) -> bool) -> bool {
    let next = |sum: i64, &step: &i64| sum.checked_add(step).filter(|&sum| is_sound(sum));
    steps.iter().try_fold(0, next).is_some()
}
