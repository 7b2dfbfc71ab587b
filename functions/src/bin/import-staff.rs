use std::process::ExitCode;

use staffroom_aws::Files;
use staffroom_functions::{http::import_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with(import_staff::routes(), Files::read)
}
