//! Tests reasons, notes and errors: their machine-readable form, and how they name a setting.

use serde_json::Value;

use crate::support::{Desk, Town};

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

fn of_type<'a>(lines: &'a [Value], kind: &str) -> Vec<&'a Value> {
    lines.iter().filter(|line| line["type"] == kind).collect()
}

#[test]
fn each_row_has_the_code_of_its_first_reason() {
    let far = " ".repeat(60);
    let town = Town::new(&format!("A---B---C---D\n\n\n\n\n\n\n\n\n\nE---F{far}G---H"))
        .way("AB", "name=High Street")
        .way("BC", "name=Low Street, access=no")
        .way("CD", "name=Far Street")
        .way("EF", "name=Mill Lane")
        .way("GH", "name=Mill Lane");
    let rows = "street,demand\nHigh Street,1\nLow Street,1\nFar Street,1\nMill Lane,1\n\
                Nowhere,1\nHigh Street,0\nHigh Stret,1";
    let plan = Desk::with(&town).plan(rows, "");
    let codes: Vec<&str> = plan.rows.iter().map(|row| row.reason_code.as_str()).collect();
    assert_eq!(
        codes,
        [
            "",
            "closed",
            "no-way-in",
            "ambiguous-name",
            "unknown-street",
            "zero-demand",
            "unknown-street"
        ]
    );
}

#[test]
fn a_name_that_reads_like_a_reason_is_not_taken_for_one() {
    let town = Town::new("A---B---C").way("AB", "name=guess Road").way("BC", "name=Elm Road");
    let matched = Desk::with(&town).match_rows("street,from,to\nguess Road,Elm Road,Oak Road", "");
    assert!(matched.rows[0].reason.starts_with("guess Road: "));
    assert!(matched.run.stdout.contains("Rows: 1 unmatched.\n"), "{}", matched.run.stdout);
}

#[test]
fn json_progress_is_one_object_a_line_with_every_note_and_warning() {
    let desk = Desk::with(&Town::grid());
    let plain = desk.plan("osm_way\n1\n99", "");
    let lines = json_lines(&desk.plan("osm_way\n1\n99", "--progress json").run.stderr);
    for line in &lines {
        assert!(line["stage"].is_string() && (0.0..=1.0).contains(&line["done"].as_f64().unwrap()));
    }
    let mut stages: Vec<&Value> = lines.iter().map(|line| &line["stage"]).collect();
    stages.dedup();
    assert_eq!(stages, ["reading", "matching", "paths", "searching", "comparing", "writing"]);
    let [notes, warnings] = ["note", "warning"].map(|kind| of_type(&lines, kind));
    assert_eq!(notes.len() + warnings.len(), plain.run.stderr.lines().count());
    assert_eq!(warnings[0]["code"], "rows-fall-short");
    assert_eq!(warnings[0]["message"], plain.summary["warnings"][0].as_str().unwrap());

    desk.write("job.toml", "progress = 'json'\nquiet = true");
    let quiet = json_lines(&desk.try_plan("job.toml").succeeded().stderr);
    let counts = ["note", "warning"].map(|kind| of_type(&quiet, kind).len());
    assert!(counts == [0, 1] && !of_type(&quiet, "progress").is_empty());
}

#[test]
fn every_error_is_json_too() {
    let desk = Desk::with(&Town::grid());
    desk.write("rows.csv", "osm_way,demand\n1,heavy").write("job.toml", "shiftt = 7");
    for (flags, code) in
        [("", "not-a-number"), ("job.toml", "unknown-setting"), ("--shift soon", "usage")]
    {
        let run = desk.try_plan(&format!("{flags} --progress json"));
        let last = json_lines(&run.stderr).pop().unwrap();
        assert_eq!((run.status, &last["type"], &last["code"]), (2, &"error".into(), &code.into()));
    }
}

#[test]
fn a_message_names_a_setting_as_the_user_wrote_it() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let rows = format!("lon,lat\n{}", town.beside('A', -30.0, 0.0));
    let reason = |flags| desk.match_rows(&rows, flags).rows.remove(0).reason;
    desk.write("job.toml", "snap-distance = 5");
    assert!(reason("job.toml").ends_with("`snap-distance` is 5 m"));
    assert!(reason("job.toml --snap-distance 6").ends_with("--snap-distance is 6 m"));

    desk.write("job.toml", "vehicles = 2\n[[fleet]]\ncount = 1");
    desk.try_plan("job.toml").assert_refused(&["job.toml, line 1, `vehicles`: the scenario has"]);
    desk.try_plan("job.toml --vehicles 3").assert_refused(&["error: --vehicles: the scenario has"]);

    desk.write("job.toml", "[[fleet]]\ncount = 1\n[[fleet]]\ndepot = [20, 20]");
    desk.try_plan("job.toml")
        .assert_refused(&[r#"job.toml, line 4, `depot = "20,20"`: the depot"#]);
    desk.try_plan("job.toml --depot 30,30").assert_refused(&["error: --depot 30,30: the depot"]);
}
