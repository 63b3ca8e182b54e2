//! Tests that cells keep their type, and that all cells of a column are interpreted in the same
//! way.

use crate::support::{Desk, Town, dbase, ods, xlsx, xlsx_with};

fn desk() -> Desk {
    Desk::with(&Town::grid())
}

#[test]
fn a_number_cell_is_not_read_by_the_marks_of_the_text_beside_it() {
    let text =
        "<row r='3'><c r='A3'><v>2</v></c><c r='B3' t='inlineStr'><is><t>2,5</t></is></c></row>";
    assert_eq!(
        desk().match_file("rows.xlsx", xlsx_with("osm_way,kg\n1,1.125", text, ""), "").demands(),
        [1.125, 2.5]
    );
    let json = r#"[{"osm_way": 1, "kg": 1.125}, {"osm_way": 2, "kg": "2,5"}]"#;
    assert_eq!(desk().match_file("rows.json", json, "").demands(), [1.125, 2.5]);
}

#[test]
fn one_unit_is_reported_and_several_are_converted_or_refused() {
    let desk = desk();
    let loads = |heading: &str, cells: [&str; 3]| {
        format!("osm_way,{heading}\n1,{}\n2,{}\n3,{}", cells[0], cells[1], cells[2])
    };
    let same = desk.match_rows(&loads("weight", ["12 kg", "7.5KG", "3"]), "");
    assert_eq!(same.demands(), [12.0, 7.5, 3.0]);
    same.run.assert_says(&["`weight` is in kg"]);
    assert_eq!(
        desk.match_rows(&loads("demand", ["1 bag", "2 bags", "3 bags"]), "").demands(),
        [1.0, 2.0, 3.0]
    );

    let mixed = desk.match_rows(&loads("weight", ["12 kg", "1.5 t", "3 kg"]), "");
    assert_eq!(mixed.demands(), [12.0, 1500.0, 3.0]);
    mixed.run.assert_says(&["warning", "converted to kg"]);
    assert_eq!(
        desk.match_rows(&loads("weight (t)", ["500 kg", "2", "250 kg"]), "").demands(),
        [0.5, 2.0, 0.25]
    );

    for cells in [["12 kg", "240 l", "3 kg"], ["12 kg", "1 t", "3"], ["12 kg", "1 ton", "3 kg"]] {
        desk.try_match("rows.csv", loads("weight", cells), "").assert_refused(&[
            "column `weight`",
            "`kg`",
            "one unit",
        ]);
    }
    desk.try_match("rows.csv", loads("weight", ["1", "2k", "3"]), "")
        .assert_refused(&["line 3", "not a number"]);
}

#[test]
fn times_are_read_from_every_kind_of_cell() {
    let desk = desk();
    let time = "<table:table-cell office:value-type='time' office:time-value='PT08H30M00S'/>";
    let moment =
        "<table:table-cell office:value-type='date' office:date-value='2026-01-05T10:45:00'/>";
    for (name, bytes) in [
        ("rows.ods", ods(&format!("osm_way,from,to\n1,{time},{moment}"), "")),
        ("rows.xlsx", xlsx("osm_way,earliest,latest\n1,8.3,10.45")),
        ("rows.xlsx", xlsx("osm_way,earliest,latest\n1,8.5,10.75")),
        ("rows.xlsx", xlsx("osm_way,earliest,latest\n1,0.3541666667,0.4479166667")),
        ("rows.csv", "osm_way,earliest,latest\n1,08:30 hrs,10:45 hrs".into()),
    ] {
        desk.match_file(name, bytes, "");
        assert_eq!(
            [&desk.matched("lines", "earliest")[0], &desk.matched("lines", "latest")[0]],
            ["08:30:00", "10:45:00"]
        );
    }
    let doubtful = xlsx("osm_way,earliest\n1,8.3\n2,0.25");
    desk.try_match("rows.xlsx", doubtful, "").assert_refused(&["0.25, 8.3", "shares of a day"]);
}

#[test]
fn dbase_keeps_long_figures_and_takes_blank_dates_and_deleted_rows() {
    let fields = [("id", b'F'), ("osm_way", b'N'), ("emptied", b'D'), ("kg", b'N')];
    let rows: [(char, &[&str]); 3] = [
        (' ', &["75384657.00000", "1", "00000000", "1.125"]),
        ('*', &["2", "2", "", "1"]),
        (' ', &["3", "3", "", "*****"]),
    ];
    let matched = desk().match_file("rows.dbf", dbase(&fields, &rows), "");
    assert_eq!((matched.rows[0].id.as_str(), matched.demands()[0]), ("75384657", 1.125));
    assert_eq!(matched.codes(), ["", "blank-demand"]);
}

#[test]
fn a_far_cell_is_passed_over_aloud() {
    let in_ods = "<table:table-row table:number-rows-repeated='1048000'><table:table-cell table:number-columns-repeated='1024'/></table:table-row>\
        <table:table-row><table:table-cell table:number-columns-repeated='16000'/><table:table-cell><text:p>x</text:p></table:table-cell></table:table-row>";
    let in_xlsx = "<row r='1048003'><c r='XFD1048003' t='inlineStr'><is><t>x</t></is></c></row>";
    for (name, bytes) in [
        ("rows.ods", ods("osm_way\n1", in_ods)),
        ("rows.xlsx", xlsx_with("osm_way\n1", in_xlsx, "")),
    ] {
        let matched = desk().match_file(name, bytes, "");
        assert_eq!(matched.statuses(), ["matched"]);
        matched.run.assert_says(&["warning", "row 1048003", "`x`"]);
    }
}

#[test]
fn what_is_beyond_the_limits_is_refused() {
    let desk = desk();
    let features =
        format!(r#"{{"type":"FeatureCollection","features":[{}{{}}]}}"#, "{},".repeat(2_000_000));
    desk.try_match("rows.geojson", features, "").assert_refused(&["2000000 rows"]);
    desk.try_match("rows.csv", format!("osm_way\n1{}", ",".repeat(17 << 20)), "")
        .assert_refused(&["line 2", "16 MB"]);
    let repeated = "<table:table-row table:number-rows-repeated='1000000'><table:table-cell table:number-columns-repeated='50'><text:p>x</text:p></table:table-cell></table:table-row>";
    desk.try_match("rows.ods", ods("osm_way\n1", repeated), "").assert_refused(&["cells"]);
}
