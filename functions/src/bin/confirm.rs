use std::process::ExitCode;

use staffroom_functions::{http::confirm, lambda};

fn main() -> ExitCode {
    lambda::serve(confirm::routes())
}
