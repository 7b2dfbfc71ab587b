//! Access windows as bars across the months, and who will have access on a date.

use askama::Template;
use chrono::NaiveDate;
use staffroom_rules::{
    Instant, Moment,
    filter::StaffFilter,
    forecast::{Show, Span},
    index::{Index, Sort},
    policy::{Caller, StaffView},
    request::{Request, one_of, unless_blank},
    window::{Bound, parse_date},
    wording,
};
use staffroom_services::{Result, Services, paging::Paging};
use staffroom_web::{Choice, Form, Frame, PageCaller, Query, Reply};

use super::chart::{Band, Chart};
use crate::views::{
    join,
    pager::{Pager, extent, searching_fields, without_erased},
    read_early::WithChanges,
    roles, scopes,
    standing::tag_of,
    terms,
};

pub const PATH: &str = "/settings/timeline";
const FILTERS: [&str; 6] = ["access_on", "q", "in", "role", "scope", "erased"];
const VIEW: [&str; 3] = ["from", "show", "limit"];

#[derive(Template)]
#[template(path = "upcoming/timeline.html")]
struct TimelinePage<'a> {
    frame: Frame,
    form: &'a Form,
    roles: Vec<Choice>,
    scopes: Vec<Choice>,
    /// `None` when the query was refused.
    timeline: Option<Timeline>,
}

struct Timeline {
    span: Span,
    show: Show,
    chart: Chart,
    people: Vec<StaffView>,
    extent: String,
    pager: Pager,
    answer: Option<(NaiveDate, usize)>,
    moment: Moment,
}

pub async fn show(
    WithChanges(PageCaller { services, caller, frame }, changes): WithChanges<PageCaller>,
    Query(query): Query,
) -> Reply {
    caller.may_view_staff()?;
    let mut form = searching_fields(query.only(&[FILTERS.as_slice(), &VIEW, &["cursor"]].concat()));
    let index = services.index_with(&changes).await?;
    let timeline = match Timeline::load(&services, &caller, &index, &form).await {
        Ok(timeline) => Some(timeline),
        Err(error) => form.refused(error).map(|()| None)?,
    };
    let (roles, scopes) = (roles::menu(&caller)?, scopes::choices(&caller, &index)?);
    form.reply(TimelinePage { frame: frame.with(&form), form: &form, roles, scopes, timeline })
}

impl Timeline {
    async fn load(
        services: &Services,
        caller: &Caller,
        index: &Index,
        form: &Form,
    ) -> Result<Self> {
        let moment = caller.moment();
        let mut reader = without_erased(form).reader();
        let filter = StaffFilter::read(&mut reader);
        let from = reader.optional("from", unless_blank(parse_date)).flatten();
        let show = reader.optional("show", unless_blank(one_of)).flatten().unwrap_or_default();
        let paging = Paging::read(&mut reader);
        reader.finish_with(())?;

        let today = moment.today();
        let usual_span = || Span::showing(filter.access_on.unwrap_or(today), today);
        let span = from.map_or_else(usual_span, Span::from_month_of);
        let mut found = caller.find(index, &filter)?;
        if filter.access_on.is_none() {
            found = found.staying(&span.period(moment.zone), show);
        }
        let page = services.list_staff(caller, found, Sort::default(), paging).await?;
        let (chart, pager) = (Chart::new(span, moment), Pager::of_staff(PATH, form, &page));
        let (extent, answer) = (extent(&page), filter.access_on.map(|day| (day, page.total)));
        Ok(Self { span, show, chart, people: page.items, extent, pager, answer, moment })
    }

    fn months(&self) -> String {
        let [first, last] =
            [self.span.first_day(), self.span.last_day()].map(|day| day.format("%B %Y"));
        format!("{first} to {last}")
    }

    fn asked_day(&self) -> Option<f64> {
        self.chart.day(self.answer?.0)
    }

    /// What the bars show, in words. Finished terms are left out once they are out of view.
    fn dates(&self, person: &StaffView) -> String {
        let zone = self.moment.zone;
        let starts = Some(self.span.period(zone).start);
        let mut all = person.terms();
        all.retain(|term| !person.finished_terms.contains(term) || term.closes(zone) > starts);
        let gaps = person.gaps.iter().filter(|gap| Some(gap.end) > starts).map(|gap| {
            let [from, until] = [gap.start, gap.end].map(|at| self.day_of(at));
            format!("No access from {from} until {until}")
        });
        join(all.iter().map(|term| terms::short(term, zone)).chain(gaps), "\n")
    }

    fn bars(&self, person: &StaffView) -> Vec<Band> {
        person.stays(self.moment.zone).into_iter().filter_map(|stay| self.chart.bar(stay)).collect()
    }

    /// The day on which a suspension cut the window short.
    fn cut_short(&self, person: &StaffView) -> Option<String> {
        let zone = self.moment.zone;
        let at = person.stay(zone).ends.filter(|at| Some(*at) != person.window().closes(zone))?;
        Some(self.day_of(at))
    }

    fn day_of(&self, now: Instant) -> String {
        let zone = self.moment.zone;
        wording::short_bound(&Bound::Date(Moment { now, zone }.today()), zone)
    }
}

impl TimelinePage<'_> {
    /// The first page of this view, with one thing changed.
    fn link_with(&self, name: &str, value: impl ToString) -> String {
        let mut form = self.form.clone();
        form.set(name, value);
        form.only(&[FILTERS.as_slice(), &VIEW].concat()).link(PATH)
    }

    fn list_link(&self) -> String {
        self.form.only(&FILTERS).link("/settings/staff")
    }

    fn is_filtered(&self) -> bool {
        !self.form.only(&FILTERS).pairs().is_empty()
    }

    fn is_narrowed(&self) -> bool {
        !self.form.only(&["q", "role", "scope"]).pairs().is_empty()
    }
}
