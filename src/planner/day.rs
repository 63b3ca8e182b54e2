//! Plans one day from scratch, with no earlier plan to revise. A plan for a single day and each day
//! of a week take these same steps.

use roundsman_engine::problem::Order;
use roundsman_engine::solver::Search;
use roundsman_messages::{Listener, Result};
use roundsman_rounds::revision::{in_order, order_of, warn_of_strains};
use roundsman_rounds::work::Workload;

use super::advice;
use super::call::{Call, Searched};
use super::job::{Draft, Job};

/// The share of the time for the first search, which ignores the rules on the order of tasks. The
/// rest is for the revision that applies those rules.
const SHARE_BEFORE_ORDERING: f64 = 0.8;

/// A day that is ready for its search.
pub struct FreshDay {
    pub workload: Workload,
    order: Order,
}

impl FreshDay {
    pub fn new(job: &Job, listener: &dyn Listener) -> Result<Self> {
        let workload = job.workload(&job.terms, &job.rows, listener)?;
        let order = order_of(&job.edits.order, &workload, listener)?;
        advice::check_capacity(&workload, listener)?;
        Ok(Self { workload, order })
    }

    /// Searches for routes, unless `found` already holds them, and returns a verified draft. The
    /// search ignores rules on the order of tasks, so if there are any, its routes are then revised
    /// to keep them.
    pub fn draft(
        self,
        job: &Job,
        found: Option<Searched>,
        search: &Search,
        call: &Call,
        listener: &dyn Listener,
    ) -> Result<Draft> {
        let Self { mut workload, order } = self;
        let routes = |workload: &Workload, search: &Search| match found {
            Some(found) => Ok(found),
            None => call.search(&workload.problem, search, None),
        };
        if !order.has_rules() {
            let draft = job.draft(workload, search, call, |workload| routes(workload, search))?;
            if !job.scenario.edits.is_empty() {
                warn_of_strains(None, &draft.solution, &draft.workload, listener);
            }
            return Ok(draft);
        }
        let effort = search.effort.with_share_of_time(SHARE_BEFORE_ORDERING);
        let mut found = routes(&workload, &Search { effort, ..*search })?;
        workload.problem.order = order;
        let start = in_order(&found.result.best, &workload)?;
        let draft = job.draft(workload, search, call, |workload| {
            let revised = call.revise(&workload.problem, &start.revision, search);
            found.result.report.absorb(&revised.report);
            (found.result.best, found.result.run_costs) = (revised.best, revised.run_costs);
            Ok(found)
        })?;
        warn_of_strains(Some(&start), &draft.solution, &draft.workload, listener);
        Ok(draft)
    }
}
