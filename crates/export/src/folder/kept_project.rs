//! Keeps a user's QGIS project working when it is moved to `kept/N`, the "shelf". The results that
//! it shows move with it, and its other relative paths are rewritten to reach their files.

use std::fs;
use std::io;
use std::path::Path;

/// The texts that come just before a path in a project file.
const PATH_MARKS: [&str; 2] = ["<datasource>", " source=\""];
/// The relative path from `kept/N` to the output folder.
const BACK_FROM_SHELF: &str = "../../";

pub fn is_project(name: &str) -> bool {
    name.to_lowercase().ends_with(".qgs")
}

/// Whether the text of a `project` refers to the file `name`. A `.qml` or `.csvt` file counts as
/// used if the layer or table that it describes is used.
pub fn uses(project: &str, name: &str) -> bool {
    let described = name.replace(".qml", ".geojson").replace(".csvt", ".csv");
    project.contains(&format!("./{described}"))
}

/// Rewrites the relative paths in the project `name`, which has been moved into `shelf`.
pub fn mend_paths(shelf: &Path, name: &str) -> io::Result<()> {
    let Ok(old) = fs::read_to_string(shelf.join(name)) else { return Ok(()) };
    let day = name.rsplit_once('/').map(|(day, _)| day);
    let own_folder = shelf.join(day.unwrap_or_default());
    let back = day.map_or(BACK_FROM_SHELF.into(), |day| format!("../{BACK_FROM_SHELF}{day}/"));
    let new = PATH_MARKS.iter().fold(old.clone(), |text, mark| {
        let mut parts = text.split(mark);
        let start = parts.next().unwrap_or_default().to_string();
        parts.fold(start, |mended, rest| {
            format!("{mended}{mark}{}", leading_back(rest, &own_folder, &back))
        })
    });
    if new != old {
        let draft = shelf.join(format!("{name}.draft"));
        fs::write(&draft, new)?;
        fs::rename(draft, shelf.join(name))?;
    }
    Ok(())
}

/// `text` starts with a layer's source. Returns it with `back` before the path, unless the path is
/// absolute or its file has moved to `shelf` too.
fn leading_back(text: &str, shelf: &Path, back: &str) -> String {
    let scheme =
        ["file:", "/vsizip/"].into_iter().find(|scheme| text.starts_with(scheme)).unwrap_or("");
    let rest = &text[scheme.len()..];
    let path = rest.split(['<', '"', '|', '?']).next().unwrap_or_default();
    let has_come_along = path.starts_with("./") && shelf.join(path).is_file();
    if has_come_along || !(path.starts_with("./") || path.starts_with("../")) {
        return text.into();
    }
    format!("{scheme}{back}{}", rest.trim_start_matches("./"))
}
