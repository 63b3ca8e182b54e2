//! The steps that `plan`, `match` and `streets` share: read the map, then land the rows on it.

use std::path::Path;

use super::settings::Settings;
use crate::demand::{Rows, Side, read_area, read_demands, read_overrides};
use crate::error::{Error, Result};
use crate::geometry::length_text;
use crate::listener::Listener;
use crate::matching::{Atlas, Landings, Words, keep_within};
use crate::network::{
    Bans, Driver, Passage, Profile, States, Streets, country_codes, traffic_side,
};
use crate::osm::{Map, Way, read_addresses};
use crate::text::counted;

/// The streets, and one profile for each size of vehicle in the fleet.
pub fn read_streets(
    settings: &Settings,
    listener: &dyn Listener,
) -> Result<(Streets, Vec<Profile>)> {
    let (path, fleet) = (settings.map_path()?, settings.fleet()?);
    let overrides = settings
        .options
        .work
        .overrides
        .as_deref()
        .map(|path| read_overrides(path, listener))
        .transpose()?;
    let mut map = Map::read(path)?;
    for row in overrides.iter().flatten() {
        let remedy = "Check the id on openstreetmap.org, or remove the row";
        row.action
            .apply(&mut map, row.osm_id)
            .map_err(|problem| Error::input(&row.place, problem, remedy))?;
    }
    // The cuts must not depend on the vehicle's size, or a table of streets would.
    let mode = settings.mode();
    let matters = |way: &Way| {
        way.tags.get("name").is_some()
            || Passage::new(&way.tags, mode, Default::default()).is_open()
    };
    let streets = Streets::new(map, matters);
    let keeps_to =
        settings.options.road.traffic_side.unwrap_or_else(|| traffic_side(streets.plane.origin()));
    let mut profiles: Vec<Profile> = Vec::new();
    for profile in fleet.iter().map(|each| settings.profile(&each.vehicle, keeps_to)) {
        if profiles.iter().all(|known| known.size != profile.size) {
            profiles.push(profile);
        }
    }
    if let Some(rows) = overrides {
        listener.note(&format!("Applied {}.", counted(rows.len(), "override")));
    }
    Ok((streets, profiles))
}

/// The rules of the road on the streets as read, before any depot is cut in.
pub struct Survey<'a> {
    pub streets: &'a Streets,
    pub drivers: Vec<Driver<'a>>,
    pub states: States,
}

impl<'a> Survey<'a> {
    pub fn new(
        streets: &'a Streets,
        profiles: &[Profile],
        map_path: &Path,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let drivers: Vec<Driver> =
            profiles.iter().map(|&profile| Driver::new(streets, profile)).collect();
        let Profile { mode, keeps_to, .. } = profiles[0];
        let open = streets
            .segments
            .indices()
            .filter(|&segment| drivers.iter().any(|driver| driver.passage(segment).is_open()));
        let length: f64 = open.map(|segment| streets.length(segment)).sum();
        if length == 0.0 {
            let problem = format!("the map has no roads that are open to {}", mode.plural());
            return Err(Error::input(
                map_path.display(),
                problem,
                "Use another extract, or another --mode",
            ));
        }
        let bans = Bans::new(streets, mode);
        listener.note(&format!(
            "Map: {} open to {}, with {}. Traffic keeps {}.",
            length_text(length),
            mode.plural(),
            counted(bans.applied, "turn restriction"),
            keeps_to.name()
        ));
        if bans.skipped > 0 {
            listener.note(&format!(
                "Skipped {} whose members are missing or do not meet.",
                counted(bans.skipped, "turn restriction")
            ));
        }
        let timed = bans.timed
            + drivers[0].passages().iter().filter(|passage| passage.has_timed_tag).count();
        if timed > 0 {
            let rules = counted(timed, "rule");
            listener.note(&format!(
                "Of {rules} for certain hours, the bans are kept all day and the permissions are \
                 not used."
            ));
        }
        Ok(Self { streets, states: States::new(streets, &bans), drivers })
    }

    pub fn land_rows(
        &self,
        settings: &Settings,
        listener: &dyn Listener,
    ) -> Result<(Rows, Landings)> {
        let mut words = Words::built_in();
        settings.options.table.words.as_deref().map(|path| words.add_from(path)).transpose()?;
        let atlas = Atlas::new(&self.drivers, &self.states, &words, settings.snap_distance());
        let mut rows = match settings.demands_path()? {
            Some(path) => {
                let table = settings.table(country_codes(self.streets.plane.origin()).pop());
                read_demands(path, &table, &|position| self.streets.is_on_map(position), listener)?
            }
            None => atlas.all_streets(),
        };
        let mut landings = atlas.match_rows(&rows);
        let has_numbered_sides =
            rows.iter().any(|row| matches!(row.side, Some(Side::Odd | Side::Even)));
        let addresses =
            if has_numbered_sides { read_addresses(settings.map_path()?)? } else { Vec::new() };
        atlas.apply_sides(&rows, &mut landings, &addresses, listener);
        self.keep_within_area(settings, &mut rows, &mut landings, listener)?;
        Ok((rows, landings))
    }

    pub fn keep_within_area(
        &self,
        settings: &Settings,
        rows: &mut Rows,
        landings: &mut Landings,
        listener: &dyn Listener,
    ) -> Result<()> {
        let Some(path) = &settings.options.work.area else { return Ok(()) };
        let crs = settings.options.table.crs.as_deref();
        let area = read_area(path, crs, &|position| self.streets.is_on_map(position), listener)?;
        let has_work =
            |landings: &Landings| landings.iter().any(|landing| landing.matched().is_some());
        let had_work = has_work(landings);
        keep_within(&area, self.streets, rows, landings);
        if had_work && !has_work(landings) {
            return Err(Error::input(
                path.display(),
                "none of the work lies inside this area",
                "Check the polygon against the map in QGIS",
            ));
        }
        if settings.options.work.demands.is_none() {
            // Nobody asked for the streets outside, so they need no line in the results.
            let both = std::mem::take(rows).into_iter().zip(std::mem::take(landings));
            let inside = both.filter(|(_, landing)| landing.matched().is_some());
            (rows.raw, landings.raw) = inside.unzip();
        }
        Ok(())
    }
}
