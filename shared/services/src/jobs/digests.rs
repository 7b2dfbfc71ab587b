//! The daily digest of what is about to end, to sponsors and to whoever set the dates. A sponsor's
//! news is gathered in the same way, and goes out with the next sweep.

use std::collections::BTreeSet;

use staffroom_rules::{
    lifecycle::{DigestEntry, Topic},
    policy::Caller,
    profile::MailProblemKind,
    search::fold,
    value::StaffId,
};
use staffroom_store::{Job, JobId, Lane, Task};

use super::Runner;
use crate::{
    Result, Services,
    mail::{Ending, Letter, News},
};

impl Services {
    /// Everyone who has news waiting, or reminders and no digest today.
    pub(super) async fn owed_a_digest(&self) -> Result<Vec<StaffId>> {
        let entries = self.store.digest_entries_due(self.clock.now()).await?;
        let mut owed = Vec::new();
        for id in entries.iter().map(|entry| entry.reader).collect::<BTreeSet<_>>() {
            let has_news = entries.iter().any(|entry| entry.reader == id && entry.is_news());
            if has_news || !self.had_digest_today(id).await? {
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
        let profiles = self.store.profiles(entries.iter().map(|entry| entry.staff_id)).await?;
        let (mut people, mut seen) = (Vec::new(), BTreeSet::new());
        for DigestEntry { staff_id, about, .. } in entries {
            let Some(profile) = profiles.get(staff_id).map(|it| it.at(moment)) else { continue };
            let (until, roles) = match about {
                Topic::Ending(until) if profile.is_heading_for(until, moment.zone) => (until, None),
                Topic::RolesEnding(until) => match profile.roles_ending_on(until, moment.zone) {
                    roles if roles.is_empty() => continue,
                    roles => (until, Some(reader.catalog().labels(roles))),
                },
                _ => continue,
            };
            if !seen.insert((staff_id, roles.clone())) {
                continue;
            }
            let guest = reader.guest((*profile).clone()).ok().filter(|_| roles.is_none());
            if guest.is_some() || reader.may_see(&profile).is_ok() {
                people.push(Ending {
                    details: profile.into_profile().details,
                    until: until.clone(),
                    is_guest: guest.is_some(),
                    is_renewable: guest.is_some_and(|it| it.is_renewable()),
                    roles,
                });
            }
        }
        people.sort_by_cached_key(|Ending { details, until, .. }| {
            (until.end(moment.zone), fold(&details.last_name), details.email.clone())
        });
        Ok(people)
    }

    /// What is still true of `entries`.
    async fn news_for(&self, reader: &Caller, entries: &[DigestEntry]) -> Result<News> {
        let ids = |topic: Topic| {
            Vec::from_iter(entries.iter().filter(|it| it.about == topic).map(|it| it.staff_id))
        };
        let (passed, approved, declined) =
            (ids(Topic::Passed), ids(Topic::Approved), ids(Topic::Declined));
        let mut news = News::default();
        (news.passed, news.approved) = tokio::try_join!(
            self.guests_among(reader, &passed),
            self.guests_among(reader, &approved)
        )?;
        news.passed.retain(|guest| guest.ended_at.is_none() || guest.is_renewable());
        if !declined.is_empty() {
            news.declined = self.own_requests(reader).await?;
            news.declined.retain(|request| declined.contains(&request.id));
        }
        Ok(news)
    }
}

impl Runner {
    pub(super) async fn send_digest(&self, id: StaffId) -> Result<()> {
        let (services, store) = (&self.services, &self.services.store);
        let mut entries = store.digest_entries_due(services.clock.now()).await?;
        entries.retain(|entry| entry.reader == id);
        let (news, reminders): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(DigestEntry::is_news);
        let Some(reader) = services.acting_as(id).await? else {
            return store.remove_digest_entries(&[news, reminders].concat()).await;
        };
        let (settings, own) = (&services.settings, reader.own_view()?);
        let still_news = services.news_for(&reader, &news).await?;
        self.mail_to(&reader, || Letter::news(settings, &own, &still_news)).await?;
        store.remove_digest_entries(&news).await?;
        if reminders.is_empty() || services.had_digest_today(id).await? {
            return Ok(());
        }
        let people = services.still_ending(&reader, &reminders).await?;
        if !people.is_empty() {
            self.mail_to(&reader, || Some(Letter::digest(settings, &own, &people))).await?;
            store.set_last_digest(id, reader.moment().today()).await?;
        }
        store.remove_digest_entries(&reminders).await
    }

    async fn mail_to(&self, reader: &Caller, write: impl FnOnce() -> Option<Letter>) -> Result<()> {
        let (own, branding) = (reader.own_view()?, &reader.catalog().branding);
        let language = own.language.unwrap_or(branding.language);
        let Some(letter) = language.speak_now(write) else { return Ok(()) };
        let Some(code) =
            language.speak(self.mailer.send(own.id, &own.email, &letter, branding)).await?
        else {
            return Ok(());
        };
        self.services.report_mail_problem(own.id, &own.email, MailProblemKind::Refused, &code).await
    }
}
