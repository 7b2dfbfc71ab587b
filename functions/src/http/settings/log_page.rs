//! Settings > Log.

use askama::Template;
use staffroom_rules::{
    event::EventAction,
    filter::EventFilter,
    policy::{Caller, EventView},
    value::{Actor, Email, text},
    wording,
};
use staffroom_services::{
    Result, Services,
    paging::{Page, Paging},
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Query, Reply};
use strum::IntoEnumIterator;

use crate::views::{
    history::{Entry, title},
    pager::Pager,
};

#[derive(Template)]
#[template(path = "settings/log.html")]
struct LogPage<'a> {
    frame: Frame,
    query: &'a Form,
    actions: Vec<Choice>,
    links_to_profiles: bool,
    entries: Vec<Entry>,
    pager: Pager,
}

pub async fn show(
    PageCaller { services, caller, frame }: PageCaller,
    Query(query): Query,
) -> Reply {
    caller.may_read_log()?;
    let mut query = query.only(&[EventFilter::MEMBERS, &["limit", "cursor"]].concat());
    let page = match read_log(&services, &caller, &query).await {
        Ok(page) => page,
        Err(error) => query.refused(error).map(|()| Page::empty())?,
    };
    let actions = EventAction::iter().map(|action| Choice::new(action, title(action)));
    query.reply(LogPage {
        frame: frame.with(&query),
        query: &query,
        actions: actions.collect(),
        links_to_profiles: caller.may_manage_staff().is_ok(),
        pager: Pager::new("/settings/log", &query, &page),
        entries: page.items.into_iter().map(|event| Entry::new(&caller, event)).collect(),
    })
}

/// People know each other by address, so the page takes one wherever the API takes an id.
async fn read_log(services: &Services, caller: &Caller, typed: &Form) -> Result<Page<EventView>> {
    let (mut query, mut unknown) = (typed.clone(), Vec::new());
    for name in ["staff_id", "actor"] {
        let who = text::trim(typed.value(name));
        if who.is_empty() || Actor::parse(who).is_some() {
            continue;
        }
        let person = match Email::parse(who) {
            Ok(email) => services.person_in_log(caller, &email).await?,
            Err(_) => None,
        };
        unknown.extend(person.is_none().then_some((name, who)));
        query.set(name, person.map(|person| person.id.to_string()).unwrap_or_default());
    }
    let mut reader = query.reader();
    for (name, who) in unknown {
        reader.reject(
            name,
            format!("{} is not the email address of anyone you can see.", text::quoted(who)),
        );
    }
    let (filter, paging) =
        (EventFilter::read(&mut reader, services.settings.zone), Paging::read(&mut reader));
    reader.finish()?;
    services.log(caller, &filter, paging).await
}
