use std::process::ExitCode;

use staffroom_functions::{http::suspend_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(suspend_staff::routes())
}
