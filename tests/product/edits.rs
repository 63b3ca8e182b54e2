//! Tests the edits file, in which the user fixes the vehicles, days and order of rows.

use serde_json::json;

use crate::revising::{FLEET, changed_vehicles, grid_rows, ids_on, planned, revised, vehicle_of};
use crate::support::{Desk, Results, Town};

fn edited(desk: &Desk, edits: &str, flags: &str) -> Results {
    desk.write("edits.csv", edits);
    revised(desk, &grid_rows(), &format!("--edits edits.csv {flags}"))
}

#[test]
fn rows_that_are_given_to_another_vehicle_leave_the_third_as_it_was() {
    let (desk, first) = planned(FLEET);
    let lightest = (1..=3).min_by_key(|&vehicle| ids_on(&first, vehicle).len()).unwrap();
    let giver = lightest % 3 + 1;
    let ids = &ids_on(&first, giver)[..3];
    let second = edited(&desk, &format!("id,vehicle\n{},{lightest}", ids.join(";")), "");
    assert!(ids.iter().all(|id| vehicle_of(&second, id) == lightest));
    assert_eq!(changed_vehicles(&first, &second), [giver, lightest].into());
    assert_eq!(second.summary["changes"]["moved"], 3);
}

#[test]
fn rows_are_named_by_street_or_by_what_is_drawn_over_them() {
    let (town, desk) = (Town::large_grid(), Desk::with(&Town::large_grid()));
    let corner = |letter, east, north| town.beside(letter, east, north).replace(',', " ");
    let ring =
        [('A', -9.0, 9.0), ('B', 9.0, 9.0), ('I', 9.0, -9.0), ('H', -9.0, -9.0), ('A', -9.0, 9.0)];
    let ring = ring.map(|(letter, east, north)| corner(letter, east, north)).join(", ");
    for (cells, ids) in [
        (",street 0,".to_string(), "r1 r3 r5 r7 r9 r11"),
        (format!("r70,,\"POLYGON (({ring}))\""), "r1 r2 r13 r14"),
        (format!("r70,,{}", town.line("ABC", 0.0, 3.0)), "r1 r3"),
        (format!("r3,,{}", town.line("ABC", 0.0, 3.0)), "r3"),
        (format!(",,POINT ({})", corner('B', 40.0, 6.0)), "r3"),
    ] {
        desk.write("edits.csv", format!("id,street,wkt,vehicle\n{cells},9"));
        let plan = desk.plan(&grid_rows(), "--edits edits.csv --iterations 1");
        let count = ids.split(' ').count();
        plan.run.assert_says(&["edits.csv, line 2", &format!(": {count} row"), "vehicle 9"]);
        assert!(ids.split(' ').all(|id| vehicle_of(&plan, id) == 9), "{cells}");
    }
}

#[test]
fn rows_come_first_last_and_before_others_in_a_revision_and_in_a_first_plan() {
    let (desk, first) = planned(FLEET);
    let own = ids_on(&first, 1);
    let [early, middle, late, other] =
        [&own[3], &own[10], &own[own.len() - 3], &ids_on(&first, 2)[5]];
    let edits = format!(
        "action,id,before\nfirst,{middle},\nlast,{early},\nbefore,{late},{}\n,{other},{late}",
        own[5]
    );
    let fresh = || desk.plan(&grid_rows(), &format!("{FLEET} --edits edits.csv"));
    for plan in [edited(&desk, &edits, ""), edited(&desk, &edits, "--change-cost 0s"), fresh()] {
        let day = |id: &str| ids_on(&plan, vehicle_of(&plan, id));
        assert_eq!(day(middle).first(), Some(middle));
        assert_eq!(day(early).last(), Some(early));
        let place = |id: &String| day(late).iter().position(|own| own == id).unwrap();
        assert!(place(other) < place(late) && place(late) < place(&own[5]));
        assert_eq!(plan.statuses(), ["served"; 80]);
    }
    let again = desk.plan(&grid_rows(), &format!("{FLEET} --edits edits.csv --previous plan"));
    assert_eq!(again.summary["changes"]["reprint"], json!([]));
}

#[test]
fn an_edit_that_breaks_a_limit_is_kept_and_reported_with_the_amount() {
    let (desk, first) = planned(FLEET);
    let (own, others) = (ids_on(&first, 1), [ids_on(&first, 2), ids_on(&first, 3)].concat());
    let given = &others[..35 - own.len()];
    let second = edited(&desk, &format!("id,vehicle\n{},1", given.join(";")), "");
    second.run.assert_says(&["warning", "vehicle 1 would carry 20 over its capacity", "hands"]);
    assert!(given.iter().all(|id| vehicle_of(&second, id) == 1));
    assert_eq!(second.statuses(), ["served"; 80]);

    desk.write("edits.csv", format!("id,vehicle\n{},1", others[..36].join(";")));
    let fresh = desk.plan(&grid_rows(), &format!("{FLEET} --edits edits.csv"));
    fresh.run.assert_says(&["vehicle 1 would carry 30 over", "leaves 3 rows unserved"]);
}

#[test]
fn an_edit_whose_row_has_gone_is_reported_and_the_others_hold() {
    let (desk, first) = planned(FLEET);
    let edits = "action,id,vehicle,why\ngive,gone,2,\nlock,,1,new driver\nfirst,r999;r80,,";
    assert_ne!(vehicle_of(&first, "r80"), 1);
    let second = edited(&desk, edits, "--change-cost 0s");
    second.run.assert_says(&["warning", "line 2", "`gone`", "does nothing"]);
    second.run.assert_says(&["warning", "line 4", "`r999`"]);
    second.run.assert_says(&["edits.csv", "not used", "`why`"]);
    assert_eq!(ids_on(&second, vehicle_of(&second, "r80"))[0], "r80");
    assert!(!changed_vehicles(&first, &second).contains(&1));
}

#[test]
fn an_edit_that_cannot_be_carried_out_is_refused_at_its_line() {
    let (desk, first) = planned(FLEET);
    let on_one = &ids_on(&first, 1)[4];
    for (lines, words) in [
        ("swap,r1,2,", &["line 2", "`swap` is not an edit", "give, first"][..]),
        ("give,r1,,", &["line 2", "needs a vehicle"]),
        ("first,,,", &["line 2", "names no rows"]),
        ("before,r1,,", &["line 2", "column `before`"]),
        ("first,r1,,\nlast,r1,,", &["line 3", "no order can keep"]),
        ("before,r1,,r9\nbefore,r9,,r1", &["edits.csv, line", "no order can keep"]),
        ("give,r9,2,\nbefore,r1,3,r9", &["line 3", "given to 2 and 3"]),
        ("lock,,8,", &["line 2", "no vehicle `8`"]),
        (&format!("lock,,1,\ngive,{on_one},2,"), &["vehicle 1 is locked"]),
        (&format!("lock,,1,\nlast,{on_one},,"), &["vehicle 1 is locked"]),
    ] {
        desk.write("edits.csv", format!("action,id,vehicle,before\n{lines}"));
        desk.try_plan(&format!("{FLEET} --previous old --edits edits.csv")).assert_refused(words);
    }
    desk.write("edits.csv", "id,truck\nr1,2");
    desk.try_plan("--edits edits.csv").assert_refused(&["edits.csv", "`truck`", "`vehicle`"]);
}

#[test]
fn edits_from_flags_add_to_those_of_the_file_and_the_later_wins() {
    let desk = Desk::with(&Town::grid());
    desk.write("standing.csv", "id,vehicle\na,2\nb,2").write("today.csv", "id,vehicle\nb,3");
    desk.write("job.toml", "edits = 'standing.csv'\nvehicles = 3");
    let vehicles = |flags: &str| {
        desk.plan("id,osm_way\na,1\nb,2", &format!("job.toml {flags}"));
        desk.columns("plan/demands.csv", &["vehicle"])
    };
    assert_eq!(vehicles("--edits today.csv"), ["2", "3"]);
    assert_eq!(vehicles("--edits today.csv --edits ./standing.csv"), ["2", "2"]);
}

#[test]
fn a_move_to_another_day_keeps_how_often_a_row_is_served() {
    let desk = Desk::with(&Town::grid());
    let rows =
        "id,osm_way,day,visits\nsome,1,1st & 3rd Mon,\ntwice,2,Mon/Thu,\nfree,3,,2\ndaily,4,,daily";
    desk.write("rows.csv", rows);
    let plan = |edit: &str| {
        desk.write("edits.csv", format!("id,day\n{edit}"));
        desk.try_plan("--days Mon-Fri --weeks 3 --edits edits.csv --iterations 10")
    };
    plan("some,Tue\ntwice,Tue/Fri\nfree,Tue").succeeded();
    let (days, twice) =
        (desk.columns("plan/demands.csv", &["days"]), "1-tue 1-fri 2-tue 2-fri 3-tue 3-fri");
    assert_eq!(days[..3], ["1-tue 3-tue", twice, twice]);
    for row in ["twice", "daily"] {
        plan(&format!("{row},Tue")).assert_refused(&["edits.csv, line 2", row, "more days"]);
    }
}

#[test]
fn fortnightly_rows_that_are_moved_stay_in_their_weeks() {
    let desk = Desk::with(&Town::large_grid());
    let rows: String = (1..=40).map(|way| format!("\n{way},{way},fortnightly")).collect();
    desk.write("rows.csv", format!("id,osm_way,visits{rows}"));
    let days = |flags: &str| {
        desk.try_plan(&format!("--days Mon-Wed --iterations 10 {flags}")).succeeded();
        desk.columns("plan/demands.csv", &["days"])
    };
    let before = days("");
    let moved: Vec<usize> = (0..40).step_by(3).collect();
    let edits: String = moved.iter().map(|row| format!("\n{},Wed", row + 1)).collect();
    desk.write("edits.csv", format!("id,day{edits}"));
    let after = days("--previous plan --edits edits.csv");
    for row in moved {
        assert_eq!(after[row], format!("{}-wed", &before[row][..1]));
    }
}
