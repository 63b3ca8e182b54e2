//! The `roundsman` program: sets a Ctrl-C handler, and runs the library's command line.

use std::process::ExitCode;

/// The exit status that a shell reports for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

fn main() -> ExitCode {
    // If the handler cannot be set, Ctrl-C simply ends the program.
    let _ = ctrlc::set_handler(|| {
        if !roundsman::interrupt() {
            std::process::exit(INTERRUPTED);
        }
    });
    roundsman::run(std::env::args_os())
}
