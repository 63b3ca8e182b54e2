//! Gathers the facts about a map and a table from which a starter scenario is written.

use roundsman_demands::{Demands, Landings, Role, Row, headings_of};
use roundsman_messages::Result;
use roundsman_rounds::plan::{Outcome, Outcomes};
use roundsman_rounds::work::row_load;
use roundsman_streets::{LonLat, Streets};

use super::advice;
use super::call::Call;
use super::control::Stage;
use super::extract::Extract;
use super::site_addresses::with_positions;
use super::sites::Sites;
use super::survey::Survey;
use crate::scenario::Scenario;

/// The most places that are suggested as a depot or a tip.
const MOST_YARDS: usize = 4;

pub struct FirstLook {
    pub columns: Vec<ColumnRead>,
    /// The headings of the columns that hold values but were given no role.
    pub unused_headings: Vec<String>,
    pub outcomes: Outcomes,
    /// The total demand of the rows that were found on the map.
    pub demand: f64,
    /// The centroid of the rows that were found, or the middle of the map if none was.
    pub middle: LonLat,
    /// The names of places that look like a depot or a tip, the nearest to the work first.
    pub yards: Vec<String>,
}

/// A column of the table, and the role that it was given.
pub struct ColumnRead {
    pub role: Role,
    pub heading: String,
    /// The column's first cell that is not empty.
    pub example: Option<String>,
}

impl FirstLook {
    pub(super) fn take(extract: &Extract, scenario: &Scenario, call: &Call) -> Result<Self> {
        call.begin(Stage::Matching);
        let survey = Survey::new(extract, scenario, call)?;
        // The sites are not needed here, but one that is off the map should be reported at once.
        Sites::find(&survey, &with_positions(&survey, call)?, call)?;
        let (Demands { rows, roles }, landings) = survey.land_rows(call)?;
        let outcomes: Outcomes = landings.iter().map(Outcome::of).collect();
        advice::on_rows(&outcomes, call);

        let headings = headings_of(&rows);
        let example = |heading: &String| {
            let column = headings.iter().position(|own| own == heading)?;
            let cells = rows.iter().filter_map(|row: &Row| row.cells.get(column));
            cells.map(|cell| cell.key()).find(|text| !text.is_empty())
        };
        let is_unused = |heading: &&String| {
            roles.iter().all(|(_, own)| own != *heading) && example(heading).is_some()
        };
        let unused_headings = headings.iter().filter(is_unused).cloned().collect();
        let column = |(role, heading)| ColumnRead { role, example: example(&heading), heading };
        let found = rows.iter().zip(&landings).filter_map(|(row, at)| Some((row, at.matched()?)));
        let middle = middle_of_work(&survey.streets, &landings);
        Ok(Self {
            columns: roles.into_iter().map(column).collect(),
            unused_headings,
            outcomes,
            demand: found.map(|(row, found)| row_load(row, found).weight_units()).sum(),
            middle,
            yards: yards_near(middle, extract, call)?,
        })
    }
}

fn middle_of_work(streets: &Streets, landings: &Landings) -> LonLat {
    let found = landings.iter().filter_map(|landing| landing.matched());
    let points: geo::MultiPoint =
        found.map(|found| streets.midpoint(found.pieces[0].stretch)).collect();
    let centre = geo::Centroid::centroid(&points);
    centre.map_or(streets.plane.origin(), |centre| streets.plane.unproject(centre.0))
}

fn yards_near(middle: LonLat, extract: &Extract, call: &Call) -> Result<Vec<String>> {
    let mut yards: Vec<_> = extract.landmarks(call)?.iter().filter(|own| own.is_a_yard).collect();
    yards.sort_by_key(|own| own.position.metres_to(middle) as u64);
    let mut names: Vec<String> = Vec::new();
    for name in yards.iter().map(|own| &own.names[0]) {
        if names.len() < MOST_YARDS && !names.contains(name) {
            names.push(name.clone());
        }
    }
    Ok(names)
}
