use std::process::ExitCode;

use staffroom_aws::Files;
use staffroom_functions::{http::bulk_staff, lambda};

fn main() -> ExitCode {
    lambda::serve_with(bulk_staff::routes(), Files::read)
}
