//! Tests of whole searches and of the lower bound, on tiny instances and on one small town.

use std::sync::Mutex;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use roundsman_base::Time;

use super::*;
use crate::benchmark::Instance;
use crate::bound::{Bound, fewest_vehicles};
use crate::flows::Measure;
use crate::problem::{Break, KindId, Route, Sign, Stop, Tariff, TaskId, TipId, Window};

const CAPACITY: i64 = 10;
const TIP_AND_SHIFT: &str = "DUMPING_SITES : 3\nMAX_TRIP : 200";

/// An observer that records the reports of progress, and cancels the search at a given progress.
pub struct Watcher {
    stops_at: f64,
    cancel: Cancel,
    reports: Mutex<Vec<(f64, Cost)>>,
}

impl Watcher {
    pub const NEVER: f64 = f64::INFINITY;

    pub fn stopping_at(progress: f64) -> Self {
        Self { stops_at: progress, cancel: Cancel::default(), reports: Mutex::default() }
    }
}

impl Observer for Watcher {
    fn progress(&self, done: f64, best: Cost) {
        self.reports.lock().unwrap().push((done, best));
        if done >= self.stops_at {
            self.cancel.request();
        }
    }
    fn warn(&self, _: &SolverNotice) {}
    fn cancel(&self) -> &Cancel {
        &self.cancel
    }
}

/// Random instances of up to five tasks, some one-way, among five nodes on a one-way ring.
fn tiny_instance(more_header: &'static str) -> impl Strategy<Value = Instance> {
    let task = (1..=5, 1..=5, 1..20, 1..=CAPACITY, any::<bool>());
    (prop::collection::vec(task, 1..=5), prop::array::uniform5(1..20)).prop_map(
        move |(tasks, ring)| {
            let mut text =
                format!("CAPACITY : {CAPACITY}\nDEPOT : 1\nDUMPING_COST : 3\n{more_header}\n");
            for (tail, head, cost, demand, is_one_way) in tasks {
                let list = if is_one_way { "LIST_REQ_ARCS" } else { "LIST_REQ_EDGES" };
                text.push_str(&format!(
                    "{list} :\n({tail},{head}) serv_cost {} trav_cost {cost} demand {demand}\n",
                    cost + 2
                ));
            }
            text.push_str("LIST_NOREQ_ARCS :\n");
            for (tail, cost) in (1..).zip(ring) {
                text.push_str(&format!("({tail},{}) cost {cost}\n", tail % 5 + 1));
            }
            Instance::parse(&text).unwrap()
        },
    )
}

/// The lowest cost of finishing `route` and serving the tasks that are `left`, by exhaustive
/// search.
fn brute_force(problem: &Problem, route: &mut Route, load: i64, left: &[TaskId]) -> Cost {
    let mut best = Cost(i64::MAX / 2);
    if matches!(route.stops.last(), Some(Stop::Serve(..))) {
        let (evaluation, kind) = (problem.evaluate(route), &problem.kinds[0]);
        if evaluation.excess.is_in_time() {
            let mut next = Route { stops: Vec::new(), ..*route };
            let rest =
                if left.is_empty() { Cost::ZERO } else { brute_force(problem, &mut next, 0, left) };
            best = best.min(evaluation.money() + rest);
        }
        for &tip in kind.tips.iter().filter(|_| kind.reloads && !left.is_empty()) {
            best = best.min(with_stop(problem, route, Stop::Unload(tip), 0, left));
        }
    }
    for (index, &id) in left.iter().enumerate() {
        let (task, others) = (&problem.tasks[id], [&left[..index], &left[index + 1..]].concat());
        for &sign in task.signs().iter().filter(|_| load + task.load.weight() <= CAPACITY) {
            best = best.min(with_stop(
                problem,
                route,
                Stop::Serve(id, sign),
                load + task.load.weight(),
                &others,
            ));
        }
    }
    best
}

fn with_stop(problem: &Problem, route: &mut Route, stop: Stop, load: i64, left: &[TaskId]) -> Cost {
    route.stops.push(stop);
    let best = brute_force(problem, route, load, left);
    route.stops.pop();
    best
}

fn optimum(problem: &Problem) -> Cost {
    let tasks: Vec<TaskId> = problem.tasks.indices().collect();
    brute_force(problem, &mut Route::new(KindId::new(0), Vec::new()), 0, &tasks)
}

fn searched(problem: &Problem, algorithm: Algorithm, iterations: Option<u64>, runs: usize) -> Cost {
    let search = Search { algorithm, effort: Effort { deadline: None, iterations }, seed: 7, runs };
    let best = solve(problem, &search, None, &Watcher::stopping_at(Watcher::NEVER)).unwrap().best;
    assert_eq!((best.unserved.len(), best.task_count()), (0, problem.tasks.len()));
    problem.cost(&best)
}

/// A fixed seed for the cases: an annealer may miss an optimum, so they must not vary.
fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn tuned_finds_the_optimum_and_the_bound_stays_below_it(instance in tiny_instance("")) {
        let problem = instance.problem(&Cancel::default()).unwrap();
        prop_assert_eq!(searched(&problem, Algorithm::Tuned, Some(4000), 1), optimum(&problem));
        prop_assert!(bound(&problem) <= optimum(&problem));
    }

    #[test]
    fn tuned_finds_the_optimum_with_a_tip_and_a_shift(instance in tiny_instance(TIP_AND_SHIFT)) {
        let problem = instance.problem(&Cancel::default());
        let problem = problem.map_err(|_| TestCaseError::reject("a task is too long"))?;
        prop_assert_eq!(&problem.kinds[0].tips, &[TipId::new(0)]);
        prop_assert_eq!(searched(&problem, Algorithm::Tuned, Some(8000), 1), optimum(&problem));
        prop_assert!(bound(&problem) <= optimum(&problem));
    }

    #[test]
    fn tuned_comes_near_the_least_money(
        instance in tiny_instance(TIP_AND_SHIFT),
        (fixed, paid, premium) in (0..100, 0..150_i64, 0..4),
    ) {
        let problem = instance.problem(&Cancel::default());
        let mut problem = problem.map_err(|_| TestCaseError::reject("a task is too long"))?;
        problem.goals.least_money = true;
        problem.kinds[0].allowed_overtime = Time(120);
        problem.kinds[0].tariff = Some(Tariff {
            fixed: f64::from(fixed) + paid as f64,
            paid_time: Time(paid),
            per_time: 1.0,
            overtime_premium: f64::from(premium),
            time_in_cost: 1.0,
            ..Tariff::default()
        });
        let watcher = Watcher::stopping_at(Watcher::NEVER);
        let best = solve(&problem, &tuned(8000), None, &watcher).unwrap().best;
        let Cost(found) = best.routes.iter().map(|own| problem.evaluate(own).money()).sum();
        let (unserved, Cost(least)) = (best.unserved.len(), optimum(&problem));
        prop_assert!(unserved == 0 && (least..=least + least / 20).contains(&found), "{found} for {least}");
    }

    #[test]
    fn no_plan_has_fewer_vehicles_than_the_bound(
        instance in tiny_instance(TIP_AND_SHIFT),
        (shift, reloads) in (60..200_i64, any::<bool>()),
        rest in prop::option::of((10..150_i64, 1..30_i64)),
        windows in prop::array::uniform5(prop::option::of((0..500_i64, 25..100_i64))),
    ) {
        // A route costs more than all travel, so the optimum has the fewest routes.
        const ROUTE: i64 = 1_000_000;
        let problem = instance.problem(&Cancel::default());
        let mut problem = problem.map_err(|_| TestCaseError::reject("a task is too long"))?;
        let kind = &mut problem.kinds[0];
        (kind.shift, kind.reloads) = (Some(Time(shift)), reloads);
        let rest = rest.map(|(after, lasts)| (Time(after), Time(lasts)));
        kind.rest = rest.map(|(after, lasts)| Break { after, lasts, hours: None });
        kind.tariff = Some(Tariff { fixed: ROUTE as f64, ..Tariff::default() });
        for (task, window) in problem.tasks.iter_mut().zip(windows) {
            task.window = window
                .map(|(opens, length)| Window { opens: Time(opens), closes: Time(opens + length) });
        }
        let tasks: Vec<TaskId> = problem.tasks.indices().collect();
        let time = Bound::new(&problem, Measure::Time, &Cancel::default()).for_tasks(&tasks);
        let fewest = fewest_vehicles(&problem, &tasks, &time) as i64;
        prop_assert!((1..=optimum(&problem).0 / ROUTE).contains(&fewest));
    }

    #[test]
    fn classic_finds_the_optimum_given_a_vehicle_for_each_task(instance in tiny_instance("")) {
        let mut problem = instance.problem(&Cancel::default()).unwrap();
        problem.kinds[0].count = Some(problem.tasks.len());
        let found = searched(&problem, Algorithm::Classic(Schedule::PUBLISHED), None, 4);
        prop_assert_eq!(found, optimum(&problem));
    }
}

/// A grid of 1,200 streets, every seventh one-way, whose loads fill eight long trips.
fn town_of_long_trips() -> Problem {
    const SIDE: usize = 25;
    let eastward = (1..=SIDE * SIDE).filter(|node| node % SIDE != 0).map(|node| (node, node + 1));
    let southward = (1..=SIDE * (SIDE - 1)).map(|node| (node, node + SIDE));
    let mut text = "CAPACITY : 470\nDEPOT : 1\n".to_string();
    for (index, (tail, head)) in eastward.chain(southward).enumerate() {
        let list = if index % 7 == 3 { "LIST_REQ_ARCS" } else { "LIST_REQ_EDGES" };
        text.push_str(&format!(
            "{list} :\n({tail},{head}) {} {}\n",
            10 + index % 13,
            1 + index % 5
        ));
    }
    Instance::parse(&text).unwrap().problem(&Cancel::default()).unwrap()
}

fn tuned(iterations: u64) -> Search {
    let effort = Effort { deadline: None, iterations: Some(iterations) };
    Search { algorithm: Algorithm::Tuned, effort, seed: 7, runs: 1 }
}

fn assert_is_a_plan_of_the_town(problem: &Problem, plan: &Solution) {
    let mut served: Vec<TaskId> = plan.routes.iter().flat_map(Route::tasks).collect();
    served.sort();
    assert!(served.into_iter().eq(problem.tasks.indices()));
    for route in &plan.routes {
        assert!(route.tasks().map(|task| problem.tasks[task].load.weight()).sum::<i64>() <= 470);
        let is_legal = |stop: &Stop| match stop {
            Stop::Serve(task, sign) => problem.tasks[*task].signs().contains(sign),
            Stop::Unload(_) => false,
        };
        assert!(route.stops.iter().all(is_legal));
    }
}

/// With this little effort tasks are glued into chains, and trips this long stay overloaded until
/// late in the cooling.
#[test]
fn a_search_that_is_interrupted_while_overloaded_keeps_its_gains_and_the_limits() {
    let problem = town_of_long_trips();
    let cost_when_stopped_at = |progress: f64| {
        let search = tuned(100_000);
        let best = solve(&problem, &search, None, &Watcher::stopping_at(progress)).unwrap().best;
        assert_is_a_plan_of_the_town(&problem, &best);
        problem.cost(&best)
    };
    let [first, halfway, last] = [0.0, 0.5, Watcher::NEVER].map(cost_when_stopped_at);
    assert!(last < halfway && halfway < first, "{first:?}, {halfway:?}, {last:?}");
}

#[test]
fn a_long_search_shows_progress_before_its_overload_is_gone() {
    let (problem, watcher) = (town_of_long_trips(), Watcher::stopping_at(Watcher::NEVER));
    solve(&problem, &tuned(100_000), None, &watcher).unwrap();
    let reports = watcher.reports.into_inner().unwrap();
    let halfway = reports.iter().filter(|&&(done, _)| done <= 0.65).map(|&(_, cost)| cost).min();
    assert!(halfway.unwrap() < reports[0].1, "{reports:?}");
}

#[test]
fn a_search_from_a_given_plan_is_never_worse_than_it() {
    let (problem, watcher) = (town_of_long_trips(), Watcher::stopping_at(Watcher::NEVER));
    let good = solve(&problem, &tuned(50_000), None, &watcher).unwrap().best;
    let from = |start| solve(&problem, &tuned(100), start, &watcher).unwrap().best;
    assert!(problem.cost(&from(Some(&good))) <= problem.cost(&good));
    assert!(problem.cost(&good) < problem.cost(&from(None)));
}

#[test]
fn a_given_plan_that_is_overloaded_repeats_tasks_and_omits_others_is_mended() {
    let (problem, watcher) = (town_of_long_trips(), Watcher::stopping_at(Watcher::NEVER));
    let backwards = |task: TaskId| Stop::Serve(task, Sign::Minus);
    let route = Route {
        number: None,
        kind: KindId::new(0),
        stops: problem.tasks.indices().take(900).map(backwards).collect(),
    };
    let given = Solution { routes: vec![route.clone(), route], unserved: Vec::new() };
    assert_is_a_plan_of_the_town(
        &problem,
        &solve(&problem, &tuned(1), Some(&given), &watcher).unwrap().best,
    );
}

fn bound(problem: &Problem) -> Cost {
    Bound::new(problem, Measure::Cost, &Cancel::default()).for_all()
}

fn bound_of(text: &str) -> i64 {
    let instance = Instance::parse(text).unwrap();
    bound(&instance.problem(&Cancel::default()).unwrap()).0
}

#[test]
fn the_bound_is_exact_where_one_cause_of_travel_is_all_there_is() {
    // Odd junctions: the far end of a dead end.
    assert_eq!(bound_of("CAPACITY : 9\nDEPOT : 1\nLIST_REQ_EDGES :\n(1,2) 5 1\n(2,3) 7 1"), 24);
    // One-way streets: two run from 1 to 2, and the way back costs 9.
    assert_eq!(
        bound_of(
            "CAPACITY : 9\nDEPOT : 1\nLIST_REQ_ARCS :\n(1,2) 1 1\n(1,2) 1 1\nLIST_NOREQ_ARCS \
             :\n(2,1) 9"
        ),
        20
    );
    // Capacity: two full loads, 50 from the depot.
    assert_eq!(
        bound_of(
            "CAPACITY : 9\nDEPOT : 1\nLIST_REQ_EDGES :\n(2,2) 1 9\n(2,2) 1 9\nLIST_NOREQ_EDGES \
             :\n(1,2) 50"
        ),
        202
    );
}
