//! Small files in the binary formats.

use std::io::{Cursor, Write};

use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, PrimitiveBlock, PrimitiveGroup, Way};
use protobuf::Message;
use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};

use super::{Desk, Town};

/// Every way is an unnamed residential street. Nothing is compressed, so damage gets through.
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

/// From simple CSV. A cell that reads as a number becomes one.
pub fn xlsx(csv: &str) -> Vec<u8> {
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
        "<worksheet><sheetData>{}</sheetData></worksheet>",
        (1..).zip(csv.lines()).map(row).collect::<String>()
    );
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{schema}/{kind}' \
             Target='{target}'/></Relationships>"
        )
    };
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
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
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Writes `rows.shp` and its companions: one line, with a demand of 12.5.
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
