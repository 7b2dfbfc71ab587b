//! Judging each reply.

use super::{
    details::{Edit, Role},
    directory::Sync,
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, Cause, Deed, LinkKind, State, Verdict},
    pass::{Kind, Pass},
    sponsors::Favour,
    world::{Attempt, World},
};
use crate::harness::Reply;

/// A request that keeps losing races gives up with a 503, having tried twenty times.
const LONG_CONTENTION: usize = 20;

fn verdict_of(intent: &Intent, reply: &Reply) -> String {
    let verdict = match (reply.status, intent) {
        (200..300, _) => "ok",
        (303, _) if reply.header("location").starts_with("/sign-in") => "401",
        (303, _) if reply.header("location").starts_with("/account/verify") => "unverified",
        (303, _) if reply.header("location").contains("code=") => "ok",
        (303, _) if reply.header("location").contains("temporarily_unavailable") => "503",
        (400, Intent::Exchange { .. }) if reply.json()["error"] == "invalid_grant" => "401",
        (409, _) if reply.json()["scimType"] == "uniqueness" => "email_taken",
        (409, _) => return reply.json()["code"].as_str().unwrap().to_owned(),
        (status, _) => return status.to_string(),
    };
    verdict.to_owned()
}

/// That is refused, though the directory's cause is added.
fn may_deactivate_someone_else(intent: &Intent) -> bool {
    matches!(intent, Intent::Manage { deed: Deed::Sync(Sync { active: Some(false), edit, successor, .. }), .. }
        if successor.is_some() || edit.email.is_some())
}

impl World {
    pub fn judge(&mut self, attempt: &Attempt, reply: &Reply) {
        let Attempt { intent, span, calls, faults, changed, .. } = attempt;
        let verdict = verdict_of(intent, reply);
        self.note(format!("#{} replies {verdict}", span.first_step));
        self.count(&format!("{} {verdict}", <&str>::from(intent)));
        match (verdict.as_str(), changed) {
            ("503", _) => {
                let has_cause = !faults.is_empty() || *calls >= LONG_CONTENTION;
                Invariant::Rules.require(has_cause, || reply.to_string());
            }
            ("ok", Some(_)) => {}
            ("email_taken", Some(_)) if may_deactivate_someone_else(intent) => {}
            (_, Some(_)) => Invariant::StoredOnce.broken(format!("it was saved, but {reply}")),
            (verdict, None) => self.judge_unsaved(attempt, verdict, reply),
        }
        if let Intent::Manage { target, deed, .. } = intent {
            match (verdict.as_str(), deed) {
                ("ok", _) if deed.ends_access() => self.watch_acknowledgement(*target, span),
                ("404", Deed::Sync(_) | Deed::Delete) => {}
                ("404", _) => self.count("refusals outside a scope"),
                _ => {}
            }
        }
        if let Intent::Sponsor { target, favour, .. } = intent {
            self.count(&format!("{} {verdict}", <&str>::from(favour)));
            if verdict == "ok" && matches!(favour, Favour::End) {
                self.watch_acknowledgement(*target, span);
            }
        }
        if verdict == "ok" {
            self.learn_from(attempt, reply);
        }
    }

    /// The states in which the holder of a pass that has worked could have been.
    pub fn admit(&self, pass: usize, span: &Span) -> Vec<Account> {
        let holders = self.ledger.holders(pass, span);
        if holders.is_empty() {
            let Pass { holder, kind, .. } = &self.ledger.passes[pass];
            let is_out = self.ledger.during(*holder, span).iter().all(|(one, _)| !kind.is_for(one));
            let invariant = if is_out { Invariant::Access } else { Invariant::NoRevival };
            invariant.broken(format!("pass {pass} of person {holder} worked"));
        }
        holders
    }

    fn judge_unsaved(&mut self, attempt: &Attempt, verdict: &str, reply: &Reply) {
        let Attempt { intent, span, .. } = attempt;
        let allowed = match (intent, intent.pass()) {
            (Intent::SignOut { .. }, _) if verdict == "ok" => return,
            (_, Some(pass)) if matches!(verdict, "401" | "410") => {
                return self.judge_refusal_of(pass, span, reply);
            }
            (_, Some(pass)) => {
                let callers = self.admit(pass, span);
                callers.iter().flat_map(|caller| self.verdicts(intent, caller, span)).collect()
            }
            (_, None) => self.verdicts_of_a_stranger(intent, span),
        };
        let invariant = match (verdict, intent) {
            ("ok", Intent::SignIn { .. }) => Invariant::Access,
            ("ok", _) if allowed.contains(&"saved") => Invariant::StoredOnce,
            _ => Invariant::Rules,
        };
        invariant
            .require(allowed.contains(&verdict), || format!("{reply}\nis none of {allowed:?}"));
    }

    fn judge_refusal_of(&mut self, pass: usize, span: &Span, reply: &Reply) {
        Invariant::Rules.require(self.ledger.could_have_failed(pass, span), || {
            format!("pass {pass} is alive, but {reply}")
        });
        // An extension that is under way as a window closes counts as made before it closed.
        let holder = self.ledger.passes[pass].holder;
        let may_extend = |intent: &Intent| match intent {
            Intent::Manage { target, .. } | Intent::Sponsor { target, .. } => *target == holder,
            _ => matches!(
                intent,
                Intent::RunJobs { .. } | Intent::Invite { .. } | Intent::Decide { .. }
            ),
        };
        let is_contested = self.ledger.was_saved_in(holder, span)
            || self.tasks.iter().any(|task| may_extend(&task.attempt.intent));
        if !is_contested {
            self.ledger.passes[pass].died.get_or_insert(self.steps);
        }
    }

    /// What `caller` could be told if nothing is saved. No reply is ever `saved`.
    fn verdicts(&self, intent: &Intent, caller: &Account, span: &Span) -> Vec<Verdict> {
        let taken = |email: Option<&String>, but_by| {
            let is_taken = email.is_some_and(|email| self.ledger.was_taken(email, but_by, span));
            if is_taken { "email_taken" } else { "saved" }
        };
        match intent {
            Intent::Authorize { .. } if !caller.is_verified => vec!["unverified"],
            Intent::Me { .. }
            | Intent::OpenLink { .. }
            | Intent::Authorize { .. }
            | Intent::Exchange { .. }
            | Intent::UserInfo { .. } => vec!["ok"],
            Intent::UseLink { pass } => match self.ledger.passes[*pass].kind {
                Kind::Link(LinkKind::Verify, _) => vec!["saved", "429"],
                _ => vec!["saved"],
            },
            Intent::OfferPhone { .. } if caller.phone.is_some() => vec!["422"],
            Intent::OfferPhone { .. } => vec!["ok", "429"],
            // The offer may have run out, or been replaced by another.
            Intent::ConfirmPhone { .. } => vec!["saved", "setup_not_started", "422"],
            Intent::Invite { .. } | Intent::Sponsor { .. } => {
                let asked =
                    |it| if it == "saved" && self.must_be_approved(intent) { "ok" } else { it };
                self.verdicts_on(caller, intent, span).into_iter().map(asked).collect()
            }
            Intent::Decide { request, approves, .. } => {
                self.verdicts_of_approver(caller, *request, *approves, span)
            }
            Intent::Answer { review, target, decision, .. } => {
                let on = |(one, _)| self.verdicts_on_row(caller, (*review, &one, *decision), span);
                self.ledger.during(*target, span).into_iter().flat_map(on).collect()
            }
            _ if !caller.details.role.manages() => vec!["403"],
            Intent::SetRetention { .. } if caller.details.role != Role::Owner => vec!["403"],
            // Nobody may match, or the reviewer may be gone or out of sight.
            Intent::StartReview { terms, .. } => {
                let is_free = terms.spares_protected || caller.details.role == Role::Owner;
                ["ok", "422"].into_iter().chain((!is_free).then_some("403")).collect()
            }
            Intent::EndUnanswered { review, .. } => self.verdicts_on_ending(caller, *review),
            Intent::Create { details, .. } if !caller.may_create(details) => vec!["403"],
            Intent::Create { details, .. } => vec![taken(Some(&details.email), None)],
            Intent::Post { details, .. } => {
                let states =
                    (0..self.ledger.ids.len()).flat_map(|who| self.ledger.during(who, span));
                let leavers = states.map(|(one, _)| one).filter(|one| one.is_described_by(details));
                let refusals = leavers.filter_map(|one| one.after_return(details).err());
                refusals.chain([taken(Some(&details.email), None)]).collect()
            }
            Intent::Manage { target, deed, .. } => {
                let verdict =
                    |(before, _): (Account, _)| match (caller.does(deed, before.clone()), deed) {
                        (Err(code), _) => code,
                        (Ok(after), _) if after == before => "ok",
                        _ if deed.ends_access() => "saved",
                        (
                            _,
                            Deed::Edit(Edit { email, .. })
                            | Deed::Sync(Sync { edit: Edit { email, .. }, .. }),
                        ) => taken(email.as_ref(), Some(*target)),
                        _ => "saved",
                    };
                let states = self.ledger.during(*target, span);
                let is_out =
                    states.iter().any(|(one, _)| one.causes.contains(&Cause::Provisioning));
                let refusal =
                    (is_out && may_deactivate_someone_else(intent)).then_some("email_taken");
                states.into_iter().map(verdict).chain(refusal).collect()
            }
            _ => vec!["ok"],
        }
    }

    fn verdicts_of_a_stranger(&self, intent: &Intent, span: &Span) -> Vec<Verdict> {
        let Intent::SignIn { who, email, .. } = intent else { return vec!["ok"] };
        let states = (0..self.ledger.ids.len()).flat_map(|who| self.ledger.during(who, span));
        let states = Vec::from_iter(states.map(|(one, _)| one));
        // Their address can change between the check of their password and that of their status.
        let is_known = |one: &&Account| one.details.email == *email && one.has_password;
        let known = Vec::from_iter(states.iter().filter(is_known).map(|one| one.who));
        let verdict = |one: &Account| match is_known(&one) {
            true if one.can_sign_in() => Some("ok"),
            _ if known.contains(&one.who) && one.state != State::Active => Some("403"),
            _ => None,
        };
        let is_unknown = states.iter().any(|one| one.who == *who && !is_known(&one));
        // Even a code from the right phone is refused a second time.
        let needs_code = states.iter().any(|one| is_known(&one) && one.phone.is_some());
        let verdicts =
            states.iter().filter_map(verdict).chain((is_unknown || needs_code).then_some("401"));
        // A sign-in that a fault cuts short counts as a failure, and so can lead to a wait.
        verdicts.chain(["429"]).collect()
    }
}
