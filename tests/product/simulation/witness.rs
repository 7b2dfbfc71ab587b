//! Judging what reaches AWS. A change happens in the model at the moment that it is committed.

use chrono::{NaiveDateTime, TimeDelta};
use serde_json::Value;
use staffroom::aws::Call;

use super::{
    batches::{Progress, Row},
    details::{Details, Role},
    directory::Sync,
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, DIRECTORY, Deed, Instant, LinkKind, State, Verdict},
    pass::{Kind, Pass},
    summary::{summary, summary_of},
    world::{Attempt, World},
};
use crate::harness::Write;

impl World {
    pub fn witness(&mut self, attempt: &mut Attempt, call: &Call, writes: &[Write]) {
        match call.operation.as_str() {
            "SendEmail" => self.witness_mail(&call.json().unwrap(), &attempt.span),
            "CreateSchedule" => self.witness_schedule(&call.json().unwrap()),
            _ => {}
        }
        let progress = self.progress_in(writes);
        for write in writes.iter().filter(|write| write.item.is_some()) {
            let Some(id) = write.partition.strip_prefix("staff#") else { continue };
            if write.sort == "profile" {
                let stored = write.document();
                self.watch_announcement(&stored, writes);
                self.witness_save(attempt, id, (stored, writes), progress.as_ref());
            } else if write.sort.starts_with("session#") {
                attempt.signed_in = self.ledger.who(id);
            }
        }
        self.witness_requests(&attempt.intent, writes);
        self.witness_reviews(&attempt.intent, writes);
        progress.inspect(|progress| self.witness_progress(progress, &attempt.span, writes));
    }

    fn witness_save(
        &mut self,
        attempt: &mut Attempt,
        id: &str,
        (stored, writes): (Value, &[Write]),
        progress: Option<&Progress>,
    ) {
        let now: Instant = stored["saved_at"].as_str().unwrap().parse().unwrap();
        Invariant::Rules
            .require(attempt.span.period().contains(&now), || format!("saved at {now}"));
        let before = self.ledger.who(id).map(|who| self.ledger.saved(who).at(now));
        let who = self.ledger.who(id).unwrap_or(self.ledger.ids.len());
        let row = progress.map(|progress| self.row_of(progress));
        let callers = match (progress, attempt.intent.pass()) {
            (Some(progress), _) => self.requesters(progress.batch, &attempt.span),
            (_, pass) => pass.map(|pass| self.admit(pass, &attempt.span)).unwrap_or_default(),
        };
        self.watch_save(who, &attempt.intent, row.as_ref(), &stored);
        Invariant::NoEscalation.require(
            !self.must_be_approved(&attempt.intent)
                || before
                    .as_ref()
                    .is_some_and(|it| summary(it, &self.ledger.ids) == summary_of(&stored)),
            || format!("person {who} is let in with no approval"),
        );
        let followed = before.as_ref().and_then(|before| {
            let asked = (&attempt.intent, &attempt.span);
            let erased = self.erased_by_retention(&attempt.intent, before, &stored);
            erased.or_else(|| self.review_applied(asked, &callers, before, (&stored, writes)))
        });
        match attempt.intent {
            Intent::AddOwner { .. } => {}
            // An approver gives nothing of their own.
            Intent::Decide { request, .. } => {
                self.watch_gains(who, &self.askers(request, &attempt.span), &stored, now);
            }
            _ => self.watch_gains(who, &callers, &stored, now),
        }
        let after = match progress {
            Some(progress) => {
                Some(self.row_applied(progress, &callers, before.as_ref(), now, &stored))
            }
            None => {
                followed.or_else(|| self.intended(attempt, &callers, before.clone(), now, &stored))
            }
        };
        let after = match after {
            None => before.clone().unwrap(),
            Some(after) => {
                let is_first = attempt.changed.replace(after.who).is_none();
                let is_batch = matches!(attempt.intent, Intent::RunJobs { .. });
                Invariant::StoredOnce.require(is_first || is_batch, || "it saved twice".to_owned());
                let by_scim = after.history.last().is_some_and(|(_, by)| *by == Some(DIRECTORY));
                self.count(if by_scim { "changes by SCIM" } else { "changes" });
                after
            }
        };
        self.count_save(callers.first(), row.as_ref(), before.as_ref(), &after);
        let Details { email, role, .. } = &after.details;
        self.note(format!("  person {who} is {:?}, {role:?}, {email}", after.state));

        let shares = |other: &Account| other.who != who && other.details.email == *email;
        Invariant::OneAddress
            .require(!self.ledger.everyone().any(shares), || format!("{email} is given twice"));
        let is_owner =
            |one: &Account| one.details.role == Role::Owner && one.state == State::Active;
        let was_owner = before.as_ref().is_some_and(is_owner);
        self.receivers
            .heard()
            .note_save(self.ledger.who(id).map(|who| self.ledger.saved(who)), &after);
        if let Some(elsewhere) = &mut self.receivers.heard().elsewhere {
            elsewhere.note_save(&after, &stored, &mut self.rng);
        }
        let (expected, found) = (summary(&after, &self.ledger.ids), summary_of(&stored));
        self.ledger.save(id, self.steps, after, stored);
        Invariant::OwnerRemains.require(!was_owner || self.ledger.everyone().any(is_owner), || {
            format!("person {who} was the last")
        });
        Invariant::StoredOnce.require(found == expected, || format!("{found}\nis not\n{expected}"));
    }

    /// What the attempt set out to make of a person. `None` if it only records what the clock did.
    fn intended(
        &mut self,
        Attempt { intent, span, .. }: &Attempt,
        callers: &[Account],
        before: Option<Account>,
        now: Instant,
        stored: &Value,
    ) -> Option<Account> {
        let newcomer = self.ledger.ids.len();
        Some(match (intent, before) {
            (Intent::Create { details, .. } | Intent::Post { details, .. }, None) => {
                self.created(callers, details.clone(), now)
            }
            (Intent::Invite { .. } | Intent::Sponsor { .. }, before) => {
                let favours = |it| self.favours(it, intent, before.as_ref(), (span, now));
                self.likeliest(callers.iter().flat_map(favours), stored)
            }
            (Intent::Decide { request, approves: true, .. }, before) => {
                self.count("guests approved");
                self.likeliest(
                    self.approved((*request, callers), before.as_ref(), (span, now)),
                    stored,
                )
            }
            (Intent::Post { details, .. }, Some(before)) => {
                Invariant::CredentialStays.require(before.is_described_by(details), || {
                    format!("person {} is someone else", before.who)
                });
                self.count("returns by SCIM");
                before.after_return(details).unwrap_or_else(saved_though)
            }
            (Intent::ConfirmPhone { pass, phone }, Some(before)) => {
                let (after, session) = (before.with_phone(*phone), &mut self.ledger.passes[*pass]);
                session.eras = *session.eras.start()..=after.session_era;
                after
            }
            (Intent::AddOwner { email }, None) => {
                Account::new(newcomer, Details::owner(email), None, now)
            }
            (Intent::AddOwner { .. }, Some(before)) => before.made_owner(),
            (Intent::Manage { target, deed, .. }, Some(before)) if before.who == *target => {
                let mut deed = deed.clone();
                // An address that is taken does not hold up a deactivation.
                if let Deed::Sync(Sync { active: Some(false), edit, .. }) = &mut deed {
                    edit.email.take_if(|email| {
                        stored["details"]["email"] != **email
                            && self.ledger.was_taken(email, Some(*target), span)
                    });
                }
                let outcomes = callers.iter().map(|caller| caller.does(&deed, before.clone()));
                let outcomes = Vec::from_iter(outcomes);
                // A directory that is refused a change to an owner can leave a note of that.
                if callers[0].who == DIRECTORY
                    && before.is_owner_in_post()
                    && outcomes[0] == Err("403")
                {
                    return None;
                }
                self.likeliest(outcomes, stored)
            }
            (Intent::UseLink { pass }, Some(before)) => {
                let works = self.ledger.passes[*pass].may_work(&before, now, span);
                Invariant::NoRevival.require(works, || "a dead link was used".to_owned());
                let Kind::Link(kind, _) = self.ledger.passes[*pass].kind else { unreachable!() };
                before.after_using(kind)
            }
            (
                Intent::SignIn { .. }
                | Intent::RunJobs { .. }
                | Intent::Authorize { .. }
                | Intent::Boundary { .. }
                | Intent::Deliver { .. }
                | Intent::Sweep,
                Some(_),
            ) => {
                return None;
            }
            _ => Invariant::Rules.broken(format!("{intent:?} has no business saving this")),
        })
    }

    /// As [`Self::intended`], for a row of a batch.
    fn row_applied(
        &self,
        progress: &Progress,
        callers: &[Account],
        before: Option<&Account>,
        now: Instant,
        stored: &Value,
    ) -> Account {
        let row = self.row_of(progress);
        let Some(before) = before else {
            let new = if let Row::Import(line) = &row { line.newcomer() } else { None };
            let new =
                new.unwrap_or_else(|| Invariant::Rules.broken(format!("{row:?} adds nobody")));
            let (new, until) = (self.created(callers, new, now), progress.until);
            return new.clone().undoable(new, progress.batch, until);
        };
        self.likeliest(self.outcomes(progress, callers, before), stored)
    }

    fn created(&self, callers: &[Account], details: Details, now: Instant) -> Account {
        let may = callers.iter().any(|caller| caller.may_create(&details));
        Invariant::Rules.require(may, || "the caller may not do this".to_owned());
        Account::new(self.ledger.ids.len(), details, Some(callers[0].who), now)
    }

    /// Of what the rules allow, the one that was stored, or else the first.
    fn likeliest(
        &self,
        outcomes: impl IntoIterator<Item = Result<Account, Verdict>>,
        stored: &Value,
    ) -> Account {
        let mut outcomes = Vec::from_iter(outcomes);
        outcomes.dedup();
        let differs = |after: &Account| summary(after, &self.ledger.ids) != summary_of(stored);
        outcomes.sort_by_cached_key(|it| (it.is_err(), it.as_ref().is_ok_and(differs)));
        outcomes.into_iter().next().unwrap_or(Err("401")).unwrap_or_else(saved_though)
    }

    fn witness_mail(&mut self, mail: &Value, span: &Span) {
        let text = |pointer| mail.pointer(pointer).and_then(Value::as_str).unwrap();
        let (to, body) =
            (text("/Destination/ToAddresses/0"), text("/Content/Simple/Body/Text/Data"));
        if text("/Content/Simple/Subject/Data").contains("will be erased") {
            return self.witness_notice(to, body, span);
        }
        let link = |kind: LinkKind| Some((kind, body.split_once(kind.path())?.1.lines().next()?));
        let Some((kind, token)) = LinkKind::ALL.into_iter().find_map(link) else { return };
        let holder = self.ledger.who(text("/EmailTags/0/Value")).unwrap();
        self.count(&format!("{kind:?} links mailed"));
        let states = self.ledger.during(holder, span).into_iter().map(|(one, _)| one);
        let states = Vec::from_iter(states.filter(|one| one.may_be_mailed(kind)));
        match Pass::new(Kind::Link(kind, to.to_owned()), token, span, &states) {
            // It expires with the first.
            Some(pass) if text("/Content/Simple/Subject/Data").starts_with("Reminder") => {
                let made = span.period();
                self.give(Pass {
                    expires: *made.start()..=*made.end() + TimeDelta::days(1),
                    ..pass
                });
            }
            Some(pass) => self.give(pass),
            None => Invariant::Rules.broken(format!("no {kind:?} link was owed to {to}")),
        }
    }

    /// One that is deleted is kept all the same, as it may still fire.
    fn witness_schedule(&mut self, schedule: &Value) {
        let input: Value =
            serde_json::from_str(schedule["Target"]["Input"].as_str().unwrap()).unwrap();
        let who = self.ledger.who(input["staff_id"].as_str().unwrap()).unwrap();
        let at = schedule["ScheduleExpression"].as_str().unwrap();
        let at = NaiveDateTime::parse_from_str(at, "at(%Y-%m-%dT%H:%M:%S)").unwrap();
        self.schedules.push((who, at.and_utc()));
    }
}

fn saved_though(verdict: Verdict) -> Account {
    Invariant::StoredOnce.broken(format!("it was saved, and is {verdict}"))
}
