//! The other plans that a plan is measured against: today's routes, one without its aims, and one
//! without its style.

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
use crate::problem::Solution;
use crate::solver::{Algorithm, Effort, Search, usual_iterations};
use crate::work::{FleetType, Terms, Workload};

/// The plan without its aims gets this much effort, for each unit that the plan itself gets.
/// Today's routes get as much as the plan, since a saving over them is a claim that people act on.
const EFFORT_WITHOUT_AIMS: f64 = 0.3;
/// The plan without the crew style starts from the finished plan, so it needs less.
const EFFORT_WITHOUT_STYLE: f64 = 0.2;
/// With more tasks and less effort, that search would find nothing, and say that the style is free.
const LARGE_JOB: usize = 10_000;
const LEAST_ITERATIONS_FOR_EACH_TASK: f64 = 1_000.0;
/// Two plans do the same work if what they serve differs by less than this share.
const SAME_WORK: f64 = 0.001;
/// With more, the column surely holds something else.
const MOST_CURRENT_ROUTES: usize = 500;

pub struct Comparisons<'a> {
    rows: &'a Rows,
    landings: &'a Landings,
    call: &'a Call<'a>,
    has_aims: bool,
    has_current: bool,
    has_style: bool,
}

impl<'a> Comparisons<'a> {
    pub fn wanted(
        workload: &Workload,
        rows: &'a Rows,
        landings: &'a Landings,
        effort: Effort,
        call: &'a Call,
    ) -> Self {
        let routes: BTreeSet<&String> =
            rows.iter().filter_map(|row| row.current_route.as_ref()).collect();
        if routes.len() > MOST_CURRENT_ROUTES {
            call.warn(&PlanningNotice::TooManyCurrentRoutes { most: MOST_CURRENT_ROUTES });
        }
        let has_aims = workload.terms.balance || workload.terms.compact;
        let has_current = (1..=MOST_CURRENT_ROUTES).contains(&routes.len());
        let tasks = workload.problem.tasks.len();
        let iterations =
            effort.or_iterations(usual_iterations(&workload.problem)).likely_iterations();
        let has_time =
            tasks <= LARGE_JOB || iterations >= LEAST_ITERATIONS_FOR_EACH_TASK * tasks as f64;
        let has_style = workload.problem.goals.crew && tasks > 0 && has_time;
        Self { rows, landings, call, has_aims, has_current, has_style }
    }

    /// In the order in which they are made, each for one unit of the plan's own effort.
    fn efforts(&self) -> [f64; 3] {
        [
            EFFORT_WITHOUT_AIMS * f64::from(self.has_aims),
            f64::from(self.has_current),
            EFFORT_WITHOUT_STYLE * f64::from(self.has_style),
        ]
    }

    /// The share of the time limit that is left for the plan itself.
    pub fn main_share(&self) -> f64 {
        1.0 / (1.0 + self.efforts().iter().sum::<f64>())
    }

    /// `search` has the deadline of the whole job, and found `solution`. This takes the crew style
    /// out of the workload's problem, which spares building that again.
    pub fn add_to(
        &self,
        summary: &mut Summary,
        workload: &mut Workload,
        solution: &Solution,
        search: Search,
    ) -> Result<()> {
        let efforts = self.efforts();
        let in_turn = |turn: usize| {
            let share = 0.9 * efforts[turn] / efforts[turn..].iter().sum::<f64>();
            (Search { effort: search.effort.with_share_of_time(share), ..search }, efforts[turn])
        };
        if self.has_aims {
            let plain = Terms { balance: false, compact: false, ..workload.terms.clone() };
            summary.without_aims =
                self.on_other_terms(summary, workload, (&plain, self.rows), in_turn(0))?;
        }
        if self.has_current {
            let pinned =
                |row: &Row| Row { vehicle: row.current_route.clone(), hours: None, ..row.clone() };
            let (terms, rows) = (terms_of_today(workload), self.rows.iter().map(pinned).collect());
            let today = self.on_other_terms(summary, workload, (&terms, &rows), in_turn(1))?;
            summary.current = today.and_then(|today| self.made_fair(summary, today));
        }
        if self.has_style && !self.call.is_cancelled() {
            self.call.begin(Stage::Comparing);
            if workload.problem.drop_crew_style(self.call.cancel()).is_ok() {
                summary.shortest = self.compare(summary, workload, Some(solution), in_turn(2))?;
            }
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

    fn on_other_terms(
        &self,
        summary: &Summary,
        workload: &Workload,
        (terms, rows): (&Terms, &Rows),
        search: (Search, f64),
    ) -> Result<Option<Comparison>> {
        if self.call.is_cancelled() {
            return Ok(None);
        }
        self.call.begin(Stage::Comparing);
        let silence = Deaf(self.call.cancel().clone());
        match Workload::new(&workload.network, terms, rows, self.landings, &silence) {
            Err(error) if error.kind() == ErrorKind::Cancelled => Ok(None),
            other => self.compare(summary, &other?, None, search),
        }
    }

    /// `None` if the call is cancelled, since a search that was cut short proves nothing.
    fn compare(
        &self,
        summary: &Summary,
        other: &Workload,
        start: Option<&Solution>,
        (search, share_of_iterations): (Search, f64),
    ) -> Result<Option<Comparison>> {
        let iterations = search.effort.or_iterations(usual_iterations(&other.problem)).iterations;
        let iterations = iterations.map(|all| (all as f64 * share_of_iterations) as u64);
        let effort = Effort { iterations, ..search.effort };
        let search = Search { algorithm: Algorithm::Tuned, effort, runs: 1, ..search };
        let (result, _) = self.call.search(&other.problem, &search, start)?;
        if self.call.is_cancelled() {
            return Ok(None);
        }
        let plan = VerifiedPlan::new(other, self.landings, &other.dealt(result.best))?;
        Ok(Some(summary.compared_with(other, &plan)))
    }
}

/// The smallest vehicle can go wherever today's crews do. It gets the largest load, and the plan's
/// break and depots. It has no name, which a route of today might share.
fn terms_of_today(workload: &Workload) -> Terms {
    let (terms, drivers) = (&workload.terms, &workload.network.drivers);
    let kilograms = |each: &&FleetType| (drivers[each.size].profile.size.weight * 1000.0) as i64;
    let smallest = terms.types.iter().min_by_key(kilograms).unwrap_or(&terms.types[0]);
    let capacities = terms.types.iter().map(|each| each.capacity);
    let vehicle = FleetType {
        name: String::new(),
        count: None,
        capacity: capacities.max_by_key(|capacity| capacity.weight).unwrap_or(smallest.capacity),
        shift: None,
        rest: terms.types.iter().find_map(|each| each.rest),
        depots: terms.depots(),
        ..*smallest
    };
    Terms { types: vec![vehicle], reloads: true, balance: false, compact: false, ..terms.clone() }
}
