//! Everything that is kept about a person. Erasure and the file of their data both go by this list.

use serde_json::{Value, json};
use staffroom_rules::{
    Instant, event::Event, filter::EventFilter, policy::Caller, profile::Profile, value::StaffId,
};
use staffroom_store::{Chunk, Transaction};
use strum::{Display, EnumIter};

use crate::{Error, Result, Services};

#[derive(Clone, Copy, Display, EnumIter)]
#[strum(serialize_all = "title_case")]
pub(crate) enum Holding {
    /// With what feeds, directories and connectors know of them.
    Profile,
    History,
    SignIns,
    Sessions,
    Applications,
    UnsentMails,
    UnsentEvents,
    ImportLayouts,
    RequestsForApproval,
    Reviews,
    ProofOfLeaving,
}

const CHUNK: usize = Chunk::<Event>::LONGEST;

impl Services {
    /// Says whether that was the last of it. Harmless twice.
    pub(super) async fn erase_holding(&self, holding: Holding, id: StaffId) -> Result<bool> {
        let store = &self.store;
        match holding {
            // The change that erases them has seen to the first, and the others hold only ids and times.
            Holding::Profile
            | Holding::Applications
            | Holding::Reviews
            | Holding::ProofOfLeaving => {}
            // Only their history says which addresses were theirs, so these go with that.
            Holding::RequestsForApproval => {}
            Holding::History => {
                let mut after = None;
                loop {
                    let erasure = store.history_erasure(id, after).await?;
                    store.commit(erasure.writes).await?;
                    after = erasure.more_after;
                    if after.is_none() {
                        break;
                    }
                }
            }
            Holding::SignIns => {
                let (writes, is_all) = store.sign_in_erasure(id).await?;
                return store.commit(writes).await.map(|()| is_all);
            }
            Holding::Sessions => {
                for (token, _) in store.sessions(id).await? {
                    store.delete_session(id, &token).await?;
                }
            }
            Holding::UnsentMails => {
                for job in self.unsent_mails(id).await? {
                    store.finish_job(&job).await?;
                }
            }
            Holding::UnsentEvents => {
                store.upgrade_outbox(id).await?;
                for writes in store.outbox_erasure(id).await?.ok_or(Error::Contended)? {
                    store.commit(writes).await?;
                }
            }
            Holding::ImportLayouts => {
                let mut writes = Transaction::default();
                writes.forget_layouts(id);
                store.commit(writes).await?;
            }
        }
        Ok(true)
    }

    /// An entry for each thing of that kind, with nothing that would let a reader sign in.
    pub(crate) async fn read_holding(
        &self,
        caller: &Caller,
        holding: Holding,
        profile: &Profile,
    ) -> Result<Vec<Value>> {
        caller.may_export_a_person()?;
        let (store, id) = (&self.store, profile.id);
        Ok(match holding {
            Holding::Profile => vec![caller.personal_data(profile.clone())?],
            Holding::History => {
                let filter = &EventFilter { staff_id: Some(id), ..EventFilter::default() };
                let read = |before| async move {
                    let events = store.events(filter, before, CHUNK).await?;
                    let events = events.filter_map(|it| (!it.is_about_legal_hold()).then_some(it));
                    self.view_events(caller, events, Some(profile)).await
                };
                let events = Chunk::gather(read).await?.into_iter();
                events
                    .map(|it| json!({"event": it, "by": it.by.as_ref().map(|by| &by.name)}))
                    .collect()
            }
            Holding::SignIns => {
                let ever = || Instant::UNIX_EPOCH..self.clock.now() + chrono::TimeDelta::days(1);
                let sign_ins =
                    Chunk::gather(|before| store.sign_ins(Some(id), ever(), before, CHUNK)).await?;
                sign_ins.iter().map(|(_, sign_in)| json!(sign_in)).collect()
            }
            Holding::Sessions => {
                let sessions = store.sessions(id).await?.into_iter();
                sessions.map(|(_, it)| json!({"began_at": it.created_at, "expires_at": it.expires_at, "browser": it.browser})).collect()
            }
            Holding::Applications => {
                let visits = store.visits(id).await?.into_iter();
                visits.map(|it| json!({"application": it.client_id, "at": it.at})).collect()
            }
            Holding::UnsentMails => {
                self.unsent_mails(id).await?.iter().map(|job| json!(job.task)).collect()
            }
            Holding::UnsentEvents => {
                store.messages_about(id).await?.iter().map(|it| json!(it)).collect()
            }
            Holding::ImportLayouts => {
                store.layouts(id).await?.saved.iter().map(|it| json!(it)).collect()
            }
            Holding::RequestsForApproval => {
                let history = store.whole_history(profile).await?;
                let requests = store.all_requests().await?.into_iter();
                requests.filter(|it| it.is_about(id, &history)).map(|it| json!(it)).collect()
            }
            Holding::Reviews => {
                let mut entries = Vec::new();
                for review in store.reviews().await? {
                    let (members, answer) =
                        tokio::try_join!(store.members(review.id), store.answer(review.id, id))?;
                    let member = members.into_iter().find(|member| member.id == id);
                    entries.extend(member.map(
                        |it| json!({"review": review.name, "roles": it.roles, "answer": answer}),
                    ));
                }
                entries
            }
            Holding::ProofOfLeaving => {
                store.receipts(id).await?.iter().map(|it| json!(it)).collect()
            }
        })
    }
}
