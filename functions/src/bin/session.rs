use std::process::ExitCode;

use staffroom_functions::{
    http::{API_DOCUMENT, session},
    lambda,
};

fn main() -> ExitCode {
    lambda::serve_with(session::routes(), |_, _| Ok(API_DOCUMENT))
}
