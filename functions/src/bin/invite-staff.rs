use std::process::ExitCode;

use staffroom_functions::{http::invite_staff, lambda};

fn main() -> ExitCode {
    lambda::serve(invite_staff::routes())
}
