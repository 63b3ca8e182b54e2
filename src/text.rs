//! Small tools for comparing users' words and for writing messages.

use std::fmt::Display;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::error::{Error, Result, at_byte};

/// No table or benchmark file of a city comes near this.
const MOST_FILE_BYTES: u64 = 512 << 20;
const LONGEST_QUOTE: usize = 60;

/// Without case, accents or full-width forms.
pub fn folded(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for letter in
        text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase)
    {
        match letter {
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ => folded.push(letter),
        }
    }
    folded
}

/// Folded, and with only its letters and digits.
pub fn bare(text: &str) -> String {
    folded(text).chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// The known word that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |other: &&str| (strsim::jaro_winkler(&bare(word), &bare(other)) * 1000.0) as u32;
    known.into_iter().max_by_key(likeness)
}

/// Users' text inside a message: short, and on one line.
pub fn quoted(text: &str) -> String {
    let shown = text
        .chars()
        .take(LONGEST_QUOTE)
        .map(|letter| if letter.is_control() { ' ' } else { letter });
    let more = if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{}{more}`", shown.collect::<String>())
}

/// "a, b, c and 4 more"
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 row", "2 rows"
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A whole file, unless it is beyond any real size.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause| Error::unreadable(path, &cause);
    let too_large = || {
        Error::input(
            path.display(),
            "the file is larger than 512 MB",
            "Export only the area to plan",
        )
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MOST_FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MOST_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The form of Unicode that `bytes` are in, if any.
pub fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(400)];
    let is_mostly_zero = |offset: usize| {
        start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 8 > start.len()
    };
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding),
        None if is_mostly_zero(1) && !is_mostly_zero(0) => Some(UTF_16LE),
        None if is_mostly_zero(0) && !is_mostly_zero(1) => Some(UTF_16BE),
        None => is_mostly_utf8(bytes).then_some(UTF_8),
    }
}

/// A stray byte does not make a file of another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound >= 2 * stray
}

/// `country` is an ISO code. It settles which code page a text with few accents is in.
pub fn likely_encoding(bytes: &[u8], country: Option<&str>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let domain = country.map(str::to_lowercase);
    detector.guess(domain.as_ref().map(String::as_bytes), Utf8Detection::Allow)
}

/// By any usual spelling of its name, such as `UTF8`, `cp932`, `ANSI 1252` or `ISO 8859-2`.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_lowercase().replace(' ', "-");
    let page = name.trim_start_matches("ansi-").trim_start_matches("cp");
    let spellings = [
        name.clone(),
        name.replace('-', ""),
        format!("windows-{page}"),
        format!("ms{page}"),
        format!("iso{page}"),
        page.replace("65001", "utf-8"),
    ];
    spellings.iter().find_map(|spelling| Encoding::for_label(spelling.as_bytes()))
}

/// A text file as any editor saves it, with plain line ends.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let encoding = unicode_encoding(&bytes).unwrap_or_else(|| likely_encoding(&bytes, None));
    Ok(with_plain_line_ends(&encoding.decode(&bytes).0))
}

/// Refuses `part` of the file's `text` if a letter of it could not be decoded.
pub fn check_letters(path: &Path, text: &str, part: Range<usize>) -> Result<()> {
    match text.get(part.clone()).and_then(|part| part.find(char::REPLACEMENT_CHARACTER)) {
        Some(offset) => Err(Error::input(
            at_byte(path, text, part.start + offset),
            "a letter is damaged",
            "Type it again, and save the file as UTF-8",
        )),
        None => Ok(()),
    }
}

/// Also drops the end-of-file mark that DOS programs append.
pub fn with_plain_line_ends(text: &str) -> String {
    text.trim_end_matches(['\u{1a}', '\0']).replace("\r\n", "\n").replace('\r', "\n")
}

/// A load, with decimals only where they tell something.
pub fn amount(value: f64) -> String {
    crate::geometry::rounded(value, if value < 100.0 { 2 } else { 0 }).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_encoding_is_known_by_its_usual_spellings() {
        for (expected, spellings) in [
            ("UTF-8", ["UTF8", "utf-8\n", "65001"]),
            ("windows-1252", ["CP1252", "ANSI 1252", "latin-1"]),
            ("Shift_JIS", ["cp932", "932", "SJIS"]),
            ("ISO-8859-2", ["ISO 8859-2", "88592", "latin2"]),
        ] {
            for spelling in spellings {
                assert_eq!(encoding_named(spelling).map(Encoding::name), Some(expected));
            }
        }
        assert_eq!(encoding_named("morse"), None);
    }
}
