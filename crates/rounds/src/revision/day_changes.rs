//! Lists the rows of a week whose days differ from those that their residents have at present.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use roundsman_base::rounded;
use roundsman_demands::{Cycle, DaySet, RowId};
use roundsman_streets::LonLat;
use serde::Serialize;

use super::{ChangeKind, Earlier};
use crate::stored::PlacedRow;
use crate::week::{Patterns, is_moved};
use crate::work::LandedRows;

/// One line of a week's `changes.csv`.
#[derive(Debug, Serialize)]
pub struct DayChange {
    pub change: ChangeKind,
    pub id: String,
    pub street: String,
    pub from_days: String,
    pub to_days: String,
    pub demand: f64,
    pub row: Option<usize>,
    #[serde(skip)]
    pub parts: Vec<Vec<LonLat>>,
}

/// The `changes` object of a week's summary.
#[derive(Debug, Serialize)]
pub struct DayChanges {
    pub added: usize,
    pub dropped: usize,
    pub moved: usize,
    pub demand_moved: f64,
    /// The moved demand as a percentage of all demand, counting one visit to each row.
    pub demand_moved_percent: f64,
    /// In a revision, the vehicles whose books must be printed again, for each day that has any.
    pub reprint: Vec<Reprint>,
    pub rows: Vec<DayChange>,
}

#[derive(Debug, Serialize)]
pub struct Reprint {
    pub day: String,
    pub vehicles: Vec<usize>,
}

impl DayChanges {
    /// Compares each row's new `days` with its current ones. Rows count as added or dropped only if
    /// there is an `earlier` week.
    pub fn new(
        table: LandedRows,
        (cycle, patterns, days): (Cycle, &IndexVec<RowId, Patterns>, &IndexVec<RowId, DaySet>),
        earlier: Option<&Earlier>,
    ) -> Self {
        let line = |change, placed: &PlacedRow, street: &str, [from, to]: [DaySet; 2]| DayChange {
            change,
            id: placed.id.clone(),
            street: street.into(),
            from_days: cycle.names(from),
            to_days: cycle.names(to),
            demand: placed.demand,
            row: Some(placed.number).filter(|_| !to.is_empty()),
            parts: placed.parts.clone(),
        };
        let old_rows = earlier.iter().flat_map(|earlier| earlier.plan.rows.iter().enumerate());
        let mut gone: BTreeMap<usize, _> = old_rows.collect();
        let (mut lines, mut demand, no_days) = (Vec::new(), 0.0, DaySet::default());
        for placed in table.placed() {
            let id = RowId::new(placed.number - 1);
            let old = earlier.and_then(|earlier| gone.remove(&earlier.partners[id]?));
            let street = table.street(id);
            demand += placed.demand;
            if earlier.is_some() && old.is_none() {
                lines.push(line(ChangeKind::Added, &placed, street, [no_days, days[id]]));
            } else if let Some(from) = patterns[id].current.filter(|&own| is_moved(own, days[id])) {
                lines.push(line(ChangeKind::Moved, &placed, street, [from, days[id]]));
            }
        }
        for row in gone.into_values() {
            lines.push(line(ChangeKind::Dropped, &row.placed, &row.street, [row.days, no_days]));
        }
        lines.sort_by_key(|line| line.change);
        let of_kind = |kind| lines.iter().filter(move |line| line.change == kind);
        let demand_moved = of_kind(ChangeKind::Moved).map(|line| line.demand).sum::<f64>() + 0.0;
        Self {
            added: of_kind(ChangeKind::Added).count(),
            dropped: of_kind(ChangeKind::Dropped).count(),
            moved: of_kind(ChangeKind::Moved).count(),
            demand_moved: rounded(demand_moved, 6),
            demand_moved_percent: rounded(100.0 * demand_moved / f64::max(demand, 1e-9), 2),
            reprint: Vec::new(),
            rows: lines,
        }
    }
}
