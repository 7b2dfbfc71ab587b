use std::process::ExitCode;

use staffroom_functions::{http::update_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(update_staff::routes())
}
