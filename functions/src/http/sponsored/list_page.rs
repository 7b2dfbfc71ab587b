//! People I sponsor.

use askama::Template;
use futures_util::future::OptionFuture;
use staffroom_rules::{
    Moment,
    policy::{Caller, GuestView, RequestState},
    profile::{ApiStatus, InvitationState, PageStatus},
    window::Bound,
    wording,
};
use staffroom_web::{Form, Frame, PageCaller, Query, Reply};

use super::{PATH, listing};
use crate::views::{
    pager::Pager,
    roles,
    standing::{Tag, dated_tag, stage_tag},
    terms,
};

/// As far ahead as a sponsor's first reminder.
const SOON_DAYS: i64 = 30;
/// Few enough for a phone.
const PAGE_SIZE: usize = 25;

/// The parameters that say where in the list someone is.
pub const PLACE: [&str; 2] = ["q", "cursor"];

#[derive(Template)]
#[template(path = "sponsored/list.html")]
struct ListPage<'a> {
    frame: Frame,
    query: &'a Form,
    rows: Vec<GuestRow>,
    pager: Pager,
    may_invite: bool,
    /// How many match, on all the pages together.
    total: usize,
    /// How many of their requests are waiting, and how many were turned down.
    requests: (usize, usize),
    /// Their own last day, if it is near and a guest is there until then.
    leaves: Option<String>,
}

impl ListPage<'_> {
    fn is_searched(&self) -> bool {
        !self.query.value("q").is_empty()
    }

    /// A handful are found faster by eye.
    fn has_search(&self) -> bool {
        self.is_searched() || self.rows.len() > 5 || !self.pager.is_only_page()
    }

    fn has_ticks(&self) -> bool {
        self.rows.iter().filter(|row| row.has_actions()).count() > 1
    }
}

pub struct GuestRow {
    pub guest: GuestView,
    pub last_day: String,
    status: Tag,
    roles: String,
    /// How far off the last day is, if it is near.
    countdown: Option<String>,
    /// Their later terms, and the roles that end before they do.
    pub notes: Vec<String>,
}

impl GuestRow {
    pub fn new(caller: &Caller, guest: GuestView) -> Self {
        let (moment, zone) = (caller.moment(), caller.moment().zone);
        let days_left =
            guest.last_day.as_ref().map(|day| (day.last_date(zone) - moment.today()).num_days());
        let countdown = match days_left.filter(|_| guest.status != ApiStatus::Suspended) {
            Some(0) => Some(t!(today).to_owned()),
            Some(1) => Some(t!(tomorrow).to_owned()),
            Some(days @ 2..=SOON_DAYS) => Some(t!(in_days, count = days)),
            _ => None,
        };
        let start = guest.access_from.as_ref().filter(|_| guest.stage == PageStatus::BetweenTerms);
        let start = start.map(|day| t!(back_on, date = wording::short_bound(day, zone)));
        let later = guest.later_windows.iter().filter(|term| {
            term.window().opens(zone) >= guest.last_day.as_ref().map(|day| day.end(zone))
                && guest.last_day.is_some()
        });
        let later = later.map(|term| t!(next_term, term = terms::short(&term.window(), zone)));
        let closes = guest.last_day.as_ref().map(|day| day.end(zone));
        let role_ends = guest.roles_until.iter().filter(|(_, day)| Some(day.end(zone)) != closes);
        let role_ends = role_ends.map(|(role, day)| terms::role_until(caller, role, day));
        let ended = guest.ended_at.filter(|at| closes.is_none_or(|closes| *at < closes));
        let last_day =
            ended.map(|now| Bound::Date(Moment { now, zone }.today())).or(guest.last_day.clone());
        let notes = start.into_iter().chain(later.take(1)).chain(role_ends);
        Self {
            last_day: last_day
                .map_or(t!(no_last_day).to_owned(), |day| wording::short_bound(&day, zone)),
            status: status(&guest, moment),
            roles: roles::labels(caller, &guest.last_roles),
            notes: notes.filter(|_| guest.ended_at.is_none()).collect(),
            countdown,
            guest,
        }
    }

    fn has_actions(&self) -> bool {
        self.guest.may_end || self.guest.renewable_until.is_some()
    }
}

/// A sponsor is not told why someone is suspended.
fn status(guest: &GuestView, moment: Moment) -> Tag {
    match (guest.stage, guest.invitation.state) {
        (PageStatus::Suspended, _) => stage_tag(PageStatus::Ended),
        (PageStatus::Invited, InvitationState::Bounced | InvitationState::Failed) => {
            Tag::new("bad", t!(stage_bounced))
        }
        (PageStatus::Invited, InvitationState::Expired) => Tag::new("warn", t!(stage_expired)),
        (stage, _) => dated_tag(stage, guest.access_from.as_ref(), moment),
    }
}

pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    let mut query = query.only(&PLACE);
    if let Err(refusal) = listing(&query) {
        query = Form::refusing(refusal)?;
    }
    page(&ctx, &query).await
}

pub async fn page(PageCaller { services, caller, frame }: &PageCaller, form: &Form) -> Reply {
    let (search, mut paging) = listing(form)?;
    paging.limit = PAGE_SIZE;
    let requests =
        OptionFuture::from(caller.may_meet_requests().then(|| services.own_requests(caller)));
    let (guests, requests) = tokio::join!(services.guests(caller, &search), requests);
    let (guests, requests) = (guests?, requests.transpose()?.unwrap_or_default());
    let waiting = requests.iter().filter(|it| it.state == RequestState::Waiting).count();
    let (total, leaves) = (guests.len(), leaves(caller, &guests));
    let page = paging.slice(guests).await?;
    form.reply(ListPage {
        frame: frame.with(form),
        query: form,
        pager: Pager::new(PATH, form, &page),
        rows: page.items.into_iter().map(|guest| GuestRow::new(caller, guest)).collect(),
        may_invite: caller.may_invite_guests().is_ok(),
        total,
        requests: (waiting, requests.len() - waiting),
        leaves,
    })
}

fn leaves(caller: &Caller, guests: &[GuestView]) -> Option<String> {
    let (moment, zone) = (caller.moment(), caller.moment().zone);
    let own = caller.own_view().ok()?.last_day?;
    let stays = |guest: &GuestView| {
        guest.may_end && guest.last_day.as_ref().is_none_or(|day| own.end(zone) <= day.end(zone))
    };
    let is_near = (own.last_date(zone) - moment.today()).num_days() <= SOON_DAYS;
    (is_near && guests.iter().any(stays)).then(|| wording::bound(&own, zone))
}
