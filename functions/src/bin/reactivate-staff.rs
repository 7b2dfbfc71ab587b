use std::process::ExitCode;

use staffroom_functions::{http::reactivate_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(reactivate_staff::routes())
}
