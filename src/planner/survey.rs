//! The steps that planning, matching and listing streets share: apply the rules of the road to the
//! map, and then match the table's rows to its streets.

use std::collections::BTreeMap;
use std::sync::Arc;

use roundsman_demands::{
    Area, Atlas, Demands, Landings, Row, Rows, Side, TableFile, TableSettings, Words, keep_within,
    overridden, read_area, read_demands,
};
use roundsman_engine::problem::GraphSet;
use roundsman_messages::{Error, Listener, Result};
use roundsman_streets::{
    Access, Driver, Passage, Profile, States, Streets, Tag, country_codes, traffic_side,
};

use super::extract::Extract;
use super::messages::{PlanningFault, PlanningNotice};
use crate::scenario::Scenario;

/// The streets with the rules of the road applied, before any depot or tip is cut into them.
pub struct Survey<'a> {
    pub extract: &'a Extract,
    pub scenario: &'a Scenario,
    pub streets: Arc<Streets>,
    /// The rules of the road for each vehicle size in the fleet.
    pub drivers: Vec<Driver>,
    pub states: States,
}

impl<'a> Survey<'a> {
    pub fn new(
        extract: &'a Extract,
        scenario: &'a Scenario,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let mode = scenario.travel_mode();
        let map = match &scenario.overrides {
            Some(path) => {
                overridden(&extract.map, path, mode, &scenario.table(None, false), listener)?
            }
            None => Arc::clone(&extract.map),
        };
        let streets = Arc::new(Streets::new(map, mode));
        listener.cancel().check()?;
        let profiles = profiles(scenario, &streets)?;
        let drivers: Vec<Driver> =
            profiles.iter().map(|&profile| Driver::new(&streets, profile)).collect();

        let survey =
            Self { extract, scenario, states: States::new(&streets, &drivers), streets, drivers };
        survey.describe(listener)?;
        Ok(survey)
    }

    /// Reports what the map holds. Fails if no road is open to any vehicle.
    fn describe(&self, listener: &dyn Listener) -> Result<()> {
        let bans = &self.drivers[0].bans;
        let Profile { mode, keeps_to, .. } = self.drivers[0].profile;
        let is_open =
            |&segment: &_| self.drivers.iter().any(|driver| driver.passage(segment).is_open());
        let open = self.streets.segments.indices().filter(is_open);
        let open_m: f64 = open.map(|segment| self.streets.length(segment)).sum();
        if open_m == 0.0 {
            return Err(Error::at(&self.extract.path, PlanningFault::NoOpenRoads(mode)));
        }
        listener.note(&PlanningNotice::MapRead {
            open_m,
            mode,
            restrictions: bans.applied,
            keeps_to,
        });
        if bans.skipped > 0 {
            listener.note(&PlanningNotice::RestrictionsSkipped(bans.skipped));
        }
        let passages = self.drivers[0].passages().iter();
        let is_timed = |passage: &&Passage| passage.access.contains(&Access::Timed);
        let ways = passages.filter(is_timed).count();
        if ways + bans.timed > 0 {
            listener.note(&PlanningNotice::TimedRules { ways, restrictions: bans.timed });
        }
        let unknown = self.unknown_tags();
        if !unknown.is_empty() {
            listener.note(&PlanningNotice::TagsNotUnderstood(unknown));
        }
        Ok(())
    }

    /// Returns the tags that were not understood, each with the number of map objects that have it,
    /// the commonest first.
    fn unknown_tags(&self) -> Vec<(Tag, usize)> {
        let mut counts: BTreeMap<&Tag, usize> = BTreeMap::new();
        for driver in &self.drivers {
            let mut own: BTreeMap<&Tag, usize> = BTreeMap::new();
            driver.unknown_tags().for_each(|tag| *own.entry(tag).or_default() += 1);
            counts.extend(own);
        }
        let mut unknown: Vec<_> =
            counts.into_iter().map(|(tag, count)| (tag.clone(), count)).collect();
        unknown.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        unknown
    }

    /// Returns the built-in words for matching street names, plus those of the scenario's file.
    pub fn words(&self) -> Result<Words> {
        let mut words = Words::built_in();
        self.scenario.words.as_deref().map(|path| words.add_from(path)).transpose()?;
        Ok(words)
    }

    /// Reads the demand table and matches each row to the streets. Without a table, the rows are
    /// made from the map's streets.
    pub fn land_rows(&self, listener: &dyn Listener) -> Result<(Demands, Landings)> {
        let (scenario, words) = (self.scenario, self.words()?);
        let mut atlas = Atlas::new(&self.drivers, &self.states, &words, scenario.snap_distance_m());
        let area = self.read_area(listener)?;
        let Demands { mut rows, roles } = match scenario.demands_path()? {
            Some(path) => {
                let applied = area.as_ref().map_or(&[][..], |area| &area.filters);
                let (settings, map) = (&self.table_settings(true), &|| self.streets.extent());
                read_demands(TableFile { path, settings, map, listener }, applied)?
            }
            None => Demands { rows: atlas.all_streets(), roles: Vec::new() },
        };
        let needs_houses = |row: &Row| {
            matches!(row.side, Some(Side::Odd | Side::Even)) || atlas.needs_houses(&row.place)
        };
        if rows.iter().any(needs_houses) {
            atlas.learn_houses(self.extract.addresses(listener)?);
        }
        let mut landings = atlas.match_rows(&rows, listener)?;
        atlas.apply_sides(&rows, &mut landings, listener);
        atlas.check_table(&rows, &landings, listener);
        self.keep_within_area(area.as_ref(), &mut rows, &mut landings)?;
        listener.progress(1.0);
        Ok((Demands { rows, roles }, landings))
    }

    /// Reads the scenario's area, if it has one. Without a demand table, the scenario's filters and
    /// coordinate system apply to the area's file.
    pub fn read_area(&self, listener: &dyn Listener) -> Result<Option<Area>> {
        let settings = &self.table_settings(self.scenario.demands.is_none());
        let map = &|| self.streets.extent();
        let read = |path| read_area(TableFile { path, settings, map, listener });
        let area = self.scenario.area.as_deref().map(read).transpose()?;
        let applied = area.as_ref().map_or(0, |area| area.filters.len());
        if settings.format.is_main_file && applied < settings.filters.len() {
            listener.warn(&PlanningNotice::FiltersUnused);
        }
        Ok(area)
    }

    fn table_settings(&self, is_main_file: bool) -> TableSettings {
        self.scenario.table(country_codes(self.streets.plane.origin()).pop(), is_main_file)
    }

    /// Limits the work to `area`, if there is one. Fails if that removes all of the work.
    pub fn keep_within_area(
        &self,
        area: Option<&Area>,
        rows: &mut Rows,
        landings: &mut Landings,
    ) -> Result<()> {
        let Some((area, path)) = area.zip(self.scenario.area.as_ref()) else { return Ok(()) };
        let has_work =
            |landings: &Landings| landings.iter().any(|landing| landing.matched().is_some());
        let had_work = has_work(landings);
        keep_within(area, &self.streets, rows, landings);
        if had_work && !has_work(landings) {
            return Err(Error::at(path, PlanningFault::NothingInArea));
        }
        if self.scenario.demands.is_none() {
            // These rows come from the map, not from a table, so those outside the area are dropped
            // instead of being listed in the results.
            let both = std::mem::take(rows).into_iter().zip(std::mem::take(landings));
            let inside = both.filter(|(_, landing)| landing.matched().is_some());
            (rows.raw, landings.raw) = inside.unzip();
        }
        Ok(())
    }

    /// Returns the streets, ready for sites to be cut into, and the profile of each vehicle size.
    pub fn into_streets(self) -> (Streets, Vec<Profile>) {
        let profiles = self.drivers.into_iter().map(|driver| driver.profile).collect();
        (Arc::unwrap_or_clone(self.streets), profiles)
    }
}

/// Returns one profile for each distinct vehicle size in the fleet.
fn profiles(scenario: &Scenario, streets: &Streets) -> Result<Vec<Profile>> {
    let keeps_to = scenario.traffic_side.unwrap_or_else(|| traffic_side(streets.plane.origin()));
    let mut profiles: Vec<Profile> = Vec::new();
    for entry in scenario.fleet_in_use()? {
        let profile = scenario.profile(&entry.vehicle, keeps_to);
        if profiles.iter().all(|known| known.size != profile.size) {
            profiles.push(profile);
        }
    }
    if profiles.len() > GraphSet::CAPACITY {
        return Err(Error::new(PlanningFault::TooManySizes { most: GraphSet::CAPACITY }));
    }
    Ok(profiles)
}
