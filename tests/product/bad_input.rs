//! Tests that bad input gets exit status 2 and one message with the file, the place and the remedy.

use crate::support::{Desk, Town, pbf};

fn desk() -> Desk {
    let desk = Desk::with(&Town::grid());
    desk.write("rows.csv", "osm_way,demand\n1,5");
    desk
}

#[test]
fn a_bad_map_is_refused() {
    let (desk, town) = (desk(), Town::grid());
    desk.try_plan("--osm absent.pbf").assert_refused(&["absent.pbf", "no such file"]);
    let whole = pbf(&town, "DenseNodes");
    let cases: [(Vec<u8>, &str); 9] = [
        (Vec::new(), "empty"),
        (whole[..whole.len() - 9].into(), "cut short"),
        (town.xml()[..700].into(), "cut short"),
        ("id,name\n1,x".into(), "not an OpenStreetMap"),
        ("<html></html>".into(), "not an OpenStreetMap"),
        ("<osm><node id='1' lat='1' lon='1'/></osm>".into(), "no roads"),
        (town.xml().replace("residential", "footway").into(), "open to trucks"),
        (pbf(&town, "HistoricalInformation"), "osmium time-filter"),
        (format!("<osm><way id='1' note='{}'/></osm>", "x".repeat(2 << 20)).into(), "1 MB"),
    ];
    for (bytes, words) in cases {
        desk.write("town.osm", bytes).try_plan("").assert_refused(&["town.osm", words]);
    }
    assert!(!desk.path("plan").exists());
}

#[test]
fn a_bad_table_is_refused_at_its_line() {
    let desk = desk();
    for (rows, words) in [
        ("osm_way,demand\n1,5\n\n2,-3", ["line 4, column `demand`", "negative"]),
        ("osm_way,demand\n1,heavy", ["line 2", "not a number"]),
        ("osm_way,demand\n1,12,5", ["line 2", "3 cells"]),
        ("osm_way,note\n1,\"open\n2,x\n3,y", ["line 2", "quotation"]),
        ("osm_way,earliest\n1,8\n2,soon", ["line 3", "time of day"]),
        ("osm_way,demand,demand\n1,2,3", ["two columns", "Rename"]),
        ("colour,size\nred,5", ["`colour`, `size`", "--column"]),
        ("osm_way,demand\n1,", ["blank or 0", "--column demand="]),
        ("osm_way,demand", ["no rows", "Export"]),
        ("", ["empty", "Export"]),
    ] {
        desk.write("rows.csv", rows)
            .try_plan("")
            .assert_refused(&[&["rows.csv"], &words[..]].concat());
    }
}

#[test]
fn a_bad_setting_is_refused() {
    let desk = desk();
    desk.try_plan("--depot -71.06,42.39").assert_refused(&["--depot", "off the map"]);
    desk.try_plan("--capacity -5").assert_refused(&["--capacity", "write a number"]);
    desk.try_plan("--capacity 0.001").assert_refused(&["--capacity", "same unit"]);
    desk.try_plan("--column demand=kg").assert_refused(&["no column `kg`"]);
    desk.run("plan --osm town.osm --demands rows.csv").assert_refused(&["--depot"]);
    for (text, words) in [
        ("seed = 1\ncapcity = 5", ["line 2", "nearest is `capacity`"]),
        ("mode = 'tank'", ["line 1", "truck, van"]),
        ("shift = 450", ["line 1", "with its unit"]),
        ("osm = \"C:\\maps\"", ["line 1", "single quotes"]),
        ("[[fleet]]\ncount = 1\nbalance = true", ["line 3", "above the first"]),
        ("time_limit = 1\ntime-limit = 2", ["line", "twice"]),
    ] {
        desk.write("s.toml", text)
            .try_plan("s.toml")
            .assert_refused(&[&["s.toml"], &words[..]].concat());
    }
}

#[test]
fn a_map_or_table_in_place_of_the_scenario_is_told_its_flag() {
    desk().run("plan town.osm").assert_refused(&["town.osm", "Put --osm before it"]);
    desk().run("plan rows.csv").assert_refused(&["rows.csv", "Put --demands before it"]);
}

#[test]
fn a_damaged_letter_in_a_scenario_matters_only_in_a_setting() {
    let desk = desk();
    desk.write("s.toml", b"\xef\xbb\xbf# Caf\xe9\nseed = 1").try_plan("s.toml").succeeded();
    desk.write("s.toml", b"\xef\xbb\xbfseed = 1\nout = 'Caf\xe9'")
        .try_plan("s.toml")
        .assert_refused(&["s.toml, line 2", "damaged"]);
    desk.write("w.toml", b"\xef\xbb\xbf# Caf\xe9\nfillers = ['d\xe9']")
        .try_plan("--words w.toml")
        .assert_refused(&["w.toml, line 2", "damaged"]);
}
