//! Reads the columns of times in one consistent way. `8.30` may be half past eight or 8.3 hours,
//! and `0.25` may be a spreadsheet's six o'clock. Only the other cells can tell which.

use roundsman_base::Time;

use super::clock::time_of_day;
use super::messages::TableFault;
use super::table::Cell;

/// What a time with a decimal mark means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalTimes {
    HoursAndMinutes,
    Hours,
    SharesOfADay,
}

/// A plain number from 0 to below 25 in a column of times.
#[derive(Clone, Copy)]
struct HourNumber {
    value: f64,
    /// Whether the number is text with exactly two decimals. A numeric cell does not keep that.
    has_two_decimals: bool,
}

impl DecimalTimes {
    /// Infers from all the cells what their decimals mean. Returns `None` if no cell has decimals,
    /// and fails if no one meaning fits them all.
    pub fn shown_by<'a>(cells: impl Iterator<Item = &'a Cell>) -> Result<Option<Self>, TableFault> {
        let numbers: Vec<HourNumber> = cells.filter_map(hour_number).collect();
        let fractional: Vec<HourNumber> =
            numbers.iter().copied().filter(|each| each.value.fract() != 0.0).collect();
        let all = |test: fn(&HourNumber) -> bool| fractional.iter().all(test);
        let style = if fractional.is_empty() {
            return Ok(None);
        } else if numbers.iter().all(|each| each.value <= 1.0) {
            Some(Self::SharesOfADay)
        } else if all(|each| each.has_two_decimals && each.minutes().is_some()) {
            Some(Self::HoursAndMinutes)
        } else if !all(|each| each.value > 1.0) {
            None
        } else if all(HourNumber::is_round_in_hours) {
            Some(Self::Hours)
        } else {
            all(|each| each.minutes().is_some_and(|minutes| minutes % 5.0 == 0.0))
                .then_some(Self::HoursAndMinutes)
        };
        style.map(Some).ok_or_else(|| {
            let mut values: Vec<f64> = fractional.iter().map(|each| each.value).collect();
            values.sort_by(f64::total_cmp);
            values.dedup();
            TableFault::DoubtfulTimes { values }
        })
    }
}

/// Reads a cell as a time of day. `style` is what decimals mean in its column, if that is known.
pub fn time_in(cell: &Cell, style: Option<DecimalTimes>) -> Option<Time> {
    let hours = match (cell, hour_number(cell).zip(style)) {
        (&Cell::Time(time), _) => {
            return Some(if time > Time::DAY { Time(time.0 % Time::DAY.0) } else { time });
        }
        // A date at exactly midnight is taken to have no time of day.
        (&Cell::Date { time, .. }, _) => return Some(time).filter(|&time| time != Time::ZERO),
        (_, Some((number, DecimalTimes::SharesOfADay))) => 24.0 * number.value,
        (_, Some((number, DecimalTimes::Hours))) => number.value,
        (_, Some((number, DecimalTimes::HoursAndMinutes))) => {
            number.value.trunc() + number.minutes()? / 60.0
        }
        (_, None) => return time_of_day(&cell.text()),
    };
    (hours <= 24.0).then(|| Time::from_seconds((hours * 60.0).round() * 60.0))
}

/// Returns the cell's number if it is a plain one that could be hours.
fn hour_number(cell: &Cell) -> Option<HourNumber> {
    let (value, has_two_decimals) = match cell {
        Cell::Number(value) => ((value * 1e9).round() / 1e9, false),
        Cell::Text(text) => {
            let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
            (
                format!("{whole}.{decimals}").parse().ok().filter(|_| whole.len() <= 2)?,
                decimals.len() == 2,
            )
        }
        _ => return None,
    };
    (0.0..25.0).contains(&value).then_some(HourNumber { value, has_two_decimals })
}

impl HourNumber {
    /// Returns the two decimals as minutes, if there are no more and they are below 60.
    fn minutes(&self) -> Option<f64> {
        let hundredths = self.value.fract() * 100.0;
        Some(hundredths.round())
            .filter(|&minutes| minutes < 60.0 && (minutes - hundredths).abs() < 1e-4)
    }

    /// Whether the number, read as decimal hours, falls on a multiple of five minutes.
    fn is_round_in_hours(&self) -> bool {
        let twelfths = self.value * 12.0;
        (twelfths - twelfths.round()).abs() < 0.05
    }
}

/// Returns a sort key for a cell of the `CurrentOrder` column: its number, or its time in seconds.
pub fn place_in_order(cell: &Cell) -> Option<f64> {
    cell.reading().value(None).or_else(|| Some(time_in(cell, None)?.seconds()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cells: &[Cell]) -> Option<String> {
        let style = DecimalTimes::shown_by(cells.iter()).ok()?;
        let clocks: Option<Vec<String>> =
            cells.iter().map(|cell| Some(time_in(cell, style)?.short_clock())).collect();
        Some(clocks?.join(" "))
    }

    #[test]
    fn a_column_of_numbers_is_read_in_one_way_or_refused() {
        let numbers = |values: &[f64]| {
            read(&values.iter().map(|&value| Cell::Number(value)).collect::<Vec<_>>())
        };
        assert_eq!(numbers(&[8.3 + 1e-14, 10.45, 9.5, 12.0]).unwrap(), "08:30 10:45 09:50 12:00");
        assert_eq!(numbers(&[8.5, 10.75, 830.0]).unwrap(), "08:30 10:45 08:30");
        assert_eq!(numbers(&[0.25, 0.5, 1.0 / 3.0]).unwrap(), "06:00 12:00 08:00");
        assert_eq!([numbers(&[8.3, 0.25]), numbers(&[8.3, 10.75])], [None, None]);
    }

    #[test]
    fn two_written_decimals_are_minutes_if_all_can_be() {
        let texts = |texts: &[&str]| {
            read(&texts.iter().map(|text| Cell::of_text(text)).collect::<Vec<_>>())
        };
        assert_eq!(texts(&["0.30", "8,50", "9:15"]).unwrap(), "00:30 08:50 09:15");
        assert_eq!(texts(&["8.50", "9.75"]).unwrap(), "08:30 09:45");
    }
}
