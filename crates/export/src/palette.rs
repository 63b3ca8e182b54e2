//! One colour for each vehicle. Red is left out, since it marks work that is not done.

use std::fmt;

use roundsman_rounds::stored::StoredVehicle;
use serde::{Serialize, Serializer};

const FIRST_COLOURS: [[u8; 3]; 10] = [
    [0x1f, 0x6f, 0xd0],
    [0xf2, 0x8e, 0x00],
    [0x1a, 0x9c, 0x4b],
    [0x8e, 0x44, 0xc9],
    [0x00, 0xb0, 0xc4],
    [0x8c, 0x5a, 0x2b],
    [0xe8, 0x5f, 0xc0],
    [0x9a, 0xa8, 0x00],
    [0x1b, 0x2a, 0x6b],
    [0x0b, 0x5d, 0x56],
];
const GOLDEN_SHARE: f64 = 0.618_033_988_75;

/// A colour's red, green and blue. It is written as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Serialize for Colour {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

impl Colour {
    /// Returns the colour at `position` in the endless list of colours.
    pub fn at(position: usize) -> Self {
        if let Some(&colour) = FIRST_COLOURS.get(position) {
            return Self(colour);
        }
        // Stepping by the golden ratio keeps neighbours in the list far apart in hue.
        let hue = 30.0 + 290.0 * (position as f64 * GOLDEN_SHARE).fract();
        let lightness = [0.45, 0.3, 0.58][position % 3];
        let saturation = 0.65 + 0.3 * (position as f64 * 0.137).fract();
        let reach = saturation * f64::min(lightness, 1.0 - lightness);
        Self([0.0, 8.0, 4.0].map(|shift: f64| {
            let sector = (shift + hue / 30.0) % 12.0;
            (255.0 * (lightness - reach * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0))) as u8
        }))
    }

    /// Returns the colour of the vehicle at `position` in a stored plan. Format 1 does not record
    /// colours, so there it follows from the position.
    fn stored(position: usize, vehicle: &StoredVehicle) -> Self {
        let digits = vehicle.colour.as_deref().and_then(|text| text.strip_prefix('#'));
        match digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).map(u32::to_be_bytes) {
            Some([_, red, green, blue]) => Self([red, green, blue]),
            None => Self::at(position),
        }
    }
}

/// Returns a colour for each vehicle in `numbers`. A vehicle of the `earlier` plan keeps its
/// colour, and a new one gets the first colour that the earlier plan does not use.
pub fn colours_after(earlier: &[StoredVehicle], numbers: &[usize]) -> Vec<Colour> {
    let stored = |(position, vehicle)| Colour::stored(position, vehicle);
    let taken: Vec<Colour> = earlier.iter().enumerate().map(stored).collect();
    let mut free = (0..).map(Colour::at).filter(|colour| !taken.contains(colour));
    let colour = |&number: &usize| match earlier.iter().position(|each| each.vehicle == number) {
        Some(position) => Some(taken[position]),
        None => free.next(),
    };
    numbers.iter().filter_map(colour).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_regions_vehicles_all_differ() {
        let colours: std::collections::HashSet<_> =
            (0..500).map(|at| super::Colour::at(at).0).collect();
        assert_eq!(colours.len(), 500);
    }
}
