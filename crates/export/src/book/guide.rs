//! Puts one vehicle's steps, pauses and stops into words.

use geo::Coord;
use roundsman_base::Time;
use roundsman_demands::Rows;
use roundsman_rounds::plan::{
    Activity, EndMarker, Itinerary, LINK_M, Leg, RowVisit, Section, Step, landmark, row_visits,
};
use roundsman_rounds::work::Workload;
use roundsman_streets::{Hand, Streets};
use serde::Serialize;

use super::backdrop::Backdrop;
use super::wording::{Wording, arrow};
use super::words::fill;
use crate::Results;

/// One vehicle's route, with everything that is needed to describe it.
pub struct Guide<'a> {
    pub wording: &'a Wording,
    pub workload: &'a Workload,
    pub backdrop: &'a Backdrop<'a>,
    pub route: &'a Itinerary,
    rows: &'a Rows,
    pub visits: Vec<RowVisit>,
}

/// A step as the book prints it.
#[derive(Serialize)]
pub struct StepEntry {
    pub number: usize,
    pub clock: String,
    pub distance: String,
    pub has_work: bool,
    pub before: Vec<RouteEvent>,
    pub lines: Vec<Sentence>,
    pub after: Vec<RouteEvent>,
}

/// One section of a step, as the book prints it.
#[derive(Serialize)]
pub struct Sentence {
    pub arrow: &'static str,
    pub manoeuvre: String,
    pub action: String,
    pub is_work: bool,
    pub hours: String,
    /// The lists of stops and the crew notes that are printed below the sentence.
    pub details: Vec<String>,
}

/// Something that happens at one place: a stop, a break, a wait, an unloading or the day's end.
#[derive(Serialize)]
pub struct RouteEvent {
    pub text: String,
    pub clock: String,
    #[serde(skip)]
    pub time: Time,
    #[serde(skip)]
    pub point: Coord,
}

impl RouteEvent {
    fn new(text: String, time: Time, point: Coord) -> Self {
        Self { text, clock: time.short_clock(), time, point }
    }
}

impl<'a> Guide<'a> {
    pub fn new(results: &'a Results, backdrop: &'a Backdrop, route: &'a Itinerary) -> Self {
        let (wording, workload, rows) = (results.wording, results.workload, results.table.rows);
        Self { wording, workload, backdrop, route, rows, visits: row_visits(workload, route) }
    }

    pub fn streets(&self) -> &'a Streets {
        &self.workload.network.streets
    }

    /// Returns a title such as "Vehicle 3 (small truck)".
    pub fn title(&self) -> String {
        let vehicle = fill(&self.wording.words.vehicle, &[("number", &self.route.vehicle)]);
        let type_name = &self.workload.terms.types[self.route.of_type].name;
        match self.route.name.as_ref().unwrap_or(type_name) {
            name if name.is_empty() => vehicle,
            name => format!("{vehicle} ({name})"),
        }
    }

    /// Returns the title of one numbered piece of a GPX track, from its first and last step.
    pub fn piece_title(&self, number: usize, steps: [usize; 2]) -> String {
        format!("{number:03} {}: {}", self.title(), self.step_range(steps))
    }

    pub fn step_range(&self, [first, last]: [usize; 2]) -> String {
        fill(&self.wording.words.steps, &[("first", &first), ("last", &last)])
    }

    pub fn entries(&self) -> Vec<StepEntry> {
        (1..).zip(&self.route.steps).map(|(number, step)| self.entry(number, step)).collect()
    }

    /// Returns the pauses and the stops of the day, in order of time.
    pub fn events(&self) -> Vec<RouteEvent> {
        let stop = |visit: &RowVisit| {
            RouteEvent::new(
                self.stop_name(visit),
                visit.time,
                self.streets().midpoint(visit.stretch),
            )
        };
        let mut events: Vec<RouteEvent> =
            self.visits.iter().filter(|visit| visit.is_stop).map(stop).collect();
        for leg in self.route.legs.iter().filter(|leg| leg.has_a_pause()) {
            events.extend(self.pauses_before(leg).into_iter().chain(self.pauses_after(leg)));
        }
        events.sort_by_key(|event| event.time);
        events
    }

    fn entry(&self, number: usize, step: &Step) -> StepEntry {
        let (legs, words) = (&self.route.legs[step.legs()], &self.wording.words);
        let (first, last) = (&legs[0], &legs[legs.len() - 1]);
        let mut after = self.pauses_after(last);
        if number == self.route.steps.len() {
            let is_home = self.streets().head(last.edge()) == self.route.depot;
            let text = if is_home { &words.finish_at_depot } else { &words.finish_here };
            let time = last.ends() + last.rest_after + last.unloading_time();
            after.push(RouteEvent::new(text.clone(), time, self.ends_of(last)[1]));
        }
        StepEntry {
            number,
            clock: first.starts.short_clock(),
            distance: self.wording.distance(step.metres()),
            has_work: step.has_work(),
            before: self.pauses_before(first),
            lines: step.sections.iter().map(|section| self.sentence(section, step)).collect(),
            after,
        }
    }

    /// Returns the points at which `leg` starts and ends.
    pub fn ends_of(&self, leg: &Leg) -> [Coord; 2] {
        let shape = &self.streets().segments[leg.stretch.segment].shape;
        leg.stretch.span(leg.is_forward).map(|along| shape.point_at(along))
    }

    /// Returns the route's break as an event at `point`, or `None` if the route has no break.
    fn the_break(&self, point: Coord) -> Option<RouteEvent> {
        let rest = self.workload.terms.types[self.route.of_type].rest?;
        let text = fill(
            &self.wording.words.take_break,
            &[("duration", &self.wording.duration(rest.lasts))],
        );
        Some(RouteEvent::new(text, self.route.break_starts?, point))
    }

    fn pauses_before(&self, leg: &Leg) -> Vec<RouteEvent> {
        let [point, _] = self.ends_of(leg);
        let mut pauses = Vec::from_iter(self.the_break(point).filter(|_| leg.rest > Time::ZERO));
        if leg.has_a_notable_wait() {
            let text = fill(&self.wording.words.wait, &[("time", &leg.starts.short_clock())]);
            let arrival = leg.starts - leg.wait - leg.rest;
            let rests_first = self.route.break_starts == Some(arrival);
            pauses.push(RouteEvent::new(
                text,
                if rests_first { arrival + leg.rest } else { arrival },
                point,
            ));
        }
        pauses.sort_by_key(|pause| pause.time);
        pauses
    }

    fn pauses_after(&self, leg: &Leg) -> Vec<RouteEvent> {
        let ([_, point], words) = (self.ends_of(leg), &self.wording.words);
        let mut pauses =
            Vec::from_iter(self.the_break(point).filter(|_| leg.rest_after > Time::ZERO));
        if let Some((tip, time)) = leg.unloading {
            let phrase = if self.workload.terms.service.returns_empty {
                &words.unload
            } else {
                &words.reload
            };
            let place = self.workload.unloadings[tip].name.as_ref().unwrap_or(&words.the_depot);
            let text =
                fill(phrase, &[("place", place), ("duration", &self.wording.duration(time))]);
            pauses.push(RouteEvent::new(text, leg.ends() + leg.rest_after, point));
        }
        pauses
    }

    fn sentence(&self, section: &Section, step: &Step) -> Sentence {
        let first = self.visits.partition_point(|visit| visit.leg < section.legs.start);
        let visits =
            &self.visits[first..self.visits.partition_point(|visit| visit.leg < section.legs.end)];
        let stops: Vec<&RowVisit> = visits.iter().filter(|visit| visit.is_stop).collect();
        let hours = match section.activity {
            Activity::Stops(hours) | Activity::Kerb(_, hours) => hours,
            Activity::Travel => None,
        };
        let sides = stops.chunk_by(|one, next| one.side == next.side);
        let mut details: Vec<String> = sides.map(|run| self.stop_list(run)).collect();
        details.extend(self.notes_of_lines(section));
        Sentence {
            arrow: section.manoeuvre().map_or("", arrow),
            manoeuvre: section
                .manoeuvre()
                .map(|each| self.wording.manoeuvre(each))
                .unwrap_or_default(),
            action: self.action(section, stops.len(), step.sections.len() > 1),
            is_work: section.is_work(),
            hours: hours.map(|hours| self.wording.hours(hours)).unwrap_or_default(),
            details,
        }
    }

    /// Says what to do along `section`, and up to which landmark. Without a landmark, a section
    /// that shares its step with others gives its length.
    fn action(&self, section: &Section, stops: usize, is_among_others: bool) -> String {
        let (words, legs) = (&self.wording.words, &self.route.legs[section.legs.clone()]);
        let distance = self.wording.distance(section.metres);
        let is_round = |leg: &Leg| self.streets().is_roundabout(leg.stretch.segment);
        let phrase = match section.activity {
            Activity::Travel if section.instruction.is_some() && legs.iter().all(is_round) => {
                return String::new();
            }
            Activity::Travel if is_among_others && section.metres <= LINK_M => {
                return fill(&words.go_on, &[("distance", &distance)]);
            }
            Activity::Travel => &words.follow,
            Activity::Stops(_) if stops == 1 => &words.serve_one_stop,
            Activity::Stops(_) => &words.serve_stops,
            Activity::Kerb(None, _) => &words.serve,
            Activity::Kerb(Some(Hand::Left), _) => &words.serve_left,
            Activity::Kerb(Some(Hand::Right), _) => &words.serve_right,
        };
        let street = self.street_list(legs);
        let action = fill(phrase, &[("street", &street), ("count", &stops)]);
        let as_far_as =
            |place: &str| fill(&words.as_far_as, &[("action", &action), ("place", &place)]);
        match landmark(self.workload.driver(self.route.of_type), legs) {
            Some(EndMarker::Street(name)) => as_far_as(name),
            Some(EndMarker::Roundabout) => as_far_as(&words.roundabout),
            Some(EndMarker::DeadEnd) => fill(&words.to_its_end, &[("action", &action)]),
            None if is_among_others => {
                fill(&words.for_distance, &[("action", &action), ("distance", &distance)])
            }
            None => action,
        }
    }

    /// Lists the streets of `legs`, as in "A, then B". Streets that are only crossed are left out,
    /// and so is a roundabout that is not served.
    fn street_list(&self, legs: &[Leg]) -> String {
        let (streets, words) = (self.streets(), &self.wording.words);
        let label = |leg: &Leg| self.wording.street(streets, leg.stretch.segment);
        let metres = |run: &[Leg]| run.iter().map(|leg| leg.stretch.length()).sum::<f64>();
        let runs = || legs.chunk_by(|leg, next| label(leg) == label(next));
        let matters = |run: &&[Leg]| {
            run.iter().any(|leg| leg.service.is_some())
                || (metres(run) > LINK_M && !streets.is_roundabout(run[0].stretch.segment))
        };
        let mut names: Vec<&str> = runs().filter(matters).map(|run| label(&run[0])).collect();
        names.dedup();
        let then = |street: String, next: String| {
            fill(&words.then_street, &[("street", &street), ("next", &next)])
        };
        let last = || label(&legs[legs.len() - 1]).to_string();
        names.into_iter().map(String::from).reduce(then).unwrap_or_else(last)
    }

    fn stop_name(&self, visit: &RowVisit) -> String {
        let row = &self.rows[visit.row];
        let name = row.place.address_line().unwrap_or_else(|| row.id.clone());
        match &row.crew_note {
            Some(note) => format!("{name} ({note})"),
            None => name,
        }
    }

    /// Lists `stops`, which must all be on the same side, and counts repeats of one name.
    fn stop_list(&self, stops: &[&RowVisit]) -> String {
        let names: Vec<String> = stops.iter().map(|visit| self.stop_name(visit)).collect();
        let runs = names.chunk_by(|one, next| one == next);
        let counted = |run: &[String]| match run.len() {
            1 => run[0].clone(),
            count => format!("{} ×{count}", run[0]),
        };
        let list = runs.map(counted).collect::<Vec<_>>().join("; ");
        match stops[0].side {
            Some(Hand::Left) => fill(&self.wording.words.on_the_left, &[("stops", &list)]),
            Some(Hand::Right) => fill(&self.wording.words.on_the_right, &[("stops", &list)]),
            None => list,
        }
    }

    /// Returns the crew notes of the section's rows that are served along a street. The note of a
    /// stop is not included, because it is printed beside the stop's name.
    fn notes_of_lines(&self, section: &Section) -> Vec<String> {
        let mut notes = Vec::new();
        let tasks = self.route.legs[section.legs.clone()]
            .iter()
            .filter_map(|leg| leg.task.zip(leg.service.as_ref()));
        for (task, served) in tasks {
            let lines =
                self.workload.duties[task].pass.claims.iter().filter(|claim| !claim.is_stop);
            let rows = lines.map(|claim| claim.row).filter(|row| served.rows.contains(row));
            for note in rows.filter_map(|row| self.rows[row].crew_note.as_ref()) {
                let text = fill(&self.wording.words.note, &[("note", note)]);
                if !notes.contains(&text) {
                    notes.push(text);
                }
            }
        }
        notes
    }
}
