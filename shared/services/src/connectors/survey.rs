//! The nightly comparison of a connector's system with the staff, a page at a time. It changes no
//! account: it only gives a turn to those who may need one, so a listing that is empty closes nothing.

use std::collections::BTreeSet;

use chrono::{Days, TimeDelta};
use staffroom_rules::{
    Instant, Moment,
    account::{Account, Remote, Seen, Trouble, Want},
    connector::{Connector, Mode},
    profile::Profile,
    value::Email,
    window::first_instant,
};
use staffroom_store::{
    Priority, Sighting, Survey, SurveyFault, SurveyStage, Ticket, Transaction, Untold,
};
use uuid::Uuid;

use super::line::{Line, Miss};
use crate::{Error, Result, Services};

/// Well after the last days of the midnight before have been read back.
const NIGHTLY_AT: TimeDelta = TimeDelta::hours(3);
const AGAIN_AFTER: TimeDelta = TimeDelta::minutes(15);
const TELL_OWNERS_AFTER: TimeDelta = TimeDelta::hours(1);
/// A million accounts. A listing that goes on is going round in a circle.
const MOST_PAGES: u32 = 10_000;
const PEOPLE_AT_ONCE: usize = 200;
const WRITES_AT_ONCE: usize = 45;

fn night_after(moment: Moment) -> Instant {
    let on = |day| first_instant(day, moment.zone) + NIGHTLY_AT;
    Some(on(moment.today()))
        .filter(|at| *at > moment.now)
        .unwrap_or_else(|| on(moment.today() + Days::new(1)))
}

fn begun(survey: Survey, now: Instant) -> Survey {
    Survey {
        stage: SurveyStage::Listing(None, 0),
        began_at: now,
        number: survey.number + 1,
        ..survey
    }
}

/// A turn for someone, behind whatever is more urgent.
fn prompt(connector: Uuid, profile: &Profile, closes: bool, now: Instant) -> Ticket {
    let priority = if closes { Priority::EndsAccess } else { Priority::Bulk };
    Ticket::for_account(connector, profile.id, 0, priority, now)
}

impl Services {
    /// Adds the writes that begin it afresh.
    pub(super) async fn start_survey(
        &self,
        connector: Uuid,
        writes: &mut Transaction,
    ) -> Result<()> {
        let (survey, now) =
            (self.store.survey(connector).await?.unwrap_or_default(), self.clock.now());
        writes.save_survey(connector, begun(survey, now))?;
        writes.issue(&Ticket::for_survey(connector, now))
    }

    /// Takes one step, and gives the ticket for the next. There is no `line` once the connector has
    /// been deleted, and then its accounts are only forgotten.
    pub(super) async fn survey_step(
        &self,
        id: Uuid,
        line: Option<&Line<'_>>,
        writes: &mut Transaction,
    ) -> Result<Option<Ticket>> {
        let Some(mut survey) = self.store.survey(id).await? else { return Ok(None) };
        let (moment, connector) = (self.moment(), line.map(|line| line.connector));
        let due = |survey: &Survey| match survey.fault {
            Some(_) => survey.began_at + AGAIN_AFTER,
            None => night_after(Moment { now: survey.began_at, ..moment }),
        };
        if connector.is_some_and(|it| it.mode_in(&self.settings.table) == Mode::Paused) {
            return Ok(None);
        }
        match (survey.stage.clone(), line) {
            (SurveyStage::Done, None) => {
                writes.delete_survey(id);
                return Ok(None);
            }
            (SurveyStage::Done, _) if moment.now < due(&survey) => {
                return Ok(Some(Ticket::for_survey(id, due(&survey))));
            }
            (SurveyStage::Done, _) => survey = begun(survey, moment.now),
            (SurveyStage::Listing(..), None) => survey.stage = SurveyStage::People(None),
            (SurveyStage::Listing(cursor, pages), Some(line)) => {
                // A change that began it afresh may have come after this round read the connector.
                if self.store.catalog().await?.connector(id) != connector {
                    return Err(Error::Contended);
                }
                self.list_page(line, (cursor, pages), &mut survey, writes).await?;
            }
            (SurveyStage::People(after), _) => {
                let rest = self.prompt_people(id, connector, after).await?;
                survey.stage =
                    rest.map_or(SurveyStage::Done, |last| SurveyStage::People(Some(last)));
            }
        }
        writes.save_survey(id, survey)?;
        Ok(Some(Ticket::for_survey(id, moment.now)))
    }

    async fn list_page(
        &self,
        line: &Line<'_>,
        (cursor, pages): (Option<String>, u32),
        survey: &mut Survey,
        writes: &mut Transaction,
    ) -> Result<()> {
        let listing = match pages < MOST_PAGES {
            true => line.system.list(line, cursor.as_deref()).await,
            false => Err(Miss::because(Trouble::Refused, "its list of accounts does not end")),
        };
        let now = self.clock.now();
        match listing {
            Ok((accounts, next)) => {
                self.compare(line.connector, accounts, survey.number).await?;
                if next.is_some() {
                    survey.stage = SurveyStage::Listing(next, pages + 1);
                    return Ok(());
                }
                (survey.listed, survey.fault) = (Some((survey.number, survey.began_at)), None);
            }
            // The same page is asked for when it has had its rest.
            Err(_) if line.toll().rest.is_some() && now - survey.began_at < TELL_OWNERS_AFTER => {
                return Ok(());
            }
            Err(Miss { trouble, detail, .. }) => {
                let (since, mut owners_know) =
                    survey.fault.as_ref().map_or((now, false), |it| (it.since, it.owners_know));
                if !owners_know
                    && (trouble != Trouble::Unreachable || now - since >= TELL_OWNERS_AFTER)
                {
                    writes.note_untold(
                        line.connector.id,
                        Untold { trouble, staff_id: None },
                        now,
                    )?;
                    owners_know = true;
                }
                survey.fault = Some(SurveyFault { trouble, detail, since, owners_know });
            }
        }
        survey.stage = SurveyStage::People(None);
        Ok(())
    }

    async fn compare(
        &self,
        connector: &Connector,
        mut accounts: Vec<Seen>,
        survey: u64,
    ) -> Result<()> {
        accounts.sort_by(|one, other| one.remote.id.cmp(&other.remote.id));
        accounts.dedup_by(|one, other| one.remote.id == other.remote.id);
        let emails = |seen: &Seen| {
            Vec::from_iter(seen.addresses.iter().filter_map(|it| Email::parse(it).ok()))
        };
        let (holders, addressees) = tokio::try_join!(
            self.store.account_holders(
                connector,
                accounts.iter().map(|it| it.remote.id.clone()).collect()
            ),
            self.store.ids_by_email(accounts.iter().flat_map(emails).collect())
        )?;
        let people = BTreeSet::from_iter(holders.values().chain(addressees.values()).copied());
        let (profiles, moment) = (self.store.profiles(people).await?, self.moment());
        let (mut tickets, mut sightings) = (Vec::new(), Vec::new());
        for seen in accounts {
            let holder = holders.get(&seen.remote.id);
            let id = holder.or_else(|| emails(&seen).iter().find_map(|it| addressees.get(it)));
            let profile = id.and_then(|id| profiles.get(id)).map(|it| it.at(moment));
            let account = profile.as_ref().and_then(|it| it.account_at(connector));
            if let Some(profile) = &profile {
                let closes = profile.want_of(connector, moment) == Want::Closed;
                let is_due = match holder {
                    Some(_) => account.is_some_and(|it| it.differs_from(&seen)),
                    None => profile.is_covered_by(connector) && (seen.is_enabled || !closes),
                };
                tickets.extend(is_due.then(|| {
                    prompt(connector.id, profile, closes && holder.is_some(), moment.now)
                }));
            }
            let matched = profile.as_ref().filter(|_| account.is_none_or(Account::is_sought));
            match (holder, matched) {
                (None, Some(profile)) if profile.is_covered_by(connector) => {
                    let remote = Remote { id: seen.remote.id, ..Remote::default() };
                    sightings.push((
                        profile.details.email.to_string(),
                        Sighting { remote, is_stray: false, survey },
                    ));
                }
                (None, None) if seen.is_enabled => {
                    sightings.push((
                        seen.remote.login.clone(),
                        Sighting { remote: seen.remote, is_stray: true, survey },
                    ));
                }
                _ => {}
            }
        }
        for some in sightings.chunks(WRITES_AT_ONCE) {
            let save = |writes: &mut Transaction| {
                some.iter()
                    .try_for_each(|(at, it)| writes.save_sighting(connector, at, it, moment.now))
            };
            self.store.keep_trying(save).await?;
        }
        self.issue_all(tickets).await
    }

    /// Gives the place of the last, if there are more.
    async fn prompt_people(
        &self,
        id: Uuid,
        connector: Option<&Connector>,
        after: Option<String>,
    ) -> Result<Option<String>> {
        let (chunk, moment) = (self.store.staff_list(after, PEOPLE_AT_ONCE).await?, self.moment());
        let ticket = |(_, stored): (String, Profile)| {
            let profile = stored.settled(moment);
            let has_work = connector.map_or(profile.any_account_at(id).is_some(), |it| {
                profile.has_work_for(it, moment)
            });
            let closes = connector.is_some_and(|it| profile.want_of(it, moment) == Want::Closed);
            let is_linked = profile.any_account_at(id).is_some_and(|it| it.linked().is_some());
            has_work.then(|| prompt(id, &profile, closes && is_linked, moment.now))
        };
        self.issue_all(chunk.rows.into_iter().filter_map(ticket).collect()).await?;
        Ok(chunk.more_after)
    }

    async fn issue_all(&self, mut tickets: Vec<Ticket>) -> Result<()> {
        tickets.sort_by_key(|ticket| ticket.staff_id);
        tickets.dedup_by_key(|ticket| ticket.staff_id);
        for some in tickets.chunks(WRITES_AT_ONCE) {
            let issue = |writes: &mut Transaction| {
                some.iter().try_for_each(|it| writes.replace_tickets(&[], Some(it.clone())))
            };
            self.store.keep_trying(issue).await?;
        }
        Ok(())
    }
}
