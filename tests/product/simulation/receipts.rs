//! Keeping what a request that succeeded has handed out.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    batches::{Batch, Row, Stage},
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, Deed},
    pass::{Grant, Kind, Pass},
    world::{Attempt, World},
};
use crate::{
    harness::{Authenticator, Fault, Reply, column, instant},
    oidc::party::{Party, answer, text},
};

impl World {
    pub fn learn_from(&mut self, attempt: &Attempt, reply: &Reply) {
        let Attempt { intent, span, faults, signed_in, .. } = attempt;
        let member = |name| text(&reply.json(), name).to_owned();
        match intent {
            Intent::SignIn { phone, .. } => {
                let states = self.ledger.during(signed_in.unwrap(), span).into_iter();
                let is_proved = |one: &Account| {
                    one.can_sign_in() && one.phone.is_none_or(|own| Some(own) == *phone)
                };
                let holders = Vec::from_iter(states.map(|(one, _)| one).filter(is_proved));
                if holders.iter().any(|one| one.phone.is_some()) {
                    self.count("sign-ins with a code");
                }
                self.keep(Kind::Session, &member("token"), span, &holders);
            }
            Intent::OfferPhone { pass } => {
                let phone = Authenticator { secret: member("secret"), recovery_codes: Vec::new() };
                self.ledger.phones.push((*pass, phone));
            }
            Intent::SignOut { pass } => {
                if self.app.now() < *self.ledger.passes[*pass].expires.start() {
                    self.receivers.heard().note_sign_out(*pass);
                }
                self.ledger.passes[*pass].died.get_or_insert(self.steps);
            }
            Intent::Authorize { pass } => {
                let (kind, holders) =
                    (Kind::OfApplication(Grant::Code, *pass), self.admit(*pass, span));
                self.keep(kind, &answer(reply)["code"], span, &holders);
            }
            Intent::Exchange { pass } => {
                let holders = self.admit(*pass, span);
                let offered = &mut self.ledger.passes[*pass];
                let has_grace = |at| {
                    matches!(offered.kind, Kind::OfApplication(Grant::Refresh, _))
                        && span.times[0] <= at + chrono::TimeDelta::seconds(30)
                };
                Invariant::NoRevival.require(offered.exchanged_at.is_none_or(has_grace), || {
                    format!("pass {pass} was spent")
                });
                offered.exchanged_at.get_or_insert(self.app.now());
                let Kind::OfApplication(_, session) = offered.kind else { unreachable!() };
                if offered.kind == Kind::OfApplication(Grant::Code, session) {
                    self.receivers.heard().note_visit(
                        &member("id_token"),
                        span.times[0],
                        *pass,
                        session,
                    );
                }
                for (grant, name) in
                    [(Grant::Refresh, "refresh_token"), (Grant::Access, "access_token")]
                {
                    self.keep(Kind::OfApplication(grant, session), &member(name), span, &holders);
                }
            }
            Intent::AddKey { .. } => {
                let directory = Account::of_the_directory(self.app.now());
                self.keep(Kind::Key, &member("secret"), span, std::slice::from_ref(&directory));
                self.ledger.directory = (member("id"), vec![(0, directory)]);
            }
            Intent::AddApplication { .. } => self.party = Some(Party::of(&self.app, &reply.json())),
            Intent::AddWebhook { .. } => self.receivers.heard().has_webhook = true,
            Intent::PreviewBulk { pass, targets, deed } => {
                let rows = targets.iter().map(|who| Row::Bulk(*who, deed.clone()));
                self.keep_batch(*pass, rows.collect(), span, reply);
            }
            Intent::PreviewImport { pass, lines } => {
                self.keep_batch(
                    *pass,
                    lines.iter().cloned().map(Row::Import).collect(),
                    span,
                    reply,
                );
            }
            Intent::PreviewUndo { pass, batch } => {
                let reached = self.ledger.batches[*batch].reached.iter();
                let rows = reached.map(|who| Row::Bulk(*who, Deed::Undo(*batch)));
                self.keep_batch(*pass, rows.collect(), span, reply);
            }
            Intent::List { pass } => {
                let (items, callers) = (reply.json()["items"].take(), self.admit(*pass, span));
                let ids = column(items.as_array().unwrap(), "id");
                let is_in_reach = |item: &Value| {
                    let covers = |caller: &Account| {
                        caller.details.scope.is_none_or(|own| item["scopes"] == json!([own]))
                    };
                    callers
                        .iter()
                        .any(|caller| covers(caller) || item["id"] == self.ledger.ids[caller.who])
                };
                Invariant::Rules.require(items.as_array().unwrap().iter().all(is_in_reach), || {
                    reply.to_string()
                });
                // A new name moves someone in the order, which can show them twice or not at all.
                let moved = self.ledger.renamed();
                let is_whole = faults.contains(&Fault::StaleIndex)
                    || callers.iter().any(|caller| caller.details.scope.is_some())
                    || ids.len() + moved >= self.ledger.existed_before(span);
                let has_no_repeat = BTreeSet::from_iter(&ids).len() + moved >= ids.len();
                Invariant::Rules.require(is_whole && has_no_repeat, || reply.to_string());
            }
            _ => {}
        }
    }

    fn keep_batch(&mut self, pass: usize, rows: Vec<Row>, span: &Span, reply: &Reply) {
        let (shown, is_file) = (reply.json(), matches!(rows[0], Row::Import(_)));
        let people = (0..self.ledger.ids.len()).filter(|_| is_file);
        let seen = people.flat_map(|who| self.ledger.during(who, span)).map(|(one, _)| one);
        let batch = Batch {
            id: text(&shown, "id").to_owned(),
            by: self.ledger.passes[pass].holder,
            rows,
            stage: Stage::Previewed,
            preview: span.clone(),
            seen: seen.collect(),
            kept_until: instant(text(&shown, "expires_at")) + TimeDelta::days(1),
            next: 0,
            reached: Vec::new(),
        };
        self.note(format!("  batch {}: {}", self.ledger.batches.len(), shown["counts"]));
        self.ledger.batches.push(batch);
    }

    fn keep(&mut self, kind: Kind, token: &str, span: &Span, holders: &[Account]) {
        match Pass::new(kind, token, span, holders) {
            Some(pass) => self.give(pass),
            None => Invariant::Access
                .broken("someone who is not active, or gave no code, signed in".to_owned()),
        }
    }
}
