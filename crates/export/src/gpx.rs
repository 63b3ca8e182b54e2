//! A route as GPX for a navigation app: whole, and in pieces that never cross or repeat themselves.

use std::io::{self, Cursor, Write};

use geo::{Coord, Intersects, Line};
use quick_xml::escape::escape;
use roundsman_base::Time;
use roundsman_messages::Result;
use roundsman_rounds::plan::Leg;
use roundsman_streets::{LonLat, distance, is_off_the_ground};
use rustc_hash::FxHashSet;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::book::Guide;
use super::templates::printable;
use super::{CREDIT, Folder, Results};

/// The day of January 2000 on which tracks are dated, since GPX needs a date and a plan has none.
/// It is the 2nd, so that a shift that begins before midnight falls on the 1st.
const FIRST_DAY: i64 = 2;

#[derive(Clone, Copy)]
struct TrackPoint {
    position: LonLat,
    time: Time,
    /// The step of the leg that leads to this point.
    step: usize,
    /// Whether the leg that leads to this point is on a bridge or in a tunnel.
    is_off_the_ground: bool,
}

impl Results<'_> {
    pub(super) fn write_gpx_files(&self, folder: &Folder, guide: &Guide) -> Result<()> {
        let (route, stem) = (guide.route, guide.route.stem());
        let trips = route.legs.chunk_by(|leg, next| leg.trip == next.trip);
        let trips: Vec<Vec<TrackPoint>> = trips.map(|legs| self.track_points(legs)).collect();
        let title = guide.title();
        let whole =
            [self.waypoints(guide), track(&title, trips.iter().map(Vec::as_slice))].concat();
        folder.write_text(&format!("{stem}.gpx"), &document(&title, &whole))?;

        let pieces = trips.iter().flat_map(|trip| pieces(trip));
        let as_track = |(number, piece): (usize, &[TrackPoint])| {
            let steps = [piece[1].step, piece[piece.len() - 1].step];
            track(&guide.piece_title(number, steps), [piece])
        };
        let tracks: Vec<String> = (1..).zip(pieces).map(as_track).collect();
        folder.write_text(&format!("pieces-{stem}.gpx"), &document(&title, &tracks.concat()))?;
        folder.write(&format!("pieces-{stem}.zip"), |out| write_archive(out, guide, &tracks))
    }

    fn track_points(&self, legs: &[Leg]) -> Vec<TrackPoint> {
        let streets = self.streets();
        let mut points: Vec<TrackPoint> = Vec::new();
        for leg in legs {
            let is_off_the_ground = is_off_the_ground(streets, leg.stretch.segment);
            let (mut last, mut along) = (None, 0.0);
            for position in streets.positions(leg.stretch, leg.is_forward) {
                let point = streets.plane.project(position);
                along += last.replace(point).map_or(0.0, |last| distance(last, point));
                let share = (along / leg.stretch.length().max(1e-9)).min(1.0);
                let time = leg.starts + Time((share * leg.duration.as_f64()) as i64);
                points.push(TrackPoint { position, time, step: leg.step, is_off_the_ground });
            }
        }
        points.dedup_by_key(|point| point.position);
        points
    }

    /// Returns waypoints for the depots and tips, and then for the route's pauses and stops.
    fn waypoints(&self, guide: &Guide) -> String {
        let mut text = String::new();
        for place in self.places() {
            let (at, name) = (at(self.streets().position(place.junction)), xml(&place.name));
            text += &format!("<wpt {at}><name>{name}</name></wpt>\n");
        }
        for event in guide.events() {
            let at = at(self.streets().plane.unproject(event.point));
            let (time, name) = (timestamp(event.time), xml(&event.text));
            text += &format!("<wpt {at}><time>{time}</time><name>{name}</name></wpt>\n");
        }
        text
    }
}

/// Cuts a trip into pieces. A piece ends just before it would reach a point a second time or cross
/// itself, and the next piece starts where it ends.
fn pieces(trip: &[TrackPoint]) -> Vec<&[TrackPoint]> {
    let place = |index: usize| Coord::from(<[f64; 2]>::from(trip[index].position));
    let key = |index: usize| [place(index).x.to_bits(), place(index).y.to_bits()];
    let line_to = |index: usize| Line::new(place(index - 1), place(index));
    let (mut pieces, mut start) = (Vec::new(), 0);
    let (mut visited, mut bridges) = (FxHashSet::default(), Vec::new());
    for index in 1..trip.len() {
        visited.insert(key(index - 1));
        // Streets cross without a common point only on a bridge or in a tunnel.
        let crosses =
            |earlier: usize| earlier + 1 < index && line_to(earlier).intersects(&line_to(index));
        let is_crossing = match trip[index].is_off_the_ground {
            true => (start + 1..index).any(crosses),
            false => bridges.iter().copied().any(crosses),
        };
        if is_crossing || visited.contains(&key(index)) {
            pieces.push(&trip[start..index]);
            start = index - 1;
            visited = FxHashSet::from_iter([key(start)]);
            bridges.clear();
        }
        bridges.extend(trip[index].is_off_the_ground.then_some(index));
    }
    pieces.push(&trip[start..]);
    pieces.retain(|piece| piece.len() > 1);
    pieces
}

/// Writes a zip archive with one file for each piece, for apps that follow only a file's first
/// track.
fn write_archive(out: &mut dyn Write, guide: &Guide, tracks: &[String]) -> io::Result<()> {
    let (route, title) = (guide.route, &guide.title());
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let digits = tracks.len().to_string().len().max(3);
    for (number, track) in (1..).zip(tracks) {
        archive.start_file(format!("{}-{number:0digits$}.gpx", route.stem()), options)?;
        archive.write_all(document(title, track).as_bytes())?;
    }
    out.write_all(archive.finish()?.get_ref())
}

fn document(title: &str, body: &str) -> String {
    let title = xml(title);
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="roundsman" xmlns="http://www.topografix.com/GPX/1/1">
<metadata><name>{title}</name><desc>{CREDIT}</desc>
<copyright author="OpenStreetMap contributors">
<license>https://www.openstreetmap.org/copyright</license></copyright></metadata>
{body}</gpx>
"#
    )
}

fn track<'a>(name: &str, segments: impl IntoIterator<Item = &'a [TrackPoint]>) -> String {
    let mut text = format!("<trk><name>{}</name>\n", xml(name));
    for segment in segments {
        text += "<trkseg>\n";
        for point in segment {
            let (at, time) = (at(point.position), timestamp(point.time));
            text += &format!("<trkpt {at}><time>{time}</time></trkpt>\n");
        }
        text += "</trkseg>\n";
    }
    text + "</trk>\n"
}

fn at(position: LonLat) -> String {
    format!(r#"lat="{}" lon="{}""#, position.lat, position.lon)
}

fn timestamp(time: Time) -> String {
    const MONTH_LENGTHS: [i64; 12] = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (mut month, mut day) = (0, (FIRST_DAY + time.0.div_euclid(Time::DAY.0)).clamp(1, 366));
    while day > MONTH_LENGTHS[month] {
        (month, day) = (month + 1, day - MONTH_LENGTHS[month]);
    }
    format!("2000-{:02}-{day:02}T{}Z", month + 1, time.clock())
}

fn xml(text: &str) -> String {
    escape(printable(text)).into_owned()
}
