//! Tests of the real binary, each in a scratch folder.

mod bad_input;
mod combined_rules;
mod damaged_input;
mod days;
mod file_formats;
mod manual;
mod matching;
mod outputs;
mod road_rules;
mod solve;
mod support;
