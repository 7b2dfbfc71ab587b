use std::process::ExitCode;

use staffroom_functions::{http::upcoming, lambda};

fn main() -> ExitCode {
    lambda::serve(upcoming::routes())
}
