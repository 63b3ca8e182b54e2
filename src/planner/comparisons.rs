//! Makes the other plans that a plan is measured against: today's routes, a plan without the aims
//! (balance and compactness), and a plan without the crew style.

use std::collections::BTreeSet;

use roundsman_base::Cancelled;
use roundsman_demands::Rows;
use roundsman_engine::problem::Solution;
use roundsman_engine::solver::{Algorithm, Effort, Search, usual_iterations};
use roundsman_export::{AlternativeName, Comparison, Figures, objective_value, percent_over};
use roundsman_messages::{ErrorKind, Listener, Result, SilentListener};
use roundsman_rounds::plan::VerifiedPlan;
use roundsman_rounds::work::{Terms, Workload};

use super::call::Call;
use super::control::Stage;
use super::job::{Draft, Job};
use super::messages::PlanningNotice;
use super::revising::{Basis, Revising};
use super::today;

/// The effort for the plan without the aims, relative to that of the main plan. Today's routes get
/// as much as the main plan, since a saving over them is a claim that people act on.
const EFFORT_WITHOUT_AIMS: f64 = 0.3;
/// The relative effort for the plan that moves only a few rows. That search starts from today's
/// routes in their best order.
const EFFORT_FOR_FEW_MOVES: f64 = 0.3;
/// The relative effort for the plan without the crew style. That search starts from the finished
/// plan, so it needs less.
const EFFORT_WITHOUT_STYLE: f64 = 0.2;
/// A job with more tasks than this is compared with a plan without the crew style only if it has
/// [`LEAST_ITERATIONS_FOR_EACH_TASK`]. A shorter search would find no saving, and so wrongly
/// suggest that the style costs nothing.
const LARGE_JOB: usize = 10_000;
const LEAST_ITERATIONS_FOR_EACH_TASK: f64 = 1_000.0;
/// Two plans do the same work if the loads that they serve differ by no more than this share.
const SAME_WORK: f64 = 0.001;
/// The most routes that `current_route` may name. With more, the column must hold something else.
const MOST_CURRENT_ROUTES: usize = 500;

/// The comparisons that a job calls for.
pub struct Comparisons<'a> {
    job: &'a Job,
    call: &'a Call<'a>,
    has_aims: bool,
    has_current: bool,
    has_style: bool,
}

/// A search, with the share of the plan's own iterations that it gets.
type SearchShare = (Search, f64);

impl<'a> Comparisons<'a> {
    pub fn wanted(job: &'a Job, workload: &Workload, effort: Effort, call: &'a Call) -> Self {
        let routes: BTreeSet<&String> =
            job.rows.iter().filter_map(|row| row.current_route.as_ref()).collect();
        if routes.len() > MOST_CURRENT_ROUTES {
            call.warn(&PlanningNotice::TooManyCurrentRoutes { most: MOST_CURRENT_ROUTES });
        }
        let has_current = (1..=MOST_CURRENT_ROUTES).contains(&routes.len());
        // The comparisons without aims and without style are left out if they would describe a plan
        // that is not written, or would ignore the rules on the order of tasks.
        let is_plain =
            !(job.terms.is_ordered || (has_current && job.scenario.starts_from_current()));
        let has_aims = is_plain && (job.terms.balance || job.terms.compact);
        let tasks = workload.problem.tasks.len();
        let iterations =
            effort.or_iterations(usual_iterations(&workload.problem)).likely_iterations();
        let has_time =
            tasks <= LARGE_JOB || iterations >= LEAST_ITERATIONS_FOR_EACH_TASK * tasks as f64;
        let has_style = is_plain && workload.problem.goals.crew && tasks > 0 && has_time;
        Self { job, call, has_aims, has_current, has_style }
    }

    /// Returns whether the plan that is written is a revision of today's routes. The fresh plan is
    /// then only a comparison.
    pub fn writes_todays_routes(&self) -> bool {
        self.has_current && self.job.scenario.starts_from_current()
    }

    /// Returns the effort of each comparison relative to the main plan's, in the order in which
    /// they are made: without aims, today's routes, few moves, without style.
    fn efforts(&self) -> [f64; 4] {
        [
            EFFORT_WITHOUT_AIMS * f64::from(self.has_aims),
            f64::from(self.has_current),
            EFFORT_FOR_FEW_MOVES * f64::from(self.has_current),
            EFFORT_WITHOUT_STYLE * f64::from(self.has_style),
        ]
    }

    /// Returns the share of the time limit that the main plan gets.
    pub fn main_share(&self) -> f64 {
        1.0 / (1.0 + self.efforts().iter().sum::<f64>())
    }

    /// Returns the search for the comparison at index `turn` of [`Self::efforts`], with its share
    /// of the remaining time. `search` must have the deadline of the whole job.
    fn share_for(&self, turn: usize, search: Search) -> SearchShare {
        let efforts = self.efforts();
        let share = 0.9 * efforts[turn] / efforts[turn..].iter().sum::<f64>();
        (Search { effort: search.effort.with_share_of_time(share), ..search }, efforts[turn])
    }

    /// Makes the comparisons, and returns the plan to write. To avoid building the problem again,
    /// this removes the crew style from the draft's own problem.
    pub fn completed(&self, mut draft: Draft, search: Search) -> Result<Draft> {
        if self.has_aims {
            let plain = Terms { balance: false, compact: false, ..self.job.terms.clone() };
            let other = self.on_other_terms((&plain, &self.job.rows), self.share_for(0, search))?;
            draft.summary.without_aims =
                other.map(|(workload, _, plan)| draft.summary.compared_with(&workload, &plan));
        }
        if self.has_current {
            draft = self.with_todays_routes(draft, search)?;
        }
        if self.has_style && !self.call.is_cancelled() {
            self.call.begin(Stage::Comparing);
            draft.workload.problem.drop_crew_style();
            let other =
                self.solve(&draft.workload, Some(&draft.solution), self.share_for(3, search))?;
            draft.summary.shortest =
                other.map(|(_, plan)| draft.summary.compared_with(&draft.workload, &plan));
        }
        Ok(draft)
    }

    /// Compares the `fresh` plan with today's routes, and returns the plan to write: either
    /// `fresh`, or today's routes with a few rows moved.
    fn with_todays_routes(&self, fresh: Draft, search: Search) -> Result<Draft> {
        use AlternativeName::{Afresh, AsDriven, FewMoves, Reordered};
        let (job, is_gentle) = (self.job, self.writes_todays_routes());
        let (terms, rows) = (today::terms_of_today(job), today::rows_of_today(job));
        let Some((workload, solution, reordered)) =
            self.on_other_terms((&terms, &rows), self.share_for(1, search))?
        else {
            // The call was cancelled. A fresh plan cannot stand in for a revision of today's
            // routes.
            return if is_gentle { Err(Cancelled.into()) } else { Ok(fresh) };
        };
        let as_driven = today::as_driven(job, &workload, &solution)?;
        if as_driven.is_none() && job.rows.iter().any(|row| row.current_order.is_some()) {
            self.call.warn(&PlanningNotice::CurrentOrderUnused);
        }
        let gentle = self.with_few_moves(&workload, &reordered, self.share_for(2, search))?;

        let mut plans = Vec::from_iter(as_driven.iter().map(|plan| (AsDriven, &workload, plan)));
        plans.push((Reordered, &workload, &reordered));
        plans.extend(gentle.iter().map(|draft| (FewMoves, &draft.workload, &draft.verified)));
        plans.push((Afresh, &fresh.workload, &fresh.verified));
        let today = Figures::of(reordered.totals());
        plans.retain(|(.., plan)| is_same_work(Figures::of(plan.totals()), today));
        let written = if is_gentle { FewMoves } else { Afresh };
        let alternatives = today::alternatives(&plans, written, &job.rows);

        let mut draft = gentle.filter(|_| is_gentle).unwrap_or(fresh);
        if is_same_work(draft.summary.totals, today) {
            draft.summary.current = Some(made_fair(&draft, &workload, &reordered));
            draft.summary.from_current = alternatives;
        } else {
            self.call.warn(&PlanningNotice::CurrentRoutesDiffer);
        }
        Ok(draft)
    }

    /// Revises today's routes by moving a few rows. Returns `None` if the revision is wanted only
    /// as a comparison, and fails or is cancelled.
    fn with_few_moves(
        &self,
        today: &Workload,
        reordered: &VerifiedPlan,
        (search, _): SearchShare,
    ) -> Result<Option<Draft>> {
        let (job, silence) = (self.job, SilentListener(self.call.cancel().clone()));
        let is_written = self.writes_todays_routes();
        let search = Search { algorithm: Algorithm::Tuned, ..search };
        self.call.begin(Stage::Comparing);
        let plan = today::as_a_plan(job, today, reordered);
        let revising = match Revising::new(job, plan, Basis::TodaysRoutes, &silence) {
            Err(error) if !is_written && error.kind() != ErrorKind::Internal => return Ok(None),
            revising => revising?,
        };
        let listener: &dyn Listener = if is_written { self.call } else { &silence };
        let draft = revising.draft(&search, self.call, listener)?;
        if is_written {
            job.advise_on(&draft, listener)?;
        }
        Ok(Some(draft).filter(|_| is_written || !self.call.is_cancelled()))
    }

    /// Plans `rows` from scratch on other `terms`. Returns `None` if the call is cancelled.
    fn on_other_terms(
        &self,
        (terms, rows): (&Terms, &Rows),
        turn: SearchShare,
    ) -> Result<Option<(Workload, Solution, VerifiedPlan)>> {
        if self.call.is_cancelled() {
            return Ok(None);
        }
        self.call.begin(Stage::Comparing);
        let (job, silence) = (self.job, SilentListener(self.call.cancel().clone()));
        let workload = match job.workload(terms, rows, &silence) {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Ok(None),
            workload => workload?,
        };
        Ok(self.solve(&workload, None, turn)?.map(|(solution, plan)| (workload, solution, plan)))
    }

    /// Searches for a plan of `other`, and verifies it. Returns `None` if the call is cancelled,
    /// since a search that was cut short is no fair comparison.
    fn solve(
        &self,
        other: &Workload,
        start: Option<&Solution>,
        (search, share_of_iterations): SearchShare,
    ) -> Result<Option<(Solution, VerifiedPlan)>> {
        let iterations = search.effort.or_iterations(usual_iterations(&other.problem)).iterations;
        let iterations = iterations.map(|all| (all as f64 * share_of_iterations) as u64);
        let effort = Effort { iterations, ..search.effort };
        let search = Search { algorithm: Algorithm::Tuned, effort, runs: 1, ..search };
        let result = self.call.search(&other.problem, &search, start)?.result;
        if self.call.is_cancelled() {
            return Ok(None);
        }
        let solution = other.dealt(result.best);
        let plan = VerifiedPlan::new(other, &self.job.landings, &solution)?;
        Ok(Some((solution, plan)))
    }
}

fn is_same_work(one: Figures, other: Figures) -> bool {
    let is_same = |own: f64, theirs: f64| (own - theirs).abs() <= SAME_WORK * own.max(theirs);
    is_same(one.demand, other.demand) && is_same(one.volume, other.volume)
}

/// Compares the plan with today's routes, leaving out the plan's waiting time, because today's
/// routes are measured without time windows.
fn made_fair(draft: &Draft, today: &Workload, reordered: &VerifiedPlan) -> Comparison {
    let own = objective_value(&draft.workload, &draft.verified, Figures::without_waiting);
    let todays = objective_value(today, reordered, |figures| figures);
    let comparison = draft.summary.compared_with(today, reordered);
    Comparison { plan_change_percent: percent_over(own, todays), ..comparison }
}
