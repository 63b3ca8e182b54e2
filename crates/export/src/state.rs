//! Gathers the rows and legs of a plan for its state file, which `roundsman_rounds::stored` defines
//! and reads. Their values and their order are those of the layers.

use roundsman_demands::{Day, Match, RowId};
use roundsman_messages::Result;
use roundsman_rounds::plan::{Itinerary, Leg, Status};
use roundsman_rounds::revision::stored_leg;
use roundsman_rounds::stored::{
    LegRecord, PlacedRow, STATE_FILE, SUMMARY_FILE, StoredRow, write_state,
};
use roundsman_rounds::work::row_load;
use serde::Serialize;

use super::{Folder, RowTable, metres};

impl RowTable<'_> {
    /// Writes `summary.json` and the state file. The top of a week has no `routes`.
    pub(super) fn write_summary_and_state(
        &self,
        folder: &Folder,
        summary: &impl Serialize,
        routes: &[Itinerary],
    ) -> Result<()> {
        folder.write(SUMMARY_FILE, |out| Ok(serde_json::to_writer_pretty(out, summary)?))?;
        let rows = self.matched_rows(false).chain(self.matched_rows(true));
        let rows = rows.map(|(id, found)| self.stored_row(id, found));
        let legs =
            routes.iter().flat_map(|own| own.legs.iter().map(|leg| self.leg_record(own, leg)));
        folder.write(STATE_FILE, |out| write_state(out, summary, rows, legs))
    }

    fn stored_row(&self, id: RowId, found: &Match) -> StoredRow {
        let (row, outcome) = (&self.rows[id], &self.outcomes[id]);
        let parts = found.drawn(row.place.figure.as_ref(), self.streets);
        let demand = row_load(row, found).weight_units();
        let days = self.days.iter().flat_map(|days| days[id].split(' '));
        StoredRow {
            placed: PlacedRow::new(id.index() + 1, row.id.clone(), parts, demand),
            street: self.street_names(id),
            vehicles: outcome.vehicles.clone(),
            is_wholly_served: outcome.status == Status::Served,
            days: days.filter_map(Day::named).collect(),
        }
    }

    fn leg_record(&self, route: &Itinerary, leg: &Leg) -> LegRecord {
        let stored = stored_leg(leg, self.streets, self.rows);
        LegRecord { vehicle: route.vehicle, length_m: metres(leg.stretch.length()), leg: stored }
    }
}
