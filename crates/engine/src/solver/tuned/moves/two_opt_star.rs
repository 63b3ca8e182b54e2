//! 2-opt*: two trips are cut once each, and swap their ends.

use super::cross_exchange::exchange;
use super::splice::{Bridge, Splice, TaskRun};
use crate::solver::tuned::{SignedString, Symbol};

/// The splice in which two trips swap all their tasks after the `cuts`.
pub fn exchange_tails(string: &SignedString, cuts: [Symbol; 2]) -> Splice {
    exchange(string, cuts, cuts.map(|cut| string.last_of_trip(cut)))
}

/// The splice in which the first trip's tail and the second trip's head change places, each served
/// backwards. `None` if both are empty.
pub fn exchange_head_for_tail(
    string: &SignedString,
    [cut, other_cut]: [Symbol; 2],
) -> Option<Splice> {
    let last = string.last_of_trip(cut);
    let opener = string.group.opener(string.nodes[other_cut].trip);
    let tail = TaskRun::after(string, cut, last).map(TaskRun::reversed);
    let head = TaskRun::after(string, opener, other_cut).map(TaskRun::reversed);
    let bridges = [
        Bridge::new(cut, [head], string.nodes[last].after),
        Bridge::new(opener, [tail], string.nodes[other_cut].after),
    ];
    (head.is_some() || tail.is_some()).then(|| Splice { bridges: bridges.into() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn two_trips_trade_their_tails() {
        on_string(Street::of(6), &[&[1, 5, 6], &[4, 2, 3]], |fixture| {
            let splice = exchange_tails(&fixture.string, fixture.tasks([1, 4]));
            assert_eq!(fixture.apply(&splice), Some(-60));
            assert_eq!(fixture.routes(), [[1, 2, 3], [4, 5, 6]]);
        });
    }

    #[test]
    fn a_tail_and_a_head_trade_places_backwards() {
        on_string(Street::of(6), &[&[1, -5, -4], &[-3, -2, 6]], |fixture| {
            let splice = exchange_head_for_tail(&fixture.string, fixture.tasks([1, 2])).unwrap();
            assert_eq!(fixture.apply(&splice), Some(-80));
            assert_eq!(fixture.routes(), [[1, 2, 3], [4, 5, 6]]);
        });
    }
}
