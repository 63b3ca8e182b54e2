//! Excel and OpenDocument workbooks.

use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{Data, Reader, Sheets};

use super::{Decimal, Format, IsHeading, Record, Table, check_size, header_position};
use crate::demand::messages::{TableFault, TableNotice};
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::location::Unit;
use crate::text::bare;
use crate::units::Time;

const MOST_UNPACKED_BYTES: u64 = 1 << 30;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn read(
    path: &Path,
    bytes: &[u8],
    format: &Format,
    is_heading: IsHeading,
    listener: &dyn Listener,
) -> Result<Table> {
    check_unpacked_size(path, bytes)?;
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| damaged(path))?;
    let names = workbook.sheet_names();
    let is_wanted =
        |name: &&String| format.sheet.as_ref().is_none_or(|wanted| bare(wanted) == bare(name));
    let mut sheets = Vec::new();
    for name in names.iter().filter(is_wanted) {
        sheets.push((name, records(path, &mut workbook, name)?));
    }
    let has_headings = |(_, records): &(_, Vec<Record>)| header_position(records, is_heading).1 > 0;
    if sheets.iter().any(has_headings) {
        sheets.retain(has_headings);
    }

    let count = sheets.len();
    let most_headings = |(_, records): &(_, Vec<Record>)| header_position(records, is_heading).1;
    let Some((name, records)) = sheets.into_iter().rev().max_by_key(most_headings) else {
        return Err(Error::at(path, TableFault::NoSuchSheet { sheets: names.clone() }));
    };
    if count > 1 {
        listener.warn(&TableNotice::SeveralSheets { read: name.clone(), sheets: names.clone() });
    }
    let mut table = Table::from_records(path, Unit::Row, records, is_heading)?;
    table.decimal = Some(Decimal::Point);
    Ok(table)
}

fn damaged(path: &Path) -> Error {
    Error::at(path, TableFault::DamagedWorkbook)
}

/// A small archive can unpack to any size, whatever its directory says.
fn check_unpacked_size(path: &Path, bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut left = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|_| damaged(path))?;
        left -= std::io::copy(&mut entry.take(left), &mut std::io::sink())
            .map_err(|_| damaged(path))?;
        if left == 0 {
            return Err(Error::at(path, TableFault::WorkbookTooLarge));
        }
    }
    Ok(())
}

fn records(path: &Path, workbook: &mut Workbook, sheet: &str) -> Result<Vec<Record>> {
    let cells = filled_cells(workbook, sheet).ok_or_else(|| damaged(path))?;
    let rows: Vec<_> = cells.chunk_by(|(one, _), (other, _)| one.0 == other.0).collect();
    let width = cells.iter().map(|&((_, column), _)| column as usize + 1).max().unwrap_or(0);
    check_size(path, rows.len(), width)?;
    let record = |row: &[((u32, u32), String)]| {
        let mut texts = vec![""; width];
        row.iter().for_each(|((_, column), text)| texts[*column as usize] = text);
        Record::new(u64::from(row[0].0.0) + 1, texts)
    };
    Ok(rows.into_iter().filter_map(record).collect())
}

/// Each with its row and column. An xlsx sheet is read cell by cell, because one stray cell in a
/// far corner would make the whole range enormous.
fn filled_cells(workbook: &mut Workbook, sheet: &str) -> Option<Vec<((u32, u32), String)>> {
    let mut cells = Vec::new();
    if let Sheets::Xlsx(xlsx) = workbook {
        // A sheet that holds only a chart has no cells.
        let Ok(mut reader) = xlsx.worksheet_cells_reader(sheet) else { return Some(cells) };
        while let Some(cell) = reader.next_cell().ok()? {
            cells.push((cell.get_position(), text(&cell.get_value().clone().into())));
        }
    } else {
        let range = workbook.worksheet_range(sheet).ok()?;
        let (top, left) = range.start().unwrap_or_default();
        let placed = |(row, column, value)| ((top + row as u32, left + column as u32), text(value));
        cells.extend(range.used_cells().map(placed));
    }
    cells.retain(|(_, text)| !text.is_empty());
    Some(cells)
}

fn text(value: &Data) -> String {
    match value {
        Data::DateTime(moment) if moment.as_f64() <= 1.0 => {
            Time::from_seconds((moment.as_f64() * Time::DAY.seconds()).round()).clock()
        }
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}
