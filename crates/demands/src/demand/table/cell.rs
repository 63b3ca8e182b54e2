//! One cell of a table, with the type that its file gives it.

use std::borrow::Cow;

use roundsman_base::Time;

use crate::demand::numbers::{Reading, restored_key};

/// The words that databases export for an empty cell.
const BLANKS: [&str; 4] = ["NULL", "null", "<Null>", "\\N"];
/// The size up to which an `f64` holds every integer. Larger integers are kept as text.
const LARGEST_EXACT: u64 = 1 << 53;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    /// Text that is trimmed and not empty. A geometry is held as WKT or GeoJSON text.
    Text(Box<str>),
    Number(f64),
    /// A time of day.
    Time(Time),
    Date {
        year: u16,
        month: u8,
        day: u8,
        time: Time,
    },
}

impl Cell {
    pub fn of_text(text: &str) -> Self {
        let is_padding =
            |letter: char| letter.is_whitespace() || "\0\u{feff}\u{200b}".contains(letter);
        match text.trim_matches(is_padding) {
            "" => Self::Empty,
            text => Self::Text(text.into()),
        }
    }

    pub fn of_integer(value: i64) -> Self {
        if value.unsigned_abs() <= LARGEST_EXACT {
            Self::Number(value as f64)
        } else {
            Self::of_text(&value.to_string())
        }
    }

    /// Returns the cell as text, as a spreadsheet would show it.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(value) => value.to_string().into(),
            Self::Time(time) => time.clock().into(),
            Self::Date { year, month, day, .. } => format!("{year}-{month:02}-{day:02}").into(),
        }
    }

    /// Returns the cell as an id or a name, so that `123.0` is `123`.
    pub fn key(&self) -> String {
        restored_key(&self.text()).into()
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    /// Whether the cell is empty, or holds a database's word for that, such as `NULL`.
    pub fn is_blank(&self) -> bool {
        self.is_empty() || matches!(self, Self::Text(text) if BLANKS.contains(&&**text))
    }

    /// Whether the cell has digits and no letters, as numbers, times and dates do.
    pub fn is_numeral(&self) -> bool {
        match self {
            Self::Empty => false,
            Self::Text(text) => {
                text.contains(char::is_numeric) && !text.contains(char::is_alphabetic)
            }
            _ => true,
        }
    }

    /// Reads the cell as a number. Only a text cell can depend on the decimal mark.
    pub fn reading(&self) -> Reading {
        match self {
            Self::Number(value) if value.is_finite() => Reading::Plain(*value),
            Self::Text(text) => Reading::of(text),
            _ => Reading::NotANumber,
        }
    }
}
