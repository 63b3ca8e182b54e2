//! 2-opt: serves a run of one trip backwards.

use super::prefix_sums::PrefixSums;
use super::splice::{Bridge, Run, Splice};
use crate::solver::parameters::MOVES;
use crate::solver::tuned::group::Symbol;
use crate::solver::tuned::string::SignedString;

/// Each cut is the symbol after which the trip is cut.
pub fn reverse(string: &SignedString, cuts: [Symbol; 2], sums: &mut PrefixSums) -> Option<Splice> {
    let [before, last] = sums.in_order(string, cuts);
    let length = sums.rank(string, last) - sums.rank(string, before);
    if length > MOVES.longest_uneven_reversal
        && !string.group.model.strategy.moves.reverses_long_runs
    {
        return None;
    }
    let run = Run::after(string, before, last).map(Run::reversed);
    let bridge = Bridge::new(before, [run], string.links[last].after);
    Some(Splice { bridges: [bridge].into_iter().collect() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn the_run_between_the_cuts_is_served_backwards() {
        on_string(Street::of(5), &[&[1, -4, -3, -2, 5]], |bench| {
            let splice = reverse(&bench.string, bench.tasks([2, 1]), &mut bench.sums).unwrap();
            assert_eq!(bench.apply(&splice), Some(-60));
            assert_eq!(bench.routes(), [[1, 2, 3, 4, 5]]);
        });
    }

    #[test]
    fn a_one_way_task_is_never_reversed() {
        on_string(Street::of(4).with_one_way(3), &[&[1, 2, 3, 4]], |bench| {
            let splice = reverse(&bench.string, bench.tasks([1, 4]), &mut bench.sums).unwrap();
            assert_eq!(bench.apply(&splice), None);
            assert_eq!(bench.routes(), [[1, 2, 3, 4]]);
        });
    }
}
