//! Renewing or ending the guests who were ticked.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::{GuestCommand, Renewal},
    policy::GuestView,
    request::Sent,
    value::{StaffId, text},
    window::Bound,
    wording,
};
use staffroom_services::{Error, Result};
use staffroom_web::{Form, Frame, PageCaller, Posted, Query, Reply, Routes};

use super::{
    MOST_AT_ONCE, PATH,
    list_page::{self, GuestRow},
};

const ACCESS_UNTIL: &str = "access_until";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GuestAction {
    Renew,
    End,
}

#[derive(Template)]
#[template(path = "sponsored/selected.html")]
struct SelectedPage<'a> {
    frame: Frame,
    form: &'a Form,
    renews: bool,
    /// Those whom the action fits.
    rows: Vec<GuestRow>,
    left_out: Vec<GuestView>,
    /// What has been saved for others of the same selection.
    done: Option<String>,
}

impl SelectedPage<'_> {
    fn whom(&self) -> String {
        whom(self.rows.iter().map(|row| &row.guest).collect())
    }

    fn limit(&self, guest: &GuestView) -> String {
        let day = guest.renewable_until.as_ref();
        day.map(|day| wording::bound(day, self.frame.zone)).unwrap_or_default()
    }

    fn why_not(&self, guest: &GuestView) -> String {
        let why = guest.why_not_renewable.clone().filter(|_| self.renews);
        why.unwrap_or_else(|| {
            "Their access has ended already, or only the office can end it.".to_owned()
        })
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
    let mut form = query.only(&["id"]);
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
            Err(Error::Refused(refusal)) if !is_alone && refusal != Refusal::NotSignedIn => {
                form.refused(Refusal::invalid(
                    "",
                    format!("{}: {}", guest.full_name(), refusal.in_words()),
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
        Some(notice) if refused.is_empty() => ctx.done(PATH, &notice),
        _ => page(&ctx, action, &form, refused, done),
    }
}

async fn selected(ctx: &PageCaller, form: &Form) -> Result<Vec<GuestView>> {
    let ids: Vec<_> = form.ticked("id").into_iter().flatten().map(StaffId::parse).collect();
    if ids.is_empty() || ids.len() > MOST_AT_ONCE {
        return Err(
            Refusal::invalid("", format!("Tick between 1 and {MOST_AT_ONCE} people.")).into()
        );
    }
    let ids = Vec::from_iter(ids.into_iter().flatten());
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
    }
}

fn notice(ctx: &PageCaller, action: GuestAction, saved: &[GuestView]) -> String {
    let whom = whom(saved.iter().collect());
    if action == GuestAction::End {
        return format!("Access has ended for {whom}.");
    }
    let mut days = saved.iter().filter_map(|guest| guest.last_day.as_ref());
    let shared = days.next().filter(|first| days.all(|day| day == *first));
    let until =
        shared.map(|day| format!(" until {}", wording::bound(day, ctx.services.settings.zone)));
    format!("You renewed {whom}{}.", until.unwrap_or_default())
}

fn whom(guests: Vec<&GuestView>) -> String {
    match guests[..] {
        [only] => only.full_name(),
        _ => wording::people(guests.len()),
    }
}

fn page(
    ctx: &PageCaller,
    action: GuestAction,
    form: &Form,
    guests: Vec<GuestView>,
    done: Option<String>,
) -> Reply {
    let renews = action == GuestAction::Renew;
    let fits =
        |guest: &GuestView| if renews { guest.renewable_until.is_some() } else { guest.may_end };
    let (fitting, left_out): (Vec<_>, Vec<_>) = guests.into_iter().partition(fits);
    form.reply(SelectedPage {
        frame: ctx.frame.with(form),
        form,
        renews,
        rows: fitting.into_iter().map(|guest| GuestRow::new(&ctx.caller, guest)).collect(),
        left_out,
        done,
    })
}
