//! Map files.

use super::say;
use crate::error::{Explanation, Fault};
use crate::message::{Message, Spellings};
use crate::osm::{MapFault, MapNotice};
use crate::text::counted;

const GET_AN_EXTRACT: &str = "Give an OpenStreetMap extract, .osm.pbf or .osm";
const DOWNLOAD_AGAIN: &str = "Download or export the map again";
const CONVERT: &str = "Convert it with `osmium cat IN -o OUT.osm.pbf`";
const COMPLETE_EXTRACT: &str = "Use a complete extract of the area";

impl Fault for MapFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::EmptyMap => say("the file is empty", DOWNLOAD_AGAIN),
            Self::ZippedMap => say("this is a zip archive", "Unpack the map from it"),
            Self::NotAMap => say("this is not an OpenStreetMap file", GET_AN_EXTRACT),
            Self::XmlIsNotAMap => say("this is XML, but not an OpenStreetMap map", GET_AN_EXTRACT),
            Self::MapCutShort => say("the file is cut short", DOWNLOAD_AGAIN),
            Self::DamagedMap => say("the file is damaged", DOWNLOAD_AGAIN),
            Self::UnsupportedCompression => say(
                "it uses a compression other than zlib, such as zstd or lz4, which roundsman \
                 cannot read",
                CONVERT,
            ),
            Self::UnsupportedFeature(feature) => say(
                format!("it uses the feature {feature}, which roundsman cannot read"),
                GET_AN_EXTRACT,
            ),
            Self::HistoryFile => say(
                "it holds the history of the map",
                "Make today's map of it with `osmium time-filter IN -o OUT.osm.pbf`",
            ),
            Self::DamagedXml(cause) => {
                say(format!("the XML is damaged or cut short ({cause})"), DOWNLOAD_AGAIN)
            }
            Self::XmlTooLarge => {
                say("it holds more than any map does: 1 MB in an element, or 64 GB", DOWNLOAD_AGAIN)
            }
            Self::XmlTooIntricate => {
                say("an element is nested too deeply or has too many parts", DOWNLOAD_AGAIN)
            }
            Self::MissingAttribute { element, key } => {
                say(format!("a <{element}> has no readable `{key}`"), DOWNLOAD_AGAIN)
            }
            Self::AttributeNotANumber { key, text } => {
                say(format!("`{key}` is `{text}`, which is not a number"), DOWNLOAD_AGAIN)
            }
            Self::NodeOffTheGlobe { key, degrees } => {
                say(format!("`{key}` is {degrees}, which is not on the globe"), DOWNLOAD_AGAIN)
            }
            Self::MapTooLarge { most_nodes } => say(
                format!("its roads have more than {most_nodes} nodes"),
                "Cut out your region with `osmium extract`",
            ),
            Self::NoRoads => {
                say("the map has no roads (no way is tagged `highway`)", COMPLETE_EXTRACT)
            }
            Self::NoRoadNodes => {
                say("the map has roads, but not the nodes that draw them", COMPLETE_EXTRACT)
            }
        }
    }
}

impl Message for MapNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::ExportRemark(remark) => format!(
                "the map's export ends with the remark \"{remark}\", so streets may be missing. \
                 Export it again, or export a smaller area."
            ),
            Self::SeveralVersions { ways } => format!(
                "The map holds {}. Only the newest version of each way counts.",
                counted(*ways, "outdated way")
            ),
            Self::NoNodes => {
                "The map has ways but no nodes, so it shows no barriers or turning circles.".into()
            }
        }
    }
}
