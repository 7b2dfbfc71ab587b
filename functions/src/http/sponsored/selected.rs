//! Renewing, ending or handing over the guests who were ticked.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::{GuestCommand, Renewal},
    policy::GuestView,
    request::Sent,
    search::Search,
    value::{StaffId, text},
    window::Bound,
    wording,
};
use staffroom_services::{Error, Result};
use staffroom_web::{Form, Frame, PageCaller, Posted, Query, Reply, Routes};

use super::{
    MOST_AT_ONCE, PATH,
    list_page::{self, GuestRow},
    ticked,
};

const ACCESS_UNTIL: &str = "access_until";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GuestAction {
    Renew,
    End,
    HandOver,
}

impl GuestAction {
    fn fits(self, guest: &GuestView) -> bool {
        match self {
            Self::Renew => guest.is_renewable(),
            Self::End => guest.may_end,
            Self::HandOver => guest.may_hand_over,
        }
    }

    fn button(self) -> &'static str {
        match self {
            Self::Renew => t!(renew),
            Self::End => t!(end_now),
            Self::HandOver => t!(hand_over),
        }
    }
}

#[derive(Template)]
#[template(path = "sponsored/selected.html")]
struct SelectedPage<'a> {
    frame: Frame,
    form: &'a Form,
    action: GuestAction,
    /// Those whom the action fits.
    rows: Vec<GuestRow>,
    left_out: Vec<GuestView>,
    /// What has been saved for others of the same selection.
    done: Option<String>,
}

impl SelectedPage<'_> {
    fn title(&self) -> String {
        let names = self.rows.iter().map(|row| row.guest.full_name());
        let names = wording::some_of(names).unwrap_or_default();
        match self.action {
            GuestAction::Renew => t!(renew_title, names),
            GuestAction::End => t!(end_title, names),
            GuestAction::HandOver => t!(hand_over_title, names),
        }
    }

    fn question(&self) -> String {
        let name = self.rows.first().map(|row| row.guest.full_name()).unwrap_or_default();
        let count = self.rows.len();
        match self.action {
            GuestAction::Renew => t!(renew_question, count, name),
            GuestAction::End => t!(end_question, count, name),
            GuestAction::HandOver => t!(hand_over_question, count, name),
        }
    }

    fn limit(&self, guest: &GuestView) -> String {
        let day = guest.renewable_until.as_ref();
        day.map(|day| wording::bound(day, self.frame.zone)).unwrap_or_default()
    }

    fn why_not(&self, guest: &GuestView) -> String {
        match self.action {
            GuestAction::Renew => guest.why_not_renewable.clone().unwrap_or_default(),
            _ => t!(left_why).to_owned(),
        }
    }
}

pub fn at(path: &'static str, action: GuestAction) -> Routes {
    Routes::default().form(
        path,
        move |ctx, Query(query)| show(ctx, action, query),
        move |ctx, Posted(form)| submit(ctx, action, form),
    )
}

async fn show(ctx: PageCaller, action: GuestAction, query: Form) -> Reply {
    let mut form = query.only(&[&["id"][..], &list_page::PLACE].concat());
    if query.get("everyone").is_some() {
        let guests = ctx.services.guests(&ctx.caller, &Search::default()).await?;
        let fitting = guests.into_iter().filter(|guest| action.fits(guest));
        return page(&ctx, action, &form, fitting.take(MOST_AT_ONCE).collect(), None);
    }
    let guests = match selected(&ctx, &form).await {
        Ok(guests) => guests,
        Err(error) => {
            let mut place = query.only(&list_page::PLACE);
            place.refused(error)?;
            return list_page::page(&ctx, &place).await;
        }
    };
    let mut limits = guests.iter().filter_map(|guest| guest.renewable_until.as_ref());
    if let Some(day @ Bound::Date(_)) =
        limits.next().filter(|first| limits.all(|day| day == *first))
    {
        form.add(ACCESS_UNTIL, day);
    }
    page(&ctx, action, &form, guests, None)
}

async fn submit(ctx: PageCaller, action: GuestAction, mut form: Form) -> Reply {
    let guests = match selected(&ctx, &form).await {
        Ok(guests) => guests,
        Err(error) => return list_page::page(&ctx, &Form::refusing(error)?).await,
    };
    let (is_alone, mut saved, mut refused) = (guests.len() == 1, Vec::new(), Vec::new());
    for guest in guests {
        let (id, command) = (guest.id.to_string(), command(action, &form, &guest));
        match ctx.services.act_on_guest(&ctx.caller, &id, &command).await {
            Ok(guest) => saved.push(guest),
            Err(Error::Refused(Refusal::Invalid(errors))) if action == GuestAction::HandOver => {
                let unsaid = errors.into_iter().filter(|error| !form.errors().contains(error));
                form.refused(Refusal::Invalid(unsaid.collect()))?;
                refused.push(guest);
            }
            Err(Error::Refused(refusal)) if !is_alone && refusal != Refusal::NotSignedIn => {
                form.refused(Refusal::invalid(
                    "",
                    t!(about_someone, name = guest.full_name(), why = refusal.in_words()),
                ))?;
                refused.push(guest);
            }
            Err(error) => {
                form.refused(error)?;
                refused.push(guest);
            }
        }
    }
    let done = (!saved.is_empty()).then(|| notice(&ctx, action, &saved));
    match done {
        Some(notice) if refused.is_empty() => ctx.done(&form.only(&["q"]).link(PATH), &notice),
        _ => page(&ctx, action, &form, refused, done),
    }
}

async fn selected(ctx: &PageCaller, form: &Form) -> Result<Vec<GuestView>> {
    let ids = Vec::from_iter(ticked(form)?.into_iter().filter_map(StaffId::parse));
    let guests = ctx.services.guests_among(&ctx.caller, &ids).await?;
    if guests.is_empty() { Err(StaffId::NOT_FOUND.into()) } else { Ok(guests) }
}

fn command(action: GuestAction, form: &Form, guest: &GuestView) -> GuestCommand {
    let furthest = Renewal { access_until: guest.renewable_until.clone() };
    match (action, text::trim(form.value(ACCESS_UNTIL))) {
        (GuestAction::Renew, "") if furthest.access_until.is_some() => {
            GuestCommand::Renew(Sent::sound(furthest))
        }
        (GuestAction::Renew, _) => GuestCommand::Renew(form.sent()),
        (GuestAction::End, _) => GuestCommand::End(form.sent()),
        (GuestAction::HandOver, _) => GuestCommand::HandOver(form.sent()),
    }
}

fn notice(ctx: &PageCaller, action: GuestAction, saved: &[GuestView]) -> String {
    let (count, name) = (saved.len(), saved.first().map(GuestView::full_name).unwrap_or_default());
    let mut days = saved.iter().filter_map(|guest| guest.last_day.as_ref());
    match (action, days.next().filter(|first| days.all(|day| day == *first))) {
        (GuestAction::End, _) => t!(ended, count, name),
        (GuestAction::HandOver, _) => t!(handed_over, count, name),
        (GuestAction::Renew, None) => t!(renewed, count, name),
        (GuestAction::Renew, Some(day)) => {
            t!(renewed_until, count, name, date = wording::bound(day, ctx.services.settings.zone))
        }
    }
}

fn page(
    ctx: &PageCaller,
    action: GuestAction,
    form: &Form,
    guests: Vec<GuestView>,
    done: Option<String>,
) -> Reply {
    let (fitting, left_out): (Vec<_>, Vec<_>) = guests.into_iter().partition(|it| action.fits(it));
    form.reply(SelectedPage {
        frame: ctx.frame.with(form),
        form,
        action,
        rows: fitting.into_iter().map(|guest| GuestRow::new(&ctx.caller, guest)).collect(),
        left_out,
        done,
    })
}
