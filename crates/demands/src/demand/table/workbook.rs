//! Reads one sheet of an Excel or OpenDocument workbook as a table.

use std::io::{Cursor, Read};

use calamine::{Data, Dimensions, Reader, Sheets};
use roundsman_base::Time;
use roundsman_messages::{Result, Unit, bare};
use zip::ZipArchive;

use super::header::Header;
use super::sheet::{Merge, Sheet, fill_merges};
use super::{Cell, Record, Source, Table, TableFault, TableNotice, TableRequest, ods};

const MOST_UNPACKED_BYTES: u64 = 1 << 30;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// A sheet's records, and how many known headings it has. The sheet with the most is read.
struct CandidateSheet {
    name: String,
    records: Vec<Record>,
    merges: Vec<Merge>,
    headings: usize,
}

pub fn read(source: Source, request: TableRequest) -> Result<Table> {
    let is_wanted =
        |name: &str| request.format.sheet.as_ref().is_none_or(|wanted| bare(wanted) == bare(name));
    let sheets = all_sheets(source.bytes, &is_wanted).map_err(|fault| source.refuse(fault))?;
    let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    let mut candidates = Vec::new();
    for sheet in sheets.into_iter().filter(|sheet| is_wanted(&sheet.name)) {
        let (name, (records, merges)) = (sheet.name.clone(), sheet.into_records(source.path)?);
        let headings = Header::find(&records, request.is_heading).map_or(0, |header| header.known);
        candidates.push(CandidateSheet { name, records, merges, headings });
    }
    if candidates.iter().any(|each| each.headings > 0) {
        candidates.retain(|each| each.headings > 0);
    }
    let count = candidates.len();
    let Some(chosen) = candidates.into_iter().rev().max_by_key(|each| each.headings) else {
        return Err(source.refuse(TableFault::NoSuchSheet { sheets: names }));
    };
    if count > 1 {
        request.listener.warn(&TableNotice::SeveralSheets { read: chosen.name, sheets: names });
    }
    let mut table = request.table_of(source.path, Unit::Row, chosen.records)?;
    fill_merges(&mut table, &chosen.merges);
    Ok(table)
}

/// Returns every sheet. One that is not wanted may have only its name, and no cells.
fn all_sheets(bytes: &[u8], is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Sheet>, TableFault> {
    if let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) {
        check_unpacked_size(&mut archive)?;
        if let Ok(mut entry) = archive.by_name("content.xml") {
            let mut content = String::new();
            entry.read_to_string(&mut content).map_err(|_| TableFault::DamagedWorkbook)?;
            return ods::sheets(&content);
        }
    }
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|_| TableFault::DamagedWorkbook)?;
    let names = workbook.sheet_names();
    let sheet = |name: String| match is_wanted(&name) {
        true => excel_sheet(&mut workbook, name).ok_or(TableFault::DamagedWorkbook),
        false => Ok(Sheet { name, ..Sheet::default() }),
    };
    names.into_iter().map(sheet).collect()
}

/// Refuses a zip bomb. The entries are really unpacked, since the sizes in the directory may be
/// false.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), TableFault> {
    let mut left = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|_| TableFault::DamagedWorkbook)?;
        left -= std::io::copy(&mut entry.take(left), &mut std::io::sink())
            .map_err(|_| TableFault::DamagedWorkbook)?;
        if left == 0 {
            return Err(TableFault::WorkbookTooLarge);
        }
    }
    Ok(())
}

/// Reads one sheet, or returns `None` if it is damaged. xlsx and xlsb are read cell by cell, since
/// a dense array of their whole range may be enormous.
fn excel_sheet(workbook: &mut Workbook, name: String) -> Option<Sheet> {
    let mut cells = Vec::new();
    let mut add = |place, value: &Data| {
        cells.extend(Some((place, cell(value))).filter(|(_, cell)| !cell.is_empty()))
    };
    let merges = match workbook {
        Sheets::Xlsx(xlsx) => {
            // A sheet that holds only a chart has no cells.
            if let Ok(mut reader) = xlsx.worksheet_cells_reader(&name) {
                while let Some(cell) = reader.next_cell().ok()? {
                    add(cell.get_position(), &cell.get_value().clone().into());
                }
            }
            xlsx.merge_cells_by_sheet_name(&name).ok()
        }
        Sheets::Xlsb(xlsb) => {
            if let Ok(mut reader) = xlsb.worksheet_cells_reader(&name) {
                while let Some(cell) = reader.next_cell().ok()? {
                    add(cell.get_position(), &cell.get_value().clone().into());
                }
            }
            xlsb.merge_cells_by_sheet_name(&name).ok()
        }
        Sheets::Xls(xls) => {
            let range = xls.worksheet_range(&name).ok()?;
            let (top, left) = range.start().unwrap_or_default();
            range.used_cells().for_each(|(row, column, value)| {
                add((top + row as u32, left + column as u32), value)
            });
            xls.merge_cells_by_sheet_name(&name).ok()
        }
        Sheets::Ods(_) => return None,
    };
    let merge = |area: Dimensions| Merge {
        column: area.start.1,
        first_row: area.start.0,
        last_row: area.end.0,
    };
    Some(Sheet { name, cells, merges: merges.into_iter().flatten().map(merge).collect() })
}

fn cell(value: &Data) -> Cell {
    let of_days = |days: f64| Time::from_seconds((days * Time::DAY.seconds()).round());
    match value {
        Data::Int(whole) => Cell::of_integer(*whole),
        Data::Float(number) => Cell::Number(*number),
        // Values below two days are times, not dates: a night's hours may run past midnight.
        Data::DateTime(moment) if (0.0..2.0).contains(&moment.as_f64()) => {
            Cell::Time(of_days(moment.as_f64()))
        }
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Cell::Date { year, month, day, time: of_days(moment.as_f64().fract().abs()) }
        }
        other => Cell::of_text(&other.to_string()),
    }
}
