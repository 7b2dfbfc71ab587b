use std::process::ExitCode;

use staffroom_functions::{http::activate_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(activate_staff::routes())
}
