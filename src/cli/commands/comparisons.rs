//! The other plans that a plan is measured against: today's routes, and one without its aims.

use std::collections::BTreeSet;

use super::plan::Job;
use crate::demand::{Row, Rows};
use crate::error::Result;
use crate::export::{Comparison, Summary};
use crate::listener::{Deaf, Listener};
use crate::plan::VerifiedPlan;
use crate::solver::{Effort, Method, Search, usual_iterations};
use crate::work::{FleetType, Terms, Workload};

/// Each comparison gets this much effort, for each unit that the plan itself gets.
const EFFORT: f64 = 0.3;
/// With more, the column surely holds something else.
const MOST_CURRENT_ROUTES: usize = 500;

pub struct Comparisons<'a> {
    job: &'a Job<'a>,
    has_aims: bool,
    has_current: bool,
}

impl<'a> Comparisons<'a> {
    pub fn wanted(job: &'a Job<'a>) -> Self {
        let routes: BTreeSet<&String> =
            job.rows.iter().filter_map(|row| row.current_route.as_ref()).collect();
        if routes.len() > MOST_CURRENT_ROUTES {
            job.terminal.warn(&format!(
                "the current_route column names more than {MOST_CURRENT_ROUTES} routes, so they \
                 are not compared."
            ));
        }
        let terms = job.workload.terms;
        Self {
            job,
            has_aims: terms.balance || terms.compact,
            has_current: (1..=MOST_CURRENT_ROUTES).contains(&routes.len()),
        }
    }

    /// The share of the time limit that is left for the plan itself.
    pub fn main_share(&self) -> f64 {
        1.0 / (1.0 + EFFORT * (f64::from(self.has_aims) + f64::from(self.has_current)))
    }

    pub fn add_to(&self, summary: &mut Summary) -> Result<()> {
        let (job, terms) = (self.job, self.job.workload.terms);
        if self.has_aims {
            let plain = Terms { balance: false, compact: false, ..terms.clone() };
            summary.without_aims =
                self.compare(summary, &plain, job.rows, if self.has_current { 0.5 } else { 0.9 })?;
        }
        if self.has_current {
            // The smallest vehicle can go wherever today's crews do. It gets the largest load.
            let size = |each: &&FleetType| {
                (job.workload.network.drivers[each.size].profile.size.weight * 1000.0) as i64
            };
            let smallest = terms.types.iter().min_by_key(size).unwrap_or(&terms.types[0]);
            let capacity = terms
                .types
                .iter()
                .map(|each| each.capacity)
                .max_by_key(|capacity| capacity.weight)
                .unwrap_or(smallest.capacity);
            let vehicle = FleetType { count: None, shift: None, capacity, ..smallest.clone() };
            let today = Terms {
                types: vec![vehicle],
                reloads: true,
                balance: false,
                compact: false,
                ..terms.clone()
            };
            let pinned =
                |row: &Row| Row { vehicle: row.current_route.clone(), hours: None, ..row.clone() };
            summary.current =
                self.compare(summary, &today, &job.rows.iter().map(pinned).collect(), 0.9)?;
        }
        Ok(())
    }

    /// `None` once the planner has interrupted.
    fn compare(
        &self,
        summary: &Summary,
        terms: &Terms,
        rows: &Rows,
        share_of_time: f64,
    ) -> Result<Option<Comparison>> {
        let Job { landings, workload, search, terminal, .. } = *self.job;
        if terminal.is_interrupted() {
            return Ok(None);
        }
        let other = Workload::new(workload.network, terms, rows, landings, &Deaf)?;
        let iterations = search.effort.or_iterations(usual_iterations(&other.problem)).iterations;
        let iterations = iterations.map(|all| (all as f64 * EFFORT) as u64);
        let effort = Effort { iterations, ..search.effort.with_share_of_time(share_of_time) };
        let search = Search { method: Method::Tuned, effort, runs: 1, ..search };
        let (outcome, _) = terminal.search("Comparing", &other.problem, &search)?;
        let plan = VerifiedPlan::new(&other, landings, &other.dealt(outcome.best))?;
        Ok(Some(summary.compared_with(&other, &plan)))
    }
}
