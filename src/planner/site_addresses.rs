//! Geocodes the depots, tips and end points that are given by an address or a place name.

use roundsman_demands::Atlas;
use roundsman_messages::{Error, Listener, Result};
use roundsman_streets::{Landmark, LonLat};

use super::messages::{PlanningFault, PlanningNotice, SiteRole};
use super::survey::Survey;
use crate::scenario::{End, Scenario, Tip, VehicleType};

/// The snapping distance for a site's address, in metres. A yard may lie much further from its
/// street than a bin does.
const FARTHEST_FROM_STREET_M: f64 = 1_000.0;

/// Returns a copy of the survey's scenario in which each site's address is replaced by a position.
pub fn with_positions(survey: &Survey, listener: &dyn Listener) -> Result<Scenario> {
    let mut scenario = survey.scenario.clone();
    let mut general = VehicleType::default();
    general.share_from(&scenario);
    let has_address =
        |own: &VehicleType| !own.depot_addresses.is_empty() || own.end_address.is_some();
    if scenario.tip_addresses.is_empty()
        && !scenario.fleet.iter().chain([&general]).any(has_address)
    {
        return Ok(scenario);
    }
    let words = survey.words()?;
    let mut atlas = Atlas::new(&survey.drivers, &survey.states, &words, FARTHEST_FROM_STREET_M);
    atlas.learn_houses(survey.extract.addresses(listener)?);
    let geocoder = SiteGeocoder { atlas, landmarks: survey.extract.landmarks(listener)?, listener };

    // The index is past the end of the fleet, so a message names the general setting, not a type's.
    geocoder.place(&mut general, scenario.fleet.len())?;
    (scenario.depots, scenario.depot_addresses) = (general.depots, Vec::new());
    (scenario.end, scenario.end_address) = (general.end, None);
    for (position, vehicle) in scenario.fleet.iter_mut().enumerate() {
        geocoder.place(vehicle, position)?;
    }
    for tip in std::mem::take(&mut scenario.tip_addresses) {
        let Tip { position: address, unload_time, name, gate_fee } = tip;
        let name = name.unwrap_or_else(|| address.clone());
        let position = geocoder.position(&address, SiteRole::Tip(name.clone()))?;
        scenario.tips.push(Tip { position, unload_time, name: Some(name), gate_fee });
    }
    Ok(scenario)
}

struct SiteGeocoder<'a> {
    atlas: Atlas<'a>,
    landmarks: &'a [Landmark],
    listener: &'a dyn Listener,
}

impl SiteGeocoder<'_> {
    /// Replaces the addresses of the vehicle type's depots and end point by positions. `of_type` is
    /// the type's index in the fleet, for messages.
    fn place(&self, vehicle: &mut VehicleType, of_type: usize) -> Result<()> {
        for address in std::mem::take(&mut vehicle.depot_addresses) {
            vehicle.depots.push(self.position(&address, SiteRole::Depot(of_type))?);
        }
        if let Some(address) = vehicle.end_address.take() {
            vehicle.end = Some(End::At(self.position(&address, SiteRole::End(of_type))?));
        }
        Ok(())
    }

    /// Geocodes one address. It reports the result as a note, or as a warning if it had to guess.
    fn position(&self, address: &str, site: SiteRole) -> Result<LonLat> {
        let found = self.atlas.find_site(address, self.landmarks).map_err(|miss| {
            Error::new(PlanningFault::SiteNotFound { site, address: address.into(), miss })
        })?;
        let (address, position) = (address.to_string(), found.position);
        let is_sure = found.guessed_name.is_none() && found.notes.is_empty();
        if is_sure {
            self.listener.note(&PlanningNotice::SiteFound { address, position });
        } else {
            let (on_map, notes) = (found.guessed_name, found.notes);
            self.listener.warn(&PlanningNotice::SiteGuessed { address, position, on_map, notes });
        }
        Ok(position)
    }
}
