//! Turns each day of a week into a complete plan, and gathers the days' warnings.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use roundsman_base::Cancel;
use roundsman_demands::{Day, Landings};
use roundsman_engine::solver::Search;
use roundsman_messages::{Error, Listener, Message, Remark, Result, Spellings};
use roundsman_rounds::week::Division;

use super::Plans;
use super::earlier::EarlierWeek;
use super::messages::WeekNotice;
use super::request::WeekRequest;
use super::solving::{DayWork, SolvedWeek};
use crate::planner::advice;
use crate::planner::call::Call;
use crate::planner::day::FreshDay;
use crate::planner::job::Job;
use crate::planner::results::Plan;
use crate::planner::revising::Revising;

/// A day's work, and how long each of its vehicles took in the earlier week.
type DayKey = (DayWork, Vec<u64>);

pub struct Finisher<'a> {
    pub request: &'a WeekRequest,
    pub division: &'a Division<'a>,
    /// The days that were solved afresh. Any other day is revised from the earlier week's routes.
    pub solved: SolvedWeek,
    pub earlier: Option<&'a EarlierWeek>,
    pub call: &'a Call<'a>,
}

impl Finisher<'_> {
    /// Returns the plan of each day. Days share one plan if they have the same work, and had the
    /// same route times in the earlier week.
    pub fn plans(&self) -> Result<Plans> {
        let (request, cycle) = (self.request, self.request.cycle);
        let days_of_rows = self.division.days_of_rows(request.patterns.len());
        let mut numbered = request.job.terms.numbered.clone();
        let mut made: Vec<(DayKey, Arc<Plan>)> = Vec::new();
        let (mut plans, mut said) = (Vec::new(), Vec::new());
        let count = cycle.days().len();
        for (done, day) in cycle.days().iter().enumerate() {
            let past = self.earlier.and_then(|earlier| earlier.day(day)).into_iter();
            let times = past.flat_map(|own| &own.vehicles).map(|own| own.time_s.to_bits());
            let key = (request.work_on(day, self.division), times.collect());
            let mut job = request.job_on(day, &days_of_rows);
            let is_twin = |(own, plan): &&(_, Arc<Plan>)| *own == key && has_same_rows(plan, &job);
            let plan = match made.iter().find(is_twin) {
                Some((_, plan)) => Arc::clone(plan),
                None => {
                    job.terms.numbered.clone_from(&numbered);
                    if !self.solved.contains_key(&day) {
                        self.call
                            .narrow_to([done, done + 1].map(|done| done as f64 / count as f64));
                    }
                    let (plan, warnings) = self.plan(day, job, 1.0 / (count - done) as f64)?;
                    numbered
                        .extend(plan.verified.routes.iter().map(|own| (own.vehicle, own.of_type)));
                    said.extend(warnings);
                    made.push((key, Arc::new(plan)));
                    Arc::clone(&made[made.len() - 1].1)
                }
            };
            plans.push((day, plan));
        }
        self.pass_on(&said, &plans);
        Ok(plans)
    }

    /// Makes one day's plan within its `share` of the remaining time. Returns the plan, and the
    /// warnings that the week should repeat.
    fn plan(&self, day: Day, job: Job, share: f64) -> Result<(Plan, Vec<Remark>)> {
        let listener = DayListener {
            spellings: &self.request.job.scenario.spellings,
            warnings: Mutex::default(),
            cancel: Cancel::default(),
        };
        let whole = job.scenario.search(self.call.began);
        let search = Search { effort: whole.effort.with_share_of_time(0.7 * share), ..whole };
        let stored = self.earlier.and_then(|earlier| Some((earlier, earlier.day(day)?)));
        let mut draft = match (self.solved.get(&day), stored) {
            (None, Some((earlier, stored))) => {
                let revising =
                    Revising::new(&job, earlier.read(stored)?, earlier.basis, &listener)?;
                revising.draft(&search, self.call, &listener)?
            }
            (solved, _) => {
                let solved = solved.ok_or_else(|| Error::internal("a day has no routes"))?;
                // The same work gives the same tasks, so the solution still holds.
                let found = Some(solved.found.clone());
                FreshDay::new(&job, &listener)?.draft(&job, found, &search, self.call, &listener)?
            }
        };
        draft.summary.colour_by_number();
        job.advise_on(&draft, &listener)?;
        let repeated = listener.warnings();
        advice::on_blockages(&draft.verified.blockages, &listener);
        advice::on_rows(&draft.verified.outcomes, &listener);
        Ok((Plan::new(job, draft, listener.warnings(), self.call.is_cancelled()), repeated))
    }

    /// Gives each distinct warning once, naming all the days that it applies to.
    fn pass_on(&self, said: &[Remark], plans: &[(Day, Arc<Plan>)]) {
        let mut seen = BTreeSet::new();
        for warning in said.iter().filter(|warning| seen.insert(&warning.text)) {
            let affected = plans.iter().filter(|(_, plan)| plan.warnings.contains(warning));
            let days = self.request.cycle.names(affected.map(|&(day, _)| day).collect());
            let (code, text) = (warning.code, warning.text.clone());
            self.call.warn(&WeekNotice::OnDays { code, days, text });
        }
    }
}

/// Returns whether each row is matched, unmatched or skipped alike in `plan` and `job`. An
/// unmatched row is not part of a day's work, but it does appear in that day's table.
fn has_same_rows(plan: &Plan, job: &Job) -> bool {
    let kinds =
        |landings: &Landings| landings.iter().map(std::mem::discriminant).collect::<Vec<_>>();
    kinds(&plan.job.landings) == kinds(&job.landings)
}

/// Keeps the warnings of one day. It never cancels, since a week needs all its days.
struct DayListener<'a> {
    spellings: &'a Spellings,
    warnings: Mutex<Vec<Remark>>,
    cancel: Cancel,
}

impl DayListener<'_> {
    fn warnings(&self) -> Vec<Remark> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Listener for DayListener<'_> {
    fn warn(&self, message: &dyn Message) {
        let remark = Remark::new(message, self.spellings);
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(remark);
    }

    fn cancel(&self) -> &Cancel {
        &self.cancel
    }
}
