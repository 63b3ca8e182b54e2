//! Ruin and recreate: takes out a few short runs of tasks that lie near one another, and puts
//! each task back at its cheapest place. After Christiaens and Vanden Berghe, 2020.

use std::cmp::Reverse;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::insertion::{Openings, best_insertion};
use super::unloading::remove_empty_trips;
use crate::solver::Random;
use crate::solver::tuned::group::{Symbol, TripId};
use crate::solver::tuned::string::SignedString;

const MOST_REMOVED: usize = 14;
const LONGEST_RUN: usize = 10;
/// How often a trip is spared a second run, so that several trips can trade tasks.
const SPARING_RATE: f64 = 0.7;

/// Holds its lists from trial to trial, so that a trial allocates nothing.
#[derive(Default)]
pub struct Rebuilder {
    loose: Vec<Symbol>,
    ruined: Vec<TripId>,
    /// The symbol before each run that was taken out.
    holes: Vec<Symbol>,
}

impl Rebuilder {
    /// One trial round the task `seed`. Says whether it was accepted.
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
        string.settle(threshold)
    }

    fn ruin(&mut self, string: &mut SignedString, seed: Symbol, random: &mut Random) {
        self.loose.clear();
        self.ruined.clear();
        self.holes.clear();
        let wanted = random.random_range(1..=MOST_REMOVED);
        let longest = random.random_range(1..=LONGEST_RUN);
        for &task in std::iter::once(&seed).chain(&string.group.near[seed]) {
            let link = &string.links[task];
            if self.loose.len() >= wanted {
                break;
            } else if !link.is_placed() {
                if !self.loose.contains(&task) {
                    self.loose.push(task);
                }
            } else if !self.ruined.contains(&link.trip) || !random.random_bool(SPARING_RATE) {
                self.ruined.push(link.trip);
                let length = random.random_range(1..=longest.min(wanted - self.loose.len()));
                self.remove_run(string, task, length, random);
            }
        }
    }

    /// A run that holds `task`, cut short at the ends of its trip.
    fn remove_run(
        &mut self,
        string: &mut SignedString,
        task: Symbol,
        length: usize,
        random: &mut Random,
    ) {
        let group = string.group;
        let mut before = string.links[task].before;
        for _ in 0..random.random_range(0..length) {
            if group.is_task(before) {
                before = string.links[before].before;
            }
        }
        let mut next = string.links[before].after;
        for _ in 0..length {
            if group.is_task(next) {
                self.loose.push(next);
                string.delist(next);
                next = string.links[next].after;
            }
        }
        string.join(before, next);
        self.holes.push(before);
    }

    fn order(&mut self, string: &SignedString, random: &mut Random) {
        let jobs = &string.group.jobs;
        self.loose.shuffle(random);
        match random.random_range(0..11) {
            0..4 => {}
            4..8 => self.loose.sort_by_key(|&task| Reverse(jobs[task].load.weight)),
            8..10 => self.loose.sort_by_key(|&task| Reverse(jobs[task].round_trip)),
            _ => self.loose.sort_by_key(|&task| jobs[task].round_trip),
        }
    }

    /// Gives up as soon as the loss passes `threshold`, since no insertion is likely to lower it.
    fn recreate(&self, string: &mut SignedString, threshold: f64, random: &mut Random) -> bool {
        let jobs = &string.group.jobs;
        let drop_price = |task: Symbol| jobs[task].drop_price.as_f64();
        let all_dropped: f64 = self.loose.iter().map(|&task| drop_price(task)).sum();
        let mut allowance = threshold - (string.loss() - all_dropped);
        for &task in &self.loose {
            let ceiling = allowance.min(drop_price(task));
            match best_insertion(string, task, ceiling, &self.holes, Openings::Allowed, random) {
                Some(insertion) => {
                    insertion.apply(string);
                    allowance -= insertion.loss;
                }
                None if drop_price(task) < allowance => allowance -= drop_price(task),
                None => return false,
            }
        }
        true
    }
}
