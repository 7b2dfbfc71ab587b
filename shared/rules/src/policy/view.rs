//! A profile as one caller may see it.

use std::{collections::BTreeMap, ops::Range};

use chrono_tz::Tz;
use serde::Serialize;
use serde_json::{Value, json};
use staffroom_languages::Language;
use strum::IntoEnumIterator;
use utoipa::ToSchema;

use super::{AccountView, Caller, digest};
use crate::{
    Instant, Result,
    forecast::Stay,
    hr,
    lifecycle::{Action, Settled},
    profile::{
        ApiStatus, InvitationState, MailProblem, PERSONAL_EMAIL, PageStatus, Profile, StoredStatus,
        SuspensionCause, Term,
    },
    provider::{Provider, ProviderName},
    request::Tagged,
    sign_ins::FactorKind,
    value::{Email, RoleName, Scope, StaffId},
    window::{Bound, Window},
    wording,
};

/// A member of staff as they stand now.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Profile)]
#[non_exhaustive]
pub struct StaffView {
    pub id: StaffId,
    pub first_name: String,
    /// Empty for someone with one name.
    pub last_name: String,
    pub one_name: bool,
    pub email: Email,
    /// Where their invitation goes, if not to `email`. Null once they have accepted, and for a
    /// caller who may only see staff.
    pub personal_email: Option<Email>,
    /// Null if their pages follow the browser, and their mail the institution.
    pub language: Option<Language>,
    pub email_verified: bool,
    /// Whether they have an authenticator app or a passkey.
    pub second_factor: bool,
    /// Empty if they have none.
    pub second_factors: Vec<FactorKind>,
    /// Those that they can sign in through. Present if there are any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub identity_providers: Vec<ProviderName>,
    /// Present once the profile is erased. Its names and address are then placeholders.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub erased: bool,
    /// True stops erasure. Present only for an owner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legal_hold: Option<bool>,
    pub status: ApiStatus,
    /// Null unless they are suspended.
    #[schema(required = true)]
    pub suspension: Option<SuspensionView>,
    pub roles: Vec<RoleName>,
    pub scopes: Vec<Scope>,
    /// A date or an RFC 3339 instant, as it was given.
    #[schema(value_type = Option<String>)]
    pub access_from: Option<Bound>,
    /// A date, whose whole day is included, or an RFC 3339 instant, as it was given.
    #[schema(value_type = Option<String>)]
    pub access_until: Option<Bound>,
    /// The terms after the present one, in order.
    pub later_windows: Vec<Term>,
    /// The last day of each role that has its own.
    #[schema(value_type = BTreeMap<String, String>)]
    pub roles_until: BTreeMap<RoleName, Bound>,
    /// Anyone who has a sponsor is a guest.
    #[schema(required = true)]
    pub sponsor_id: Option<StaffId>,
    pub invitation: Invitation,
    /// Present while mail is not reaching this address.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mail_problem: Option<MailProblem>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub activated_at: Option<Instant>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub suspended_at: Option<Instant>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
    /// Null if they never have. It does not move the `ETag`.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_signed_in_at: Option<Instant>,
    /// The institution's own fields that have a value and that the caller may see.
    pub fields: BTreeMap<String, Value>,
    /// Present if a feed knows them. It does not move the `ETag`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feed: Option<Listing>,
    #[serde(skip)]
    pub accounts: Vec<AccountView>,
    #[serde(skip)]
    pub stage: PageStatus,
    #[serde(skip)]
    pub waiting: bool,
    #[serde(skip)]
    pub has_accepted: bool,
    /// Unlike `access_until`, this looks past terms that touch.
    #[serde(skip)]
    pub last_day: Option<Bound>,
    #[serde(skip)]
    pub finished_terms: Vec<Window>,
    /// The suspensions that are over.
    #[serde(skip)]
    pub gaps: Vec<Range<Instant>>,
    /// What the caller may do that fits the profile's state.
    #[serde(skip)]
    pub actions: Vec<Action>,
    /// Whether the only edit that the caller may make is to bring their last day forward.
    #[serde(skip)]
    pub may_only_end: bool,
}

/// What HR's file says of someone.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = FeedListing)]
pub struct Listing {
    pub id: StaffId,
    pub name: String,
    /// Whether it marks them as gone, has stopped listing them, or gives a last day that has passed.
    pub has_left: bool,
    /// HR's value of each member in which the profile differs. A field is `fields.NAME`.
    pub differences: BTreeMap<String, Value>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Invitation {
    pub state: InvitationState,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub expires_at: Option<Instant>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = SuspensionState)]
pub struct SuspensionView {
    pub causes: Vec<SuspensionCause>,
    /// That of the first cause that has one. Null for a caller who may only see staff.
    pub reason: Option<String>,
    #[serde(skip)]
    pub reason_by_hand: Option<String>,
    #[serde(skip)]
    pub by_review: bool,
}

impl StaffView {
    pub fn full_name(&self) -> String {
        wording::full_name(&self.first_name, &self.last_name)
    }

    /// Where a new link would go, as far as the caller knows.
    pub fn address_for_link(&self) -> &Email {
        self.personal_email.as_ref().unwrap_or(&self.email)
    }

    pub fn window(&self) -> Window {
        Window { from: self.access_from.clone(), until: self.access_until.clone() }
    }

    /// Finished, present and later.
    pub fn terms(&self) -> Vec<Window> {
        let later = self.later_windows.iter().map(Term::window);
        self.finished_terms.iter().cloned().chain([self.window()]).chain(later).collect()
    }

    pub fn offers(&self, action: Action) -> bool {
        self.actions.contains(&action)
    }
}

impl Tagged for StaffView {
    /// Made from what the caller sees, mail apart: neither delivery nor a hidden field moves it.
    fn etag(&self) -> String {
        let mut seen = json!([
            [&self.first_name, &self.last_name],
            (&self.email, self.email_verified),
            (self.status, self.activated_at, self.suspended_at),
            (&self.roles, &self.scopes),
            [&self.access_from, &self.access_until],
            self.fields,
        ]);
        // One cause is told by the status, which keeps the tags in format 1's previews true.
        if let Some(held) = self.suspension.as_ref().filter(|held| held.causes.len() > 1) {
            seen = json!([seen, held.causes]);
        }
        if !self.later_windows.is_empty()
            || !self.roles_until.is_empty()
            || self.sponsor_id.is_some()
        {
            seen = json!([seen, self.later_windows, self.roles_until, self.sponsor_id]);
        }
        if self.personal_email.is_some() {
            seen = json!([seen, self.personal_email]);
        }
        if self.language.is_some() {
            seen = json!([seen, self.language]);
        }
        if self.legal_hold == Some(true) {
            seen = json!([seen, "legal_hold"]);
        }
        digest(&seen)
    }
}

impl Caller {
    pub fn view(&self, profile: Profile) -> Result<StaffView> {
        self.may_see(&profile)?;
        Ok(self.reduce(profile.settled(self.moment)))
    }

    pub fn own_view(&self) -> Result<StaffView> {
        Ok(self.reduce(self.profile()?.clone()))
    }

    fn listing(&self, profile: &Profile) -> Option<Listing> {
        let record = profile.feed.as_deref().filter(|_| self.may_view_staff().is_ok())?;
        let feed = self.catalog.feed(record.feed)?;
        let shown = |(member, value): (String, Value)| match hr::field_of(&member) {
            Some(id) => {
                let field = self.visible_fields().find(|field| field.id == id)?;
                Some((format!("fields.{}", field.name), value))
            }
            None => (member != PERSONAL_EMAIL).then_some((member, value)),
        };
        Some(Listing {
            id: feed.id,
            name: feed.name.clone(),
            has_left: record.left_at(self.moment.zone).is_some_and(|at| at <= self.moment.now),
            differences: record.differences(profile).into_iter().filter_map(shown).collect(),
        })
    }

    pub(super) fn reduce(&self, profile: Settled) -> StaffView {
        let resends = self.may_ever(Action::Resend).is_ok();
        let offered = |action: &Action| {
            let fits = profile.admits(*action).is_ok()
                || (*action == Action::Suspend && profile.has_undoable_hold(self.moment.now));
            fits && self.may(*action, &profile).is_ok()
        };
        let actions: Vec<_> = Action::iter().filter(offered).collect();
        let may_only_end = !actions.contains(&Action::Edit)
            && actions.contains(&Action::Suspend)
            && profile.suspension().is_none();
        let (status, stage) = (profile.status(), profile.stage(self.moment.zone));
        let identity_providers = self.catalog.linked_to(&profile).map(Provider::name).collect();
        let state = profile.invitation_state(self.moment.now);
        let was_delivered = matches!(state, InvitationState::Sent | InvitationState::Expired);
        let finished_terms = profile.finished_terms(self.moment.zone).cloned().collect();
        let (last_signed_in_at, gaps) = (profile.last_signed_in_at(), profile.gaps());
        let is_shown = |_: &&str| self.may_read_reasons();
        let (feed, has_accepted) = (self.listing(&profile), profile.has_accepted());
        let (accounts, second_factors) =
            (self.accounts_of(&profile), self.catalog.second_factors_of(&profile));
        let mut profile = profile.into_profile();
        let values = &mut profile.details.fields;
        let filled =
            self.catalog.fields.iter().filter_map(|field| Some((field, values.remove(&field.id)?)));
        let visible = filled.filter(|(field, _)| field.is_visible_to(self.held_roles()));
        let fields = visible.map(|(field, value)| (field.name.clone(), value)).collect();
        StaffView {
            id: profile.id,
            identity_providers,
            status,
            stage,
            one_name: profile.details.last_name.is_empty(),
            waiting: profile.standing == StoredStatus::Waiting,
            suspension: profile.suspension().map(|held| SuspensionView {
                causes: held.causes(),
                by_review: held.by_review,
                reason: held.reason().filter(is_shown).map(str::to_owned),
                reason_by_hand: held
                    .reason_for(SuspensionCause::ByHand)
                    .filter(is_shown)
                    .map(str::to_owned),
            }),
            last_day: profile.details.last_day(self.moment.zone).cloned(),
            finished_terms,
            gaps,
            later_windows: Term::all_of(&profile.details.later_windows),
            roles_until: profile.details.roles_until,
            sponsor_id: profile.details.sponsor,
            first_name: profile.details.first_name,
            last_name: profile.details.last_name,
            email: profile.details.email,
            personal_email: profile.details.personal_email.filter(|_| resends),
            language: profile.details.language,
            feed,
            accounts,
            has_accepted,
            email_verified: profile.mailbox.email_verified,
            second_factor: profile.credentials.has_second_factor(),
            second_factors,
            erased: profile.erased,
            legal_hold: self.may_set_legal_hold().ok().map(|()| profile.legal_hold),
            roles: profile.details.roles,
            scopes: profile.details.scopes,
            access_from: profile.details.window.from,
            access_until: profile.details.window.until,
            invitation: Invitation {
                state,
                expires_at: profile.links.invitation_expires_at.filter(|_| was_delivered),
            },
            mail_problem: profile.mailbox.mail_problem,
            activated_at: profile.times.activated_at,
            suspended_at: profile.times.suspended_at,
            created_at: profile.times.created_at,
            last_signed_in_at,
            fields,
            actions,
            may_only_end,
        }
    }
}

impl StaffView {
    /// The present window, cut short by a suspension.
    pub fn stay(&self, zone: Tz) -> Stay {
        self.stay_in(&self.window(), zone)
    }

    /// One for each stretch of each term, finished or to come.
    pub fn stays(&self, zone: Tz) -> Vec<Stay> {
        self.terms().iter().flat_map(|term| self.stay_in(term, zone).less(&self.gaps)).collect()
    }

    fn stay_in(&self, term: &Window, zone: Tz) -> Stay {
        Stay::of(term, self.suspension.as_ref().and(self.suspended_at), zone)
    }
}
