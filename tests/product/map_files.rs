//! Tests map files as editors, Overpass and merging tools write them.

use crate::support::{Desk, Town};

/// Makes a desk whose map has the XML `extra` inserted before its closing tag.
fn desk_with(town: &Town, extra: &str) -> Desk {
    let desk = Desk::with(town);
    desk.write("town.osm", town.xml().replace("</osm>", &format!("{extra}</osm>")));
    desk
}

#[test]
fn the_newest_version_of_a_way_counts_wherever_it_stands() {
    let town = Town::two_ways_round("highway=footway");
    let version = |number: u32, tags: &str| {
        format!("<way id='9' version='{number}'><nd ref='66'/><nd ref='67'/>{tags}</way>")
    };
    let street = "<tag k='highway' v='residential'/>";
    let one_way = format!("{street}<tag k='oneway' v='yes'/>");
    for (versions, expected) in [
        ([version(1, street), version(2, &one_way)], "ABCECDA"),
        ([version(2, &one_way), version(1, street)], "ABCECDA"),
        ([version(2, "<tag k='building' v='yes'/>"), version(1, street)], "ADCECDA"),
    ] {
        let plan = desk_with(&town, &versions.concat()).plan("osm_way\n1", "");
        assert_eq!(plan.path(&town), expected);
        plan.run.assert_says(&["1 outdated way"]);
    }
}

#[test]
fn an_export_that_ends_in_a_remark_is_warned_of() {
    let desk = desk_with(&Town::grid(), "<remark> runtime error: Query timed out </remark>");
    let plan = desk.plan("osm_way\n1", "");
    plan.run.assert_says(&["warning", "\"runtime error: Query timed out\""]);
    assert_eq!(plan.summary["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn ways_that_carry_their_own_positions_need_no_nodes() {
    let town = Town::new("A---B");
    let node = |letter: char| {
        let [lon, lat] = town.near(letter, 0.0, 0.0);
        format!("<nd ref='{}' lon='{lon}' lat='{lat}'/>", u32::from(letter))
    };
    let way =
        format!("<way id='1'>{}{}<tag k='highway' v='residential'/></way>", node('A'), node('B'));
    let desk = Desk::with(&town);
    let plan = desk.write("town.osm", format!("<osm>{way}</osm>")).plan("osm_way\n1", "");
    assert_eq!(plan.path(&town), "ABA");
    plan.run.assert_says(&["no barriers"]);
}

#[test]
fn a_walker_crosses_a_square_that_is_drawn_as_a_relation_and_a_truck_does_not() {
    let town = Town::new(&format!("A---B-C---E\n    x y{}D", "\n".repeat(20))).streets("CE ADC AB");
    let square = "<way id='8'><nd ref='66'/><nd ref='67'/><nd ref='121'/></way>\
                  <way id='9'><nd ref='121'/><nd ref='120'/><nd ref='66'/></way>\
                  <relation id='1'><member type='way' ref='8' role='outer'/>\
                  <member type='way' ref='9' role='outer'/><tag k='type' v='multipolygon'/>\
                  <tag k='highway' v='pedestrian'/></relation>";
    let desk = desk_with(&town, square);
    assert_eq!(desk.plan("osm_way\n1", "--mode foot").path(&town), "ABCECBA");
    assert_eq!(desk.plan("osm_way\n1", "").path(&town), "ADCECDA");
}
