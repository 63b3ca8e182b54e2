//! Parses times of day, in the many forms that tables and settings use.

use roundsman_base::Time;
use roundsman_messages::folded;

/// Words for "o'clock" that stand before the time, in Finnish, Swedish, Italian and Polish.
const WORDS_BEFORE: [&str; 4] = ["klo", "kl", "ore", "godz"];
const WORDS_AFTER: [&str; 11] =
    ["hours", "hrs", "uhr", "hr", "uur", "heures", "horas", "hs", "o'clock", "u", "z"];

/// Parses `8`, `08:00`, `8:00 AM`, `8.30`, `0830`, `8h30` and the like into the time since
/// midnight. `24:00` is the end of the day.
pub fn time_of_day(text: &str) -> Option<Time> {
    let text = folded(text).replace(".m.", "m").replace(".m", "m");
    let text = text.trim();
    let after_date =
        text.split_once([' ', 't']).filter(|(date, _)| date.matches(['-', '/']).count() == 2);
    let text = after_date.map_or(text, |(_, time)| time);
    let text = without_words(text);
    let (digits, half_day) = match text {
        "noon" => ("12", None),
        "midnight" => ("0", None),
        _ => match (text.strip_suffix("am"), text.strip_suffix("pm")) {
            (Some(digits), _) => (digits, Some(0.0)),
            (_, Some(digits)) => (digits, Some(12.0)),
            _ => (text, None),
        },
    };
    let hours = hours(digits.trim().trim_end_matches(['h', '時', '分']))?;
    let hours = match half_day {
        Some(offset) if hours < 13.0 => hours % 12.0 + offset,
        Some(_) => return None,
        None => hours,
    };
    (hours <= 24.0).then(|| Time::from_seconds((hours * 3600.0).round()))
}

/// Strips words such as "klo" and "hrs", and the fraction of a second and the `Z` that databases
/// add.
fn without_words(text: &str) -> &str {
    let text = WORDS_BEFORE.iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let text = text.trim_end_matches('.');
    let text = WORDS_AFTER.iter().find_map(|word| text.strip_suffix(word)).unwrap_or(text);
    let whole_seconds = text.split_once('.').filter(|(clock, _)| clock.matches(':').count() == 2);
    whole_seconds.map_or(text, |(clock, _)| clock).trim_matches([' ', '.'])
}

/// Parses the digits and separators of a time into hours since midnight.
fn hours(text: &str) -> Option<f64> {
    let parts: Vec<&str> = text.split([':', '.', ',', 'h', '時']).collect();
    let figure = |digits: &str| digits.parse::<u64>().ok().map(|value| value as f64);
    let sixtieth =
        |digits: &str| figure(digits).filter(|&value| value < 60.0).map(|value| value / 60.0);
    let is_decimal = text.contains(['.', ',']);
    match parts[..] {
        [hour] if hour.len() <= 2 => figure(hour),
        [military] if military.len() <= 4 => {
            let (hour, minute) = military.split_at_checked(military.len() - 2)?;
            Some(figure(hour)? + sixtieth(minute)?)
        }
        // A fraction of a day, which is how spreadsheets store times.
        ["0", share] if is_decimal && share.len() > 2 => {
            Some(24.0 * format!("0.{share}").parse::<f64>().ok()?)
        }
        [hour, tenths] if is_decimal && tenths.len() == 1 => {
            Some(figure(hour)? + figure(tenths)? / 10.0)
        }
        [hour, minute] => Some(figure(hour)? + sixtieth(minute)?),
        [hour, minute, second] => {
            Some(figure(hour)? + sixtieth(minute)? + sixtieth(second)? / 60.0)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_form_is_read() {
        let read = |text| time_of_day(text).map(Time::hours);
        for text in [
            "8:30",
            "08:30:00",
            "8:30 AM",
            "8.30",
            "8.5",
            "0830",
            "8h30",
            "08:30 hrs",
            "klo 8.30",
            "8.30 Uhr",
            "2026-01-05T08:30:00.000Z",
            "1899-12-30 08:30:00",
        ] {
            assert_eq!(read(text), Some(8.5), "{text}");
        }
        let hours = ["8", "8.0", "12 am", "12 PM", "8 p.m.", "24:00", "0.375"].map(read);
        assert_eq!(hours, [8.0, 8.0, 0.0, 12.0, 20.0, 24.0, 9.0].map(Some));
        assert_eq!(["25", "8:75", "14 pm", "soon", "", "-1"].map(read), [None; 6]);
    }
}
