//! Tests a break within set clock hours, and a day that ends away from its depot.

use crate::support::{Desk, Results, Town, assert_near};

const ALL_WAYS: &str = "osm_way,demand\n1,10\n2,10\n3,10\n4,10\n5,10\n6,10";
/// Flags under which each of the grid's twelve blocks takes half an hour to serve.
const SIX_HOURS: &str = "--working-speed 0.2 --shift 9h";

fn break_time(plan: &Results) -> &str {
    plan.summary["vehicles"][0]["break_time"].as_str().unwrap()
}

fn break_seconds(plan: &Results) -> f64 {
    plan.legs.iter().map(|leg| leg.break_s).sum()
}

#[test]
fn the_break_starts_within_its_hours_however_narrow_they_are() {
    let desk = Desk::with(&Town::grid());
    for (flags, from, to) in
        [("", "09:00", "11:00"), ("", "10:10", "10:11"), ("--start 21:00", "00:30", "02:00")]
    {
        let plan = desk.plan(ALL_WAYS, &format!("{SIX_HOURS} {flags} --break-between {from}-{to}"));
        assert!((from..=to).contains(&&break_time(&plan)[..5]), "{}", break_time(&plan));
        assert_eq!((plan.days().len(), break_seconds(&plan)), (1, 1800.0));
    }
}

#[test]
fn the_break_is_taken_while_waiting_for_a_window() {
    let rows = "osm_way,earliest,latest\n1,8:00,9:30\n2,12:30,13:40";
    let plan =
        Desk::with(&Town::grid()).plan(rows, &format!("{SIX_HOURS} --break-between 11:30-13:00"));
    assert_eq!((plan.statuses(), break_time(&plan)), (vec!["served"; 2], "11:30:00"));
}

#[test]
fn a_day_that_misses_the_hours_has_no_break_and_a_long_one_says_so() {
    let desk = Desk::with(&Town::grid());
    let short = desk.plan(ALL_WAYS, "--break-between 12:00-13:00");
    assert!(break_seconds(&short) == 0.0 && !short.run.stderr.contains("break"));
    let late =
        desk.plan(ALL_WAYS, &format!("{SIX_HOURS} --start 14:00 --break-between 12:00-13:00"));
    late.run.assert_says(&["warning", "no break", "vehicle 1"]);
}

#[test]
fn a_setting_that_can_have_no_effect_is_named() {
    let desk = Desk::with(&Town::grid());
    for (flags, words) in [
        ("--shift 8h --break-after 12:00", "--break-between 12:00-13:00"),
        ("--break-after 2h", "without --shift"),
        ("--break-after 2h --break-between 9:00-10:00", "--break-after is not used"),
        ("--break 0 --break-between 9:00-10:00", "--break-between is not used"),
        ("--end anywhere --capacity 99", "still ends at the depot"),
        ("--crossing-time 9s", "only for a walker"),
        ("--service mail --turn-across-penalty 9s", "not used on foot"),
    ] {
        desk.plan(ALL_WAYS, flags).run.assert_says(&["warning", words]);
    }
    assert!(!desk.plan(ALL_WAYS, "--shift 2h").run.stderr.contains("warning"));
    desk.try_plan("--break-between 13:00-12:00").assert_refused(&["earliest time of day"]);
    desk.try_plan("--end home").assert_refused(&["anywhere"]);
}

#[test]
fn a_day_ends_where_it_is_told_and_the_bound_stays_below_it() {
    let town = Town::new("A---B---C---D").streets("AB BC CD");
    let desk = Desk::with(&town);
    let (at_c, at_d) = (town.at('C'), town.at('D'));
    for (flags, path) in [
        (format!("--end {at_d}"), "ABCD"),
        ("--end anywhere".into(), "AB"),
        (format!("--end anywhere --tip {at_c}"), "ABC"),
        (format!("--end {at_c} --tip {at_d}"), "ABCDC"),
    ] {
        let plan = desk.plan("osm_way\n1", &format!("{flags} --minimize distance"));
        assert_eq!(plan.path(&town), path);
        assert_near(plan.figure("objective_value"), 100.0 * (path.len() - 1) as f64, 1.0);
        assert!((99.0..=plan.figure("objective_value")).contains(&plan.figure("lower_bound")));
    }
}

#[test]
fn each_type_has_an_end_of_its_own() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let scenario = format!("[[fleet]]\ncount = 1\nend = [{}]\n[[fleet]]\ncount = 1", town.at('I'));
    let plan = desk.write("s.toml", scenario).plan("osm_way,vehicle\n1,1\n2,2", "s.toml");
    let last_letter = |day: &&[crate::support::Leg]| day[day.len() - 1].ends(&town).pop().unwrap();
    assert_eq!(plan.days().iter().map(last_letter).collect::<String>(), "IA");
    assert_eq!(plan.summary["vehicles"][0]["end"], serde_json::json!(town.near('I', 0.0, 0.0)));
}
