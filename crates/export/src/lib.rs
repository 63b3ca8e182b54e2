//! Writes a plan as files: GIS layers, tables, the report and the route books. docs/outputs.md
//! specifies them. This crate does not know how the plan was found.

mod book;
mod changes;
mod comparison;
mod features;
mod folder;
mod geopackage;
mod gpx;
mod holds;
mod messages;
mod palette;
mod qgis;
mod rates;
mod report;
mod route_layers;
mod row_layers;
mod search_summary;
mod single_file;
mod state;
mod stops;
mod street_table;
mod summary;
mod tables;
mod templates;
mod week;
mod wording;

use index_vec::IndexVec;
use rayon::prelude::*;

pub use book::{BookUnits, BookWords, Wording};
pub use comparison::{ComparedPlan, SideBySide};
pub use folder::Folder;
pub use messages::{OutputFault, OutputNotice};
pub use rates::Outlay;
pub use single_file::SingleFile;
pub use street_table::StreetTable;
pub use summary::{
    Alternative, AlternativeName, Comparison, Figures, Provenance, Runs, Summary, objective_value,
    percent_over,
};
pub use week::{WeekResults, WeekSummary};

use book::{Backdrop, Guide};
use qgis::{Layer, Style};
use roundsman_base::rounded;
use roundsman_demands::{Landings, RowId, Rows};
use roundsman_messages::{Message, Result, Spellings};
use roundsman_rounds::plan::{Blockage, Itinerary, Leg, Outcomes, Status, VerifiedPlan};
use roundsman_rounds::work::Workload;
use roundsman_streets::{JunctionId, SegmentId, Streets};

const CREDIT: &str = "© OpenStreetMap contributors";

/// Rounds a length to the centimetres that are written.
fn metres(length: f64) -> f64 {
    rounded(length, 2)
}

/// The demand table, with what became of each row.
pub struct RowTable<'a> {
    pub streets: &'a Streets,
    pub rows: &'a Rows,
    pub landings: &'a Landings,
    pub blockages: &'a [Blockage],
    pub outcomes: &'a Outcomes,
    pub spellings: &'a Spellings,
    /// The names of each row's days, separated by spaces. Present only at the top of a week.
    pub days: Option<&'a IndexVec<RowId, String>>,
}

impl RowTable<'_> {
    /// Writes the results of the `match` command.
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        let layers = self.write_table_and_layers(folder, true)?;
        geopackage::write(folder, "match.gpkg", &layers, self)?;
        let matches = self.landings.iter().filter_map(|landing| landing.matched());
        let pieces = matches.flat_map(|found| &found.pieces);
        let shown =
            pieces.map(|piece| self.streets.plane.unproject(self.streets.midpoint(piece.stretch)));
        qgis::write_project(folder, "match.qgs", &layers, shown)
    }

    /// Writes the tables and the layers of the rows, and returns the layers that are not empty.
    fn write_table_and_layers(
        &self,
        folder: &Folder,
        shows_matched: bool,
    ) -> Result<Vec<Layer<'_>>> {
        self.write_tables(folder)?;
        let unmatched = |stem, title, style, of_points| {
            Layer::new(stem, title, style, self.unmatched_features(of_points))
        };
        let matched = |stem, title, style, of_points| Layer {
            is_visible: shows_matched,
            ..Layer::new(stem, title, style, self.matched_features(of_points))
        };
        let layers = [
            unmatched("unmatched-points", "Unmatched points", Style::TroublePoints, true),
            unmatched("unmatched-lines", "Unmatched lines", Style::TroubleLines, false),
            matched("matched-points", "Matched points", Style::RowPoints, true),
            matched("matched-lines", "Matched lines", Style::RowLines, false),
        ];
        layers.into_iter().filter_map(|layer| layer.write(folder).transpose()).collect()
    }

    fn ids_served(&self, leg: &Leg) -> Vec<String> {
        let rows = leg.service.iter().flat_map(|served| &served.rows);
        rows.map(|&row| self.rows[row].id.clone()).collect()
    }

    /// Whether the report lists the row: it was not skipped, and has a reason to show.
    fn needs_attention(&self, id: RowId) -> bool {
        self.outcomes[id].status != Status::Skipped && !self.outcomes[id].reasons.is_empty()
    }

    fn reasons(&self, id: RowId) -> String {
        let reasons = self.outcomes[id].reasons.iter();
        reasons.map(|reason| reason.words(self.spellings)).collect::<Vec<_>>().join("; ")
    }

    fn vehicles(&self, id: RowId) -> String {
        self.outcomes[id].vehicles.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
    }

    fn street_names(&self, id: RowId) -> String {
        let mut names = self.distinct(id, |segment| self.streets.name(segment));
        names.retain(|name| !name.is_empty());
        names.join("; ")
    }

    fn way_ids(&self, id: RowId) -> String {
        self.ways(id).iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
    }

    pub fn ways(&self, id: RowId) -> Vec<i64> {
        self.distinct(id, |segment| self.streets.way(segment).id.0)
    }

    /// Returns the distinct values that `describe` gives for the segments that the row lies on.
    fn distinct<T: PartialEq>(&self, id: RowId, describe: impl Fn(SegmentId) -> T) -> Vec<T> {
        let mut values = Vec::new();
        for piece in self.landings[id].matched().into_iter().flat_map(|found| &found.pieces) {
            let value = describe(piece.stretch.segment);
            if !values.contains(&value) {
                values.push(value);
            }
        }
        values
    }
}

/// The plan of one day, with everything that its files are written from.
pub struct Results<'a> {
    pub table: RowTable<'a>,
    pub workload: &'a Workload,
    pub plan: &'a VerifiedPlan,
    pub summary: &'a Summary,
    pub wording: &'a Wording,
    /// Samples of the search: the share of it that was done, and the best cost at that point.
    pub progress: &'a [(f64, f64)],
}

/// A depot, a tip, or a place where a day may end.
struct Facility {
    kind: &'static str,
    name: String,
    junction: JunctionId,
}

impl Results<'_> {
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        self.write_with_layers(folder).map(drop)
    }

    /// Writes all files, and returns the layers of the QGIS project.
    fn write_with_layers(&self, folder: &Folder) -> Result<Vec<Layer<'_>>> {
        let (layers, others) =
            rayon::join(|| self.write_layers(folder), || self.write_documents(folder));
        others.and(layers)
    }

    fn write_layers(&self, folder: &Folder) -> Result<Vec<Layer<'_>>> {
        let mut layers = Vec::from_iter(self.place_layer().write(folder)?);
        layers.extend(self.unserved_layer().write(folder)?);
        layers.extend(self.table.write_table_and_layers(folder, false)?);
        layers.extend(self.route_layer("routes", 0..self.plan.routes.len()).write(folder)?);
        layers.extend(self.write_changes(folder)?);
        let ends =
            self.covered_segments().flat_map(|segment| self.streets().segments[segment].ends);
        let shown = ends.map(|junction| self.streets().position(junction));
        qgis::write_project(folder, "plan.qgs", &layers, shown)?;
        geopackage::write(folder, "plan.gpkg", &layers, &self.table)?;
        Ok(layers)
    }

    /// Writes the summary, the state, the report, and the files of each vehicle.
    fn write_documents(&self, folder: &Folder) -> Result<()> {
        self.table.write_summary_and_state(folder, self.summary, &self.plan.routes)?;
        folder.write_text("report.html", &self.report()?)?;
        folder.write("stops.csv", |out| self.write_stops(out))?;
        let backdrop = Backdrop::new(&self.workload.network);
        self.plan.routes.par_iter().enumerate().try_for_each(|(position, route)| {
            self.route_layer(&route.stem(), position..position + 1).write(folder)?;
            let guide = Guide::new(self, &backdrop, route);
            let colour = self.summary.vehicles[position].colour.to_string();
            let book = book::route_book(&guide, colour)?;
            folder.write_text(&format!("{}.html", route.stem()), &book)?;
            self.write_gpx_files(folder, &guide)
        })
    }

    fn streets(&self) -> &Streets {
        self.table.streets
    }

    /// The segments that are driven, or that have work left undone. A segment may repeat.
    fn covered_segments(&self) -> impl Iterator<Item = SegmentId> {
        let driven = self.plan.routes.iter().flat_map(|route| &route.legs).map(|leg| leg.stretch);
        driven
            .chain(self.plan.leftovers.iter().map(|left| left.stretch))
            .map(|stretch| stretch.segment)
    }

    /// Returns a label such as "Vehicle 3 (small truck)", with the vehicle's name or its type's.
    fn label(&self, route: &Itinerary) -> String {
        match route.name.as_ref().unwrap_or(&self.workload.terms.types[route.of_type].name).as_str()
        {
            "" => format!("Vehicle {}", route.vehicle),
            name => format!("Vehicle {} ({name})", route.vehicle),
        }
    }

    fn places(&self) -> Vec<Facility> {
        let terms = &self.workload.terms;
        let depots = terms.depots();
        let depot = |(number, &junction): (usize, &JunctionId)| {
            let name = if depots.len() > 1 { format!("Depot {number}") } else { "Depot".into() };
            Facility { kind: "depot", name, junction }
        };
        let mut places: Vec<Facility> = (1..).zip(&depots).map(depot).collect();
        for tip in &terms.tips {
            places.extend(tip.junctions.iter().map(|&junction| Facility {
                kind: "tip",
                name: tip.name.clone(),
                junction,
            }));
        }
        let end = |junction| Facility { kind: "end", name: "End of the day".into(), junction };
        places.extend(terms.ends().map(end));
        places.sort_by_key(|place| (place.kind, place.junction));
        places.dedup_by_key(|place| (place.kind, place.junction));
        places
    }
}
