//! Settings > Connectors, and each connector's page.

use askama::Template;
use staffroom_rules::{
    Refusal,
    account::AccountState,
    connector::{Connector, Kind, Mode},
    policy::{AccountView, Person},
    wording,
};
use staffroom_services::{
    Error,
    connectors::{ConnectorView, Showing, Stray, kinds, remedy},
    paging::Page,
};
use staffroom_web::{Form, Frame, PageCaller, Posted, Query, Reply, Routes, Segment, html};

use crate::views::{
    accounts::account_tag,
    pager::{Pager, paging_alone},
    roles,
    standing::Tag,
};

pub const LIST: &str = "/settings/connectors";
const STRAYS: &str = "unmatched";
/// More than a page has.
const MOST_CONFIRMED: usize = 200;

/// Each list's name in the address, and its label while the connector runs and while it does not.
const LISTS: [(&str, Showing, [&str; 2]); 7] = [
    ("failing", Showing::State(AccountState::Failing), ["failing"; 2]),
    ("unconfirmed", Showing::State(AccountState::Unconfirmed), ["to confirm"; 2]),
    ("closing", Showing::State(AccountState::Closing), ["closing", "would be closed"]),
    ("enabling", Showing::ToEnable, ["being enabled", "would be enabled"]),
    ("creating", Showing::ToCreate, ["being created", "would be created"]),
    ("open", Showing::State(AccountState::Open), ["open"; 2]),
    ("closed", Showing::State(AccountState::Closed), ["closed"; 2]),
];

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/connectors/{id}", show, confirm)
        .post("/settings/connectors/{id}/start", start)
        .post("/settings/connectors/{id}/pause", pause)
        .post("/settings/connectors/{id}/try", try_it)
        .form("/settings/connectors/{id}/delete", show_delete, delete)
}

pub fn kind_of(name: &str) -> Result<&'static Kind, Refusal> {
    kinds().into_iter().find(|kind| kind.name == name).ok_or(Refusal::NotFound("kind of connector"))
}

fn label_of(connector: &ConnectorView) -> &'static str {
    kind_of(&connector.kind).map_or("", |kind| kind.label)
}

fn mode_tag(connector: &ConnectorView) -> Tag {
    match connector.mode {
        Mode::Preview => Tag::new("wait", "Preview"),
        Mode::Running => Tag::new("good", "Running"),
        Mode::Paused => Tag::new("warn", "Paused"),
    }
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let (views, index) = (services.connectors(&caller).await?, services.index().await?);
    let mut connectors = Vec::new();
    for (view, connector) in views.into_iter().zip(caller.connectors()?) {
        let count =
            |state| Showing::State(state).find(&caller, &index, connector).map(|it| it.count());
        connectors.push((view, count(AccountState::Failing)?, count(AccountState::Unconfirmed)?));
    }
    let kinds = kinds();
    html(
        page!("connectors/list.html", frame, connectors: Vec<(ConnectorView, usize, usize)>, kinds: Vec<&'static Kind>),
    )
}

struct Tile {
    name: &'static str,
    label: &'static str,
    count: usize,
}

#[derive(Template)]
#[template(path = "connectors/connector.html")]
struct ConnectorPage<'a> {
    frame: Frame,
    stored: &'a Connector,
    connector: ConnectorView,
    roles: String,
    tiles: Vec<Tile>,
    shown: &'a str,
    people: Vec<(Person, Option<AccountView>)>,
    strays: Vec<Stray>,
    pager: Pager,
}

impl ConnectorPage<'_> {
    fn count(&self, name: &str) -> usize {
        self.tiles.iter().find(|tile| tile.name == name).map_or(0, |tile| tile.count)
    }

    fn caption(&self) -> String {
        let tile = self.tiles.iter().find(|tile| tile.name == self.shown);
        tile.map(|it| format!("{}: {}", wording::label(it.label), wording::people(it.count)))
            .unwrap_or_default()
    }
}

async fn page(ctx: &PageCaller, id: &str, query: &Form, form: &Form) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    let (stored, query) = (caller.connector(id)?, query.only(&["show", "cursor"]));
    let (connector, index) = tokio::try_join!(services.connector(caller, id), services.index())?;
    let (mut tiles, mut lists) = (Vec::new(), Vec::new());
    for (name, showing, labels) in LISTS {
        let ids = showing.find(caller, &index, stored)?.ids();
        if !ids.is_empty() || ["open", "closed", query.value("show")].contains(&name) {
            let label = labels[usize::from(connector.mode != Mode::Running)];
            tiles.push(Tile { name, label, count: ids.len() });
            lists.push((name, ids));
        }
    }
    let (paging, path) = (paging_alone(&query.only(&["cursor"]))?, format!("{LIST}/{}", stored.id));
    let (mut people, mut strays, mut shown) = (Page::empty(), Page::empty(), STRAYS);
    let asked = lists.iter().position(|(name, _)| *name == query.value("show"));
    if query.value("show") == STRAYS {
        strays = services.strays(caller, id, paging).await?;
    } else if let Some((name, ids)) = lists.into_iter().nth(asked.unwrap_or_default()) {
        (shown, people) = (name, services.people_of_connector(caller, stored, ids, paging).await?);
    }
    let query = Form::from_iter(
        [("show", shown)].into_iter().chain(query.get("cursor").map(|it| ("cursor", it))),
    );
    form.reply(ConnectorPage {
        frame: frame.with(form),
        stored,
        roles: roles::labels(caller, &connector.roles),
        connector,
        tiles,
        shown,
        pager: if shown == STRAYS {
            Pager::new(&path, &query, &strays)
        } else {
            Pager::new(&path, &query, &people)
        },
        people: people.items,
        strays: strays.items,
    })
}

async fn show(ctx: PageCaller, id: Segment, Query(query): Query) -> Reply {
    page(&ctx, &id, &query, &Form::default()).await
}

/// Says `notice` on the connector's page, or else why not.
async fn after<T>(ctx: &PageCaller, id: &str, outcome: Result<T, Error>, notice: &str) -> Reply {
    match outcome {
        Ok(_) => ctx.done(&format!("{LIST}/{}", ctx.caller.connector(id)?.id), notice),
        Err(error) => page(ctx, id, &Form::default(), &Form::refusing(error)?).await,
    }
}

async fn start(ctx: PageCaller, id: Segment, Posted(form): Posted) -> Reply {
    let started = ctx.services.start_connector(&ctx.caller, &id, &form.sent()).await;
    after(&ctx, &id, started, "It has been started.").await
}

async fn pause(ctx: PageCaller, id: Segment) -> Reply {
    let paused = ctx.services.pause_connector(&ctx.caller, &id).await;
    after(&ctx, &id, paused, "It has been paused, and closes nothing until you start it again.")
        .await
}

async fn try_it(ctx: PageCaller, id: Segment) -> Reply {
    let problems = ctx.services.try_connector(&ctx.caller, &id).await?;
    let outcome = if problems.is_empty() {
        Ok(())
    } else {
        Err(Refusal::invalid("", problems.join(" ")).into())
    };
    after(
        &ctx,
        &id,
        outcome,
        "It signed in and listed accounts, and nothing was found to be missing.",
    )
    .await
}

/// Each tick has a profile's id and the account that was shown beside it.
async fn confirm(ctx: PageCaller, id: Segment, Posted(form): Posted) -> Reply {
    ctx.caller.connector(&id)?;
    let ticks =
        form.ticked(if form.get("all").is_some() { "shown" } else { "link" }).unwrap_or_default();
    let (mut linked, mut refused) = (0, Vec::new());
    for (person, remote_id) in
        ticks.iter().take(MOST_CONFIRMED).filter_map(|tick| tick.split_once(' '))
    {
        match ctx.services.confirm_account(&ctx.caller, (person, &id), remote_id).await {
            Ok(()) => linked += 1,
            Err(Error::Refused(refusal)) => refused.push(refusal),
            Err(error) => return Err(error.into()),
        }
    }
    let done = format!("{} linked.", wording::count(linked, "account was", "accounts were"));
    let outcome = match refused.first() {
        Some(why) => Err(format!(
            "{done} {} not. {}",
            wording::count(refused.len(), "was", "were"),
            why.in_words()
        )),
        None if linked == 0 => Err("Tick the accounts that are theirs.".to_owned()),
        None => Ok(()),
    };
    after(&ctx, &id, outcome.map_err(|why| Refusal::invalid("", why).into()), &done).await
}

async fn show_delete(PageCaller { caller, frame, .. }: PageCaller, id: Segment) -> Reply {
    let connector = caller.connector(&id)?;
    html(page!("connectors/delete.html", frame, connector: Connector))
}

async fn delete(ctx: PageCaller, id: Segment) -> Reply {
    ctx.services.delete_connector(&ctx.caller, &id).await?;
    ctx.done(LIST, "The connector has been deleted.")
}
