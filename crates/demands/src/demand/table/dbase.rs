//! Reads dBase tables, which hold a Shapefile's attributes. The dbase crate is not used: it rounds
//! `F` fields to seven digits, and takes a blank date for damage.

use encoding_rs::Encoding;
use roundsman_base::Time;

use super::Cell;

const HEADER_BYTES: usize = 32;
const FIELD_BYTES: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';

pub struct Dbase<'a> {
    fields: Vec<DbaseField<'a>>,
    record_bytes: usize,
    /// The bytes of all records, one after another.
    pub body: &'a [u8],
}

struct DbaseField<'a> {
    name: &'a [u8],
    kind: u8,
    start: usize,
    length: usize,
}

impl<'a> Dbase<'a> {
    /// Parses the file's header. Returns `None` if the file is damaged or cut short.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let header: &[u8; HEADER_BYTES] = bytes.first_chunk()?;
        let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
        let [body_start, record_bytes] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let descriptions = bytes.get(HEADER_BYTES..body_start)?.chunks_exact(FIELD_BYTES);
        // The first byte of each record is its deletion flag.
        let (mut fields, mut start) = (Vec::new(), 1);
        for description in descriptions.take_while(|each| each[0] != END_OF_FIELDS) {
            let name = description[..11].split(|&byte| byte == 0).next()?;
            let (kind, length) = (description[11], usize::from(description[16]));
            fields.push(DbaseField { name, kind, start, length });
            start += length;
        }
        let body = bytes.get(body_start..)?.get(..count.checked_mul(record_bytes)?)?;
        (start <= record_bytes).then_some(Self { fields, record_bytes, body })
    }

    pub fn len(&self) -> usize {
        self.body.len() / self.record_bytes
    }

    pub fn header(&self, encoding: &'static Encoding) -> Vec<String> {
        self.fields.iter().map(|field| encoding.decode(field.name).0.trim().into()).collect()
    }

    /// Returns the cells of each record, or `None` for a record that is marked as deleted.
    pub fn records(&self, encoding: &'static Encoding) -> impl Iterator<Item = Option<Vec<Cell>>> {
        self.body.chunks_exact(self.record_bytes).map(move |record| {
            let cell = |field: &DbaseField| {
                cell(field.kind, &record[field.start..][..field.length], encoding)
            };
            (record[0] != DELETED).then(|| self.fields.iter().map(cell).collect())
        })
    }
}

fn cell(kind: u8, bytes: &[u8], encoding: &'static Encoding) -> Cell {
    let text = || Cell::of_text(&encoding.decode_without_bom_handling(bytes).0);
    let binary = match kind {
        b'I' => bytes.try_into().ok().map(|bytes| f64::from(i32::from_le_bytes(bytes))),
        b'B' | b'O' => bytes.try_into().ok().map(f64::from_le_bytes),
        b'Y' => bytes.try_into().ok().map(|bytes| i64::from_le_bytes(bytes) as f64 / 10_000.0),
        _ => None,
    };
    match (kind, &*text().text()) {
        (b'I' | b'B' | b'O' | b'Y', _) => binary.map_or(Cell::Empty, Cell::Number),
        (b'N' | b'F', digits) if digits.starts_with('*') => Cell::Empty,
        (b'N' | b'F', digits) => number(digits).unwrap_or_else(text),
        (b'D', digits) => date(digits).unwrap_or_default(),
        (b'L', "T" | "t" | "Y" | "y") => Cell::of_text("true"),
        (b'L', "F" | "f" | "N" | "n") => Cell::of_text("false"),
        (b'C', _) => text(),
        _ => Cell::Empty,
    }
}

fn number(digits: &str) -> Option<Cell> {
    let integer = digits.parse().ok().map(Cell::of_integer);
    integer.or_else(|| digits.replace(',', ".").parse().ok().map(Cell::Number))
}

/// Parses `YYYYMMDD`. All zeros stand for no date.
fn date(digits: &str) -> Option<Cell> {
    let year = digits.get(..4)?.parse().ok()?;
    let month = digits.get(4..6)?.parse().ok()?;
    let day = digits.get(6..)?.parse().ok()?;
    (month > 0).then_some(Cell::Date { year, month, day, time: Time::ZERO })
}
