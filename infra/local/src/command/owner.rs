//! `staffroom owner add`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use staffroom_rules::value::{Email, text};
use staffroom_services::{clock::Clock, staff::NewOwner, token::LinkUrl};

use super::{base_url, say, stack};
use crate::{DataFolder, Deployment, Options};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("place").required(true))]
pub struct Add {
    /// Their address. Someone who already has it is promoted, and reactivated if need be
    #[arg(value_parser = Email::parse)]
    email: Email,
    /// Their first name, if they are new
    #[arg(long, value_name = "F", value_parser = |typed: &str| text::name(typed, "a first name"))]
    first_name: String,
    /// Their last name, if they are new
    #[arg(long, value_name = "L", value_parser = |typed: &str| text::name(typed, "a last name"))]
    last_name: String,
    /// The data folder of `staffroom serve`, which may be running
    #[arg(long, value_name = "DIR", group = "place")]
    data: Option<PathBuf>,
    /// The CloudFormation stack of a deployment, reached with your AWS credentials and region
    #[arg(long, value_name = "NAME", group = "place")]
    stack: Option<String>,
}

impl Add {
    pub async fn run(self) -> Result<()> {
        let Self { email, first_name, last_name, data, stack } = self;
        let owner = NewOwner { email, first_name, last_name };
        let link = match (data, stack) {
            (Some(data), _) => add_locally(&data, &owner).await?,
            (_, Some(name)) => stack::services(&name).await?.add_owner(&owner).await?.1,
            (None, None) => bail!("Give --data or --stack."),
        };
        say(&format!(
            "{} is an owner. They choose a password at this link, and are mailed one too:\n  {}",
            owner.email, link.0
        ));
        Ok(())
    }
}

/// Takes no lock: SQLite orders these writes among those of a running `serve`.
async fn add_locally(data: &Path, owner: &NewOwner) -> Result<LinkUrl> {
    let folder = DataFolder::existing(data)?;
    let served = folder.remembered()?;
    // A link made by the system's clock would be dead on arrival where one stands years ahead.
    let ahead = served.clock.filter(|standing| *standing > Clock::system().now());
    let options = Options {
        base_url: base_url(served.port),
        institution: served.institution,
        zone: served.zone,
        clock: ahead.map_or_else(Clock::system, Clock::standing_at),
        ses_rate: None,
        without: Vec::new(),
    };
    let deployment = Deployment::open(&folder, options).await?;
    let (_, link) = deployment.services.add_owner(owner).await?;
    if served.owner.is_none() {
        folder.remember(|remembered| remembered.owner = Some(owner.email.clone()))?;
    }
    deployment.run_jobs().await;
    Ok(link)
}
