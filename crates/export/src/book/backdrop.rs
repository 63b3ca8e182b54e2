//! Draws the streets behind a route, and places their names. Lengths on the paper are in tenths of
//! a millimetre.

use std::collections::{BTreeMap, BTreeSet};

use geo::Coord;
use index_vec::IndexVec;
use roundsman_streets::{Class, Edge, Network, SegmentId, Streets, distance};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::clutter::{Clutter, WRITING, patch};
use super::frame::{MapFrame, bounds};
use super::pen::{LineSpot, letters, slanted_text, spots_along, trace};

/// The levels of detail: a scale in metres per millimetre, and the smallest road class that is
/// drawn up to that scale.
const DETAIL: [(f64, Class); 4] = [
    (9.0, Class::Other),
    (30.0, Class::LivingStreet),
    (70.0, Class::Tertiary),
    (f64::INFINITY, Class::Primary),
];
const LETTER_WIDTH: f64 = 13.5;
const NAME_HEIGHT: f64 = 22.0;
/// The offsets from the middle of a street that are tried for its name. They clear one line of the
/// route, or two.
const NAME_OFFSETS: [f64; 4] = [-32.0, 32.0, -48.0, 48.0];
/// The distance between the candidate places for a name along its street.
const SAMPLE_STEP: f64 = 40.0;
const MOST_PLACES_TRIED: usize = 10;
/// A name gets one penalty point for each such length by which it overhangs its street or stands
/// beside it. Covering one cell of a line costs one point too.
const MISPLACED: f64 = 8.0;
/// A name gets one penalty point for each such length that it lies from its preferred point.
const REMOTE: f64 = 60.0;
/// The penalty at which the name of a street that is not on the route is left out.
const WORST_FOR_OTHERS: f64 = 14.0;
/// The most streets off the route that are named on one map.
const MOST_OTHER_NAMES: usize = 32;

/// A spatial index of the streets that the maps may show.
pub struct Backdrop<'a> {
    streets: &'a Streets,
    /// One tree for each level of `DETAIL`, holding the classes that the next coarser level omits.
    trees: Vec<RTree<Boxed>>,
    /// The distinct street names, sorted.
    names: Vec<&'a str>,
    looks: IndexVec<SegmentId, Look>,
}

type Boxed = GeomWithData<Rectangle<[f64; 2]>, SegmentId>;

/// What is read from a segment's tags. It is read once, since a segment is on many maps.
#[derive(Clone, Copy)]
struct Look {
    class: Class,
    /// The position of the street's name in `Backdrop::names`.
    name: Option<usize>,
}

/// The streets within one frame.
pub struct Surroundings<'a> {
    pub svg: String,
    /// For each street name, the candidate places along that street.
    named: BTreeMap<&'a str, Vec<LineSpot>>,
}

impl<'a> Backdrop<'a> {
    /// Indexes the streets that are open to some vehicle, and the named streets that are not: a
    /// crew counts the streets that it passes, whether or not it may enter them.
    pub fn new(network: &'a Network) -> Self {
        let streets = &*network.streets;
        let is_open = |edge: &Edge| network.drivers.iter().any(|driver| driver.may_drive(*edge));
        let name_of: IndexVec<SegmentId, &str> =
            streets.segments.indices().map(|id| streets.name(id)).collect();
        let distinct: BTreeSet<&str> = name_of.iter().copied().collect();
        let names: Vec<&str> = distinct.into_iter().filter(|name| !name.is_empty()).collect();
        let look =
            |id| Look { class: streets.class(id), name: names.binary_search(&name_of[id]).ok() };
        let looks: IndexVec<SegmentId, Look> = streets.segments.indices().map(look).collect();

        let mut levels = vec![Vec::new(); DETAIL.len()];
        for (id, segment) in streets.segments.iter_enumerated() {
            let Look { class, name } = looks[id];
            let is_named_street = class <= Class::Pedestrian && name.is_some();
            let is_shown = is_named_street || Edge::both(id).iter().any(is_open);
            let level =
                DETAIL.iter().rposition(|&(_, smallest)| class <= smallest).filter(|_| is_shown);
            if let Some((level, area)) = level.zip(bounds(segment.shape.points().iter().copied())) {
                let corners = Rectangle::from_corners(area.min().into(), area.max().into());
                levels[level].push(Boxed::new(corners, id));
            }
        }
        Self { streets, trees: levels.into_iter().map(RTree::bulk_load).collect(), names, looks }
    }

    /// Draws the streets within `frame`. The `driven` segments are included however small their
    /// class, so that they can be named.
    pub fn within(&self, frame: MapFrame, driven: &BTreeSet<SegmentId>) -> Surroundings<'a> {
        let ground = frame.on_the_ground();
        let window = AABB::from_corners(ground.min().into(), ground.max().into());
        let coarser = DETAIL.iter().take_while(|&&(most, _)| frame.metres_per_mm() > most).count();
        let found = self.trees[coarser..]
            .iter()
            .flat_map(|tree| tree.locate_in_envelope_intersecting(window));
        let mut shown: Vec<SegmentId> = found.map(|boxed| boxed.data).collect();
        shown.extend(driven);
        shown.sort_unstable();
        shown.dedup();

        let (mut paths, mut line) = ([const { String::new() }; 3], Vec::new());
        let mut spots_of: BTreeMap<usize, Vec<LineSpot>> = BTreeMap::new();
        for segment in shown {
            let Look { class, name } = self.looks[segment];
            let points = self.streets.segments[segment].shape.points();
            line.clear();
            line.extend(points.iter().map(|&point| frame.on_paper(point)));
            let width = usize::from(class.is_quiet()) + usize::from(class > Class::LivingStreet);
            trace(&mut paths[width], &line);
            if let Some(name) = name {
                let first = (self.streets.length(segment) * frame.scale).min(SAMPLE_STEP) / 2.0;
                let spots = spots_along(&line, first, SAMPLE_STEP).into_iter();
                spots_of.entry(name).or_default().extend(spots.filter(|spot| frame.holds(spot.at)));
            }
        }
        let drawn =
            |(class, data): (&str, &String)| format!(r#"<path class="{class}" d="{data}"/>"#);
        let lines: String =
            ["main", "street", "lane"].into_iter().zip(&paths).rev().map(drawn).collect();
        let svg =
            format!(r#"<g class="{}">{lines}</g>"#, if coarser > 0 { "wide" } else { "near" });
        let named = spots_of.into_iter().map(|(name, spots)| (self.names[name], spots)).collect();
        Surroundings { svg, named }
    }
}

impl Surroundings<'_> {
    /// Returns the SVG of the street names. The streets of the route are placed first, each near
    /// its point in `of_route`, and then the longest of the other streets.
    pub fn names(&self, of_route: &[(&str, Coord)], clutter: &mut Clutter) -> String {
        let mut svg = String::new();
        for &(name, near) in of_route {
            svg.extend(self.place(name, Some(near), clutter));
        }
        let mut others: Vec<(&str, usize)> =
            self.named.iter().map(|(&name, spots)| (name, spots.len())).collect();
        others.retain(|&(name, spots)| {
            let is_long_enough = 2.0 * spots as f64 * SAMPLE_STEP > letters(name) * LETTER_WIDTH;
            is_long_enough && of_route.iter().all(|&(driven, _)| driven != name)
        });
        others.sort_by_key(|&(_, spots)| std::cmp::Reverse(spots));
        for (name, _) in others.into_iter().take(MOST_OTHER_NAMES) {
            svg.extend(self.place(name, None, clutter));
        }
        svg
    }

    /// Writes `name` at the place with the lowest penalty, or returns `None` if no place is good
    /// enough. `near` is the preferred point for a street of the route, and `None` for any other.
    fn place(&self, name: &str, near: Option<Coord>, clutter: &mut Clutter) -> Option<String> {
        let (spots, size) = (self.named.get(name)?, [letters(name) * LETTER_WIDTH, NAME_HEIGHT]);
        // A name that sticks out beyond its street might be taken for another's.
        let overhang = |spot: LineSpot| {
            let gap = |end: Coord| {
                spots.iter().map(|other| distance(other.at, end)).fold(f64::INFINITY, f64::min)
            };
            [-0.5, 0.5]
                .map(|share| gap(spot.at + spot.heading * size[0] * share))
                .into_iter()
                .sum::<f64>()
        };
        let mut tried: Vec<LineSpot> = spots.clone();
        if let Some(near) = near {
            tried.sort_by_cached_key(|spot| distance(spot.at, near) as u64);
            tried.truncate(2 * MOST_PLACES_TRIED);
        }
        let offsets = if near.is_some() { &NAME_OFFSETS[..] } else { &[0.0][..] };
        let (mut least, mut best) =
            (if near.is_some() { f64::from(WRITING) } else { WORST_FOR_OTHERS }, None);
        for &spot in tried.iter().step_by(tried.len() / MOST_PLACES_TRIED + 1) {
            let (overhang, remoteness) =
                (overhang(spot), near.map_or(0.0, |near| distance(spot.at, near)));
            for &offset in offsets {
                let (aside, by_place) = (
                    spot.aside(offset),
                    (overhang + offset.abs()) / MISPLACED + remoteness / REMOTE,
                );
                if by_place >= least {
                    continue;
                }
                let badness =
                    by_place + f64::from(clutter.under(patch(aside.at, spot.heading, size)));
                if badness < least {
                    (least, best) = (badness, Some(aside));
                }
            }
        }
        let spot = best?;
        clutter.mark(patch(spot.at, spot.heading, size), WRITING);
        Some(slanted_text(if near.is_some() { "name" } else { "name other" }, spot, name))
    }
}
