//! Staffroom beside its peers, in one run on loopback. `docs/performance.md` explains the figures.
//!
//! A wrong answer stops the run. A missed goal does not: it is marked in the report.

mod application;
mod audit;
mod bill;
mod busy;
mod client;
mod cold_start;
mod connector;
mod export;
mod feed;
mod full;
mod import;
mod lambda;
mod lists;
mod load;
mod meter;
mod process;
mod report;
mod scratch;
mod seed;
mod servers;
mod staff;
mod tls;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use clap::{Parser, ValueEnum};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const SIZES: [usize; 2] = [5000, 50_000];

/// Measures Staffroom beside its peers.
#[derive(Parser)]
struct Options {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// Cargo's target folder, which holds the release and keeps the seeded data
    #[arg(long, value_name = "DIR")]
    target: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    ColdStart,
    Serve,
    Full,
    Busy,
    Audit,
    Lists,
    Export,
    Import,
    Feed,
    Connector,
    Bill,
}

impl Options {
    fn binary(&self, name: &str) -> PathBuf {
        self.target.join("lambda").join(name).join("bootstrap")
    }
}

fn peer_file(name: &str) -> PathBuf {
    Path::new(ROOT).join("tests/benchmarks/peers").join(name)
}

#[tokio::main]
async fn main() -> Result<()> {
    let options = Options::parse();
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    let kept = options.target.join("benchmarks");
    fs::create_dir_all(&kept)?;
    let mut seeds = Vec::new();
    let sizes = parts.iter().map(|part| match part {
        Part::ColdStart => 0,
        Part::Audit | Part::Connector => 1,
        _ => SIZES.len(),
    });
    for size in &SIZES[..sizes.max().unwrap_or_default()] {
        seeds.push(seed::Seed::kept_in(&kept, *size).await?);
    }

    report::machine()?;
    for part in parts {
        let others = report::OtherWork::watch()?;
        match part {
            Part::ColdStart => cold_start::measure(&options).await?,
            Part::Serve => load::measure(&options, &seeds).await?,
            Part::Full => full::measure(&options, &seeds).await?,
            Part::Busy => busy::measure(&options, &seeds).await?,
            Part::Audit => audit::measure(&options, &seeds[0]).await?,
            Part::Lists => lists::measure(&options, &seeds).await?,
            Part::Export => export::measure(&options, &seeds).await?,
            Part::Import => import::measure(&seeds[1]).await?,
            Part::Feed => feed::measure(&options, &seeds).await?,
            Part::Connector => connector::measure(&options, &seeds[0]).await?,
            Part::Bill => bill::estimate(&seeds).await?,
        }
        others.print()?;
    }
    Ok(())
}
