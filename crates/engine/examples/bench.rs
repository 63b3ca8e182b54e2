//! Measures the search alone, over several seeds. It needs only the engine, so it is rebuilt in
//! seconds after a change of a parameter.
//!
//! ```text
//! cargo run --profile experiment -p roundsman-engine --example bench EFFORT SEEDS [FILE ...]
//! ```
//!
//! `EFFORT` is a count of iterations, or a time such as `10s`. Each `FILE` is a published instance.
//! With no file, the generated towns of the tests are solved. `RAYON_NUM_THREADS` sets the threads.

#[path = "../tests/towns/mod.rs"]
mod towns;

use std::error::Error;
use std::time::{Duration, Instant};

use roundsman_base::Cancel;
use roundsman_engine::benchmark::Instance;
use roundsman_engine::problem::Problem;
use roundsman_engine::solver::Effort;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [effort, seeds, files @ ..] = &arguments[..] else {
        return Err("usage: bench EFFORT SEEDS [FILE ...], such as `bench 20000 5`".into());
    };
    let (iterations, time) = match effort.strip_suffix('s') {
        Some(seconds) => (None, Some(Duration::try_from_secs_f64(seconds.parse()?)?)),
        None => (Some(effort.parse()?), None),
    };
    let effort = || Effort { iterations, deadline: time.map(|time| Instant::now() + time) };
    let seeds = seeds.parse()?;

    println!(
        "{:20} {:>22} {:>22} {:>16} {:>16}",
        "mean ± spread", "cost", "travel", "vehicles", "seconds"
    );
    for town in towns::TOWNS.iter().filter(|_| files.is_empty()) {
        measure(town.name, &town.problem(), seeds, &effort);
    }
    for file in files {
        let bytes = std::fs::read(file).map_err(|cause| format!("{file}: {cause}"))?;
        let problem = Instance::parse(&String::from_utf8_lossy(&bytes))
            .and_then(|instance| instance.problem(&Cancel::default()))
            .map_err(|cause| format!("{file}: {cause:?}"))?;
        measure(file.rsplit(['/', '\\']).next().unwrap_or(file), &problem, seeds, &effort);
    }
    Ok(())
}

fn measure(name: &str, problem: &Problem, seeds: u64, effort: &dyn Fn() -> Effort) {
    let [mut costs, mut travels, mut vehicles, mut seconds] = [const { Vec::new() }; 4];
    for seed in 1..=seeds {
        let began = Instant::now();
        let solution = towns::solved(problem, effort(), seed);
        seconds.push(began.elapsed().as_secs_f64());
        costs.push(problem.cost(&solution).as_f64());
        travels.push(towns::travel(problem, &solution));
        vehicles.push(solution.routes.len() as f64);
    }
    let [cost, travel] = [costs, travels].map(|values| mean_and_spread(&values, 0));
    let [vehicles, seconds] = [vehicles, seconds].map(|values| mean_and_spread(&values, 2));
    println!("{name:20} {cost:>22} {travel:>22} {vehicles:>16} {seconds:>16}");
}

/// The spread is the standard deviation of the sample.
fn mean_and_spread(values: &[f64], decimals: usize) -> String {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    let spread = (squares / (count - 1.0).max(1.0)).sqrt();
    format!("{mean:.decimals$} ± {spread:.decimals$}")
}
