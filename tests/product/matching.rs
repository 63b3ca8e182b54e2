//! Tests that each row lands where it should, or gets a reason why it does not.

use crate::support::{Desk, Town, assert_near};

/// Returns, for each row, its ways and its length rounded to 10 m, or else its reason.
fn landed(town: &Town, rows: &str) -> Vec<String> {
    let rows = Desk::with(town).match_rows(rows, "").rows.into_iter();
    rows.map(|row| {
        row.length_m.map_or(row.reason, |metres| format!("{} {:.0}0", row.osm_ways, metres / 10.0))
    })
    .collect()
}

#[test]
fn a_street_is_found_between_cross_streets_however_they_are_written() {
    let rows = "street,from,to\n01st St,OAK AVE,Pine Av.\nToolo,Pine,Chelsea\n2nd Street,,";
    assert_eq!(landed(&Town::grid(), rows), ["1 200", "3 100", "2 200"]);
    assert_eq!(landed(&Town::grid(), "street,limits\nOak Ave,1st St  -  2nd St"), ["4 100"]);
}

#[test]
fn a_typo_is_reported_as_a_guess_and_another_street_is_not_guessed() {
    let found = Desk::with(&Town::grid()).match_rows(
        "street,from,to\n1st St,Oak Ave,Cheslea Ave\nOak Road,,\n1st St,Oak Ave,2nd St",
        "",
    );
    assert_eq!(found.statuses(), ["matched", "unmatched", "unmatched"]);
    assert_eq!(found.rows[0].reason, "guess: `Cheslea Ave` is taken as `Chelsea Avenue`");
    assert!(
        found.rows[1].reason.contains("Oak Avenue")
            && found.rows[2].reason.contains("does not meet")
    );
}

#[test]
fn dead_ends_old_names_and_streets_that_nearly_meet_are_understood() {
    let drawing = "A---B-------C---D\n    |\n    E       F\n            |\n            G";
    let town = Town::new(drawing)
        .way("ABCD", "name=Mill Lane, old_name=Mühlweg")
        .way("BE", "name=Ash Road")
        .way("FG", "name=Far Road");
    assert_eq!(landed(&town, "street,from,to\nAsh Rd,Muhlweg,Dead End"), ["2 100"]);
    assert!(landed(&town, "street,from,to\nMill Ln,Ash Rd,Far Rd")[0].contains("does not meet"));
    let desk = Desk::empty();
    let nearer = town.xml().replace(
        &format!("lat='{}'></node>\n<node id='71'", town.near('F', 0.0, 0.0)[1]),
        "lat='44.9998'></node>\n<node id='71'",
    );
    let found =
        desk.write("town.osm", nearer).match_rows("street,from,to\nMill Ln,Ash Rd,Far Rd", "");
    assert_near(found.rows[0].length_m.unwrap(), 200.0, 3.0);
    assert!(found.rows[0].reason.contains("does not join"));
}

#[test]
fn two_streets_of_one_name_are_told_apart_by_their_cross_streets_or_listed() {
    let town = Town::new("A---B--------------------C---D\n|\nE")
        .way("AB", "name=High Street")
        .way("BC", "name=Link Road")
        .way("CD", "name=High Street")
        .way("AE", "name=Oak Road");
    let found = landed(&town, "street,from,to\nHigh St,Oak Rd,Link Rd\nHigh St,,");
    assert_eq!(found[0], "1 100");
    assert!(
        found[1].contains("ambiguous") && found[1].contains("way 1") && found[1].contains("way 3"),
        "{}",
        found[1]
    );
}

#[test]
fn a_planners_own_abbreviations_count() {
    let desk = Desk::with(&Town::new("A---B").way("AB", "name=Martin Luther King Drive"));
    desk.write("words.toml", "synonyms = [['martin luther king', 'mlk']]");
    assert_eq!(desk.match_rows("street\nMLK Dr", "").statuses(), ["unmatched"]);
    assert_eq!(desk.match_rows("street\nMLK Dr", "--words words.toml").statuses(), ["matched"]);
}

#[test]
fn a_line_some_metres_off_takes_its_street_and_no_cross_street() {
    let town = Town::grid();
    let rows = format!(
        "wkt\n{}\n{}\n{}",
        town.line("DF", 4.0, 6.0),
        town.line("ABE", -5.0, 5.0),
        town.line("DF", 0.0, 50.0)
    );
    let found = landed(&town, &rows);
    assert_eq!(found[..2], ["2 200", "1 5 200"]);
    assert!(found[2].contains("does not run along"));
}

/// Makes two parallel ways `gap` metres apart, which is closer than the ASCII drawing can place
/// them.
fn side_by_side(north_tags: &str, south_tags: &str, gap: f64) -> (Town, Desk) {
    let town = Town::new("A-------B\nD-------C")
        .way("BA", north_tags)
        .way("DC", south_tags)
        .streets("AD BC");
    let (desk, lat) =
        (Desk::with(&town), |north| format!("lat='{}'", town.near('D', 0.0, north)[1]));
    desk.write("town.osm", town.xml().replace(&lat(0.0), &lat(50.0 - gap)));
    (town, desk)
}

#[test]
fn a_parallel_service_road_is_not_picked_up_even_when_it_is_nearer() {
    let (town, desk) = side_by_side("", "highway=service", 12.0);
    assert_eq!(
        desk.match_rows(&format!("wkt\n{}", town.line("AB", 0.0, -8.0)), "").rows[0].osm_ways,
        "1"
    );
}

#[test]
fn one_centre_line_stands_for_both_carriageways_and_a_side_picks_one() {
    let tags = "name=Grand Avenue, oneway=yes";
    let (town, desk) = side_by_side(tags, tags, 16.0);
    let line = town.line("AB", 0.0, -7.0);
    let found = desk.match_rows(&format!("wkt,side\n{line},\n{line},south\n{line},left"), "");
    assert_eq!(
        found.rows.iter().map(|row| row.osm_ways.as_str()).collect::<Vec<_>>(),
        ["1 2", "2", "1"]
    );
    assert_near(found.rows[0].length_m.unwrap(), 200.0, 1.0);
}

#[test]
fn work_on_part_of_a_long_segment_serves_only_that_part() {
    let town = Town::new("A---p-----q-----B").streets("AB");
    let plan = Desk::with(&town).plan(&format!("wkt,demand\n{},9", town.line("pq", 0.0, 3.0)), "");
    assert_near(plan.figure("service_m"), 150.0, 1.0);
    assert_eq!(plan.services()[0].demand, 9.0);
}

#[test]
fn a_point_prefers_its_named_street_and_the_ground() {
    let town = Town::grid().way("AE", "bridge=yes");
    let (corner, under) = (town.beside('F', -6.0, 12.0), town.beside('A', 30.0, -20.0));
    let rows = format!(
        "lon,lat,street\n{corner},\n{corner},2nd St\n{under},\n{},",
        town.beside('A', -90.0, 0.0)
    );
    let found = landed(&town, &rows);
    assert_eq!(found[..3], ["6 00", "2 00", "1 00"]);
    assert!(found[3].contains("90 m away"));
}

#[test]
fn a_point_that_leaves_its_closed_street_says_so() {
    let town = Town::new("A-------B\nC-------D").streets("AB AC").way("CD", "access=no");
    let found =
        Desk::with(&town).match_rows(&format!("lon,lat\n{}", town.beside('C', 120.0, 2.0)), "");
    assert!(found.rows[0].osm_ways == "1" && found.rows[0].reason.contains("way 3"));
}

#[test]
fn a_loop_is_found_from_its_one_cross_street_to_the_same() {
    let town = Town::new("A---B---C\n\n    E---D")
        .way("AB", "name=Link Road")
        .way("BCDEB", "name=Loop Road");
    assert_eq!(landed(&town, "street,from,to\nLoop Rd,Link Rd,Link Rd"), ["2 400"]);
}

#[test]
fn swapped_coordinates_are_put_right_and_reported() {
    let [lon, lat] = Town::grid().near('A', 50.0, 5.0);
    let found = Desk::with(&Town::grid()).match_rows(&format!("lon,lat\n{lat},{lon}"), "");
    assert!(found.rows[0].osm_ways == "1" && found.run.stderr.contains("swapped"));
}

#[test]
fn the_table_of_streets_reads_back_exactly() {
    let desk = Desk::empty();
    desk.copy_samples();
    desk.run("streets --osm samples/helsinki.osm.pbf --out streets.csv").succeeded();
    let table = desk.read("streets.csv");
    let found = desk.match_rows(&table, "--osm samples/helsinki.osm.pbf --column demand=length_m");
    let records = csv::Reader::from_reader(table.as_bytes()).into_records().flatten();
    assert!(found.rows.len() > 1000);
    for (row, record) in found.rows.iter().zip(records) {
        assert_eq!(
            (row.osm_ways.as_str(), row.length_m, row.reason.as_str()),
            (&record[1], record[7].parse().ok(), "")
        );
    }
}

#[test]
fn an_area_cuts_the_work_but_not_the_travel() {
    let town = Town::grid();
    let corners = [
        ('B', 50.0, 20.0),
        ('C', 20.0, 20.0),
        ('I', 20.0, -20.0),
        ('H', 50.0, -20.0),
        ('B', 50.0, 20.0),
    ];
    let ring: Vec<_> =
        corners.iter().map(|&(letter, east, north)| town.near(letter, east, north)).collect();
    let desk = Desk::with(&town);
    desk.write(
        "area.geojson",
        serde_json::json!({ "type": "Polygon", "coordinates": [ring] }).to_string(),
    );
    let plan = desk.plan("", "--all-streets --area area.geojson");
    assert_near(plan.figure("service_m"), 350.0, 1.0);
    assert_near(plan.figure("demand"), 350.0, 1.0);
    assert!(plan.path(&town).starts_with('A') && plan.rows.len() == 4);
}

#[test]
fn a_way_id_that_the_map_has_lost_gives_way_to_the_rows_names() {
    let rows = "osm_way,street,from,to\n99,First Street,Oak Avenue,Chelsea Avenue\n99,,,";
    let matched = Desk::with(&Town::grid()).match_rows(rows, "");
    assert_eq!(
        (matched.statuses(), matched.rows[0].length_m),
        (vec!["matched", "unmatched"], Some(100.0))
    );
    assert_eq!(
        [&matched.rows[0].reason_code, &matched.rows[1].reason_code],
        ["stale-way-id", "unknown-way"]
    );
}
