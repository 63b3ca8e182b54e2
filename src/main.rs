//! The `roundsman` program: sets a Ctrl-C handler, and runs the library's command line.

use std::process::ExitCode;

/// Preparing paths and writing files make very many small allocations, which this allocator serves
/// much faster than the system's. A program that uses the library chooses its own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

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
