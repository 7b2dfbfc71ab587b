//! The daily digest of access that is about to end, to sponsors and to whoever set the dates.

use std::collections::{BTreeSet, hash_map::Entry};

use staffroom_rules::{
    lifecycle::DigestEntry,
    policy::Caller,
    profile::{MailProblemKind, Profile},
    search::fold,
    value::StaffId,
};
use staffroom_store::{Job, JobId, Lane, Task};

use super::Runner;
use crate::{
    Result, Services,
    mail::{Ending, Letter},
};

impl Services {
    /// Everyone who has entries waiting and has had no digest today.
    pub(super) async fn owed_a_digest(&self) -> Result<Vec<StaffId>> {
        let entries = self.store.digest_entries_due(self.clock.now()).await?;
        let mut owed = Vec::new();
        for id in entries.iter().map(|entry| entry.reader).collect::<BTreeSet<_>>() {
            if !self.had_digest_today(id).await? {
                owed.push(id);
            }
        }
        Ok(owed)
    }

    /// The job is named after its reader, so that a second cannot be queued beside it.
    pub(super) async fn queue_digest(&self, id: StaffId) -> Result<()> {
        let job = Job::new(Task::Digest { reader: id }, Lane::Bulk, self.clock.now());
        self.store.save_job(&Job { id: JobId(format!("digest-{id}")), ..job }).await
    }

    async fn had_digest_today(&self, id: StaffId) -> Result<bool> {
        Ok(self.store.last_digest(id).await? == Some(self.moment().today()))
    }

    /// Those of `entries` that are still true and that `reader` may see, soonest first.
    async fn still_ending(&self, reader: &Caller, entries: &[DigestEntry]) -> Result<Vec<Ending>> {
        let moment = reader.moment();
        let mut profiles = self.store.profiles(entries.iter().map(|entry| entry.staff_id)).await?;
        let mut people = Vec::new();
        for entry in entries {
            let is_true =
                |held: &Profile| held.at(moment).is_heading_for(&entry.until, moment.zone);
            let Entry::Occupied(held) = profiles.entry(entry.staff_id) else { continue };
            if !is_true(held.get()) {
                continue;
            }
            let profile = held.remove();
            let guest = reader.guest(profile.clone()).ok();
            let is_guest = guest.is_some();
            if is_guest || reader.may_see(&profile).is_ok() {
                people.push(Ending {
                    details: profile.details,
                    until: entry.until.clone(),
                    is_guest,
                    is_renewable: guest.is_some_and(|it| it.is_renewable()),
                });
            }
        }
        people.sort_by_cached_key(|Ending { details, until, .. }| {
            (until.end(moment.zone), fold(&details.last_name), details.email.clone())
        });
        Ok(people)
    }
}

impl Runner {
    pub(super) async fn send_digest(&self, id: StaffId) -> Result<()> {
        let services = &self.services;
        if services.had_digest_today(id).await? {
            return Ok(());
        }
        let mut entries = services.store.digest_entries_due(services.clock.now()).await?;
        entries.retain(|entry| entry.reader == id);
        let (profile, catalog) = services.store.profile_and_catalog(id).await?;
        let active = profile.and_then(|profile| {
            let generation = profile.sessions.generation;
            Caller::new(profile, generation, catalog, services.moment()).ok()
        });
        if let Some(reader) = active {
            let people = services.still_ending(&reader, &entries).await?;
            if !people.is_empty() {
                self.mail_digest(&reader, &people).await?;
            }
        }
        services.store.remove_digest_entries(&entries).await
    }

    async fn mail_digest(&self, reader: &Caller, people: &[Ending]) -> Result<()> {
        let (services, own) = (&self.services, reader.own_view()?);
        let letter = Letter::digest(&services.settings, &own, people);
        if let Some(code) =
            self.mailer.send(own.id, &own.email, &letter, &reader.catalog().branding).await?
        {
            services
                .report_mail_problem(own.id, &own.email, MailProblemKind::Refused, &code)
                .await?;
        }
        services.store.set_last_digest(own.id, reader.moment().today()).await
    }
}
