//! The forms of a set of weekdays, and of a number of vehicles on some weekdays.

use roundsman_demands::Weekdays;
use serde_json::Value;

use super::{Expected, Form};

const MOST_VEHICLES: usize = 10_000;

/// The form of a set of weekdays, such as `Mon-Fri` or `Mon,Wed,Fri`.
pub struct DayList;

impl Form for DayList {
    type Value = Weekdays;

    fn parse(&self, text: &str) -> Result<Weekdays, Expected> {
        text.parse().map_err(|_| Expected::Days)
    }

    fn check(&self, days: &Weekdays) -> Result<(), Expected> {
        if days.is_empty() { Err(Expected::Days) } else { Ok(()) }
    }

    fn record(&self, days: &Weekdays) -> Value {
        days.to_string().into()
    }
}

/// The form of a number of vehicles on some weekdays, such as `Sat=2` or `Sat-Sun=2`.
pub struct DayCount;

impl Form for DayCount {
    type Value = (Weekdays, usize);

    fn parse(&self, text: &str) -> Result<Self::Value, Expected> {
        let (days, count) = text.split_once('=').ok_or(Expected::DaysAndCount)?;
        let value = days.parse().ok().zip(count.trim().parse().ok());
        value.filter(|value| self.check(value).is_ok()).ok_or(Expected::DaysAndCount)
    }

    fn check(&self, &(_, count): &Self::Value) -> Result<(), Expected> {
        if count > MOST_VEHICLES { Err(Expected::DaysAndCount) } else { Ok(()) }
    }

    fn record(&self, (days, count): &Self::Value) -> Value {
        format!("{days}={count}").into()
    }
}
