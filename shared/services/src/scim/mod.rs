//! What a directory does through SCIM. Every write is an ordinary change to a profile or a role.

mod finding;
mod groups;
mod users;

use serde_json::Value;
use staffroom_rules::policy::Caller;
use staffroom_scim::{Documents, Query};

use crate::{Result, Services, paging::fitting};

/// A page of resources, and how many match in all.
pub struct Matches {
    pub total: usize,
    pub page: Vec<Value>,
}

impl Services {
    pub fn documents<'a>(&'a self, caller: &'a Caller) -> Documents<'a> {
        Documents { caller, base_url: &self.settings.base_url }
    }

    /// Groups, then users.
    pub async fn find_resources(&self, caller: &Caller, query: &Query) -> Result<Matches> {
        let groups = self.find_groups(caller, query).await?;
        let has_more_groups = query.skip + groups.page.len() < groups.total;
        let rest = Query {
            skip: query.skip.saturating_sub(groups.total),
            count: if has_more_groups { 0 } else { query.count - groups.page.len() },
            ..query.clone()
        };
        let users = self.find_users(caller, &rest).await?;
        let page = fitting(groups.page.into_iter().chain(users.page)).collect();
        Ok(Matches { total: groups.total + users.total, page })
    }
}
