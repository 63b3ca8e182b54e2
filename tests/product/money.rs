//! Money, overtime, the fill of a vehicle, and the bound on the number of vehicles.

use serde_json::Value;

use crate::revising::{grid_rows, planned};
use crate::support::{Desk, Results, Town, assert_near};

/// Flags under which each row of the large grid takes 6 minutes, and all of them 8 hours.
const PACE: &str = "--working-speed 1 --unit-time 0 --break 0 --unload-time 0";
const PARTS: [&str; 5] = ["hours", "overtime", "km", "days", "gate_fees"];

fn plan(scenario: &str, flags: &str) -> Results {
    let desk = Desk::with(&Town::large_grid());
    desk.write("s.toml", scenario).plan(&grid_rows(), &format!("s.toml {PACE} {flags}"))
}

fn number(value: &Value, key: &str) -> f64 {
    value[key].as_f64().unwrap_or_else(|| panic!("{value} has no {key}"))
}

fn list<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().unwrap()
}

fn is_all_served(plan: &Results) -> bool {
    plan.statuses().iter().all(|&status| status == "served")
}

/// Returns the parts of a cost, which must add up to it.
fn parts(of: &Value) -> [f64; 5] {
    let parts = PARTS.map(|part| number(&of["cost_parts"], part));
    assert_near(parts.iter().sum(), number(of, "cost"), 1e-6);
    parts
}

/// A street with the depot at A, a near and dear tip at B, and a far and cheap one at E.
fn two_tips() -> Desk {
    let town = Town::new("A---B---C---D---------------------------------------E");
    let town = town.streets("AB BC CD DE");
    let tip = |at, fee| format!("[[tip]]\nposition = [{}]\ngate_fee = {fee}\n", town.at(at));
    let desk = Desk::with(&town);
    desk.write(
        "s.toml",
        format!("mode = 'bicycle'\ncost_per_km = 10\n{}{}", tip('B', 2.0), tip('E', 1.0)),
    );
    desk
}

#[test]
fn the_parts_of_the_cost_follow_the_rates_and_add_up() {
    let tip = format!("[[tip]]\nposition = [{}]\ngate_fee = 0.125", Town::large_grid().at('C'));
    let rates = "--cost-per-hour 61.1 --cost-per-overtime-hour 90.7 --cost-per-km 1.13";
    let flags = format!("{rates} --cost-per-day 50 --shift 4h --overtime 1h --vehicles 2");
    let desk = Desk::with(&Town::large_grid());
    desk.write("s.toml", tip);
    let plan = desk.plan(&grid_rows(), &format!("s.toml {PACE} {flags} --paid-hours 4"));
    let mut sums = [0.0; 5];
    for vehicle in list(&plan.summary, "vehicles") {
        let overtime = (number(vehicle, "time_s") / 3600.0 - 4.0).max(0.0);
        assert_near(number(vehicle, "overtime_s"), 3600.0 * overtime, 0.01);
        let km = (number(vehicle, "service_m") + number(vehicle, "travel_m")) / 1000.0;
        let fees = 0.125 * number(vehicle, "demand");
        let expected = [4.0 * 61.1, 90.7 * overtime, 1.13 * km, 50.0, fees];
        for ((part, expected), sum) in parts(vehicle).into_iter().zip(expected).zip(&mut sums) {
            assert_near(part, expected, 0.011);
            *sum += part;
        }
    }
    parts(&plan.summary).into_iter().zip(sums).for_each(|(part, sum)| assert_near(part, sum, 1e-6));
    assert!(sums.iter().all(|&sum| sum > 0.0));
    let fees = format!("{:.2}", sums[4]);
    assert!(plan.run.stdout.contains(&format!("gate fees {fees})")), "{}", plan.run.stdout);
    assert!(desk.read("plan/report.html").contains(&format!("<td>{fees}</tr>")));

    // The plan's own rates give the same figures, whether they are stored or given again.
    for rates in [String::new(), format!("{rates} --cost-per-day 50 --paid-hours 4")] {
        desk.run(&format!("compare plan plan {rates}")).succeeded();
        let line =
            &desk.columns("compare/compare.csv", &["cost", "cost_overtime", "cost_gate_fees"]);
        assert_eq!(line[0], format!("{:.2} {:.2} {fees}", plan.figure("cost"), sums[1]));
    }
}

#[test]
fn overtime_is_only_for_work_that_would_be_left_out() {
    for style in ["--style crew", "--style shortest", "--minimize distance"] {
        let spare = plan("", &format!("--shift 7h --overtime 3h {style}"));
        assert_eq!((spare.days().len(), spare.figure("overtime_s")), (2, 0.0));
        assert_eq!(spare.figure("fewest_vehicles"), 1.0);

        let short = plan("", &format!("--shift 3h30m --overtime 3h --vehicles 2 {style}"));
        assert!(is_all_served(&short) && short.run.stdout.contains("of overtime"));
        // No crew goes home early while the other stays late.
        assert!(short.figure("idle_percent") < 1.5 && short.figure("overtime_s") < 1.4 * 3600.0);
    }
    let in_a_second = plan("", "--shift 3h30m --overtime 3h --vehicles 2 --time-limit 1");
    assert!(is_all_served(&in_a_second));
    let too_short = plan("", "--shift 3h --overtime 30m --vehicles 2");
    assert!(!is_all_served(&too_short));
    assert!((3000.0..=3600.0).contains(&too_short.figure("overtime_s")));
}

#[test]
fn only_the_crew_with_a_row_beyond_the_shift_stays_late() {
    let rows = grid_rows().replace("r40,40,10", "r40,40,15000");
    let flags = format!("{PACE} --unit-time 1 --shift 3h --overtime 3h");
    let plan = Desk::with(&Town::large_grid()).plan(&rows, &flags);
    let late = list(&plan.summary, "vehicles").iter().filter(|own| own["overtime_s"] != 0.0);
    assert_eq!(late.map(|own| number(own, "demand")).collect::<Vec<_>>(), [15000.0]);
    assert!(is_all_served(&plan) && plan.days().len() == 4);
}

#[test]
fn the_rates_choose_between_overtime_and_a_further_crew() {
    let flags = "--minimize cost --shift 7h --overtime 3h --cost-per-hour 60 --style shortest";
    let paid = plan("", &format!("{flags} --paid-hours 7h --cost-per-overtime-hour 90"));
    assert_eq!(paid.days().len(), 1);
    let dear = plan("", &format!("{flags} --cost-per-day 50 --cost-per-overtime-hour 500"));
    assert_eq!((dear.days().len(), dear.figure("overtime_s")), (2, 0.0));
    for plan in [paid, dear] {
        assert_eq!(plan.summary["objective"], "cost");
        assert_eq!(plan.figure("objective_value"), plan.figure("cost"));
        assert!((0.8..=1.0).contains(&(plan.figure("lower_bound") / plan.figure("cost"))));
        assert!(plan.run.stdout.contains("No plan can cost less than"));
    }
}

#[test]
fn the_rates_choose_the_type() {
    for (rates, expected) in [
        (["cost_per_hour = 90", "cost_per_hour = 60"], "b"),
        (["cost_per_hour = 60", "cost_per_hour = 90"], "a"),
        (["cost_per_day = 300", "cost_per_day = 200"], "b"),
        (["cost_per_km = 3", "cost_per_km = 1"], "b"),
        (["cost_per_hour = 60\npaid_hours = 12", "cost_per_hour = 70"], "b"),
    ] {
        let [a, b] = rates;
        let fleet = format!("[[fleet]]\nname = 'a'\n{a}\n[[fleet]]\nname = 'b'\n{b}");
        let plan = plan(&fleet, "--minimize cost --shift 12h");
        let types: Vec<_> =
            list(&plan.summary, "vehicles").iter().map(|own| &own["vehicle_type"]).collect();
        assert_eq!(types, [expected], "{rates:?}");
    }
}

#[test]
fn a_heavy_load_goes_to_the_cheap_tip_and_a_light_one_to_the_near_tip() {
    let desk = two_tips();
    let gate_fees = |rows: &str, flags: &str| {
        parts(&desk.plan(&format!("osm_way,demand\n{rows}"), &format!("s.toml {flags}")).summary)[4]
    };
    assert_eq!(gate_fees("2,100", ""), 200.0);
    assert_eq!(gate_fees("2,100", "--minimize cost"), 100.0);
    assert_eq!(gate_fees("2,100", "--minimize cost --previous plan"), 100.0);
    assert_eq!(gate_fees("2,5", "--minimize cost"), 10.0);
    assert_eq!(gate_fees("2,100\n3,100", "--minimize cost --capacity 100 --vehicles 1"), 200.0);
    assert_eq!(gate_fees("2,100\n3,5", "--minimize cost --capacity 100 --vehicles 1"), 110.0);
}

#[test]
fn the_fill_keeps_room_in_every_trip() {
    for fill in ["50%", "0.5", "50"] {
        let plan = plan("", &format!("--capacity 400 --fill {fill}"));
        assert_eq!(plan.legs.iter().map(|leg| leg.load).fold(0.0, f64::max), 200.0);
        assert_eq!(plan.summary["settings"]["fill"], "50%");
        assert_eq!(plan.figure("fewest_vehicles"), 4.0);
    }
}

#[test]
fn each_type_leaves_at_its_own_start() {
    let desk = Desk::with(&Town::grid());
    desk.write("s.toml", "start = '22:00'\n[[fleet]]\ncount = 1\n[[fleet]]\nstart = '04:00'");
    let rows = "osm_way,earliest,latest\n1,22:00,23:30\n2,04:00,05:30";
    let plan = desk.plan(rows, "s.toml --shift 2h");
    let starts = list(&plan.summary, "vehicles").iter().map(|own| &own["start_time"]);
    assert_eq!(starts.collect::<Vec<_>>(), ["22:00:00", "04:00:00"]);
    assert!(is_all_served(&plan));
    assert_eq!(plan.figure("fewest_vehicles"), 2.0);
}

#[test]
fn the_fewest_vehicles_allow_for_shifts_breaks_types_and_pins() {
    let fewest = |scenario, flags| plan(scenario, flags).figure("fewest_vehicles");
    assert_eq!(fewest("", ""), 1.0);
    assert_eq!(fewest("", "--shift 3h"), 3.0);
    assert_eq!(fewest("", "--shift 3h --break 30m --break-after 2h"), 4.0);
    assert_eq!(fewest("", "--shift 3h --minimize distance"), 3.0);
    assert_eq!(fewest("", "--capacity 100 --vehicles 3"), 1.0);
    assert_eq!(fewest("[[fleet]]\ncount = 1\nshift = '5h'\n[[fleet]]\nshift = '2h'", ""), 3.0);

    let desk = Desk::with(&Town::grid());
    let pinned = desk.plan("osm_way,vehicle\n1,1\n2,2", "--shift 8h");
    assert!(pinned.run.stdout.contains("2 vehicles, and no plan can do with fewer."));
    let idle = 100.0 * (1.0 - pinned.figure("time_s") / (16.0 * 3600.0));
    assert_near(pinned.figure("idle_percent"), idle, 0.051);
    assert!(desk.read("plan/report.html").contains("fewer than <b>2</b> vehicles"));
}

#[test]
fn a_week_has_its_money_and_the_bound_of_its_busiest_day() {
    let desk = Desk::with(&Town::large_grid());
    let flags = format!("{PACE} --days Mon,Tue --shift 3h --overtime 10m --cost-per-hour 60");
    let posted = (1..=80).map(|way| format!("{way},{}\n", if way > 70 { "Tue" } else { "Mon" }));
    let posted = format!("osm_way,day\n{}", posted.collect::<String>());
    for (rows, more, fewest) in
        [(grid_rows(), "--minimize cost --cost-per-day 90", 2), (posted, "", 3)]
    {
        let run = desk.write("rows.csv", rows).try_plan(&format!("{flags} {more}")).succeeded();
        assert!(run.stdout.contains("No week can do with fewer"));
        let week: Value = serde_json::from_str(&desk.read("plan/summary.json")).unwrap();
        assert_eq!(week["fewest_vehicles"], fewest);
        for key in ["days", "vehicles"] {
            let hours = list(&week, key).iter().map(|own| parts(own)[0]).sum();
            assert_near(hours, parts(&week)[0], 1e-6);
        }
        assert!(desk.read("plan/report.html").contains("on its busiest day"));
    }
}

#[test]
fn a_revision_uses_overtime_last_and_keeps_what_it_must() {
    let (desk, first) = planned(&format!("{PACE} --shift 4h30m"));
    let revised = |flags: &str| desk.plan(&grid_rows(), &format!("{PACE} --overtime 1h {flags}"));
    assert_eq!(revised("--previous old --shift 4h30m").legs, first.legs);
    let with_a_third = revised("--previous old --shift 3h30m");
    assert_eq!((with_a_third.days().len(), with_a_third.figure("overtime_s")), (3, 0.0));
    let late = revised("--previous old --shift 3h30m --vehicles 2");
    assert!(is_all_served(&late) && late.figure("overtime_s") > 0.0);
    assert_eq!(revised("--previous plan --shift 3h30m --vehicles 2").legs, late.legs);

    let money = "--previous plan --shift 3h30m --minimize cost --cost-per-hour 60";
    revised(money);
    let dearer = revised(&format!("{money} --cost-per-overtime-hour 900"));
    dearer.run.assert_says(&["--cost-per-overtime-hour"]);
    assert_eq!(dearer.figure("overtime_s"), 0.0);
}

#[test]
fn settings_that_make_no_sense_are_refused() {
    let desk = Desk::with(&Town::grid());
    desk.write("rows.csv", "osm_way\n1");
    let tip = "[[tip]]\nposition = [9.0, 45.0]\ngate_fee";
    let cases: [(&str, &str, &[&str]); 14] = [
        ("", "--minimize cost", &["--minimize cost", "no rate", "--cost-per-hour"]),
        ("minimize = 'cost'\ncost_per_km = 0", "", &["s.toml", "line 1", "no rate"]),
        ("", "--cost-per-overtime-hour=-1", &["--cost-per-overtime-hour", "from 0"]),
        ("", "--shift 8h --overtime=-1h", &["--overtime", "such as"]),
        ("paid_hours = -8", "", &["line 1", "paid_hours"]),
        ("", "--overtime 1h", &["--overtime", "no shift", "--shift 8h"]),
        ("[[fleet]]\nshift = 8\n[[fleet]]\novertime = '1h'", "", &["line 4", "type 2"]),
        ("", "--shift 7h --overtime 30m --paid-hours 8", &["--paid-hours", "7 h 30 min"]),
        ("[[fleet]]\ncost_per_day = 9\n[[fleet]]\nname = 'van'", "--minimize cost", &["`van`"]),
        ("", "--fill 110%", &["--fill", "90%"]),
        ("", "--fill 0", &["--fill", "90%"]),
        ("fill = 1.5", "", &["line 1", "90%"]),
        (&format!("{tip} = -1"), "", &["s.toml", "`gate_fee` as a number"]),
        ("", "--method classic --minimize cost --cost-per-km 1", &["published", "--minimize cost"]),
    ];
    for (scenario, flags, words) in cases {
        desk.write("s.toml", scenario).try_plan(&format!("s.toml {flags}")).assert_refused(words);
    }
}

#[test]
fn settings_without_effect_are_reported() {
    let flags = "s.toml --paid-hours 8h --cost-per-overtime-hour 90 --fill 90% --delivers";
    let plan = two_tips().plan("osm_way\n1", flags);
    for setting in ["--paid-hours", "--cost-per-overtime-hour", "--fill", "`gate_fee`"] {
        plan.run.assert_says(&["warning", &format!("{setting} is not used")]);
    }
}
