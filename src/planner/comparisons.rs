//! The other plans that a plan is measured against: today's routes, and one without its aims.

use std::collections::BTreeSet;

use super::call::Call;
use super::control::Stage;
use super::messages::PlanningNotice;
use crate::demand::{Row, Rows};
use crate::error::{ErrorKind, Result};
use crate::export::{Comparison, Summary};
use crate::listener::{Deaf, Listener};
use crate::matching::Landings;
use crate::plan::VerifiedPlan;
use crate::solver::{Algorithm, Effort, Search, usual_iterations};
use crate::work::{FleetType, Terms, Workload};

/// Each comparison gets this much effort, for each unit that the plan itself gets.
const EFFORT: f64 = 0.3;
/// With more, the column surely holds something else.
const MOST_CURRENT_ROUTES: usize = 500;

pub struct Comparisons<'a> {
    workload: &'a Workload,
    rows: &'a Rows,
    landings: &'a Landings,
    call: &'a Call<'a>,
    has_aims: bool,
    has_current: bool,
}

impl<'a> Comparisons<'a> {
    pub fn wanted(
        workload: &'a Workload,
        rows: &'a Rows,
        landings: &'a Landings,
        call: &'a Call,
    ) -> Self {
        let routes: BTreeSet<&String> =
            rows.iter().filter_map(|row| row.current_route.as_ref()).collect();
        if routes.len() > MOST_CURRENT_ROUTES {
            call.warn(&PlanningNotice::TooManyCurrentRoutes { most: MOST_CURRENT_ROUTES });
        }
        let has_aims = workload.terms.balance || workload.terms.compact;
        let has_current = (1..=MOST_CURRENT_ROUTES).contains(&routes.len());
        Self { workload, rows, landings, call, has_aims, has_current }
    }

    /// The share of the time limit that is left for the plan itself.
    pub fn main_share(&self) -> f64 {
        1.0 / (1.0 + EFFORT * (f64::from(self.has_aims) + f64::from(self.has_current)))
    }

    /// `search` has the deadline of the whole job.
    pub fn add_to(&self, summary: &mut Summary, search: Search) -> Result<()> {
        let with_share =
            |share| Search { effort: search.effort.with_share_of_time(share), ..search };
        if self.has_aims {
            let plain = Terms { balance: false, compact: false, ..self.workload.terms.clone() };
            let search = with_share(if self.has_current { 0.5 } else { 0.9 });
            summary.without_aims = self.compare(summary, &plain, self.rows, search)?;
        }
        if self.has_current {
            let pinned =
                |row: &Row| Row { vehicle: row.current_route.clone(), hours: None, ..row.clone() };
            let rows = self.rows.iter().map(pinned).collect();
            summary.current =
                self.compare(summary, &self.terms_of_today(), &rows, with_share(0.9))?;
        }
        Ok(())
    }

    /// The smallest vehicle can go wherever today's crews do. It gets the largest load.
    fn terms_of_today(&self) -> Terms {
        let (terms, drivers) = (&self.workload.terms, &self.workload.network.drivers);
        let kilograms =
            |each: &&FleetType| (drivers[each.size].profile.size.weight * 1000.0) as i64;
        let smallest = terms.types.iter().min_by_key(kilograms).unwrap_or(&terms.types[0]);
        let capacities = terms.types.iter().map(|each| each.capacity);
        let capacity =
            capacities.max_by_key(|capacity| capacity.weight).unwrap_or(smallest.capacity);
        let vehicle = FleetType { count: None, shift: None, capacity, ..smallest.clone() };
        Terms {
            types: vec![vehicle],
            reloads: true,
            balance: false,
            compact: false,
            ..terms.clone()
        }
    }

    /// `None` if the call is cancelled before the search.
    fn compare(
        &self,
        summary: &Summary,
        terms: &Terms,
        rows: &Rows,
        search: Search,
    ) -> Result<Option<Comparison>> {
        if self.call.is_cancelled() {
            return Ok(None);
        }
        self.call.begin(Stage::Comparing);
        let silence = Deaf(self.call.cancel().clone());
        let other =
            match Workload::new(&self.workload.network, terms, rows, self.landings, &silence) {
                Err(error) if error.kind() == ErrorKind::Cancelled => return Ok(None),
                result => result?,
            };
        let iterations = search.effort.or_iterations(usual_iterations(&other.problem)).iterations;
        let iterations = iterations.map(|all| (all as f64 * EFFORT) as u64);
        let effort = Effort { iterations, ..search.effort };
        let search = Search { algorithm: Algorithm::Tuned, effort, runs: 1, ..search };
        let (result, _) = self.call.search(&other.problem, &search)?;
        let plan = VerifiedPlan::new(&other, self.landings, &other.dealt(result.best))?;
        Ok(Some(summary.compared_with(&other, &plan)))
    }
}
