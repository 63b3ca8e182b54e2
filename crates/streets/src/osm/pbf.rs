//! Reads the PBF format. The file is split into blocks here, because osmpbfreader's own reader
//! panics on a damaged file.

use std::io::{BufRead, Read};
use std::path::Path;

use flate2::bufread::ZlibDecoder;
use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::{HeaderBlock, PrimitiveBlock, PrimitiveGroup, Way};
use osmpbfreader::{NodeId, groups};
use protobuf::{CodedInputStream, Message, UnknownValueRef};
use rayon::prelude::*;
use roundsman_messages::{Error, Location, Result, Unit};

use super::messages::{Decoded, MapFault};
use super::pbf_check::is_sound;
use super::request::{Item, Objects, Request, Sink, Versioned};
use crate::geometry::LonLat;

/// The format's limit on the size of a block's header.
const MOST_HEADER_BYTES: usize = 64 << 10;
/// The format's limit on the size of a block's data.
const MOST_BLOB_BYTES: usize = 32 << 20;
/// The number of blocks that are read and then decoded in parallel.
const BLOBS_AT_A_TIME: usize = 8;
/// The protobuf field of a way that holds its nodes' latitudes. osmpbfreader does not know it.
const LATITUDES: u32 = 9;
/// The protobuf field of a way that holds its nodes' longitudes.
const LONGITUDES: u32 = 10;

/// One block of the file, not yet decompressed. `offset` is the byte at which it starts.
struct RawBlock {
    offset: u64,
    kind: String,
    bytes: Vec<u8>,
}

pub fn read(path: &Path, mut file: impl BufRead, request: Request, sink: Sink) -> Result<()> {
    let mut offset = 0;
    let first = next_block(&mut file, &mut offset).and_then(|raw| check_header(raw.as_ref()));
    first.map_err(|fault| in_block(fault, path, 0))?;
    loop {
        let mut batch = Vec::new();
        while batch.len() < BLOBS_AT_A_TIME
            && let Some(raw) =
                next_block(&mut file, &mut offset).map_err(|fault| in_block(fault, path, offset))?
        {
            batch.push(raw);
        }
        if batch.is_empty() {
            return Ok(());
        }
        let decode = |raw: &RawBlock| {
            decode_block(raw, request).map_err(|fault| in_block(fault, path, raw.offset))
        };
        let data = batch.par_iter().filter(|raw| raw.kind == "OSMData");
        for block in data.map(decode).collect::<Vec<_>>() {
            block?.into_iter().for_each(&mut *sink);
        }
    }
}

/// Reads the next block and advances `offset` past it. Returns `None` at the end of the file.
fn next_block(file: &mut impl BufRead, offset: &mut u64) -> Decoded<Option<RawBlock>> {
    if file.fill_buf().map_err(|_| MapFault::DamagedMap)?.is_empty() {
        return Ok(None);
    }
    let mut size = [0; 4];
    file.read_exact(&mut size).map_err(|_| MapFault::MapCutShort)?;
    let header_bytes = take(file, u32::from_be_bytes(size) as usize, MOST_HEADER_BYTES)?;
    let header: BlobHeader = parse(&header_bytes)?;
    let bytes = take(file, header.datasize() as usize, MOST_BLOB_BYTES)?;
    let raw = RawBlock { offset: *offset, kind: header.type_().into(), bytes };
    *offset += (size.len() + header_bytes.len() + raw.bytes.len()) as u64;
    Ok(Some(raw))
}

/// Reads exactly `count` bytes. A count above `most` means that the file is damaged.
fn take(file: &mut impl Read, count: usize, most: usize) -> Decoded<Vec<u8>> {
    if count > most {
        return Err(MapFault::DamagedMap);
    }
    let mut bytes = vec![0; count];
    file.read_exact(&mut bytes).map_err(|_| MapFault::MapCutShort)?;
    Ok(bytes)
}

fn parse<M: Message>(bytes: &[u8]) -> Decoded<M> {
    M::parse_from_bytes(bytes).map_err(|_| MapFault::DamagedMap)
}

fn unpack<M: Message>(raw: &RawBlock) -> Decoded<M> {
    let blob: Blob = parse(&raw.bytes)?;
    if blob.has_raw() {
        return parse(blob.raw());
    }
    if !blob.has_zlib_data() {
        return Err(MapFault::UnsupportedCompression);
    }
    let mut bytes = Vec::new();
    let mut decoder = ZlibDecoder::new(blob.zlib_data()).take(MOST_BLOB_BYTES as u64 + 1);
    match decoder.read_to_end(&mut bytes) {
        Ok(size) if size <= MOST_BLOB_BYTES => parse(&bytes),
        _ => Err(MapFault::DamagedMap),
    }
}

fn check_header(raw: Option<&RawBlock>) -> Decoded<()> {
    let raw = raw.filter(|raw| raw.kind == "OSMHeader").ok_or(MapFault::NotAMap)?;
    let header: HeaderBlock = unpack(raw)?;
    let is_known = |feature: &&String| {
        ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"].contains(&feature.as_str())
    };
    match header.required_features.iter().find(|feature| !is_known(feature)) {
        Some(feature) if feature == "HistoricalInformation" => Err(MapFault::HistoryFile),
        Some(feature) => Err(MapFault::UnsupportedFeature(feature.clone())),
        None => Ok(()),
    }
}

fn decode_block(raw: &RawBlock, request: Request) -> Decoded<Vec<Item>> {
    let block: PrimitiveBlock = unpack(raw)?;
    if !is_sound(&block) {
        return Err(MapFault::DamagedMap);
    }
    let mut items = Vec::new();
    for group in &block.primitivegroup {
        let item = |found: Versioned| found.into_item(request.is_wanted, false);
        match request.objects {
            Objects::Nodes => items.extend(nodes(group, &block).filter_map(item)),
            Objects::WaysAndRelations => {
                items.extend(ways_and_relations(group, &block).filter_map(item))
            }
        }
    }
    Ok(items)
}

fn nodes<'a>(
    group: &'a PrimitiveGroup,
    block: &'a PrimitiveBlock,
) -> impl Iterator<Item = Versioned> {
    let simple = group.nodes.iter().map(|node| node.info.version());
    let dense = group.dense.denseinfo.version.iter().copied();
    let versions = simple.chain(dense).chain(std::iter::repeat(0));
    groups::nodes(group, block).zip(versions).map(|(node, version)| Versioned::new(node, version))
}

fn ways_and_relations<'a>(
    group: &'a PrimitiveGroup,
    block: &'a PrimitiveBlock,
) -> impl Iterator<Item = Versioned> {
    let ways = groups::ways(group, block).zip(&group.ways).map(|(way, raw)| Versioned {
        positions: positions_on_way(raw, &way.nodes, block),
        ..Versioned::new(way, raw.info.version())
    });
    let relations = groups::relations(group, block).zip(&group.relations);
    ways.chain(relations.map(|(relation, raw)| Versioned::new(relation, raw.info.version())))
}

/// Returns the positions of nodes that a way carries itself, as `osmium add-locations-to-ways`
/// writes them. The result is empty for a way that has none.
fn positions_on_way(way: &Way, nodes: &[NodeId], block: &PrimitiveBlock) -> Vec<(NodeId, LonLat)> {
    let degrees = |field: u32, offset: i64| {
        let Some(UnknownValueRef::LengthDelimited(bytes)) =
            way.special_fields.unknown_fields().get(field)
        else {
            return Vec::new();
        };
        let (mut steps, mut sum, mut all) = (CodedInputStream::from_bytes(bytes), 0.0, Vec::new());
        while let Ok(step) = steps.read_sint64() {
            sum += step as f64;
            let nanodegrees = offset as f64 + f64::from(block.granularity()) * sum;
            all.push((nanodegrees / 100.0).round() / 1e7);
        }
        all
    };
    let pairs = degrees(LONGITUDES, block.lon_offset())
        .into_iter()
        .zip(degrees(LATITUDES, block.lat_offset()));
    nodes.iter().copied().zip(pairs.map(|(lon, lat)| LonLat { lon, lat })).collect()
}

/// Makes the error for a fault in the block at `offset`. Damage in the first block is reported as
/// the file not being a map.
fn in_block(fault: MapFault, path: &Path, offset: u64) -> Error {
    match fault {
        MapFault::NotAMap => Error::at(path, fault),
        MapFault::DamagedMap if offset == 0 => Error::at(path, MapFault::NotAMap),
        _ => Error::at(Location::at(path, Unit::Block, offset), fault),
    }
}
