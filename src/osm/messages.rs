//! What can be wrong with a map file.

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
