//! Rotating the secret that encrypts part of the table.

use staffroom_rules::{
    event::{Event, EventAction, Subject},
    policy::CatalogChange,
    profile::Profile,
    value::{Actor, StaffId},
};
use staffroom_store::{Chunk, StoredWebhook, Transaction, retry::until_uncontended};

use crate::{
    Result, Services,
    common::sealer::{context_of_connector, context_of_provider, context_of_webhook},
    sign_in::context_of_app_secret,
};

/// How many second factors were encrypted again, and whose could not be read.
#[derive(Debug, Default)]
pub struct Rotation {
    pub resealed: usize,
    pub unreadable: Vec<StaffId>,
    pub unreadable_webhooks: Vec<String>,
    /// The names of identity providers and connectors.
    pub unreadable_settings: Vec<String>,
}

impl Services {
    /// If it is cut short, everything still opens, and running it again does the rest.
    pub async fn rotate_secret(&self) -> Result<Rotation> {
        let (keys, mut rotation) = (self.sealer.rotate().await?, Rotation::default());
        let subject = Subject::Setting("encryption_key".to_owned());
        let event =
            Event::new(self.clock.now(), EventAction::SettingChanged, Actor::System, subject);
        self.store.keep_trying(|transaction| transaction.record(&event)).await?;

        let sealed = Chunk::gather(|after| async move {
            let chunk = self.store.staff_list(after, Chunk::<Profile>::LONGEST).await?;
            Ok(chunk.filter_map(|profile| {
                Some((profile.id, profile.credentials.second_factor?.secret))
            }))
        });
        for (id, old) in sealed.await? {
            let Ok(new) = keys.reseal(&context_of_app_secret(id), &old) else {
                rotation.unreadable.push(id);
                continue;
            };
            self.amend(id, |change| change.reseal(&old, new.clone())).await?;
            rotation.resealed += 1;
        }
        rotation.unreadable_webhooks = until_uncontended(|_| async {
            let (mut transaction, mut unreadable) = (Transaction::default(), Vec::new());
            for stored in self.store.webhooks().await? {
                match keys.reseal(&context_of_webhook(stored.webhook.id), &stored.secret) {
                    Ok(secret) => transaction.save_webhook(StoredWebhook { secret, ..stored })?,
                    Err(_) => unreadable.push(stored.webhook.url),
                }
            }
            self.store.commit(transaction).await.map(|()| unreadable)
        })
        .await?;
        rotation.unreadable_settings = until_uncontended(|_| async {
            let (mut catalog, mut unreadable) = (self.store.catalog().await?.next(), Vec::new());
            let providers = (catalog.providers.iter_mut())
                .map(|it| (context_of_provider(it.id), &it.registration.name, &mut it.secret));
            let connectors = (catalog.connectors.iter_mut())
                .map(|it| (context_of_connector(it.id), &it.name, &mut it.secret));
            for (context, name, secret) in providers.chain(connectors) {
                match keys.reseal(&context, secret) {
                    Ok(resealed) => *secret = resealed,
                    Err(_) => unreadable.push(name.clone()),
                }
            }
            let mut transaction = Transaction::default();
            if !(catalog.providers.is_empty() && catalog.connectors.is_empty()) {
                transaction.replace_catalog(&CatalogChange { catalog, event: None })?;
            }
            self.store.commit(transaction).await.map(|()| unreadable)
        })
        .await?;
        Ok(rotation)
    }
}
