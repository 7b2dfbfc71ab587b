use std::process::ExitCode;

use staffroom_functions::{http::connectors, lambda};

fn main() -> ExitCode {
    lambda::serve(connectors::routes())
}
