//! Fails when the search gets worse. Each town is solved with several seeds and a fixed count of
//! iterations on one thread, so the results do not depend on the machine's speed.
//!
//! When a change makes the search better, write the new figures here. They are what
//! `RAYON_NUM_THREADS=1` and `bench 20000 24` print.

mod towns;

use roundsman_engine::solver::Effort;

use towns::{solved, town, travel};

const EFFORT: Effort = Effort { deadline: None, iterations: Some(20_000) };
const SEEDS: u64 = 8;

/// The mean of a figure over many seeds, and its standard deviation.
struct Known(f64, f64);

impl Known {
    /// Any change of the search draws other random numbers. Chance alone puts a mean of `SEEDS`
    /// results three standard errors too high only about once in 700 changes.
    fn assert_is_kept(&self, what: &str, results: &[f64]) {
        let mean = results.iter().sum::<f64>() / results.len() as f64;
        let ceiling = self.0 + 3.0 * self.1 / (results.len() as f64).sqrt();
        assert!(mean <= ceiling, "the mean {what} is {mean}, over {ceiling:.1}: {results:?}");
    }
}

fn assert_is_no_worse(name: &str, known_travel: Known, known_vehicles: Known) {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let problem = town(name).problem();
    let (mut travels, mut vehicles) = (Vec::new(), Vec::new());
    for seed in 1..=SEEDS {
        let solution = one_thread.install(|| solved(&problem, EFFORT, seed));
        travels.push(travel(&problem, &solution));
        vehicles.push(solution.routes.len() as f64);
    }
    known_vehicles.assert_is_kept("number of vehicles", &vehicles);
    known_travel.assert_is_kept("travel", &travels);
}

#[test]
fn many_short_trips() {
    assert_is_no_worse("short-trips", Known(14_504.0, 221.0), Known(23.0, 0.0));
}

#[test]
fn long_trips_from_flows() {
    assert_is_no_worse("long-trips", Known(2_527.0, 72.0), Known(5.0, 0.0));
}

#[test]
fn a_load_of_five_dimensions() {
    assert_is_no_worse("five-dimensions", Known(8_948.0, 136.0), Known(15.0, 0.0));
}

#[test]
fn a_shift_and_a_tip() {
    assert_is_no_worse("shift", Known(5_773.0, 192.0), Known(5.04, 0.2));
}

#[test]
fn time_windows() {
    assert_is_no_worse("windows", Known(5_925.0, 230.0), Known(5.04, 0.2));
}

#[test]
fn the_crew_style() {
    assert_is_no_worse("crews", Known(10_715.0, 302.0), Known(5.42, 0.5));
}

#[test]
fn many_crews_from_areas_of_one_day() {
    assert_is_no_worse("many-crews", Known(108_076.0, 1_082.0), Known(31.0, 0.0));
}
