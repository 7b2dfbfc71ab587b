//! Sponsors' requests, in a world in which heads approve one another's guests.

use chrono::TimeDelta;

use super::{
    details::{Details, Role},
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, Instant, State, Verdict, Who},
    sponsors::Favour,
    world::World,
};
use crate::harness::Write;

const LAPSES_AFTER: TimeDelta = TimeDelta::days(14);

pub struct Request {
    pub id: String,
    pub sponsor: Who,
    /// An invitation, or the correction of an address.
    asked: Intent,
    guest: Option<Who>,
    /// For its scope.
    about: Details,
    pub lapses: Instant,
    /// The step at which it was decided, replaced or erased.
    pub closed: Option<u64>,
}

impl Request {
    pub fn is_for(&self, one: &Account) -> bool {
        one.who != self.sponsor
            && one.details.holds(Role::Head)
            && one.details.sponsor.is_none()
            && one.covers(&self.about)
    }

    fn is_open(&self, span: &Span) -> bool {
        self.closed.is_none_or(|step| step >= span.first_step) && span.times[0] < self.lapses
    }
}

impl World {
    /// What `sponsor` could make of `before`, who is nobody for a new guest.
    pub fn favours(
        &self,
        sponsor: &Account,
        asked: &Intent,
        before: Option<&Account>,
        (span, now): (&Span, Instant),
    ) -> Vec<Result<Account, Verdict>> {
        let zone = self.zone();
        match (asked, before.cloned()) {
            (Intent::Invite { details, .. }, None) => {
                let new = |it| Account::new(self.ledger.ids.len(), it, Some(sponsor.who), now);
                vec![sponsor.invites(details, zone).map(new)]
            }
            (Intent::Invite { details, .. }, Some(holder))
                if holder.details.email == details.email =>
            {
                vec![sponsor.invites_again(details, holder, zone)]
            }
            (Intent::Sponsor { target, favour, .. }, Some(guest)) if guest.who == *target => {
                let taker = if let Favour::HandOver(to) = favour { *to } else { sponsor.who };
                let takers = self.ledger.during(taker, span).into_iter();
                takers
                    .map(|(taker, _)| {
                        sponsor.grants(favour, guest.clone(), &taker, (zone, self.has_approvals))
                    })
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// What `sponsor` could be told, with `saved` for what they may do.
    pub fn verdicts_on(&self, sponsor: &Account, asked: &Intent, span: &Span) -> Vec<Verdict> {
        let (email, mut found) = match asked {
            Intent::Invite { details, .. } => (Some(&details.email), vec![None]),
            Intent::Sponsor { favour: Favour::Correct(email), .. } => (Some(email), Vec::new()),
            _ => (None, Vec::new()),
        };
        let everyone = (0..self.ledger.ids.len()).flat_map(|who| self.ledger.during(who, span));
        found.extend(everyone.map(|(one, _)| Some(one)));
        let mut verdicts = Vec::new();
        for before in found {
            let but_by = before.as_ref().map(|one| one.who);
            for outcome in self.favours(sponsor, asked, before.as_ref(), (span, sponsor.now)) {
                match outcome {
                    Err(code) => verdicts.push(code),
                    Ok(after) if Some(&after) == before.as_ref() => verdicts.push("ok"),
                    Ok(_) => {
                        let is_taken =
                            email.is_some_and(|it| self.ledger.was_taken(it, but_by, span));
                        verdicts
                            .extend(is_taken.then_some("email_taken").into_iter().chain(["saved"]));
                    }
                }
            }
        }
        verdicts
    }

    pub fn must_be_approved(&self, intent: &Intent) -> bool {
        self.has_approvals
            && matches!(
                intent,
                Intent::Invite { .. } | Intent::Sponsor { favour: Favour::Correct(_), .. }
            )
    }

    /// The states in which a request's sponsor could have acted.
    pub fn askers(&self, request: usize, span: &Span) -> Vec<Account> {
        let states = self.ledger.during(self.ledger.requests[request].sponsor, span).into_iter();
        states.map(|(one, _)| one).filter(|one| one.state == State::Active).collect()
    }

    pub fn verdicts_of_approver(
        &self,
        caller: &Account,
        place: usize,
        approves: bool,
        span: &Span,
    ) -> Vec<Verdict> {
        let request = &self.ledger.requests[place];
        if !request.is_for(caller) || !request.is_open(span) {
            return vec!["404"];
        }
        let may_have_closed = request.closed.is_some() || *span.period().end() >= request.lapses;
        let mut verdicts = Vec::from_iter(may_have_closed.then_some("404"));
        if !approves {
            return [verdicts, vec!["ok"]].concat();
        }
        let states = self.ledger.during(request.sponsor, span);
        let is_in_the_way = |(sponsor, _): &(Account, _)| {
            sponsor.state != State::Active
                || sponsor.details.scope != request.about.scope
                || self.verdicts_on(sponsor, &request.asked, span).iter().any(|it| *it != "saved")
        };
        let has_moved = request.guest.is_some_and(|guest| {
            let mut states = self.ledger.during(guest, span).into_iter();
            states.any(|(one, _)| {
                (&one.details.email, one.details.scope)
                    != (&request.about.email, request.about.scope)
            })
        });
        verdicts.extend((has_moved || states.iter().any(is_in_the_way)).then_some("changed_since"));
        [verdicts, vec!["saved"]].concat()
    }

    /// What an approval may have made of `before`.
    pub fn approved(
        &self,
        (place, approvers): (usize, &[Account]),
        before: Option<&Account>,
        (span, now): (&Span, Instant),
    ) -> Vec<Result<Account, Verdict>> {
        let request = &self.ledger.requests[place];
        let is_due = request.closed.is_none() && request.is_open(span);
        Invariant::NoEscalation
            .require(is_due && request.guest == before.map(|one| one.who), || {
                format!("request {place} is closed, or is about someone else")
            });
        let askers = self.askers(place, span);
        let outcomes =
            askers.iter().flat_map(|it| self.favours(it, &request.asked, before, (span, now)));
        let signed = |mut after: Account| {
            let is_entitled = |one: &&Account| request.is_for(one) && one.covers(&after.details);
            let approver = approvers.iter().find(is_entitled).ok_or("404")?;
            after.history.push(("guest_approved", Some(approver.who)));
            Ok(after)
        };
        outcomes.map(|outcome| outcome.and_then(signed)).collect()
    }

    pub fn witness_requests(&mut self, intent: &Intent, writes: &[Write]) {
        for write in writes.iter().filter(|write| write.partition == "approvals") {
            let stored = write.item.is_some().then(|| write.document());
            let known = self.ledger.requests.iter_mut().find(|it| it.id == write.sort);
            match (known, stored) {
                (Some(_), Some(stored)) if stored["state"] == "waiting" => {}
                (Some(request), _) => drop(request.closed.get_or_insert(self.steps)),
                (None, stored) => {
                    let stored = stored.unwrap();
                    let who = |member: &str| self.ledger.who(stored[member].as_str()?);
                    let (sponsor, guest) = (who("sponsor").unwrap(), who("guest"));
                    // The guest may have moved since the sponsor's request read them.
                    let email = match intent {
                        Intent::Invite { details, .. } => &details.email,
                        _ => guest.map_or("", |guest| &self.ledger.saved(guest).details.email),
                    };
                    let scope =
                        ["north", "south"].into_iter().find(|it| stored["scopes"][0] == *it);
                    Invariant::Rules
                        .require(scope.is_some() != stored["scopes"][0].is_null(), || {
                            stored.to_string()
                        });
                    let about = Details { scope, ..Details::owner(email) };
                    let asked_at: Instant = stored["asked_at"].as_str().unwrap().parse().unwrap();
                    let (id, asked, lapses) =
                        (write.sort.clone(), intent.clone(), asked_at + LAPSES_AFTER);
                    self.ledger.requests.push(Request {
                        id,
                        sponsor,
                        asked,
                        guest,
                        about,
                        lapses,
                        closed: None,
                    });
                    self.count("requests made");
                }
            }
        }
    }
}
