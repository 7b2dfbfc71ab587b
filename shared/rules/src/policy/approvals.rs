//! A sponsor's request to let a guest in, and who may decide it.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_languages::Language;
use utoipa::ToSchema;

use super::{Admission, Caller};
use crate::{
    Conflict, Instant, Moment, Refusal, Result,
    catalog::Catalog,
    event::Event,
    index::Index,
    input::{Decision, GuestAddress, GuestCommand, NewGuest, ProfileEdit},
    lifecycle::{Approval, Change},
    profile::{ApiStatus, Details, Profile},
    request::Sent,
    value::{Email, RoleName, Scope, StaffId},
    window::{Bound, Window},
    wording,
};

const OVERDUE_AFTER: TimeDelta = TimeDelta::days(3);
const LAPSES_AFTER: TimeDelta = TimeDelta::days(14);
/// So that the sponsor can read how it ended.
const KEPT_FOR: TimeDelta = TimeDelta::days(30);

crate::named! {
    pub enum RequestState {
        Waiting,
        Approved,
        Refused,
        /// Nobody answered within 14 days.
        Lapsed,
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ApprovalRequest {
    /// A new guest gets the same one.
    pub id: StaffId,
    pub version: u64,
    pub sponsor: StaffId,
    /// Unless they are new.
    pub guest: Option<StaffId>,
    pub email: Email,
    pub state: RequestState,
    pub is_office_told: bool,
    pub kind: Admission,
    first_name: String,
    last_name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    language: Option<Language>,
    roles: Vec<RoleName>,
    scopes: Vec<Scope>,
    window: Window,
    reason: Option<String>,
    asked_at: Instant,
    /// The approving roles at that time, for when the guest's roles no longer name any.
    asked_of: BTreeSet<RoleName>,
    approvals: Vec<Approval>,
    refusal_reason: Option<String>,
}

/// A sponsor's request to let a guest in.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ApprovalRequest)]
#[non_exhaustive]
pub struct RequestView {
    pub id: StaffId,
    pub kind: Admission,
    pub state: RequestState,
    pub first_name: String,
    pub last_name: String,
    /// For the kind `address`, the new one.
    pub email: Email,
    pub roles: Vec<RoleName>,
    /// Null for the sponsor.
    pub scopes: Option<Vec<Scope>>,
    #[schema(value_type = Option<String>)]
    pub access_from: Option<Bound>,
    #[schema(value_type = Option<String>)]
    pub access_until: Option<Bound>,
    pub reason: Option<String>,
    pub sponsor_id: StaffId,
    pub sponsor_name: String,
    pub sponsor_email: Email,
    #[schema(value_type = String, format = DateTime)]
    pub asked_at: Instant,
    /// The roles whose holders have yet to approve it.
    pub awaiting: Vec<RoleName>,
    pub refusal_reason: Option<String>,
    #[serde(skip)]
    pub may_decide: bool,
}

impl RequestView {
    pub fn full_name(&self) -> String {
        wording::full_name(&self.first_name, &self.last_name)
    }
}

impl ApprovalRequest {
    /// By some of their history, oldest first. An address that they had given up by then was another's.
    pub fn is_about(&self, id: StaffId, history: &[Event]) -> bool {
        let names = |value: &Value| value.as_str() == Some(self.email.as_str());
        let mut moves =
            history.iter().filter_map(|event| Some((event.at, event.changes.get("email")?)));
        let last = moves.rfind(|(_, diff)| names(&diff.from) || names(&diff.to));
        let was_theirs = last.is_some_and(|(at, diff)| names(&diff.to) || self.asked_at < at);
        self.guest.map_or(was_theirs, |guest| guest == id)
    }

    pub const NOT_FOUND: Refusal = Refusal::NotFound("request");

    pub fn kept_until(&self) -> Instant {
        self.asked_at + KEPT_FOR
    }

    /// Whatever has been recorded, it lapses on time.
    pub fn is_waiting(&self, now: Instant) -> bool {
        self.state == RequestState::Waiting && now < self.asked_at + LAPSES_AFTER
    }

    pub fn is_overdue(&self, now: Instant) -> bool {
        self.state == RequestState::Waiting && self.asked_at + OVERDUE_AFTER <= now
    }

    pub fn replaces(&self, earlier: &Self) -> bool {
        match self.kind == Admission::Address && earlier.kind == Admission::Address {
            true => self.guest == earlier.guest,
            false => self.email == earlier.email,
        }
    }

    /// A copy to change, and save over this one.
    pub fn next(&self) -> Self {
        Self { version: self.version + 1, ..self.clone() }
    }

    /// For each role that is awaited, who could answer for it.
    pub fn approvers(&self, index: &Index, catalog: &Catalog, moment: Moment) -> Vec<Vec<StaffId>> {
        let holders = |role: &RoleName| {
            let holders = index.everyone(moment).holding(role);
            let near = holders.with_scopes(None, |scopes| Scope::cover(scopes, &self.scopes));
            near.only(|one| {
                one.status() == ApiStatus::Active
                    && one.sponsor().is_none()
                    && one.id() != self.sponsor
            })
            .ids()
        };
        self.awaited(catalog).iter().map(holders).collect()
    }

    fn awaited(&self, catalog: &Catalog) -> BTreeSet<RoleName> {
        let needed = Some(catalog.approving(&self.roles)).filter(|roles| !roles.is_empty());
        let needed = needed.unwrap_or_else(|| self.asked_of.clone());
        let left = Approval::awaited(needed.clone(), &self.approvals, &self.scopes);
        // The roles may have changed since, so that those approvals are enough and nobody has acted on them.
        if left.is_empty() && self.state == RequestState::Waiting { needed } else { left }
    }

    fn invitation(&self) -> Sent<NewGuest> {
        let Self { first_name, last_name, email, roles, window, reason, .. } = self.clone();
        Sent::sound(NewGuest(ProfileEdit {
            first_name: Some(first_name),
            one_name: Some(last_name.is_empty()),
            last_name: Some(last_name),
            email: Some(email),
            language: Some(self.language),
            roles: Some(roles),
            access_from: Some(window.from),
            access_until: Some(window.until),
            reason,
            ..ProfileEdit::default()
        }))
    }
}

impl Caller {
    /// Whether any role's guests must be approved.
    pub fn may_meet_requests(&self) -> bool {
        self.catalog.roles.values().any(|role| role.approved_by.is_some())
    }

    pub fn is_approver(&self) -> bool {
        let approving = self.catalog.approving(self.catalog.roles.keys());
        self.may_sponsor().is_ok() && self.held_roles().iter().any(|role| approving.contains(role))
    }

    /// The request that must take the place of a sponsor's `change`, if it needs approval.
    pub fn request_for(&self, id: StaffId, change: &Change) -> Result<Option<ApprovalRequest>> {
        let effect = change.effect();
        let asked_of = self.awaited_for(&effect);
        let Some(kind) = Admission::of(&effect).filter(|_| !asked_of.is_empty()) else {
            return Ok(None);
        };
        let reason = effect.by_actor.first().and_then(|event| event.reason.clone());
        if reason.is_none() && kind != Admission::Address {
            let why = t!(request_needs_reason);
            return Err(Refusal::invalid("reason", why));
        }
        let details = &effect.after.details;
        let mut window = details.final_term().clone();
        if kind == Admission::Address {
            window.from.clone_from(&details.window.from);
        }
        let Details { first_name, last_name, email, roles, scopes, .. } = details.clone();
        Ok(Some(ApprovalRequest {
            id,
            version: 1,
            sponsor: self.id(),
            guest: effect.before.map(|guest| guest.id),
            email,
            state: RequestState::Waiting,
            is_office_told: false,
            kind,
            first_name,
            last_name,
            // What they had already is not asked for, as they may choose again meanwhile.
            language: details
                .language
                .filter(|_| !effect.was(|it| it.details.language == details.language)),
            roles,
            scopes,
            window,
            reason,
            asked_at: self.moment.now,
            asked_of,
            approvals: Vec::new(),
            refusal_reason: None,
        }))
    }

    pub fn may_decide(&self, request: &ApprovalRequest) -> Result<()> {
        let awaited = request.awaited(&self.catalog);
        let is_theirs = self.may_sponsor().is_ok()
            && request.sponsor != self.id()
            && request.is_waiting(self.moment.now)
            && self.covers(&request.scopes)
            && self.held_roles().iter().any(|role| awaited.contains(role));
        if is_theirs { Ok(()) } else { Err(ApprovalRequest::NOT_FOUND) }
    }

    /// Whether it is one that the office should see to.
    pub fn oversees(&self, request: &ApprovalRequest) -> bool {
        self.may_manage_staff().is_ok()
            && self.covers(&request.scopes)
            && request.is_waiting(self.moment.now)
    }

    pub fn approve(
        &self,
        request: &ApprovalRequest,
        sent: &Sent<Decision>,
    ) -> Result<ApprovalRequest> {
        self.may_decide(request)?;
        let (mut request, awaited) = (request.next(), request.awaited(&self.catalog));
        let held = self.held_roles().iter().filter(|role| awaited.contains(role));
        let (reason, roles) = (sent.accept(Some)?.reason, Vec::from_iter(held.cloned()));
        request.approvals.retain(|given| given.roles.iter().any(|role| !roles.contains(role)));
        request.approvals.push(Approval {
            by: self.id(),
            reason,
            roles,
            scopes: self.scopes().to_vec(),
        });
        if Approval::awaited(awaited, &request.approvals, &request.scopes).is_empty() {
            request.state = RequestState::Approved;
        }
        Ok(request)
    }

    pub fn refuse(
        &self,
        request: &ApprovalRequest,
        sent: &Sent<Decision>,
    ) -> Result<ApprovalRequest> {
        self.may_decide(request)?;
        let refusal_reason = sent.accept(Some)?.reason;
        Ok(ApprovalRequest { state: RequestState::Refused, refusal_reason, ..request.next() })
    }

    /// What the sponsor, who is this caller, asked for, as they could do it now. `holder` has its
    /// address or, for a new address, is its guest.
    pub fn ask_again(&self, request: &ApprovalRequest, holder: Option<Profile>) -> Result<Change> {
        let (email, reason) = (Some(request.email.clone()), request.reason.clone());
        let address = GuestCommand::CorrectAddress(Sent::sound(GuestAddress { email, reason }));
        let mut change = match (request.kind, holder) {
            (_, holder) if holder.as_ref().map(|it| it.id) != request.guest => {
                Err(Conflict::RequestOutdated.into())
            }
            (Admission::Address, Some(guest)) => self.act_on_guest(guest, &address),
            (_, holder) => self.invite_guest(request.id, &request.invitation(), holder),
        }?;
        change.approved(&request.approvals);
        Ok(change)
    }

    pub fn view_own_request(&self, request: &ApprovalRequest) -> Result<RequestView> {
        let own = self.profile()?;
        (request.sponsor == own.id)
            .then(|| self.view_request(request, own))
            .ok_or(ApprovalRequest::NOT_FOUND)
    }

    /// For its sponsor, an approver or the office. `sponsor` is the one who asked.
    pub fn view_request(&self, request: &ApprovalRequest, sponsor: &Profile) -> RequestView {
        let has_lapsed =
            request.state == RequestState::Waiting && !request.is_waiting(self.moment.now);
        let (awaiting, may_decide) =
            (request.awaited(&self.catalog), self.may_decide(request).is_ok());
        let request = request.clone();
        RequestView {
            id: request.id,
            kind: request.kind,
            state: if has_lapsed { RequestState::Lapsed } else { request.state },
            first_name: request.first_name,
            last_name: request.last_name,
            email: request.email,
            roles: request.roles,
            scopes: Some(request.scopes).filter(|_| request.sponsor != self.id()),
            access_from: request.window.from,
            access_until: request.window.until,
            reason: request.reason,
            sponsor_id: request.sponsor,
            sponsor_name: sponsor.details.full_name(),
            sponsor_email: sponsor.details.email.clone(),
            asked_at: request.asked_at,
            awaiting: awaiting.into_iter().collect(),
            refusal_reason: request.refusal_reason,
            may_decide,
        }
    }
}
