//! Withdraws guessed street names that the rest of the table makes doubtful.

use rustc_hash::FxHashSet;

use super::{Atlas, Landing};
use crate::demand::Rows;
use crate::reason::Reason;

impl Atlas<'_> {
    /// Leaves a row unmatched if its street was a weak guess and another row names that street in
    /// full. The table then evidently treats the two names as different streets.
    pub(super) fn withdraw_doubtful_guesses(&self, rows: &Rows, landings: &mut [Landing]) {
        if landings.iter().all(|landing| self.weak_guess(landing).is_none()) {
            return;
        }
        let key = |text: &str| self.gazetteer().name(text).key;
        let named = rows.iter().filter_map(|row| self.street_named(&row.place));
        let in_full: FxHashSet<String> = named.map(|text| key(&text)).collect();
        for landing in landings {
            if let Some([written, on_map]) =
                self.weak_guess(landing).filter(|[_, on_map]| in_full.contains(&key(on_map)))
            {
                *landing = Landing::Unmatched(Reason::NameTaken { written, on_map });
            }
        }
    }

    /// Returns the name as written and as guessed, if the guess is weak: either only a house number
    /// supports it, or the written name is itself a street of the map.
    fn weak_guess(&self, landing: &Landing) -> Option<[String; 2]> {
        let found = landing.matched()?;
        let Reason::GuessedName { written, on_map } = found.notes.first()? else { return None };
        let (gazetteer, segment) = (self.gazetteer(), found.pieces[0].stretch.segment);
        let is_own_street = || gazetteer.likeness(&gazetteer.name(on_map), segment).is_some();
        (found.is_at_a_house || (gazetteer.lookup(written).is_some() && is_own_street()))
            .then(|| [written.clone(), on_map.clone()])
    }
}
