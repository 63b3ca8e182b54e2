//! changes.csv and changes.geojson: each row that a revision has added, dropped or moved.

use roundsman_demands::RowId;
use roundsman_messages::Result;
use roundsman_rounds::revision::{ChangeKind, RowChange};
use roundsman_streets::{LonLat, Plane};
use serde::Serialize;
use serde_json::json;

use super::features::{Feature, Features, lines};
use super::qgis::{Layer, Style};
use super::tables::{Schema, column_types, write_table};
use super::{CREDIT, Folder, Results};

const COLUMNS: &Schema = &[
    ("change", "String"),
    ("id", "String"),
    ("street", "String"),
    ("from_vehicle", "Integer"),
    ("to_vehicle", "Integer"),
    ("from_time", "String"),
    ("to_time", "String"),
    ("demand", "Real"),
    ("row", "Integer"),
    ("reason", "String"),
    ("map_credit", "String"),
];
/// The length, in metres, of the line that stands for a stop, since a layer has only one type of
/// geometry.
const STOP_M: f64 = 2.0;

impl Results<'_> {
    /// Writes the changes if the plan is a revision, and returns their layer unless it is empty.
    pub(super) fn write_changes(&self, folder: &Folder) -> Result<Option<Layer<'_>>> {
        let Some(changes) = &self.summary.changes else { return Ok(None) };
        let reason = |change: &RowChange| self.reason_for(change);
        write(folder, COLUMNS, Style::Changes, &changes.rows, |change| &change.parts, reason)
    }

    /// Returns why a row was dropped, or nothing for any other change.
    pub(super) fn reason_for(&self, change: &RowChange) -> String {
        match (change.change, change.row) {
            (ChangeKind::Dropped, Some(number)) => self.table.reasons(RowId::new(number - 1)),
            (ChangeKind::Dropped, None) => self.reason_for_leaving(change),
            _ => String::new(),
        }
    }

    /// Returns why a row of the earlier plan has no partner among the matched rows. The table may
    /// still have a row with its id that is skipped or unmatched.
    fn reason_for_leaving(&self, change: &RowChange) -> String {
        let (rows, landings) = (self.table.rows, self.table.landings);
        let is_it = |&id: &RowId| landings[id].matched().is_none() && rows[id].id == change.id;
        let is_an_id = |&id: &RowId| rows[id].id != (id.index() + 1).to_string();
        let row = rows.indices().filter(is_it).find(is_an_id);
        row.map_or("it is no longer among the work".into(), |id| self.table.reasons(id))
    }
}

/// Writes the table and the layer of the `changes` of a day or of a week. Each of `columns` takes
/// the change's field of the same name. Only the table has `reason` and `map_credit`.
pub(super) fn write<'a, T: Serialize + Sync>(
    folder: &Folder,
    columns: &'static Schema,
    style: Style,
    changes: &'a [T],
    parts: fn(&T) -> &[Vec<LonLat>],
    reason: impl Fn(&T) -> String,
) -> Result<Option<Layer<'a>>> {
    let line = |change: &T| {
        let mut fields = json!(change);
        (fields["reason"], fields["map_credit"]) = (reason(change).into(), CREDIT.into());
        columns.iter().map(|(name, _)| fields[name].take()).collect()
    };
    folder.write("changes.csv", |out| write_table(out, columns, changes.iter().map(line)))?;
    folder.write_text("changes.csvt", &column_types(columns))?;
    let features = Features::new(changes, move |id, change| {
        let fields = json!(change);
        let properties =
            columns.iter().filter_map(|&(name, _)| Some((name, fields.get(name)?.clone())));
        Feature { id, properties: properties.collect(), geometry: lines(as_lines(parts(change))) }
    });
    if changes.is_empty() {
        // Other empty layers are left out, but that nothing has changed is a result too.
        folder.write("changes.geojson", |out| features.write_geojson(out).map(drop))?;
    }
    Layer::new("changes", "Changes", style, features).write(folder)
}

/// Returns the parts of a row's geometry, with each stop drawn as a short line.
pub(super) fn as_lines(parts: &[Vec<LonLat>]) -> Vec<Vec<LonLat>> {
    let as_line = |part: &Vec<LonLat>| match part[..] {
        [stop] => {
            let ends = [-STOP_M / 2.0, STOP_M / 2.0];
            ends.map(|east| Plane::centred_on(stop).unproject((east, 0.0).into())).into()
        }
        _ => part.clone(),
    };
    parts.iter().map(as_line).collect()
}
