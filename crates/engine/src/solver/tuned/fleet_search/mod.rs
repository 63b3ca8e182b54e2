//! Looks for the fewest vehicles that do the work, or for those that cost the least money.
//!
//! The search goes in rounds. Each round measures the room in the routes, dissolves as many of them
//! as that room allows, and cools the result under a soft shift. If the work no longer fits, some
//! routes are split again, or the search goes back to its best solution and tries to dissolve fewer.

mod day;
pub mod day_areas;
mod pacing;
mod resizing;

use roundsman_base::Time;

use super::kinds::move_to_best_types;
use super::mending::trimmed;
use super::strategy::CoolingPlan;
use super::{AnnealingRun, Fleet, FleetRule, Heat, Model, Ranked, Strategy, relief};
use crate::problem::{Route, Solution, TaskId};
use crate::solver::parameters::FLEET;
use crate::solver::{Budget, Random, SolverNotice};
use day::Day;
use pacing::{Outlook, Pacing};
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
    /// How many rounds dissolved routes in vain.
    failures: usize,
    /// Whether a further vehicle might save money, and has not been tried in vain.
    may_grow: bool,
}

impl<'a> FleetSearch<'a> {
    pub fn new(model: &'a Model<'a>, first: Solution) -> Self {
        let fleet = relief::fleet_with_relief(model, &first);
        let best = Ranked::new(model, trimmed(model.problem, &first, &fleet));
        Self {
            model,
            fleet,
            best,
            current: first,
            most_dissolved: usize::MAX,
            spared: Vec::new(),
            failures: 0,
            may_grow: model.strategy.fleet == FleetRule::Cheapest,
        }
    }

    /// Makes rounds until the fleet is settled, or until only enough of `budget` is left for the
    /// last cooling. Returns the heat for that cooling.
    pub fn settle(&mut self, first_heat: Heat, budget: &mut Budget, random: &mut Random) -> Heat {
        let model = self.model;
        self.choose_types();
        let hope = Room::hopeful(model, &self.current, FLEET.saving_from_greedy);
        if !self.may_grow
            && self.is_current_feasible()
            && self.with_fewer_routes(&hope, 1, random).is_none()
        {
            return first_heat;
        }
        let pacing = Pacing::new(model, &self.current);
        let (mut heat, mut share) = (first_heat, pacing.first_share(budget));
        let mut dissolved = Vec::new();
        loop {
            let before = self.best.rank;
            budget.with_part(share, |part| self.cool(heat, part, random));
            let outlook = pacing.outlook(budget);
            // With scant effort, routes that do not fit yet get another round to do so.
            let has_failed = !dissolved.is_empty() && self.best.rank >= before;
            if has_failed && (outlook.is_ample || self.is_current_feasible()) {
                self.give_up(dissolved);
            }
            dissolved = self.resize(outlook, random);
            let is_settled = dissolved.is_empty() && self.is_current_feasible();
            if outlook.is_last || is_settled || budget.is_spent() {
                if outlook.is_ample && !budget.is_spent() {
                    self.grow_while_it_pays(&pacing, outlook.share, budget, random);
                }
                return pacing.heat_of_last_cooling(first_heat, budget);
            }
            (heat, share) = (pacing.heat_of_round(outlook.share, budget), outlook.share);
        }
    }

    /// Adds routes if the current ones do not fit, and otherwise dissolves some. Returns one task of
    /// each dissolved route.
    fn resize(&mut self, outlook: Outlook, random: &mut Random) -> Vec<TaskId> {
        let Outlook { is_ample, is_last, .. } = outlook;
        self.choose_types();
        if !self.is_current_feasible() {
            self.make_room(outlook);
        } else if self.failures < FLEET.most_failures && !(is_last && is_ample) {
            let saving = if is_last { 0.0 } else { FLEET.saving_in_a_round };
            return self.dissolve(saving, is_ample, random);
        }
        Vec::new()
    }

    /// Splits one route after another for as long as that saves money. The moves alone seldom send
    /// a further vehicle out against its daily charge. Each trial takes this `share` of the budget.
    fn grow_while_it_pays(
        &mut self,
        pacing: &Pacing,
        share: f64,
        budget: &mut Budget,
        random: &mut Random,
    ) {
        while self.may_grow && budget.progress() < FLEET.growing_ends {
            let (model, before) = (self.model, self.best.rank);
            let room = Room::of(model, &self.best.solution, 0.0);
            self.current = resizing::split(
                model,
                &self.best.solution,
                &room,
                1,
                &Fleet::stated(model.problem),
            );
            self.choose_types();
            let heat = pacing.heat_of_round(share, budget);
            budget.with_part(share, |part| self.cool(heat, part, random));
            self.may_grow = self.best.rank < before;
            self.current = self.best.solution.clone();
        }
    }

    /// Dissolves as many routes as there will be room for, once a search has saved this share of the
    /// travel. If there is room for none, `may_gamble` tries one route on the most hopeful estimate
    /// of the room. Returns one task of each dissolved route, by which to know the route again.
    fn dissolve(&mut self, saving: f64, may_gamble: bool, random: &mut Random) -> Vec<TaskId> {
        let (model, current) = (self.model, &self.current);
        let most = self.most_dissolved.min(current.routes.len() / 2);
        let mut fewer = self.with_fewer_routes(&Room::of(model, current, saving), most, random);
        if fewer.is_none() && may_gamble {
            fewer = self.with_fewer_routes(
                &Room::hopeful(model, current, FLEET.most_saving),
                1,
                random,
            );
        }
        let Some((smaller, dissolved)) = fewer else { return Vec::new() };
        self.current = smaller;
        dissolved
    }

    /// Splits routes of the current solution, which breaks limits, until it has enough crews. If that
    /// needs as many crews as the best solution has, the search goes back to the best solution.
    fn make_room(&mut self, outlook: Outlook) {
        let room = Room::of(self.model, &self.current, 0.0);
        let spare = outlook.spare_crews(self.current.routes.len());
        let lacking = (spare - room.in_days()).round().max(spare) as usize;
        self.current = if self.current.routes.len() + lacking >= self.best.solution.routes.len() {
            self.best.solution.clone()
        } else {
            resizing::split(self.model, &self.current, &room, lacking, &self.fleet)
        };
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
        move_to_best_types(self.model, &mut self.current, &Fleet::stated(problem), badness);
    }

    /// `current` with up to `most` of its routes dissolved, and one task of each. Returns `None` if
    /// there is no `room` for that, or if some task would be left out.
    fn with_fewer_routes(
        &self,
        room: &Room,
        most: usize,
        random: &mut Random,
    ) -> Option<(Solution, Vec<TaskId>)> {
        resizing::dissolved(self.model, &self.current, (room, most), &self.spared, random)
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
        budget.report(self.best.cost);
    }

    /// Goes on from the best solution with the stated fleet alone, if any relief crew is out.
    pub fn send_relief_home(&mut self, random: &mut Random) {
        if relief::crews_in(self.model.problem, &self.current) == 0 {
            return;
        }
        self.fleet = Fleet::stated(self.model.problem);
        self.current = relief::sent_home(self.model, self.best.solution.clone(), random);
        self.best = Ranked::new(self.model, self.current.clone());
    }

    /// Takes the result of the last cooling. Under `FleetRule::Cheapest` each route gets its cheapest
    /// type. Under `FleetRule::Fewest` there is a warning if the fleet is not settled.
    pub fn finish(mut self, last: Solution, budget: &Budget, random: &mut Random) -> Solution {
        self.current = last;
        match self.model.strategy.fleet {
            FleetRule::Fewest => self.warn_if_unsettled(budget, random),
            FleetRule::Cheapest => self.choose_types(),
            FleetRule::AsAtTheStart | FleetRule::Stated => {}
        }
        self.current
    }

    /// Warns if the current routes have room for the work of whole crews, and the
    /// search has not had the time to show that this room cannot be used.
    fn warn_if_unsettled(&self, budget: &Budget, random: &mut Random) {
        let (model, solution) = (self.model, &self.current);
        let has_shifts = model.problem.kinds.iter().all(|kind| kind.shift.is_some());
        if self.failures > 0
            || !has_shifts
            || !model.strategy.has_rare_windows
            || budget.is_cancelled()
        {
            return;
        }
        let room = Room::of(model, solution, 0.0);
        let spare_crews = room.in_days().floor() as usize;
        if spare_crews > 0
            && resizing::dissolved(model, solution, (&room, 1), &[], random).is_some()
        {
            budget.warn(&SolverNotice::FleetUnsettled { spare_crews });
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
