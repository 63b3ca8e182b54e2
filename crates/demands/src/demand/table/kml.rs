//! Reads KML. Each placemark is a row, and each folder is a layer.

use quick_xml::escape::unescape;
use roundsman_messages::Result;

use super::features::Features;
use super::markup::{Markup, walk};
use super::{
    Cell, MOST_ROWS, Source, Table, TableFault, TableNotice, TableRequest, foreign, layers,
    too_large,
};
use crate::demand::crs::{CrsClaim, CrsSource};

pub fn read(source: Source, text: &str, request: TableRequest) -> Result<Table> {
    if text.matches("<Placemark").count() > MOST_ROWS {
        return Err(source.refuse(too_large()));
    }
    let mut reader = KmlReader::default();
    walk(text, |markup| reader.take(markup)).map_err(|fault| source.refuse(fault))?;
    let mut folders: Vec<String> =
        reader.placemarks.iter().map(|each| each.folder.clone()).collect();
    folders.sort();
    folders.dedup();
    let chosen = layers::named_or_all(source, &folders, request.format)?;
    let read: Vec<String> = chosen.into_iter().map(|position| folders[position].clone()).collect();
    let mut features = Features::new(source.path);
    for placemark in reader.placemarks.into_iter().filter(|each| read.contains(&each.folder)) {
        features.add(placemark.into_fields())?;
    }
    if folders.len() > 1 {
        request.listener.note(&TableNotice::LayersRead { read, layers: folders });
    }
    let crs =
        CrsClaim { definition: "EPSG:4326".into(), source: CrsSource::File(source.path.into()) };
    Ok(Table { crs: Some(crs), ..features.into_table()? })
}

/// Collects the placemarks of a KML document from a stream of XML events.
#[derive(Default)]
struct KmlReader {
    /// The names of the open elements, the innermost last.
    open: Vec<String>,
    /// The names of the open folders.
    folders: Vec<String>,
    /// The text since the last element opened.
    text: String,
    /// The name of the data field that is open.
    field: String,
    placemark: Option<Placemark>,
    placemarks: Vec<Placemark>,
}

#[derive(Default)]
struct Placemark {
    folder: String,
    /// The placemark's geometries, as WKT.
    shapes: Vec<String>,
    /// The rings of the polygon that is being read.
    rings: Vec<String>,
    data: Vec<(String, Cell)>,
    /// The placemark's name, description and address. A field of `data` with the same name wins.
    labels: Vec<(String, Cell)>,
}

impl KmlReader {
    fn take(&mut self, markup: Markup) -> Result<(), TableFault> {
        match markup {
            Markup::Open(root, _)
                if self.open.is_empty() && !["kml", "Document"].contains(&root) =>
            {
                return Err(TableFault::ForeignFormat(foreign::by_xml_root(root)));
            }
            Markup::Open(name, attributes) => {
                match name {
                    "Document" | "Folder" => self.folders.push(String::new()),
                    "Placemark" => self.placemark = Some(Placemark::default()),
                    "Data" | "SimpleData" => {
                        self.field = attributes.get("name").unwrap_or_default()
                    }
                    _ => {}
                }
                self.open.push(name.into());
                self.text.clear();
            }
            Markup::Text(text) => self.text.push_str(text),
            Markup::Close(name) => {
                self.open.pop();
                self.close(name);
            }
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        let (parent, text) = (self.open.last().map_or("", String::as_str), self.text.trim());
        let Some(placemark) = &mut self.placemark else {
            match (name, parent, self.folders.last_mut()) {
                ("name", "Document" | "Folder", Some(folder)) => *folder = text.into(),
                ("Document" | "Folder", ..) => drop(self.folders.pop()),
                _ => {}
            }
            return;
        };
        match (name, parent) {
            ("description", "Placemark") if text.contains("</td>") => {
                placemark.data.extend(fields_in_html(text))
            }
            ("name" | "description" | "address", "Placemark") => {
                placemark.labels.push((name.into(), Cell::of_text(text)))
            }
            ("SimpleData", _) | ("value", "Data") => {
                placemark.data.push((self.field.clone(), Cell::of_text(text)))
            }
            ("coordinates", "Point") => placemark.shapes.push(format!("POINT {}", positions(text))),
            ("coordinates", "LineString") => {
                placemark.shapes.push(format!("LINESTRING {}", positions(text)))
            }
            ("coordinates", "LinearRing") => placemark.rings.push(positions(text)),
            ("Polygon", _) => placemark
                .shapes
                .push(format!("POLYGON ({})", std::mem::take(&mut placemark.rings).join(","))),
            ("Placemark", _) => {
                placemark.folder = self.folders.last().cloned().unwrap_or_default();
                self.placemarks.extend(self.placemark.take());
            }
            _ => {}
        }
    }
}

impl Placemark {
    fn into_fields(self) -> Vec<(String, Cell)> {
        let geometry = match self.shapes.len() {
            0 | 1 => self.shapes.concat(),
            _ => format!("GEOMETRYCOLLECTION ({})", self.shapes.join(",")),
        };
        let [geometry, folder] = [("geometry", geometry), ("folder", self.folder)]
            .map(|(name, text)| (name.into(), Cell::of_text(&text)));
        [geometry].into_iter().chain(self.data).chain(self.labels).chain([folder]).collect()
    }
}

/// Converts KML's `lon,lat,height lon,lat,height` to WKT's `(lon lat,lon lat)`.
fn positions(coordinates: &str) -> String {
    let coordinates = coordinates.replace(", ", ",");
    let position = |tuple: &str| tuple.split(',').take(2).collect::<Vec<_>>().join(" ");
    format!("({})", coordinates.split_whitespace().map(position).collect::<Vec<_>>().join(","))
}

/// Reads the HTML table of names and values that ArcGIS writes into a placemark's description.
fn fields_in_html(html: &str) -> Vec<(String, Cell)> {
    let content = |cell: &str| {
        let text = cell.split_once('>')?.1.split('<').next()?;
        Some(unescape(text).unwrap_or(text.into()).into_owned())
    };
    let field = |row: &str| match row.split("<td").skip(1).collect::<Vec<_>>()[..] {
        [name, value] => Some((content(name)?.trim().into(), Cell::of_text(&content(value)?))),
        _ => None,
    };
    html.split("<tr").filter_map(field).collect()
}
