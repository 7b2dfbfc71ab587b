use std::process::ExitCode;

use staffroom_functions::{http::scim, lambda};

fn main() -> ExitCode {
    lambda::serve(scim::routes())
}
