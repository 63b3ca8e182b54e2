//! Reads a table from a zip archive or a KMZ file.

use std::io::{Cursor, Read};
use std::path::Path;

use roundsman_messages::{Listener, MOST_FILE_BYTES, Result};
use zip::ZipArchive;

use super::source::{ArchiveMember, extension};
use super::{Format, Source, Table, TableFault, TableRequest, foreign};

/// The extensions of files that hold a table. The second list is used only if the first finds
/// nothing, since such files often just accompany others.
const TABLES: [&str; 2] = ["shp gpkg kml geojson csv tsv xlsx xls ods", "json dbf txt wkt"];
/// The extensions of files that hold no table, but are needed to read one.
const COMPANIONS: &str = "prj cpg gpkg-wal";

/// Whether a zip archive is an Excel or OpenDocument workbook.
pub fn is_workbook(bytes: &[u8]) -> bool {
    let is_part = |name: &str| name.starts_with("xl/") || name == "content.xml";
    ZipArchive::new(Cursor::new(bytes))
        .is_ok_and(|archive| names(&archive).iter().any(|name| is_part(name)))
}

pub fn read(source: Source, request: TableRequest) -> Result<Table> {
    let members = unpack(source)?;
    let among = |list: &&str| {
        members.iter().filter(|member| is_among(list, &member.path)).collect::<Vec<_>>()
    };
    let tables = TABLES.iter().map(among).find(|found| !found.is_empty()).unwrap_or_default();
    let in_archive = |position: usize| Source {
        path: &tables[position].path,
        bytes: &tables[position].bytes,
        archive: Some(&members),
    };
    let inner_name = |member: &&ArchiveMember| {
        member.path.strip_prefix(source.path).unwrap_or(&member.path).display().to_string()
    };
    let names: Vec<String> = tables.iter().map(inner_name).collect();
    if names.len() == 1 && is_among("gpkg kml", &tables[0].path) {
        // The `layer` setting names a layer inside this file, not the file itself.
        return Table::of_source(in_archive(0), request);
    }
    let format = &Format { is_main_file: false, ..request.format.clone() };
    let read = |position, listener: &dyn Listener| {
        Table::of_source(in_archive(position), TableRequest { format, listener, ..request })
    };
    request.choose_layer(source, &names, &read)
}

fn names(archive: &ZipArchive<Cursor<&[u8]>>) -> Vec<String> {
    (0..archive.len())
        .map(|index| {
            archive.name_for_index(index).and_then(|name| name.ok()).unwrap_or_default().to_string()
        })
        .collect()
}

/// Unpacks into memory the files that may be needed. Nothing is written to disk, so a name such as
/// `../x` can do no harm.
fn unpack(source: Source) -> Result<Vec<ArchiveMember>> {
    let damaged = || source.refuse(TableFault::DamagedArchive);
    let mut archive = ZipArchive::new(Cursor::new(source.bytes)).map_err(|_| damaged())?;
    let (names, mut members, mut left) = (names(&archive), Vec::new(), MOST_FILE_BYTES);
    for (index, name) in names.iter().enumerate() {
        let path = source.path.join(name.trim_start_matches('/'));
        let is_needed = TABLES.iter().chain([&COMPANIONS]).any(|list| is_among(list, &path));
        if !is_needed || name.starts_with("__MACOSX") {
            continue;
        }
        let mut bytes = Vec::new();
        let entry = archive.by_index(index).map_err(|_| damaged())?;
        entry.take(left).read_to_end(&mut bytes).map_err(|_| damaged())?;
        left -= bytes.len() as u64;
        if left == 0 {
            return Err(source.refuse(TableFault::ArchiveTooLarge { most_bytes: MOST_FILE_BYTES }));
        }
        members.push(ArchiveMember { path, bytes });
    }
    let has_table = members.iter().any(|member| is_among(TABLES[0], &member.path));
    match names.iter().find_map(|name| foreign::by_extension(&extension(Path::new(name)))) {
        Some(format) if !has_table && format.converter == foreign::Converter::Gis => {
            Err(source.refuse(TableFault::ForeignFormat(format)))
        }
        _ => Ok(members),
    }
}

fn is_among(extensions: &str, path: &Path) -> bool {
    extensions.split(' ').any(|each| each == extension(path))
}
