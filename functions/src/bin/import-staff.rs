use std::process::ExitCode;

use staffroom_functions::{http::import_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with_files(import_staff::routes())
}
