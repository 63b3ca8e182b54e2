//! The faults that a map file can have, and the notices that reading one can give.

/// The result of decoding part of a map file. The caller adds the place of a fault.
pub type Decoded<T> = Result<T, MapFault>;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MapFault {
    EmptyMap,
    ZippedMap,
    NotAMap,
    XmlIsNotAMap,
    MapCutShort,
    DamagedMap,
    UnsupportedCompression,
    UnsupportedFeature(String),
    HistoryFile,
    /// The XML is malformed. The text is the parser's own message.
    DamagedXml(String),
    XmlTooLarge,
    XmlTooIntricate,
    MissingAttribute {
        element: String,
        key: &'static str,
    },
    AttributeNotANumber {
        key: &'static str,
        text: String,
    },
    NodeOffTheGlobe {
        key: &'static str,
        degrees: f64,
    },
    MapTooLarge {
        most_nodes: usize,
    },
    NoRoads,
    NoRoadNodes,
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MapNotice {
    /// The file holds a remark from an Overpass server, so the export may be incomplete.
    ExportRemark(String),
    /// This many ways were dropped because the file holds newer versions of them.
    SeveralVersions { ways: usize },
    /// The ways carry their own positions, and the file has none of their nodes.
    NoNodes,
}
