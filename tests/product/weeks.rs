//! Several days are planned together.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::revising::grid_rows;
use crate::support::{Desk, Run, Town, assert_near};

struct Week {
    run: Run,
    summary: Value,
    /// For each row's id, the days on whose legs it is served.
    served: BTreeMap<String, String>,
}

fn json_in(desk: &Desk, name: &str) -> Value {
    serde_json::from_str(&desk.read(name)).unwrap()
}

fn week(desk: &Desk, rows: &str, flags: &str) -> Week {
    let run = desk.write("rows.csv", rows).try_plan(flags).succeeded();
    let (summary, mut served) = (json_in(desk, "plan/summary.json"), BTreeMap::new());
    for day in summary["days"].as_array().unwrap() {
        let name = day["day"].as_str().unwrap();
        let ids = BTreeSet::from_iter(desk.columns(&format!("plan/{name}/stops.csv"), &["id"]));
        for id in ids {
            let days: &mut String = served.entry(id).or_default();
            *days = format!("{days} {name}").trim().into();
        }
    }
    // The table at the top must say what the legs say.
    for line in desk.columns("plan/demands.csv", &["status", "id", "days"]) {
        let [status, id, days] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!() };
        assert!(status != "served" || served[id] == days, "{line}");
    }
    Week { run, summary, served }
}

impl Week {
    fn each_day(&self, key: &str) -> Vec<f64> {
        let value =
            |day: &Value| day[key].as_f64().or(day[key].as_array().map(|all| all.len() as f64));
        self.summary["days"].as_array().unwrap().iter().filter_map(value).collect()
    }

    fn spread(&self, key: &str) -> f64 {
        let values = self.each_day(key).into_iter();
        values.clone().fold(0.0, f64::max) / values.fold(f64::MAX, f64::min) - 1.0
    }
}

/// The large grid's rows, with one more column.
fn grid_with(heading: &str, cell: impl Fn(usize) -> &'static str) -> String {
    let rows = (1..=80).map(|way| format!("r{way},{way},10,{}\n", cell(way)));
    format!("id,osm_way,demand,{heading}\n{}", rows.collect::<String>())
}

#[test]
fn each_row_is_served_on_its_posted_days() {
    let desk = Desk::with(&Town::grid());
    let rows = "id,osm_way,Wochentag\na,1,Mo/Do\nb,2,Di-Do\nc,3,Sa\nd,4,Fr und Sa\ne,99,Di";
    let plan = week(&desk, rows, "--days Mon-Fri");
    assert_eq!(json!(plan.served), json!({"a": "mon thu", "b": "tue wed thu", "d": "fri"}));
    plan.run.assert_says(&["`Mo/Do` is Mon+Thu", "`Di-Do` is Tue+Wed+Thu"]);
    plan.run.assert_says(&["warning", "1 are skipped, and 1 are served on their other days"]);
    assert_eq!(
        desk.columns("plan/demands.csv", &["status", "reason_code"])[2..],
        ["skipped day-not-planned", "served some-days-not-planned", "unmatched unknown-way"]
    );
    assert_eq!(
        desk.columns("plan/tue/demands.csv", &["status"]),
        ["skipped", "served", "skipped", "skipped", "unmatched"]
    );
    assert_eq!(desk.read("plan/tue/routes.geojson"), desk.read("plan/wed/routes.geojson"));
    assert_near(plan.summary["service_m"].as_f64().unwrap(), 6.0 * 200.0, 1.0);
}

#[test]
fn columns_of_yes_and_no_give_the_weekdays_and_the_weeks() {
    let desk = Desk::with(&Town::grid());
    let rows = "id,osm_way,monday,tuesday,every_day,week_1,week_2,week_3\n\
                a,1,t,f,f,t,f,t\nb,2,f,t,f,f,t,f\nc,3,f,f,t,f,f,t\nd,4,f,f,f,t,t,t";
    let plan = week(&desk, rows, "--days Mon,Tue");
    plan.run.assert_says(&["a cycle of 3 weeks"]);
    assert_eq!(json!(plan.served), json!({"a": "1-mon 3-mon", "b": "2-tue", "c": "3-mon 3-tue"}));
    assert_eq!(plan.each_day("vehicles"), [1.0, 0.0, 0.0, 1.0, 1.0, 1.0]);

    let shorter = week(&desk, rows, "--days Mon,Tue --weeks 2");
    shorter.run.assert_says(&["warning", "after week 2 is not planned", "--weeks 3"]);
    assert!(!desk.path("plan/3-mon").exists());
}

#[test]
fn a_table_of_several_days_that_is_planned_as_one_names_both_remedies() {
    let desk = Desk::with(&Town::grid());
    let rows = "osm_way,day\n1,Mon\n2,Tue\n3,whenever";
    let plan = desk.plan(rows, "");
    plan.run.assert_says(&["warning", "--days Mon,Tue", "--where day=Mon"]);
    assert_eq!(plan.statuses(), ["served"; 3]);
    assert!(!desk.read("plan/demands.csv").contains(",days"));
    assert!(!desk.plan(rows, "--where day=Tue").run.stderr.contains("warning"));
}

#[test]
fn a_schedule_that_cannot_be_read_is_refused_at_its_cell() {
    let desk = Desk::with(&Town::grid());
    for (rows, words) in [
        ("osm_way,day\n1,Mon\n2,Holidays", &["line 3", "`day`", "`Holidays` cannot be read"][..]),
        ("osm_way,day\n1,T", &["line 2", "more than one day"]),
        ("osm_way,visits\n1,biweekly", &["line 2", "how often"]),
        ("osm_way,mon,tue\n1,x,\n2,x,x\n3,maybe,x", &["line 4", "`mon`", "neither yes nor no"]),
        ("osm_way,day\n1,Sat", &["--days", "posted for other days"]),
    ] {
        desk.write("rows.csv", rows).try_plan("--days Mon-Fri").assert_refused(words);
    }
    desk.write("rows.csv", "osm_way,visits\n1,fortnightly");
    desk.try_plan("--days Mon --weeks 3").assert_refused(&["--weeks", "every 2 weeks"]);
    desk.try_plan("--days Mon,Tue --vehicles-on Tue=0").assert_refused(&["no vehicle on Tue"]);
}

#[test]
fn free_days_are_even_and_each_is_one_zone() {
    let desk = Desk::with(&Town::large_grid());
    let plan = week(&desk, &grid_rows(), "--days Mon-Thu --capacity 300");
    assert_eq!(plan.each_day("demand"), [200.0; 4]);
    assert!(plan.served.len() == 80 && plan.spread("time_s") < 0.12, "{}", plan.run.stdout);
    let zones = json_in(&desk, "plan/zones.geojson");
    for (zone, day) in
        zones["features"].as_array().unwrap().iter().zip(["mon", "tue", "wed", "thu"])
    {
        assert_eq!(zone["properties"]["day"], day);
        assert_eq!(zone["geometry"]["coordinates"].as_array().unwrap().len(), 1, "{day}");
    }
    let (report, project) = (desk.read("plan/report.html"), desk.read("plan/plan.qgs"));
    assert!(
        report.contains("href=\"wed/vehicle-01.html\"") && project.contains("name=\"Thursday\"")
    );
}

#[test]
fn a_block_has_one_day_and_takes_that_of_its_posted_rows() {
    let town = Town::new("A--B--C--D\n|        |\nE--------F")
        .way("AB", "name=Long")
        .way("BC", "name=Long");
    let desk = Desk::with(&town.way("CD", "name=Long").streets("AE DF EF"));
    let rows = "id,osm_way,demand,day\na,1,5,\nb,2,5,\nc,3,5,\nd,6,1,";
    let free = week(&desk, rows, "--days Mon-Wed").served;
    assert!(free["a"] == free["b"] && free["b"] == free["c"] && free["d"] != free["a"], "{free:?}");
    let posted = week(&desk, &rows.replace("b,2,5,", "b,2,5,Wed"), "--days Mon-Wed").served;
    assert_eq!([&posted["a"], &posted["c"]], ["wed"; 2]);
}

#[test]
fn visits_are_spread_and_fortnightly_rows_alternate() {
    let desk = Desk::with(&Town::large_grid());
    let rows = grid_with("visits", |way| if way % 8 == 0 { "2" } else { "" });
    let plan = week(&desk, &rows, "--days Mon-Fri");
    for way in 1..=80 {
        let days = plan.served[&format!("r{way}")].as_str();
        assert!(if way % 8 == 0 {
            ["mon thu", "tue fri"].contains(&days)
        } else {
            days.len() == 3
        });
    }
    assert!(plan.spread("demand") < 0.13 && plan.summary["demand"] == 900.0, "{}", plan.run.stdout);

    let rows = grid_with("visits", |way| if way <= 40 { "fortnightly" } else { "weekly" });
    let plan = week(&desk, &rows, "--days Mon,Tue");
    assert!(
        (1..=80).all(|way| plan.served[&format!("r{way}")].len() == if way <= 40 { 5 } else { 11 })
    );
    assert!(plan.spread("demand") < 0.08, "{}", plan.run.stdout);
}

#[test]
fn known_days_are_evened_by_moving_little() {
    let desk = Desk::with(&Town::large_grid());
    let rows = grid_with("current_day", |way| if way <= 50 { "Mon" } else { "Tue" });
    let plan = week(&desk, &rows, "--days Mon,Tue");
    let moved = desk.columns("plan/changes.csv", &["from_days", "to_days"]);
    assert!(
        (10..=13).contains(&moved.len()) && moved.iter().all(|line| line == "mon tue"),
        "{moved:?}"
    );
    assert!(plan.spread("demand") < 0.055 && plan.summary["changes"]["moved"] == moved.len());

    let even = grid_with("current_day", |way| if way % 2 == 0 { "Mon" } else { "Tue" });
    assert_eq!(week(&desk, &even, "--days Mon,Tue").summary["changes"]["moved"], 0);
}

#[test]
fn a_day_with_a_smaller_fleet_gets_less_and_each_crew_keeps_its_number() {
    let desk = Desk::with(&Town::large_grid());
    let types = "[[fleet]]\nname = 'large'\ncount = 2\nvehicles_on = 'Sat=0'\n[[fleet]]\nname = 'small'\ncount = 1";
    desk.write("job.toml", format!("days = ['Fri', 'Sat']\nshift = '2h'\n{types}"));
    let plan = week(&desk, &grid_rows(), "job.toml");
    assert_eq!(plan.served.len(), 80);
    assert_near(plan.each_day("demand")[1], 200.0, 20.0);
    let saturday = &plan.summary["days"][1]["vehicles"];
    assert_eq!(
        json!([saturday[0]["vehicle"], saturday[0]["vehicle_type"], saturday[1]]),
        json!([3, "small", null])
    );
}

#[test]
fn a_week_is_revised_day_by_day_and_compared() {
    let (desk, flags) = (Desk::with(&Town::large_grid()), "--days Mon-Wed --capacity 200");
    let first = week(&desk, &grid_rows(), flags);
    let routes =
        || ["mon", "tue", "wed"].map(|day| desk.read(&format!("plan/{day}/routes.geojson")));
    let (before, revise) = (routes(), format!("{flags} --previous plan --seed 5"));
    desk.try_plan(&format!("{flags} --previous plan --out old")).succeeded();
    assert_eq!(week(&desk, &grid_rows(), &revise).summary["changes"]["reprint"], json!([]));
    assert_eq!(routes(), before);

    let second = week(&desk, &format!("{}new,83,10", grid_rows()), &revise);
    assert_eq!(desk.columns("plan/changes.csv", &["change", "id"]), ["added new"]);
    assert_eq!(second.summary["changes"]["reprint"][0]["day"], second.served["new"]);
    assert_eq!(routes().iter().zip(&before).filter(|(now, then)| now != then).count(), 1);

    let other = if first.served["r9"] == "mon" { "wed" } else { "mon" };
    desk.write("edits.csv", format!("id,day\nr9,{other}"));
    assert_eq!(
        week(&desk, &grid_rows(), &format!("{revise} --edits edits.csv")).served["r9"],
        other
    );

    let shorter = week(&desk, &grid_rows(), "--days Mon,Tue --capacity 200 --previous old");
    let is_moved = |(id, day): &(&String, &String)| *day != "wed" && shorter.served[*id] != **day;
    assert!(
        first.served.iter().filter(is_moved).count() <= 4 && shorter.spread("demand") < 0.06,
        "{}",
        shorter.run.stdout
    );
    desk.run("compare old plan --cost-per-day 100").succeeded();
    let days: f64 = shorter.each_day("vehicles").iter().sum();
    assert_eq!(
        desk.columns("compare/compare.csv", &["cost", "same_work"])[1],
        format!("{:.2} yes", 100.0 * days)
    );

    desk.try_plan("--previous old").assert_refused(&["is for a week", "--days", "`mon`"]);
    desk.try_plan("--previous old/mon --days Mon").assert_refused(&["is for one day"]);
}

#[test]
fn a_week_replaces_its_folder_whole_and_keeps_the_planners_files() {
    let desk = Desk::with(&Town::grid());
    let rows = "id,osm_way,day\na,1,Mon\nb,2,Tue\nc,3,Wed";
    week(&desk, rows, "--days Mon-Wed");
    desk.write("plan/tue/notes.txt", "mine").write("plan/mon/stops.csv", "edited");
    desk.write("plan/sun/summary.json", "mine too");
    // A run was killed while it swapped Monday's routes.
    let routes = desk.read("plan/mon/routes.geojson");
    desk.write("plan/.roundsman-old/mon/routes.geojson", &routes)
        .write("plan/.roundsman-old/.incoming", "mon/routes.geojson")
        .write("plan/mon/routes.geojson", "half");
    desk.try_plan("--where day=Mon --previous plan/mon --out monday").succeeded();
    assert_eq!(desk.read("plan/mon/routes.geojson"), routes);

    desk.plan(rows, "").run.assert_says(&["kept", "mon/stops.csv"]);
    assert_eq!(desk.read("plan/kept/1/mon/stops.csv"), "edited");
    assert_eq!(
        [desk.read("plan/tue/notes.txt"), desk.read("plan/sun/summary.json")],
        ["mine", "mine too"]
    );
    assert!(!desk.path("plan/wed").exists() && !desk.path("plan/zones.geojson").exists());
}

/// Every way to share the rows between two days is planned as a pair of one-day plans.
#[test]
fn the_week_of_a_tiny_town_is_the_best_that_there_is() {
    for (streets, demands, flags) in [
        ("AB BE EF FI HI", [4, 4, 3, 3, 2], "--capacity 5"),
        ("AD DG GH BC CF", [6, 1, 1, 2, 2], "--capacity 6 --shift 40m"),
        ("DE EH BC GH AB", [1, 1, 1, 1, 1], ""),
    ] {
        let town = Town::new("A---B---C\n|   |   |\nD---E---F\n|   |   |\nG---H---I");
        let mut town =
            streets.split(' ').fold(town, |town, own| town.way(own, &format!("name={own}")));
        for own in
            "AB BC DE EF GH HI AD DG BE EH CF FI".split(' ').filter(|own| !streets.contains(own))
        {
            town = town.way(own, &format!("name={own}"));
        }
        let (desk, flags) = (Desk::with(&town), format!("{flags} --style shortest"));
        let table = |set: usize| {
            let rows = (0..5).filter(|row| set & 1 << row != 0);
            let rows = rows.map(|row| format!("r{row},{},{}\n", row + 1, demands[row]));
            format!("id,osm_way,demand\n{}", rows.collect::<String>())
        };
        // The fleet, how far the days are from even, and the time.
        let rank = |[vehicles, times, loads]: [Vec<f64>; 3]| {
            let beyond =
                |both: &[f64]| (both[0].max(both[1]) / both[0].min(both[1]) - 1.05).max(0.0);
            let unevenness = (1000.0 * (beyond(&times) + beyond(&loads))).ceil();
            [vehicles[0].max(vehicles[1]), unevenness, (10.0 * (times[0] + times[1])).round()]
                .map(|value| value as i64)
        };
        let day = |set: usize| {
            let plan = desk.plan(&table(set), &flags);
            [plan.days().len() as f64, plan.figure("time_s"), plan.figure("demand")]
        };
        let best = (1..16).map(|set| [day(set), day(31 - set)]);
        let best =
            best.map(|[one, other]| rank([0, 1, 2].map(|at| vec![one[at], other[at]]))).min();
        let found = week(&desk, &table(31), &format!("{flags} --days Mon,Tue"));
        assert_eq!(
            Some(rank(["vehicles", "time_s", "demand"].map(|key| found.each_day(key)))),
            best,
            "{streets}"
        );
    }
}
