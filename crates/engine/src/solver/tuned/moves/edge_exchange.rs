//! Chooses and tries an edge exchange: a move that cuts routes in a few places and reconnects the
//! ends, so that a task gets a near neighbour as its successor. A cut is named by the symbol before
//! it.

use rand::RngExt;

use super::prefix_sums::PrefixSums;
use super::splice::{Placement, Splice};
use super::unloading::remove_empty_trips;
use super::{cross_exchange, or_opt, two_opt, two_opt_star};
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{Group, SignedString, Symbol};

pub struct EdgeExchange {
    prefix_sums: PrefixSums,
    moved: Vec<Placement>,
    steps: u64,
}

impl EdgeExchange {
    pub fn new(group: &Group) -> Self {
        Self { prefix_sums: PrefixSums::new(group), moved: Vec::new(), steps: 0 }
    }

    /// The work done so far, in steps along a trip. The annealer rations it, so that long routes do
    /// not slow the search.
    pub fn steps(&self) -> u64 {
        self.steps + self.prefix_sums.steps
    }

    /// Makes one trial at `task`, and returns whether it was accepted.
    pub fn try_at(
        &mut self,
        string: &mut SignedString,
        task: Symbol,
        threshold: f64,
        random: &mut Random,
    ) -> bool {
        self.steps += MOVES.steps_per_exchange;
        let Some(splice) = self.propose(string, task, threshold, random) else { return false };
        let travel = splice.added_travel(string);
        let trips = splice.trips(string);
        // The most that the move could save in overload penalties.
        let most_saving: f64 =
            trips.iter().map(|&trip| string.overload_penalty(&string.trips[trip])).sum();
        let hopeless =
            travel.as_f64() - most_saving >= threshold && !string.group.model.has_route_rules;
        if hopeless
            || travel.as_f64() + splice.added_penalty(string, &mut self.prefix_sums) >= threshold
        {
            return false;
        }
        let is_exact = cfg!(debug_assertions) && splice.is_predicted_exactly(string);
        let is_legal = splice.apply(string, &mut self.moved);
        self.steps +=
            MOVES.steps_per_exchange + MOVES.steps_per_moved_task * self.moved.len() as u64;
        if !is_legal {
            string.roll_back();
            return false;
        }
        debug_assert!(!is_exact || string.added_cost() == travel, "{splice:?} was mispredicted");
        remove_empty_trips(string, &trips);
        string.accept_if_below(threshold)
    }

    fn propose(
        &mut self,
        string: &SignedString,
        task: Symbol,
        threshold: f64,
        random: &mut Random,
    ) -> Option<Splice> {
        if !string.nodes[task].is_placed() {
            return None;
        } else if let Some(gap) = string.random_drive_past(task, MOVES.drive_rate, random) {
            return self.propose_with_a_drive(string, [task, gap], random);
        }
        let other = string.random_neighbour(task, random)?;
        let (node, other_node) = (&string.nodes[task], &string.nodes[other]);
        let is_one_trip = node.trip == other_node.trip;
        let may_reverse = string.group.model.strategy.moves.reverses_long_runs
            || (is_one_trip && string.group.tasks[other].is_two_way() && random.random_bool(0.3));
        if may_reverse && random.random_bool(0.5) {
            // Join the two tasks' ends, or else their starts.
            let cuts =
                if random.random() { [task, other] } else { [node.before, other_node.before] };
            return if is_one_trip {
                two_opt::reverse(string, cuts, &mut self.prefix_sums)
            } else {
                two_opt_star::exchange_head_for_tail(string, cuts)
            };
        }
        let cuts = [task, other_node.before];
        let new_gap = string.vehicle(node.trip).roads.cost(node.exit, other_node.entry);
        let least_delta = new_gap - node.gap - string.nodes[other_node.before].gap;
        if cuts[0] == cuts[1] || (least_delta.as_f64() >= threshold && string.is_feasible()) {
            None
        } else if is_one_trip {
            or_opt::propose(string, cuts, &mut self.prefix_sums, random)
        } else if random.random() {
            Some(two_opt_star::exchange_tails(string, cuts))
        } else {
            cross_exchange::propose(string, cuts, &mut self.prefix_sums, random)
        }
    }

    /// Proposes an exchange between the gap after a task, and that of a long drive past the task.
    fn propose_with_a_drive(
        &mut self,
        string: &SignedString,
        cuts @ [task, gap]: [Symbol; 2],
        random: &mut Random,
    ) -> Option<Splice> {
        if task == gap {
            None
        } else if string.nodes[task].trip == string.nodes[gap].trip {
            or_opt::propose(string, cuts, &mut self.prefix_sums, random)
        } else if random.random() {
            Some(two_opt_star::exchange_tails(string, cuts))
        } else {
            // Some of the tasks that follow are handed to the vehicle that drives past.
            let end = Some(string.last_of_trip(task)).filter(|&end| end != task)?;
            let last = self.prefix_sums.random_task_between(string, [task, end], random);
            Some(cross_exchange::exchange(string, cuts, [last, gap]))
        }
    }
}
