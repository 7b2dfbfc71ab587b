//! The command line.

mod check;
mod owner;
mod place;
mod secret;
mod serve;
mod stack;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use chrono::{DateTime, Datelike, SubsecRound};
use clap::{Parser, Subcommand, error::ErrorKind};
use staffroom_rules::{Instant, Parsed};
use tracing::Level;

/// Staff accounts that start and end on time.
#[derive(Parser)]
#[command(name = "staffroom", version)]
enum Command {
    /// Run Staffroom on this computer, with no AWS account
    Serve(serve::Serve),
    /// Manage owners without signing in
    #[command(subcommand)]
    Owner(Owner),
    /// Try a deployed stack from end to end, and say what works
    Check(check::Options),
    /// Manage the secret that encrypts second factors and other systems' secrets
    #[command(subcommand)]
    Secret(Secret),
}

#[derive(Subcommand)]
enum Secret {
    /// Add a new key, and encrypt everything again with it
    Rotate(place::Place),
}

#[derive(Subcommand)]
enum Owner {
    /// Make an address an owner, reset its sign-in, and print its invitation link
    Add(owner::Add),
}

pub async fn run() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(error) => return refuse(&error),
    };
    tracing_subscriber::fmt().with_max_level(Level::WARN).with_writer(io::stderr).init();
    let outcome = match command {
        Command::Serve(serve) => serve.run().await,
        Command::Owner(Owner::Add(add)) => add.run().await,
        Command::Check(check) => check.run().await,
        Command::Secret(Secret::Rotate(place)) => secret::rotate(place).await,
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", one_line(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}

fn refuse(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.exit();
    }
    let message = error.to_string();
    let is_advice = |part: &&str| part.starts_with("Usage:") || part.starts_with("For more");
    let parts: Vec<_> = message.split("\n\n").filter(|part| !is_advice(part)).collect();
    eprintln!("{} (see --help)", one_line(&parts.join("; ")));
    ExitCode::from(2)
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Unlike `println!`, carries on when nobody is reading any more.
fn say(text: &str) {
    writeln!(io::stdout().lock(), "{text}").ok();
}

pub(crate) fn parse_instant(typed: &str) -> Parsed<Instant> {
    let instant = DateTime::parse_from_rfc3339(typed).ok();
    let instant = instant.filter(|instant| (1971..9000).contains(&instant.year()));
    instant.map(|instant| instant.to_utc().trunc_subsecs(3)).ok_or_else(|| {
        "Give an instant from 1971 to 8999 with its offset, like 2031-09-15T09:00:00Z.".to_owned()
    })
}

fn base_url(host: Option<&str>, port: u16) -> String {
    format!("http://{}:{port}", host.unwrap_or("127.0.0.1"))
}
