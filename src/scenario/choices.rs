//! The enums of the settings that are a choice among words, except those that other crates define.

/// The kind of round, which selects the default settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Preset {
    /// Collection by a truck with a crew.
    Refuse,
    /// A sweeper, which does one kerb at a time.
    Sweeping,
    /// Delivery on foot.
    Mail,
}

/// Which kerbs are served for a line that states no side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum DefaultSide {
    /// One pass.
    None,
    /// Both kerbs.
    Both,
}

/// The side on which a vehicle works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum WorkingSide {
    /// A kerb is served with it on the left.
    Left,
    /// A kerb is served with it on the right.
    Right,
    /// A kerb is served in either direction.
    Either,
}

/// Which simulated annealing search is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The faster and stronger one.
    Tuned,
    /// The one that was published.
    Classic,
}

/// How the command line shows its progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum ProgressFormat {
    /// A bar, if standard error is a terminal.
    Bar,
    /// One JSON object a line, for another program to read.
    Json,
}
