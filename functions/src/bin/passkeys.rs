use std::process::ExitCode;

use staffroom_functions::{http::passkeys, lambda};

fn main() -> ExitCode {
    lambda::serve(passkeys::routes())
}
