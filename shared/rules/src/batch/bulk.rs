//! One action on many people.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{BatchRow, Pick, RowAction, RowEffect, RowError, row::core_values};
use crate::{
    Conflict, Moment, Refusal, Result,
    filter::StaffFilter,
    input::{self, Command, ProfileEdit},
    lifecycle::{Action, Change, Settled},
    policy::{Caller, digest},
    profile::{Details, Profile, SuspensionCause},
    request::{Faults, JsonReader, Request, Sent, as_typed, flag, one_of, text, unless_blank},
    value::{RoleName, StaffId, text::note},
    window::Bound,
};

crate::named! {
    #[derive(Default)]
    pub enum BulkAction {
        #[default]
        Resend,
        Suspend,
        Reactivate,
        Dates,
        Sponsor,
        AddRoles,
        RemoveRoles,
        SignOut,
        /// Only undoing another batch makes one of these.
        Undo,
    }
}

impl BulkAction {
    pub fn takes_dates(self) -> bool {
        matches!(self, Self::Reactivate | Self::Dates)
    }

    pub fn takes_roles(self) -> bool {
        matches!(self, Self::AddRoles | Self::RemoveRoles)
    }

    pub fn can_be_undone(self) -> bool {
        !matches!(self, Self::Resend | Self::SignOut | Self::Undo)
    }
}

crate::request! {
    /// Which of the other members it has depends on `action`.
    #[derive(PartialEq, Serialize, Deserialize)]
    #[serde(default)]
    pub struct BulkBody {
        /// Kept in each person's history.
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: String = text(note),
        /// With `suspend`: true also adds the cause `by_hand` to those who are already suspended.
        #[serde(skip_serializing_if = "Option::is_none")]
        hold: bool = flag,
        /// With `dates` or `reactivate`. Left out, each person keeps theirs; `null` clears it.
        #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "even_null")]
        access_from: Option<Bound> = input::day,
        /// As `access_from`.
        #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "even_null")]
        access_until: Option<Bound> = input::day,
        /// With `sponsor`: a profile's id or email address. `null` takes each person's sponsor away.
        #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "even_null")]
        sponsor_id: Option<String> = unless_blank(as_typed),
        /// With `add_roles` or `remove_roles`. Anyone left with no role gets `staff::general`.
        #[serde(skip_serializing_if = "Option::is_none")]
        roles: Vec<RoleName> = input::roles,
    }
}

fn even_null<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    stored: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(stored).map(Some)
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BulkCommand {
    pub action: BulkAction,
    pub body: BulkBody,
    /// Leaves alone anyone whose last day is as late already.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub only_if_later: bool,
    /// Reactivates someone whom a person, a directory or a feed suspended only if they are ticked.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_wary: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undoes: Option<Uuid>,
    /// The feed whose run it undoes, and whose next run it therefore holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holds_feed: Option<StaffId>,
}

#[derive(Clone, Debug, Default, ToSchema)]
pub struct NewBulkAction {
    #[schema(required, nullable = false)]
    action: Option<BulkAction>,
    #[serde(flatten)]
    #[schema(inline)]
    body: BulkBody,
    /// With `dates`: true leaves alone anyone whose last day is as late as `access_until` already, or who has none.
    only_if_later: Option<bool>,
    /// Give this or `filter`.
    pub ids: Option<Vec<StaffId>>,
    /// The staff list's filters. An empty object matches everyone.
    pub filter: Option<StaffFilter>,
}

impl Request for NewBulkAction {
    const MEMBERS: &[&str] = &[
        "action",
        "reason",
        "hold",
        "only_if_later",
        "access_from",
        "access_until",
        "ids",
        "filter",
        "sponsor_id",
        "roles",
    ];

    fn read(reader: &mut JsonReader) -> Self {
        reader.required("action");
        let action: Option<BulkAction> = reader.optional("action", text(one_of));
        let members: &[_] = match action {
            Some(BulkAction::Suspend) => &["reason", "hold"],
            Some(BulkAction::Sponsor) => &["reason", "sponsor_id"],
            Some(action) if action.takes_dates() => &["reason", "access_from", "access_until"],
            Some(action) if action.takes_roles() => &["reason", "roles"],
            _ => &["reason"],
        };
        let is_dates = action == Some(BulkAction::Dates);
        let only_if_later = is_dates.then(|| reader.optional("only_if_later", flag)).flatten();
        let ids = reader.optional("ids", |ids| {
            let ids: Vec<String> =
                serde_json::from_value(ids).or(Err("This must be a list of ids."))?;
            ids.iter().map(|id| StaffId::typed(id)).collect()
        });
        let filter = reader.optional("filter", StaffFilter::nested);
        Self { action, body: reader.part(members), only_if_later, ids, filter }
    }
}

impl NewBulkAction {
    pub fn command(self, moment: Moment, faults: &mut Faults) -> Option<BulkCommand> {
        let (body, only_if_later) = (self.body, self.only_if_later.unwrap_or_default());
        if self.action == Some(BulkAction::Undo) {
            faults.reject("action", "Undo a bulk action through that action itself.");
        }
        if only_if_later && body.access_until.is_none() && !faults.has_rejected("access_until") {
            faults.reject("only_if_later", "This compares last days, so give a last day too.");
        }
        // A fault in the dates themselves is one refusal, not one for each person.
        body.edit().terms(None, false, moment, faults);
        Some(BulkCommand { action: self.action?, body, only_if_later, ..BulkCommand::default() })
    }
}

impl BulkBody {
    fn edit(&self) -> ProfileEdit {
        let Self { access_from, access_until, sponsor_id, .. } = self.clone();
        let sponsor_id = sponsor_id.map(Option::unwrap_or_default);
        ProfileEdit { access_from, access_until, sponsor_id, ..ProfileEdit::default() }
    }
}

impl BulkCommand {
    pub fn undoing(batch: Uuid, holds_feed: Option<StaffId>) -> Self {
        Self { action: BulkAction::Undo, undoes: Some(batch), holds_feed, ..Self::default() }
    }

    /// The feed and the run, if it undoes one.
    pub fn undone_run(&self) -> Option<(StaffId, Uuid)> {
        self.holds_feed.zip(self.undoes)
    }

    /// Whether it has yet to be given its dates, its roles or its sponsor.
    pub fn lacks_answer(&self) -> bool {
        let asks = matches!(self.action, BulkAction::Dates | BulkAction::Sponsor);
        let answer = BulkBody { reason: None, ..self.body.clone() };
        (asks || self.action.takes_roles()) && answer == BulkBody::default()
    }

    pub fn roles(&self) -> &[RoleName] {
        self.body.roles.as_deref().unwrap_or_default()
    }

    pub fn sponsor(&self) -> Option<&str> {
        self.body.sponsor_id.as_ref()?.as_deref()
    }

    /// Refuses a sponsor or a role that could be nobody's, and keeps the id of a sponsor who was
    /// named by address.
    pub fn resolve(&mut self, caller: &Caller) -> Result<()> {
        if let Some(typed) = self.sponsor() {
            let id = caller
                .sponsor_called(typed, None)
                .map_err(|why| Refusal::invalid("sponsor_id", why))?;
            self.body.sponsor_id = Some(id.map(|id| id.to_string()));
        }
        let roles = caller.catalog().known(self.roles().to_vec(), &[]);
        roles.map(drop).map_err(|why| Refusal::invalid("roles", why))
    }

    /// The change that a previewed row makes now.
    pub fn change(
        &self,
        caller: &Caller,
        stored: Option<Profile>,
        row: &BatchRow,
    ) -> Result<Change> {
        let mut change = self.rehearse(caller, stored)?;
        change.because(self.body.reason.clone());
        let is_passed_over = |before: &Settled| {
            // A tick agrees to lift the suspension that was shown, and no later one.
            let is_as_shown = row.etag == Some(suspension_tag(before));
            self.passes_over(before, row.pick.filter(|pick| *pick != Pick::Ticked || is_as_shown))
        };
        if change.effect().was(is_passed_over) {
            Err(Conflict::ChangedSince.into())
        } else {
            Ok(change)
        }
    }

    pub fn preview(
        &self,
        caller: &Caller,
        place: u32,
        (id, pick): (StaffId, Option<Pick>),
        stored: Option<Profile>,
    ) -> BatchRow {
        let visible = stored.filter(|profile| caller.may_see(profile).is_ok());
        let profile = visible.map(|profile| profile.settled(caller.moment()).into_profile());
        let values =
            profile.as_ref().map(|profile| core_values(&profile.details)).unwrap_or_default();
        let is_left_out = profile.as_ref().is_some_and(|profile| self.passes_over(profile, pick));
        let etag = profile.as_ref().filter(|_| pick == Some(Pick::Ticked)).map(suspension_tag);
        let row = |action, values| BatchRow {
            staff_id: Some(id),
            pick,
            etag: etag.clone(),
            ..BatchRow::new(place, action, values)
        };
        match self.rehearse(caller, profile) {
            _ if is_left_out => {
                BatchRow { pick: Some(Pick::LeftOut), ..row(RowAction::Unchanged, values) }
            }
            Ok(change) if change.is_empty() => row(RowAction::Unchanged, values),
            Ok(change) => {
                let (after, effect) = (change.profile(), change.effect());
                let mut row =
                    row(RowAction::Update, core_values(&after.details)).doing(caller, &change);
                let stays_out =
                    after.suspension().is_some() && effect.was(|it| it.suspension().is_some());
                if stays_out && self.action == BulkAction::Undo {
                    row.note_effect(RowEffect::StaysSuspended);
                }
                row
            }
            Err(refusal) => {
                let refused =
                    row(RowAction::Error, values).refused(RowError::all_in(&refusal, &[], ""));
                // A note would have the row tried again when the rest are applied.
                BatchRow { pick, note: None, ..refused }
            }
        }
    }

    fn passes_over(&self, profile: &Profile, pick: Option<Pick>) -> bool {
        let causes =
            [SuspensionCause::ByHand, SuspensionCause::Provisioning, SuspensionCause::Feed];
        let was_decided = causes.into_iter().any(|cause| profile.is_suspended_for(cause));
        match pick {
            Some(pick) => pick == Pick::LeftOut,
            None => self.is_wary && self.action == BulkAction::Reactivate && was_decided,
        }
    }

    fn rehearse(&self, caller: &Caller, stored: Option<Profile>) -> Result<Change> {
        let (stored, edit) = (stored.ok_or(StaffId::NOT_FOUND)?, Sent::sound(self.body.edit()));
        let BulkBody { reason, hold, .. } = self.body.clone();
        let command = match self.action {
            BulkAction::Resend => Command::Plain(Action::Resend, Sent::default()),
            BulkAction::SignOut => Command::Plain(Action::SignOut, Sent::default()),
            BulkAction::Suspend => {
                Command::Suspend(Sent::sound(input::Suspension { reason, hold }))
            }
            BulkAction::Reactivate => Command::Reactivate(edit),
            BulkAction::Dates | BulkAction::Sponsor => Command::Edit(edit),
            BulkAction::AddRoles | BulkAction::RemoveRoles => {
                Command::Edit(Sent::sound(self.roles_for(&stored.at(caller.moment()).details)))
            }
            BulkAction::Undo => return caller.undo(stored, self.undoes.unwrap_or_default()),
        };
        let rehearsed = caller.act_on(stored.clone(), &command);
        let is_later = match &rehearsed {
            Ok(change) => change.effect().last_day().is_gt(),
            Err(refusal) => refusal.in_words() != t!(dates_backwards),
        };
        if self.only_if_later && !is_later { caller.begin(stored) } else { rehearsed }
    }

    fn roles_for(&self, held: &Details) -> ProfileEdit {
        let (named, is_adding) = (self.roles(), self.action == BulkAction::AddRoles);
        let mut roles = held.roles.clone();
        roles.retain(|role| is_adding || !named.contains(role));
        roles.extend(named.iter().filter(|role| is_adding && !held.roles.contains(role)).cloned());
        // Naming a role here asks for it anew, even if it once ended by date.
        let ends = roles.iter().map(|role| (role.clone(), held.roles_until.get(role).cloned()));
        ProfileEdit {
            roles_until: Some(ends.collect()),
            roles: Some(roles),
            ..ProfileEdit::default()
        }
    }
}

/// A hold that gives no new reason changes only whether the suspension can be undone.
fn suspension_tag(profile: &Profile) -> String {
    let undone_by = profile.undo.as_ref().map(|record| record.batch);
    digest(&json!([profile.suspension(), profile.times.suspended_at, undone_by]))
}
