//! The filters of the staff list, its export, the log, and sign-ins.

use std::net::IpAddr;

use chrono::{Days, NaiveDate};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::IntoParams;
use uuid::Uuid;

use crate::{
    Instant, Moment, Parsed, Refusal, Result,
    account::AccountState,
    event::{Event, EventAction},
    profile::{ApiStatus, InvitationState, PageStatus},
    request::{Object, Sent, one_of, text, unless_blank, yes_or_no},
    search::Search,
    sign_ins::{FactorKind, Method, Outcome, SignIn},
    value::{Actor, Email, RoleName, Scope, StaffId, text::trim},
    window::{Bound, first_instant, parse_date},
};

crate::request! {
    #[derive(PartialEq, Serialize, Deserialize, IntoParams)]
    #[schema(as = StaffFilters)]
    #[into_params(parameter_in = Query)]
    pub struct StaffFilter {
        /// Each word must start a word of the name, or of the email address before its `@`. Case and accents are ignored.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<String>)]
        #[param(value_type = Option<String>)]
        q: Search = unless_blank(search),
        /// With `fields`, `q` also searches the fields that the caller may see, except dates.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<String>, pattern = "^(names|fields)$")]
        #[param(rename = "in", value_type = Option<String>, pattern = "^(names|fields)$")]
        in_fields as "in": bool = text(is_in_fields),
        status: ApiStatus = unless_blank(one_of::<ApiStatus>),
        /// Finer than `status`, and as the pages say it.
        stage: PageStatus = unless_blank(one_of::<PageStatus>),
        role: RoleName = unless_blank(RoleName::parse),
        /// Includes the scopes below it.
        scope: Scope = unless_blank(Scope::parse),
        invitation: InvitationState = unless_blank(one_of::<InvitationState>),
        /// Keeps only people who are still waiting to start.
        starting_before: Bound = unless_blank(Bound::parse),
        /// Keeps people whose access has closed by then.
        ending_before: Bound = unless_blank(Bound::parse),
        /// A date from today on. Keeps people who will have access on it.
        access_on: NaiveDate = unless_blank(parse_date),
        /// Keeps people whose access starts, or ends, today or in the next 14 days.
        soon: Soon = unless_blank(one_of::<Soon>),
        /// A profile's id keeps their guests, and `any` all guests. `needed` keeps guests whose sponsor has lost access, or
        /// leaves within 30 days and no later than they do.
        #[schema(value_type = Option<String>)]
        #[param(value_type = Option<String>)]
        sponsor: Sponsor = unless_blank(Sponsor::parse),
        /// Whether they hold a role with an `authorization` feature.
        privileged: bool = yes_or_no,
        /// Whether they have access although a feed says that they have left.
        #[serde(skip_serializing_if = "Option::is_none")]
        left_with_access: bool = yes_or_no,
        /// Keeps people who have an account in this state, at any connector.
        #[serde(skip_serializing_if = "Option::is_none")]
        account: AccountState = unless_blank(one_of::<AccountState>),
        /// Keeps people who have this kind, whatever else they have.
        #[serde(skip_serializing_if = "Option::is_none")]
        second_factor: FactorKind = unless_blank(one_of::<FactorKind>),
        /// Whether mail is not reaching them, while they are not suspended.
        #[serde(skip_serializing_if = "Option::is_none")]
        mail_problem: bool = yes_or_no,
        /// Whether they have been erased.
        #[serde(skip_serializing_if = "Option::is_none")]
        erased: bool = yes_or_no,
        /// Whether they hold a role that only an owner can give.
        #[serde(skip_serializing_if = "Option::is_none")]
        protected: bool = yes_or_no,
        /// Whether their final term has an end.
        #[serde(skip_serializing_if = "Option::is_none")]
        has_last_day: bool = yes_or_no,
    }

    #[derive(PartialEq, Serialize, Deserialize, IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct SignInFilter {
        staff_id: StaffId = unless_blank(|id| StaffId::parse(id).ok_or("Give a profile's id.".into())),
        method: Method = unless_blank(one_of::<Method>),
        outcome: Outcome = unless_blank(one_of::<Outcome>),
        /// A network address.
        #[schema(value_type = Option<String>)]
        #[param(value_type = Option<String>)]
        address: IpAddr = unless_blank(|typed| trim(typed).parse::<IpAddr>().or(Err("Give an address like 192.0.2.1.".into()))),
        from: Bound = unless_blank(Bound::parse),
        /// A date includes its whole day.
        until: Bound = unless_blank(Bound::parse),
    }

    #[derive(IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct LogFilters {
        staff_id: StaffId = unless_blank(|id| StaffId::parse(id).ok_or("Give a profile's id.".into())),
        /// The id of a profile, an API key or a feed, or `system`.
        #[schema(value_type = Option<String>)]
        #[param(value_type = Option<String>)]
        actor: Actor = unless_blank(|id| Actor::parse(id).ok_or("Give a profile's id, or system.".into())),
        action: EventAction = unless_blank(one_of::<EventAction>),
        /// The id of an import, a bulk action or a feed's run.
        batch: Uuid = unless_blank(|id| Uuid::try_parse(id).or(Err("Give a batch's id.".into()))),
        from: Bound = unless_blank(Bound::parse),
        /// A date includes its whole day.
        until: Bound = unless_blank(Bound::parse),
    }
}

/// A pasted `Name <address>` means the address.
pub fn search(typed: &str) -> Parsed<Search> {
    let pasted = Email::typed(typed).ok().filter(|_| typed.contains('<'));
    Search::parse(pasted.as_ref().map_or(typed, Email::as_str))
}

fn is_in_fields(typed: &str) -> Parsed<Option<bool>> {
    match trim(typed) {
        "" | "names" => Ok(None),
        "fields" => Ok(Some(true)),
        _ => Err("Give fields or names.".to_owned()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sponsor {
    /// Guests who are not suspended, and whose sponsor can no longer answer for them, or soon cannot.
    Needed,
    Any,
    #[serde(untagged)]
    Is(StaffId),
}

impl Sponsor {
    fn parse(typed: &str) -> Parsed<Self> {
        match typed {
            "needed" => Ok(Self::Needed),
            "any" => Ok(Self::Any),
            _ => StaffId::parse(typed)
                .map(Self::Is)
                .ok_or("Give a profile's id, any or needed.".into()),
        }
    }
}

crate::named! {
    /// What the clock will do to someone today or in the next 14 days.
    pub enum Soon {
        Starting,
        Ending,
    }
}

impl Soon {
    pub const DAYS: u64 = 14;

    /// The first instant that is no longer soon.
    pub fn horizon(moment: Moment) -> Instant {
        first_instant(moment.today() + Days::new(Self::DAYS + 1), moment.zone)
    }
}

impl StaffFilter {
    /// As a member of another request.
    pub(crate) fn nested(filter: Value) -> Parsed<Self> {
        let filter: Object = serde_json::from_value(filter)
            .or(Err("This must be an object of the list's filters."))?;
        Sent::from(filter).accept(Some).map_err(|refusal| refusal.to_string())
    }

    /// Refuses what only history could answer.
    pub fn is_answerable(&self, moment: Moment) -> Result<()> {
        if self.access_on.is_some_and(|day| day < moment.today()) {
            let message =
                "Choose today or a later day. A person's history shows their past access.";
            return Err(Refusal::invalid("access_on", message));
        }
        Ok(())
    }
}

impl SignInFilter {
    /// Apart from the person and the dates, which decide where to read.
    pub fn matches(&self, sign_in: &SignIn) -> bool {
        self.method.is_none_or(|method| method == sign_in.method)
            && self.outcome.is_none_or(|outcome| outcome == sign_in.outcome)
            && self.address.is_none_or(|address| Some(address) == sign_in.address)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct EventFilter {
    pub staff_id: Option<StaffId>,
    pub actor: Option<Actor>,
    pub action: Option<EventAction>,
    pub batch: Option<Uuid>,
    pub since: Option<Instant>,
    pub before: Option<Instant>,
}

impl EventFilter {
    pub fn new(filters: LogFilters, zone: Tz) -> Self {
        let LogFilters { staff_id, actor, action, batch, from, until } = filters;
        let (since, before) = (from.map(|day| day.start(zone)), until.map(|day| day.end(zone)));
        Self { staff_id, actor, action, batch, since, before }
    }

    pub fn matches(&self, event: &Event) -> bool {
        self.staff_id.is_none_or(|id| event.staff_id() == Some(id))
            && self.actor.is_none_or(|actor| event.actor == actor)
            && self.action.is_none_or(|action| event.action == action)
            && self.batch.is_none_or(|id| event.via.is_some_and(|via| via.id == id))
            && self.since.is_none_or(|since| event.at >= since)
            && self.before.is_none_or(|before| event.at < before)
    }
}
