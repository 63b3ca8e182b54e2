//! Parses house numbers such as `12`, `12a`, `12 bis`, `12/3` and `12-14`.

use roundsman_messages::folded;

/// The greatest difference between the ends of a range. A wider pair is something else, such as a
/// block and a house number in Queens.
const WIDEST_RANGE: u32 = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HouseNumber {
    pub first: u32,
    /// The end of a range, or the same as `first` for a single number.
    pub last: u32,
    /// The text after the number, in lower case and without spaces or punctuation.
    pub suffix: String,
}

impl HouseNumber {
    /// Parses the first number in `text`. Words before it, as in `No. 12`, are skipped.
    pub fn parse(text: &str) -> Option<Self> {
        let text = folded(text).replace('–', "-");
        let (first, rest) =
            leading_number(&text[text.find(|letter: char| letter.is_ascii_digit())?..])?;
        let end = rest
            .trim_start()
            .strip_prefix(['-', '/', '+', '&'])
            .and_then(|end| leading_number(end.trim_start()));
        let is_range = |&(last, _): &(u32, &str)| {
            last > first
                && last - first <= WIDEST_RANGE
                && (!rest.contains('/') || last == first + 2)
        };
        let (last, rest) = end.filter(is_range).unwrap_or((first, rest));
        Some(Self {
            first,
            last,
            suffix: rest.chars().filter(|letter| letter.is_alphanumeric()).collect(),
        })
    }

    /// Whether the two have a number in common. A range between two even numbers holds no odd ones,
    /// and the reverse.
    pub fn overlaps(&self, other: &Self) -> bool {
        let has = |own: &Self, number: u32| {
            let is_one_sided = own.first % 2 == own.last % 2;
            (own.first..=own.last).contains(&number)
                && !(is_one_sided && number % 2 != own.first % 2)
        };
        has(self, other.first) || has(other, self.first)
    }

    pub fn is_odd(&self) -> bool {
        self.first % 2 == 1
    }
}

fn leading_number(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    Some((digits.parse().ok().filter(|&number| number < 1_000_000)?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_read_with_its_range_and_its_suffix() {
        for (text, first, last, suffix) in [
            ("12", 12, 12, ""),
            ("No. 12 A", 12, 12, "a"),
            ("12/A", 12, 12, "a"),
            ("12 bis", 12, 12, "bis"),
            ("12 – 14", 12, 14, ""),
            ("12/14", 12, 14, ""),
            ("2/5", 2, 2, "5"),
            ("34-12", 34, 34, "12"),
            ("１２", 12, 12, ""),
        ] {
            assert_eq!(
                HouseNumber::parse(text),
                Some(HouseNumber { first, last, suffix: suffix.into() }),
                "{text}"
            );
        }
        assert_eq!(HouseNumber::parse("s/n"), None);
    }

    #[test]
    fn a_range_keeps_to_its_side_of_the_street() {
        let overlap = |one, other| {
            HouseNumber::parse(one).unwrap().overlaps(&HouseNumber::parse(other).unwrap())
        };
        assert_eq!(
            [
                overlap("12-16", "14"),
                overlap("12-16", "13"),
                overlap("12-15", "13"),
                overlap("12", "14")
            ],
            [true, false, true, false]
        );
    }
}
