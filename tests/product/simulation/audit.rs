//! Once the faults stop: everything owed gets done, and the API tells the model's story.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    details::{Details, Role},
    intent::Intent,
    invariant::Invariant,
    model::{Account, Who},
    pass::Kind,
    requests::{written, written_terms},
    world::World,
};

/// Just over the longest wait of a job that has failed.
const RECOVERY: TimeDelta = TimeDelta::minutes(61);
/// History that tells of no change: of accounts elsewhere, of mail, which can go twice, and of refusals.
/// Also that of legal holds, which only owners see.
const NOTES: [&str; 18] = [
    "account_linked",
    "account_unconfirmed",
    "account_not_found",
    "account_disabled",
    "account_closed",
    "account_reopened",
    "account_enabled",
    "account_left_closed",
    "account_failing",
    "invitation_sent",
    "invitation_renewed",
    "invitation_reminder_sent",
    "verification_sent",
    "reset_link_sent",
    "not_applied",
    "wrong_codes",
    "legal_hold_set",
    "legal_hold_lifted",
];

impl World {
    /// Two owners, a manager with a scope, two sponsors, a directory and an application.
    pub async fn found(&mut self, with_webhook: bool, with_connector: bool) {
        self.rescue().await;
        self.rescue().await;
        let pass = self.find_a_manager().await;
        self.alone(Intent::AddKey { pass }).await.unwrap().ok();
        self.alone(Intent::AddApplication { pass }).await.unwrap().ok();
        if with_webhook {
            self.alone(Intent::AddWebhook { pass }).await.unwrap().ok();
        }
        if with_connector {
            self.connect(pass).await;
        }

        for role in [Role::Head, Role::Visitor] {
            self.alone(Intent::AddRole { pass, role }).await.unwrap().ok();
        }
        for (name, role) in [("north", Role::Manager), ("head", Role::Head), ("dean", Role::Head)] {
            let email = format!("{name}@uni.example");
            let details = Details { role, scope: Some("north"), ..Details::owner(&email) };
            self.alone(Intent::Create { pass, details }).await.unwrap().ok();
            let who = self.accept(&email).await;
            self.alone(Intent::SignIn { who, email, phone: None }).await.unwrap().ok();
        }
    }

    pub async fn audit(&mut self) {
        self.note("the faults stop".to_owned());
        self.faults.share = 0.0;
        self.finish_tasks().await;
        self.move_clock(self.app.now() + RECOVERY);
        // Else what is on its way would hide a sweep that makes up for nothing.
        if self.chance(0.5) {
            self.undelivered.clear();
            self.messages().clear();
        }
        self.alone(Intent::Sweep).await;
        self.deliver_everything().await;
        if self.receivers.heard().elsewhere.is_some() {
            // A read that was stale is only made good by the read-back.
            self.move_clock(self.app.now() + RECOVERY);
            self.alone(Intent::Sweep).await;
            self.deliver_everything().await;
        }
        self.audit_receivers();
        self.audit_accounts();
        let pass = self.find_a_manager().await;
        for who in 0..self.ledger.ids.len() {
            let account = self.ledger.saved(who).clone();
            Invariant::StoredOnce
                .require(account.at(self.app.now()).history == account.history, || {
                    format!("the sweep has not recorded a boundary of person {who}")
                });
            self.audit_links(&account).await;
            self.audit_profile(pass, &account).await;
            self.audit_history(pass, &account).await;
        }
        self.alone(Intent::List { pass }).await;
    }

    /// A session of someone who manages all staff, through `owner add` if it has come to that.
    async fn find_a_manager(&mut self) -> usize {
        let now = self.app.now();
        let is_able = |one: &&Account| {
            let is_unhindered = one.details.scope.is_none() && one.phone.is_none();
            one.at(now).details.role.manages() && is_unhindered && one.at(now).can_sign_in()
        };
        let able = self.ledger.everyone().find(is_able).map(|one| one.who);
        let who = match able {
            Some(who) => who,
            None => self.rescue().await,
        };
        let email = self.ledger.saved(who).details.email.clone();
        self.alone(Intent::SignIn { who, email, phone: None }).await.unwrap().ok();
        self.ledger.passes.len() - 1
    }

    /// Makes an owner, who then sets their password.
    async fn rescue(&mut self) -> Who {
        let email = self.some_address();
        self.alone(Intent::AddOwner { email: email.clone() }).await;
        self.accept(&email).await
    }

    async fn accept(&mut self, email: &str) -> Who {
        let who = self.ledger.everyone().position(|one| one.details.email == email).unwrap();
        self.deliver_everything().await;
        let passes = &self.ledger.passes;
        let Some(pass) = passes.iter().rposition(|pass| pass.holder == who && pass.kind.is_link())
        else {
            Invariant::InvitationsSent.broken(format!("person {who} was sent nothing"))
        };
        self.alone(Intent::UseLink { pass }).await.unwrap().ok();
        who
    }

    async fn deliver_everything(&mut self) {
        loop {
            let intent = if !self.undelivered.is_empty() {
                // As Lambda would, in one batch.
                let (lane, _) = self.undelivered[0];
                let batch = self.undelivered.extract_if(.., |(of, _)| *of == lane);
                Intent::RunJobs { lane, records: batch.map(|(_, record)| record).collect() }
            } else if let Some(message) = self.messages().pop() {
                self.messages().retain(|other| *other != message);
                Intent::Deliver { message }
            } else {
                return;
            };
            self.alone(intent).await;
        }
    }

    /// Each link that is owed has been mailed, and one such works unless it has had time to expire.
    async fn audit_links(&mut self, account: &Account) {
        for kind in &account.owed {
            let wanted = Kind::Link(*kind, account.details.email.clone());
            let mut was_sent = false;
            for pass in (0..self.ledger.passes.len()).rev() {
                let sent = &self.ledger.passes[pass];
                if sent.holder == account.who
                    && sent.kind == wanted
                    && sent.eras.contains(&account.link_era)
                {
                    was_sent = was_sent
                        || *sent.expires.start() <= self.app.now()
                        || self.alone(Intent::OpenLink { pass }).await.unwrap().status == 200;
                }
            }
            Invariant::InvitationsSent
                .require(was_sent, || format!("person {} is owed {kind:?}", account.who));
        }
    }

    async fn audit_profile(&mut self, pass: usize, account: &Account) {
        let (shown, details) = (self.read(pass, account.who, "").await, &account.details);
        let address = json!(details.email);
        let expected = json!({
            "email": if account.is_erased { &shown["email"] } else { &address },
            "email_verified": account.is_verified,
            "roles": details.roles(),
            "scopes": details.scope.as_slice(),
            "second_factor": account.phone.is_some(),
            "access_from": written(&details.from),
            "access_until": written(&details.until),
            "later_windows": written_terms(&details.later),
            "status": account.state.status(),
        });
        let agrees =
            expected.as_object().unwrap().iter().all(|(name, value)| shown[name] == *value);
        Invariant::StoredOnce.require(agrees, || format!("{shown}\nis not\n{expected}"));
        let causes =
            Vec::from_iter(account.at(self.app.now()).causes.iter().map(ToString::to_string));
        let shown_causes = shown["suspension"]["causes"].as_array().cloned().unwrap_or_default();
        Invariant::StoredOnce
            .require(shown_causes == causes, || format!("{shown}\nlacks {causes:?}"));
        Invariant::InvitationsSent
            .require(shown["invitation"]["state"] != "sending", || shown.to_string());
    }

    async fn audit_history(&mut self, pass: usize, account: &Account) {
        let (mut shown, mut part) = (Vec::new(), "/events?limit=200".to_owned());
        loop {
            let page = self.read(pass, account.who, &part).await;
            for event in page["items"].as_array().unwrap() {
                let text = |member: &str| event[member].as_str().unwrap();
                shown.push((text("action").to_owned(), self.ledger.who(text("actor"))));
            }
            let Some(cursor) = page["next_cursor"].as_str() else { break };
            part = format!("/events?limit=200&cursor={cursor}");
        }
        let shown = shown.iter().rev().map(|(action, by)| (action.as_str(), *by));
        let shown = Vec::from_iter(shown.filter(|(action, _)| !NOTES.contains(action)));
        Invariant::StoredOnce.require(shown == account.history, || {
            format!("{shown:?}\nis not\n{:?}", account.history)
        });
    }

    async fn read(&mut self, pass: usize, target: Who, part: &str) -> Value {
        self.alone(Intent::Read { pass, target, part: part.to_owned() }).await.unwrap().ok()
    }
}
