//! The words of the messages about planning a week.

use roundsman_demands::MOST_WEEKS;
use roundsman_messages::{Explanation, Fault, Message, Spellings, counted, say_of};

use crate::planner::{WeekFault, WeekNotice};
use crate::scenario::Setting;

impl Fault for WeekFault {
    fn explain(&self, names: &Spellings) -> Explanation {
        let days = names.subject(Setting::Days);
        match self {
            Self::NoDays => say_of(
                days,
                "no days are given",
                format!("Add {}", names.with(Setting::Days, "Mon-Fri")),
            ),
            Self::NoRowOnTheseDays => {
                say_of(days, "every row is posted for other days", "Name the table's own days")
            }
            Self::WeeksDoNotFit { gap, weeks } => say_of(
                names.subject(Setting::Weeks),
                match weeks {
                    Some(weeks) => format!(
                        "some rows are visited every {gap} weeks, which does not go into {weeks}"
                    ),
                    None => format!(
                        "no cycle of up to {MOST_WEEKS} weeks suits both the rows that are visited every {gap} weeks and the others"
                    ),
                },
                format!("Give a multiple of {gap}, or change those rows"),
            ),
            Self::DayWithoutVehicles(idle) => say_of(
                names.subject(Setting::VehiclesOn),
                format!("there is no vehicle on {idle}"),
                format!("Take that out of {}, or give it a vehicle", names.name(Setting::Days)),
            ),
            Self::CurrentRoutesInAWeek => say_of(
                names.subject(Setting::FromCurrent),
                "today's routes are improved one day at a time",
                format!(
                    "Choose a day with {}, in place of {}",
                    names.name(Setting::Where),
                    names.name(Setting::Days)
                ),
            ),
        }
    }
}

impl Message for WeekNotice {
    fn code(&self) -> &'static str {
        if let Self::OnDays { code, .. } = self { code } else { self.into() }
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::WeeksChosen(weeks) => format!(
                "The table needs a cycle of {weeks} weeks. Choose another with {}.",
                names.name(Setting::Weeks)
            ),
            Self::WeeksLeftOut { table, planned } => format!(
                "the table has {table} weeks, and what it posts after week {planned} is not planned. For all of it, give {}.",
                names.with(Setting::Weeks, table)
            ),
            Self::WeekBegun { days, fixed, free, repeated } => format!(
                "Planning {}. Rows: {fixed} have their days, {free} get them now, and {repeated} have several visits.",
                counted(*days, "day")
            ),
            Self::RowsOnOtherDays { wholly, partly } => format!(
                "some rows are posted for days that are not planned: {wholly} are skipped, and {partly} are served on their other days. demands.csv names them."
            ),
            Self::VisitsInDoubt(rows) => format!(
                "the visits of {} do not agree with their days. demands.csv gives each one's reason.",
                counted(*rows, "row")
            ),
            Self::CurrentRoutesUnused => "A week is not compared with `current_route`.".into(),
            Self::DaysWithoutWork(cycle, days) => {
                format!("There is no work on {}.", cycle.names(*days))
            }
            Self::DaysUneven { by_hours, by_demand, are_days_kept } => {
                let by_demand =
                    by_demand.map(|share| format!(", and {:.0}% in demand", 100.0 * share));
                let remedy = match are_days_kept {
                    true => format!("A revision moves no row to another day unless {} is given", names.name(Setting::ChangeCost)),
                    false => "No more even week was found that keeps posted days, whole blocks and the spacing of visits".into(),
                };
                format!(
                    "the heaviest day is {:.0}% over the lightest in hours{}. {remedy}.",
                    100.0 * by_hours,
                    by_demand.unwrap_or_default()
                )
            }
            Self::OnDays { days, text, .. } => format!("on {days}: {text}"),
        }
    }
}
