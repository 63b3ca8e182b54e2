//! CROSS exchange (Taillard et al., 1997): two trips that meet twice swap the tasks in between.

use super::prefix_sums::PrefixSums;
use super::splice::{Bridge, Splice, TaskRun};
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SignedString, Symbol};

/// Proposes an exchange that starts after the two cuts, where the trips first meet. `None` if no
/// second meeting is found.
pub fn propose(
    string: &SignedString,
    [cut, other_cut]: [Symbol; 2],
    sums: &mut PrefixSums,
    random: &mut Random,
) -> Option<Splice> {
    let other_tail = [other_cut, string.last_of_trip(other_cut)];
    let other_last = sums.random_task_between(string, other_tail, random);
    let (trip, position) = (string.nodes[cut].trip, sums.position(string, cut));
    let mut near = string.group.near[other_last].iter().copied().take(MOVES.close_neighbours);
    let rejoin = near
        .find(|&task| string.nodes[task].trip == trip && sums.position(string, task) > position)?;
    Some(exchange(string, [cut, other_cut], [string.nodes[rejoin].before, other_last]))
}

/// The splice in which two trips swap the tasks after their `cuts`, up to and including `lasts`.
pub fn exchange(string: &SignedString, cuts: [Symbol; 2], lasts: [Symbol; 2]) -> Splice {
    let bridge = |own: usize, other: usize| {
        let run = TaskRun::after(string, cuts[other], lasts[other]);
        Bridge::new(cuts[own], [run], string.nodes[lasts[own]].after)
    };
    Splice { bridges: [bridge(0, 1), bridge(1, 0)].into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn two_trips_trade_their_middles() {
        on_string(Street::of(8), &[&[1, 6, 7, 4], &[5, 2, 3, 8]], |fixture| {
            let splice = exchange(&fixture.string, fixture.tasks([1, 5]), fixture.tasks([7, 3]));
            assert_eq!(fixture.apply(&splice), Some(-160));
            assert_eq!(fixture.routes(), [[1, 2, 3, 4], [5, 6, 7, 8]]);
        });
    }

    #[test]
    fn the_second_meeting_is_the_task_nearest_to_the_end_of_the_run() {
        on_string(Street::of(6), &[&[1, 5, 6, 3], &[4, 2]], |fixture| {
            let cuts = fixture.tasks([1, 4]);
            let splice =
                propose(&fixture.string, cuts, &mut fixture.sums, &mut fixture.random).unwrap();
            assert_eq!(fixture.apply(&splice), Some(-60));
            assert_eq!(fixture.routes(), [[1, 2, 3], [4, 5, 6]]);
        });
    }
}
