use std::process::ExitCode;

use serde::de::IgnoredAny;
use staffroom_functions::{background::sweep, lambda};

fn main() -> ExitCode {
    lambda::on_events(async |services, _: IgnoredAny| sweep::handle(services).await.map(drop))
}
