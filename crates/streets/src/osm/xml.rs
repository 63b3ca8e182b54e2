//! Reads OSM XML as editors and Overpass write it. The objects may come in any order.

use std::io::BufRead;
use std::path::Path;
use std::str::FromStr;

use osmpbfreader::{Node, NodeId, OsmId, OsmObj, Ref, Relation, RelationId, Way, WayId};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use roundsman_messages::{Error, Location, Result, Unit};

use super::messages::{Decoded, MapFault};
use super::request::{IsWanted, Item, Objects, Request, Sink, Versioned};
use crate::geometry::LonLat;

/// The most bytes in one XML tag or run of text. Like the other limits in this file, it is far
/// above any real map, and stops a small compressed file from filling the memory.
const MOST_ELEMENT_BYTES: u64 = 1 << 20;
const MOST_CHILDREN: usize = 100_000;
const MOST_DEPTH: usize = 16;
const MOST_BYTES: u64 = 64 << 30;
const LONGEST_REMARK: usize = 1_000;

pub fn read(path: &Path, file: impl BufRead, request: Request, sink: Sink) -> Result<()> {
    let mut reader = Reader::from_reader(file.take(MOST_ELEMENT_BYTES));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut state) = (Vec::new(), ParseState::default());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MOST_ELEMENT_BYTES);
        let offset = reader.buffer_position();
        let broken = |fault: MapFault| Error::at(Location::at(path, Unit::Byte, offset), fault);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 || offset > MOST_BYTES {
            return Err(broken(MapFault::XmlTooLarge));
        }
        match event.map_err(|cause| broken(MapFault::DamagedXml(cause.to_string())))? {
            Event::Start(root) if state.depth == 0 && root.name().as_ref() != "osm" => {
                return Err(Error::at(path, MapFault::XmlIsNotAMap));
            }
            Event::Start(element) => state.open(&element, request.objects).map_err(broken)?,
            Event::Text(text) => state.add_text(text.as_ref()),
            Event::End(_) => state.close(request.is_wanted).into_iter().for_each(&mut *sink),
            Event::Eof if state.depth > 0 => return Err(broken(MapFault::MapCutShort)),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The parser's state between two XML events.
#[derive(Default)]
struct ParseState {
    depth: usize,
    /// The node, way or relation that is being read, if it is of a requested kind.
    object: Option<Versioned>,
    is_deleted: bool,
    /// The number of elements seen so far inside the current object.
    children: usize,
    /// The text so far, while a `<remark>` is being read.
    remark: Option<String>,
}

impl ParseState {
    fn open(&mut self, element: &BytesStart, objects: Objects) -> Decoded<()> {
        self.depth += 1;
        self.children += 1;
        if self.depth == 2 {
            let says = |key, value| text(element, key).is_ok_and(|text| text == value);
            self.is_deleted = says("action", "delete") || says("visible", "false");
            let version = number::<u32>(element, "version").unwrap_or(0);
            let object = new_object(element, objects, self.is_deleted)?;
            self.object = object.map(|object| Versioned::new(object, version));
            self.remark = (element.name().as_ref() == "remark").then(String::new);
            self.children = 0;
        } else if self.depth > MOST_DEPTH || self.children > MOST_CHILDREN {
            return Err(MapFault::XmlTooIntricate);
        } else if let Some(found) = self.object.as_mut().filter(|_| !self.is_deleted) {
            add_child(found, element)?;
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        if let Some(remark) = self.remark.as_mut().filter(|remark| remark.len() < LONGEST_REMARK) {
            remark.push_str(text);
        }
    }

    /// Handles an end tag, and returns the object or the remark that it completes, if any.
    fn close(&mut self, is_wanted: IsWanted) -> Option<Item> {
        self.depth = self.depth.saturating_sub(1);
        if self.depth != 1 {
            return None;
        }
        let remark = self.remark.take().map(|text| Item::Remark(text.trim().into()));
        remark.or_else(|| self.object.take()?.into_item(is_wanted, self.is_deleted))
    }
}

/// Starts the object that `element` opens. Returns `None` if it is not of a requested kind.
fn new_object(element: &BytesStart, objects: Objects, is_deleted: bool) -> Decoded<Option<OsmObj>> {
    let (id, tags) = (|| number(element, "id"), osmpbfreader::Tags::new());
    Ok(Some(match (element.name().as_ref(), objects) {
        ("node", Objects::Nodes) => {
            // A deleted node has no position.
            let coordinate = |key| if is_deleted { Ok(0) } else { degrees(element, key) };
            let id = NodeId(id()?);
            let (decimicro_lon, decimicro_lat) = (coordinate("lon")?, coordinate("lat")?);
            Node { id, tags, decimicro_lat, decimicro_lon }.into()
        }
        ("way", Objects::WaysAndRelations) => {
            Way { id: WayId(id()?), tags, nodes: Vec::new() }.into()
        }
        ("relation", Objects::WaysAndRelations) => {
            Relation { id: RelationId(id()?), tags, refs: Vec::new() }.into()
        }
        _ => return Ok(None),
    }))
}

fn add_child(found: &mut Versioned, element: &BytesStart) -> Decoded<()> {
    match (element.name().as_ref(), &mut found.object) {
        ("nd", OsmObj::Way(way)) => {
            let node = NodeId(number(element, "ref")?);
            way.nodes.push(node);
            // Overpass puts a position on each `<nd>` when it is asked for `out geom`.
            if text(element, "lat").is_ok() {
                let [lon, lat] = [degrees(element, "lon")?, degrees(element, "lat")?]
                    .map(|figure| f64::from(figure) / 1e7);
                found.positions.push((node, LonLat { lon, lat }));
            }
        }
        ("member", OsmObj::Relation(relation)) => {
            let id = number(element, "ref")?;
            let member: OsmId = match text(element, "type")?.as_str() {
                "node" => NodeId(id).into(),
                "way" => WayId(id).into(),
                _ => RelationId(id).into(),
            };
            let role = text(element, "role").unwrap_or_default().into();
            relation.refs.push(Ref { member, role });
        }
        ("tag", OsmObj::Node(Node { tags, .. }))
        | ("tag", OsmObj::Way(Way { tags, .. }))
        | ("tag", OsmObj::Relation(Relation { tags, .. })) => {
            tags.insert(text(element, "k")?.into(), text(element, "v")?.into());
        }
        _ => {}
    }
    Ok(())
}

fn text(element: &BytesStart, key: &'static str) -> Decoded<String> {
    let lacking = || MapFault::MissingAttribute { element: element.name().as_ref().into(), key };
    let attribute = element.try_get_attribute(key).ok().flatten().ok_or_else(lacking)?;
    Ok(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| lacking())?.into_owned())
}

fn number<T: FromStr>(element: &BytesStart, key: &'static str) -> Decoded<T> {
    let text = text(element, key)?;
    text.trim().parse().map_err(|_| MapFault::AttributeNotANumber { key, text })
}

/// Reads the attribute `lat` or `lon`, in ten-millionths of a degree.
fn degrees(element: &BytesStart, key: &'static str) -> Decoded<i32> {
    let (degrees, most): (f64, f64) =
        (number(element, key)?, if key == "lat" { 90.0 } else { 180.0 });
    if degrees.abs() <= most {
        return Ok((degrees * 1e7).round() as i32);
    }
    Err(MapFault::NodeOffTheGlobe { key, degrees })
}
