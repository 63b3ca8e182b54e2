//! Tests depots, tips and end points that are given by an address or a name.

use serde_json::{Value, json};

use crate::support::{Desk, Town};

const ROWS: &str = "osm_way,demand\n1,5\n2,5";

/// Makes a grid of 200 m streets, with Long Road of 900 m. The yard is the outline `abcd`.
fn town() -> Town {
    let drawing = "A---B---C-----------------------------------J\n\
                   | h |   |                                   l\n\
                   D---E---F ab\n\
                   | s | k | dc m\n\
                   G---H---I";
    let streets = [("ABC", "First Street"), ("DEF", "Second Street"), ("GHI", "Third Street")];
    let others =
        [("ADG", "Oak Avenue"), ("BEH", "Elm Avenue"), ("CFI", "Pine Avenue"), ("CJ", "Long Road")];
    let add = |town: Town, (nodes, name): &(&str, &str)| town.way(nodes, &format!("name={name}"));
    let town = streets.iter().chain(&others).fold(Town::new(drawing), add);
    town.outline("abcda", "name=Töölö Council Depot, name:sv=Tölö depå, landuse=depot")
        .node('h', "addr:street=First Street, addr:housenumber=12")
        .node('s', "name=Grocer, shop=supermarket")
        .node('l', "name=Grocer, shop=supermarket")
        .node('m', "name=Long Road, amenity=pub")
        .node('k', "name=Töölö Council Depot, highway=bus_stop")
}

fn settings(desk: &Desk) -> Value {
    serde_json::from_str::<Value>(&desk.read("plan/summary.json")).unwrap()["settings"].take()
}

#[track_caller]
fn assert_at(found: &Value, expected: [f64; 2]) {
    let found: [f64; 2] = serde_json::from_value(found.clone()).unwrap();
    let degrees = (found[0] - expected[0]).hypot(found[1] - expected[1]);
    assert!(degrees < 5e-5, "{found:?} is not {expected:?}");
}

#[test]
fn a_depot_is_found_by_address_corner_name_or_short_street() {
    let (town, yard) = (town(), town().near('a', 12.5, -25.0));
    let desk = Desk::with(&town);
    desk.write("rows.csv", ROWS);
    for (written, expected, is_sure) in [
        ("12~First~St", town.near('h', 0.0, 0.0), true),
        ("First~Street~12,~Springfield", town.near('h', 0.0, 0.0), true),
        ("Second~St~&~Elm~Ave", town.near('E', 0.0, 0.0), true),
        ("toolo~council~depot", yard, true),
        ("Tölö~depå", yard, true),
        ("Töölö~Council~Depot,~20090~Springfield", yard, false),
        ("Council~Depot", yard, false),
    ] {
        let run = desk.try_plan(&format!("--depot {written}")).succeeded();
        assert_at(&settings(&desk)["depot"], expected);
        run.assert_says(if is_sure {
            &["Found `"]
        } else {
            &["warning", "`Töölö Council Depot`"]
        });
    }
    desk.try_plan("--depot Third~Street")
        .succeeded()
        .assert_says(&["the depot on Third Street, 0 m"]);
}

#[test]
fn a_site_that_is_in_doubt_is_refused_with_a_remedy() {
    let (town, desk) = (town(), Desk::with(&town()));
    desk.write("rows.csv", ROWS);
    let grocer = town.at('l');
    for (written, words) in [
        ("Grocer", &["--depot Grocer", "several places", &grocer[..6]][..]),
        ("Long~Road", &["whole street", "house number"]),
        ("99~First~Street", &["99", "corner"]),
        ("Toolo~Counsil~Depot", &["which has `Töölö Council Depot`"]),
        ("Tölö~depå,~Nosuch~Street~5", &["not on the map"]),
        ("Atlantis", &["no place of that name", "LON,LAT"]),
        ("9.001,45.x", &["LON,LAT in degrees"]),
    ] {
        desk.try_plan(&format!("--depot {written}")).assert_refused(words);
    }
}

#[test]
fn positions_and_addresses_mix_in_a_file_and_a_flag_replaces_both() {
    let (town, desk) = (town(), Desk::with(&town()));
    let scenario = format!(
        "osm = 'town.osm'\ndemands = 'rows.csv'\niterations = 100\n\
         depot = ['12 First Street', [{}]]\nend = 'Third St & Pine Ave'\n\
         [[tip]]\nposition = 'Tölö depå'\nunload_time = '3m'\n[[tip]]\nposition = [{}]",
        town.at('G'),
        town.at('H')
    );
    desk.write("rows.csv", ROWS).write("job.toml", scenario).run("plan job.toml").succeeded();
    let found = settings(&desk);
    assert_at(&found["depot"][0], town.near('G', 0.0, 0.0));
    assert_at(&found["depot"][1], town.near('h', 0.0, 0.0));
    assert_at(&found["end"], town.near('I', 0.0, 0.0));
    assert_eq!([&found["tip"][1]["name"], &found["tip"][1]["unload_time"]], ["Tölö depå", "3m"]);

    let flags = format!("--depot {} --end anywhere --tip First~St,~12,5m,North,~old", town.at('B'));
    desk.run(&format!("plan job.toml {flags}")).succeeded();
    let (found, house) = (settings(&desk), town.near('h', 0.0, 0.0));
    assert_at(&found["depot"], town.near('B', 0.0, 0.0));
    assert_eq!(found["end"], "anywhere");
    assert_eq!(
        found["tip"],
        json!([{ "position": house, "unload_time": "5m", "name": "North, old" }])
    );
}

#[test]
fn a_vehicle_type_has_its_own_address_or_the_general_one() {
    let (town, desk) = (town(), Desk::with(&town()));
    let scenario = "osm = 'town.osm'\ndemands = 'rows.csv'\niterations = 100\n\
                    depot = 'First St & Oak Ave'\n[[fleet]]\ncount = 1\n\
                    [[fleet]]\ncount = 1\ndepot = 'Third St & Pine Ave'";
    desk.write("rows.csv", "osm_way,vehicle\n1,1\n2,2").write("job.toml", scenario);
    let run = desk.run("plan job.toml").succeeded();
    run.assert_says(&["Found `First St & Oak Ave`"]);
    let summary: Value = serde_json::from_str(&desk.read("plan/summary.json")).unwrap();
    assert_at(&summary["vehicles"][0]["depot"], town.near('A', 0.0, 0.0));
    assert_at(&summary["vehicles"][1]["depot"], town.near('I', 0.0, 0.0));

    desk.write("job.toml", scenario.replace("Third St & Pine Ave", "Atlantis"));
    desk.run("plan job.toml").assert_refused(&["job.toml, line 9", "Atlantis"]);
}

#[test]
fn init_names_the_yards_of_the_map() {
    let desk = Desk::with(&town());
    desk.run("init town.osm").succeeded();
    assert!(desk.read("scenario.toml").contains("# Yards on the map: `Töölö Council Depot`."));
}
