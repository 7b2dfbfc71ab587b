//! Access reviews: who decides a row, and that a decision only ever takes away.

use chrono::{Days, NaiveDate};
use serde_json::Value;

use super::{
    access::Access,
    details::{Details, Role},
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, Cause, Instant, State, Verdict, Who},
    terms::midnight,
    world::World,
};
use crate::harness::Write;

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Decision {
    Keep,
    RemoveRoles(Role),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// Otherwise each guest's sponsor.
    pub reviewer: Option<Who>,
    pub due: NaiveDate,
    pub ends_unanswered: bool,
    pub spares_protected: bool,
}

pub struct Review {
    pub id: String,
    starter: Who,
    terms: Terms,
    overdue: Instant,
    /// Each with the roles that they had when it started.
    rows: Vec<(Who, Value)>,
    answered: Vec<Who>,
    /// As stored. It is null until then.
    status: Value,
    /// Who gave the word to end the unanswered.
    ender: Option<Who>,
}

impl Account {
    fn could_end(&self, other: &Self) -> bool {
        self.state == State::Active
            && self.who != other.who
            && other.details.role != Role::Owner
            && self.may_create(&other.details)
    }

    fn reviewed(mut self, decision: Decision, by: Who) -> Self {
        match decision {
            Decision::Keep => {}
            Decision::RemoveRoles(role) => self.replace(self.details.without(role), Some(by)),
            Decision::End => self.hold(!self.causes.contains(&Cause::ByHand), Some(by)),
        }
        self.history.push(("reviewed", Some(by)));
        self
    }
}

impl World {
    pub async fn reviewing(&mut self) -> Option<Intent> {
        let is_live = |it: &Review| it.status == "open" || it.status == "waiting";
        let place = self.ledger.reviews.iter().rposition(is_live);
        if self.ledger.reviews.last().is_some_and(|it| it.status == "ending") && self.chance(0.8) {
            return self.delivery_about("unanswered").or(Some(Intent::Sweep));
        }
        let Some(review) = place.filter(|_| self.chance(0.93)) else { return self.starting() };
        let Review { starter, terms, overdue, rows, answered, .. } = &self.ledger.reviews[review];
        let (starter, overdue, now) = (*starter, *overdue, self.app.now());
        let wants_guest = terms.reviewer.is_none();
        if answered.len() >= 5 && terms.ends_unanswered {
            if now < overdue && self.chance(0.7) {
                self.finish_tasks().await;
                self.move_clock(overdue);
            }
            let is_entitled = |one: &Account| one.who == starter || one.details.role == Role::Owner;
            return self.asked_by(is_entitled, |pass| Intent::EndUnanswered { pass, review });
        }
        let people = rows.iter().map(|(who, _)| self.ledger.saved(*who).at(now));
        let people = people.filter(|one| !answered.contains(&one.who) || one.who == self.focus);
        let mut people = Vec::from_iter(people);
        self.rng.shuffle(&mut people);
        if self.chance(0.6) {
            let is_guest = |one: &Account| wants_guest && one.details.sponsor.is_some();
            people.sort_by_key(|one| (is_guest(one), one.details.earlier_role.is_some()));
        }
        // Nobody may decide their own row.
        let has_row =
            |pass: &usize| people.iter().any(|it| it.who == self.ledger.passes[*pass].holder);
        let own = self.sessions_of(|_| true).into_iter().rfind(has_row);
        if let Some(pass) = own.filter(|_| self.chance(0.2)) {
            let target = self.ledger.passes[pass].holder;
            return Some(Intent::Answer { pass, review, target, decision: Decision::Keep });
        }
        let Some(one) = people.pop() else { return self.starting() };
        let role = one.details.earlier_role.filter(|_| self.rng.bool()).unwrap_or(one.details.role);
        let decision = match self.rng.usize(..9) {
            0 => Decision::RemoveRoles(role),
            _ if one.details.earlier_role.is_some() => Decision::RemoveRoles(role),
            1..5 => Decision::Keep,
            _ => Decision::End,
        };
        let (target, span) = (one.who, self.span());
        let deciders = self.ledger.everyone().filter(|by| self.decides(by, review, &one, &span).0);
        let deciders = Vec::from_iter(deciders.map(|by| by.who));
        let answer = |pass| Intent::Answer { pass, review, target, decision };
        self.asked_by(|by| deciders.contains(&by.who), answer).or_else(|| self.starting())
    }

    /// First there must be someone with a role to spare, and now and then a new guest.
    fn starting(&mut self) -> Option<Intent> {
        let (now, manages) = (self.app.now(), |one: &Account| one.details.role.manages());
        let has_two = |one: &Account| one.details.earlier_role.is_some() && !manages(one);
        if !self.ledger.everyone().any(has_two) {
            let details = Details {
                name: self.steps,
                role: Role::Head,
                earlier_role: Some(Role::Visitor),
                role_until: self.some_role_end(Role::Head).map(|end| (Role::Head, Some(end))),
                scope: Some("north"),
                ..Details::owner(&format!("r{}@uni.example", self.steps))
            };
            return self.asked_by(manages, |pass| Intent::Create { pass, details });
        }
        let is_sponsored = |one: &Account| {
            let can_answer = |who| self.ledger.saved(who).at(now).can_sign_in();
            one.at(now).state != State::Suspended && one.details.sponsor.is_some_and(can_answer)
        };
        let has_guest = self.ledger.everyone().any(is_sponsored);
        if !has_guest && self.chance(0.6) {
            return self.sponsoring();
        }
        let share = if has_guest { 0.3 } else { 0.9 };
        let reviewer = self.rng.choice(self.sessions_of(|_| true)).filter(|_| self.chance(share));
        let terms = Terms {
            reviewer: reviewer.map(|pass| self.ledger.passes[pass].holder),
            due: now.with_timezone(&self.zone()).date_naive() + Days::new(self.rng.u64(1..20)),
            ends_unanswered: self.chance(0.7),
            spares_protected: self.chance(0.6),
        };
        self.asked_by(manages, |pass| Intent::StartReview { pass, terms })
    }

    /// Whether the row could have been `by`'s, and whether it could have been someone else's.
    fn decides(&self, by: &Account, review: usize, one: &Account, span: &Span) -> (bool, bool) {
        let Review { starter, terms, .. } = &self.ledger.reviews[review];
        let reviewer = terms.reviewer.or(one.details.sponsor).filter(|who| *who != one.who);
        let mut is_theirs = Vec::new();
        for (starter, _) in self.ledger.during(*starter, span) {
            if !starter.could_end(one) {
                is_theirs.push(by.details.role == Role::Owner && by.who != one.who);
                continue;
            }
            for (asked, _) in self.ledger.during(reviewer.unwrap_or(starter.who), span) {
                let decider = if asked.state == State::Active { asked.who } else { starter.who };
                is_theirs.push(by.who == decider);
            }
        }
        (is_theirs.contains(&true) && !one.is_erased, is_theirs.contains(&false) || one.is_erased)
    }

    /// What `by` could be told about the row of `one`, with `saved` for what they may do.
    pub fn verdicts_on_row(
        &self,
        by: &Account,
        (place, one, decision): (usize, &Account, Decision),
        span: &Span,
    ) -> Vec<Verdict> {
        let review = &self.ledger.reviews[place];
        let (may, may_not) = self.decides(by, place, one, span);
        let is_late = |now| !review.terms.ends_unanswered && now >= review.overdue;
        let is_closed = review.status == "ending" || review.status == "closed";
        let is_sound = |role: Role| {
            let (_, roles) = review.rows.iter().find(|(who, _)| *who == one.who).unwrap();
            let is_shown = roles.as_array().unwrap().contains(&role.name().into());
            is_shown && one.details.roles() != [role.name()]
        };
        let (outcome, may_add) = match decision {
            Decision::RemoveRoles(role) if !is_sound(role) => ("422", false),
            // When the role that is left ends, the clock would give them another.
            Decision::RemoveRoles(role) => {
                ("saved", one.details.without(role).role_until.is_some())
            }
            _ => ("saved", false),
        };
        let is_answered = review.answered.contains(&one.who);
        let verdicts = [
            ("404", may_not),
            ("review_closed", may && (is_closed || is_late(*span.period().end()))),
            ("already_decided", may && is_answered),
            ("403", may && may_add),
            (
                outcome,
                may && (outcome == "422" || !is_closed && !is_answered && !is_late(span.times[0])),
            ),
        ];
        verdicts.into_iter().filter_map(|(verdict, is)| is.then_some(verdict)).collect()
    }

    /// What a review makes of `before`, if it is a review that saves them.
    pub fn review_applied(
        &mut self,
        (intent, span): (&Intent, &Span),
        callers: &[Account],
        before: &Account,
        (stored, writes): (&Value, &[Write]),
    ) -> Option<Account> {
        let write = writes.iter().find(|write| write.sort.starts_with("answer#"))?;
        let (place, who) = (self.review_of(write)?, before.who);
        let (decision, by) = if let Intent::Answer { review, target, decision, .. } = *intent {
            let row = (review, before, decision);
            let may = |by: &&Account| self.verdicts_on_row(by, row, span).contains(&"saved");
            let by = callers.iter().find(may).filter(|_| (review, target) == (place, who));
            (decision, by.map(|by| by.who))
        } else {
            self.count("unanswered rows ended");
            let Review { ender, answered, .. } = &self.ledger.reviews[place];
            let may =
                |by: &Who| self.ledger.during(*by, span).iter().any(|it| it.0.could_end(before));
            (Decision::End, ender.filter(may).filter(|_| !answered.contains(&who)))
        };
        let by = by.unwrap_or_else(|| {
            Invariant::Rules.broken(format!("the row of person {who} is not theirs to decide"))
        });
        self.watch_review(before, stored);
        self.count(&format!("rows decided as {}", <&str>::from(decision)));
        if self.ledger.reviews[place].terms.reviewer.is_none() && before.details.sponsor == Some(by)
        {
            self.count("rows decided by a sponsor");
        }
        self.ledger.reviews[place].answered.push(who);
        if decision == Decision::End {
            self.ledger.watches.entry(who).or_default().hear_an_end();
        }
        Some(before.clone().reviewed(decision, by))
    }

    /// Whatever was decided. What someone who is suspended would come back to counts too.
    fn watch_review(&self, before: &Account, stored: &Value) {
        let (earlier, zone) = (self.ledger.stored(before.who), self.zone());
        let (mut was, mut is) = (earlier.clone(), stored.clone());
        let (had, has) = (was["standing"].take(), is["standing"].take());
        let gains = Access::of(&is, zone).gains_over(&Access::of(&was, zone), before.now);
        let mut causes = had["causes"].as_object().into_iter().flat_map(|causes| causes.keys());
        let lifts = causes.any(|cause| has["causes"].get(cause).is_none());
        Invariant::ReviewOnlyTakes.require(gains.is_empty() && !lifts, || {
            format!("person {} gains {gains:?}, and goes from {had} to {has}", before.who)
        });
    }

    fn review_of(&self, write: &Write) -> Option<usize> {
        let id = write.partition.strip_prefix("review#").unwrap_or(&write.sort);
        self.ledger.reviews.iter().position(|review| review.id == id)
    }

    pub fn witness_reviews(&mut self, intent: &Intent, writes: &[Write]) {
        let by = intent.pass().map(|pass| self.ledger.passes[pass].holder);
        for write in writes.iter().filter(|write| write.partition.starts_with("review")) {
            match (self.review_of(write), intent) {
                (None, Intent::StartReview { terms, .. }) => {
                    let row = |it: &Value| {
                        (self.ledger.who(it["id"].as_str().unwrap()).unwrap(), it["roles"].clone())
                    };
                    let review = Review {
                        id: write.partition.replace("review#", ""),
                        starter: by.unwrap(),
                        terms: *terms,
                        overdue: midnight(terms.due + Days::new(1), self.zone()),
                        rows: write.document().as_array().unwrap().iter().map(row).collect(),
                        answered: Vec::new(),
                        status: Value::Null,
                        ender: None,
                    };
                    self.ledger.reviews.push(review);
                }
                (Some(place), _) if write.partition == "reviews" => {
                    let review = &mut self.ledger.reviews[place];
                    review.status = write.document()["stored_status"].take();
                    if let Intent::EndUnanswered { .. } = intent {
                        let is_due =
                            review.terms.ends_unanswered && self.app.now() >= review.overdue;
                        Invariant::Rules
                            .require(is_due, || "it is too soon to end anyone".to_owned());
                        review.ender = by;
                    }
                }
                _ => {}
            }
        }
    }

    pub fn verdicts_on_ending(&self, by: &Account, review: usize) -> Vec<Verdict> {
        match by.who == self.ledger.reviews[review].starter || by.details.role == Role::Owner {
            true => vec!["ok", "review_not_waiting", "review_closed"],
            false => vec!["403", "404"],
        }
    }
}
