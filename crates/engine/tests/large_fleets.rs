//! A large fleet stays small when rare rules are added, and when more vehicles are on offer.

#[allow(dead_code, reason = "the towns are shared with other tests")]
mod towns;

use roundsman_base::{Load, Time};
use roundsman_engine::problem::{PoolId, TaskId, VehicleKind, Window};
use roundsman_engine::solver::Effort;

use towns::{Kinds, Tasks, solved, town};

/// The crews of the town with many of them, after `change`. Every task must be served.
fn crews(change: impl FnOnce(&mut Tasks, &mut Kinds)) -> usize {
    let problem = town("many-crews").problem_with(change);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let effort = Effort { deadline: None, iterations: Some(60_000) };
    one_thread.install(|| solved(&problem, effort, 1)).routes.len()
}

/// Adds a pool of `count` vehicles like the others, but with this `capacity`.
fn add_a_pool(kinds: &mut Kinds, count: usize, capacity: i64) -> PoolId {
    let (pool, capacity) = (PoolId::new(1), Load::up_to(&[capacity]));
    let kind = VehicleKind { pool, count: Some(count), capacity, ..kinds[0].clone() };
    kinds.push(kind);
    pool
}

#[test]
fn a_window_a_pin_or_a_small_type_on_offer_adds_at_most_one_crew() {
    let (plain, middle) = (crews(|_, _| {}), TaskId::new(600));
    let window = crews(|tasks, _| {
        tasks[middle].window = Some(Window { opens: Time(2_000), closes: Time(5_000) });
    });
    let pin = crews(|tasks, kinds| tasks[middle].takers.pinned = Some(add_a_pool(kinds, 1, 200)));
    let small_type = crews(|_, kinds| _ = add_a_pool(kinds, 2, 40));
    assert!(
        plain >= 20 && window.max(pin).max(small_type) <= plain + 1,
        "{plain}: {window}, {pin}, {small_type}"
    );
}

#[test]
fn a_stated_fleet_that_is_just_enough_leaves_nothing_out() {
    let enough = crews(|_, _| {});
    assert!(crews(|_, kinds| kinds[0].count = Some(enough)) <= enough);
}

#[test]
fn however_short_the_search_an_open_fleet_serves_everything_with_few_more_crews() {
    let (problem, usual) = (town("many-crews").problem(), crews(|_, _| {}));
    for (iterations, seed) in [1_000, 2_000, 4_000, 8_000].into_iter().zip(1..) {
        let effort = Effort { deadline: None, iterations: Some(iterations) };
        let hasty = solved(&problem, effort, seed).routes.len();
        assert!(
            hasty <= usual + usual / 6,
            "{hasty} crews after {iterations}, and {usual} at leisure"
        );
    }
}
