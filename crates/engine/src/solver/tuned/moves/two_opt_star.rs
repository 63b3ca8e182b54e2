//! 2-opt*: two trips are cut once each, and trade their ends.

use super::cross_exchange::exchange;
use super::splice::{Bridge, Run, Splice};
use crate::solver::tuned::group::Symbol;
use crate::solver::tuned::string::SignedString;

/// Each trip goes on with what the other did after its cut.
pub fn exchange_tails(string: &SignedString, cuts: [Symbol; 2]) -> Splice {
    exchange(string, cuts, cuts.map(|cut| string.last_of_trip(cut)))
}

/// The first trip's tail and the second's head trade places, each served backwards.
pub fn exchange_head_for_tail(
    string: &SignedString,
    [cut, other_cut]: [Symbol; 2],
) -> Option<Splice> {
    let last = string.last_of_trip(cut);
    let opener = string.group.opener(string.links[other_cut].trip);
    let tail = Run::after(string, cut, last).map(Run::reversed);
    let head = Run::after(string, opener, other_cut).map(Run::reversed);
    let bridges = [
        Bridge::new(cut, [head], string.links[last].after),
        Bridge::new(opener, [tail], string.links[other_cut].after),
    ];
    (head.is_some() || tail.is_some()).then(|| Splice { bridges: bridges.into() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn two_trips_trade_their_tails() {
        on_string(Street::of(6), &[&[1, 5, 6], &[4, 2, 3]], |bench| {
            let splice = exchange_tails(&bench.string, bench.tasks([1, 4]));
            assert_eq!(bench.apply(&splice), Some(-60));
            assert_eq!(bench.routes(), [[1, 2, 3], [4, 5, 6]]);
        });
    }

    #[test]
    fn a_tail_and_a_head_trade_places_backwards() {
        on_string(Street::of(6), &[&[1, -5, -4], &[-3, -2, 6]], |bench| {
            let splice = exchange_head_for_tail(&bench.string, bench.tasks([1, 2])).unwrap();
            assert_eq!(bench.apply(&splice), Some(-80));
            assert_eq!(bench.routes(), [[1, 2, 3], [4, 5, 6]]);
        });
    }
}
