//! What can be wrong with a map file, and what is said about reading one.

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
    /// With what the parser says.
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
    ExportRemark(String),
    SeveralVersions {
        ways: usize,
    },
    /// The ways carry their own positions, and the file has none of their nodes.
    NoNodes,
}
