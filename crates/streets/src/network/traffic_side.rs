//! Which side of the road traffic keeps to at a place.

use country_boundaries::{BOUNDARIES_ODBL_60X30, CountryBoundaries, LatLon};

use super::Hand;
use crate::geometry::LonLat;

/// ISO 3166 codes of the countries and territories where traffic keeps left.
const KEEP_LEFT: &str = "AG AI AU BB BD BM BN BS BT BW CC CK CX CY DM FJ FK GB GD GG GY HK ID IE \
                         IM IN JE JM JP KE KI KN KY LC LK LS MO MS MT MU MV MW MY MZ NA NF NP NR \
                         NU NZ PG PK PN SB SC SG SH SR SZ TC TH TK TL TO TT TV TZ UG VC VG VI WS \
                         ZA ZM ZW";
/// Territories that keep right, although the state that they belong to keeps left.
const KEEP_RIGHT: &str = "GI IO";

/// Returns the side that traffic keeps to at `position`. It is the right unless a list says left.
pub fn traffic_side(position: LonLat) -> Hand {
    country_codes(position).iter().find_map(|code| listed(code)).unwrap_or(Hand::Right)
}

/// Returns the ISO codes of the countries and territories at `position`, smallest area first.
pub fn country_codes(position: LonLat) -> Vec<String> {
    let boundaries = CountryBoundaries::from_reader(BOUNDARIES_ODBL_60X30);
    let (Ok(boundaries), Ok(place)) = (boundaries, LatLon::new(position.lat, position.lon)) else {
        return Vec::new();
    };
    boundaries.ids(place).into_iter().filter(|code| code.len() == 2).map(String::from).collect()
}

/// Returns the side for a country code, or `None` if the code is in neither list.
fn listed(code: &str) -> Option<Hand> {
    let lists = [(KEEP_LEFT, Hand::Left), (KEEP_RIGHT, Hand::Right)];
    let found = lists.into_iter().find(|(codes, _)| codes.split(' ').any(|each| each == code));
    found.map(|(_, hand)| hand)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_follows_the_country_or_the_territory() {
        for (place, lon, lat, expected) in [
            ("London", -0.10, 51.52, Hand::Left),
            ("Calais", 1.86, 50.95, Hand::Right),
            ("Tokyo", 139.70, 35.66, Hand::Left),
            ("Hong Kong", 114.17, 22.30, Hand::Left),
            ("Guangzhou", 113.26, 23.13, Hand::Right),
            ("Gibraltar", -5.35, 36.14, Hand::Right),
            ("Nairobi", 36.82, -1.29, Hand::Left),
            ("Boston", -71.07, 42.39, Hand::Right),
        ] {
            assert_eq!(traffic_side(LonLat { lon, lat }), expected, "{place}");
        }
    }
}
