use std::process::ExitCode;

use staffroom_functions::{http::export_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with_files(export_staff::routes())
}
