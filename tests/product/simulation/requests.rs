//! The request that carries out each intent.

use serde_json::{Value, json};

use super::{
    batches::Row,
    details::{Details, Edit, End, Role},
    directory::Sync,
    files::csv,
    intent::Intent,
    model::{Deed, LinkKind, State},
    pass::{Grant, Kind},
    receivers::{LOGOUT, WEBHOOK},
    reviews::Decision,
    sponsors::{Favour, SPONSOR_DAYS},
    terms::Term,
    world::World,
};
use crate::{
    harness::{Client, PASSWORD, Request, upload},
    oidc::party::CALLBACK,
};

const EXTENSION: &str = "urn:ietf:params:scim:schemas:extension:staffroom:2.0:User";

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Staff => "staff::general",
            Self::Visitor => "staff::visitor",
            Self::Head => "staff::head",
            Self::Manager => "admin::people",
            Self::Owner => "admin::owner",
        }
    }
}

impl State {
    pub fn status(self) -> &'static str {
        match self {
            Self::Waiting | Self::Invited => "user::inactive",
            Self::Active => "user::active",
            Self::Suspended => "user::suspended",
        }
    }
}

impl Details {
    pub fn roles(&self) -> Vec<&'static str> {
        self.earlier_role.into_iter().chain([self.role]).map(Role::name).collect()
    }
}

impl LinkKind {
    pub const ALL: [Self; 3] = [Self::Confirm, Self::Verify, Self::Reset];

    pub fn path(self) -> &'static str {
        match self {
            Self::Confirm => "/confirm/",
            Self::Verify => "/verify/",
            Self::Reset => "/reset/",
        }
    }
}

pub fn written(end: &End) -> Value {
    json!(end.as_ref().map(|(written, _)| written))
}

pub fn written_terms(terms: &[Term]) -> Value {
    let term = |(from, until): &Term| json!({"access_from": written(from), "access_until": written(until)});
    terms.iter().map(term).collect()
}

impl World {
    pub fn request(&self, intent: &Intent) -> Request {
        let nobody = self.app.anonymous();
        let Some(pass) = intent.pass().map(|pass| &self.ledger.passes[pass]) else {
            return match intent {
                Intent::SignIn { email, phone, .. } => {
                    let code = phone.map(|phone| self.code_from(phone));
                    nobody.post(
                        "/api/v1/sessions",
                        json!({"email": email, "password": PASSWORD, "code": code}),
                    )
                }
                Intent::AskForReset { email } => {
                    nobody.post("/api/v1/password-resets", json!({"email": email}))
                }
                _ => unreachable!("{intent:?} is not a request"),
            };
        };
        let (token, party) = (&pass.token, || self.party.as_ref().unwrap());
        match (&pass.kind, intent) {
            (Kind::Link(kind, _), Intent::OpenLink { .. }) => {
                nobody.get(&format!("{}{token}", kind.path()))
            }
            (Kind::Link(kind, _), _) => nobody
                .post(&format!("/api/v1{}{token}", kind.path()), json!({"password": PASSWORD})),
            (Kind::OfApplication(Grant::Code, _), _) => party().exchange(token),
            (Kind::OfApplication(Grant::Refresh, _), _) => {
                party().refresh(&json!({"refresh_token": token}))
            }
            (Kind::OfApplication(Grant::Access, _), _) => {
                party().userinfo(&json!({"access_token": token}))
            }
            (Kind::Key, _) => {
                let request = self.scim_request(&nobody, intent);
                request.header("authorization", &format!("Bearer {token}"))
            }
            (Kind::Session, Intent::Authorize { .. }) => {
                party().authorize(&nobody.with_token(token), &[])
            }
            (Kind::Session, _) => self.api_request(&nobody.with_token(token), intent),
        }
    }

    fn api_request(&self, client: &Client, intent: &Intent) -> Request {
        let ids = &self.ledger.ids;
        let staff = |who: &usize, part: &str| format!("/api/v1/staff/{}{part}", ids[*who]);
        match intent {
            Intent::Create { details, .. } => {
                let mut body = members(&Edit::giving(details));
                body["roles"] = json!(details.roles());
                client.post("/api/v1/staff", named(details, body))
            }
            Intent::Invite { details, .. } => {
                let mut body = members(&Edit::dates(details.term()));
                (body["email"], body["roles"]) = (json!(details.email), json!(details.roles()));
                body["reason"] = json!("A visit");
                client.post("/api/v1/sponsored", named(details, body))
            }
            Intent::Sponsor { target, favour, .. } => {
                let guest = |part: &str| format!("/api/v1/sponsored/{}{part}", ids[*target]);
                match favour {
                    Favour::Renew(day) => {
                        client.post(&guest("/renew"), json!({"access_until": written(day)}))
                    }
                    Favour::Resend => client.post(&guest("/invitation"), json!({})),
                    Favour::End => client.post(&guest("/end"), json!({})),
                    Favour::Correct(email) => client.patch(&guest(""), json!({"email": email})),
                    Favour::HandOver(to) => client.post(&guest("/hand-over"), json!({"sponsor_id": ids[*to]})),
                }
            }
            Intent::Decide { request, approves, .. } => {
                let (id, verdict) = (&self.ledger.requests[*request].id, if *approves { "approve" } else { "refuse" });
                client.post(&format!("/api/v1/approvals/{id}/{verdict}"), json!({}))
            }
            Intent::Manage { target, deed, .. } => {
                let (part, body) = match deed {
                    Deed::Edit(edit) => return client.patch(&staff(target, ""), members(edit)),
                    Deed::LegalHold(holds) => return client.patch(&staff(target, ""), json!({"legal_hold": holds})),
                    Deed::Reactivate(dates) => ("/reactivate", members(dates)),
                    Deed::Resend => ("/invitation", json!({})),
                    Deed::Activate => ("/activate", json!({})),
                    Deed::Suspend => ("/suspend", json!({})),
                    Deed::Hold => ("/suspend", json!({"hold": true})),
                    Deed::ResetSignIn => ("/reset-sign-in", json!({})),
                    Deed::Erase => ("/erase", json!({})),
                    _ => unreachable!("{deed:?} is for the directory or a bulk action"),
                };
                client.post(&staff(target, part), body)
            }
            Intent::PreviewBulk { targets, deed, .. } => {
                let (action, mut body) = match deed {
                    Deed::Edit(dates) => ("dates", members(dates)),
                    Deed::Reactivate(dates) => ("reactivate", members(dates)),
                    Deed::Suspend => ("suspend", json!({})),
                    Deed::Hold => ("suspend", json!({"hold": true})),
                    Deed::TakeRole(role) => ("remove_roles", json!({"roles": [role.name()]})),
                    _ => ("resend", json!({})),
                };
                body["action"] = json!(action);
                body["ids"] = targets.iter().map(|who| ids[*who].as_str()).collect();
                client.post("/api/v1/bulk-actions", body)
            }
            Intent::PreviewImport { lines, .. } => upload(client, "", csv(lines, ids)),
            Intent::PreviewUndo { batch, .. } => {
                let id = &self.ledger.batches[*batch].id;
                client.post(&format!("/api/v1/bulk-actions/{id}/undo"), json!({}))
            }
            Intent::Apply { batch, .. } => {
                let batch = &self.ledger.batches[*batch];
                let (kind, body) = match &batch.rows[0] {
                    Row::Bulk(..) => ("bulk-actions", json!({})),
                    Row::Import(line) => ("imports", json!({
                        "skip_errors": true,
                        "accept_doubts": true,
                        "suspend_leavers": line.choices.suspend_leavers,
                        "reactivate_ended": line.choices.reactivate_ended,
                    })),
                };
                client.post(&format!("/api/v1/{kind}/{}/apply", batch.id), body)
            }
            Intent::StartReview { terms, .. } => client.post("/api/v1/reviews", json!({
                "name": "Spring",
                "filter": if terms.spares_protected { json!({"protected": false}) } else { json!({}) },
                "reviewer": terms.reviewer.map_or("sponsor", |who| &ids[who]),
                "due": terms.due,
                "unanswered": if terms.ends_unanswered { "end" } else { "keep" },
            })),
            Intent::Answer { review, target, decision, .. } => {
                let roles = if let Decision::RemoveRoles(role) = decision { vec![role.name()] } else { Vec::new() };
                let row = format!("/api/v1/reviews/{}/rows/{}", self.ledger.reviews[*review].id, ids[*target]);
                client.post(&row, json!({"decision": <&str>::from(decision), "roles": roles}))
            }
            Intent::EndUnanswered { review, .. } => {
                let id = &self.ledger.reviews[*review].id;
                client.post(&format!("/api/v1/reviews/{id}/close"), json!({"unanswered": "end"}))
            }
            Intent::SetRetention { months: [staff, guests], .. } => {
                client.put("/api/v1/retention", json!({"staff_months": staff, "guest_months": guests}))
            }
            Intent::AddRole { role, .. } => {
                let body = match role {
                    Role::Head => json!({"can_sponsor": true}),
                    _ => json!({"sponsor_days": SPONSOR_DAYS, "approved_by": self.has_approvals.then_some(Role::Head.name())}),
                };
                client.put(&format!("/api/v1/roles/{}", role.name()), body)
            }
            Intent::AddKey { .. } => client
                .post("/api/v1/api-keys", json!({"name": "HR", "roles": [Role::Manager.name()]})),
            Intent::AddApplication { .. } => {
                client.post("/api/v1/apps", json!({"name": "Library", "redirect_uris": [CALLBACK], "backchannel_logout_uri": LOGOUT}))
            }
            Intent::AddWebhook { .. } => client.post("/api/v1/webhooks", json!({"url": WEBHOOK})),
            Intent::AddConnector { .. } => {
                let settings = self.receivers.heard().elsewhere.as_ref().unwrap().directory.settings();
                client.post("/api/v1/connectors", settings)
            }
            Intent::StartConnector { id, .. } => client.post(&format!("/api/v1/connectors/{id}/start"), json!({})),
            Intent::OfferPhone { .. } => {
                client.post("/api/v1/me/second-factor", json!({"password": PASSWORD}))
            }
            Intent::ConfirmPhone { phone, .. } => client
                .post("/api/v1/me/second-factor/confirm", json!({"code": self.code_from(*phone)})),
            Intent::List { .. } => client.get("/api/v1/staff"),
            Intent::Read { target, part, .. } => client.get(&staff(target, part)),
            Intent::Me { .. } => client.get("/api/v1/me"),
            Intent::SignOut { .. } => client.delete("/api/v1/sessions/current"),
            _ => unreachable!("{intent:?} is not for a session"),
        }
    }

    fn code_from(&self, phone: usize) -> String {
        self.ledger.phones[phone].1.code(&self.app)
    }

    fn scim_request(&self, client: &Client, intent: &Intent) -> Request {
        let user = |who: &usize| format!("/scim/v2/Users/{}", self.ledger.ids[*who]);
        match intent {
            Intent::Post { details, .. } => {
                let edit = Edit::giving(details);
                let mut body = attributes(Some(details.name), details.external_id, &edit);
                body["userName"] = json!(format!("user{}", self.steps));
                client.post("/scim/v2/Users", body)
            }
            Intent::Manage { target, deed: Deed::Delete, .. } => client.delete(&user(target)),
            Intent::Manage { target, deed: Deed::Sync(sync), .. } => {
                let Sync { active, edit, successor, has_fault } = sync;
                let mut value = attributes(*successor, *successor, edit);
                value["active"] = json!(active);
                let fault = has_fault.then(|| json!({"op": "remove", "path": "userName"}));
                let operations =
                    fault.into_iter().chain([json!({"op": "replace", "value": value})]);
                client.patch(&user(target), json!({"Operations": Vec::from_iter(operations)}))
            }
            _ => unreachable!("{intent:?} is not for the directory"),
        }
    }
}

fn attributes(name: Option<u64>, id: Option<u64>, edit: &Edit) -> Value {
    let ends = [("accessFrom", &edit.from), ("accessUntil", &edit.until)].into_iter();
    let ends = ends.filter_map(|(name, end)| Some((name, written(end.as_ref()?))));
    let given = [
        ("name", name.map(|name| json!({"givenName": format!("H{name}"), "familyName": "B"}))),
        ("externalId", id.map(|id| json!(format!("hr-{id}")))),
        ("emails", edit.email.as_ref().map(|email| json!([{"value": email}]))),
        (EXTENSION, edit.has_dates().then(|| ends.collect())),
    ];
    given.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn named(details: &Details, mut body: Value) -> Value {
    (body["first_name"], body["last_name"]) = (json!(format!("H{}", details.name)), json!("B"));
    body
}

fn members(Edit { email, role, role_until, from, until, later }: &Edit) -> Value {
    let mut members = json!({});
    if let Some(email) = email {
        members["email"] = json!(format!(" {}", email.to_uppercase()));
    }
    if let Some((role, scope)) = role {
        (members["roles"], members["scopes"]) = (json!([role.name()]), json!(scope.as_slice()));
        members["roles_until"] = json!({role.name(): written(role_until)});
    }
    if let Some(later) = later {
        members["later_windows"] = written_terms(later);
    }
    if let Some(from) = from {
        members["access_from"] = written(from);
    }
    if let Some(until) = until {
        members["access_until"] = written(until);
    }
    members
}
