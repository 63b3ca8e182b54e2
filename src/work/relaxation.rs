//! The served work on a plain graph of junctions, for the lower bound.

use super::Workload;
use crate::bound::{Relaxation, RelaxedTask, Road};
use crate::network::{Edge, Objective, SegmentId, State};
use crate::problem::TaskId;
use crate::units::{Cost, Load, Time};

impl Workload {
    /// In seconds or metres, for any plan that serves these tasks.
    pub fn lower_bound(&self, tasks: impl IntoIterator<Item = TaskId>) -> f64 {
        let (network, streets) = (&self.network, &*self.network.streets);
        let is_time = network.objective() == Objective::Time;
        // Lengths are rounded down, where the search rounds them to the nearest.
        let cost = |segment: SegmentId, time: Time| {
            Cost(if is_time { time.0 } else { (streets.length(segment) * 10.0) as i64 })
        };
        let ends = |edge: Edge| [streets.tail(edge).index(), streets.head(edge).index()];
        let road = |edge: Edge| {
            let able = network.drivers.iter().filter(|driver| driver.may_drive(edge));
            let quickest = able.map(|driver| driver.along(edge).time()).min()?;
            Some(Road { ends: ends(edge), cost: cost(edge.segment, quickest).as_f64() })
        };
        let task = |id: TaskId| {
            let task = &self.problem.tasks[id];
            let edge = network.states.edge(State::of_node(task.plus.start));
            RelaxedTask {
                ends: ends(edge),
                is_two_way: task.minus.is_some(),
                cost: cost(edge.segment, task.plus.duration),
                load: task.load,
            }
        };
        let kinds = &self.problem.kinds;
        let most = |part: fn(&Load) -> i64| {
            kinds.iter().map(|kind| part(&kind.capacity)).max().unwrap_or(Load::NO_LIMIT)
        };
        let unloading = self.problem.tips.iter().map(|tip| tip.cost).min();
        let depots = self.terms.depots().into_iter();
        let relaxation = Relaxation {
            junctions: streets.junctions.len(),
            roads: streets.segments.indices().flat_map(Edge::both).filter_map(road).collect(),
            tasks: tasks.into_iter().map(task).collect(),
            bases: depots
                .chain(self.unloadings.iter().map(|each| each.yard.junction))
                .map(|base| base.index())
                .collect(),
            capacity: Load { weight: most(|load| load.weight), volume: most(|load| load.volume) },
            unloading: unloading
                .filter(|_| kinds.iter().all(|kind| kind.returns_empty))
                .unwrap_or_default(),
        };
        relaxation.lower_bound().as_f64() / 10.0
    }
}
