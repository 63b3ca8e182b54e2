//! stops.csv: the rows in the order of serving, with the table's own columns.

use std::io::{self, Write};

use roundsman_base::Time;
use roundsman_demands::{Cell, headings_of};
use roundsman_rounds::plan::{Itinerary, RowVisit, row_visits};
use roundsman_streets::Hand;

use super::tables::write_headed;
use super::{CREDIT, Results};

const FIRST_COLUMNS: [&str; 7] = ["vehicle", "order", "time", "step", "id", "street", "side"];
const LAST_COLUMN: &str = "map_credit";

impl Results<'_> {
    pub(super) fn write_stops(&self, out: &mut dyn Write) -> io::Result<()> {
        let own = headings_of(self.table.rows);
        let lines = self.plan.routes.iter().flat_map(|route| {
            let visits = (1..).zip(row_visits(self.workload, route));
            visits.map(move |(order, visit)| self.stop_line(route, order, &visit))
        });
        write_headed(out, &headings(own), lines)
    }

    fn stop_line(&self, route: &Itinerary, order: usize, visit: &RowVisit) -> Vec<String> {
        let row = &self.table.rows[visit.row];
        let without_side = if visit.is_stop { "" } else { "both" };
        let mut line = vec![
            route.vehicle.to_string(),
            order.to_string(),
            visit.time.clock(),
            route.legs[visit.leg].step.to_string(),
            row.id.clone(),
            self.streets().name(visit.stretch.segment).into(),
            visit.side.map_or(without_side, Hand::name).into(),
        ];
        line.extend(row.cells.iter().map(whole_text).chain([CREDIT.into()]));
        line
    }
}

/// Returns all headings. One of the demand table's `own` headings gets `table_` in front if it is
/// empty or already in use.
fn headings(own: &[String]) -> Vec<String> {
    let mut headings: Vec<String> = FIRST_COLUMNS.map(String::from).into();
    for heading in own {
        let mut heading = heading.clone();
        let is_taken = |heading: &str| {
            heading == LAST_COLUMN
                || headings.iter().any(|other| other.to_lowercase() == heading.to_lowercase())
        };
        while heading.is_empty() || is_taken(&heading) {
            heading.insert_str(0, "table_");
        }
        headings.push(heading);
    }
    headings.push(LAST_COLUMN.into());
    headings
}

/// Returns a cell's text, with the time of day if it is a date that has one.
fn whole_text(cell: &Cell) -> String {
    match cell {
        Cell::Date { time, .. } if *time > Time::ZERO => {
            format!("{} {}", cell.text(), time.clock())
        }
        _ => cell.text().into(),
    }
}
