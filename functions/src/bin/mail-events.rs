use std::process::ExitCode;

use staffroom_functions::{background::mail_events, lambda};

fn main() -> ExitCode {
    lambda::on_events(mail_events::handle)
}
