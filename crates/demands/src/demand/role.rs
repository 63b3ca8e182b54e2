//! The roles that a column of a demand table can play.

use serde::{Deserialize, Serialize};

/// What a column of a demand table holds.
// The order is the one in which the roles claim their columns.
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
    /// The cross street at which it ends.
    To,
    /// Both cross streets in one cell.
    Limits,
    /// The street at whose corner with the row's own the work lies.
    CrossStreet,
    /// The number of a house in the street.
    HouseNumber,
    /// The load, in the unit of the capacity.
    Demand,
    /// A second measure of the load.
    Volume,
    /// The kerb to serve.
    Side,
    /// The time of day before which it is not served.
    Earliest,
    /// The time of day by which it is served.
    Latest,
    /// The vehicle that must serve it.
    Vehicle,
    /// The route that serves it today.
    CurrentRoute,
    /// Something that the crew should read in the route book.
    Note,
    /// The row's name in the results.
    Id,
    /// Its place in the order of today's route, as a number or a time of day.
    CurrentOrder,
    /// The day or days on which it is served.
    Day,
    /// The week or weeks of the cycle in which it is served.
    Week,
    /// How many visits it gets in a week.
    Visits,
    /// Its day of today, which its residents would rather keep.
    CurrentDay,
}

impl Role {
    /// Whether it is used only when several days are planned together.
    #[doc(hidden)]
    pub fn is_for_weeks(self) -> bool {
        matches!(self, Self::Day | Self::Week | Self::Visits | Self::CurrentDay)
    }

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        self.into()
    }
}
