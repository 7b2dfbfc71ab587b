use std::process::ExitCode;

use staffroom_functions::{http::bulk_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with_files(bulk_staff::routes())
}
