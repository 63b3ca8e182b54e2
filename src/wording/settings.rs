//! The words of the errors in scenario files and in the values of settings.

use std::fmt;

use roundsman_demands::Role;
use roundsman_messages::{Explanation, Fault, Spelling, Spellings, listed, quoted, say, say_of};
use strum::VariantArray;

use crate::scenario::{Expected, Setting, SettingFault, TypeInFleet, Unsupported};

impl Fault for SettingFault {
    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            Self::NotAScenario { likely_key } => match names.get(likely_key, None) {
                Spelling::Flag(flag) => say(
                    "this is not a scenario (.toml), and no flag says what else it is",
                    format!("Put {flag} before it"),
                ),
                key => say("this is not a scenario (.toml)", format!("Give it as {}", key.name())),
            },
            Self::BadToml(cause) => say(
                cause,
                "Write one `key = value` on each line, with text in quotes and Windows paths in \
                 'single quotes'",
            ),
            Self::FleetNotAList => say(
                "`fleet` is not a list of vehicle types",
                "Start each type with a line [[fleet]]",
            ),
            Self::UnknownSetting { written, nearest } => say(
                format!("{} is not a setting", quoted(written)),
                format!("The nearest is `{nearest}`"),
            ),
            Self::NotForOneType { written } => say(
                format!("`{written}` cannot be set for one vehicle type"),
                "Move it above the first [[fleet]] line",
            ),
            Self::SetTwice { written } => {
                say(format!("`{written}` is set twice"), "Remove one of the two lines")
            }
            Self::BadValue { written, value, expected } => {
                let problem = match expected {
                    Expected::NoTable | Expected::TipKeys(_) => {
                        format!("`{written}` has the wrong form")
                    }
                    _ => format!("`{written}` cannot be {}", quoted(value)),
                };
                say(problem, capitalised(&expected.to_string()))
            }
            Self::SecondFile { key } => say(
                format!("this would be a second file for {}", names.get(key, None).name()),
                "Give one map, such as city.osm.pbf, and one table",
            ),
            Self::NoMap => missing(Setting::Osm, "the map", "city.osm.pbf", names),
            Self::NoDepot => {
                let mut explanation = missing(Setting::Depot, "the depot", "LON,LAT", names);
                explanation.remedy.push_str(". An address or a place's name will do too");
                explanation
            }
            Self::NoWork => say_of(
                names.name(Setting::Demands),
                "the work is not given",
                format!(
                    "Add {}, or {}",
                    names.with(Setting::Demands, "FILE"),
                    names.name(Setting::AllStreets)
                ),
            ),
            Self::TwoKindsOfWork => say_of(
                names.subject(Setting::AllStreets),
                format!("it takes the place of {}", names.name(Setting::Demands)),
                "Give only one of the two",
            ),
            Self::VehiclesBesideFleet => say_of(
                names.subject(Setting::Vehicles),
                "the scenario has [[fleet]] types",
                "Give each type its own `count` instead",
            ),
            Self::EmptyFleet => say_of(
                "[[fleet]]",
                "every type has a count of 0",
                "Give at least one type a vehicle",
            ),
            Self::CostWithoutRates => say_of(
                least_money(names),
                "no rate is above 0, so every plan would cost nothing",
                format!("Give {}", any_rate(names)),
            ),
            Self::TypeWithoutRates(of_type) => say_of(
                least_money(names),
                format!("{} has no rate, and so would work for nothing", called(of_type)),
                "Give it `cost_per_hour`, `cost_per_km` or `cost_per_day`, even if that is 0",
            ),
            Self::OvertimeWithoutShift(of_type) => say_of(
                subject(Setting::Overtime, of_type, names),
                format!("{} has no shift to run past", called(of_type)),
                format!("Add {}", names.with(Setting::Shift, "8h")),
            ),
            Self::PaidHoursBeyondTheDay { of_type, paid, longest_day } => say_of(
                subject(Setting::PaidHours, of_type, names),
                format!(
                    "{} would be paid for {}, but may work only {}, overtime included",
                    called(of_type),
                    paid.text(),
                    longest_day.text()
                ),
                match of_type.position {
                    Some(_) => "Give that type shorter `paid_hours`, or a longer `shift`".into(),
                    None => format!("Shorten it, or lengthen {}", names.name(Setting::Shift)),
                },
            ),
            Self::ClassicLacks(features) => {
                let method = names.get(Setting::Method.key(), None);
                let features = features.iter().map(|&feature| unsupported(feature, names));
                say_of(
                    method.placed(method.with("classic")),
                    format!(
                        "the published method does not support {}",
                        listed(features, usize::MAX)
                    ),
                    format!("Leave that out, or use {}", method.with("tuned")),
                )
            }
        }
    }
}

/// Names the setting that minimises money, with its file and line if it was read from a file.
fn least_money(names: &Spellings) -> String {
    let minimize = names.get(Setting::Minimize.key(), None);
    minimize.placed(minimize.with("cost"))
}

fn any_rate(names: &Spellings) -> String {
    let [hour, km, day] =
        [Setting::CostPerHour, Setting::CostPerKm, Setting::CostPerDay].map(|own| names.name(own));
    format!("{hour}, {km} or {day}")
}

/// Names `setting` where `of_type` gets it from, with its file and line if it has them.
fn subject(setting: Setting, of_type: &TypeInFleet, names: &Spellings) -> String {
    let spelling = names.get(setting.key(), of_type.position);
    spelling.placed(spelling.name())
}

fn called(of_type: &TypeInFleet) -> String {
    match (&of_type.name, of_type.position) {
        (Some(name), _) => format!("the type {}", quoted(name)),
        (None, Some(position)) => format!("type {} of the fleet", position + 1),
        (None, None) => "a crew".into(),
    }
}

/// Explains that a required `setting` is not given, and shows how to add it.
fn missing(setting: Setting, what: &str, example: &str, names: &Spellings) -> Explanation {
    let spelling = names.get(setting.key(), None);
    let remedy = match spelling {
        Spelling::Flag(_) => {
            format!("Add {}, or `{}` to a scenario file", spelling.with(example), setting.key())
        }
        Spelling::Key(..) => format!("Add {}", spelling.with(example)),
    };
    say_of(spelling.name(), format!("{what} is not given"), remedy)
}

fn unsupported(feature: Unsupported, names: &Spellings) -> String {
    match feature {
        Unsupported::Setting(key) => names.get(key, None).name(),
        Unsupported::LeastMoney => names.with(Setting::Minimize, "cost"),
        Unsupported::SeveralDepots => "several depots".into(),
        Unsupported::VehicleTypes => "a [[fleet]] of vehicle types".into(),
        Unsupported::TimeWindows => "time windows (the earliest and latest columns)".into(),
        Unsupported::PinnedRows => "pinned rows (the vehicle column)".into(),
        Unsupported::BenchmarkSites => "DUMPING_SITES or MAX_TRIP".into(),
    }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Displays as the remedy for a bad value: what the user should write instead.
impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoTable => write!(out, "write it as `key = value`, not as a [table]"),
            Self::Days => write!(out, "write days such as Mon-Fri or Mon,Wed,Fri"),
            Self::DaysAndCount => write!(out, "write days and a number, such as Sat=2"),
            Self::Path => write!(out, "write a path"),
            Self::PathInSingleQuotes => {
                write!(out, "put a Windows path in 'single quotes', or write / for each backslash")
            }
            Self::ScenarioPath => write!(out, "write a path that ends in .toml"),
            Self::Truth => write!(out, "write one of true, false"),
            Self::Number { least, most } => write!(
                out,
                "write a number from {least} to {most}, with a decimal point and no unit"
            ),
            Self::WholeNumber { least, most: u64::MAX } => {
                write!(out, "write a whole number, {least} or more")
            }
            Self::WholeNumber { least, most } => {
                write!(out, "write a whole number from {least} to {most}")
            }
            Self::OneOf(words) => write!(out, "write one of {}", words.join(", ")),
            Self::Share => write!(out, "write a share from 1% to 100%, such as 90%"),
            Self::GateFee => write!(
                out,
                "write `gate_fee` as a number, 0 or more, with a decimal point and no unit"
            ),
            Self::Duration => write!(out, "write a time with its unit, such as 7h30m, 15m or 20s"),
            Self::DurationAboveZero => write!(out, "write a time above 0, such as 7h30m"),
            Self::TimeOfDay => write!(out, "write a time of day, such as 06:30"),
            Self::Position => {
                write!(out, "write LON,LAT in degrees, such as 24.9509,60.1699, or an address")
            }
            Self::ClockSpan => write!(
                out,
                "write the earliest time of day and then the latest, such as 11:30-13:00"
            ),
            Self::PositionOrAnywhere => write!(out, "{}, or the word anywhere", Self::Position),
            Self::TipKeys(keys) => write!(
                out,
                "give a tip only {}, and put other settings above the first [[tip]] line",
                keys.join(", ")
            ),
            Self::RoleAndColumn => {
                let roles = Role::VARIANTS.iter().map(|role| role.name());
                write!(out, "write ROLE=NAME, where ROLE is one of {}", listed(roles, usize::MAX))
            }
            Self::Filter => write!(out, "write NAME=VALUE, NAME!=VALUE or NAME=A,B"),
            Self::Encoding => write!(out, "write a name such as utf-8, windows-1252 or shift_jis"),
        }
    }
}
