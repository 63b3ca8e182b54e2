//! The report of a search: how it started, what it spent, and which parts of the method it left
//! out. The names of the variants are written to a plan's summary, so they stay once released.

use serde::Serialize;

#[derive(Clone, Debug)]
pub struct SearchReport {
    pub start: Start,
    /// The iterations of all runs together. The classic method counts its trials.
    pub iterations: u64,
    /// How the solution was cooled. `None` for the classic method, for a revision, and where there
    /// was nothing to search.
    pub cooling: Option<CoolingReport>,
    pub moves: Vec<Move>,
    pub left_out: Vec<Omission>,
}

impl SearchReport {
    /// Adds a further search of the same work. The start and the cooling stay those of the first.
    pub fn absorb(&mut self, later: &Self) {
        self.iterations += later.iterations;
        for omission in &later.left_out {
            if !self.left_out.contains(omission) {
                self.left_out.push(*omission);
            }
        }
    }
}

/// Where the first solution came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Start {
    Flows,
    AreasOfOneDay,
    AreasOfOneLoad,
    AreasOfEqualWork,
    GrownTrips,
    GivenPlan,
    Random,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct CoolingReport {
    pub scheme: Scheme,
    /// The heat at the start: from 0, which keeps the outline of the first solution, to 1, which
    /// keeps nothing of it.
    pub heat: f64,
    /// The mean number of tasks that were glued into a chain at the start. 1 means no gluing.
    pub chain_length: f64,
}

/// How the effort is divided into coolings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    /// One long cooling, whose routes are divided among the threads.
    OneCooling,
    /// Each thread cools the whole solution, and the best result is kept.
    OneOnEachThread,
    /// Many short coolings. The later ones start from a crossover of two earlier results.
    Population,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Move {
    RuinAndRecreate,
    TwoOpt,
    ShortTwoOpt,
    TwoOptStar,
    CrossExchange,
    OrOpt,
    Unloading,
    FirstPass,
    Swap,
    Relocate,
    Flip,
}

/// A part of the method that was not used, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Omission {
    pub part: Part,
    pub hindrance: Hindrance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    Flows,
    Areas,
    Chains,
    OverloadTolerance,
}

/// What rules a part of the method out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Hindrance {
    SmallJob,
    LittleTime,
    Windows,
    Pins,
    MixedFleet,
    OrderRules,
    AreasWanted,
    NoShift,
    ManyShifts,
    /// The tasks, depots and tips are not all joined by roads.
    SeparateNetworks,
    /// The part was tried, but its solution served less or needed more vehicles.
    NoBetter,
}
