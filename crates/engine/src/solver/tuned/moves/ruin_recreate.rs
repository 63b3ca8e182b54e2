//! Ruin and recreate: takes out a few short runs of tasks that lie near one another, and puts
//! each task back at its cheapest place. After Christiaens and Vanden Berghe, 2020.

use std::cmp::Reverse;

use rand::RngExt;
use rand::seq::SliceRandom;
use roundsman_base::Cost;

use super::insertion::{Openings, best_insertion};
use super::unloading::remove_empty_trips;
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SignedString, Symbol, TripId};

/// The move's working lists, which are kept between trials so that a trial allocates nothing.
#[derive(Default)]
pub struct RuinRecreate {
    /// The tasks that are to be inserted.
    loose: Vec<Symbol>,
    /// The trips that have lost a run.
    ruined: Vec<TripId>,
    /// The symbol before each run that was taken out.
    holes: Vec<Symbol>,
}

impl RuinRecreate {
    /// Makes one trial around the task `seed`, and returns whether it was accepted.
    pub fn try_at(
        &mut self,
        string: &mut SignedString,
        seed: Symbol,
        threshold: f64,
        random: &mut Random,
    ) -> bool {
        self.ruin(string, seed, random);
        self.order(string, random);
        if !self.recreate(string, threshold, random) {
            string.roll_back();
            return false;
        }
        remove_empty_trips(string, &self.ruined);
        string.accept_if_below(threshold)
    }

    fn ruin(&mut self, string: &mut SignedString, seed: Symbol, random: &mut Random) {
        self.loose.clear();
        self.ruined.clear();
        self.holes.clear();
        let wanted = random.random_range(1..=MOVES.most_removed);
        let longest = random.random_range(1..=MOVES.longest_removed_run);
        for &task in std::iter::once(&seed).chain(&string.group.near[seed]) {
            let node = &string.nodes[task];
            if self.loose.len() >= wanted {
                break;
            } else if !node.is_placed() {
                if !self.loose.contains(&task) {
                    self.loose.push(task);
                }
            } else if !self.ruined.contains(&node.trip) || !random.random_bool(MOVES.sparing_rate) {
                self.ruined.push(node.trip);
                let length = random.random_range(1..=longest.min(wanted - self.loose.len()));
                self.remove_run(string, task, length, random);
            }
        }
    }

    /// Removes a random run of up to `length` tasks that includes `task`, within its trip.
    fn remove_run(
        &mut self,
        string: &mut SignedString,
        task: Symbol,
        length: usize,
        random: &mut Random,
    ) {
        let group = string.group;
        let mut before = string.nodes[task].before;
        for _ in 0..random.random_range(0..length) {
            if group.is_task(before) {
                before = string.nodes[before].before;
            }
        }
        let mut next = string.nodes[before].after;
        for _ in 0..length {
            if group.is_task(next) {
                self.loose.push(next);
                string.detach(next);
                next = string.nodes[next].after;
            }
        }
        string.join(before, next);
        self.holes.push(before);
    }

    /// Chooses the order of insertion: random, heaviest first, farthest first or nearest first.
    fn order(&mut self, string: &SignedString, random: &mut Random) {
        let tasks = &string.group.tasks;
        self.loose.shuffle(random);
        match random.random_range(0..11) {
            0..4 => {}
            4..8 => self.loose.sort_by_key(|&task| Reverse(tasks[task].load.weight())),
            8..10 => self.loose.sort_by_key(|&task| Reverse(tasks[task].round_trip)),
            _ => self.loose.sort_by_key(|&task| tasks[task].round_trip),
        }
    }

    /// The most that closing the holes can save in interruptions.
    fn refund(&self, string: &SignedString) -> Cost {
        let dearest = string.group.model.problem.travel.interruptions.highest_price();
        if dearest == Cost::ZERO {
            return Cost::ZERO;
        }
        let is_distinct = |&(index, hole): &(usize, &Symbol)| !self.holes[..index].contains(hole);
        let holes =
            self.holes.iter().enumerate().filter(is_distinct).map(|(_, &hole)| &string.nodes[hole]);
        holes.filter(|node| node.is_placed()).map(|node| node.gap.min(dearest)).sum()
    }

    /// Inserts the loose tasks, and returns false as soon as the delta is bound to exceed
    /// `threshold`. An insertion seldom lowers the delta, except by closing a hole and so ending an
    /// interruption, which `refund` allows for.
    fn recreate(&self, string: &mut SignedString, threshold: f64, random: &mut Random) -> bool {
        let tasks = &string.group.tasks;
        let unserved_penalty = |task: Symbol| tasks[task].unserved_penalty.as_f64();
        let all_unserved: f64 = self.loose.iter().map(|&task| unserved_penalty(task)).sum();

        let mut allowance =
            threshold - (string.likely_delta() - all_unserved) + self.refund(string).as_f64();
        for &task in &self.loose {
            let ceiling = allowance.min(unserved_penalty(task));
            match best_insertion(string, task, ceiling, &self.holes, Openings::Allowed, random) {
                Some(insertion) => {
                    insertion.apply(string);
                    allowance -= insertion.delta;
                }
                None if unserved_penalty(task) < allowance => allowance -= unserved_penalty(task),
                None => return false,
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{MoveFixture, Street, on_string};

    fn try_often(fixture: &mut MoveFixture, seed: i32, threshold: f64) -> usize {
        let ([seed], mut ruin_recreate) = (fixture.tasks([seed]), RuinRecreate::default());
        let mut attempt = |_: &usize| {
            ruin_recreate.try_at(&mut fixture.string, seed, threshold, &mut fixture.random)
        };
        (0..100).filter(&mut attempt).count()
    }

    #[test]
    fn a_task_that_is_out_of_place_is_put_back() {
        on_string(Street::of(5), &[&[1, 2, 4, 5, 3]], |fixture| {
            assert_eq!(fixture.cost(), 120);
            assert_eq!(try_often(fixture, 3, -0.5), 1);
            assert_eq!(fixture.cost(), 100);
        });
    }

    #[test]
    fn an_unserved_task_is_taken_in() {
        on_string(Street::of(4), &[&[1, 2, 4]], |fixture| {
            assert_eq!(try_often(fixture, 3, -0.5), 1);
            assert_eq!((fixture.string.solution().unserved, fixture.cost()), (vec![], 80));
        });
    }

    #[test]
    fn a_trial_that_is_refused_leaves_no_trace() {
        on_string(Street::of(5), &[&[1, 2, 3, 4, 5]], |fixture| {
            assert_eq!(try_often(fixture, 3, -0.5), 0);
            assert_eq!((fixture.routes(), fixture.cost()), (vec![vec![1, 2, 3, 4, 5]], 100));
        });
    }
}
