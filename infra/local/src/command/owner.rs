//! `staffroom owner add`

use anyhow::{Result, bail};
use staffroom_rules::value::{Email, text};
use staffroom_services::staff::NewOwner;

use super::{
    place::{Place, open_locally},
    say,
    stack::Stack,
};

#[derive(clap::Args)]
pub struct Add {
    /// Their address. Someone who already has it is promoted, and reactivated if need be
    #[arg(value_parser = Email::typed)]
    email: Email,
    /// Their first name, if they are new
    #[arg(long, value_name = "F", value_parser = |typed: &str| text::name(typed, "Enter a first name."))]
    first_name: String,
    /// Their last name, if they are new
    #[arg(long, value_name = "L", value_parser = |typed: &str| text::name(typed, "Enter a last name."))]
    last_name: String,
    #[command(flatten)]
    place: Place,
}

impl Add {
    pub async fn run(self) -> Result<()> {
        let Self { email, first_name, last_name, place: Place { data, stack } } = self;
        let owner = NewOwner { email, first_name, last_name };
        let link = match (data, stack) {
            (Some(data), _) => {
                let (folder, deployment) = open_locally(&data).await?;
                let (_, link) = deployment.services.add_owner(&owner).await?;
                if folder.remembered()?.owner.is_none() {
                    folder.remember(|remembered| remembered.owner = Some(owner.email.clone()))?;
                }
                deployment.run_jobs().await;
                link
            }
            (_, Some(name)) => {
                let stack = Stack::find(&name).await?;
                // This is the way back in, so it warns rather than refuses.
                if let Err(difference) = stack.has_our_format() {
                    eprintln!("warning: {difference} Until then, the link may not work.");
                }
                stack.services.add_owner(&owner).await?.1
            }
            (None, None) => bail!("Give --data or --stack."),
        };
        say(&format!(
            "{} is an owner. They choose a password at this link, and are mailed one too:\n  {}",
            owner.email, link.0
        ));
        Ok(())
    }
}
