//! Where a command finds Staffroom's data.

use std::path::{Path, PathBuf};

use anyhow::Result;
use staffroom_services::clock::Clock;

use super::base_url;
use crate::{DataFolder, Deployment, Options};

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Place {
    /// The data folder of `staffroom serve`, which may be running
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// The CloudFormation stack of a deployment, reached with your AWS credentials and region
    #[arg(long, value_name = "NAME")]
    pub stack: Option<String>,
}

/// Takes no lock: SQLite orders these writes among those of a running `serve`.
pub async fn open_locally(data: &Path) -> Result<(DataFolder, Deployment)> {
    let folder = DataFolder::existing(data)?;
    let served = folder.remembered()?;
    // A link made by the system's clock would be dead on arrival where one stands years ahead.
    let ahead = served.clock.filter(|standing| *standing > Clock::system().now());
    let options = Options {
        base_url: base_url(served.host.as_deref(), served.port),
        institution: served.institution,
        zone: served.zone,
        clock: ahead.map_or_else(Clock::system, Clock::standing_at),
        ses_rate: None,
        without: Vec::new(),
    };
    let deployment = Deployment::open(&folder, options).await?;
    Ok((folder, deployment))
}
