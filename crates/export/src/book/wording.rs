//! Puts manoeuvres, streets, distances and times into the phrases of the route book.

use roundsman_base::{Hours, Time};
use roundsman_messages::amount;
use roundsman_rounds::plan::Manoeuvre;
use roundsman_streets::{Class, Hand, SegmentId, Streets, TurningPlace};

use super::words::{BookWords, fill};

const METRES_PER_MILE: f64 = 1609.344;
const METRES_PER_FOOT: f64 = 0.3048;

/// How the route book gives distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum BookUnits {
    /// Kilometres and metres.
    Km,
    /// Miles and feet.
    Miles,
}

/// The language and the units of a route book.
pub struct Wording {
    pub words: BookWords,
    pub units: BookUnits,
}

impl Wording {
    pub fn distance(&self, metres: f64) -> String {
        let words = &self.words;
        let in_fives = |figure: f64| ((figure / 5.0).round() * 5.0).max(5.0).to_string();
        let in_tenths = |figure: f64| format!("{figure:.1}").replace('.', &words.decimal_mark);
        let (phrase, number) = match self.units {
            BookUnits::Km if metres < 997.0 => (&words.metres, in_fives(metres)),
            BookUnits::Km => (&words.kilometres, in_tenths(metres / 1000.0)),
            BookUnits::Miles if metres < 320.0 => (&words.feet, in_fives(metres / METRES_PER_FOOT)),
            BookUnits::Miles => (&words.miles, in_tenths(metres / METRES_PER_MILE)),
        };
        fill(phrase, &[("number", &number)])
    }

    /// Returns the length of a scale bar in metres: the longest distance up to `most` metres that
    /// is a round number in the book's units.
    pub fn round_distance(&self, most: f64) -> f64 {
        let unit = match self.units {
            BookUnits::Km => 1.0,
            BookUnits::Miles if most < METRES_PER_MILE / 2.0 => METRES_PER_FOOT,
            BookUnits::Miles => METRES_PER_MILE,
        };
        let power = 10_f64.powf((most / unit).log10().floor()) * unit;
        [5.0, 2.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|&each| each <= most)
            .unwrap_or(power)
    }

    pub fn duration(&self, time: Time) -> String {
        match time.nearest_minute() {
            minutes if minutes < 60 => fill(&self.words.minutes, &[("minutes", &minutes)]),
            minutes => fill(
                &self.words.hours_and_minutes,
                &[("hours", &(minutes / 60)), ("minutes", &format!("{:02}", minutes % 60))],
            ),
        }
    }

    pub fn amount(&self, value: f64) -> String {
        amount(value).replace('.', &self.words.decimal_mark)
    }

    pub fn hours(&self, hours: Hours) -> String {
        let phrase = match (hours.earliest, hours.latest) {
            (Some(_), Some(_)) => &self.words.between_hours,
            (Some(_), None) => &self.words.from_hour,
            (None, _) => &self.words.until_hour,
        };
        let [from, to] =
            [hours.earliest, hours.latest].map(|time| time.unwrap_or_default().short_clock());
        fill(phrase, &[("from", &from), ("to", &to)])
    }

    /// Returns the name of the segment's street, or what kind of way it is if it is unnamed or a
    /// roundabout.
    pub fn street<'a>(&'a self, streets: &'a Streets, segment: SegmentId) -> &'a str {
        let (words, tags) = (&self.words, &streets.way(segment).tags);
        match (streets.name(segment), streets.class(segment)) {
            _ if streets.is_roundabout(segment) => &words.roundabout,
            ("", Class::Service) => &words.service_road,
            ("", Class::Steps) => &words.stairs,
            ("", _) if tags.is("footway", "sidewalk") => &words.pavement,
            ("", _) if tags.is("footway", "crossing") => &words.crossing,
            ("", class) if class >= Class::Pedestrian => &words.path,
            ("", _) => &words.unnamed_road,
            (name, _) => name,
        }
    }

    pub fn manoeuvre(&self, manoeuvre: Manoeuvre) -> String {
        let words = &self.words;
        let phrase = match manoeuvre {
            Manoeuvre::Head(bearing) => [
                &words.head_north,
                &words.head_north_east,
                &words.head_east,
                &words.head_south_east,
                &words.head_south,
                &words.head_south_west,
                &words.head_west,
                &words.head_north_west,
            ][bearing.compass_index()],
            Manoeuvre::StraightOn => &words.straight_on,
            Manoeuvre::Keep(Hand::Left) => &words.keep_left,
            Manoeuvre::Keep(Hand::Right) => &words.keep_right,
            Manoeuvre::Bear(Hand::Left) => &words.bear_left,
            Manoeuvre::Bear(Hand::Right) => &words.bear_right,
            Manoeuvre::Turn(Hand::Left) => &words.turn_left,
            Manoeuvre::Turn(Hand::Right) => &words.turn_right,
            Manoeuvre::TurnSharp(Hand::Left) => &words.sharp_left,
            Manoeuvre::TurnSharp(Hand::Right) => &words.sharp_right,
            Manoeuvre::EnterRoundabout => &words.enter_roundabout,
            Manoeuvre::LeaveRoundabout => &words.leave_roundabout,
            Manoeuvre::TakeExit(number) => return fill(&words.take_exit, &[("number", &number)]),
            Manoeuvre::TurnRound(u_turn) => {
                let turn = match u_turn.place {
                    TurningPlace::TurningCircle => &words.turning_circle,
                    TurningPlace::Hairpin => &words.hairpin,
                    TurningPlace::Median => &words.median,
                    TurningPlace::DeadEnd | TurningPlace::Junction => &words.turn_round,
                };
                if u_turn.needs_reversing {
                    return fill(&words.with_reversing, &[("turn", turn)]);
                }
                turn
            }
        };
        phrase.clone()
    }
}

/// Returns the arrow for a manoeuvre. The diagonal arrows are followed by a variation selector,
/// without which a phone would draw them as emoji.
pub fn arrow(manoeuvre: Manoeuvre) -> &'static str {
    match manoeuvre {
        Manoeuvre::Head(_) | Manoeuvre::StraightOn => "↑",
        Manoeuvre::Keep(Hand::Left) | Manoeuvre::Bear(Hand::Left) => "↖\u{fe0e}",
        Manoeuvre::Keep(Hand::Right) | Manoeuvre::Bear(Hand::Right) => "↗\u{fe0e}",
        Manoeuvre::Turn(Hand::Left) => "←",
        Manoeuvre::Turn(Hand::Right) => "→",
        Manoeuvre::TurnSharp(Hand::Left) => "↙\u{fe0e}",
        Manoeuvre::TurnSharp(Hand::Right) => "↘\u{fe0e}",
        Manoeuvre::TurnRound(_) => "↶",
        Manoeuvre::TakeExit(_) | Manoeuvre::EnterRoundabout | Manoeuvre::LeaveRoundabout => "○",
    }
}
