//! Or-opt: a run of tasks moves to another place, in its own trip or in another.
//!
//! On streets such a run is often a closed loop, which can be entered at any of its junctions. So
//! the run may also be rotated, to begin with another of its tasks.

use rand::RngExt;

use super::prefix_sums::PrefixSums;
use super::splice::{Bridge, Splice, TaskRun};
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SignedString, Symbol};

/// Proposes to move the run between two `cuts` of one trip, to just before a neighbour of the task
/// that will end it, or onto a long drive past that task. `None` if the draw gives no move.
pub fn propose(
    string: &SignedString,
    cuts: [Symbol; 2],
    sums: &mut PrefixSums,
    random: &mut Random,
) -> Option<Splice> {
    let [before, last] = sums.in_order(string, cuts);
    let inside = sums.position(string, before) + 1..=sums.position(string, last);
    let new_last = if random.random() {
        last
    } else {
        sums.random_task_between(string, [before, last], random)
    };
    let gap = match string.random_drive_past(new_last, MOVES.drive_rate, random) {
        Some(gap) => gap,
        None => string.nodes[string.random_neighbour(new_last, random)?].before,
    };
    let is_same_trip = string.nodes[gap].trip == string.nodes[last].trip;
    if gap == before || (is_same_trip && inside.contains(&sums.position(string, gap))) {
        return None;
    }
    Some(relocate(string, [before, last], new_last, string.nodes[gap].after))
}

/// The splice that moves the tasks after `before`, up to and including `last`, to just before `to`.
/// They are rotated so that `new_last` ends them.
fn relocate(
    string: &SignedString,
    [before, last]: [Symbol; 2],
    new_last: Symbol,
    to: Symbol,
) -> Splice {
    let runs = [TaskRun::after(string, new_last, last), TaskRun::after(string, before, new_last)];
    let shortcut = Bridge::new(before, [], string.nodes[last].after);
    Splice { bridges: [shortcut, Bridge::new(string.nodes[to].before, runs, to)].into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn a_run_moves_to_another_trip() {
        on_string(Street::of(6), &[&[1, 4, 5, 2], &[3, 6]], |fixture| {
            let [before, last, to] = fixture.tasks([1, 5, 6]);
            let splice = relocate(&fixture.string, [before, last], last, to);
            assert_eq!(fixture.apply(&splice), Some(-80));
            assert_eq!(fixture.routes(), [vec![1, 2], vec![3, 4, 5, 6]]);
        });
    }

    #[test]
    fn a_run_is_rotated_to_end_with_the_chosen_task() {
        on_string(Street::of(6), &[&[1, 5, 3, 4, 2, 6]], |fixture| {
            let [before, last, new_last, to] = fixture.tasks([1, 4, 5, 6]);
            let splice = relocate(&fixture.string, [before, last], new_last, to);
            assert_eq!(fixture.apply(&splice), Some(-120));
            assert_eq!(fixture.routes(), [[1, 2, 3, 4, 5, 6]]);
        });
    }

    #[test]
    fn a_run_is_never_moved_into_itself() {
        on_string(Street::of(4), &[&[1, 2, 3, 4]], |fixture| {
            let cuts = fixture.tasks([1, 3]);
            let mut proposed = 0;
            for _ in 0..200 {
                let splice = propose(&fixture.string, cuts, &mut fixture.sums, &mut fixture.random);
                if let Some(splice) = splice {
                    assert!(splice.apply(&mut fixture.string, &mut Vec::new()));
                    let routes = fixture.routes();
                    assert!(routes == [[2, 3, 1, 4]] || routes == [[3, 2, 1, 4]], "{routes:?}");
                    fixture.string.roll_back();
                    proposed += 1;
                }
            }
            assert!(proposed > 0);
        });
    }
}
