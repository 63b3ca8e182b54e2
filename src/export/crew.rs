//! For the crew: a route sheet to print, and a GPX track.

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde::Serialize;

use super::summary::VehicleSummary;
use super::templates::{printable, render};
use super::{CREDIT, Results, palette};
use crate::error::Result;
use crate::geometry::LonLat;
use crate::plan::{Itinerary, Step, directions};

#[derive(Serialize)]
struct Sheet<'a> {
    title: String,
    vehicle: &'a VehicleSummary,
    colour: String,
    steps: Vec<SheetLine>,
    credit: &'static str,
}

#[derive(Serialize)]
struct SheetLine {
    #[serde(flatten)]
    step: Step,
    clock: String,
    load: f64,
}

impl Results<'_> {
    /// `position` is the route's in the plan.
    pub(super) fn route_sheet(&self, route: &Itinerary, position: usize) -> Result<String> {
        let line = |step: Step| SheetLine {
            clock: step.starts.short_clock(),
            load: step.load.weight_units(),
            step,
        };
        let steps = directions(self.workload, route).into_iter().map(line).collect();
        let vehicle = &self.summary.vehicles[position];
        render(
            "sheet.html",
            &Sheet {
                title: self.label(route),
                vehicle,
                colour: palette::hex(position),
                steps,
                credit: CREDIT,
            },
        )
    }

    /// One track, with a segment for each trip.
    pub(super) fn write_gpx(&self, out: &mut dyn Write, route: &Itinerary) -> io::Result<()> {
        let text = |text: &str| escape(printable(text)).into_owned();
        let at = |position: LonLat| format!(r#"lat="{}" lon="{}""#, position.lat, position.lon);
        let label = text(&self.label(route));
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<gpx version="1.1" creator="roundsman" xmlns="http://www.topografix.com/GPX/1/1">"#
        )?;
        writeln!(out, "<metadata><name>{label}</name><desc>{CREDIT}</desc>")?;
        writeln!(out, r#"<copyright author="OpenStreetMap contributors">"#)?;
        writeln!(
            out,
            "<license>https://www.openstreetmap.org/copyright</license></copyright></metadata>"
        )?;
        for place in self.places() {
            writeln!(
                out,
                "<wpt {}><name>{}</name></wpt>",
                at(self.streets().position(place.junction)),
                text(&place.name)
            )?;
        }
        writeln!(out, "<trk><name>{label}</name>")?;
        for trip in route.legs.chunk_by(|leg, next| leg.trip == next.trip) {
            let mut positions: Vec<LonLat> = trip
                .iter()
                .flat_map(|leg| self.streets().positions(leg.stretch, leg.is_forward))
                .collect();
            positions.dedup();
            writeln!(out, "<trkseg>")?;
            for position in positions {
                writeln!(out, "<trkpt {}/>", at(position))?;
            }
            writeln!(out, "</trkseg>")?;
        }
        writeln!(out, "</trk>\n</gpx>")
    }
}
