//! Tests the files for other systems: the stops in order, and tracks for a navigation app.

use std::collections::BTreeSet;
use std::io::Read;

use crate::support::{Desk, Town};

#[test]
fn stops_come_in_order_with_the_tables_own_columns() {
    let town = Town::new("A-------B").way("AB", "name=Oak Road").placed_at(-70.0, 45.0);
    let door = |id: &str, east: f64| format!("{id},{},Ms {id}", town.beside('A', east, -8.0));
    // Doors b and c lie so close together that one leg serves both.
    let rows = ["ID,lon,lat,Customer".into(), door("c", 103.0), door("a", 40.0), door("b", 100.0)];
    let desk = Desk::with(&town);
    desk.plan(&rows.join("\n"), "--service mail");

    let heading =
        "\u{feff}vehicle,order,time,step,id,street,side,table_ID,lon,lat,Customer,map_credit";
    assert_eq!(desk.read("plan/stops.csv").lines().next(), Some(heading));
    assert_eq!(
        desk.columns(
            "plan/stops.csv",
            &["vehicle", "order", "step", "id", "street", "side", "Customer"]
        ),
        [
            "1 1 1 a Oak Road right Ms a",
            "1 2 1 b Oak Road right Ms b",
            "1 3 1 c Oak Road right Ms c"
        ]
    );
    assert!(desk.columns("plan/stops.csv", &["time"]).is_sorted_by(|one, next| one < next));
    assert!(desk.columns("plan/stops.csv", &["lon"]).iter().all(|lon| lon.starts_with("-69.99")));
}

#[test]
fn a_line_is_one_visit_for_each_pass_however_many_segments_it_has() {
    let desk = Desk::with(&Town::new("A---B---C\n    |\n    D").streets("ABC BD"));
    desk.plan("osm_way\n1", "--service sweeping");
    assert_eq!(desk.columns("plan/stops.csv", &["id", "side", "step"]), ["1 right 1", "1 right 2"]);
}

/// Returns the position and the time of each point, for each track segment of a GPX file.
fn segments(gpx: &str) -> Vec<Vec<(&str, &str)>> {
    let points = |segment| {
        str::split(segment, "<trkpt ").skip(1).map(|point: &str| {
            let (position, rest) = point.split_once("><time>").unwrap();
            (position, rest.split('<').next().unwrap())
        })
    };
    gpx.split("<trkseg>").skip(1).map(|segment| points(segment).collect()).collect()
}

#[test]
fn the_pieces_make_up_the_day_and_none_comes_to_a_place_twice() {
    let desk = Desk::with(&Town::large_grid());
    desk.plan("", "--all-streets --start 23:30 --shift 9h --break-after 1h");
    let (whole, pieces) =
        (desk.read("plan/vehicle-01.gpx"), desk.read("plan/pieces-vehicle-01.gpx"));
    assert!(whole.contains("<name>Take the break (30 min)</name></wpt>"));
    let (whole, pieces) = (segments(&whole).concat(), segments(&pieces));
    assert!(whole.is_sorted_by_key(|&(_, time)| time) && whole[0].1.ends_with("T23:30:00Z"));

    let mut joined = pieces.concat();
    joined.dedup();
    assert!(pieces.len() > 3 && joined == whole);
    for piece in &pieces {
        assert_eq!(piece.iter().map(|&(at, _)| at).collect::<BTreeSet<_>>().len(), piece.len());
    }

    let file = std::fs::File::open(desk.path("plan/pieces-vehicle-01.zip")).unwrap();
    let (mut archive, mut second) = (zip::ZipArchive::new(file).unwrap(), String::new());
    archive.by_name("vehicle-01-002.gpx").unwrap().read_to_string(&mut second).unwrap();
    assert_eq!((archive.len(), segments(&second)), (pieces.len(), vec![pieces[1].clone()]));
}

#[test]
fn a_piece_ends_before_it_would_cross_itself_on_a_bridge() {
    let drawing = "    N\n    |\nA-------B\n    |   |\n    D---C";
    let town = Town::new(drawing).way("ABCD", "oneway=yes").way("DN", "oneway=yes, bridge=yes");
    let desk = Desk::with(&town.way("NA", "oneway=yes"));
    desk.plan("osm_way\n1", "");
    let gpx = desk.read("plan/pieces-vehicle-01.gpx");
    assert_eq!(segments(&gpx).iter().map(Vec::len).collect::<Vec<_>>(), [4, 3]);
}
