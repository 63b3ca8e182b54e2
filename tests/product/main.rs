//! Tests of the real binary and of the public library, each in a scratch folder.

mod addresses;
mod bad_input;
mod cells;
mod combined_rules;
mod coordinate_systems;
mod damaged_input;
mod days;
mod file_formats;
mod fleets;
mod headers;
mod layers;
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
