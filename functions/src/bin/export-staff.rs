use std::process::ExitCode;

use staffroom_aws::Files;
use staffroom_functions::{http::export_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with(export_staff::routes(), Files::read)
}
