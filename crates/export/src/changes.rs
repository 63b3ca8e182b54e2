//! changes.csv and changes.geojson: each row that a revision has added, dropped or moved.

use roundsman_demands::demand::RowId;
use roundsman_messages::error::Result;
use roundsman_rounds::revision::{ChangeKind, Changes, RowChange};
use roundsman_streets::geometry::{LonLat, Plane};

use super::geojson_file::{Feature, lines, write_collection};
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
/// A layer has one kind of geometry, so a stop is drawn as a line of this length.
const STOP_M: f64 = 2.0;

impl Results<'_> {
    pub(super) fn write_changes(
        &self,
        changes: &Changes,
        folder: &Folder,
    ) -> Result<Option<Layer>> {
        let lines = changes.rows.iter().map(|change| self.change_line(change));
        folder.write("changes.csv", |out| write_table(out, COLUMNS, lines))?;
        folder.write_text("changes.csvt", &column_types(COLUMNS))?;
        let features = change_features(&changes.rows);
        write_layer(Style::Changes, &features, folder)
    }

    /// Why a row is dropped.
    pub(super) fn reason_for(&self, change: &RowChange) -> String {
        match (change.change, change.row) {
            (ChangeKind::Dropped, Some(number)) => self.table.reasons(RowId::new(number - 1)),
            (ChangeKind::Dropped, None) => self.reason_for_leaving(change),
            _ => String::new(),
        }
    }

    /// The table may still have it, under the same id, but skipped or unmatched.
    fn reason_for_leaving(&self, change: &RowChange) -> String {
        let (rows, landings) = (self.table.rows, self.table.landings);
        let is_it = |&id: &RowId| landings[id].matched().is_none() && rows[id].id == change.id;
        let is_an_id = |&id: &RowId| rows[id].id != (id.index() + 1).to_string();
        let row = rows.indices().filter(is_it).find(is_an_id);
        row.map_or("it is no longer among the work".into(), |id| self.table.reasons(id))
    }

    fn change_line(&self, change: &RowChange) -> Vec<String> {
        let number = |number: Option<usize>| number.map(|number| number.to_string());
        vec![
            <&str>::from(change.change).into(),
            change.id.clone(),
            change.street.clone(),
            number(change.from_vehicle).unwrap_or_default(),
            number(change.to_vehicle).unwrap_or_default(),
            change.from_time.clone().unwrap_or_default(),
            change.to_time.clone().unwrap_or_default(),
            change.demand.to_string(),
            number(change.row).unwrap_or_default(),
            self.reason_for(change),
            CREDIT.into(),
        ]
    }
}

pub(super) fn write_layer(
    style: Style,
    features: &[Feature],
    folder: &Folder,
) -> Result<Option<Layer>> {
    if features.is_empty() {
        // That nothing has changed is a result too.
        folder.write("changes.geojson", |out| write_collection(out, features.iter()))?;
    }
    Layer::new("changes", "Changes", style).write(folder, features)
}

fn change_features(changes: &[RowChange]) -> Vec<Feature> {
    let feature = |(id, change): (usize, &RowChange)| {
        Feature::new(id, lines(as_lines(&change.parts)), change)
    };
    (1..).zip(changes).map(feature).collect()
}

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
