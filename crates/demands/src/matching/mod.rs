//! Matches each row of a demand table to stretches of the map's segments, or says why it cannot.
//!
//! A wrong match is worse than none. Every guess is noted on the row, and an ambiguous row is left
//! unmatched, with a list of the places that it could mean.

mod addresses;
mod all_streets;
mod areas;
mod atlas;
mod by_name;
mod crossings;
mod guesses;
mod landing;
mod lines;
mod messages;
mod names;
mod points;
mod projected;
mod sides;
mod sites;
mod street_graph;
mod table_checks;
mod trellis;
mod twins;

use std::sync::atomic::{AtomicUsize, Ordering};

use index_vec::IndexVec;
use rayon::prelude::*;

pub use areas::keep_within;
pub use atlas::Atlas;
pub use landing::{Kerbs, Landing, Match, Piece};
pub use messages::{MatchFault, MatchNotice};
pub use names::Words;
pub(crate) use projected::Projected;
pub use sites::SiteMiss;

use crate::demand::{Figure, Place, Row, RowId, Rows};
use crate::reason::{Reason, Subject};
use landing::Found;
use names::Name;
use roundsman_base::Cancelled;
use roundsman_messages::Listener;
use roundsman_streets::SegmentId;
use twins::Claims;

pub type Landings = IndexVec<RowId, Landing>;

/// A line whose mean offset is below this was drawn for one carriageway alone, so the other half of
/// a dual carriageway is not added to it.
const ON_ONE_CARRIAGEWAY_M: f64 = 1.5;

/// What a row says about the street that its points or lines lie on.
#[derive(Clone, Copy)]
struct Clues<'a> {
    /// The street name that the row gives.
    street: Option<&'a Name>,
    /// If set, the only segments that the row may land on.
    only: Option<&'a [SegmentId]>,
}

impl Atlas<'_> {
    /// Matches every row. The rows' `side` is ignored here: call `apply_sides` afterwards.
    pub fn match_rows(&self, rows: &Rows, listener: &dyn Listener) -> Result<Landings, Cancelled> {
        let begun = AtomicUsize::new(0);
        let land = |row: &Row| {
            listener.progress(begun.fetch_add(1, Ordering::Relaxed) as f64 / rows.len() as f64);
            listener.cancel().check().map(|()| self.land(row))
        };
        let mut landings: Vec<Landing> = rows.raw.par_iter().map(land).collect::<Result<_, _>>()?;
        self.withdraw_doubtful_guesses(rows, &mut landings);
        let is_drawn = |row: &Row| matches!(row.place.figure, Some(Figure::Lines(_)));
        let (mut drawn, nobody) = (Claims::default(), Claims::default());
        let lines = rows.iter().zip(&landings).filter(|(row, _)| is_drawn(row));
        lines.filter_map(|(_, landing)| landing.matched()).for_each(|found| drawn.add(found));
        landings.par_iter_mut().zip(&rows.raw).for_each(|(landing, row)| {
            let Landing::Matched(found) = landing else { return };
            let is_meant_for_one =
                found.offset_m.is_some_and(|offset| offset < ON_ONE_CARRIAGEWAY_M);
            let is_an_area = matches!(row.place.figure, Some(Figure::Areas(_)));
            if row.place.ways.is_empty() && !found.is_stops && !is_meant_for_one && !is_an_area {
                self.add_twins(found, if is_drawn(row) { &drawn } else { &nobody });
            }
        });
        Ok(landings.into())
    }

    fn land(&self, row: &Row) -> Landing {
        if let Some(reason) = &row.skipped {
            return Landing::Skipped(reason.clone());
        }
        match self.find(&row.place) {
            Ok(found) if found.pieces.is_empty() => Landing::Unmatched(Reason::NoLength),
            Ok(found) => {
                Landing::Matched(Match { notes: [&found.notes[..], &row.notes].concat(), ..found })
            }
            Err(reason) => Landing::Unmatched(reason),
        }
    }

    /// Chooses the method of matching from the cells that the row has filled in.
    fn find(&self, place: &Place) -> Found<Match> {
        if let Some(fault) = &place.fault {
            return Err(fault.clone());
        }
        let on_ways = (!place.ways.is_empty()).then(|| self.segments_of_ways(place));
        match (&place.figure, on_ways, &place.street) {
            (Some(figure), None, _) => self.match_figure(figure, place, None),
            (Some(figure), Some(Ok(segments)), _) => {
                self.match_figure(figure, place, Some(&segments))
            }
            // Way ids change as the map is edited, so fall back on the geometry alone.
            (Some(figure), Some(Err(reason)), _) => {
                let mut found = self.match_figure(figure, place, None)?;
                found.notes.push(Reason::StaleWayId { reason: Box::new(reason), by_name: false });
                Ok(found)
            }
            (None, Some(Err(reason)), Some(street)) => {
                self.match_by_name_instead(place, street, reason)
            }
            (None, Some(segments), _) => self.match_ways(segments?, place),
            (None, None, Some(street)) if place.has_limits() => self.match_stretch(street, place),
            (None, None, _) if place.names_a_spot() => self.match_spot(place),
            (None, None, Some(street)) => self.match_street_or_spot(street, place),
            (None, None, None) => Err(Reason::NoPlace),
        }
    }

    /// Matches a street between two cross streets. A `limits` cell that names only one street is
    /// taken to mean the corner with that street.
    fn match_stretch(&self, street: &str, place: &Place) -> Found<Match> {
        match (self.limits(place), &place.limits) {
            (Err(reason), Some(cross)) => self.match_corner(street, cross).map_err(|_| reason),
            (limits, _) => self.match_street(street, limits?),
        }
    }

    /// Matches a street cell as a whole street, or else as an address or a corner, which such a
    /// column may also hold.
    fn match_street_or_spot(&self, text: &str, place: &Place) -> Found<Match> {
        match place.lacks_spot.clone().map_or_else(|| self.match_street(text, None), Err) {
            Err(unknown)
                if place.lacks_spot.is_some()
                    || matches!(unknown, Reason::UnknownStreet { .. }) =>
            {
                match self.match_written_spot(text) {
                    Err(
                        Reason::BadAddress { .. }
                        | Reason::NoHouseNumber
                        | Reason::UnknownStreet { .. },
                    ) => Err(unknown),
                    spot => spot,
                }
            }
            street => street,
        }
    }

    /// Returns the name of the street that a row gives, either alone or as part of an address.
    fn street_named(&self, place: &Place) -> Option<String> {
        let in_street_cell =
            || place.street.as_ref().filter(|text| text.contains(char::is_numeric));
        let cell =
            place.address.as_ref().filter(|_| place.street.is_none()).or_else(in_street_cell);
        cell.and_then(|cell| self.street_of_address(cell)).or_else(|| place.street.clone())
    }

    /// Matches by name a row whose way id is not on the map. A name does not say which of a
    /// street's ways is meant, so the row must give cross streets, or the street must be a single
    /// way. Otherwise the row fails with `reason`, the fault of its way id.
    fn match_by_name_instead(&self, place: &Place, street: &str, reason: Reason) -> Found<Match> {
        let limits = self.limits(place)?;
        let Ok(mut found) = self.match_street(street, limits) else { return Err(reason) };
        let way = |piece: &Piece| self.streets.way(piece.stretch.segment).id;
        if limits.is_none() && found.pieces.windows(2).any(|pair| way(&pair[0]) != way(&pair[1])) {
            return Err(reason);
        }
        found.notes.insert(0, Reason::StaleWayId { reason: Box::new(reason), by_name: true });
        Ok(found)
    }

    /// Returns the segments of the row's ways, in the order in which it lists the ways.
    fn segments_of_ways(&self, place: &Place) -> Found<Vec<SegmentId>> {
        let mut segments = Vec::new();
        for &id in &place.ways {
            if self.streets.parts_of(id).next().is_none() {
                return Err(Reason::UnknownWay { way: id.0 });
            } else if self.streets.segments_of(id).next().is_none() {
                return Err(Reason::WayOffTheMap { way: id.0 });
            }
            segments.extend(self.streets.segments_of(id));
        }
        Ok(segments)
    }

    fn match_ways(&self, mut segments: Vec<SegmentId>, place: &Place) -> Found<Match> {
        if let Some(limits) = self.limits(place)? {
            segments.sort_unstable();
            return self
                .between(&segments, limits)
                .map_err(|reason| reason.about(Subject::Way(place.ways[0].0)));
        }
        let shortfall = segments.iter().find_map(|&segment| self.omission(segment));
        let pieces =
            segments.into_iter().map(|segment| Piece::new(self.streets.whole(segment), true));
        Ok(Match { shortfall, ..Match::of(pieces.collect()) })
    }

    /// Returns the reason, if any, why part of the way that `segment` belongs to has no segments.
    fn omission(&self, segment: SegmentId) -> Option<Reason> {
        let way = self.streets.segments[segment].way;
        if self.streets.is_clipped(way) {
            return Some(Reason::WayClipped);
        }
        self.streets.has_spike(way).then_some(Reason::WayDoublesBack)
    }

    /// Matches points, lines or polygons. With `only`, points and lines may land on those segments
    /// alone.
    fn match_figure(
        &self,
        figure: &Figure,
        place: &Place,
        only: Option<&[SegmentId]>,
    ) -> Found<Match> {
        let street = self.street_named(place).filter(|_| only.is_none());
        let name = street.as_ref().map(|text| self.gazetteer().name(text));
        let clues = Clues { street: name.as_ref(), only };
        let found = match Projected::new(figure, &self.streets.plane) {
            Projected::Points(points) => self.match_points(&points, clues),
            Projected::Lines(lines) => self.match_lines(&lines, clues),
            Projected::Areas(area) => self.match_area(&area, name.as_ref()),
        };
        let first = projected::position(&figure.first());
        let mut found = found.map_err(|reason| {
            match [first, first.swapped()].map(|at| self.streets.extent().contains(at)) {
                [true, _] => reason,
                [false, seems_swapped] => Reason::OffTheMap { seems_swapped },
            }
        })?;
        let is_a_zone = matches!(figure, Figure::Areas(_)) && !found.is_stops;
        if let Some((text, name)) = street.zip(name).filter(|_| !is_a_zone) {
            self.note_other_street(&mut found, &text, &name);
        }
        Ok(found)
    }

    /// Adds a note if none of the matched segments has a name like the one that the row gives.
    fn note_other_street(&self, found: &mut Match, text: &str, name: &Name) {
        let mut segments = found.pieces.iter().map(|piece| piece.stretch.segment);
        if segments.all(|segment| self.gazetteer().likeness(name, segment).is_none()) {
            found.notes.push(Reason::OtherStreet { written: text.into() });
        }
    }
}
