//! The spatial index of a layer: an R-tree, as the extension `gpkg_rtree_index` specifies it.
//!
//! SQLite rebalances the tree on every insert, which would take longer than writing the layer. So
//! the tree is packed here by sort-tile-recursive, and stored straight in the three tables that
//! SQLite keeps it in. Their layout is part of SQLite's stable file format.

use geo::Rect;
use rusqlite::{Connection, Result};

/// The number of SQLite's root node.
const ROOT: i64 = 1;
/// A node starts with two 16-bit numbers: the tree's depth (in the root only) and its entry count.
const HEADER_BYTES: usize = 4;
/// An entry is a 64-bit id and four 32-bit floats.
const ENTRY_BYTES: usize = 24;

/// A feature or a node of the tree, with its bounding box.
pub struct Entry {
    id: i64,
    /// West, east, south and north.
    bounds: [f32; 4],
}

impl Entry {
    /// The box is widened to single precision, so that it still holds the whole feature.
    pub fn new(id: i64, bounds: Rect) -> Self {
        let ([west, south], [east, north]) = (bounds.min().into(), bounds.max().into());
        let (down, up) = (|at: f64| (at as f32).next_down(), |at: f64| (at as f32).next_up());
        Self { id, bounds: [down(west), up(east), down(south), up(north)] }
    }

    fn around(id: i64, children: &[Self]) -> Self {
        let union = |a: [f32; 4], b: [f32; 4]| {
            [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])]
        };
        Self {
            id,
            bounds: children.iter().map(|child| child.bounds).fold(children[0].bounds, union),
        }
    }
}

/// Creates the index of `table` from the `entries` of its features, one level at a time from the
/// leaves up.
pub fn create(database: &Connection, table: &str, mut entries: Vec<Entry>) -> Result<()> {
    database.execute_batch(&include_str!("../templates/rtree.sql").replace("{table}", table))?;
    let insert =
        |part| database.prepare(&format!("REPLACE INTO rtree_{table}_geom_{part} VALUES (?, ?)"));
    let (mut nodes, mut leaf_of, mut parent_of) =
        (insert("node")?, insert("rowid")?, insert("parent")?);
    // SQLite has chosen the size of all nodes, and shows it in the empty root.
    let query = format!("SELECT length(data) FROM rtree_{table}_geom_node");
    let node_bytes = database.query_row(&query, [], |row| row.get::<_, u16>(0))?.into();
    let capacity = (node_bytes - HEADER_BYTES) / ENTRY_BYTES;
    let (mut depth, mut last_id) = (0_u16, ROOT);
    while !entries.is_empty() {
        let is_root = entries.len() <= capacity;
        let (mut parents, mut links) = (Vec::new(), Vec::new());
        sort_into_tiles(&mut entries, capacity);
        for children in entries.chunks(capacity) {
            last_id += 1;
            let (id, stated_depth) = if is_root { (ROOT, depth) } else { (last_id, 0) };
            let mut node = [stated_depth, children.len() as u16].map(u16::to_be_bytes).concat();
            for child in children {
                node.extend(child.id.to_be_bytes());
                node.extend(child.bounds.map(f32::to_be_bytes).as_flattened());
                links.push((child.id, id));
            }
            node.resize(node_bytes, 0);
            nodes.execute((id, node))?;
            parents.extend((!is_root).then(|| Entry::around(id, children)));
        }
        // SQLite appends to a table much faster than it inserts in the middle.
        links.sort_unstable();
        let owner_of = if depth == 0 { &mut leaf_of } else { &mut parent_of };
        links.into_iter().try_for_each(|link| owner_of.execute(link).map(drop))?;
        (entries, depth) = (parents, depth + 1);
    }
    Ok(())
}

/// Sorts `entries` into strips from west to east, and each strip from south to north, so that each
/// run of `capacity` entries covers a small area.
fn sort_into_tiles(entries: &mut [Entry], capacity: usize) {
    let centre = |entry: &Entry, axis: usize| entry.bounds[2 * axis] + entry.bounds[2 * axis + 1];
    let strip = capacity * entries.len().div_ceil(capacity).isqrt();
    entries.sort_by(|one, other| centre(one, 0).total_cmp(&centre(other, 0)));
    for strip in entries.chunks_mut(strip) {
        strip.sort_by(|one, other| centre(one, 1).total_cmp(&centre(other, 1)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes lie on both sides of a full root, with one level and with two.
    #[test]
    fn sqlite_accepts_searches_and_edits_a_packed_tree_of_any_depth() {
        for count in [1, 51, 52, 2601, 2602, 9000] {
            let database = Connection::open_in_memory().unwrap();
            database.execute_batch(include_str!("../templates/geopackage.sql")).unwrap();
            database.execute_batch("CREATE TABLE t (fid INTEGER PRIMARY KEY, geom)").unwrap();
            let corner = |id: i64| geo::coord! { x: (id * 37 % 101) as f64, y: (id % 89) as f64 };
            let entry = |id| Entry::new(id, Rect::new(corner(id), corner(id) + (0.1, 0.1).into()));
            create(&database, "t", (1..=count).map(entry).collect()).unwrap();

            let check = || -> String {
                database
                    .query_row("SELECT rtreecheck('rtree_t_geom')", [], |row| row.get(0))
                    .unwrap()
            };
            assert_eq!(check(), "ok");
            let query = "SELECT total(id) FROM rtree_t_geom WHERE minx <= 50 AND maxy >= 1";
            let found: f64 = database.query_row(query, [], |row| row.get(0)).unwrap();
            let inside = (1..=count).filter(|&id| corner(id).x <= 50.0 && corner(id).y >= 1.0);
            assert_eq!(found as i64, inside.sum::<i64>());
            let edits = "INSERT INTO rtree_t_geom VALUES (-1, 5, 6, 5, 6); \
                         DELETE FROM rtree_t_geom WHERE id % 3 > 0";
            database.execute_batch(edits).unwrap();
            assert_eq!(check(), "ok");
        }
    }
}
