//! What can be wrong with a benchmark file.

use roundsman_base::Cancelled;

#[derive(Debug, derive_more::From)]
pub enum InstanceError {
    /// A fault on one line, whose number is counted from 1.
    OnLine(usize, InstanceFault),
    InFile(InstanceFault),
    #[from]
    Cancelled(Cancelled),
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum InstanceFault {
    UnknownLine,
    NoRequiredLink,
    LinkOutsideList,
    FractionalFigure,
    IncompleteLink { is_required: bool },
    FigureOutOfRange,
    MissingHeader { key: &'static str },
    HeaderNotWhole { key: &'static str, value: String },
    HeaderOutOfRange { key: &'static str },
    UnknownNode { id: i64 },
    CostsTooLarge { most: i64 },
    DemandOverCapacity,
    LinkUnreachable,
    LinkBeyondMaxTrip,
}
