//! How much the catalog can hold. `docs/limits.md` lists the same.

use super::Catalog;
use crate::{Conflict, Result, refusal::Limit};

type Measure = fn(&Catalog) -> usize;

static LIMITS: [(Limit, Measure); 10] = [
    (Limit { most: 100, of: "roles", remedy: "Delete a role first." }, |it| it.roles.len()),
    (
        Limit {
            most: 1000,
            of: "features in all its roles together",
            remedy: "Take some from a role first.",
        },
        |it| it.roles.values().map(|role| role.features.len()).sum(),
    ),
    (Limit { most: 50, of: "fields", remedy: "Delete a field first." }, |it| it.fields.len()),
    (Limit { most: 500, of: "scopes with a label", remedy: "Delete a scope first." }, |it| {
        it.scope_labels.len()
    }),
    (Limit { most: 100, of: "API keys", remedy: "Revoke a key first." }, |it| it.api_keys.len()),
    (Limit { most: 10, of: "webhooks", remedy: "Delete a webhook first." }, |it| it.webhooks.len()),
    (Limit { most: 10, of: "feeds", remedy: "Delete a feed first." }, |it| it.feeds.len()),
    (Limit { most: 10, of: "connectors", remedy: "Delete a connector first." }, |it| {
        it.connectors.len()
    }),
    (Limit { most: 5, of: "identity providers", remedy: "Delete a provider first." }, |it| {
        it.providers.len()
    }),
    // DynamoDB takes 400 KB in an item. The rest is for what the system adds, which is never refused.
    (
        Limit {
            most: 300_000,
            of: "bytes of roles, fields, scopes, API keys and other settings together",
            remedy: "Delete some of them first, or shorten their labels, descriptions and choices.",
        },
        Catalog::bytes,
    ),
];

impl Catalog {
    /// What is over a limit already can stay so, or come down a step at a time.
    pub(crate) fn may_become(&self, next: &Self) -> Result<()> {
        for (limit, measure) in &LIMITS {
            let after = measure(next);
            if after > limit.most && after > measure(self) {
                return Err(Conflict::LimitReached(limit).into());
            }
        }
        Ok(())
    }

    /// As it is stored, but for the version, which grows by itself.
    fn bytes(&self) -> usize {
        let stored = serde_json::to_vec(self).map_or(usize::MAX, |json| json.len());
        stored - self.version.to_string().len()
    }
}
