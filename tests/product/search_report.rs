//! The summary's `search` says how the routes were found, and what the search had to do without.

use serde_json::{Value, json};

use crate::support::{Desk, Town};

const ROWS: &str = "osm_way,demand\n1,5\n2,5\n3,5\n4,5";

fn search_in(desk: &Desk, folder: &str) -> Value {
    let summary: Value =
        serde_json::from_str(&desk.read(&format!("{folder}/summary.json"))).unwrap();
    summary["search"].clone()
}

/// Each part that was left out, with the code of its reason.
fn left_out(search: &Value) -> Vec<String> {
    let described = |each: &Value| {
        assert!(each["why"].as_str().unwrap().contains(' '), "{each}");
        format!("{} {}", each["part"].as_str().unwrap(), each["reason_code"].as_str().unwrap())
    };
    search["left_out"].as_array().unwrap().iter().map(described).collect()
}

#[test]
fn it_names_the_start_and_counts_the_effort() {
    let desk = Desk::with(&Town::grid());
    desk.plan(ROWS, "--capacity 12 --vehicles 2 --balance");
    let search = search_in(&desk, "plan");
    assert_eq!(search["start"], "areas-of-equal-work");
    assert!((3000..3300).contains(&search["iterations"].as_u64().unwrap()), "{search}");
    assert_eq!(left_out(&search), ["flows small-job"]);

    desk.try_plan("--previous plan --capacity 11 --vehicles 2 --out revised").succeeded();
    assert_eq!(search_in(&desk, "revised")["start"], "given-plan");
    desk.try_plan("--method classic --out classic").succeeded();
    assert_eq!(search_in(&desk, "classic")["moves"], json!(["swap", "relocate", "flip"]));
}

#[test]
fn a_part_that_a_rule_turns_off_is_named_with_that_rule() {
    let desk = Desk::with(&Town::grid());
    desk.plan("osm_way,demand,earliest,latest\n1,5,07:00,14:00\n2,5,,", "--shift 8h");
    assert!(left_out(&search_in(&desk, "plan")).contains(&"areas windows".into()));
}

#[test]
fn a_week_adds_up_the_searches_of_its_days() {
    let desk = Desk::with(&Town::grid());
    desk.write("rows.csv", "osm_way,demand,day\n1,5,Mon\n2,5,Mon\n3,5,Tue\n4,5,Tue");
    desk.try_plan("--days Mon,Tue").succeeded();
    let [week, monday, tuesday] = ["plan", "plan/mon", "plan/tue"]
        .map(|folder| search_in(&desk, folder)["iterations"].as_u64().unwrap());
    assert!(monday > 0 && week == monday + tuesday, "{week}, {monday}, {tuesday}");
}
