use std::process::ExitCode;

use staffroom_functions::{http::settings, lambda};

fn main() -> ExitCode {
    lambda::serve(settings::routes())
}
