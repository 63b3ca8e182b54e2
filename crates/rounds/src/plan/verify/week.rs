//! Checks the rules of a week on its finished daily plans, independently of the code that chose the
//! days.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use roundsman_demands::{Day, DaySet, Landings, RowId};
use roundsman_streets::Streets;

use super::{Checked, FailedCheck, Violation, require};
use crate::plan::VerifiedPlan;
use crate::week::{Blocks, Patterns};
use crate::work::row_segments;

/// The matched rows of a week, and the days that each of them allows.
pub struct WeekRules<'a> {
    pub streets: &'a Streets,
    pub landings: &'a Landings,
    pub patterns: &'a IndexVec<RowId, Patterns>,
}

pub fn verify_week(rules: &WeekRules, days: &[(Day, &VerifiedPlan)]) -> Result<(), FailedCheck> {
    let mut dealt_with = index_vec![DaySet::default(); rules.patterns.len()];
    for &(day, plan) in days {
        let legs = plan.routes.iter().flat_map(|route| &route.legs);
        let served = legs.filter_map(|leg| leg.service.as_ref()).flat_map(|served| &served.rows);
        for &row in served.chain(plan.leftovers.iter().map(|left| &left.row)) {
            dealt_with[row] = dealt_with[row] | DaySet::from_iter([day]);
        }
    }
    check_days(rules, &dealt_with)
        .and_then(|()| check_blocks(rules, &dealt_with))
        .and_then(|()| check_crews(days))
        .map_err(|violation| FailedCheck { vehicle: None, violation })
}

/// Checks that each row's days are one of the sets that it allows. `dealt_with` holds the days on
/// which each row is served or reported as left over.
fn check_days(rules: &WeekRules, dealt_with: &IndexVec<RowId, DaySet>) -> Checked {
    for ((days, patterns), landing) in dealt_with.iter().zip(rules.patterns).zip(rules.landings) {
        let options = &patterns.options;
        if landing.matched().is_none() || options.is_empty() {
            require(days.is_empty(), Violation::WrongDay)?;
        } else if !options.contains(days) {
            let lacks_one = options.iter().any(|option| option.includes(*days));
            return Err(if lacks_one { Violation::MissedVisit } else { Violation::WrongDay });
        }
    }
    Ok(())
}

/// Checks that rows on one block have the same days if they have the same options and current days.
fn check_blocks(rules: &WeekRules, dealt_with: &IndexVec<RowId, DaySet>) -> Checked {
    let (mut blocks, mut days_of) = (Blocks::default(), BTreeMap::new());
    for ((&days, own), landing) in dealt_with.iter().zip(rules.patterns).zip(rules.landings) {
        for segment in row_segments(landing) {
            let key = (blocks.of(segment, rules.streets), &own.options, own.current);
            require(*days_of.entry(key).or_insert(days) == days, Violation::BlockOnSeveralDays)?;
        }
    }
    Ok(())
}

/// Checks that each vehicle number has the same type all week.
fn check_crews(days: &[(Day, &VerifiedPlan)]) -> Checked {
    let routes = days.iter().flat_map(|(_, plan)| &plan.routes);
    let crews: BTreeSet<(usize, usize)> =
        routes.map(|route| (route.vehicle, route.of_type)).collect();
    let numbers: BTreeSet<usize> = crews.iter().map(|&(number, _)| number).collect();
    require(numbers.len() == crews.len(), Violation::CrewChangesType)
}
