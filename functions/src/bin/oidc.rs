use std::process::ExitCode;

use staffroom_functions::{http::oidc, lambda};
use staffroom_services::oidc::SigningKeys;

fn main() -> ExitCode {
    lambda::serve_with(oidc::routes(), SigningKeys::read)
}
