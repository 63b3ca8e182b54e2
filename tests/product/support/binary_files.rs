//! Builds small test files in binary formats: PBF, XLSX, ODS, zip, dBASE, GeoPackage and shapefile.

use std::io::{Cursor, Write};
use std::path::Path;

use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, PrimitiveBlock, PrimitiveGroup, Way};
use protobuf::Message;
use rusqlite::Connection;
use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};

use super::{Desk, Town};

/// Encodes a town as OSM PBF, with every way an unnamed residential street. Nothing is compressed,
/// so damage to the bytes reaches the parser.
pub fn pbf(town: &Town, required_feature: &str) -> Vec<u8> {
    let steps = |values: Vec<i64>| {
        values.iter().scan(0, |last, &value| Some(value - std::mem::replace(last, value))).collect()
    };
    let axis = |axis: usize| {
        town.letters()
            .map(|letter| (town.near(letter, 0.0, 0.0)[axis] * 1e7).round() as i64)
            .collect()
    };
    let (mut nodes, mut ways) = (PrimitiveGroup::new(), PrimitiveGroup::new());
    let dense = nodes.dense.mut_or_insert_default();
    (dense.id, dense.lon, dense.lat) = (
        steps(town.letters().map(|letter| letter as i64).collect()),
        steps(axis(0)),
        steps(axis(1)),
    );
    for (id, (letters, _)) in (1..).zip(&town.ways) {
        let refs = steps(letters.chars().map(|letter| letter as i64).collect());
        ways.ways.push(Way { id: Some(id), keys: vec![1], vals: vec![2], refs, ..Way::new() });
    }
    let mut block = PrimitiveBlock { primitivegroup: vec![nodes, ways], ..PrimitiveBlock::new() };
    block.stringtable.mut_or_insert_default().s =
        ["", "highway", "residential"].map(|text| text.as_bytes().to_vec()).into();
    let header =
        HeaderBlock { required_features: vec![required_feature.into()], ..HeaderBlock::new() };
    [frame("OSMHeader", &header), frame("OSMData", &block)].concat()
}

fn frame(kind: &str, message: &impl Message) -> Vec<u8> {
    let (mut blob, mut header) = (Blob::new(), BlobHeader::new());
    blob.set_raw(message.write_to_bytes().unwrap());
    let blob = blob.write_to_bytes().unwrap();
    header.set_type(kind.into());
    header.set_datasize(blob.len() as i32);
    let header = header.write_to_bytes().unwrap();
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}

/// Builds a workbook from CSV without quotes. A cell that parses as a number is stored as one.
pub fn xlsx(csv: &str) -> Vec<u8> {
    xlsx_with(csv, "", "")
}

/// Builds a workbook from CSV, more rows given as XML, and merged ranges such as `A2:A4 B1:C1`.
pub fn xlsx_with(csv: &str, more_rows: &str, merges: &str) -> Vec<u8> {
    let merges: Vec<String> =
        merges.split_whitespace().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    let row = |(number, line): (usize, &str)| {
        let cell = |(column, text): (char, &str)| match text.parse::<f64>() {
            Ok(_) => format!("<c r='{column}{number}'><v>{text}</v></c>"),
            Err(_) => format!("<c r='{column}{number}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        format!(
            "<row r='{number}'>{}</row>",
            ('A'..).zip(line.split(',')).map(cell).collect::<String>()
        )
    };
    let sheet = format!(
        "<worksheet><sheetData>{}{more_rows}</sheetData><mergeCells>{}</mergeCells></worksheet>",
        (1..).zip(csv.lines()).map(row).collect::<String>(),
        merges.concat()
    );
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{schema}/{kind}' \
             Target='{target}'/></Relationships>"
        )
    };
    zipped(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            format!(
                "<workbook xmlns:r='{schema}'><sheets><sheet name='Rows' sheetId='1' \
                 r:id='r1'/></sheets></workbook>"
            ),
        ),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", sheet),
    ])
}

pub fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Builds an ODS spreadsheet from CSV and more rows given as XML. A cell that starts with `<` is
/// XML too.
pub fn ods(csv: &str, more_rows: &str) -> Vec<u8> {
    let cell = |text: &str| match text.starts_with('<') {
        true => text.to_string(),
        false => format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    let row = |line: &str| {
        format!(
            "<table:table-row>{}</table:table-row>",
            line.split(',').map(cell).collect::<String>()
        )
    };
    let rows: String = csv.lines().map(row).collect();
    zipped(&[(
        "content.xml",
        format!(
            "<office:body><table:table table:name='S'>{rows}{more_rows}</table:table></office:body>"
        ),
    )])
}

/// Builds a dBASE table. Each field has a name and a type letter, and is 20 characters wide. Each
/// row starts with its deletion flag.
pub fn dbase(fields: &[(&str, u8)], rows: &[(char, &[&str])]) -> Vec<u8> {
    let mut bytes = vec![3, 126, 1, 1];
    bytes.extend((rows.len() as u32).to_le_bytes());
    bytes.extend(
        [33 + 32 * fields.len() as u16, 1 + 20 * fields.len() as u16]
            .map(u16::to_le_bytes)
            .concat(),
    );
    for (name, kind) in fields {
        bytes.resize(bytes.len().next_multiple_of(32), 0);
        bytes.extend(format!("{name:\0<11}").bytes().chain([*kind, 0, 0, 0, 0, 20]));
    }
    bytes.resize(bytes.len().next_multiple_of(32), 0);
    bytes.push(0x0d);
    for (mark, cells) in rows {
        bytes.push(*mark as u8);
        cells.iter().for_each(|cell| bytes.extend(format!("{cell:>20}").bytes()));
    }
    bytes
}

type Positions<'a> = &'a [[f64; 2]];

/// Writes a GeoPackage and leaves it open, with its rows still in the write-ahead log, as QGIS
/// does. Each layer has a name, an EPSG code, and features of one point or one ring, each with a
/// `kg` of 2.5.
pub fn geopackage(path: &Path, layers: &[(&str, u32, &[Positions])]) -> Connection {
    let database = Connection::open(path).unwrap();
    let schema = "CREATE TABLE gpkg_contents (table_name, data_type);
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        PRAGMA journal_mode = WAL;";
    database.execute_batch(schema).unwrap();
    for (name, code, features) in layers {
        let layer = format!(
            "CREATE TABLE {name} (fid INTEGER PRIMARY KEY, geom, kg);
            INSERT INTO gpkg_contents VALUES ('{name}', 'features');
            INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', {code});
            INSERT INTO gpkg_spatial_ref_sys VALUES ({code}, 'EPSG', {code}, 'undefined');"
        );
        database.execute_batch(&layer).unwrap();
        for points in *features {
            let kind = if points.len() == 1 { vec![1] } else { vec![3, 1, points.len() as u32] };
            let mut blob = b"GP\0\x01\0\0\0\0\x01".to_vec();
            blob.extend(kind.into_iter().flat_map(u32::to_le_bytes));
            blob.extend(points.iter().flatten().flat_map(|figure| figure.to_le_bytes()));
            database
                .execute(&format!("INSERT INTO {name} (geom, kg) VALUES (?1, 2.5)"), [blob])
                .unwrap();
        }
    }
    database
}

/// Writes `rows.shp` and its sidecar files, holding one line with a demand of 12.5.
pub fn shapefile(desk: &Desk, line: [[f64; 2]; 2]) {
    let table = TableWriterBuilder::new().add_numeric_field("DEMAND".try_into().unwrap(), 10, 2);
    let mut record = Record::default();
    record.insert("DEMAND".into(), FieldValue::Numeric(Some(12.5)));
    let shape = shapefile::Polyline::new(line.map(|[x, y]| shapefile::Point::new(x, y)).into());
    shapefile::Writer::from_path(desk.path("rows.shp"), table)
        .unwrap()
        .write_shape_and_record(&shape, &record)
        .unwrap();
}
