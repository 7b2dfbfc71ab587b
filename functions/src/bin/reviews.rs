use std::process::ExitCode;

use staffroom_functions::{http::reviews, lambda};

fn main() -> ExitCode {
    lambda::serve(reviews::routes())
}
