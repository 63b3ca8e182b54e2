//! Revises an earlier plan. It recognises which of today's work that plan served, builds the
//! solution that the search starts from, and reports what has changed in the end.

mod carrying;
mod changes;
mod day_changes;
mod messages;
mod order;
mod prices;
mod recognition;
mod snapshot;
mod start;
mod strain;

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

pub use changes::{ChangeKind, Changes, RowChange};
pub use day_changes::{DayChange, DayChanges, Reprint};
pub use messages::{RevisionFault, RevisionNotice};
pub use order::{in_order, order_of};
pub use snapshot::{snapshot, stored_leg};
pub use start::{Leeway, RELATED_SHARE, Start};
pub use strain::warn_of_strains;

use crate::stored::{PlacedRow, StoredPlan, StoredRow, StoredVehicle, paired};
use crate::work::{KeptVehicle, LandedRows, row_load, row_segments};
use roundsman_demands::{RowId, Rows};
use roundsman_streets::SegmentId;

/// An earlier plan, with its rows paired to today's.
pub struct Earlier {
    pub plan: StoredPlan,
    /// For each of today's rows, the index of the same row in the earlier plan, if it was there.
    partners: IndexVec<RowId, Option<usize>>,
}

impl Earlier {
    pub fn new(plan: StoredPlan, table: LandedRows) -> Self {
        let placed = table.placed();
        let found = paired(&plan.placed_rows(), &placed.iter().collect::<Vec<_>>());
        let mut partners = index_vec![None; table.rows.len()];
        for (row, partner) in placed.iter().zip(found) {
            partners[RowId::new(row.number - 1)] = partner;
        }
        Self { plan, partners }
    }

    /// Returns the earlier plan's record of today's row `id`, or `None` if it has none.
    pub fn row(&self, id: RowId) -> Option<&StoredRow> {
        Some(&self.plan.rows[self.partners[id]?])
    }

    pub fn kept_vehicles(&self) -> Vec<KeptVehicle> {
        let kept = |vehicle: &StoredVehicle| KeptVehicle {
            number: vehicle.vehicle,
            name: vehicle.name.clone(),
            type_name: vehicle.vehicle_type.clone(),
            type_position: vehicle.vehicle_type_number.and_then(|number| number.checked_sub(1)),
            reloads: vehicle.trips > 1,
        };
        self.plan.vehicles().iter().map(kept).collect()
    }

    /// Returns the rows of `table`, with the new rows on segments that `locked` vehicles serve
    /// marked, so that they get passes of their own and do not join those of the locked vehicles.
    pub fn with_new_rows_apart(&self, locked: &BTreeSet<usize>, table: LandedRows) -> Rows {
        let mut rows = table.rows.clone();
        let segments = |id: RowId| row_segments(&table.landings[id]);
        let is_locked =
            |&id: &RowId| self.row(id).is_some_and(|row| !row.vehicles.is_disjoint(locked));
        let theirs: BTreeSet<SegmentId> =
            rows.indices().filter(is_locked).flat_map(segments).collect();
        for (id, row) in rows.iter_mut_enumerated() {
            row.is_apart = self.row(id).is_none() && segments(id).any(|own| theirs.contains(&own));
        }
        rows
    }
}

impl<'a> LandedRows<'a> {
    /// Returns the rows that were found on the map, as a stored plan would record them.
    fn placed(self) -> Vec<PlacedRow> {
        let placed = |id: RowId| {
            let (row, found) = (&self.rows[id], self.landings[id].matched()?);
            let parts = found.drawn(row.place.figure.as_ref(), self.streets);
            let demand = row_load(row, found).weight_units();
            Some(PlacedRow::new(id.index() + 1, row.id.clone(), parts, demand))
        };
        self.rows.indices().filter_map(placed).collect()
    }

    /// Returns the name of the first street that the row lies on, or "" if it was not found.
    fn street(self, id: RowId) -> &'a str {
        row_segments(&self.landings[id]).next().map_or("", |segment| self.streets.name(segment))
    }
}
