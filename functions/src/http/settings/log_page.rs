//! Settings > Log.

use askama::Template;
use staffroom_rules::{
    FieldError, Moment, Parsed, Refusal,
    event::EventAction,
    filter::{EventFilter, LogFilters},
    policy::{Caller, EventView},
    request::Request,
    search::fold,
    value::{Actor, StaffId, text},
    wording,
};
use staffroom_services::{
    Result, Services,
    paging::{Page, Paging},
    staff::{Fold, LogLine},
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
    sees_everyone: bool,
    lines: Vec<(Entry, Option<Fold>)>,
    pager: Pager,
}

impl LogPage<'_> {
    /// The events that one line stands for.
    fn unfolded(&self, latest: &EventView, fold: &Fold) -> String {
        let day = |now| Moment { now, zone: self.frame.zone }.today();
        let mut query = match latest.via {
            Some(via) => Form::from_iter([("batch", via.id.to_string())]),
            None => Form::from_iter([
                ("action", latest.action.to_string()),
                ("actor", actor_of(latest)),
            ]),
        };
        query.add("from", day(fold.since));
        query.add("until", day(latest.at));
        query.link("/settings/log")
    }
}

fn several(fold: &Option<Fold>) -> Option<String> {
    fold.as_ref().map(|fold| fold.people.len()).filter(|people| *people > 1).map(wording::people)
}

fn actor_of(event: &EventView) -> String {
    event.actor.staff_id().map_or("system".to_owned(), |id| id.to_string())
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
        sees_everyone: caller.scopes().is_empty(),
        lines: page.items.into_iter().map(|it| (Entry::new(&caller, it.event), it.fold)).collect(),
    })
}

async fn read_log(
    services: &Services,
    caller: &Caller,
    typed: &Form,
) -> Result<(Page<LogLine>, Form)> {
    let query = with_ids(services, caller, typed).await?;
    let mut reader = query.reader();
    let (filter, paging) = (
        EventFilter::new(LogFilters::read(&mut reader), services.settings.zone),
        Paging::read(&mut reader),
    );
    reader.finish_with(())?;
    Ok((services.folded_log(caller, &filter, paging).await?, query.only(LogFilters::MEMBERS)))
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
        let mut found = Vec::new();
        if name == "actor" {
            let programs = services.programs_in_log(caller, who).await?.into_iter();
            found.extend(programs.map(|id| (id, format!("{who} ({id})"))));
        }
        if found.is_empty() {
            let people = services.people_in_log(caller, who).await?.into_iter();
            found.extend(people.map(|it| (it.id, format!("{} ({})", it.name, it.email))));
        }
        match the_one(&found, who) {
            Ok(id) => query.set(name, id),
            Err(why) => unknown.push(FieldError::new(name, why)),
        }
    }
    if unknown.is_empty() { Ok(query) } else { Err(Refusal::Invalid(unknown).into()) }
}

fn the_one(found: &[(StaffId, String)], typed: &str) -> Parsed<StaffId> {
    let typed = text::quoted(typed);
    match found {
        [] => Err(format!("{typed} is not the name or email address of anyone you can see.")),
        [(id, _)] => Ok(*id),
        several => {
            let some = join(several.iter().take(5).map(|(_, name)| name), ", ");
            Err(format!("{typed} fits several, such as {some}. Give what is in the brackets."))
        }
    }
}
