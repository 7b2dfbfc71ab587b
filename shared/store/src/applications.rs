//! Applications, and what is noted of their use.

use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    narrowing::Narrowings,
    oidc::{Application, ClientId},
};
use utoipa::ToSchema;

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

const APPLICATIONS: &str = "applications";

#[derive(Serialize, Deserialize)]
pub struct StoredApplication {
    pub application: Application,
    pub secret_hash: String,
    #[serde(default)]
    pub old_secret: Option<OldSecret>,
    #[serde(default)]
    pub limits: Narrowings,
    /// 0 until it is first changed.
    #[serde(default)]
    pub version: u64,
}

#[derive(Serialize, Deserialize)]
pub struct OldSecret {
    pub hash: String,
    pub until: Instant,
}

/// Kept apart from the application, so that a sign-in never meets an edit.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct Activity {
    /// When someone last signed in to it.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Instant>,
    pub last_logout: Option<LastLogout>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct LastLogout {
    #[schema(value_type = String, format = DateTime)]
    pub at: Instant,
    /// Null if it arrived.
    pub fault: Option<String>,
}

pub(crate) fn application_key(id: ClientId) -> Key {
    Key::new(APPLICATIONS, id.to_string())
}

fn activity_keys(id: ClientId) -> [Key; 2] {
    ["used", "logout"].map(|sort| Key::new(format!("application#{id}"), sort))
}

impl Store {
    pub async fn application(&self, id: ClientId) -> Result<Option<StoredApplication>> {
        self.get(application_key(id)).await
    }

    pub async fn applications(&self) -> Result<Vec<StoredApplication>> {
        self.documents(Range::of(APPLICATIONS)).await
    }

    /// In the order of `ids`.
    pub async fn activity_of(&self, ids: &[ClientId]) -> Result<Vec<Activity>> {
        let keys = Vec::from_iter(ids.iter().map(|id| activity_keys(*id)));
        let found = self.get_many(keys.as_flattened()).await?;
        let activity = |[used, logout]: &[Key; 2]| {
            Ok(Activity { last_used_at: found.get(used)?, last_logout: found.get(logout)? })
        };
        keys.iter().map(activity).collect()
    }

    pub async fn note_use(&self, id: ClientId, at: Instant) -> Result<()> {
        let [used, _] = activity_keys(id);
        self.put(Item::new(used, &at)?).await
    }

    pub async fn note_logout(&self, id: ClientId, last: &LastLogout) -> Result<()> {
        let [_, logout] = activity_keys(id);
        self.put(Item::new(logout, last)?).await
    }
}

impl Transaction {
    pub fn add_application(&mut self, registered: &StoredApplication) -> Result<()> {
        let key = application_key(registered.application.client_id);
        self.put(Item::new(key, registered)?, Expect::Version(0));
        Ok(())
    }

    /// Writes over the version that was read.
    pub fn replace_application(&mut self, registered: &mut StoredApplication) -> Result<()> {
        let read = if registered.version == 0 {
            Expect::UNVERSIONED
        } else {
            Expect::Version(registered.version)
        };
        registered.version += 1;
        let item = Item::new(application_key(registered.application.client_id), registered)?;
        self.put(item.with_version(registered.version), read);
        Ok(())
    }

    pub fn delete_application(&mut self, id: ClientId) {
        self.delete(application_key(id), Expect::Present);
        activity_keys(id).into_iter().for_each(|key| self.delete(key, Expect::Anything));
    }
}
