//! `staffroom secret rotate`

use anyhow::{Result, bail, ensure};
use staffroom_rules::wording;
use staffroom_services::institution::Rotation;

use super::{
    place::{Place, open_locally},
    say,
    stack::Stack,
};

pub async fn rotate(Place { data, stack }: Place) -> Result<()> {
    let services = match (data, stack) {
        (Some(data), _) => open_locally(&data).await?.1.services,
        (_, Some(name)) => {
            let stack = Stack::find(&name).await?;
            stack.has_our_format()?;
            stack.services
        }
        (None, None) => bail!("Give --data or --stack."),
    };
    let Rotation { resealed, unreadable, unreadable_webhooks, unreadable_settings } =
        services.rotate_secret().await?;
    let factors = wording::count(resealed, "second factor", "second factors");
    say(&format!(
        "The secret has a new key, and it now encrypts {factors}. Earlier keys are kept for reading backups."
    ));
    for address in &unreadable_webhooks {
        say(&format!(
            "No key of this secret opens the secret of the webhook {address}, so delete it and add it again."
        ));
    }
    for name in &unreadable_settings {
        say(&format!(
            "No key of this secret opens the secret of {name}, so enter it again under Settings > Sign-in or Connectors."
        ));
    }
    ensure!(
        unreadable.is_empty(),
        "No key of this secret opens the second factor of these profiles, so reset their sign-in: {}",
        Vec::from_iter(unreadable.iter().map(ToString::to_string)).join(", ")
    );
    ensure!(unreadable_webhooks.is_empty(), "Not every webhook could be encrypted again.");
    ensure!(unreadable_settings.is_empty(), "Not every client secret could be encrypted again.");
    Ok(())
}
