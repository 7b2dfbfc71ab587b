use std::process::ExitCode;

use staffroom_functions::{http::list_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(list_staff::routes())
}
