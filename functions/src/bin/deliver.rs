use std::process::ExitCode;

use staffroom_functions::lambda;

fn main() -> ExitCode {
    lambda::on_queue()
}
