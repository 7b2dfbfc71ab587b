use std::process::ExitCode;

use staffroom_functions::{http::oidc, lambda};

fn main() -> ExitCode {
    lambda::serve_with_signing_keys(oidc::routes())
}
