//! Connectors: an owner's use cases, and the work of closing and opening accounts in other systems.

mod accounts;
mod line;
mod round;
mod survey;
mod systems;
mod turn;

use std::collections::BTreeMap;

pub use accounts::{Showing, Stray};
use futures_util::future::{OptionFuture, try_join_all};
use line::Line;
use serde::Serialize;
use staffroom_aws::Internet;
use staffroom_rules::{
    Instant,
    account::Trouble,
    connector::{Connector, Mode},
    input::ConnectorChanges,
    lifecycle::{Alert, ConnectorAlert},
    policy::{Caller, CatalogChange},
    request::{Sent, Tagged},
    value::{RoleName, StaffId},
};
use staffroom_store::{Destination, SurveyStage, Transaction};
pub use systems::kinds;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Result, Services, common::sealer::context_of_connector};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Connector)]
pub struct ConnectorView {
    pub id: Uuid,
    pub name: String,
    pub kind: String,
    pub mode: Mode,
    pub roles: Vec<RoleName>,
    pub directory_key_id: Option<StaffId>,
    pub create: bool,
    /// Its kind's members, but for the secret.
    #[serde(flatten)]
    #[schema(ignore)]
    pub settings: BTreeMap<String, String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    /// When the last comparison began that listed all of the system's accounts.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub compared_at: Option<Instant>,
    /// Whether it has calls waiting, so that its accounts are not yet all as they are shown.
    pub is_busy: bool,
    /// Why the system's accounts could not be listed, if they could not.
    pub fault: Option<ConnectorFault>,
    #[serde(skip)]
    pub etag: String,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct ConnectorFault {
    pub trouble: Trouble,
    /// In the system's own words.
    pub detail: String,
    pub remedy: &'static str,
    #[schema(value_type = String, format = DateTime)]
    pub since: Instant,
}

/// What an owner can do about a trouble.
pub fn remedy(connector: &Connector, trouble: Trouble) -> &'static str {
    systems::remedy(connector, trouble)
}

fn remedy_for_listing(connector: &Connector, trouble: Trouble) -> &'static str {
    match trouble {
        Trouble::Forbidden => "Give the connector the right to read users.",
        Trouble::Refused => "Check the connector's address.",
        _ => remedy(connector, trouble),
    }
}

impl Services {
    /// Oldest first.
    pub async fn connectors(&self, caller: &Caller) -> Result<Vec<ConnectorView>> {
        try_join_all(Vec::from_iter(
            caller.connectors()?.iter().map(|it| self.view_of_connector(it)),
        ))
        .await
    }

    pub async fn connector(&self, caller: &Caller, id: &str) -> Result<ConnectorView> {
        self.view_of_connector(caller.connector(id)?).await
    }

    /// Changes the one with this id, or else adds one.
    pub async fn save_connector(
        &self,
        caller: &Caller,
        id: Option<&str>,
        sent: &Sent<ConnectorChanges>,
    ) -> Result<ConnectorView> {
        let new_id = Uuid::now_v7();
        let save = |caller: Caller| async move {
            let before = id.map(|id| caller.connector(id)).transpose()?;
            let id = before.map_or(new_id, |connector| connector.id);
            let mut edit = caller.edit_connector(id, sent, &kinds(), self.settings.loopback())?;
            let context = context_of_connector(id);
            let sealing =
                edit.new_secret.as_ref().map(|it| self.sealer.seal(&context, it.as_bytes()));
            let sealed = OptionFuture::from(sealing).await.transpose()?;
            let (_, tried) = caller.save_connector(&edit, sealed.clone())?;
            if sealed.is_some() && self.reaches_other_accounts(&caller, &tried).await? {
                edit.move_elsewhere();
            }
            let (change, after) = caller.save_connector(&edit, sealed)?;
            let is_stopped = |before: &Connector| {
                self.mode_of_connector(before) != self.mode_of_connector(&after)
            };
            let alert = match before {
                None => Some(ConnectorAlert::Added),
                Some(before) => is_stopped(before).then_some(ConnectorAlert::ReturnedToPreview),
            };
            self.commit_connector(&caller, (change, after), alert).await
        };
        self.view_of_connector(&self.as_caller(caller, save).await?).await
    }

    pub async fn start_connector(
        &self,
        caller: &Caller,
        id: &str,
        sent: &Sent<()>,
    ) -> Result<ConnectorView> {
        let start = |caller: Caller| async move {
            let started = caller.start_connector(id, sent, &self.settings.table)?;
            self.commit_connector(&caller, started, None).await
        };
        self.view_of_connector(&self.as_caller(caller, start).await?).await
    }

    pub async fn pause_connector(&self, caller: &Caller, id: &str) -> Result<ConnectorView> {
        let pause = |caller: Caller| async move {
            let paused = caller.pause_connector(id, &self.settings.table)?;
            self.commit_connector(&caller, paused, Some(ConnectorAlert::Paused)).await
        };
        self.view_of_connector(&self.as_caller(caller, pause).await?).await
    }

    pub async fn delete_connector(&self, caller: &Caller, id: &str) -> Result<()> {
        let delete = |caller: Caller| async move {
            let deleted = caller.delete_connector(id)?;
            self.commit_connector(&caller, deleted, Some(ConnectorAlert::Deleted)).await
        };
        self.as_caller(caller, delete).await.map(drop)
    }

    /// Sentences about what is missing. It only reads.
    pub async fn try_connector(&self, caller: &Caller, id: &str) -> Result<Vec<String>> {
        let connector = caller.connector(id)?;
        let line = Line::new(self, &Internet, connector)?;
        let (listed, lacks) = tokio::join!(line.system.list(&line, None), line.system.lacks(&line));
        let mut problems = lacks.unwrap_or_default();
        match listed {
            Ok((accounts, _)) if accounts.is_empty() => {
                problems.push("It lists no accounts.".to_owned())
            }
            Ok(_) => {}
            Err(miss) => {
                let step = if line.token().await.is_ok() { "list its accounts" } else { "sign in" };
                let remedy = remedy_for_listing(connector, miss.trouble);
                problems.retain(|problem| !problem.contains(&miss.detail));
                problems
                    .insert(0, format!("Staffroom could not {step}: {}. {remedy}", miss.detail));
            }
        }
        Ok(problems)
    }

    fn mode_of_connector(&self, connector: &Connector) -> Mode {
        connector.mode_in(&self.settings.table)
    }

    /// Whatever has changed, the comparison finds the work that follows from it.
    async fn commit_connector(
        &self,
        caller: &Caller,
        (change, connector): (CatalogChange, Connector),
        alert: Option<ConnectorAlert>,
    ) -> Result<Connector> {
        if change.event.is_none() {
            return Ok(connector);
        }
        let mut writes = Transaction::default();
        writes.save_catalog(caller, &change)?;
        if let Some(about) = alert {
            writes.alert_owners(caller.alert(Alert::Connector(connector.name.clone(), about)))?;
        }
        self.start_survey(connector.id, &mut writes).await?;
        self.store.commit(writes).await.map(|()| connector)
    }

    async fn view_of_connector(&self, connector: &Connector) -> Result<ConnectorView> {
        let (id, reach, mode) =
            (connector.id, connector.reach.clone(), self.mode_of_connector(connector));
        let (survey, tickets) = tokio::try_join!(
            self.store.survey(id),
            self.store.tickets(Destination::Connector(id), 1)
        )?;
        let (survey, mut settings) = (survey.unwrap_or_default(), reach.settings);
        settings.retain(|_, value| !value.is_empty());
        let is_busy = survey.stage != SurveyStage::Done || tickets.iter().any(|it| !it.is_retry);
        Ok(ConnectorView {
            id,
            name: connector.name.clone(),
            kind: reach.kind,
            mode,
            roles: reach.roles,
            directory_key_id: reach.directory_key_id,
            create: reach.create,
            settings,
            created_at: connector.created_at,
            compared_at: survey.listed.map(|(_, at)| at),
            is_busy: is_busy && mode != Mode::Paused,
            fault: survey.fault.map(|fault| ConnectorFault {
                remedy: remedy_for_listing(connector, fault.trouble),
                trouble: fault.trouble,
                detail: fault.detail,
                since: fault.since,
            }),
            etag: connector.etag(),
        })
    }
}
