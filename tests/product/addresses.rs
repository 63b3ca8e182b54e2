//! Tests the matching of rows that give a house address or a corner.

use crate::support::{Desk, Results, Town, assert_near};

/// Makes a town with odd numbers north of West 20th Street and even ones south of it. Mill Lane is
/// way 2.
fn town() -> Town {
    let town = Town::new("  a     b   p q\nA---------B-------C\n  c   d     r s\n          D")
        .way("ABC", "name=West 20th Street, name:sv=Tjugonde gatan")
        .way("BD", "name=Mill Lane");
    let houses = [('a', "1"), ('b', "7"), ('c', "2"), ('d', "12-14"), ('p', "21a"), ('q', "21b")];
    houses.iter().fold(town, |town, (node, number)| {
        town.node(*node, &format!("addr:street=West 20th Street, addr:housenumber={number}"))
    })
}

/// Returns how many metres east of node A the first row of the last match lies.
fn metres_east(desk: &Desk) -> f64 {
    let layer: serde_json::Value =
        serde_json::from_str(&desk.read("match/matched-points.geojson")).unwrap();
    let position = layer["features"][0]["geometry"]["coordinates"].to_string();
    let lon: f64 = position.trim_start_matches('[').split(',').next().unwrap().parse().unwrap();
    (lon - 9.0) * 111_195.08 * 45_f64.to_radians().cos()
}

#[test]
fn an_address_is_found_in_every_order_and_spelling() {
    let desk = Desk::with(&town());
    for (rows, east) in [
        ("address\n7 W 20TH ST", 200.0),
        ("address\n\"7 West 20th Street, New York, NY 10011\"", 200.0),
        ("address\n7 W 20th St New York NY 10011", 200.0),
        ("address\n\"Flat 2, 7 West 20th Street\"", 200.0),
        ("adresse\n\"Tjugonde gatan 7, 00100 Helsingfors\"", 200.0),
        ("indirizzo\n\"West 20th Street, n. 21/B\"", 350.0),
        ("address\n21 A West 20th Street", 300.0),
        ("address\n14 W 20th St", 150.0),
        ("address\n12-14 W 20th St", 150.0),
        ("street,number\nW 20th St,21b", 350.0),
        ("address,street\n7,W 20th", 200.0),
        ("name,address\nMill Lane Bakery,7 W 20th St", 200.0),
        ("street\n7 W 20th St", 200.0),
        ("street\nTjugonde gatan 7", 200.0),
        ("street,cross street\nW 20th St,Mill Ln", 250.0),
        ("street,from\nW 20th St,Mill Ln", 250.0),
        ("address\nW 20th St & Mill Lane", 250.0),
        ("street\nW 20th St / Mill Lane", 250.0),
    ] {
        let matched = desk.match_rows(rows, "");
        assert_eq!(
            (matched.ways(), matched.codes(), matched.rows[0].length_m),
            (vec!["1"], vec![""], Some(0.0)),
            "{rows}"
        );
        assert_near(metres_east(&desk), east, 1.0);
    }
}

#[test]
fn a_missing_number_is_put_between_its_neighbours_on_its_own_side_or_nowhere() {
    let desk = Desk::with(&town());
    let matched =
        desk.match_rows("number,street\n5,W 20th St\n16,W 20th St\n3,Mill Lane\n21c,W 20th St", "");
    assert_eq!(
        matched.codes(),
        ["interpolated", "unknown-house", "unknown-house", "near-house-number"]
    );
    assert!(matched.rows[0].reason.contains("1 and 7"));
    assert_near(metres_east(&desk), 150.0, 1.0);
    matched.run.assert_says(&["warning", "1 row", "between its neighbours"]);
}

#[test]
fn a_house_is_served_at_its_own_kerb_and_stays_so_in_the_plans_layer() {
    let (town, rows) = (town(), "address\n1 W 20th St\n5 W 20th St\n2 W 20th St");
    let desk = Desk::with(&town);
    let headings = |plan: Results| {
        let is_eastward = |id: &str| {
            plan.services()
                .iter()
                .find(|leg| leg.rows == [id])
                .map(|leg| leg.line[0][0] < leg.line[1][0])
        };
        ["1", "2", "3"].map(|id| is_eastward(id).unwrap())
    };
    assert_eq!(headings(desk.plan(rows, "")), [false, false, true]);
    desk.write("again.geojson", desk.read("plan/matched-points.geojson"));
    assert_eq!(headings(desk.plan("", "--demands again.geojson")), [false, false, true]);
}

#[test]
fn a_building_has_its_address_at_its_middle_also_by_way_of_relations() {
    let town = town();
    let outline = "<nd ref='112'/><nd ref='113'/><nd ref='115'/><nd ref='114'/><nd ref='112'/>";
    let number = "<tag k='addr:housenumber' v='40'/>";
    let street = "<tag k='addr:street' v='West 20th Street'/>";
    let member = |role| format!("<member type='way' ref='9' role='{role}'/>");
    for building in [
        format!("<way id='9'>{outline}{number}{street}</way>"),
        format!(
            "<way id='9'>{outline}</way><relation id='1'>{}{number}{street}</relation>",
            member("outer")
        ),
        format!(
            "<way id='9'>{outline}{number}</way><relation id='1'>{}<tag k='type' v='associatedStreet'/><tag k='name' v='West 20th Street'/></relation>",
            member("house")
        ),
    ] {
        let desk = Desk::with(&town);
        desk.write("town.osm", town.xml().replace("</osm>", &format!("{building}</osm>")));
        assert_eq!(desk.match_rows("address\n40 W 20th St", "").codes(), [""]);
        assert_near(metres_east(&desk), 325.0, 1.0);
    }
}

#[test]
fn one_address_in_two_towns_needs_its_town_or_postcode() {
    let far = " ".repeat(60);
    let house = |town, code| {
        format!(
            "addr:street=High Street, addr:housenumber=1, addr:city={town}, addr:postcode={code}"
        )
    };
    let town = Town::new(&format!("  a  {far}  b\nA---B{far}C---D"))
        .way("AB", "name=High Street")
        .way("CD", "name=High Street")
        .streets("BC");
    let town = town.node('a', &house("Upton", "AB1 2CD")).node('b', &house("Downton", "EF3 4GH"));
    let rows = "address\n1 High Street\n\"1 High Street, Downton\"\n1 High Street AB1 2CD";
    let matched = Desk::with(&town).match_rows(rows, "");
    assert_eq!(
        (matched.codes(), matched.ways()),
        (vec!["ambiguous-house", "", ""], vec!["", "2", "1"])
    );
}

#[test]
fn an_address_beside_coordinates_chooses_the_street() {
    let town = town();
    let (desk, corner) = (Desk::with(&town), town.beside('B', 5.0, -15.0));
    assert_eq!(desk.match_rows(&format!("lon,lat\n{corner}"), "").ways(), ["2"]);
    assert_eq!(
        desk.match_rows(&format!("address,lon,lat\n20 W 20th St,{corner}"), "").ways(),
        ["1"]
    );
    let [lon, lat] = town.near('B', 5.0, -15.0);
    let in_one_cell =
        format!("id,location\n1,\"20 W 20th St\nNew York, NY\n({lat}, {lon})\"\n2,7 W 20th St");
    assert_eq!(desk.match_rows(&in_one_cell, "").ways(), ["1", "1"]);
}

#[test]
fn a_row_that_names_a_spot_never_becomes_a_whole_street() {
    let town = town();
    let (desk, at) = (Desk::with(&town), town.at('A'));
    for (rows, code) in [
        ("address\nMill Lane".to_string(), "no-house-number"),
        ("street\n99 Mill Lane".into(), "unknown-house"),
        ("street,number\nMill Lane,\nW 20th St,1\nW 20th St,7".into(), "no-house-number"),
        ("street,house number\nMill Lane,s/n".into(), "bad-address"),
        ("street,cross street\nMill Lane,Elm Road".into(), "unknown-cross-street"),
        (
            format!("street,lon,lat\nMill Lane,,\nW 20th St,{at}\nW 20th St,{at}"),
            "blank-coordinates",
        ),
    ] {
        let matched = desk.match_rows(&rows, "");
        assert_eq!((matched.statuses()[0], matched.codes()[0]), ("unmatched", code), "{rows}");
    }
    let numbered_rows = desk.match_rows("nr,street\n1,Mill Lane\n2,W 20th St", "");
    assert_eq!(numbered_rows.rows[0].length_m, Some(100.0));
}

#[test]
fn a_name_is_guessed_only_with_support_and_with_a_warning() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let alone = desk.match_rows("street\nCheslea Avenue", "");
    assert!(alone.statuses() == ["unmatched"] && alone.rows[0].reason.contains("`Chelsea Avenue`"));
    let between = desk.match_rows("street,from,to\nCheslea Avenue,First Street,Second Street", "");
    assert_eq!(between.codes(), ["guessed-name"]);
    between.run.assert_says(&["warning", "`Cheslea Avenue` is taken as `Chelsea Avenue`"]);

    let town = Town::new("  a\nA---B")
        .way("AB", "name=Via Giuseppe Verdi")
        .node('a', "addr:street=Via Giuseppe Verdi, addr:housenumber=3");
    let codes = |rows| Desk::with(&town).match_rows(rows, "").codes().join(" ");
    assert_eq!(
        codes("address\nVia Verdi 3\nVia Verdi 5\nVia Giuseppe Verda 3"),
        "guessed-name unknown-street unknown-street"
    );
    assert_eq!(codes("address\nVia Verdi 3\nVia Giuseppe Verdi 3"), "name-taken ");
}

#[test]
fn a_table_that_is_implausible_as_a_whole_is_warned_of() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let repeated = desk.match_rows("street,building\nOak Avenue,1\nOak Avenue,3\nOak Avenue,5", "");
    repeated.run.assert_says(&["warning", "3 rows each take the whole of Oak Avenue"]);

    let bins = |east: f64, north: f64, street: &str| {
        let along = |step: u8| f64::from(step) * 13.0;
        let spots =
            (0..14).flat_map(|step| [(along(step) + east, north), (east, north - along(step))]);
        let rows: Vec<String> = spots
            .map(|(east, north)| format!("{street},{}", town.beside('A', east, north)))
            .collect();
        desk.match_rows(&format!("street,lon,lat\n{}", rows.join("\n")), "").run
    };
    assert!(!bins(4.0, 4.0, "").stderr.contains("warning"));
    bins(-45.0, 45.0, "").assert_says(&["warning", "to the southeast", "--crs"]);
    bins(4.0, 4.0, "Pine Avenue").assert_says(&["warning", "of the 28 points that name a street"]);
}
