//! Tests GeoPackage, zip, KML and JSON input, polygons as rows, and the refusal of unsupported
//! formats.

use crate::support::{Desk, Town, assert_near, geopackage, shapefile, zipped};

/// Returns a closed ring round the block ABED, 10 m outside it.
fn ring(town: &Town) -> [[f64; 2]; 5] {
    let corners = [
        ('A', -10.0, 10.0),
        ('B', 10.0, 10.0),
        ('E', 10.0, -10.0),
        ('D', -10.0, -10.0),
        ('A', -10.0, 10.0),
    ];
    corners.map(|(node, east, north)| town.near(node, east, north))
}

fn polygon(town: &Town) -> String {
    format!("\"POLYGON (({}))\"", ring(town).map(|[lon, lat]| format!("{lon} {lat}")).join(", "))
}

#[test]
fn a_geopackage_is_read_while_it_is_open_and_each_file_takes_its_own_layer() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    // The bins are in UTM zone 32: one by First Street, and one by Töölö Street.
    let bins: &[&[[f64; 2]]] = &[&[[500_050.0, 4_982_953.0]], &[[500_050.0, 4_982_753.0]]];
    let _open = geopackage(
        &desk.path("city.gpkg"),
        &[("bins", 32632, bins), ("zone", 4326, &[&ring(&town)])],
    );
    assert!(desk.path("city.gpkg-wal").exists());
    let plan = desk.plan("", "--demands city.gpkg --area city.gpkg");
    assert_eq!((plan.statuses(), plan.figure("demand")), (vec!["served", "skipped"], 2.5));
    plan.run.assert_says(&["UTM zone 32N (EPSG:32632), as the file says"]);
    assert_eq!(desk.plan("", "--demands city.gpkg --layer zone").statuses(), ["served"]);
    desk.try_plan("--demands city.gpkg --layer drains")
        .assert_refused(&["no such layer", "`bins`, `zone`"]);

    let _open =
        geopackage(&desk.path("two.gpkg"), &[("glass", 32632, bins), ("paper", 32632, &bins[1..])]);
    desk.try_plan("--demands two.gpkg").assert_refused(&["--layer", "`glass`, `paper`"]);
    assert_eq!(desk.plan("", "--demands two.gpkg --layer Paper").ways(), ["3"]);
}

#[test]
fn a_zip_is_read_without_unpacking_it() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    shapefile(&desk, [town.near('A', 0.0, 0.0), town.near('B', 0.0, 0.0)]);
    let part = |name| std::fs::read(desk.path(name)).unwrap();
    let mut files = vec![
        ("data/ROWS.SHP", part("rows.shp")),
        ("data/ROWS.DBF", part("rows.dbf")),
        ("readme.txt", "Hello".into()),
        ("__MACOSX/._a.shp", vec![0]),
    ];
    assert_eq!(desk.match_file("a.zip", zipped(&files), "").demands(), [12.5]);
    files.push(("other.csv", "osm_way,kg\n2,heavy".into()));
    desk.try_match("a.zip", zipped(&files), "").assert_refused(&["--layer", "`other.csv`"]);
    assert_eq!(desk.match_file("a.zip", zipped(&files), "--layer rows").ways(), ["1"]);
    desk.try_match("a.zip", zipped(&files), "--layer other").assert_refused(&["other.csv, line 2"]);
}

#[test]
fn kml_is_read_with_its_data_in_any_form_also_as_kmz_and_as_overrides() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let point =
        format!("<Point><coordinates> {},0 </coordinates></Point>", town.beside('A', 50.0, 3.0));
    let line = format!(
        "<MultiGeometry><LineString><coordinates>{}\n{}</coordinates></LineString></MultiGeometry>",
        town.at('D'),
        town.at('E')
    );
    let data = "<ExtendedData><Data name='kg'><value>1&#48;</value></Data></ExtendedData>";
    let html =
        "<description><![CDATA[<table><tr><td>kg</td><td>20</td></tr></table>]]></description>";
    let folder = |name: &str, inner: String| {
        format!("<Folder><name>{name}</name><Placemark>{inner}</Placemark></Folder>")
    };
    let kml = format!(
        "<?xml version='1.0'?><kml><Document>{}{}</Document></kml>",
        folder("A &amp; B", format!("{data}{point}")),
        folder("C", format!("{html}{line}"))
    );
    for (name, bytes) in
        [("rows.kml", kml.clone().into_bytes()), ("rows.kmz", zipped(&[("doc.kml", &kml)]))]
    {
        let all = desk.match_file(name, &bytes, "");
        assert_eq!((all.ways(), all.demands()), (vec!["1", "2"], vec![10.0, 20.0]));
        all.run.assert_says(&["all of the layers `A & B`, `C`"]);
        assert_eq!(desk.match_file(name, &bytes, "--layer C").ways(), ["2"]);
    }
    desk.try_match("rows.kml", &kml[..kml.len() - 17], "").assert_refused(&["cut short"]);

    let action = "<ExtendedData><SchemaData><SimpleData name='action'>close</SimpleData></SchemaData></ExtendedData>";
    desk.write("local.kml", format!("<kml>{}</kml>", folder("", format!("{action}{line}"))));
    assert_eq!(desk.plan("osm_way\n2", "--overrides local.kml").statuses(), ["partial"]);
}

#[test]
fn json_records_are_read_however_a_portal_wraps_them() {
    let town = Town::grid();
    let (desk, [lon, lat]) = (Desk::with(&town), town.near('D', 50.0, 3.0));
    let plain = format!(r#"{{"kg": 4, "lon": {lon}, "lat": "{lat}"}}"#);
    for json in [
        format!("[{plain}]"),
        plain.clone(),
        format!(r#"{{"total_count": 1, "results": [{plain}]}}"#),
        format!(r#"{{"success": true, "result": {{"fields": [], "records": [{plain}]}}}}"#),
        format!(r#"[{{"kg": 4, "location": {{"latitude": {lat}, "longitude": {lon}}}}}]"#),
        format!(r#"[{{"kg": 4, "the_geom": {{"type": "Point", "coordinates": [{lon}, {lat}]}}}}]"#),
        format!(r#"[{{"fields": {{"kg": 4, "geo_point_2d": [{lat}, {lon}]}}}}]"#),
    ] {
        let matched = desk.match_file("rows.json", &json, "");
        assert_eq!((matched.ways(), matched.demands()), (vec!["2"], vec![4.0]), "{json}");
    }
}

#[test]
fn any_other_known_format_is_refused_by_name_with_the_way_to_convert_it() {
    let desk = Desk::with(&Town::grid());
    let geodatabase = zipped(&[("city.gdb/a00000001.gdbtable", "")]);
    for (name, bytes, words) in [
        ("a.json", &br#"{"type": "Topology", "objects": {}}"#[..], ["TopoJSON", "ogr2ogr"]),
        (
            "a.json",
            br#"{"geometryType": "esriGeometryPoint", "features": []}"#,
            ["Esri JSON", "QGIS"],
        ),
        ("a.xml", b"<?xml version='1.0'?><wfs:FeatureCollection/>", ["GML", "QGIS"]),
        ("a.gpx", b"", ["GPX", "QGIS"]),
        ("a.tab", b"!table\n!version 300", ["MapInfo", "QGIS"]),
        ("a.dat", b"PAR1\x15\0", ["Parquet", "QGIS"]),
        ("a.zip", &geodatabase, ["file geodatabase", "QGIS"]),
        ("a.csv.gz", b"\x1f\x8b\x08", ["gzip", "Unpack"]),
        ("a.xls", b"<html><table>", ["HTML", "Export"]),
        ("a.csv", b"%PDF-1.7", ["PDF", "Export"]),
    ] {
        desk.try_match(name, bytes, "").assert_refused(&words);
    }
}

#[test]
fn a_polygon_means_the_streets_inside_it_and_a_building_is_a_stop() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    let plan = desk.plan(&format!("wkt,kg\n{},88", polygon(&town)), "");
    assert_eq!((plan.statuses(), plan.figure("demand")), (vec!["served"], 88.0));
    assert_near(plan.figure("service_m"), 440.0, 1.0);
    plan.services().iter().for_each(|leg| assert_near(leg.demand, leg.length_m / 5.0, 0.1));

    let corners = [(40.0, 10.0), (60.0, 10.0), (50.0, 20.0), (40.0, 10.0)]
        .map(|(east, north)| town.beside('D', east, north).replace(',', " "));
    let building = desk.match_rows(&format!("wkt\n\"POLYGON (({}))\"", corners.join(",")), "");
    assert_eq!((building.ways(), building.codes()), (vec!["2"], vec!["area-as-point"]));
}

#[test]
fn a_filter_applies_to_whichever_of_the_area_and_the_table_has_its_column() {
    let town = Town::grid();
    let desk = Desk::with(&town);
    desk.write(
        "zones.csv",
        format!(
            "day,wkt\nMon,{}\nTue,\"POLYGON ((8 44, 10 44, 10 46, 8 46, 8 44))\"",
            polygon(&town)
        ),
    );
    let metres = |flags| {
        desk.plan("osm_way,kind\n1,glass\n3,glass\n2,paper", &format!("--area zones.csv {flags}"))
            .figure("service_m")
            .round()
    };
    assert_eq!([metres("--all-streets"), metres("--all-streets --where day=Mon")], [1200.0, 440.0]);
    assert_eq!(metres("--where day=Mon --where kind=glass"), 110.0);
    desk.try_plan("--area zones.csv --where week=1").assert_refused(&["no column `week`"]);
    desk.try_plan("--area zones.csv --all-streets --where kind=glass")
        .assert_refused(&["zones.csv", "no column `kind`"]);
    desk.try_plan("--all-streets --where day=Mon")
        .succeeded()
        .assert_says(&["warning", "--where has no effect"]);
}
