//! Settings > Leavers.

use askama::Template;
use chrono::Months;
use staffroom_rules::{
    departures::{Notice, Period, SystemKind},
    policy::{Caller, LeaverView},
    wording,
};
use staffroom_services::{
    Result, Services,
    paging::{Page, Paging},
};
use staffroom_web::{Form, Frame, PageCaller, Query, Reply};

use crate::views::pager::Pager;

#[derive(Template)]
#[template(path = "settings/leavers.html")]
struct LeaversPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    query: &'a Form,
    leavers: Vec<LeaverView>,
    pager: Pager,
}

impl LeaversPage<'_> {
    fn exactly(&self, at: &staffroom_rules::Instant) -> String {
        wording::time_to_the_second(*at, self.caller.moment().zone)
    }
}

fn kind_of(notice: &Notice) -> &'static str {
    match notice.kind {
        SystemKind::Application => "application",
        SystemKind::Webhook => "webhook",
        SystemKind::Connector => "connector",
    }
}

async fn read(services: &Services, caller: &Caller, query: &Form) -> Result<Page<LeaverView>> {
    let mut reader = query.reader();
    let (period, paging) = (Period::read(&mut reader), Paging::read(&mut reader));
    match reader.finish_with(period)? {
        Some(period) => services.leavers(caller, period, paging).await,
        None => Ok(Page::empty()),
    }
}

pub async fn show(
    PageCaller { services, caller, frame }: PageCaller,
    Query(query): Query,
) -> Reply {
    caller.may_read_log()?;
    let (mut query, today) = (query.only(&["from", "until", "cursor"]), caller.moment().today());
    for (name, usual) in [("from", today - Months::new(3)), ("until", today)] {
        if query.get(name).is_none() {
            query.add(name, usual);
        }
    }
    let page = match read(&services, &caller, &query).await {
        Ok(page) => page,
        Err(error) => query.refused(error).map(|()| Page::empty())?,
    };
    query.reply(LeaversPage {
        frame: frame.with(&query),
        caller: &caller,
        query: &query,
        pager: Pager::new("/settings/leavers", &query, &page),
        leavers: page.items,
    })
}
