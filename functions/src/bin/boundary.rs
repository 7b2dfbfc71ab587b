use std::process::ExitCode;

use staffroom_functions::{background::boundary, lambda};

fn main() -> ExitCode {
    lambda::on_events(boundary::handle)
}
