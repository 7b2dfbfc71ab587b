//! The demo's pretend directory, which has an account for each of its staff, and its connector.

use anyhow::Result;
use serde_json::json;
use staffroom_rules::filter::StaffFilter;

use super::{Office, object};
use crate::controls::directory::{self, User};

impl Office {
    /// Its calls are made once the server listens.
    pub(super) async fn connect_directory(&self) -> Result<()> {
        let (services, caller) = (&self.deployment.services, self.caller().await?);
        let index = services.index().await?;
        let staff = caller.find(&index, &StaffFilter::default())?;
        let staff = staff.entries().map(|one| (one.email().to_owned(), one.full_name()));
        let other = ("front.desk@uni.example".to_owned(), "Front Desk".to_owned());
        for (user_name, display_name) in staff.chain([other]) {
            let user = User {
                id: String::new(),
                user_name,
                display_name,
                external_id: None,
                active: true,
            };
            directory::add(&self.deployment.folder, user)?;
        }
        let url = format!("{}{}", services.settings.base_url, directory::PATH);
        let settings =
            json!({"name": "Pretend directory", "kind": "scim", "url": url, "token": "fictional"});
        let added = services.save_connector(&caller, None, &object(settings).into()).await?;
        services
            .start_connector(&self.caller().await?, &added.id.to_string(), &Default::default())
            .await?;
        Ok(())
    }
}
