//! The source keeps the layout that docs/architecture.md describes.

use std::path::{Path, PathBuf};

use crate::support::repository;

/// From the bottom up. Each imports only from those before it.
const LAYERS: &str = "cancel location message error listener units days geometry text text_file \
                      osm \
                      paths network reason demand overrides matching edits stored problem \
                      flows bound benchmark postman solver work week plan revision export scenario \
                      planner wording cli";

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// Each file under a top-level module, with that module's name and the file's text.
fn modules() -> Vec<(String, PathBuf, String)> {
    let root = repository().join("src");
    let described = |path: PathBuf| {
        let top = Path::new(path.strip_prefix(&root).unwrap().iter().next().unwrap());
        let name = top.file_stem().unwrap().to_string_lossy().into_owned();
        (name, path.clone(), std::fs::read_to_string(path).unwrap())
    };
    let mut modules: Vec<_> = sources(&root).into_iter().map(described).collect();
    modules.retain(|(name, ..)| name != "lib" && name != "main");
    assert!(modules.len() > 100);
    modules
}

#[test]
fn no_folder_imports_from_one_above_it() {
    let level = |name: &str| LAYERS.split(' ').position(|layer| layer == name).expect(name);
    for (name, path, text) in modules() {
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        for import in code.flat_map(|line| line.split("crate::").skip(1)) {
            let imported = import.split([':', ';']).next().unwrap();
            assert!(level(imported) <= level(&name), "{} imports {imported}", path.display());
        }
    }
}

#[test]
fn only_the_command_line_knows_of_clap_or_of_flags() {
    for (_, path, text) in modules().into_iter().filter(|(name, ..)| name != "cli") {
        let spells_a_flag =
            text.split("--").skip(1).any(|rest| rest.starts_with(char::is_lowercase));
        assert!(!spells_a_flag && !text.contains("clap"), "{}", path.display());
    }
}
