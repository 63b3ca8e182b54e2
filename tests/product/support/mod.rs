//! Test support: maps drawn in ASCII, a scratch folder to run the binary in, and readers of its
//! results.

mod binary_files;
mod results;
mod town;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use tempfile::TempDir;

pub use binary_files::{dbase, geopackage, ods, pbf, shapefile, xlsx, xlsx_with, zipped};
pub use results::{Leg, Results};
pub use town::Town;

/// A scratch folder in which a test writes files and runs the binary.
pub struct Desk {
    folder: TempDir,
    depot: String,
}

/// The exit status and the output of one run of the binary.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn empty() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), depot: String::new() }
    }

    /// Makes a desk with the town saved as `town.osm`, and the depot at its node A.
    pub fn with(town: &Town) -> Self {
        let desk = Self { depot: town.at('A'), ..Self::empty() };
        desk.write("town.osm", town.xml());
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into()
    }

    /// Returns, for each line of a CSV file, the cells under these headers, joined by spaces.
    pub fn columns(&self, name: &str, headings: &[&str]) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let lines = reader.deserialize::<HashMap<String, String>>().map(Result::unwrap);
        let chosen = |line: HashMap<String, String>| {
            headings.iter().map(|&heading| line[heading].as_str()).collect::<Vec<_>>().join(" ")
        };
        lines.map(chosen).collect()
    }

    /// Runs the binary. The arguments are split at spaces, and `~` stands for a space within one.
    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_roundsman"));
        let arguments = arguments.split_whitespace().map(|argument| argument.replace('~', " "));
        let output = command.current_dir(self.folder.path()).args(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// Runs `plan` on `town.osm` and `rows.csv` with a short search. `flags` override those
    /// defaults.
    pub fn try_plan(&self, flags: &str) -> Run {
        let work = if flags.contains("--all-streets") { "" } else { "--demands rows.csv" };
        let depot = if flags.contains("--depot ") {
            String::new()
        } else {
            format!("--depot {}", self.depot)
        };
        self.run(&format!(
            "plan --osm town.osm {work} {depot} --iterations 3000 --threads 2 --out plan {flags}"
        ))
    }

    pub fn plan(&self, rows: &str, flags: &str) -> Results {
        self.write("rows.csv", rows);
        Results::read(&self.path("plan"), self.try_plan(flags).succeeded())
    }

    pub fn match_rows(&self, rows: &str, flags: &str) -> Results {
        self.match_file("rows.csv", rows, flags)
    }

    /// Writes a demand file of any format, and runs `match` on it.
    pub fn try_match(&self, name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Run {
        self.write(name, contents)
            .run(&format!("match --osm town.osm --demands {name} --out match {flags}"))
    }

    pub fn match_file(&self, name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Results {
        Results::read(&self.path("match"), self.try_match(name, contents, flags).succeeded())
    }

    /// Returns one property of each feature in a layer that the last `match` wrote.
    pub fn matched(&self, layer: &str, property: &str) -> Vec<serde_json::Value> {
        let layer: serde_json::Value =
            serde_json::from_str(&self.read(&format!("match/matched-{layer}.geojson"))).unwrap();
        layer["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|feature| feature["properties"][property].clone())
            .collect()
    }

    pub fn copy_samples(&self) {
        for entry in std::fs::read_dir(repository().join("samples"))
            .unwrap()
            .flatten()
            .filter(|entry| entry.path().is_file())
        {
            self.write(
                &format!("samples/{}", entry.file_name().display()),
                std::fs::read(entry.path()).unwrap(),
            );
        }
    }
}

impl Run {
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    /// Asserts that exactly one line of standard error contains all of `words`.
    #[track_caller]
    pub fn assert_says(&self, words: &[&str]) {
        let has_all = |line: &&str| words.iter().all(|word| line.contains(word));
        assert_eq!(self.stderr.lines().filter(has_all).count(), 1, "{words:?} in {}", self.stderr);
    }

    /// Asserts exit status 2, and a single error message that contains all of `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_eq!(
            (self.status, self.stderr.lines().filter(|line| line.starts_with("error:")).count()),
            (2, 1),
            "{}",
            self.stderr
        );
        let message = &self.stderr[self.stderr.find("error:").unwrap()..];
        assert!(
            words.iter().all(|word| message.contains(word)),
            "{words:?} are not all in {message}"
        );
    }
}

/// Plans the service of one way, and returns the letters of the nodes driven through.
pub fn path(town: &Town, way: usize, flags: &str) -> String {
    Desk::with(town).plan(&format!("osm_way,demand\n{way},1"), flags).path(town)
}

/// Plans the service of one way, and returns the `reason` of its row.
pub fn reason(town: &Town, way: usize, flags: &str) -> String {
    Desk::with(town).plan(&format!("osm_way,demand\n{way},1"), flags).rows.remove(0).reason
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}
