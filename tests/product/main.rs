//! Tests of the real binary and of the public library, each in a scratch folder.

mod bad_input;
mod combined_rules;
mod damaged_input;
mod days;
mod file_formats;
mod fleets;
mod layout;
mod library;
mod manual;
mod map_files;
mod matching;
mod messages;
mod outputs;
mod overrides;
mod released;
mod road_rules;
mod solve;
mod support;
mod turning_round;
