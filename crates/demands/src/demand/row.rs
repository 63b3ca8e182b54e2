//! One row of a demand table, with its cells parsed.

use std::sync::Arc;

use roundsman_base::Hours;
use roundsman_streets::{Bearing, Hand, WayId};

use super::table::Cell;
use super::{Figure, RowSchedule};
use crate::reason::Reason;

index_vec::define_index_type! {
    /// The index of a data row, counted from 0. Users see it counted from 1.
    pub struct RowId = u32;
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub id: String,
    pub place: Place,
    /// The load, or `None` if the table has no demand column. A line then counts its length in
    /// metres, and a point counts 1.
    pub demand: Option<f64>,
    pub volume: f64,
    pub side: Option<Side>,
    pub hours: Option<Hours>,
    pub vehicle: Option<String>,
    pub current_route: Option<String>,
    /// The row's place in the order of `current_route`.
    pub current_order: Option<f64>,
    /// Whether the row must not share a pass with the other rows on its street.
    pub is_apart: bool,
    /// The days of service, which are read only when several days are planned together.
    pub schedule: RowSchedule,
    pub crew_note: Option<String>,
    /// The table's headings, one for each of the row's original `cells`.
    pub headings: Arc<[String]>,
    pub cells: Vec<Cell>,
    /// Why the row asks for no service, if it is skipped.
    pub skipped: Option<Reason>,
    /// Doubts about how the row was read, which the user should see.
    pub notes: Vec<Reason>,
}

/// The cells in which a row says where its work is.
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
    /// Set if the row gives only a street in a table of points or addresses: what the row lacks.
    pub lacks_spot: Option<Reason>,
    /// Why a cell that names the place cannot be read.
    pub fault: Option<Reason>,
}

impl Place {
    pub fn has_limits(&self) -> bool {
        self.from.is_some() || self.to.is_some() || self.limits.is_some()
    }

    /// Returns the row's address or corner on one line, or `None` if it has neither.
    pub fn address_line(&self) -> Option<String> {
        let street = self.address.as_ref().or(self.street.as_ref())?;
        match (&self.house_number, &self.cross_street) {
            (Some(number), _) => Some(format!("{street} {number}")),
            (None, Some(cross)) => Some(format!("{street} / {cross}")),
            (None, None) => self.address.clone(),
        }
    }

    /// Whether the row names a house or a corner.
    pub fn names_a_spot(&self) -> bool {
        self.address.is_some() || self.house_number.is_some() || self.cross_street.is_some()
    }

    /// Whether the row gives a street's name and nothing more.
    pub fn is_street_alone(&self) -> bool {
        let has_more = self.figure.is_some()
            || !self.ways.is_empty()
            || self.has_limits()
            || self.names_a_spot();
        self.street.is_some() && !has_more
    }
}

/// The kerb or kerbs that a row asks to have served.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// Left or right, looking along the row's own direction.
    Hand(Hand),
    Both,
    Compass(Bearing),
    Odd,
    Even,
}
