//! One round of a connector's tickets, and what the sweep does for connectors.

use std::collections::BTreeMap;

use futures_util::future::join_all;
use staffroom_aws::Transport;
use staffroom_rules::{
    Instant,
    connector::Connector,
    event::{Event, EventAction, Subject, diff_objects},
    lifecycle::{Alert, ConnectorAlert, OwnerAlert, Refusals},
    policy::CatalogChange,
    value::Actor,
};
use staffroom_store::{
    Ticket, Transaction, Untold,
    retry::{real, unless_overtaken},
};
use tokio::time;
use uuid::Uuid;

use super::{line::Line, remedy, remedy_for_listing};
use crate::{Error, Result, Services};

const FORGOTTEN_AT_ONCE: usize = 90;

impl Services {
    /// `due` is in order of person. Gives the time until which the system is to be left alone, if any.
    pub(crate) async fn connector_round(
        &self,
        transport: &dyn Transport,
        id: Uuid,
        due: &[Ticket],
    ) -> Result<Option<Instant>> {
        let (began, catalog) = (time::Instant::now(), self.store.catalog().await?);
        let line = catalog.connector(id).map(|it| Line::new(self, transport, it)).transpose()?;
        let people = due.chunk_by(|one, other| one.staff_id == other.staff_id);
        let turns = join_all(Vec::from_iter(
            people.map(|theirs| self.serve_tickets(id, line.as_ref(), theirs)),
        ))
        .await;
        let toll = line.as_ref().map(Line::toll).unwrap_or_default();
        // The lease is still held, so this keeps every function to the system's rate.
        let early = real(toll.time.saturating_sub(began.elapsed()));
        if !early.is_zero() {
            time::sleep(early).await;
        }
        let rests_until = toll.rest.map(|rest| self.clock.now() + rest);
        turns.into_iter().collect::<Result<()>>().map(|()| rests_until)
    }

    /// A fault of our own gives nothing up, and holds up nobody else.
    async fn serve_tickets(
        &self,
        id: Uuid,
        line: Option<&Line<'_>>,
        tickets: &[Ticket],
    ) -> Result<()> {
        let work = async {
            let mut writes = Transaction::default();
            let next = match (tickets.first(), line) {
                (Some(first), _) if first.is_for_survey() => {
                    self.survey_step(id, line, &mut writes).await?
                }
                (Some(first), None) => {
                    self.forget_account(id, first.staff_id).await.map(|()| None)?
                }
                (_, Some(line)) => self.tend_account(line, tickets).await?,
                (None, None) => None,
            };
            writes.replace_tickets(tickets, next)?;
            self.store.commit(writes).await
        };
        match Box::pin(work).await {
            Ok(()) => Ok(()),
            // Whatever won has been saved, so another turn can follow at once.
            Err(Error::Contended) => Ok(()),
            Err(error) => {
                tracing::warn!(%error, "a delivery failed and will be tried again");
                self.store.keep_trying(|writes| writes.postpone(tickets, self.clock.now())).await
            }
        }
    }

    /// Mails the owners of what has begun to fail, and notices a restored table.
    pub async fn sweep_connectors(&self) -> Result<()> {
        let catalog = self.store.catalog().await?;
        for connector in &catalog.connectors {
            self.tell_of_troubles(connector).await?;
        }
        let mut catalog = catalog.next();
        let is_restored = |it: &&mut Connector| it.is_restored_in(&self.settings.table);
        let (mut writes, now, mut is_any) = (Transaction::default(), self.clock.now(), false);
        for connector in catalog.connectors.iter_mut().filter(is_restored) {
            connector.return_to_preview();
            let name = connector.name.clone();
            let mut event = Event::new(
                now,
                EventAction::ConnectorUpdated,
                Actor::System,
                Subject::Connector(name.clone()),
            );
            event.changes =
                diff_objects(&serde_json::Value::Null, &serde_json::json!({"table": "restored"}));
            writes.record(&event)?;
            writes.alert_owners(OwnerAlert::by_system(
                Alert::Connector(name, ConnectorAlert::ReturnedToPreview),
                now,
            ))?;
            self.start_survey(connector.id, &mut writes).await?;
            is_any = true;
        }
        if !is_any {
            return Ok(());
        }
        writes.replace_catalog(&CatalogChange { catalog, event: None })?;
        unless_overtaken(self.store.commit(writes).await)
    }

    /// One mail for each trouble, however many people it is about.
    async fn tell_of_troubles(&self, connector: &Connector) -> Result<()> {
        let mut troubles = BTreeMap::<_, Vec<Untold>>::new();
        for untold in self.store.untold(connector.id).await? {
            troubles.entry(untold.trouble).or_default().push(untold);
        }
        for (trouble, all) in troubles {
            let mut people = Refusals::default();
            all.iter().filter_map(|untold| untold.staff_id).for_each(|id| people.add(id));
            let remedy = if people.count == 0 { remedy_for_listing } else { remedy };
            let about = ConnectorAlert::Failing {
                trouble,
                remedy: remedy(connector, trouble).to_owned(),
                people,
            };
            let alert = OwnerAlert::by_system(
                Alert::Connector(connector.name.clone(), about),
                self.clock.now(),
            );
            for (place, some) in all.chunks(FORGOTTEN_AT_ONCE).enumerate() {
                let tell = |writes: &mut Transaction| {
                    some.iter().for_each(|untold| writes.forget_untold(connector.id, *untold));
                    if place == 0 { writes.alert_owners(alert.clone()) } else { Ok(()) }
                };
                self.store.keep_trying(tell).await?;
            }
        }
        Ok(())
    }
}
