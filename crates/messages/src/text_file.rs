//! Reads a whole file, as bytes or as text in whatever encoding it was saved in.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{CommonFault, Error, Result};
use crate::location::Location;

/// The size of the largest file that is read whole. No city's table or benchmark file comes near
/// it.
pub const MOST_FILE_BYTES: u64 = 512 << 20;

/// Reads a whole file. Fails if it is larger than [`MOST_FILE_BYTES`].
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause| Error::unreadable(path, cause);
    let too_large = || Error::at(path, CommonFault::FileTooLarge { most_bytes: MOST_FILE_BYTES });
    let file = std::fs::File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MOST_FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MOST_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Detects UTF-8 or UTF-16, with or without a byte order mark. Returns `None` for other encodings.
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

/// Whether `bytes` have at least two valid non-ASCII characters for each invalid byte, so that a
/// stray byte does not make a UTF-8 file count as another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound >= 2 * stray
}

/// Guesses the encoding of `bytes`. The ISO code `country` is a hint, which decides the code page
/// of a text with few accents.
pub fn likely_encoding(bytes: &[u8], country: Option<&str>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let domain = country.map(str::to_lowercase);
    detector.guess(domain.as_ref().map(String::as_bytes), Utf8Detection::Allow)
}

/// Looks up an encoding by any usual spelling of its name, such as `UTF8`, `cp932`, `ANSI 1252` or
/// `ISO 8859-2`.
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

/// Reads a text file, detects its encoding, and converts its line ends to `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let encoding = unicode_encoding(&bytes).unwrap_or_else(|| likely_encoding(&bytes, None));
    Ok(with_plain_line_ends(&encoding.decode(&bytes).0))
}

/// Fails if the byte range `part` of the file's `text` holds a character that could not be decoded.
pub fn check_letters(path: &Path, text: &str, part: Range<usize>) -> Result<()> {
    match text.get(part.clone()).and_then(|part| part.find(char::REPLACEMENT_CHARACTER)) {
        Some(offset) => Err(Error::at(
            Location::line_of_byte(path, text, part.start + offset),
            CommonFault::DamagedLetter,
        )),
        None => Ok(()),
    }
}

/// Converts line ends to `\n`, and drops trailing NULs and the end-of-file mark of DOS programs.
pub fn with_plain_line_ends(text: &str) -> String {
    let text = text.trim_end_matches(['\u{1a}', '\0']).replace("\r\n", "\n");
    if text.contains('\r') { text.replace('\r', "\n") } else { text }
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
