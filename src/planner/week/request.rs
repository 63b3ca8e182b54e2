//! The inputs of a week: its days, each day's fleet, and the days that each row may have.

use index_vec::IndexVec;
use roundsman_base::Time;
use roundsman_demands::{Cycle, Day, DaySet, Landing, Reason, RowId, Weekdays};
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::week::{Division, Parcels, Patterns, Rota, WorkAmount, estimate, parcels};
use roundsman_rounds::work::reachable_shares;

use super::messages::{WeekFault, WeekNotice};
use super::solving::DayWork;
use crate::planner::job::Job;

pub struct WeekRequest {
    /// The job of the whole week. Rows that have no day in the cycle are marked as skipped.
    pub job: Job,
    pub cycle: Cycle,
    pub patterns: IndexVec<RowId, Patterns>,
    /// For each weekday, the count of each vehicle type. `None` means as many as are needed.
    counts: Vec<Vec<Option<usize>>>,
}

impl WeekRequest {
    pub fn new(mut job: Job, weekdays: Weekdays, listener: &dyn Listener) -> Result<Self> {
        let weeks = job.scenario.weeks;
        let rota = Rota::new(weekdays, weeks, &job.rows)
            .map_err(|gap| Error::new(WeekFault::WeeksDoNotFit { gap, weeks }))?;
        let cycle = rota.cycle;
        if weeks.is_none() && cycle.weeks > 1 {
            listener.note(&WeekNotice::WeeksChosen(cycle.weeks));
        }
        if let Some(table) = rota.longer_period() {
            listener.warn(&WeekNotice::WeeksLeftOut { table, planned: cycle.weeks });
        }
        let patterns: IndexVec<RowId, Patterns> =
            job.rows.iter().map(|row| rota.patterns(row.schedule)).collect();
        note_on_rows(&mut job, &patterns, listener)?;

        let fleet = job.scenario.fleet_in_use()?;
        let on = |weekday| fleet.iter().map(|each| each.vehicle.count_on(weekday)).collect();
        let counts: Vec<Vec<Option<usize>>> = (0..7).map(on).collect();
        let idle = weekdays.iter().filter(|&day| counts[day].iter().all(|&count| count == Some(0)));
        let idle = Weekdays::of(idle);
        if !idle.is_empty() {
            return Err(Error::new(WeekFault::DayWithoutVehicles(idle)));
        }
        for (position, each) in job.terms.types.iter_mut().enumerate() {
            let daily: Option<Vec<usize>> =
                weekdays.iter().map(|day| counts[day][position]).collect();
            each.numbers = daily.and_then(|daily| daily.into_iter().max());
            each.count = each.numbers;
        }
        Ok(Self { job, cycle, patterns, counts })
    }

    pub fn work_on(&self, day: Day, division: &Division) -> DayWork {
        (division.rows_on(day), self.counts_on(day).to_vec())
    }

    fn counts_on(&self, day: Day) -> &[Option<usize>] {
        &self.counts[day.weekday()]
    }

    /// Groups the rows into parcels. A parcel's work is estimated from the parts of its rows that
    /// a vehicle can reach.
    pub fn parcels(&self) -> Result<Parcels> {
        let Job { network, terms, rows, landings, .. } = &self.job;
        let reachable = reachable_shares(network, terms, self.job.landed_rows())?;
        let work = |&row: &RowId| {
            let whole = estimate(&rows[row], landings[row].matched()?, terms, &network.streets);
            Some(WorkAmount {
                seconds: whole.seconds * reachable[row],
                demand: whole.demand * reachable[row],
            })
        };
        let mut parcels = parcels(self.job.landed_rows(), &self.patterns);
        for parcel in &mut parcels {
            parcel.work = parcel.rows.iter().filter_map(work).sum();
        }
        Ok(parcels)
    }

    /// Returns each day's relative share of the work, in proportion to the shift hours of its
    /// fleet. A day with an unlimited fleet counts as the largest of the other days, but as at
    /// least `usual` vehicles.
    pub fn shares(&self, usual: f64) -> Vec<f64> {
        let types = &self.job.terms.types;
        let longest = types.iter().filter_map(|each| each.shift).max().unwrap_or(Time::DAY);
        let size = |day: Day| -> Option<f64> {
            let hours =
                types.iter().map(|each| each.shift.unwrap_or(longest).as_f64() / longest.as_f64());
            hours.zip(self.counts_on(day)).map(|(hours, &count)| Some(hours * count? as f64)).sum()
        };
        let days = self.cycle.days();
        let open = days.iter().filter_map(size).fold(usual.max(1.0), f64::max);
        let share = |day: Day| if days.has(day) { size(day).unwrap_or(open) / open } else { 0.0 };
        (0..Day::COUNT).map(Day).map(share).collect()
    }

    /// Returns whether the table states demands. If so, the days should be even in demand too.
    pub fn weighs_demand(&self) -> bool {
        self.job.rows.iter().any(|row| row.demand.is_some_and(|demand| demand > 0.0))
    }

    /// Returns the job of one `day`, in which the rows of other days are skipped. `days` holds each
    /// row's days.
    pub fn job_on(&self, day: Day, days: &IndexVec<RowId, DaySet>) -> Job {
        let mut job = self.job.clone();
        for (row, landing) in job.landings.iter_mut_enumerated() {
            let own_days = match (&*landing, &self.patterns[row].options[..]) {
                (Landing::Skipped(_), _) => continue,
                (Landing::Matched(_), _) if days[row].has(day) => continue,
                (Landing::Unmatched(_), [posted]) if posted.has(day) => continue,
                (Landing::Unmatched(_), [posted]) => *posted,
                _ => days[row],
            };
            *landing = Landing::Skipped(Reason::OtherDay { days: self.cycle.names(own_days) });
        }
        for (each, &count) in job.terms.types.iter_mut().zip(self.counts_on(day)) {
            each.count = count;
        }
        job
    }
}

/// Records on each row's landing how its days or visits disagree with the cycle, and warns of such
/// rows. Fails if no row is left to serve.
fn note_on_rows(
    job: &mut Job,
    patterns: &IndexVec<RowId, Patterns>,
    listener: &dyn Listener,
) -> Result<()> {
    let (mut wholly, mut partly, mut in_doubt) = (0, 0, 0);
    for (landing, own) in job.landings.iter_mut().zip(patterns) {
        let Some(remark) = own.remark.clone().filter(|_| !matches!(landing, Landing::Skipped(_)))
        else {
            continue;
        };
        match (&remark, &mut *landing) {
            (Reason::DayNotPlanned { .. }, _) => {
                (*landing, wholly) = (Landing::Skipped(remark), wholly + 1)
            }
            (Reason::FewerVisits { .. }, Landing::Matched(found)) => {
                found.shortfall.get_or_insert(remark);
                in_doubt += 1;
            }
            (_, Landing::Matched(found)) => {
                *(if remark == Reason::VisitsIgnored { &mut in_doubt } else { &mut partly }) += 1;
                found.notes.push(remark);
            }
            _ => {}
        }
    }
    if job.landings.iter().all(|landing| matches!(landing, Landing::Skipped(_))) {
        return Err(Error::new(WeekFault::NoRowOnTheseDays));
    } else if wholly + partly > 0 {
        listener.warn(&WeekNotice::RowsOnOtherDays { wholly, partly });
    }
    if in_doubt > 0 {
        listener.warn(&WeekNotice::VisitsInDoubt(in_doubt));
    }
    Ok(())
}
