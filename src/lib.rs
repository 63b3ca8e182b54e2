//! Plans street-by-street rounds for refuse, sweeping and mail.
//!
//! The library is the command line as a function. Its flags and its files are the interface that
//! stays supported; the README and `docs/` describe them.
//!
//! ```
//! use std::process::ExitCode;
//!
//! let folder = tempfile::tempdir()?;
//! let out = folder.path().to_string_lossy();
//! let line = ["roundsman", "plan", "samples/refuse.toml", "--iterations", "1000", "--out", &out];
//! assert_eq!(roundsman::run(line), ExitCode::SUCCESS);
//!
//! let summary = std::fs::read_to_string(folder.path().join("summary.json"))?;
//! let summary: serde_json::Value = serde_json::from_str(&summary)?;
//! assert!(summary["service_m"].as_f64() > Some(10_000.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod benchmark;
mod bound;
mod cli;
mod demand;
mod error;
mod export;
mod geometry;
mod listener;
mod matching;
mod network;
mod osm;
mod paths;
mod plan;
mod problem;
mod solver;
mod text;
mod units;
mod work;

pub use cli::{interrupt, run};
