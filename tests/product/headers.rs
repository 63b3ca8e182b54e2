//! Tests how a table's header is found, and which role each column gets from it.

use crate::support::{Desk, Town, xlsx_with};

const BLOCK: &str = "First Street,Oak Avenue,Chelsea Avenue";

#[test]
fn a_header_may_take_two_rows_and_a_row_of_units() {
    let desk = Desk::with(&Town::grid());
    for header in [
        "Street,Section,,Weight (kg)\n,From,To,",
        ",Section,,\nStreet,From,To,Weight",
        "Street,From,To,Weight\n,,,kg",
        "Street,From,To,Weight\n-,-,-,[t]",
        "Refuse 2026\nStreet,Between,,Weight\n,From,To,\n,,,(kg)",
    ] {
        let rows = format!("{header}\n{BLOCK},120");
        for matched in [
            desk.match_rows(&rows, ""),
            desk.match_file("rows.xlsx", xlsx_with(&rows, "", "B1:C1"), ""),
        ] {
            assert_eq!(
                (matched.demands(), matched.rows[0].length_m),
                (vec![120.0], Some(100.0)),
                "{header}"
            );
            matched.run.assert_says(&["the header", " rows"]);
        }
    }
}

#[test]
fn two_tiers_tell_cross_streets_from_hours() {
    let desk = Desk::with(&Town::grid());
    let matched = desk
        .match_rows(&format!("Street,Section,,Hours,\n,From,To,From,To\n{BLOCK},8:00,10:00"), "");
    assert_eq!(
        (matched.rows[0].length_m, &desk.matched("lines", "latest")[0]),
        (Some(100.0), &"10:00:00".into())
    );
}

#[test]
fn a_data_row_is_never_the_header_and_lines_above_it_are_counted() {
    let desk = Desk::with(&Town::grid());
    let rows = "COD,TIPO,TOPONIMO,LETTERA\n11,VIA,Oak,\n12,VIA,Pine,A\n13,STRADA,First,A";
    assert_eq!(desk.match_rows(rows, "--column street=TOPONIMO").statuses(), ["matched"; 3]);
    desk.try_match("rows.csv", rows, "").assert_refused(&["`COD`, `TIPO`", "--column"]);
    desk.try_match("rows.csv", "11,VIA,Oak\n12,VIA,Pine", "")
        .assert_refused(&["line 1", "no header"]);

    let titled = desk.match_rows("Depot North,\nYear,2026\nWeek,12\nstreet,kg\nOak Avenue,5", "");
    assert_eq!(titled.demands(), [5.0]);
    titled.run.assert_says(&["line 4", "Passed over 3 lines", "`Depot North`"]);
}

#[test]
fn a_slip_in_a_heading_is_forgiven_aloud_and_half_a_pair_is_refused() {
    let town = Town::grid();
    let (desk, at) = (Desk::with(&town), town.beside('A', 50.0, 3.0));
    let matched =
        desk.match_rows(&format!("street,Longtitude,Latitude,height\nFirst Street,{at},9"), "");
    assert_eq!((matched.rows[0].length_m, matched.demands()), (Some(0.0), vec![1.0]));
    matched.run.assert_says(&["warning", "`Longtitude` is taken as `lon`"]);
    matched.run.assert_says(&["no role", "`height`"]);

    let rows = format!("street,east-west,Latitude\nFirst Street,{at}");
    desk.try_match("rows.csv", &rows, "")
        .assert_refused(&["column `Latitude`", "--column lon=NAME"]);
    assert_eq!(desk.match_rows(&rows, "--column lon=east-west").rows[0].length_m, Some(0.0));
}

#[test]
fn a_column_that_is_hard_to_read_is_never_dropped_in_silence() {
    let desk = Desk::with(&Town::grid());
    desk.try_match("rows.csv", "osm_way,earliest\n1,after lunch", "")
        .assert_refused(&["column `earliest`", "time of day"]);
    let house_ranges = desk.match_rows("street,from,to\nOak Avenue,101,199", "");
    house_ranges.run.assert_says(&["warning", "`from` is not used"]);
}

#[test]
fn a_merged_cell_fills_every_row_that_it_covers() {
    let desk = Desk::with(&Town::grid());
    let rows = "day,osm_way,kg\nMon,1,5\n,2,\n,3,7\nTue,4,8";
    let matched =
        desk.match_file("rows.xlsx", xlsx_with(rows, "", "A2:A4 C2:C3"), "--where day=Mon");
    assert_eq!(
        (matched.statuses(), &matched.demands()[..3]),
        (vec!["matched", "matched", "matched", "skipped"], &[5.0, 5.0, 7.0][..])
    );
    matched.run.assert_says(&["warning", "`kg` has merged cells"]);
}

#[test]
fn a_repeated_id_is_named_once() {
    let matched =
        Desk::with(&Town::grid()).match_rows("id,osm_way\n7,1\n7,2\n7,3", "--column id=id");
    matched.run.assert_says(&["several rows: `7`. "]);
}

#[test]
fn a_heading_may_have_its_unit_twice() {
    let rows = "osm_way,weight_kg\n-,kg\n1,18";
    assert_eq!(Desk::with(&Town::grid()).match_rows(rows, "").demands(), [18.0]);
}
