use std::process::ExitCode;

use staffroom_functions::{http::create_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(create_staff::routes())
}
