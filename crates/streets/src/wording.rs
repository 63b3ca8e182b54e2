//! The text of this crate's messages: faults in map files, notices about them, and obstacles.

use std::fmt;

use roundsman_messages::{Explanation, Fault, Message, Spellings, counted, say};

use crate::network::Obstacle;
use crate::osm::{MapFault, MapNotice};

const GET_AN_EXTRACT: &str = "Give an OpenStreetMap extract, .osm.pbf or .osm";
const DOWNLOAD_AGAIN: &str = "Download or export the map again";
const CONVERT: &str = "Convert it with `osmium cat IN -o OUT.osm.pbf`";
const COMPLETE_EXTRACT: &str = "Use a complete extract of the area";

impl Fault for MapFault {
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

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotJoined => write!(out, "it is not joined to the other streets on this map"),
            Self::AddedBarrier => write!(out, "a barrier from the overrides blocks it"),
            Self::Barrier { tag, node } => write!(out, "{tag} at node {node} blocks it"),
            Self::TurnRestriction { relation } => {
                write!(out, "turn restriction {relation} leaves no legal turn")
            }
            Self::ClosedWay { way, tag } => write!(out, "way {way} on the way is closed ({tag})"),
            Self::OneWayAgainst { way } => write!(out, "way {way} is one-way against it"),
            Self::NothingLeadsIn => {
                write!(out, "it is one-way, and nothing that can be reached leads into it")
            }
            Self::NothingLeadsBack => {
                write!(out, "it is one-way, and nothing leads back from its end")
            }
            Self::NoLegalTurn => {
                write!(out, "turn restrictions and one-way streets leave no legal turn")
            }
            Self::KerbDirection => {
                write!(out, "this kerb must be served in a direction that cannot be driven")
            }
            Self::NoRouteToTip => write!(out, "no legal route leads on from it to a tip"),
        }
    }
}
