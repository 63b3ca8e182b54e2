//! Tests a rule of the source layout that the compiler cannot enforce: only `src/cli` spells flags.

use std::path::{Path, PathBuf};

use crate::support::repository;

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// A flag that is written into a message would mislead a user of scenario files or of QGIS.
#[test]
fn only_the_command_line_spells_a_flag() {
    let crates = std::fs::read_dir(repository().join("crates")).unwrap();
    let roots = crates.map(|entry| entry.unwrap().path()).chain([repository().into()]);
    let mut files: Vec<PathBuf> = roots.flat_map(|root| sources(&root.join("src"))).collect();
    files.retain(|path| !path.starts_with(repository().join("src/cli")));
    assert!(files.len() > 100);
    for path in files {
        let text = std::fs::read_to_string(&path).unwrap();
        let spells_a_flag =
            text.split("--").skip(1).any(|rest| rest.starts_with(char::is_lowercase));
        assert!(!spells_a_flag, "{}", path.display());
    }
}
