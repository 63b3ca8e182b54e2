//! Writes a plan as files: GIS layers, tables, the report and the route books. docs/outputs.md
//! specifies them. This crate does not know how the plan was found.

mod book;
mod changes;
mod comparison;
mod folder;
mod geojson_file;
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
pub use rates::{Outlay, Rates};
pub use single_file::SingleFile;
pub use street_table::StreetTable;
pub use summary::{Alternative, AlternativeName, Comparison, Figures, Runs, Summary};
pub use week::{WeekResults, WeekSummary};

use book::{Backdrop, Guide};
use geojson_file::Feature;
use qgis::{Layer, Style, Swatch};
use roundsman_base::units::rounded;
use roundsman_demands::demand::{RowId, Rows};
use roundsman_demands::matching::Landings;
use roundsman_messages::error::Result;
use roundsman_messages::message::{Message, Spellings};
use roundsman_rounds::plan::{Blockage, Itinerary, Outcomes, Status, VerifiedPlan};
use roundsman_rounds::work::Workload;
use roundsman_streets::network::{JunctionId, SegmentId, Streets};

const CREDIT: &str = "© OpenStreetMap contributors";
const LAYER_STEMS: [&str; 9] = [
    "zones",
    "changes",
    "routes",
    "places",
    "unserved",
    "matched-lines",
    "matched-points",
    "unmatched-lines",
    "unmatched-points",
];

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
    /// At the top of a week: the names of each row's days.
    pub days: Option<&'a IndexVec<RowId, String>>,
}

impl RowTable<'_> {
    /// The results of `match`.
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        let layers = self.write_table_and_layers(folder, true)?;
        geopackage::write(folder, "match.gpkg", &layers, self)?;
        let pieces = self
            .landings
            .iter()
            .filter_map(|landing| landing.matched())
            .flat_map(|found| &found.pieces);
        let shown =
            pieces.map(|piece| self.streets.plane.unproject(self.streets.midpoint(piece.stretch)));
        qgis::write_project(folder, "match.qgs", &layers, shown)
    }

    fn write_table_and_layers(&self, folder: &Folder, shows_matched: bool) -> Result<Vec<Layer>> {
        folder.write("demands.csv", |out| self.write_csv(out))?;
        folder.write_text("demands.csvt", &tables::column_types(&self.columns()))?;
        if !self.blockages.is_empty() {
            folder.write("obstacles.csv", |out| self.write_obstacles(out))?;
        }
        let matched = |stem, title, style| Layer {
            is_visible: shows_matched,
            ..Layer::new(stem, title, style)
        };
        let layers = [
            Layer::new("unmatched-points", "Unmatched points", Style::TroublePoints)
                .write(folder, &self.unmatched_features(true))?,
            Layer::new("unmatched-lines", "Unmatched lines", Style::TroubleLines)
                .write(folder, &self.unmatched_features(false))?,
            matched("matched-points", "Matched points", Style::RowPoints)
                .write(folder, &self.matched_features(true))?,
            matched("matched-lines", "Matched lines", Style::RowLines)
                .write(folder, &self.matched_features(false))?,
        ];
        Ok(layers.into_iter().flatten().collect())
    }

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

    /// What `describe` says of each segment that the row landed on, without repeats.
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

/// The results of `plan`.
pub struct Results<'a> {
    pub table: RowTable<'a>,
    pub workload: &'a Workload,
    pub plan: &'a VerifiedPlan,
    pub summary: &'a Summary,
    pub wording: &'a Wording,
    /// The share of the search that was done, and the best cost by then.
    pub progress: &'a [(f64, f64)],
}

struct Facility {
    kind: &'static str,
    name: String,
    junction: JunctionId,
}

impl Results<'_> {
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        self.write_with_layers(folder).map(drop)
    }

    /// Returns the layers of its project.
    fn write_with_layers(&self, folder: &Folder) -> Result<Vec<Layer>> {
        let legs = self.legs_by_vehicle();
        let (layers, others) = rayon::join(
            || self.write_layers(folder, &legs),
            || self.write_documents(folder, &legs),
        );
        others.and(layers)
    }

    fn legs_by_vehicle(&self) -> Vec<Vec<Feature>> {
        let routes = &self.plan.routes;
        let features = |(position, route): (usize, &Itinerary)| {
            let earlier_legs: usize =
                routes[..position].iter().map(|earlier| earlier.legs.len()).sum();
            self.leg_features(route, earlier_legs + 1)
        };
        routes.par_iter().enumerate().map(features).collect()
    }

    fn write_layers(&self, folder: &Folder, legs: &[Vec<Feature>]) -> Result<Vec<Layer>> {
        let places = Layer::new("places", "Depot and tips", Style::Places)
            .write(folder, &self.place_features())?;
        let unserved = Layer::new("unserved", "Not served", Style::TroubleLines)
            .write(folder, &self.unserved_features())?;
        let rows = self.table.write_table_and_layers(folder, false)?;
        let mut layers: Vec<Layer> = places.into_iter().chain(unserved).chain(rows).collect();
        let style = Style::Routes((0..legs.len()).map(|position| self.swatch(position)).collect());
        layers.extend(Layer::new("routes", "Routes", style).write(folder, legs.iter().flatten())?);
        if let Some(changes) = &self.summary.changes {
            layers.extend(self.write_changes(changes, folder)?);
        }
        let ends =
            self.covered_segments().flat_map(|segment| self.streets().segments[segment].ends);
        let shown = ends.map(|junction| self.streets().position(junction));
        qgis::write_project(folder, "plan.qgs", &layers, shown)?;
        geopackage::write(folder, "plan.gpkg", &layers, &self.table)?;
        Ok(layers)
    }

    /// The summary, the report, and the files of each vehicle.
    fn write_documents(&self, folder: &Folder, legs: &[Vec<Feature>]) -> Result<()> {
        folder.write("summary.json", |out| Ok(serde_json::to_writer_pretty(out, self.summary)?))?;
        folder.write_text("report.html", &self.report()?)?;
        folder.write("stops.csv", |out| self.write_stops(out))?;
        let backdrop = Backdrop::new(&self.workload.network);
        self.plan.routes.par_iter().enumerate().try_for_each(|(position, route)| {
            Layer::new(route.stem(), "Route", Style::Routes(vec![self.swatch(position)]))
                .write(folder, &legs[position])?;
            let guide = Guide::new(self.wording, self.workload, self.table.rows, route);
            let colour = self.summary.vehicles[position].colour.to_string();
            let book = book::route_book(&guide, &backdrop, colour)?;
            folder.write_text(&format!("{}.html", route.stem()), &book)?;
            self.write_gpx_files(folder, &guide)
        })
    }

    fn swatch(&self, position: usize) -> Swatch {
        let route = &self.plan.routes[position];
        Swatch {
            value: route.vehicle.to_string(),
            label: self.label(route),
            colour: self.summary.vehicles[position].colour.0,
        }
    }

    fn streets(&self) -> &Streets {
        self.table.streets
    }

    fn covered_segments(&self) -> impl Iterator<Item = SegmentId> {
        let driven = self.plan.routes.iter().flat_map(|route| &route.legs).map(|leg| leg.stretch);
        driven
            .chain(self.plan.leftovers.iter().map(|left| left.stretch))
            .map(|stretch| stretch.segment)
    }

    /// "Vehicle 3 (small truck)"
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
