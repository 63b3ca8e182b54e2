//! Puts the depots and the tips on the streets, and so completes the terms of the work.

use super::settings::{Settings, missing};
use super::survey::Survey;
use crate::error::{Error, Result};
use crate::geometry::{LonLat, length_text};
use crate::listener::Listener;
use crate::matching::{Landing, Landings};
use crate::network::{JunctionId, Profile, Site, Streets, Surveyor};
use crate::units::Load;
use crate::work::{FleetType, Terms, Tip};

/// A site further than this from every usable road was meant for another map.
const FARTHEST_MOVE_M: f64 = 2_000.0;
const REMARKABLE_MOVE_M: f64 = 150.0;

pub struct Sites {
    /// For each type: its size, and its depot.
    depots: Vec<(usize, Site)>,
    /// For each tip: its name, and its site for each size.
    tips: Vec<(String, Vec<Site>)>,
}

impl Sites {
    pub fn find(settings: &Settings, survey: &Survey, listener: &dyn Listener) -> Result<Self> {
        let surveyors: Vec<Surveyor> =
            survey.drivers.iter().map(|driver| Surveyor::new(driver, &survey.states)).collect();
        let mut finder = Finder { survey, listener, said: Vec::new() };
        let mut sites = Self { depots: Vec::new(), tips: Vec::new() };
        for each in settings.fleet()? {
            let own = settings.profile(&each.vehicle, survey.drivers[0].profile.keeps_to).size;
            let size = survey
                .drivers
                .iter()
                .position(|driver| driver.profile.size == own)
                .unwrap_or_default();
            let position = each.vehicle.depot.ok_or_else(no_depot)?;
            sites
                .depots
                .push((size, finder.site(&surveyors[size], position, "--depot", "the depot")?));
        }
        let noun =
            if settings.options.service.delivers == Some(true) { "Relay box" } else { "Tip" };
        for (number, tip) in (1..).zip(&settings.options.day.tip) {
            let name = tip.name.clone().unwrap_or(format!("{noun} {number}"));
            let for_each_size = surveyors
                .iter()
                .map(|surveyor| finder.site(surveyor, tip.position, "--tip", &name));
            let found = for_each_size.collect::<Result<_>>()?;
            sites.tips.push((name, found));
        }
        Ok(sites)
    }

    /// Cuts the sites into `streets`, and keeps `landings` in step.
    pub fn into_terms(
        self,
        settings: &Settings,
        profile: Profile,
        streets: &mut Streets,
        landings: &mut Landings,
    ) -> Result<Terms> {
        let mut cut_in = |site: &Site| -> Result<JunctionId> {
            let (junction, cut) =
                site.junction(streets).ok_or(Error::Internal("a site lost its way".into()))?;
            for landing in landings.iter_mut() {
                if let (Landing::Matched(found), Some(cut)) = (landing, &cut) {
                    found.follow(cut, streets);
                }
            }
            Ok(junction)
        };
        let (options, service) = (&settings.options, settings.service(profile.keeps_to));
        let mut types = Vec::new();
        for (each, (size, depot)) in settings.fleet()?.into_iter().zip(self.depots) {
            types.push(FleetType {
                name: each.name.unwrap_or_default(),
                count: each.count,
                capacity: Load::limit(each.vehicle.capacity, each.vehicle.volume_capacity),
                shift: each.vehicle.shift.map(|shift| shift.0),
                rest: each.vehicle.shift.and(settings.rest()),
                size,
                depot: cut_in(&depot)?,
            });
        }
        let mut tips = Vec::new();
        for (stated, (name, sites)) in options.day.tip.iter().zip(self.tips) {
            let unloading = stated.unload_time.map_or(service.depot_unloading, |time| time.0);
            tips.push(Tip {
                name,
                unloading,
                junctions: sites.iter().map(&mut cut_in).collect::<Result<_>>()?,
            });
        }
        Ok(Terms {
            types,
            tips,
            service,
            start: options.day.start.map(|start| start.0),
            reloads: options.day.one_trip != Some(true) && !options.search.is_classic(),
            balance: options.aims.balance == Some(true),
            compact: options.aims.compact == Some(true),
        })
    }
}

pub fn no_depot() -> Error {
    missing("depot", "the depot", "LON,LAT")
}

struct Finder<'a> {
    survey: &'a Survey<'a>,
    listener: &'a dyn Listener,
    /// Several types may share a site, and once is enough to speak of it.
    said: Vec<String>,
}

impl Finder<'_> {
    fn site(
        &mut self,
        surveyor: &Surveyor,
        position: LonLat,
        flag: &str,
        name: &str,
    ) -> Result<Site> {
        let nearest = |position: LonLat| {
            Some(position).filter(|at| at.is_valid()).and_then(|at| surveyor.site(at))
        };
        let is_near = |site: &Site| site.moved_m <= FARTHEST_MOVE_M;
        let (as_given, swapped) = (nearest(position), nearest(position.swapped()));
        let Some(site) = as_given.filter(is_near).or(swapped.filter(is_near)) else {
            return Err(self.refusal(as_given.or(swapped), position, flag, name));
        };
        if !as_given.is_some_and(|site| is_near(&site)) {
            self.say(
                format!("{flag} {position} is read as LAT,LON, since only that lies on the map."),
                true,
            );
        }
        let street =
            self.survey.streets.way_at(site.way).tags.get("name").unwrap_or("an unnamed road");
        let moved = length_text(site.moved_m);
        match site.moved_m > REMARKABLE_MOVE_M {
            true => self.say(
                format!(
                    "{name} is moved {moved} to {street}, the nearest road that leads everywhere \
                     and back."
                ),
                true,
            ),
            false => {
                self.say(format!("Put {name} on {street}, {moved} from where it was given."), false)
            }
        }
        Ok(site)
    }

    fn refusal(&self, nearest: Option<Site>, position: LonLat, flag: &str, name: &str) -> Error {
        let Some(site) = nearest else {
            let problem = "the map has no roads on which this vehicle can drive out and back";
            return Error::input(
                format!("{flag} {position}"),
                problem,
                "Use a larger extract, or a smaller vehicle",
            );
        };
        Error::input(
            format!("{flag} {position}"),
            format!(
                "{name} lies off the map, {} from the nearest road that can be used",
                length_text(site.moved_m)
            ),
            format!(
                "Give LON,LAT on the map, whose middle is near {}",
                self.survey.streets.plane.origin()
            ),
        )
    }

    fn say(&mut self, message: String, is_warning: bool) {
        if !self.said.contains(&message) {
            if is_warning {
                self.listener.warn(&message)
            } else {
                self.listener.note(&message)
            }
            self.said.push(message);
        }
    }
}
