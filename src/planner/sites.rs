//! Snaps the depots, tips and end points to the streets, and builds the [`Terms`] of the work.

use std::collections::BTreeMap;

use roundsman_base::{Load, Time};
use roundsman_demands::{Landing, Landings};
use roundsman_messages::{Error, Listener, Remark, Result, Spellings};
use roundsman_rounds::work::{Finish, FleetType, SitedTip, Terms};
use roundsman_streets::{Hand, JunctionId, LonLat, Site, Streets, Surveyor};

use super::messages::{PlanningFault, PlanningNotice, SiteRole};
use super::survey::Survey;
use crate::scenario::{End, FleetEntry, Scenario, VehicleType};

/// The furthest that a site is snapped, in metres. A site that is further from every usable road is
/// taken to be meant for another map.
const FARTHEST_MOVE_M: f64 = 2_000.0;
/// A site that is snapped further than this many metres gets a warning instead of a note.
const REMARKABLE_MOVE_M: f64 = 150.0;

/// The scenario's sites, snapped to the streets but not yet cut into them as junctions.
pub struct Sites {
    keeps_to: Hand,
    types: Vec<SitedType>,
    /// For each tip: its name, and where it is snapped for each vehicle size.
    tips: Vec<(String, Vec<Site>)>,
}

/// A vehicle type with its snapped sites. `size` is an index into the survey's drivers.
struct SitedType {
    vehicle: VehicleType,
    size: usize,
    depots: Vec<Site>,
    end: Option<Site>,
}

impl Sites {
    /// Snaps every site. `scenario` must be the survey's scenario with its addresses already
    /// replaced by positions.
    pub fn find(survey: &Survey, scenario: &Scenario, listener: &dyn Listener) -> Result<Self> {
        let keeps_to = survey.drivers[0].profile.keeps_to;
        let surveyors: Vec<Surveyor> =
            survey.drivers.iter().map(|driver| Surveyor::new(driver, &survey.states)).collect();
        let mut finder = SiteFinder { streets: &survey.streets, listener, said: Vec::new() };
        let mut sites = Self { keeps_to, types: Vec::new(), tips: Vec::new() };
        for FleetEntry { position, vehicle } in scenario.fleet_in_use()? {
            let own = scenario.profile(&vehicle, keeps_to).size;
            let size = survey.drivers.iter().position(|driver| driver.profile.size == own);
            let size = size.unwrap_or_default();
            let site = |&depot| finder.site(&surveyors[size], depot, SiteRole::Depot(position));
            let depots = vehicle.depots.iter().map(site).collect::<Result<_>>()?;
            let end = match vehicle.end {
                Some(End::At(end)) => {
                    Some(finder.site(&surveyors[size], end, SiteRole::End(position))?)
                }
                Some(End::Anywhere) | None => None,
            };
            sites.types.push(SitedType { vehicle, size, depots, end });
        }
        let noun = if scenario.delivers == Some(true) { "Relay box" } else { "Tip" };
        for (number, tip) in (1..).zip(&scenario.tips) {
            let name = tip.name.clone().unwrap_or(format!("{noun} {number}"));
            let site = |surveyor| finder.site(surveyor, tip.position, SiteRole::Tip(name.clone()));
            let for_each_size = surveyors.iter().map(site).collect::<Result<_>>()?;
            sites.tips.push((name, for_each_size));
        }
        Ok(sites)
    }

    /// Cuts each site into `streets` as a junction, updates the `landings` on the segments that
    /// this splits, and returns the terms of the work.
    pub fn into_terms(
        self,
        scenario: &Scenario,
        streets: &mut Streets,
        landings: &mut Landings,
    ) -> Result<Terms> {
        let mut cut_in = |site: &Site| -> Result<JunctionId> {
            let (junction, cut) =
                site.junction(streets).ok_or_else(|| Error::internal("a site lost its way"))?;
            for landing in landings.iter_mut() {
                if let (Landing::Matched(found), Some(cut)) = (landing, &cut) {
                    found.follow(cut, streets);
                }
            }
            Ok(junction)
        };
        let service = scenario.service_terms(self.keeps_to);
        let mut types = Vec::new();
        for SitedType { vehicle, size, depots: sites, end } in self.types {
            let mut depots: Vec<JunctionId> =
                sites.iter().map(&mut cut_in).collect::<Result<_>>()?;
            depots.dedup();
            let finish = match end {
                Some(site) => Finish::At(cut_in(&site)?),
                None if vehicle.end.is_some() => Finish::Anywhere,
                None => Finish::Depot,
            };
            let filled = |capacity: Option<f64>| Some(capacity? * scenario.fill.unwrap_or(1.0));
            types.push(FleetType {
                rest: scenario.rest(&vehicle),
                overtime: vehicle.allowed_overtime(),
                rates: vehicle.rates(),
                start: vehicle.start.map(Time::of),
                name: vehicle.name.unwrap_or_default(),
                count: vehicle.count,
                numbers: vehicle.count,
                capacity: Load::limit(filled(vehicle.capacity), filled(vehicle.volume_capacity)),
                shift: vehicle.shift.map(Time::of),
                size,
                depots,
                finish,
            });
        }
        let mut tips = Vec::new();
        for (stated, (name, sites)) in scenario.tips.iter().zip(self.tips) {
            tips.push(SitedTip {
                name,
                unloading: stated.unload_time.map_or(service.depot_unloading, Time::of),
                gate_fee: stated.gate_fee.filter(|_| service.returns_empty),
                junctions: sites.iter().map(&mut cut_in).collect::<Result<_>>()?,
            });
        }
        Ok(Terms {
            types,
            tips,
            service,
            reloads: scenario.one_trip != Some(true) && !scenario.is_classic(),
            balance: scenario.balance == Some(true),
            compact: scenario.compact == Some(true),
            style: scenario.round_style(),
            break_hours: scenario.break_hours(),
            is_ordered: false,
            kept: Vec::new(),
            numbered: BTreeMap::new(),
        })
    }
}

struct SiteFinder<'a> {
    streets: &'a Streets,
    listener: &'a dyn Listener,
    /// The messages given so far. Several vehicle types may share a site, which is reported once.
    said: Vec<Remark>,
}

impl SiteFinder<'_> {
    /// Snaps `position` to the nearest usable road. If it is off the map, it is tried with
    /// longitude and latitude swapped.
    fn site(&mut self, surveyor: &Surveyor, position: LonLat, role: SiteRole) -> Result<Site> {
        let nearest = |position: LonLat| {
            Some(position).filter(|at| at.is_valid()).and_then(|at| surveyor.site(at))
        };
        let is_near = |site: &Site| site.moved_m <= FARTHEST_MOVE_M;
        let (as_given, swapped) = (nearest(position), nearest(position.swapped()));
        let Some(site) = as_given.filter(is_near).or(swapped.filter(is_near)) else {
            return Err(Error::new(match as_given.or(swapped) {
                Some(Site { moved_m: distance_m, .. }) => {
                    let middle = self.streets.plane.origin();
                    PlanningFault::SiteOffTheMap { site: role, position, distance_m, middle }
                }
                None => PlanningFault::NoRoadForSite { site: role, position },
            }));
        };
        if !as_given.is_some_and(|site| is_near(&site)) {
            self.say_once(&PlanningNotice::SiteSwapped { site: role.clone(), position });
        }
        let street = self.streets.way_at(site.way).tags.get("name").map(String::from);
        let moved_m = site.moved_m;
        if moved_m > REMARKABLE_MOVE_M {
            self.say_once(&PlanningNotice::SiteMoved { site: role, street, moved_m });
        } else {
            self.say_once(&PlanningNotice::SitePlaced { site: role, street, moved_m });
        }
        Ok(site)
    }

    fn say_once(&mut self, notice: &PlanningNotice) {
        let remark = Remark::new(notice, &Spellings::default());
        if !self.said.contains(&remark) {
            match notice {
                PlanningNotice::SitePlaced { .. } => self.listener.note(notice),
                _ => self.listener.warn(notice),
            }
            self.said.push(remark);
        }
    }
}
