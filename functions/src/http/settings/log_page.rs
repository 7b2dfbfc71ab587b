//! Settings > Log.

use askama::Template;
use staffroom_rules::{
    FieldError, Parsed, Refusal,
    event::EventAction,
    filter::{EventFilter, LogFilters},
    policy::{Caller, EventView, Person},
    request::Request,
    search::fold,
    value::{Actor, text},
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
    join,
    pager::Pager,
};

#[derive(Template)]
#[template(path = "settings/log.html")]
struct LogPage<'a> {
    frame: Frame,
    query: &'a Form,
    /// The filters in use, by id, which the export takes along.
    filters: Form,
    actions: Vec<Choice>,
    links_to_profiles: bool,
    entries: Vec<Entry>,
    pager: Pager,
}

pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    caller.may_read_log()?;
    let mut query = query.only(&[LogFilters::MEMBERS, &["limit", "cursor"]].concat());
    let (page, filters) = match read_log(&services, &caller, &query).await {
        Ok(read) => read,
        Err(error) => query.refused(error).map(|()| (Page::empty(), Form::default()))?,
    };
    let actions = EventAction::iter().map(|action| match action {
        EventAction::Suspended => Choice::new(action, "Suspended, or access ended"),
        _ => Choice::new(action, title(action)),
    });
    query.reply(LogPage {
        frame: frame.with(&query),
        query: &query,
        filters,
        actions: actions.collect(),
        links_to_profiles: caller.may_view_staff().is_ok(),
        pager: Pager::new("/settings/log", &query, &page),
        entries: page.items.into_iter().map(|event| Entry::new(&caller, event)).collect(),
    })
}

async fn read_log(
    services: &Services,
    caller: &Caller,
    typed: &Form,
) -> Result<(Page<EventView>, Form)> {
    let query = with_ids(services, caller, typed).await?;
    let mut reader = query.reader();
    let (filter, paging) = (
        EventFilter::new(LogFilters::read(&mut reader), services.settings.zone),
        Paging::read(&mut reader),
    );
    reader.finish_with(())?;
    Ok((services.log(caller, &filter, paging).await?, query.only(LogFilters::MEMBERS)))
}

/// People know each other by name or address, so a page takes those wherever the API takes an id.
pub async fn with_ids(services: &Services, caller: &Caller, typed: &Form) -> Result<Form> {
    let (mut query, mut unknown) = (typed.clone(), Vec::new());
    for name in ["staff_id", "actor"] {
        let who = text::trim(typed.value(name));
        if who.is_empty() || Actor::parse(who).is_some() {
            continue;
        }
        if name == "actor" && ["system", "staffroom"].contains(&&*fold(who)) {
            query.set(name, "system");
            continue;
        }
        match the_one(services.people_in_log(caller, who).await?, who) {
            Ok(person) => query.set(name, person.id),
            Err(why) => unknown.push(FieldError::new(name, why)),
        }
    }
    if unknown.is_empty() { Ok(query) } else { Err(Refusal::Invalid(unknown).into()) }
}

fn the_one(people: Vec<Person>, typed: &str) -> Parsed<Person> {
    let typed = text::quoted(typed);
    match people.as_slice() {
        [] => Err(format!("{typed} is not the name or email address of anyone you can see.")),
        [one] => Ok(one.clone()),
        several => {
            let some = join(
                several.iter().take(5).map(|person| format!("{} ({})", person.name, person.email)),
                ", ",
            );
            Err(format!("{typed} fits several people, such as {some}. Give an email address."))
        }
    }
}
