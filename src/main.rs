use std::process::ExitCode;

/// What a shell reports for a program that Ctrl-C ended.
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
