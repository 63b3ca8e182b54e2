//! The summary's `search`: how the routes were found, and what the search had to do without.

use roundsman_engine::solver::report::{
    CoolingReport, Hindrance, Move, Omission, Part, SearchReport, Start,
};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct WrittenSearch<'a> {
    start: Start,
    iterations: u64,
    #[serde(flatten)]
    cooling: Option<CoolingReport>,
    moves: &'a [Move],
    left_out: Vec<WrittenOmission>,
}

#[derive(Serialize)]
struct WrittenOmission {
    part: Part,
    reason_code: Hindrance,
    why: &'static str,
}

pub fn serialize<S: Serializer>(report: &SearchReport, to: S) -> Result<S::Ok, S::Error> {
    let &SearchReport { start, iterations, cooling, ref moves, ref left_out } = report;
    let written = |&Omission { part, hindrance }| WrittenOmission {
        part,
        reason_code: hindrance,
        why: in_words(hindrance),
    };
    let left_out = left_out.iter().map(written).collect();
    WrittenSearch { start, iterations, cooling, moves, left_out }.serialize(to)
}

fn in_words(hindrance: Hindrance) -> &'static str {
    match hindrance {
        Hindrance::SmallJob => "the job is too small to gain from it",
        Hindrance::LittleTime => "the search was too short for it",
        Hindrance::Windows => "it cannot keep to time windows, or to a break between clock hours",
        Hindrance::Pins => "it cannot keep rows on the vehicles that they are pinned to",
        Hindrance::MixedFleet => "the vehicles differ in type or in depot",
        Hindrance::OrderRules => "it cannot keep rules on the order of the rows",
        Hindrance::AreasWanted => "it interweaves the vehicles' work, and each is to have an area",
        Hindrance::ManyShifts => "it knows nothing of shifts, and the work takes many of them",
        Hindrance::NoShift => "with no shift, nothing says how much work makes one area",
        Hindrance::SeparateNetworks => {
            "the work, the depots and the tips are not all joined by roads"
        }
        Hindrance::NoBetter => "it was tried, but its plan left work out or needed more vehicles",
    }
}
