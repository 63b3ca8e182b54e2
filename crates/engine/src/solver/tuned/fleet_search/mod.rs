//! Looks for the fewest vehicles that do the work, or for those that cost the least money.
//!
//! The search goes in rounds. Each round measures the room in the routes, dissolves as many of them
//! as that room allows, and cools the result under a soft shift. If the work no longer fits, some
//! routes are split again, or the search goes back to its best solution and tries to dissolve fewer.

mod day;
pub mod day_areas;
mod resizing;

use roundsman_base::Time;

use super::kinds::move_to_best_types;
use super::mending::mended;
use super::strategy::CoolingPlan;
use super::{AnnealingRun, Fleet, FleetRule, Heat, Model, Ranked, Strategy, relief};
use crate::problem::{Route, Solution, TaskId};
use crate::solver::parameters::FLEET;
use crate::solver::{Budget, Random, SolverNotice};
use day::Day;
use resizing::Room;

/// The state of the search between its rounds.
pub struct FleetSearch<'a> {
    model: &'a Model<'a>,
    /// The stated vehicles, and relief crews if the strategy allows them.
    pub fleet: Fleet,
    /// The best solution that keeps every limit.
    pub best: Ranked,
    /// The solution that the next cooling starts from. It may break limits.
    pub current: Solution,
    /// How many routes the next round may dissolve.
    most_dissolved: usize,
    /// One task of each route that was dissolved in vain.
    spared: Vec<TaskId>,
    failures: usize,
}

impl<'a> FleetSearch<'a> {
    pub fn new(model: &'a Model<'a>, first: Solution, random: &mut Random) -> Self {
        let fleet = relief::fleet_with_relief(model, &first);
        let best = Ranked::new(model, mended(model, &first, &fleet, random));
        Self {
            model,
            fleet,
            best,
            current: first,
            most_dissolved: usize::MAX,
            spared: Vec::new(),
            failures: 0,
        }
    }

    /// Makes rounds until the fleet is settled, or until only enough of `budget` is left for the
    /// last cooling. Returns whether there was any round.
    pub fn settle(&mut self, mut heat: Heat, budget: &mut Budget, random: &mut Random) -> bool {
        let model = self.model;
        self.choose_types();
        if self.is_current_feasible()
            && self.with_fewer_routes(FLEET.most_saving, 1, random).is_none()
        {
            return false;
        }
        let mut share = (FLEET.first_round_effort / model.effort_in(budget))
            .clamp(FLEET.least_share, FLEET.most_share);
        let mut dissolved = Vec::new();
        loop {
            let before = self.best.rank;
            budget.with_part(share, |part| self.cool(heat, part, random));
            let effort = model.effort_in(budget);
            share = (FLEET.later_round_effort / effort).clamp(FLEET.least_share, 0.5);
            let is_ample = share < FLEET.ample_share;
            let is_last =
                budget.progress() > if is_ample { FLEET.ample_end } else { FLEET.scant_end };
            // With scant effort, routes that do not fit yet get another round to do so.
            let is_decided = is_ample || self.is_current_feasible();
            if !dissolved.is_empty() && self.best.rank >= before && is_decided {
                self.give_up(dissolved);
            }
            self.choose_types();
            let saving = match (is_last, is_ample) {
                (true, _) => 0.0,
                (false, true) => FLEET.most_saving,
                (false, false) => FLEET.saving_in_a_round,
            };
            let may_dissolve = self.failures < FLEET.most_failures && !(is_last && is_ample);
            dissolved = self.resize(saving, may_dissolve, is_last, random);
            let is_settled = dissolved.is_empty() && self.is_current_feasible();
            if is_last || is_settled || budget.is_spent() {
                return true;
            }
            heat = Strategy::heat_for_effort(share * effort);
        }
    }

    /// Goes back to the best solution, after a round in which these routes were dissolved in vain.
    fn give_up(&mut self, dissolved: Vec<TaskId>) {
        self.failures += 1;
        self.most_dissolved = (dissolved.len() / 2).max(1);
        self.spared.extend(dissolved);
        self.current = self.best.solution.clone();
    }

    /// Gives each route the cheapest type of vehicle, or the one that leaves it the most room.
    fn choose_types(&mut self) {
        let (problem, rule) = (self.model.problem, self.model.strategy.fleet);
        let badness = |route: &Route| match rule {
            FleetRule::Cheapest => problem.evaluate(route).money().as_f64(),
            _ => -Day::of(problem, route).most(&problem.kinds[route.kind]).round(),
        };
        move_to_best_types(self.model, &mut self.current, &self.fleet, badness);
    }

    /// `current` with up to `most` of its routes dissolved, and one task of each. Returns `None` if
    /// there is no room for that, even after a search has saved this share of the travel.
    fn with_fewer_routes(
        &self,
        saving: f64,
        most: usize,
        random: &mut Random,
    ) -> Option<(Solution, Vec<TaskId>)> {
        let room = Room::of(self.model, &self.current, saving);
        resizing::dissolved(self.model, &self.current, (&room, most), &self.spared, random)
            .filter(|(smaller, _)| smaller.unserved.len() <= self.current.unserved.len())
    }

    fn is_current_feasible(&self) -> bool {
        self.current.routes.iter().all(|route| self.model.problem.evaluate(route).excess.is_none())
    }

    fn cool(&mut self, heat: Heat, budget: &mut Budget, random: &mut Random) {
        let (model, current) = (self.model, std::mem::take(&mut self.current));
        let fleet = Fleet::used_by(model.problem, &current);
        let plan = CoolingPlan { fleet, ..Strategy::cooling(model, &current, heat, budget) };
        let annealing = AnnealingRun::new(model, &plan, &self.fleet, &current);
        let annealing = AnnealingRun { divides: true, is_a_round: true, ..annealing };
        let mut penalties = annealing.first_penalties;
        let cooled = annealing.run(None, current, &mut penalties, budget, random);
        self.current = cooled.last;
        if let Some(found) = cooled.best {
            if found.solution.routes.len() <= self.current.routes.len()
                && found.unserved() <= self.best.unserved()
            {
                self.current = found.solution.clone();
            }
            self.best = self.best.clone().or_better(found);
        }
        eprintln!(
            "DBG round heat {:.2} its {} routes {} room {:.2} feasible {} best {} unserved {} hours {:.1} trips {}",
            heat.0,
            budget.spent(),
            self.current.routes.len(),
            Room::of(model, &self.current, 0.0).in_days(),
            self.is_current_feasible(),
            self.best.solution.routes.len(),
            self.best.unserved(),
            self.current
                .routes
                .iter()
                .map(|r| model.problem.evaluate(r).timing.duration.hours())
                .sum::<f64>(),
            self.current.unloading_count()
        );
        budget.report(self.best.cost);
    }

    /// Gives `current` as many routes as its work needs, if a search will save this share of the
    /// travel between tasks. Returns one task of each route that was dissolved.
    fn resize(
        &mut self,
        saving: f64,
        may_dissolve: bool,
        is_last: bool,
        random: &mut Random,
    ) -> Vec<TaskId> {
        let model = self.model;
        if !self.is_current_feasible() {
            // A hopeful estimate would keep a fleet that does not fit, round after round.
            let room = Room::of(model, &self.current, saving.min(FLEET.saving_in_a_round));
            // The last cooling must end with a solution that fits, so it gets a margin.
            let margin = if is_last { 1.0 } else { 0.0 };
            let lacking = (margin - room.in_days()).round().max(margin) as usize;
            if self.current.routes.len() + lacking >= self.best.solution.routes.len() {
                self.current = self.best.solution.clone();
                return Vec::new();
            } else if lacking > 0 {
                self.current = resizing::split(model, &self.current, &room, lacking, &self.fleet);
                return Vec::new();
            }
        }
        let most = self.most_dissolved.min(self.current.routes.len() / 2);
        let fewer = may_dissolve.then(|| self.with_fewer_routes(saving, most, random));
        let Some((smaller, dissolved)) = fewer.flatten() else { return Vec::new() };
        self.current = smaller;
        dissolved
    }

    /// Goes on from the best solution with the stated fleet alone.
    pub fn send_relief_home(&mut self, random: &mut Random) {
        self.fleet = Fleet::stated(self.model.problem);
        self.current = relief::sent_home(self.model, self.best.solution.clone(), random);
        self.best = Ranked::new(self.model, self.current.clone());
    }

    /// Warns if the routes of the final `solution` have room for the work of whole crews, and the
    /// search has not had the time to show that this room cannot be used.
    pub fn warn_if_unsettled(&self, solution: &Solution, budget: &Budget) {
        let spare_crews = Room::of(self.model, solution, 0.0).in_days().floor();
        let has_shifts = solution
            .routes
            .iter()
            .all(|route| self.model.problem.kinds[route.kind].shift.is_some());
        if spare_crews >= 1.0
            && has_shifts
            && self.failures == 0
            && self.model.strategy.has_rare_windows
        {
            budget.warn(&SolverNotice::FleetUnsettled { spare_crews: spare_crews as usize });
        }
    }
}

/// How far the mean route of `solution` runs over its shift, once the routes that have time left
/// have taken all the work that they can carry.
pub fn mean_overrun(model: &Model, solution: &Solution) -> Time {
    let usable_time = |route: &Route| {
        let (day, kind) = (Day::of(model.problem, route), &model.problem.kinds[route.kind]);
        day.time_left(kind).min(day.room(kind).max(0.0))
    };
    let left: f64 = solution.routes.iter().map(usable_time).sum();
    Time((-left / solution.routes.len().max(1) as f64).max(0.0) as i64)
}
