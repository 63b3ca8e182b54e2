//! Rules on the order of tasks within a route: some come first, some last, and some before others.

use index_vec::{IndexVec, index_vec};

use super::{Solution, TaskId};

/// The part of its vehicle's day in which a task is served.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartOfDay {
    First,
    #[default]
    Any,
    Last,
}

/// The rule that one vehicle serves all of `earlier`, and then all of `later`.
#[derive(Clone, Debug)]
pub struct Precedence {
    pub earlier: Vec<TaskId>,
    pub later: Vec<TaskId>,
}

impl Precedence {
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.earlier.iter().chain(&self.later).copied()
    }

    /// Whether no task of `earlier` follows a task of `later` in `sequence`.
    fn holds_among(&self, sequence: &[TaskId]) -> bool {
        let mut from_the_later = sequence.iter().skip_while(|task| !self.later.contains(task));
        !from_the_later.any(|task| self.earlier.contains(task))
    }
}

/// All of a problem's rules on the order. The default has no rules.
#[derive(Clone, Debug, Default)]
pub struct Order {
    /// The rank of each task that a rule names. The list is empty if there are no rules.
    ranks: IndexVec<TaskId, Option<OrderRank>>,
    pub precedences: Vec<Precedence>,
}

/// The sort key of a task that some rule names. Serving such tasks by rising rank keeps every rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct OrderRank {
    part: PartOfDay,
    /// The length of the longest chain of precedences that leads to the task.
    depth: usize,
}

impl Order {
    /// Combines the rules for a problem of `tasks` tasks. If they contradict one another, the error
    /// is the index of a precedence at which that was found.
    pub fn new(
        tasks: usize,
        parts: &[(TaskId, PartOfDay)],
        precedences: Vec<Precedence>,
    ) -> Result<Self, usize> {
        if parts.is_empty() && precedences.is_empty() {
            return Ok(Self::default());
        }
        let mut ranks: IndexVec<TaskId, OrderRank> = index_vec![OrderRank::default(); tasks];
        parts.iter().for_each(|&(task, part)| ranks[task].part = part);
        for round in 0..=precedences.len() {
            for (position, precedence) in precedences.iter().enumerate() {
                let has_risen = spread(precedence, &mut ranks).ok_or(position)?;
                if has_risen && round == precedences.len() {
                    return Err(position);
                }
            }
        }
        let mut order = Self { ranks: index_vec![None; tasks], precedences };
        let named = order.precedences.iter().flat_map(Precedence::tasks);
        for task in named.chain(parts.iter().map(|&(task, _)| task)) {
            order.ranks[task] = Some(ranks[task]);
        }
        Ok(order)
    }

    pub fn has_rules(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The rank of `task`, or `None` if no rule names it.
    pub fn rank(&self, task: TaskId) -> Option<OrderRank> {
        *self.ranks.get(task)?
    }

    /// The part of the day in which `task` must be served.
    pub fn part_of_day(&self, task: TaskId) -> PartOfDay {
        self.rank(task).unwrap_or_default().part
    }

    /// Whether the `tasks` of one route, in the order of service, keep the rules among themselves.
    pub fn holds_in(&self, tasks: impl Iterator<Item = TaskId>) -> bool {
        let (mut reached, mut named) = (PartOfDay::First, Vec::new());
        for task in tasks {
            if self.part_of_day(task) < reached {
                return false;
            }
            reached = self.part_of_day(task);
            named.extend(self.rank(task).map(|_| task));
        }
        self.precedences.iter().all(|precedence| precedence.holds_among(&named))
    }

    /// Whether the tasks of each precedence are all on one vehicle. `vehicle_of` returns `None` for
    /// an unserved task, which is ignored.
    pub fn is_undivided<V: PartialEq>(&self, vehicle_of: impl Fn(TaskId) -> Option<V>) -> bool {
        self.precedences.iter().all(|precedence| {
            let mut vehicles = precedence.tasks().filter_map(&vehicle_of);
            vehicles.next().is_none_or(|first| vehicles.all(|other| other == first))
        })
    }

    pub fn holds(&self, solution: &Solution) -> bool {
        if !self.has_rules() {
            return true;
        }
        let route_of = solution.route_of_each(self.ranks.len());
        self.is_undivided(|task| route_of[task])
            && solution.routes.iter().all(|route| self.holds_in(route.tasks()))
    }
}

/// Propagates ranks across `precedence`: what precedes a first task is first too, what follows a
/// last task is last, and later tasks lie deeper than earlier ones. Returns whether any depth rose,
/// or `None` if a task would have to be both first and last.
fn spread(precedence: &Precedence, ranks: &mut IndexVec<TaskId, OrderRank>) -> Option<bool> {
    let Precedence { earlier, later } = precedence;
    for (source, part, targets) in
        [(later, PartOfDay::First, earlier), (earlier, PartOfDay::Last, later)]
    {
        if source.iter().any(|&task| ranks[task].part == part) {
            for &task in targets {
                let old = std::mem::replace(&mut ranks[task].part, part);
                (old == part || old == PartOfDay::Any).then_some(())?;
            }
        }
    }
    let least = earlier.iter().map(|&task| ranks[task].depth + 1).max().unwrap_or(0);
    let has_risen = later.iter().any(|&task| ranks[task].depth < least);
    later.iter().for_each(|&task| ranks[task].depth = ranks[task].depth.max(least));
    Some(has_risen)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(parts: &[(usize, PartOfDay)], pairs: &[[usize; 2]]) -> Result<Order, usize> {
        let parts: Vec<_> = parts.iter().map(|&(task, part)| (TaskId::new(task), part)).collect();
        let precedence = |pair: &[usize; 2]| {
            let [earlier, later] = pair.map(|task| vec![TaskId::new(task)]);
            Precedence { earlier, later }
        };
        Order::new(4, &parts, pairs.iter().map(precedence).collect())
    }

    #[test]
    fn what_precedes_a_first_task_comes_before_all_others() {
        let order = order(&[(2, PartOfDay::First)], &[[0, 1], [1, 2]]).unwrap();
        let holds = |tasks: [usize; 4]| order.holds_in(tasks.into_iter().map(TaskId::new));
        assert!(holds([0, 1, 2, 3]));
        assert!(!holds([1, 0, 2, 3]) && !holds([0, 1, 3, 2]) && !holds([3, 0, 1, 2]));
    }

    #[test]
    fn rules_that_contradict_one_another_are_refused() {
        assert!(order(&[], &[[0, 1], [1, 2], [2, 0]]).is_err());
        assert!(order(&[(0, PartOfDay::Last), (2, PartOfDay::First)], &[[0, 1], [1, 2]]).is_err());
        assert!(order(&[], &[[2, 3], [1, 2], [0, 1]]).is_ok());
    }
}
