//! Sending a mail about one profile, if it is still wanted.

use std::{
    collections::HashSet,
    sync::{Mutex, PoisonError},
};

use futures_util::future::OptionFuture;
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    catalog::{Catalog, UnusedRule},
    lifecycle::{Alert, Link, LinkKind, Mail, ReviewMail, Settled},
    policy::{GuestView, RequestState, RequestView},
    profile::{MailProblemKind, Profile},
    value::{Actor, Email, StaffId},
};
use staffroom_store::JobId;

use super::Runner;
use crate::{
    Result, Services,
    common::{lock, step::Step},
    mail::{Addressee, Letter},
};

impl Runner {
    pub(super) async fn send_mail(&self, id: StaffId, owed: Mail) -> Result<Step> {
        let (services, mail) = (&self.services, &owed);
        let is_wanted = |profile: &Settled| mail.is_wanted(profile, services.moment());
        let Some(profile) = services.settle(id).await?.filter(is_wanted) else {
            return Ok(Step::done());
        };
        if services.has_passed_to_another(&profile, mail.recipient(&profile)).await? {
            return Ok(Step::done());
        }
        let catalog = services.store.catalog().await?;
        let language = match mail {
            // These are part of the office's work.
            Mail::ToOwner { .. } | Mail::Review { why: ReviewMail::Waiting, .. } => {
                Language::ENGLISH
            }
            _ => profile.details.language.unwrap_or(catalog.branding.language),
        };
        language.speak(Box::pin(self.write_and_send(profile, owed, &catalog))).await
    }

    async fn write_and_send(
        &self,
        profile: Settled,
        owed: Mail,
        catalog: &Catalog,
    ) -> Result<Step> {
        let (services, mail, id) = (&self.services, &owed, profile.id);
        let last_chance = UnusedRule::last_chance(services.moment());
        let addressee = Addressee { settings: &services.settings, profile: &profile };
        let mut link = None;
        let letter = match mail {
            Mail::Link { .. } | Mail::Renewal { .. } | Mail::InvitationReminder { .. } => {
                let (letter, minted) =
                    Box::pin(services.letter_with_link(&profile, mail, catalog)).await?;
                link = Some(minted);
                letter
            }
            Mail::NoLink { why, .. } => {
                let sponsor = services.sponsor_to_ask(&profile, GuestView::can_be_let_in).await?;
                addressee.no_link(*why, catalog, sponsor.as_deref())
            }
            Mail::ProviderLink { id, name, is_linked, at } => {
                let link =
                    catalog.provider(&id.to_string()).ok().and_then(|it| profile.link_at(it));
                let label = link.and_then(|link| link.label.as_deref());
                addressee.provider_link((name, label), *is_linked, *at)
            }
            Mail::SignInReset { by, at, .. } => {
                let minted = mail.link_for(&profile).map(|kind| services.mint_link(&profile, kind));
                let url;
                (link, url) = OptionFuture::from(minted).await.transpose()?.unzip();
                let by = services.name_of(*by).await?;
                let invitation = link.as_ref().zip(url);
                addressee.sign_in_reset(catalog, (&by, *at), invitation)
            }
            Mail::ApprovalAsked { requests } => {
                let mut requests = Box::pin(services.requests_among(id, requests)).await?;
                requests.retain(|request| request.may_decide);
                if requests.is_empty() {
                    return Ok(Step::done());
                }
                addressee.approval_asked(&requests, catalog)
            }
            Mail::Extended { .. } => addressee.extended(),
            Mail::RolesEnding { until } => addressee.roles_ending(until, catalog),
            Mail::ToOwner { alert } => {
                let people = services.named_in(&alert.about).await?;
                let (by, named) =
                    (services.name_of(alert.by), services.store.profiles_to_show(&people));
                let (by, named) = tokio::try_join!(by, named)?;
                if named.is_empty() && matches!(alert.about, Alert::Retention(_)) {
                    return Ok(Step::done());
                }
                let mut requests = Vec::new();
                if let Alert::Unanswered(ids) = &alert.about {
                    requests = Box::pin(services.requests_among(id, ids)).await?;
                    if requests.is_empty() {
                        return Ok(Step::done());
                    }
                }
                addressee.owner_alert((alert, services.moment()), &by, &named, (&requests, catalog))
            }
            Mail::Review { review, rows, why } => {
                let review = services.store.review(*review).await?;
                match review.filter(|it| it.takes_answers(services.moment())) {
                    Some(review) => addressee.review(&review, *rows, *why),
                    None => return Ok(Step::done()),
                }
            }
            Mail::AccessStarted => addressee.access_started(),
            Mail::AddressChanged { .. } => addressee.address_changed(),
            Mail::Security { notice, at } => addressee.security_notice(*notice, *at),
            Mail::AccessEnding { until } => {
                let sponsor = services.sponsor_to_ask(&profile, GuestView::can_be_kept).await?;
                addressee.access_ending(until, sponsor.as_deref())
            }
            Mail::UnusedWarning { revision } => {
                if !services.warning_stands(&profile, *revision).await? {
                    return Ok(Step::done());
                }
                addressee.unused_warning(last_chance)
            }
        };
        let to = mail.recipient(&profile).clone();
        let refusal = self.mailer.send(id, &to, &letter, &catalog.branding).await?;
        if let (Mail::ToOwner { alert }, None) = (mail, &refusal)
            && let Alert::Retention(notice) = alert.about
            && profile.details.is_owner()
        {
            Box::pin(services.note_notice_mailed(notice)).await?;
        }
        Ok(Step::done().amending(id, move |change| {
            match (&refusal, &link) {
                (None, Some(link)) => change.link_sent(&owed, link),
                (None, None) => {}
                (Some(code), _) => change.mail_went_wrong(&to, MailProblemKind::Refused, code),
            }
            // An address that takes no mail must not keep an unused account open for ever.
            if let Mail::UnusedWarning { revision } = owed {
                change.unused_warning_sent(revision, last_chance);
            }
        }))
    }

    /// The mail takes its place among the hour's three before it is sent, so that runners working
    /// side by side cannot send more.
    pub(super) async fn send_reset(
        &self,
        job: &JobId,
        id: StaffId,
        generation: u64,
    ) -> Result<Step> {
        let (services, answer) = (&self.services, Mutex::new(None));
        let (catalog, lifetime) =
            (services.store.catalog().await?, services.settings.invitation_lifetime);
        services
            .amend(id, |change| {
                *lock(&answer) = change.answer(&job.0, generation, &catalog, lifetime);
            })
            .await?;
        match answer.into_inner().unwrap_or_else(PoisonError::into_inner) {
            Some(mail) => self.send_mail(id, mail).await,
            None => Ok(Step::done()),
        }
    }
}

impl Services {
    async fn letter_with_link(
        &self,
        profile: &Settled,
        mail: &Mail,
        catalog: &Catalog,
    ) -> Result<(Letter, Link)> {
        let kind = mail.link_for(profile).ok_or(Refusal::DeadLink)?;
        let minted = async {
            match mail {
                Mail::InvitationReminder { expires_at, .. } => {
                    self.mint_link_until(profile, kind, *expires_at).await
                }
                _ => self.mint_link(profile, kind).await,
            }
        };
        let added_by = async {
            match kind == LinkKind::Invitation && !profile.has_accepted() {
                true => Box::pin(self.added_by(profile)).await,
                false => Ok(None),
            }
        };
        let ((link, url), added_by) = tokio::try_join!(minted, added_by)?;
        let addressee = Addressee { settings: &self.settings, profile };
        let letter = addressee.with_link(catalog, (&link, url), added_by);
        let is_reminder = matches!(mail, Mail::InvitationReminder { .. });
        Ok((if is_reminder { letter.into_reminder() } else { letter }, link))
    }

    async fn named_in(&self, alert: &Alert) -> Result<Vec<StaffId>> {
        let mut people = match alert {
            Alert::Retention(id) => {
                self.store.notice(*id).await?.map(|it| it.people).unwrap_or_default()
            }
            _ => alert.people(),
        };
        let mut seen = HashSet::new();
        people.retain(|id| seen.insert(*id));
        Ok(people)
    }

    /// Those of these requests that nobody has answered, as `reader` would see them.
    async fn requests_among(&self, reader: StaffId, ids: &[StaffId]) -> Result<Vec<RequestView>> {
        let (reader, mut requests) =
            tokio::try_join!(self.acting_as(reader), self.store.requests(self.clock.now()))?;
        let Some(reader) = reader else { return Ok(Default::default()) };
        requests.retain(|it| ids.contains(&it.id) && it.state != RequestState::Refused);
        self.view_requests(&reader, &requests).await
    }

    async fn added_by(&self, profile: &Profile) -> Result<Option<String>> {
        let store = &self.store;
        let Some(Actor::Staff(id)) = store.creator(profile.id).await? else { return Ok(None) };
        Ok(match store.profile(id).await? {
            Some(person) if person.erased => None,
            Some(Profile { details, .. }) => {
                Some(t!(invitation_added_by, name = details.full_name(), email = details.email))
            }
            None => {
                let key = store.api_key_names([id].into()).await?.remove(&id);
                key.map(|key| t!(invitation_added_by_key, key))
            }
        })
    }

    /// Whether a former address is now a newcomer's, who has proved it.
    async fn has_passed_to_another(&self, profile: &Profile, to: &Email) -> Result<bool> {
        if [&profile.details.email, profile.details.address_for_invitation()].contains(&to) {
            return Ok(false);
        }
        Ok(self.store.profile_by_email(to).await?.is_some_and(|it| it.mailbox.email_verified))
    }

    /// Whoever did something, to follow "by".
    async fn name_of(&self, actor: Actor) -> Result<String> {
        let Some(id) = actor.staff_id() else { return Ok(t!(by_operator).to_owned()) };
        if let Some(person) = self.store.profile(id).await? {
            return Ok(person.details.full_name());
        }
        let key = self.store.api_key_names([id].into()).await?.remove(&id).unwrap_or_default();
        Ok(t!(by_program, key))
    }

    /// Whether a queued warning should still be sent. One that crossed a sign-in is withdrawn.
    async fn warning_stands(&self, profile: &Profile, revision: u64) -> Result<bool> {
        let (catalog, last_sign_in) =
            tokio::try_join!(self.store.catalog(), self.store.last_sign_in(profile.id))?;
        let Some(rule) = catalog.unused_rule.filter(|rule| rule.revision == revision) else {
            return Ok(false);
        };
        if last_sign_in.is_none_or(|at| profile.knows_of_use_at(at)) {
            return Ok(true);
        }
        self.amend(profile.id, |change| change.enforce(rule, last_sign_in)).await.map(|_| false)
    }
}
