//! 2-opt: serves a run of one trip backwards.

use super::prefix_sums::PrefixSums;
use super::splice::{Bridge, Splice, TaskRun};
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SignedString, Symbol};

/// The splice that reverses the tasks between two `cuts`, each named by the symbol before it.
/// `None` if the run is too long for a problem whose costs differ by direction.
pub fn reverse(string: &SignedString, cuts: [Symbol; 2], sums: &mut PrefixSums) -> Option<Splice> {
    let [before, last] = sums.in_order(string, cuts);
    let length = sums.position(string, last) - sums.position(string, before);
    if length > MOVES.longest_uneven_reversal
        && !string.group.model.strategy.moves.reverses_long_runs
    {
        return None;
    }
    let run = TaskRun::after(string, before, last).map(TaskRun::reversed);
    let bridge = Bridge::new(before, [run], string.nodes[last].after);
    Some(Splice { bridges: [bridge].into_iter().collect() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn the_run_between_the_cuts_is_served_backwards() {
        on_string(Street::of(5), &[&[1, -4, -3, -2, 5]], |fixture| {
            let splice =
                reverse(&fixture.string, fixture.tasks([2, 1]), &mut fixture.sums).unwrap();
            assert_eq!(fixture.apply(&splice), Some(-60));
            assert_eq!(fixture.routes(), [[1, 2, 3, 4, 5]]);
        });
    }

    #[test]
    fn a_one_way_task_is_never_reversed() {
        on_string(Street::of(4).with_one_way(3), &[&[1, 2, 3, 4]], |fixture| {
            let splice =
                reverse(&fixture.string, fixture.tasks([1, 4]), &mut fixture.sums).unwrap();
            assert_eq!(fixture.apply(&splice), None);
            assert_eq!(fixture.routes(), [[1, 2, 3, 4]]);
        });
    }
}
