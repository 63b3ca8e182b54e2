//! Divides a solution into shares of neighbouring days, differently each time.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::model::Model;
use crate::problem::{Day, Solution};
use crate::solver::Random;

/// Only the nearest neighbours of a task say which days border on its own.
const NEIGHBOURS: usize = 8;

/// At most `count` shares of about equal size. The `idle` days are dealt among them.
pub fn partition(
    model: &Model,
    solution: Solution,
    mut idle: Vec<Day>,
    count: usize,
    random: &mut Random,
) -> Vec<Solution> {
    if count <= 1 || solution.days.len() <= 1 {
        let mut whole = solution;
        whole.days.extend(idle);
        return vec![whole];
    }
    let day_of = solution.day_of_each(model.jobs.len());
    let borders = |day: &Day| -> Vec<usize> {
        let near =
            day.tasks().flat_map(|task| model.problem.neighbours[task].iter().take(NEIGHBOURS));
        near.filter_map(|&other| day_of[other]).collect()
    };
    let share_of = assign_days(&solution.days, borders, count, random);
    let mut shares = vec![Solution::default(); share_of.iter().max().map_or(1, |last| last + 1)];
    for task in solution.unserved {
        let day = model.problem.neighbours[task].iter().find_map(|&other| day_of[other]);
        let is_settled = day.is_some() && random.random_bool(0.7);
        let elsewhere = random.random_range(0..shares.len());
        let share = day.filter(|_| is_settled).map_or(elsewhere, |day| share_of[day]);
        shares[share].unserved.push(task);
    }
    for (day, share) in solution.days.into_iter().zip(share_of) {
        shares[share].days.push(day);
    }
    idle.shuffle(random);
    shares.shuffle(random);
    for (day, share) in idle.into_iter().zip((0..shares.len()).cycle()) {
        shares[share].days.push(day);
    }
    shares
}

/// Grows each share from a random day, by the day that borders on it most.
fn assign_days(
    days: &[Day],
    borders: impl Fn(&Day) -> Vec<usize>,
    count: usize,
    random: &mut Random,
) -> Vec<usize> {
    let mut share_of = vec![0; days.len()];
    let mut free: Vec<usize> = (0..days.len()).collect();
    free.shuffle(random);
    let mut stops_left: usize = days.iter().map(|day| day.stops.len()).sum();
    for share in 0..count {
        let mut contact = vec![0_u32; days.len()];
        let enough = stops_left - stops_left / (count - share);
        while stops_left > enough
            && let Some(position) = (0..free.len()).max_by_key(|&at| contact[free[at]])
        {
            let day = free.swap_remove(position);
            share_of[day] = share;
            stops_left -= days[day].stops.len();
            for other in borders(&days[day]) {
                contact[other] += random.random_range(1..4);
            }
        }
    }
    share_of
}
