//! Tests of the real binary and of the public library, each in a scratch folder.

mod bad_input;
mod combined_rules;
mod damaged_input;
mod days;
mod file_formats;
mod layout;
mod library;
mod manual;
mod matching;
mod messages;
mod outputs;
mod released;
mod road_rules;
mod solve;
mod support;
