//! plan.gpkg holds what the GeoJSON layers hold. CI has GDAL and QGIS judge it too.

use geo::BoundingRect;
use geozero::ToGeo;
use geozero::wkb::GpkgWkb;
use rusqlite::Connection;
use rusqlite::types::{FromSql, ValueRef};
use serde_json::{Value, json};

use crate::support::{Desk, Town};

fn column<T: FromSql>(desk: &Desk, file: &str, query: &str) -> Vec<T> {
    let database = Connection::open(desk.path(file)).unwrap();
    let mut query = database.prepare(query).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn layers(desk: &Desk, file: &str) -> Vec<String> {
    column(
        desk,
        file,
        "SELECT table_name FROM gpkg_contents WHERE data_type = 'features' ORDER BY rowid",
    )
}

fn assert_same(desk: &Desk, table: &str) {
    let (stem, database) =
        (table.replace('_', "-"), Connection::open(desk.path("plan/plan.gpkg")).unwrap());
    let layer: Value = serde_json::from_str(&desk.read(&format!("plan/{stem}.geojson"))).unwrap();
    let mut query = database.prepare(&format!("SELECT * FROM {table} ORDER BY fid")).unwrap();
    let mut rows = query.query([]).unwrap();
    for feature in layer["features"].as_array().unwrap() {
        let row = rows.next().unwrap().unwrap();
        let drawn: geojson::Geometry = serde_json::from_value(feature["geometry"].clone()).unwrap();
        let stored = GpkgWkb(row.get::<_, Vec<u8>>("geom").unwrap()).to_geo().unwrap();
        assert_eq!(stored, geo::Geometry::try_from(drawn).unwrap());
        for (name, value) in feature["properties"].as_object().unwrap() {
            let stored = match (row.get_ref(name.as_str()).unwrap(), value) {
                (ValueRef::Integer(truth), Value::Bool(_)) => json!(truth == 1),
                (ValueRef::Text(list), Value::Array(_)) => serde_json::from_slice(list).unwrap(),
                (ValueRef::Text(text), _) => json!(String::from_utf8_lossy(text)),
                (ValueRef::Integer(number), _) => json!(number),
                (ValueRef::Real(number), _) => json!(number),
                _ => Value::Null,
            };
            assert_eq!(&stored, value, "{name} in {table}");
        }
    }
    assert!(rows.next().unwrap().is_none());
    let style = format!(
        "SELECT styleQML FROM layer_styles WHERE f_table_name = '{table}' AND useAsDefault"
    );
    assert_eq!(
        column::<String>(desk, "plan/plan.gpkg", &style),
        [desk.read(&format!("plan/{stem}.qml"))]
    );
}

/// The index holds a tight box round each feature, and the recorded count is right.
fn assert_indexed(desk: &Desk, file: &str, table: &str) {
    let index = format!("rtree_{table}_geom");
    assert_eq!(column::<String>(desk, file, &format!("SELECT rtreecheck('{index}')")), ["ok"]);
    let blobs: Vec<Vec<u8>> = column(desk, file, &format!("SELECT geom FROM {table} ORDER BY fid"));
    let sides = ["minx", "miny", "maxx", "maxy"]
        .map(|side| column::<f64>(desk, file, &format!("SELECT {side} FROM {index} ORDER BY id")));
    for (at, blob) in blobs.iter().enumerate() {
        let bounds = GpkgWkb(blob).to_geo().unwrap().bounding_rect().unwrap();
        let ([west, south, east, north], min, max) =
            (sides.each_ref().map(|side| side[at]), bounds.min(), bounds.max());
        let margins = [min.x - west, min.y - south, east - max.x, north - max.y];
        assert!(margins.iter().all(|margin| (0.0..1e-5).contains(margin)), "{margins:?}");
    }
    let number = |query: String| column::<u32>(desk, file, &query)[0] as usize;
    let own = format!("WHERE table_name = '{table}'");
    assert_eq!(sides[0].len(), blobs.len());
    assert_eq!(number(format!("SELECT feature_count FROM gpkg_ogr_contents {own}")), blobs.len());
    assert_eq!(number(format!("SELECT count(*) FROM gpkg_extensions {own}")), 1);
}

#[test]
fn match_has_an_index_too_and_a_deleted_feature_leaves_the_index_and_the_count() {
    let (desk, file) = (Desk::with(&Town::large_grid()), "match/match.gpkg");
    desk.match_rows(&crate::revising::grid_rows(), "");
    assert_indexed(&desk, file, "matched_lines");
    let database = Connection::open(desk.path(file)).unwrap();
    assert_eq!(database.execute("DELETE FROM matched_lines WHERE fid % 2", []), Ok(40));
    assert_indexed(&desk, file, "matched_lines");
}

#[test]
fn every_layer_is_there_with_its_features_and_its_style() {
    let town = Town::grid().way("FI", "access=no");
    let (desk, point) = (Desk::with(&town), |east| town.beside('E', east, 5.0).replace(',', " "));
    let rows = format!(
        "id,osm_way,geometry\n007,1,\nclosed,7,\nbin,,POINT ({})\nfar,,POINT ({})\nfar line,,{}",
        point(20.0),
        point(900.0),
        town.line("CF", 900.0, 0.0)
    );
    desk.plan(&format!("{rows}\ngone,3,"), "");
    desk.plan(&format!("{rows}\nnew,2,"), "--previous plan");

    let tables = layers(&desk, "plan/plan.gpkg");
    assert_eq!(
        tables.join(" "),
        "places unserved unmatched_points unmatched_lines matched_points matched_lines \
         routes changes"
    );
    tables.iter().for_each(|table| assert_same(&desk, table));
    tables.iter().for_each(|table| assert_indexed(&desk, "plan/plan.gpkg", table));
    let rows = "SELECT id || ' ' || status || ' ' || typeof(row) FROM demands LIMIT 2";
    assert_eq!(
        column::<String>(&desk, "plan/plan.gpkg", rows),
        ["007 served integer", "closed unserved integer"]
    );
}

#[test]
fn a_week_has_the_routes_of_all_days_in_one_layer() {
    let desk = Desk::with(&Town::grid());
    desk.write("rows.csv", "osm_way,day,vehicle\n1,Mon,1\n2,Tue,2");
    desk.try_plan("--days Mon,Tue --vehicles 2").succeeded();
    let week = "plan/plan.gpkg";
    assert_eq!(layers(&desk, week), ["places", "matched_lines", "routes", "zones"]);
    layers(&desk, week).iter().for_each(|table| assert_indexed(&desk, week, table));
    for day in ["mon", "tue"] {
        let legs = "SELECT vehicle || ' ' || seq || ' ' || hex(geom) FROM routes";
        let own: Vec<String> = column(&desk, &format!("plan/{day}/plan.gpkg"), legs);
        assert!(!own.is_empty());
        assert_eq!(column::<String>(&desk, week, &format!("{legs} WHERE day = '{day}'")), own);
    }
    let style = "SELECT styleQML FROM layer_styles WHERE f_table_name = 'routes'";
    let style = column::<String>(&desk, week, style).concat();
    assert!(style.contains("Vehicle 1") && style.contains("Vehicle 2"));
}

#[test]
fn one_that_was_only_opened_is_replaced_and_one_that_was_edited_is_kept() {
    let desk = Desk::with(&Town::grid());
    let open = || {
        let database = Connection::open(desk.path("plan/plan.gpkg")).unwrap();
        database.execute_batch("PRAGMA journal_mode = WAL; SELECT count(*) FROM routes").unwrap();
        database
    };
    desk.plan("osm_way\n1", "");
    drop(open());
    desk.write("plan/plan.gpkg-wal", "").plan("osm_way\n2", "");
    assert!(!desk.path("plan/kept").exists() && !desk.path("plan/plan.gpkg-wal").exists());

    // This is how QGIS leaves the file when it crashes: the edit is saved, but only in the log.
    let database = open();
    database.execute_batch("UPDATE demands SET street = 'mine'").unwrap();
    let files = ["plan/plan.gpkg", "plan/plan.gpkg-wal"]
        .map(|name| (name, std::fs::read(desk.path(name)).unwrap()));
    drop(database);
    for (name, bytes) in files {
        desk.write(name, bytes);
    }
    desk.plan("osm_way\n3", "");
    let streets = "SELECT DISTINCT street FROM demands";
    assert_eq!(column::<String>(&desk, "plan/kept/1/plan.gpkg", streets), ["mine"]);
    assert!(!column::<String>(&desk, "plan/plan.gpkg", streets).contains(&"mine".into()));
}
