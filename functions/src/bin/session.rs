use std::process::ExitCode;

use staffroom_functions::{http::session, lambda};

fn main() -> ExitCode {
    lambda::serve(session::routes())
}
