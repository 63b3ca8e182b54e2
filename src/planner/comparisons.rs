//! The other plans that a plan is measured against: today's routes, and one without its aims.

use std::collections::BTreeSet;

use super::call::Call;
use super::control::Stage;
use super::messages::PlanningNotice;
use crate::demand::{Row, Rows};
use crate::error::{ErrorKind, Result};
use crate::export::{Comparison, Figures, Summary};
use crate::listener::{Deaf, Listener};
use crate::matching::Landings;
use crate::plan::VerifiedPlan;
use crate::solver::{Algorithm, Effort, Search, usual_iterations};
use crate::work::{FleetType, Terms, Workload};

/// The plan without its aims gets this much effort, for each unit that the plan itself gets.
/// Today's routes get as much as the plan, since a saving over them is a claim that people act on.
const EFFORT_WITHOUT_AIMS: f64 = 0.3;
/// Two plans do the same work if what they serve differs by less than this share.
const SAME_WORK: f64 = 0.001;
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
        1.0 / (1.0 + EFFORT_WITHOUT_AIMS * f64::from(self.has_aims) + f64::from(self.has_current))
    }

    /// `search` has the deadline of the whole job.
    pub fn add_to(&self, summary: &mut Summary, search: Search) -> Result<()> {
        let with_share =
            |share| Search { effort: search.effort.with_share_of_time(share), ..search };
        if self.has_aims {
            let plain = Terms { balance: false, compact: false, ..self.workload.terms.clone() };
            let share = EFFORT_WITHOUT_AIMS / (EFFORT_WITHOUT_AIMS + f64::from(self.has_current));
            summary.without_aims = self.compare(
                summary,
                &plain,
                self.rows,
                with_share(0.9 * share),
                EFFORT_WITHOUT_AIMS,
            )?;
        }
        if self.has_current {
            let pinned =
                |row: &Row| Row { vehicle: row.current_route.clone(), hours: None, ..row.clone() };
            let rows = self.rows.iter().map(pinned).collect();
            let today =
                self.compare(summary, &self.terms_of_today(), &rows, with_share(0.9), 1.0)?;
            summary.current = today.and_then(|today| self.made_fair(summary, today));
        }
        Ok(())
    }

    /// Today's routes keep no windows, so the plan's waiting is not held against it. `None` if the
    /// two do not do the same work.
    fn made_fair(&self, summary: &Summary, today: Comparison) -> Option<Comparison> {
        let (own, theirs) = (summary.totals, today.totals);
        let is_same = |own: f64, theirs: f64| (own - theirs).abs() <= SAME_WORK * own.max(theirs);
        if !is_same(own.demand, theirs.demand) || !is_same(own.volume, theirs.volume) {
            self.call.warn(&PlanningNotice::CurrentRoutesDiffer);
            return None;
        }
        let without_waiting = Figures { time_s: own.time_s - own.wait_s, ..own };
        let plan_change_percent = without_waiting.percent_over(theirs, summary.objective);
        Some(Comparison { plan_change_percent, ..today })
    }

    /// The smallest vehicle can go wherever today's crews do. It gets the largest load, and the
    /// plan's break and depots. It has no name, which a route of today might share.
    fn terms_of_today(&self) -> Terms {
        let (terms, drivers) = (&self.workload.terms, &self.workload.network.drivers);
        let kilograms =
            |each: &&FleetType| (drivers[each.size].profile.size.weight * 1000.0) as i64;
        let smallest = terms.types.iter().min_by_key(kilograms).unwrap_or(&terms.types[0]);
        let capacities = terms.types.iter().map(|each| each.capacity);
        let capacity =
            capacities.max_by_key(|capacity| capacity.weight).unwrap_or(smallest.capacity);
        let vehicle = FleetType {
            name: String::new(),
            count: None,
            capacity,
            shift: None,
            rest: terms.types.iter().find_map(|each| each.rest),
            size: smallest.size,
            depots: terms.depots(),
        };
        Terms {
            types: vec![vehicle],
            reloads: true,
            balance: false,
            compact: false,
            ..terms.clone()
        }
    }

    /// `None` if the call is cancelled, since a search that was cut short proves nothing.
    fn compare(
        &self,
        summary: &Summary,
        terms: &Terms,
        rows: &Rows,
        search: Search,
        share_of_iterations: f64,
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
        let iterations = iterations.map(|all| (all as f64 * share_of_iterations) as u64);
        let effort = Effort { iterations, ..search.effort };
        let search = Search { algorithm: Algorithm::Tuned, effort, runs: 1, ..search };
        let (result, _) = self.call.search(&other.problem, &search)?;
        if self.call.is_cancelled() {
            return Ok(None);
        }
        let plan = VerifiedPlan::new(&other, self.landings, &other.dealt(result.best))?;
        Ok(Some(summary.compared_with(&other, &plan)))
    }
}
