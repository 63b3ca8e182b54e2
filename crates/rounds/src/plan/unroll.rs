//! Expands one route of a solution into legs with clock times.

use std::sync::Arc;

use roundsman_base::{Load, Node, PathFinder, Time};
use roundsman_engine::problem::{Break, Route, Sign, Stop, TaskId, TipId};
use roundsman_messages::{Error, Result};
use roundsman_streets::{Driver, Edge, State, Stretch};

use super::itinerary::{Itinerary, Leg, Served};
use super::steps::divide_into_steps;
use crate::work::{FamiliarDrive, Workload};

/// Returns the itinerary of `route`. `finder` must search the graph of the route's kind of vehicle.
pub fn unroll<'a>(
    workload: &'a Workload,
    finder: &mut PathFinder<'a>,
    route: &Route,
    vehicle: usize,
) -> Result<Itinerary> {
    let (problem, kind) = (&workload.problem, &workload.problem.kinds[route.kind]);
    let evaluation = problem.evaluate(route);
    let timing = evaluation.timing;
    let departure = timing.start_nearest(workload.calendar.usual_start());
    let mut unroller = Unroller {
        workload,
        finder,
        graph: kind.graph,
        at: kind.depot_exit,
        clock: departure,
        trip: 1,
        load: Load::ZERO,
        pending: Pending::default(),
        deferred_break: None,
        break_starts: None,
        legs: Vec::new(),
    };
    let stops = route.stops.iter().copied().chain(problem.last_tip(route).map(Stop::Unload));
    for (done, stop) in stops.map(Some).chain([None]).enumerate() {
        if let Some((rest, latest)) = kind.rest.zip(evaluation.break_after) {
            unroller.consider_break(rest, done == latest);
        }
        if let Some(target) = stop.map(|stop| problem.visit(stop).start).or(kind.finish) {
            let drives = |stop: &Stop| workload.familiar_drives.get(&stop.task()?);
            let leading = stop.as_ref().and_then(drives).map(|[leading, _]| leading);
            let last_task = route.stops[..done.min(route.stops.len())]
                .iter()
                .rfind(|stop| stop.task().is_some());
            let following = last_task.and_then(drives).map(|[_, following]| following);
            unroller.drive_to(target, leading.or(following).map(Arc::as_ref))?;
        }
        match stop {
            Some(Stop::Serve(task, sign)) => unroller.serve(task, sign),
            Some(Stop::Unload(tip)) => unroller.unload(tip),
            None => unroller.rest_on_last_leg(),
        }
    }
    let mut itinerary = Itinerary {
        vehicle,
        name: workload.roster.name(vehicle).map(String::from),
        of_type: workload.crews[route.kind].of_type,
        depot: workload.crews[route.kind].depot,
        departure,
        shift: kind.usual_shift(),
        break_starts: unroller.break_starts,
        legs: unroller.legs,
        steps: Vec::new(),
    };
    let driver = &workload.network.drivers[kind.graph];
    mark_u_turns(&mut itinerary, driver);
    itinerary.steps = divide_into_steps(workload, driver, &mut itinerary.legs);
    Ok(itinerary)
}

fn mark_u_turns(itinerary: &mut Itinerary, driver: &Driver) {
    let mut found = Vec::new();
    itinerary.visit_turns(&driver.streets, |leg, driven, onto| {
        found.push((leg, driver.u_turn(driven, onto)))
    });
    for (leg, u_turn) in found {
        itinerary.legs[leg].u_turn = u_turn;
    }
}

/// Time that has passed since the last leg, and that will be recorded on the next one.
#[derive(Default)]
struct Pending {
    rest: Time,
    wait: Time,
    turn: Time,
}

/// The state of a vehicle as it is driven along its route, with the legs so far.
struct Unroller<'a, 'b> {
    workload: &'a Workload,
    finder: &'b mut PathFinder<'a>,
    graph: usize,
    at: Node,
    clock: Time,
    trip: usize,
    load: Load,
    pending: Pending,
    /// A break that is due but may not start yet, as its length and its earliest start. The vehicle
    /// works on until then.
    deferred_break: Option<(Time, Time)>,
    break_starts: Option<Time>,
    legs: Vec<Leg>,
}

impl Unroller<'_, '_> {
    /// Decides, before a stop, whether the break is due. `is_last_chance` marks the stop before
    /// which the route's evaluation placed the break.
    fn consider_break(&mut self, rest: Break, is_last_chance: bool) {
        if self.break_starts.is_some() || self.deferred_break.is_some() {
            return;
        }
        match self.workload.break_window() {
            // No vehicle waits for a window, so the day is equally long wherever the break falls.
            // Take it as soon as its hours begin.
            Some(window) if rest.hours.is_none() => {
                let is_due = is_last_chance || self.clock >= window.opens;
                self.deferred_break = is_due.then_some((rest.lasts, window.opens));
            }
            window if is_last_chance => {
                let early = window.map_or(Time::ZERO, |window| window.opens.beyond(self.clock));
                (self.pending.wait, self.pending.rest) = (early, rest.lasts);
                self.break_starts = Some(self.clock + early);
            }
            _ => {}
        }
    }

    fn begin_deferred_break(&mut self) {
        if let Some((lasts, _)) = self.deferred_break.take_if(|(_, opens)| self.clock >= *opens) {
            (self.pending.rest, self.break_starts) = (lasts, Some(self.clock));
        }
    }

    fn drive_to(&mut self, target: Node, familiar: Option<&FamiliarDrive>) -> Result<()> {
        let network = &self.workload.network;
        let lost = || Error::internal("a route has a gap that no path fills");
        let graph = &network.graphs[self.graph].graph;
        let mut path = self.finder.path(self.at, target).ok_or_else(lost)?;
        if let Some(familiar) = familiar {
            path = familiar.preferred_to(path, network, self.finder);
        }
        for pair in path.windows(2) {
            let weight = graph.arc(pair[0], pair[1]).ok_or_else(lost)?;
            let state = State::of_node(pair[0]);
            if pair == [state.entry(), state.exit()] {
                let edge = network.states.edge(state);
                self.add_leg(edge, network.streets.whole(edge.segment), weight.time(), None, None);
            } else {
                self.pending.turn += weight.time();
            }
        }
        self.at = target;
        Ok(())
    }

    fn serve(&mut self, id: TaskId, sign: Sign) {
        let (task, duty) = (&self.workload.problem.tasks[id], &self.workload.duties[id]);
        let visit = task.visit(sign);
        let edge = self.workload.network.states.edge(State::of_node(visit.start));
        if let Some(window) = task.window {
            let arrival = self.clock + self.pending.rest + self.pending.wait;
            self.pending.wait += window.opens.beyond(arrival + self.pending.turn);
            // The part of a turn that is made before the window opens counts as waiting.
            if arrival < window.opens {
                let early = self.pending.turn.min(window.opens - arrival);
                self.pending.turn -= early;
                self.pending.wait += early;
            }
        }
        let mut parts: Vec<_> = duty.parts.iter().collect();
        if !edge.is_forward {
            parts.reverse();
        }
        for part in parts {
            let side = duty.pass.key.kerb.map(|kerb| kerb.seen(edge.is_forward));
            let served = Served { demand: part.load, side, rows: part.rows.clone() };
            let service = (!part.rows.is_empty()).then_some(served);
            self.add_leg(edge, part.stretch, part.time, Some(id), service);
        }
        self.at = visit.end;
    }

    /// Records a pending break on the last leg, because the vehicle is about to unload or finish
    /// and no leg follows to carry it. The break goes before that leg, unless the break is set by
    /// the clock or the leg would then miss its window.
    fn rest_on_last_leg(&mut self) {
        self.begin_deferred_break();
        let Some(last) = self.legs.last_mut().filter(|_| self.pending.rest > Time::ZERO) else {
            return;
        };
        let rest = std::mem::take(&mut self.pending.rest) + std::mem::take(&mut self.pending.wait);
        let window = last.task.and_then(|task| self.workload.problem.tasks[task].window);
        let is_in_time = window.is_none_or(|window| last.ends() + rest <= window.closes);
        if is_in_time && self.workload.break_window().is_none() {
            self.break_starts = Some(last.starts - last.wait);
            last.rest += rest;
            last.starts += rest;
        } else {
            last.rest_after += rest;
        }
        self.clock += rest;
    }

    fn unload(&mut self, tip: TipId) {
        self.rest_on_last_leg();
        let visit = self.workload.problem.tips[tip];
        if let Some(last) = self.legs.last_mut() {
            last.unloading = Some((tip, last.unloading_time() + visit.duration));
        }
        self.clock += visit.duration;
        (self.at, self.load) = (visit.end, Load::ZERO);
        self.trip += 1;
    }

    fn add_leg(
        &mut self,
        edge: Edge,
        stretch: Stretch,
        time: Time,
        task: Option<TaskId>,
        service: Option<Served>,
    ) {
        self.begin_deferred_break();
        let Pending { rest, wait, turn } = std::mem::take(&mut self.pending);
        self.load += service.as_ref().map_or(Load::ZERO, |served| served.demand);
        let leg = Leg {
            stretch,
            is_forward: edge.is_forward,
            trip: self.trip,
            step: 0,
            task,
            service,
            load: self.load,
            rest,
            wait,
            starts: self.clock + rest + wait,
            duration: turn + time,
            rest_after: Time::ZERO,
            unloading: None,
            u_turn: None,
        };
        self.clock = leg.ends();
        self.legs.push(leg);
    }
}
