//! Recognises formats that cannot be read, so that the error can name the format and say how to
//! convert it.

/// The kind of program that can convert a format into one that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Converter {
    Gis,
    Unpacker,
    /// The program that made the file, which has to export the table.
    Exporter,
    /// No program, since the format holds no table.
    Nobody,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ForeignFormat {
    pub name: &'static str,
    pub converter: Converter,
}

pub const TOPOJSON: ForeignFormat = ForeignFormat { name: "TopoJSON", converter: Converter::Gis };
pub const ESRI_JSON: ForeignFormat = ForeignFormat { name: "Esri JSON", converter: Converter::Gis };
pub const SQLITE: ForeignFormat =
    ForeignFormat { name: "an SQLite or SpatiaLite database", converter: Converter::Gis };
pub const XML: ForeignFormat = ForeignFormat { name: "XML", converter: Converter::Exporter };

/// Each format's name, its converter, its extensions, and the bytes that its files may start with.
const KNOWN: [(&str, Converter, &str, &[&[u8]]); 23] = [
    ("a file geodatabase", Converter::Gis, "gdb gdbtable", &[]),
    ("MapInfo", Converter::Gis, "mif mid", &[b"!table"]),
    ("DXF", Converter::Gis, "dxf", &[]),
    ("DWG", Converter::Gis, "dwg", &[b"AC101", b"AC102", b"AC103"]),
    ("GML", Converter::Gis, "gml", &[]),
    ("GPX", Converter::Gis, "gpx", &[]),
    ("FlatGeobuf", Converter::Gis, "fgb", &[b"fgb\x03"]),
    ("Parquet", Converter::Gis, "parquet", &[b"PAR1\x15"]),
    ("Arrow", Converter::Gis, "arrow feather", &[b"ARROW1\0"]),
    ("a gzip archive", Converter::Unpacker, "", &[b"\x1f\x8b"]),
    ("a bzip2 archive", Converter::Unpacker, "bz2", &[]),
    ("a 7-Zip archive", Converter::Unpacker, "", &[b"7z\xbc\xaf"]),
    ("a RAR archive", Converter::Unpacker, "", &[b"Rar!\x1a"]),
    ("a tar archive", Converter::Unpacker, "tar", &[]),
    ("an Access database", Converter::Exporter, "mdb accdb", &[b"\0\x01\0\0Standard "]),
    ("a PDF", Converter::Exporter, "", &[b"%PDF-"]),
    ("a Word document", Converter::Exporter, "doc docx odt", &[b"{\\rtf"]),
    ("a Numbers document", Converter::Exporter, "numbers", &[]),
    (
        "a web page (HTML)",
        Converter::Exporter,
        "html htm",
        &[b"<!DOCTYPE html", b"<!doctype html", b"<html", b"<HTML", b"<table"],
    ),
    ("a QGIS project or style", Converter::Nobody, "qgs qgz qml qlr", &[]),
    ("an ArcGIS project or layer file", Converter::Nobody, "mxd aprx lyr lyrx", &[]),
    ("an OpenStreetMap extract", Converter::Nobody, "osm pbf", &[]),
    ("a picture", Converter::Nobody, "tif tiff", &[b"\x89PNG", b"\xff\xd8\xff"]),
];

/// The root element of each XML format, with that format's extension in `KNOWN`.
const XML_ROOTS: [(&str, &str); 5] = [
    ("FeatureCollection", "gml"),
    ("gpx", "gpx"),
    ("osm", "osm"),
    ("qgis", "qgs"),
    ("html", "html"),
];

pub fn by_extension(extension: &str) -> Option<ForeignFormat> {
    let known =
        KNOWN.iter().find(|(_, _, all, _)| all.split_whitespace().any(|each| each == extension));
    known.map(|&(name, converter, ..)| ForeignFormat { name, converter })
}

pub fn by_content(bytes: &[u8]) -> Option<ForeignFormat> {
    let bytes = bytes.trim_ascii_start();
    let known =
        KNOWN.iter().find(|(.., starts)| starts.iter().any(|start| bytes.starts_with(start)));
    known.map(|&(name, converter, ..)| ForeignFormat { name, converter })
}

pub fn by_xml_root(root: &str) -> ForeignFormat {
    let known = XML_ROOTS.iter().find(|(name, _)| *name == root);
    known.and_then(|(_, extension)| by_extension(extension)).unwrap_or(XML)
}
