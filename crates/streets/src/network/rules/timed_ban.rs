//! A ban that holds only at certain times, and whether a vehicle is there at such a time.

use roundsman_base::Time;

use crate::osm::Tag;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimedBan {
    pub tag: Tag,
    /// The times of the ban as the map writes them, such as `Mo-Fr 07:00-09:00`.
    pub when: String,
}

impl TimedBan {
    /// Whether the ban may hold at some moment from `from` to `to`. A plan has no date, so the
    /// hours of every day count, and a rule that states no hours may hold at any time.
    pub fn may_hold_between(&self, from: Time, to: Time) -> bool {
        let rules = self.when.split(';').map(str::to_lowercase);
        rules.filter(|rule| !is_exemption(rule)).any(|rule| {
            let periods = periods(&rule);
            periods.is_empty() || periods.into_iter().any(|period| overlaps(period, from, to))
        })
    }
}

/// Whether a rule only lifts the ban, as `PH off` does but `07:00-09:00, PH off` does not.
fn is_exemption(rule: &str) -> bool {
    rule.trim_end().ends_with("off") && periods(rule).is_empty()
}

/// Returns the start and the end of each period in a rule, such as `07:00-09:00` or `7-9`. Returns
/// none if the rule has times that are not on the 24-hour clock, such as `sunset-06:00`.
fn periods(rule: &str) -> Vec<[Time; 2]> {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    if ["sunrise", "sunset", "dawn", "dusk", "am", "pm", "+"].iter().any(|word| rule.contains(word))
    {
        return Vec::new();
    }
    // In a rule that names a month or a week, a range of bare numbers means dates, not hours.
    let has_dates = MONTHS.iter().chain(&["week", "["]).any(|word| rule.contains(word));
    let joined = rule.replace('–', "-").replace(" -", "-").replace("- ", "-");
    let words = joined.split(|letter: char| !letter.is_ascii_digit() && !":.-".contains(letter));
    let period = |word: &str| {
        let (start, end) =
            word.trim_matches(':').split_once('-').filter(|_| word.contains(':') || !has_dates)?;
        Some([clock(start)?, clock(end)?])
    };
    words.filter_map(period).collect()
}

/// Parses a time of day such as `7`, `07:30` or `7.30`.
fn clock(text: &str) -> Option<Time> {
    let mut parts = text.split([':', '.']).map(str::parse::<u8>);
    let (hour, minute) = (parts.next()?.ok()?, parts.next().unwrap_or(Ok(0)).ok()?);
    (hour <= 48 && minute < 60)
        .then(|| Time::from_seconds(3600.0 * f64::from(hour) + 60.0 * f64::from(minute)))
}

/// Whether a daily period, which may run past midnight, overlaps the time from `from` to `to`.
fn overlaps([start, end]: [Time; 2], from: Time, to: Time) -> bool {
    let length = if end > start { end - start } else { end + Time::DAY - start };
    let since_start = Time((from - start).0.rem_euclid(Time::DAY.0));
    since_start < length || since_start + (to - from) > Time::DAY
}
