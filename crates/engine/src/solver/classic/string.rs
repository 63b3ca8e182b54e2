//! The classic annealer's solution, and the paper's three moves on it. A solution is a string of
//! symbols such as `0 +3 -7 +1 0 -2 +5 0`: a number is a task, its sign is the direction of
//! service, and a *zero* is the depot, which separates the routes.

use rand::RngExt;
use roundsman_base::{Cost, Load};

use super::Random;
use crate::problem::{Entry, Exit, KindId, Problem, Roads, Route, Solution, Stop};

#[derive(Clone, Copy)]
struct PlainSymbol {
    /// The task that the symbol serves. `None` for a zero.
    stop: Option<Stop>,
    entry: Entry,
    exit: Exit,
    cost: Cost,
    load: Load,
}

/// A proposed move. Its fields are positions in the string.
#[derive(Clone, Copy, Debug)]
pub enum Trial {
    Swap {
        first: usize,
        second: usize,
    },
    /// Moves the symbol at `from` to just behind the symbol at `after`.
    Shift {
        from: usize,
        after: usize,
    },
    Flip(usize),
}

#[derive(Clone)]
pub struct PlainString<'a> {
    problem: &'a Problem,
    kind: KindId,
    roads: &'a Roads,
    capacity: Load,
    symbols: Vec<PlainSymbol>,
    /// For each position, the position of the last zero at or before it.
    route_starts: Vec<usize>,
    /// Each route's load, at the position of its first zero.
    route_loads: Vec<Load>,
    cost: Cost,
}

impl<'a> PlainString<'a> {
    pub fn new(problem: &'a Problem, kind_id: KindId, routes: Vec<Vec<Stop>>) -> Self {
        let kind = &problem.kinds[kind_id];
        let zero = PlainSymbol {
            stop: None,
            entry: problem.travel.home(kind_id),
            exit: problem.travel.exit(kind.depot_exit),
            cost: Cost::ZERO,
            load: Load::ZERO,
        };
        let mut symbols = vec![zero];
        for route in routes {
            symbols.extend(route.into_iter().map(|stop| symbol(problem, stop)));
            symbols.push(zero);
        }
        let mut string = Self {
            problem,
            kind: kind_id,
            roads: problem.travel.roads(kind.graph),
            capacity: kind.capacity,
            route_starts: vec![0; symbols.len()],
            route_loads: vec![Load::ZERO; symbols.len()],
            symbols,
            cost: Cost::ZERO,
        };
        string.cost = string.recount();
        string.index_routes();
        string
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn cost(&self) -> Cost {
        self.cost
    }

    pub fn solution(&self) -> Solution {
        let routes = self.symbols.split(|symbol| symbol.stop.is_none());
        let stops = |route: &[PlainSymbol]| route.iter().filter_map(|symbol| symbol.stop).collect();
        let routes = routes.filter(|route| !route.is_empty());
        let routes = routes.map(|route| Route::new(self.kind, stops(route)));
        Solution { routes: routes.collect(), unserved: Vec::new() }
    }

    /// Draws a random move. Returns `None` if the move drawn would change nothing.
    pub fn random_trial(&self, random: &mut Random) -> Option<Trial> {
        if self.len() < 3 {
            return None;
        }
        let inner = 1..self.len() - 1;
        let one = random.random_range(inner.clone());
        match random.random_range(0..3) {
            0 => {
                let other = random.random_range(inner);
                let changes = one != other && !(self.is_zero(one) && self.is_zero(other));
                changes.then_some(Trial::Swap { first: one.min(other), second: one.max(other) })
            }
            1 => {
                let after = random.random_range(0..inner.end);
                (after != one && after + 1 != one).then_some(Trial::Shift { from: one, after })
            }
            _ => match self.symbols[one].stop {
                Some(Stop::Serve(task, _)) => {
                    self.problem.tasks[task].minus.map(|_| Trial::Flip(one))
                }
                _ => None,
            },
        }
    }

    /// How much the trial would add to the cost.
    pub fn delta(&self, trial: Trial) -> Cost {
        let at = |position: usize| &self.symbols[position];
        match trial {
            Trial::Swap { first, second } if first + 1 == second => {
                let (before, beyond) = (at(first - 1), at(second + 1));
                self.travel(&[before, at(second), at(first), beyond])
                    - self.travel(&[before, at(first), at(second), beyond])
            }
            Trial::Swap { first, second } => {
                self.replacing(first, at(second)) + self.replacing(second, at(first))
            }
            Trial::Shift { from, after } => {
                self.travel(&[at(from - 1), at(from + 1)])
                    - self.travel(&[at(from - 1), at(from), at(from + 1)])
                    + self.travel(&[at(after), at(from), at(after + 1)])
                    - self.travel(&[at(after), at(after + 1)])
            }
            Trial::Flip(position) => self.replacing(position, &self.flipped(*at(position))),
        }
    }

    /// Whether every route would be within capacity after `trial`.
    pub fn fits_after(&self, trial: Trial) -> bool {
        let load = |position: usize| self.symbols[position].load;
        let same_route = |one: usize, other| self.route_starts[one] == self.route_starts[other];
        let takes = |position: usize, more: Load| {
            (self.route_loads[self.route_starts[position]] + more).fits(self.capacity)
        };
        match trial {
            Trial::Flip(_) => true,
            Trial::Shift { from, after } if !self.is_zero(from) => {
                same_route(from, after) || takes(after, load(from))
            }
            Trial::Swap { first, second } if !self.is_zero(first) && !self.is_zero(second) => {
                let gained = load(second) - load(first);
                same_route(first, second) || (takes(first, gained) && takes(second, -gained))
            }
            _ => self.fits_after_moving_a_zero(trial),
        }
    }

    fn fits_after_moving_a_zero(&self, trial: Trial) -> bool {
        let mut symbols = self.symbols.clone();
        self.rearrange(&mut symbols, trial);
        let mut routes = symbols.split(|symbol| symbol.stop.is_none());
        routes.all(|route| route.iter().map(|symbol| symbol.load).sum::<Load>().fits(self.capacity))
    }

    pub fn apply(&mut self, trial: Trial, delta: Cost) {
        let mut symbols = std::mem::take(&mut self.symbols);
        self.rearrange(&mut symbols, trial);
        self.symbols = symbols;
        self.cost += delta;
        self.index_routes();
        debug_assert_eq!(self.cost, self.recount(), "{trial:?} was mispredicted");
    }

    fn rearrange(&self, symbols: &mut [PlainSymbol], trial: Trial) {
        match trial {
            Trial::Swap { first, second } => symbols.swap(first, second),
            Trial::Shift { from, after } if from < after => symbols[from..=after].rotate_left(1),
            Trial::Shift { from, after } => symbols[after + 1..=from].rotate_right(1),
            Trial::Flip(position) => symbols[position] = self.flipped(symbols[position]),
        }
    }

    fn is_zero(&self, position: usize) -> bool {
        self.symbols[position].stop.is_none()
    }

    fn flipped(&self, original: PlainSymbol) -> PlainSymbol {
        match original.stop {
            Some(Stop::Serve(task, sign)) => {
                symbol(self.problem, Stop::Serve(task, sign.flipped()))
            }
            _ => original,
        }
    }

    /// The change in cost if `new` replaces the symbol at `position`.
    fn replacing(&self, position: usize, new: &PlainSymbol) -> Cost {
        let [before, old, beyond] =
            [position - 1, position, position + 1].map(|at| &self.symbols[at]);
        self.travel(&[before, new, beyond]) + new.cost
            - self.travel(&[before, old, beyond])
            - old.cost
    }

    #[inline(always)]
    fn travel(&self, symbols: &[&PlainSymbol]) -> Cost {
        let gap = |pair: &[&PlainSymbol]| match (pair[0].stop, pair[1].stop) {
            // Two zeros in a row are an unused vehicle, which costs nothing.
            (None, None) => Cost::ZERO,
            _ => self.roads.cost(pair[0].exit, pair[1].entry),
        };
        symbols.windows(2).map(gap).sum()
    }

    fn recount(&self) -> Cost {
        let symbols: Vec<&PlainSymbol> = self.symbols.iter().collect();
        self.travel(&symbols) + symbols.iter().map(|symbol| symbol.cost).sum()
    }

    fn index_routes(&mut self) {
        let mut start = 0;
        for (position, symbol) in self.symbols.iter().enumerate() {
            if symbol.stop.is_none() {
                start = position;
                self.route_loads[start] = Load::ZERO;
            }
            self.route_starts[position] = start;
            self.route_loads[start] += symbol.load;
        }
    }
}

fn symbol(problem: &Problem, stop: Stop) -> PlainSymbol {
    let visit = problem.visit(stop);
    PlainSymbol {
        stop: Some(stop),
        entry: problem.travel.entry(visit.start),
        exit: problem.travel.exit(visit.end),
        cost: visit.cost,
        load: stop.task().map_or(Load::ZERO, |task| problem.tasks[task].load),
    }
}
