//! The roles that a column of a demand table can play.

use serde::{Deserialize, Serialize};

/// What a column of a demand table holds.
// When columns are guessed, the roles choose in the order of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[derive(Deserialize, Serialize, strum::IntoStaticStr, strum::VariantArray)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// A point or a line, as WKT or GeoJSON.
    Geometry,
    /// The longitude, or the easting.
    Lon,
    /// The latitude, or the northing.
    Lat,
    /// One or more OpenStreetMap way ids.
    OsmWay,
    /// A street and a house number, or two streets that meet, in one cell.
    Address,
    /// The street's name.
    Street,
    /// The cross street at which the work starts.
    From,
    /// The cross street at which the work ends.
    To,
    /// Both cross streets in one cell.
    Limits,
    /// A cross street. The work lies at its corner with the row's street.
    CrossStreet,
    /// The number of a house in the street.
    HouseNumber,
    /// The load, in the unit of the capacity.
    Demand,
    /// A second measure of the load.
    Volume,
    /// The kerb to serve.
    Side,
    /// The earliest time of day at which the row may be served.
    Earliest,
    /// The latest time of day at which the row may be served.
    Latest,
    /// The vehicle that must serve the row.
    Vehicle,
    /// The route that serves the row at present.
    CurrentRoute,
    /// Something that the crew should read in the route book.
    Note,
    /// The row's name in the results.
    Id,
    /// The row's place in the order of its present route, as a number or a time of day.
    CurrentOrder,
    /// The day or days on which the row is served.
    Day,
    /// The week or weeks of the cycle in which the row is served.
    Week,
    /// How many visits the row gets in a week.
    Visits,
    /// The day on which the row is served at present, which its residents would rather keep.
    CurrentDay,
}

#[doc(hidden)]
impl Role {
    /// Whether this role is used only when several days are planned together.
    pub fn is_for_weeks(self) -> bool {
        matches!(self, Self::Day | Self::Week | Self::Visits | Self::CurrentDay)
    }

    pub fn name(self) -> &'static str {
        self.into()
    }
}
