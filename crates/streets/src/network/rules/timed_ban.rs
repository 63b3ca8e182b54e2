//! A ban that holds only at certain times, and whether a vehicle is there at such a time.

use roundsman_base::units::Time;

use crate::osm::Tag;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimedBan {
    pub tag: Tag,
    /// As the map writes it, such as `Mo-Fr 07:00-09:00`.
    pub when: String,
}

impl TimedBan {
    /// Whether it may hold at some moment from `from` to `to`. A plan has no date, so the hours of
    /// every day count, and a rule that states no hours may hold at any.
    pub fn may_hold_between(&self, from: Time, to: Time) -> bool {
        let rules = self.when.split(';').map(str::to_lowercase);
        rules.filter(|rule| !is_exemption(rule)).any(|rule| {
            let periods = periods(&rule);
            periods.is_empty() || periods.into_iter().any(|period| overlaps(period, from, to))
        })
    }
}

/// As `PH off`, but not `07:00-09:00, PH off`.
fn is_exemption(rule: &str) -> bool {
    rule.trim_end().ends_with("off") && periods(rule).is_empty()
}

/// Each `07:00-09:00` or `7-9` in a rule. Empty if any is not plain, such as `sunset-06:00`.
fn periods(rule: &str) -> Vec<[Time; 2]> {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    if ["sunrise", "sunset", "dawn", "dusk", "am", "pm", "+"].iter().any(|word| rule.contains(word))
    {
        return Vec::new();
    }
    // Beside a month or a week, bare numbers are dates.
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

fn clock(text: &str) -> Option<Time> {
    let mut parts = text.split([':', '.']).map(str::parse::<u8>);
    let (hour, minute) = (parts.next()?.ok()?, parts.next().unwrap_or(Ok(0)).ok()?);
    (hour <= 48 && minute < 60)
        .then(|| Time::from_seconds(3600.0 * f64::from(hour) + 60.0 * f64::from(minute)))
}

/// The period comes round every day, and may run past midnight.
fn overlaps([start, end]: [Time; 2], from: Time, to: Time) -> bool {
    let length = if end > start { end - start } else { end + Time::DAY - start };
    let since_start = Time((from - start).0.rem_euclid(Time::DAY.0));
    since_start < length || since_start + (to - from) > Time::DAY
}
