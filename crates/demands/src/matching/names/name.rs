//! Normalises a street's name into standard words, and grades how alike two names are.

use roundsman_messages::folded;
use roundsman_streets::COMPASS_POINTS;

use super::Words;

/// Names are cut to this many characters, because comparing them takes quadratic time.
const LONGEST_NAME: usize = 200;
/// The most written words that may together form one word of the word lists.
const LONGEST_PHRASE: usize = 4;

/// How closely two names agree. The variants are ordered from the closest to the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Same,
    /// The names have the same words, apart from order, fillers and abbreviation with a full stop.
    Shortened,
    /// One of the names lacks the kind of street, such as "Street".
    KindMissing,
    /// One of the names lacks some words, as "Via Verdi" does against "Via Giuseppe Verdi".
    WordsMissing,
    Typo,
    /// The names differ in the kind of street, as "Oak Street" and "Oak Avenue" do.
    OtherKind,
}

impl Likeness {
    pub fn is_a_guess(self) -> bool {
        self > Self::KindMissing
    }
}

#[derive(Clone, Debug)]
struct NameWord {
    text: String,
    /// Whether the word ended in a full stop without being a known abbreviation.
    is_cut_short: bool,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// All the standard words, concatenated. Two names with the same key are the same name.
    pub key: String,
    /// The words that give the kind of street, such as "street" or "avenue", sorted.
    kinds: Vec<String>,
    /// The words that are neither kinds of street nor fillers.
    core: Vec<NameWord>,
    /// The core words, concatenated.
    core_key: String,
}

impl Name {
    pub fn new(text: &str, lists: &Words) -> Self {
        let words = standard_words(text, lists);
        let key = words.iter().map(|word| word.text.as_str()).collect();
        let (kinds, mut core): (Vec<NameWord>, Vec<NameWord>) =
            words.into_iter().partition(|word| lists.is_kind(&word.text));
        let mut kinds: Vec<String> = kinds.into_iter().map(|word| word.text).collect();
        if core.iter().any(|word| !lists.fillers.contains(&word.text)) {
            core.retain(|word| !lists.fillers.contains(&word.text));
        }
        // In "Park Street" and "Court", the first kind is the name.
        if core.is_empty() && !kinds.is_empty() {
            core.push(NameWord { text: kinds.remove(0), is_cut_short: false });
        }
        kinds.sort();
        let core_key = core.iter().map(|word| word.text.as_str()).collect();
        Self { key, kinds, core, core_key }
    }

    /// Compares the table's name, `self`, with the map's, `other`. Returns `None` if they are
    /// unlike.
    pub fn likeness(&self, other: &Self) -> Option<Likeness> {
        if self.key == other.key {
            return (!self.key.is_empty()).then_some(Likeness::Same);
        }
        let is_same_kind = self.kinds == other.kinds;
        let lacks_kind = self.kinds.is_empty() || other.kinds.is_empty();
        let is_contained = self.is_within(other);
        if self.core_key == other.core_key || (is_contained && self.core.len() == other.core.len())
        {
            return Some(match (is_same_kind, lacks_kind) {
                (true, _) => Likeness::Shortened,
                (false, true) => Likeness::KindMissing,
                (false, false) => Likeness::OtherKind,
            });
        }
        if !(is_same_kind || lacks_kind) {
            None
        } else if is_contained || other.is_within(self) {
            Some(Likeness::WordsMissing)
        } else {
            self.is_typo_of(other).then_some(Likeness::Typo)
        }
    }

    /// Whether each core word of this name matches a different core word of `other`, and at least
    /// one of them is more distinctive than a compass point or an initial.
    pub fn is_within(&self, other: &Self) -> bool {
        let mut taken = 0_u128;
        let mut take = |word: &NameWord| {
            let is_free_match = |&(index, their): &(usize, &NameWord)| {
                taken >> index & 1 == 0 && word.stands_for(their)
            };
            let found = other.core.iter().enumerate().take(128).find(is_free_match);
            found.inspect(|(index, _)| taken |= 1 << index).is_some()
        };
        let is_telling =
            |word: &NameWord| word.is_number() || (word.text.len() > 2 && !word.is_compass());
        self.core.iter().all(&mut take) && self.core.iter().any(is_telling)
    }

    fn is_typo_of(&self, other: &Self) -> bool {
        let (own, their) = (&self.core_key, &other.core_key);
        let allowed = match own.chars().count().min(their.chars().count()) {
            0..4 => return false,
            4..9 => 1,
            _ => 2,
        };
        // Numbers, compass points and initials must agree: a change there names another street.
        let is_exact =
            |word: &&NameWord| word.is_number() || word.is_compass() || word.text.len() == 1;
        let [own_exact, their_exact] =
            [self, other].map(|name| name.core.iter().filter(is_exact).map(|word| &word.text));
        own.len().abs_diff(their.len()) <= 2 * allowed
            && own_exact.eq(their_exact)
            && strsim::osa_distance(own, their) <= allowed
    }
}

impl NameWord {
    fn is_number(&self) -> bool {
        self.text.starts_with(|letter: char| letter.is_ascii_digit())
    }

    fn is_compass(&self) -> bool {
        COMPASS_POINTS.contains(&self.text.as_str())
    }

    fn stands_for(&self, other: &Self) -> bool {
        self.text == other.text || (self.is_cut_short && other.text.starts_with(&self.text))
    }
}

fn standard_words(text: &str, lists: &Words) -> Vec<NameWord> {
    let text: String = folded(text).replace(['\'', '’'], "").chars().take(LONGEST_NAME).collect();
    let pieces = text.split_inclusive(|letter: char| !letter.is_alphanumeric());
    let word = |piece: &str| NameWord {
        text: piece.trim_end_matches(|letter: char| !letter.is_alphanumeric()).into(),
        is_cut_short: piece.ends_with('.'),
    };
    let raw: Vec<NameWord> = pieces.map(word).filter(|word| !word.text.is_empty()).collect();
    let (mut words, mut rest) = (Vec::new(), &raw[..]);
    while let Some(first) = rest.first() {
        // A known word may be written in pieces, as in "C.so" and "North West".
        let phrase = |length: usize| {
            let joined: String =
                rest.get(..length)?.iter().map(|word| word.text.as_str()).collect();
            let is_initials = length > 1 && joined.len() == length && !first.is_cut_short;
            lists.standard(&joined).filter(|_| !is_initials).map(|standard| (length, standard))
        };
        let found = (1..=LONGEST_PHRASE).rev().find_map(phrase);
        match found {
            Some((_, standard)) => {
                words.push(NameWord { text: standard.into(), is_cut_short: false })
            }
            None => push_unlisted(&mut words, first, lists),
        }
        rest = &rest[found.map_or(1, |(length, _)| length)..];
    }
    words
}

/// Appends a word that has no standard form. A number becomes digits, and a word that ends in a
/// kind of street, such as "Hauptstr", becomes two words.
fn push_unlisted(words: &mut Vec<NameWord>, word: &NameWord, lists: &Words) {
    let whole = |text: String| NameWord { text, is_cut_short: false };
    let stem =
        |ending: &String| word.text.strip_suffix(ending.as_str()).filter(|stem| stem.len() > 2);
    if let Some(mut number) = number(&word.text, lists) {
        // Join a spelt-out unit to the tens before it, as in "Twenty First".
        let is_spelt_unit = number < 10 && !word.is_number();
        let tens = words.last().and_then(|last| last.text.parse::<u32>().ok());
        if let Some(tens) =
            tens.filter(|tens| is_spelt_unit && (20..100).contains(tens) && tens % 10 == 0)
        {
            words.pop();
            number += tens;
        }
        words.push(whole(number.to_string()));
    } else if let Some((stem, ending)) =
        lists.endings.iter().find_map(|ending| Some((stem(ending)?, ending)))
    {
        words.extend(
            [stem, lists.standard(ending).unwrap_or(ending)].map(|text| whole(text.into())),
        );
    } else {
        words.push(word.clone());
    }
}

/// Parses a cardinal or ordinal number, such as "3", "03rd", "3d", "3º" or "third".
fn number(word: &str, lists: &Words) -> Option<u32> {
    let digits = word.trim_end_matches(char::is_alphabetic);
    let is_ordinal =
        ["", "st", "nd", "rd", "th", "d", "o", "er", "eme"].contains(&&word[digits.len()..]);
    digits.parse().ok().filter(|_| is_ordinal).or_else(|| lists.numbers.get(word).copied())
}

#[cfg(test)]
mod tests {
    use super::Likeness::*;
    use super::*;

    #[test]
    fn names_are_as_alike_as_a_reader_would_say() {
        let lists = Words::built_in();
        for (table, map, expected) in [
            ("03rd St", "Third Street", Some(Same)),
            ("THIRD AVENUE", "3rd Ave.", Some(Same)),
            ("E  9 ST", "East 9th Street", Some(Same)),
            ("Twenty-First St", "21st Street", Some(Same)),
            ("Hauptstr.", "Hauptstraße", Some(Same)),
            ("C.so Buenos Aires", "Corso Buenos Aires", Some(Same)),
            ("Ｏ'Ｆarrell St", "OFarrell Street", Some(Same)),
            ("St. James Av", "Saint James Avenue", Some(Same)),
            ("Mannerheimint.", "Mannerheimintie", Some(Shortened)),
            ("Av. Boavista", "Avenida da Boavista", Some(Shortened)),
            ("Via Verdi Giuseppe", "Via Giuseppe Verdi", Some(Shortened)),
            ("Via G. Verdi", "Via Giuseppe Verdi", Some(Shortened)),
            ("Bunker Hill", "Bunker Hill Street", Some(KindMissing)),
            ("Park", "Park Street", Some(KindMissing)),
            ("Via Verdi", "Via Giuseppe Verdi", Some(WordsMissing)),
            ("Cheslea St", "Chelsea Street", Some(Typo)),
            ("Oak St", "Oak Avenue", Some(OtherKind)),
            ("E 9th St", "W 9th St", None),
            ("121st Street", "122nd Street", None),
            ("North St", "North Beacon Street", None),
            ("", "", None),
        ] {
            let likeness = Name::new(table, &lists).likeness(&Name::new(map, &lists));
            assert_eq!(likeness, expected, "{table} against {map}");
        }
    }
}
