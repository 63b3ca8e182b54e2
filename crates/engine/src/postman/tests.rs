//! Tests of the first plan on a grid of streets.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use roundsman_base::Cost;

use super::*;
use crate::benchmark::Instance;
use crate::bound::Bound;
use crate::problem::{Route, Stop, TaskId};

const SIDE: usize = 12;
const STREETS: i64 = 2 * SIDE as i64 * (SIDE as i64 - 1);

/// Builds a problem on a square grid. `lines` returns the benchmark file's text for one street.
fn grid(header: &str, lines: impl Fn(usize, usize) -> String) -> Problem {
    let eastward = (1..=SIDE * SIDE).filter(|node| node % SIDE != 0).map(|node| (node, node + 1));
    let southward = (1..=SIDE * (SIDE - 1)).map(|node| (node, node + SIDE));
    let streets: String = eastward.chain(southward).map(|(tail, head)| lines(tail, head)).collect();
    let text = format!("{header}\nDEPOT : 1\n{streets}");
    Instance::parse(&text).unwrap().problem(&Cancel::default()).unwrap()
}

fn two_way(tail: usize, head: usize) -> String {
    format!("LIST_REQ_EDGES :\n({tail},{head}) 10 1\n")
}

/// Builds the first plan, and checks that it serves each task once, in an allowed direction.
fn rough(problem: &Problem) -> Solution {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let solution = rough_solution(problem, &Cancel::default(), random).unwrap();
    let mut served: Vec<TaskId> = solution.routes.iter().flat_map(Route::tasks).collect();
    served.sort();
    assert!(served.into_iter().eq(problem.tasks.indices()));
    for &stop in solution.routes.iter().flat_map(|route| &route.stops) {
        if let Stop::Serve(task, sign) = stop {
            assert!(problem.tasks[task].signs().contains(&sign));
        }
    }
    solution
}

/// The load of the heaviest trip, given that every task weighs 1.
fn heaviest_trip(solution: &Solution) -> usize {
    let is_unloading = |stop: &Stop| matches!(stop, Stop::Unload(_));
    let trips = solution.routes.iter().flat_map(|route| route.stops.split(is_unloading));
    trips.map(<[Stop]>::len).max().unwrap()
}

#[test]
fn two_way_streets_get_the_shortest_tour() {
    // Each side has ten odd junctions in a row, which five streets pair up.
    let problem = grid("CAPACITY : 9999", two_way);
    assert_eq!(problem.cost(&rough(&problem)), Cost(10 * (STREETS + 4 * 5)));
}

#[test]
fn one_way_tasks_get_the_shortest_tour() {
    // Every task leads east or south, so the same distance must be driven back.
    let problem = grid("CAPACITY : 9999", |tail, head| {
        format!("LIST_REQ_ARCS :\n({tail},{head}) 10 1\nLIST_NOREQ_ARCS :\n({head},{tail}) 10\n")
    });
    assert_eq!(problem.cost(&rough(&problem)), Cost(2 * 10 * STREETS));
}

#[test]
fn work_in_separate_pieces_is_joined_up() {
    let problem = grid("CAPACITY : 9999", |tail, head| match tail % 5 {
        0 => two_way(tail, head),
        _ => format!("LIST_NOREQ_EDGES :\n({tail},{head}) 10\n"),
    });
    assert_eq!(rough(&problem).routes.len(), 1);
}

#[test]
fn loads_are_evened_out_for_little_more_than_the_bound() {
    let problem = grid("CAPACITY : 60", |tail, head| match tail % 7 {
        3 => format!(
            "LIST_REQ_ARCS :\n({tail},{head}) 10 1\nLIST_NOREQ_ARCS :\n({head},{tail}) 10\n"
        ),
        _ => two_way(tail, head),
    });
    let (solution, bound) =
        (rough(&problem), Bound::new(&problem, Measure::Cost, &Cancel::default()));
    assert!(heaviest_trip(&solution) <= 61);
    let ratio = problem.cost(&solution).as_f64() / bound.for_all().as_f64();
    assert!((1.0..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn trips_to_a_tip_are_dealt_out_within_the_shift() {
    let problem = grid("CAPACITY : 60\nDUMPING_SITES : 78\nMAX_TRIP : 1500", two_way);
    let solution = rough(&problem);
    assert!(heaviest_trip(&solution) <= 61 && solution.unloading_count() > 0);
    let is_in_time = |route: &Route| problem.evaluate(route).excess.is_in_time();
    assert!(solution.routes.len() > 1 && solution.routes.iter().all(is_in_time));
}
