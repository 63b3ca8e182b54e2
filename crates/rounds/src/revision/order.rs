//! Turns the edits `first`, `last` and `before` into rules on the order of the problem's tasks.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_base::Cost;
use roundsman_demands::{EditAction, EditFault, EditNotice, OrderEdit, RowId};
use roundsman_engine::problem::{Order, PartOfDay, Precedence, Route, Solution, TaskId};
use roundsman_engine::solver::Revision;
use roundsman_messages::{Error, Listener, Result};

use super::Start;
use crate::plan::numbered_routes;
use crate::work::Workload;

/// Returns the rules that `edits` set on the tasks. Fails if the edits contradict one another, or
/// order rows that are pinned to different vehicles.
pub fn order_of(
    edits: &[OrderEdit],
    workload: &Workload,
    listener: &dyn Listener,
) -> Result<Order> {
    let mut tasks_of: BTreeMap<RowId, Vec<TaskId>> = BTreeMap::new();
    for (task, duty) in workload.duties.iter_enumerated().filter(|_| !edits.is_empty()) {
        duty.pass.claims.iter().for_each(|claim| tasks_of.entry(claim.row).or_default().push(task));
    }
    let tasks = |rows: &[RowId]| -> BTreeSet<TaskId> {
        rows.iter().filter_map(|row| tasks_of.get(row)).flatten().copied().collect()
    };
    let (mut turns, mut precedences, mut sources) = (BTreeMap::new(), Vec::new(), Vec::new());
    for edit in edits {
        let refuse = |fault| Err(Error::at(edit.location.clone(), fault));
        let (own, later) = (tasks(&edit.rows), tasks(&edit.later));
        if edit.action != EditAction::Before {
            let turn =
                if edit.action == EditAction::First { PartOfDay::First } else { PartOfDay::Last };
            if own.iter().any(|&task| turns.insert(task, turn).is_some_and(|other| other != turn)) {
                return refuse(EditFault::EditsContradict);
            }
            continue;
        }
        let pins = own.union(&later).filter_map(|&task| workload.duties[task].pass.key.vehicle);
        if let [one, other, ..] = Vec::from_iter(BTreeSet::from_iter(pins))[..] {
            return refuse(EditFault::OrderAcrossVehicles([one, other]));
        } else if !own.is_disjoint(&later) {
            listener.warn(&EditNotice::OrderWithinOnePass { location: edit.location.clone() });
        }
        let later: Vec<TaskId> = later.difference(&own).copied().collect();
        if !own.is_empty() && !later.is_empty() {
            precedences.push(Precedence { earlier: own.into_iter().collect(), later });
            sources.push(edit.location.clone());
        }
    }
    Order::new(workload.duties.len(), &Vec::from_iter(turns), precedences)
        .map_err(|position| Error::at(sources[position].clone(), EditFault::EditsContradict))
}

/// Returns the start of a revision that imposes the rules of order on a first plan, whose search
/// ignored them.
pub fn in_order(solution: &Solution, workload: &Workload) -> Result<Start> {
    let numbered =
        |(number, route): (usize, &Route)| Route { number: Some(number), ..route.clone() };
    let routes = numbered_routes(workload, solution).into_iter().map(numbered).collect();
    let start = Solution { routes, unserved: solution.unserved.clone() };
    let is_free = |&task: &TaskId| workload.problem.order.rank(task).is_none();
    let longest = start.routes.iter().map(|route| workload.problem.route_cost(route)).max();
    let revision = Revision {
        waiting: start.unserved.iter().copied().filter(is_free).collect(),
        start,
        locked: BTreeSet::new(),
        affected: BTreeSet::new(),
        seeks_savings: false,
        has_same_terms: true,
        is_broad: false,
        book_price: Cost::ZERO,
        vehicle_price: longest.unwrap_or_default(),
    };
    Start::imposed(revision, workload)
}
