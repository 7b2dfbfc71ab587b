//! The `staffroom` command and its local controls.

mod controls;
mod demo;
mod gateway;
mod lookups;
mod owner;
mod serve;

use std::process::Command;

/// The one line that `command` fails with.
fn error_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && output.stdout.is_empty(), "{error}");
    assert!(error.starts_with("error: ") && error.lines().count() == 1, "{error}");
    error
}
