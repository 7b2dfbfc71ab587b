//! What can be asked about one person.

use std::collections::BTreeMap;

use serde_json::Value;
use staffroom_languages::Language;

use crate::{
    Parsed, Result,
    lifecycle::Action,
    profile::{MOST_LATER_WINDOWS, Term},
    request::{
        JsonReader, Object, Request, Sent, Tagged, as_typed, filled, flag, language, list, name,
        nullable, text, unless_blank,
    },
    value::{
        Email, RoleName, Scope,
        text::{self as words, note},
    },
    window::Bound,
};

pub(crate) const MOST_ROLES: usize = 20;

crate::request! {
    /// What is left out is kept, and `null` clears.
    #[schema(as = ProfileChanges)]
    pub struct ProfileEdit {
        #[schema(nullable = false)]
        first_name: String = name(t!(enter_first_name)),
        /// True for someone with a single name, which is then their `first_name`.
        one_name: bool = flag,
        /// Someone new needs one, unless `one_name` is true.
        last_name: String = last_name,
        #[schema(nullable = false)]
        email: Email = text(Email::typed),
        /// Where their invitation goes, if not to `email`. It is deleted when they first accept.
        personal_email: Option<Email> = unless_blank(Email::typed),
        /// Of their pages and mail. With none, pages follow the browser, and mail the institution.
        language: Option<Language> = unless_blank(language),
        #[schema(nullable = false, min_items = 1)]
        roles: Vec<RoleName> = roles,
        /// The last day of each role that ends before the person does. Replaces the old object.
        #[schema(value_type = Option<BTreeMap<String, Option<String>>>)]
        roles_until: BTreeMap<RoleName, Option<Bound>> = role_ends,
        scopes: Vec<Scope> = list(Scope::MOST_PER_PROFILE, Scope::parse),
        access_from: Option<Bound> = day,
        /// A date includes its whole day. An earlier one drops the later windows, unless they are given too.
        access_until: Option<Bound> = day,
        /// Up to 12 terms after that one, in order and not overlapping. Replaces the old list.
        later_windows: Vec<Term> = terms,
        /// A profile's id or email address.
        sponsor_id: String = text(as_typed),
        /// Merged into the profile's own.
        fields: Option<BTreeMap<String, Value>> = nullable(fields),
        /// True stops erasure. Only an owner may send it.
        legal_hold: bool = flag,
        /// Kept in the history. A guest who must be approved needs one.
        reason: String = text(note),
    }

    pub struct Suspension {
        reason: String = text(note),
        /// True also succeeds on someone who is already suspended, and adds the cause `by_hand`.
        hold: bool = flag,
    }

    pub struct Renewal {
        /// No later than the guest's `renewable_until`.
        access_until: Bound = last_day => required,
    }

    pub struct GuestAddress {
        email: Email = text(Email::typed) => required,
        /// For the approvers, if the guest's roles have any.
        reason: String = text(note),
    }

    pub struct NewSponsor {
        /// The id or email address of someone who can invite guests, and whose scopes cover this one.
        sponsor_id: String = filled(t!(enter_new_sponsor)) => required,
    }

    pub struct Decision {
        /// An approval's is kept in the guest's history. A refusal's is shown to the sponsor.
        reason: String = text(note),
    }

    pub struct GuestEnding {
        reason: String = text(note),
    }
}

crate::part! {
    pub struct NewProfile(ProfileEdit) has ProfileEdit::MEMBERS, needs &["first_name", "email", "roles"];
    pub struct NewDates(ProfileEdit) has &["access_from", "access_until", "later_windows", "reason"], needs &[];
    pub struct NewGuest(ProfileEdit)
        has &["first_name", "one_name", "last_name", "email", "roles", "access_from", "access_until", "language", "reason"],
        needs &["first_name", "email", "roles", "access_until"];
    pub struct OwnChanges(ProfileEdit) has &["language"], needs &[];
}

/// What an office asks for one person.
#[derive(Clone, Debug)]
pub enum Command {
    Edit(Sent<ProfileEdit>),
    /// The edit that leaves nothing of any term after a day.
    EndBy(Sent<Renewal>),
    Reactivate(Sent<ProfileEdit>),
    Suspend(Sent<Suspension>),
    /// An action that takes no member.
    Plain(Action, Sent<()>),
}

impl Command {
    pub fn read(action: Action, body: Object, tags: Option<Vec<String>>) -> Self {
        match action {
            Action::Edit => Self::Edit(Sent::from(body).if_match(tags)),
            Action::Reactivate => {
                Self::Reactivate(Sent::from(body).if_match(tags).map(|NewDates(dates)| dates))
            }
            Action::Suspend => Self::Suspend(Sent::from(body).if_match(tags)),
            _ => Self::Plain(action, Sent::from(body).if_match(tags)),
        }
    }

    pub(crate) fn expects(&self, present: &impl Tagged) -> Result<()> {
        match self {
            Self::Edit(sent) | Self::Reactivate(sent) => sent.expects(Some(present)),
            Self::EndBy(sent) => sent.expects(Some(present)),
            Self::Suspend(sent) => sent.expects(Some(present)),
            Self::Plain(_, sent) => sent.expects(Some(present)),
        }
    }

    pub fn action(&self) -> Action {
        match self {
            Self::Edit(_) | Self::EndBy(_) => Action::Edit,
            Self::Reactivate(_) => Action::Reactivate,
            Self::Suspend(_) => Action::Suspend,
            Self::Plain(action, _) => *action,
        }
    }

    pub fn sponsor(&self) -> Option<&str> {
        if let Self::Edit(edit) = self { edit.members.sponsor_id.as_deref() } else { None }
    }
}

/// What a sponsor asks for a guest.
#[derive(Clone, Debug)]
pub enum GuestCommand {
    Renew(Sent<Renewal>),
    End(Sent<GuestEnding>),
    CorrectAddress(Sent<GuestAddress>),
    Resend,
    HandOver(Sent<NewSponsor>),
}

impl GuestCommand {
    pub fn sponsor(&self) -> Option<&str> {
        if let Self::HandOver(sent) = self { sent.members.sponsor_id.as_deref() } else { None }
    }
}

impl Sent<ProfileEdit> {
    /// This edit with only the members that `keep` wants. A field is `fields.NAME`.
    pub(crate) fn only(&self, keep: impl Fn(&str) -> bool) -> Self {
        let mut edit = self.clone();
        edit.members.retain(|name| name == "fields" || keep(name));
        for fields in edit.members.fields.iter_mut().flatten() {
            fields.retain(|name, _| keep(&format!("fields.{name}")));
        }
        edit.faults.retain(keep);
        edit
    }

    /// The members that were sent, with or without a fault.
    pub(crate) fn names(&self) -> Vec<String> {
        let members = ProfileEdit::MEMBERS.iter().filter(|name| {
            **name != "fields" && (self.members.has(name) || self.faults.has_rejected(name))
        });
        let fields = self.members.fields.iter().flatten().flat_map(BTreeMap::keys);
        members
            .map(|name| (*name).to_owned())
            .chain(fields.map(|name| format!("fields.{name}")))
            .collect()
    }
}

fn last_name(value: Value) -> Parsed<String> {
    unless_blank(|typed| words::name(typed, t!(enter_last_name)))(value)
        .map(Option::unwrap_or_default)
}

pub(crate) fn roles(value: Value) -> Parsed<Vec<RoleName>> {
    let roles = list(MOST_ROLES, RoleName::parse)(value)?;
    if roles.is_empty() { Err(t!(choose_a_role).to_owned()) } else { Ok(roles) }
}

pub(crate) fn day(value: Value) -> Parsed<Option<Bound>> {
    nullable(text(Bound::parse))(value)
}

fn last_day(value: Value) -> Parsed<Bound> {
    unless_blank(Bound::parse)(value)?.ok_or_else(|| t!(give_last_day).to_owned())
}

fn role_ends(value: Value) -> Parsed<BTreeMap<RoleName, Option<Bound>>> {
    let end = |(role, given): (String, Value)| {
        Ok((RoleName::parse(&role)?, day(given).map_err(|why| format!("{role}: {why}"))?))
    };
    match value {
        Value::Object(given) => given.into_iter().map(end).collect(),
        Value::Null => Ok(BTreeMap::new()),
        _ => Err("This must be an object of roles and their last days.".to_owned()),
    }
}

fn terms(value: Value) -> Parsed<Vec<Term>> {
    let numbered = |(number, given): (usize, Value)| {
        term(given).map_err(|why| format!("Later term {number}: {why}"))
    };
    match value {
        Value::Array(given) if given.len() <= MOST_LATER_WINDOWS => {
            (1..).zip(given).map(numbered).collect()
        }
        Value::Array(_) => Err(format!("Give at most {MOST_LATER_WINDOWS} later terms.")),
        Value::Null => Ok(Vec::new()),
        _ => Err("This must be a list of terms.".to_owned()),
    }
}

fn term(value: Value) -> Parsed<Term> {
    let Value::Object(given) = value else {
        return Err("This must be an object with access_from and access_until.".to_owned());
    };
    let mut reader = JsonReader::new(given);
    let [access_from, access_until] =
        ["access_from", "access_until"].map(|end| reader.optional(end, day).flatten());
    let term = reader
        .finish_with(Term { access_from, access_until })
        .map_err(|refusal| refusal.to_string())?;
    if term.access_from.is_none() { Err("Give its first day.".to_owned()) } else { Ok(term) }
}

fn fields(value: Value) -> Parsed<BTreeMap<String, Value>> {
    match value {
        Value::Object(given) => Ok(given.into_iter().collect()),
        _ => Err("This must be an object of field names and values.".to_owned()),
    }
}
