//! The load-flow programme: a linear programme for the least travel if vehicles could be divided at
//! will.
//!
//! Empty vehicles and full ones are two flows, each of which is conserved at every junction. A task
//! is driven once, by any mixture of the two, and turns some of the empty flow into full flow.
//! Unloading turns it back. The programme is stated as its dual: the variables are the
//! [`DualPrices`], and the flows are read from the multipliers of the constraints.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT};
use index_vec::IndexVec;
use roundsman_base::Cancel;

use super::{DualPrices, Relaxation};
use crate::problem::TaskId;

/// The relative duality gap at which the interior-point solver stops.
const TOLERANCE: f64 = 0.005;
const MOST_ITERATIONS: u32 = 50;

/// The inputs of the programme that differ between the lower bound and the first plan.
pub struct LoadFlowTerms {
    /// The share of a vehicle that each task fills.
    pub fills: IndexVec<TaskId, f64>,
    /// The share of a serving vehicle's spare capacity that is treated as unusable.
    pub waste: f64,
    /// A lower bound on the number of routes, each of which pays for a drive home from a tip.
    pub routes: usize,
    /// Whether to require some travel at each junction where an odd number of tasks end.
    pub heeds_parity: bool,
}

/// A solution of the programme.
pub struct LoadFlow {
    pub prices: DualPrices,
    /// How often each road is driven without serving, as a fraction.
    pub drives: Vec<f64>,
    /// How many trips end at each of `Relaxation::trip_ends`.
    pub unloadings: Vec<f64>,
}

impl LoadFlow {
    /// Solves the programme. If `stop` is requested meanwhile, the prices are still feasible, but
    /// the flows are rough.
    pub fn solve(relaxation: &Relaxation, terms: &LoadFlowTerms, stop: &Cancel) -> Self {
        let (map, mut programme) = (&relaxation.map, Programme::default());
        let empty = programme.unknowns(map.junctions(), 0.0);
        let fills_up = terms.fills.iter().sum::<f64>() > 1.0;
        let full = if fills_up { programme.unknowns(map.junctions(), 0.0) } else { empty.clone() };
        let moats = add_moats(&mut programme, relaxation, terms);
        let road_limits = add_roads(&mut programme, relaxation, [&empty, &full], &moats);
        add_tasks(&mut programme, relaxation, terms, [&empty, &full]);
        let unloading = |&junction: &usize| {
            programme.limit(&[(empty[junction], 1.0), (full[junction], -1.0)], 0.0)
        };
        let unloading_limits: Vec<usize> =
            relaxation.trip_ends.iter().filter(|_| fills_up).map(unloading).collect();
        add_homecomings(&mut programme, relaxation, terms.routes, &empty);

        let (values, flows) = programme.solve(map.mean_cost().max(1.0), stop);
        let pick = |from: &[f64], indices: &[usize]| {
            indices.iter().map(|&index| from[index]).collect::<Vec<f64>>()
        };
        let moats = moats.iter().map(|moat| moat.map_or(0.0, |moat| values[moat])).collect();
        let prices = DualPrices { empty: pick(&values, &empty), full: pick(&values, &full), moats };
        let drives = |&(empty, full): &(usize, Option<usize>)| {
            flows[empty] + full.map_or(0.0, |full| flows[full])
        };

        Self {
            prices: prices.made_feasible(relaxation),
            drives: road_limits.iter().map(drives).collect(),
            unloadings: if fills_up {
                pick(&flows, &unloading_limits)
            } else {
                vec![1.0; relaxation.trip_ends.len()]
            },
        }
    }
}

/// Adds a moat variable for each odd junction, if `terms` asks for parity, and returns each
/// junction's variable. A depot or tip gets none, since the drive home may make its degree even.
fn add_moats(
    programme: &mut Programme,
    relaxation: &Relaxation,
    terms: &LoadFlowTerms,
) -> Vec<Option<usize>> {
    let mut is_odd = relaxation.odd_junctions(&relaxation.tasks.indices().collect::<Vec<_>>());
    relaxation.bases().for_each(|base| is_odd[base] = false);
    is_odd
        .into_iter()
        .map(|is_odd| (is_odd && terms.heeds_parity).then(|| programme.not_negative(1.0)))
        .collect()
}

/// Adds the constraints that no price rises along a road by more than its cost. Returns each road's
/// constraint for empty vehicles, and that for full ones if they have separate prices.
fn add_roads(
    programme: &mut Programme,
    relaxation: &Relaxation,
    [empty, full]: [&[usize]; 2],
    moats: &[Option<usize>],
) -> Vec<(usize, Option<usize>)> {
    let mut limits = Vec::new();
    for road in &relaxation.map.roads {
        let [from, to] = road.ends;
        let mut limit = |prices: &[usize]| {
            let mut sum = vec![(prices[to], 1.0), (prices[from], -1.0)];
            sum.extend([moats[from], moats[to]].into_iter().flatten().map(|moat| (moat, 1.0)));
            programme.limit(&sum, road.cost)
        };
        limits.push((limit(empty), (full[from] != empty[from]).then(|| limit(full))));
    }
    limits
}

/// Adds a variable for the worth of each task. It is at most the cost of the task's turns plus the
/// fall in price along it, both for the emptiest vehicle that can serve it and for the fullest.
fn add_tasks(
    programme: &mut Programme,
    relaxation: &Relaxation,
    terms: &LoadFlowTerms,
    [empty, full]: [&[usize]; 2],
) {
    for (task, &fill) in relaxation.tasks.iter().zip(&terms.fills) {
        let (worth, fill) = (programme.unknown(1.0), fill.min(1.0));
        let margin = terms.waste / 2.0 * (1.0 - fill);
        let levels = [margin, 1.0 - fill - margin];
        for &sign in task.signs {
            let [from, to] = task.ends_with(sign);
            for &level in if full[from] == empty[from] { &levels[..1] } else { &levels } {
                let sum = [
                    (worth, 1.0),
                    (full[to], level + fill),
                    (empty[to], 1.0 - level - fill),
                    (full[from], -level),
                    (empty[from], level - 1.0),
                ];
                programme.limit(&sum, task.turns[sign as usize]);
            }
        }
    }
}

/// Adds a variable for the least reduced cost of a drive home, which each of the `routes` pays.
fn add_homecomings(
    programme: &mut Programme,
    relaxation: &Relaxation,
    routes: usize,
    empty: &[usize],
) {
    if relaxation.homecomings.is_empty() || routes == 0 {
        return;
    }
    let worth = programme.unknown(routes as f64);
    for homecoming in &relaxation.homecomings {
        let [tip, depot] = homecoming.ends;
        programme.limit(&[(worth, 1.0), (empty[depot], 1.0), (empty[tip], -1.0)], homecoming.cost);
    }
}

/// A linear programme: maximise `gains · x` subject to `A x <= limits`. The sparse matrix `A` is
/// held as triplets in `rows`, `columns` and `weights`.
#[derive(Default)]
struct Programme {
    gains: Vec<f64>,
    limits: Vec<f64>,
    rows: Vec<usize>,
    columns: Vec<usize>,
    weights: Vec<f64>,
}

impl Programme {
    /// Adds a free variable with the objective coefficient `gain`, and returns its index.
    fn unknown(&mut self, gain: f64) -> usize {
        self.gains.push(gain);
        self.gains.len() - 1
    }

    fn unknowns(&mut self, count: usize, gain: f64) -> Vec<usize> {
        (0..count).map(|_| self.unknown(gain)).collect()
    }

    fn not_negative(&mut self, gain: f64) -> usize {
        let unknown = self.unknown(gain);
        self.limit(&[(unknown, -1.0)], 0.0);
        unknown
    }

    /// Adds the constraint that the weighted `sum` of variables is at most `most`, and returns its
    /// index.
    fn limit(&mut self, sum: &[(usize, f64)], most: f64) -> usize {
        for &(unknown, weight) in sum.iter().filter(|(_, weight)| weight.abs() > 1e-12) {
            self.rows.push(self.limits.len());
            self.columns.push(unknown);
            self.weights.push(weight);
        }
        self.limits.push(most);
        self.limits.len() - 1
    }

    /// Returns the value of each variable, and the multiplier of each constraint, which is a flow.
    /// The solver works best on numbers near 1, so costs are divided by `unit` for it.
    fn solve(self, unit: f64, stop: &Cancel) -> (Vec<f64>, Vec<f64>) {
        let (height, width) = (self.limits.len(), self.gains.len());
        let sums =
            CscMatrix::new_from_triplets(height, width, self.rows, self.columns, self.weights);
        let losses: Vec<f64> = self.gains.iter().map(|gain| -gain).collect();
        let limits: Vec<f64> = self.limits.iter().map(|limit| limit / unit).collect();
        // Iterative refinement and equilibration would double the time, for needless precision.
        let settings = DefaultSettings {
            verbose: false,
            max_iter: MOST_ITERATIONS,
            tol_gap_rel: TOLERANCE,
            tol_feas: TOLERANCE / 10.0,
            iterative_refinement_enable: false,
            equilibrate_enable: false,
            presolve_enable: false,
            ..DefaultSettings::default()
        };
        let (no_squares, cones) = (CscMatrix::zeros((width, width)), [NonnegativeConeT(height)]);
        let Ok(mut solver) =
            DefaultSolver::new(&no_squares, &losses, &sums, &limits, &cones, settings)
        else {
            return (vec![0.0; width], vec![0.0; height]);
        };
        let stop = stop.clone();
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| stop.is_requested());
        solver.solve();
        (solver.solution.x.iter().map(|value| value * unit).collect(), solver.solution.z)
    }
}
