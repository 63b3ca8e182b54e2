//! One row of a demand table, typed.

use std::sync::Arc;

use roundsman_base::units::Hours;
use roundsman_streets::geometry::Bearing;
use roundsman_streets::network::Hand;
use roundsman_streets::osm::WayId;

use super::table::Cell;
use super::{Figure, Schedule};
use crate::reason::Reason;

index_vec::define_index_type! {
    /// Counts the data rows from 0. Planners see it from 1.
    pub struct RowId = u32;
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub id: String,
    pub place: Place,
    /// Absent if the table has no such column: a line then counts its metres, and a point 1.
    pub demand: Option<f64>,
    pub volume: f64,
    pub side: Option<Side>,
    pub hours: Option<Hours>,
    pub vehicle: Option<String>,
    pub current_route: Option<String>,
    /// Its place in the order of today's route.
    pub current_order: Option<f64>,
    /// Whether it must not share a pass with the other rows on its street.
    pub is_apart: bool,
    /// Read only when several days are planned together.
    pub schedule: Schedule,
    pub crew_note: Option<String>,
    /// The table's headings, and the row as it stands under them.
    pub headings: Arc<[String]>,
    pub cells: Vec<Cell>,
    /// Why the row asks for no service.
    pub skipped: Option<Reason>,
    /// What the planner should know about how the row was read.
    pub notes: Vec<Reason>,
}

/// Every way in which a row says where its work is.
#[derive(Clone, Debug, Default)]
pub struct Place {
    pub figure: Option<Figure>,
    pub ways: Vec<WayId>,
    pub street: Option<String>,
    pub address: Option<String>,
    pub house_number: Option<String>,
    pub cross_street: Option<String>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub limits: Option<String>,
    /// Why its street alone would not do, where the table is one of spots.
    pub lacks_spot: Option<Reason>,
    /// Why a cell that names the place cannot be read.
    pub fault: Option<Reason>,
}

impl Place {
    pub fn has_limits(&self) -> bool {
        self.from.is_some() || self.to.is_some() || self.limits.is_some()
    }

    /// As it would stand on an envelope, as far as the table says.
    pub fn address_line(&self) -> Option<String> {
        let street = self.address.as_ref().or(self.street.as_ref())?;
        match (&self.house_number, &self.cross_street) {
            (Some(number), _) => Some(format!("{street} {number}")),
            (None, Some(cross)) => Some(format!("{street} / {cross}")),
            (None, None) => self.address.clone(),
        }
    }

    /// Whether it names a house or a corner.
    pub fn names_a_spot(&self) -> bool {
        self.address.is_some() || self.house_number.is_some() || self.cross_street.is_some()
    }

    /// Whether it gives a street's name and nothing more.
    pub fn is_street_alone(&self) -> bool {
        let has_more = self.figure.is_some()
            || !self.ways.is_empty()
            || self.has_limits()
            || self.names_a_spot();
        self.street.is_some() && !has_more
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// Looking along the row's own direction.
    Hand(Hand),
    Both,
    Compass(Bearing),
    Odd,
    Even,
}
