//! What the page of a batch shows: its counts, its consequences and a page of its rows.

use staffroom_aws::Files;
use staffroom_rules::{
    Moment,
    batch::{BulkAction, RowAction, RowEffect, RowView},
    lifecycle::ACCESS_ENDED,
    request::Request,
    value::{StaffId, text::shortened},
    window::Bound,
    wording,
};
use staffroom_services::{
    Result,
    batches::{BatchKind, BatchStatus, BatchView, RowFilter},
    paging::Paging,
};
use staffroom_web::{Form, PageCaller};
use strum::IntoEnumIterator;
use uuid::Uuid;

use super::{
    consequences::{self, Consequence},
    lines::{LONGEST_SHOWN, Line},
};
use crate::views::history::Entry;

/// The parameters that say which rows are shown.
pub const ROWS: [&str; 3] = ["action", "effect", "cursor"];

/// What each kind of row is called. One with no label does not occur.
pub type Labels = fn(&BatchView, RowAction) -> Option<&'static str>;

pub struct Report {
    pub batch: BatchView,
    pub path: String,
    pub lines: Vec<Line>,
    pub first_page: Option<String>,
    pub next_page: Option<String>,
    filter: RowFilter,
    labels: Labels,
}

/// A count that links to its rows.
pub struct Tile {
    pub label: &'static str,
    pub count: String,
    pub link: String,
    pub is_current: bool,
    pub is_bad: bool,
}

impl Tile {
    pub fn class(&self) -> &'static str {
        if self.is_bad { "bad" } else { "" }
    }
}

impl Report {
    pub async fn load(
        ctx: &PageCaller,
        files: &Files,
        kind: BatchKind,
        id: &str,
        query: &Form,
        labels: Labels,
    ) -> Result<Self> {
        let PageCaller { services, caller, .. } = ctx;
        let batch = services.batch(caller, kind, id).await?;
        let path = path_of(&batch);
        let mut reader = query.only(&ROWS).reader();
        let (mut filter, paging) = (RowFilter::read(&mut reader), Paging::read(&mut reader));
        reader.finish_with(())?;
        // Afterwards, what was refused is what is left to deal with.
        if query.pairs().is_empty()
            && batch.status != BatchStatus::Previewed
            && batch.counts.error > 0
        {
            filter.action = Some(RowAction::Error);
        }
        let mut report = Self {
            batch,
            path,
            lines: Vec::new(),
            first_page: None,
            next_page: None,
            filter,
            labels,
        };
        if report.batch.status != BatchStatus::Running {
            let page = services.batch_rows(files, caller, kind, id, filter, paging).await?;
            let (columns, reactivates) = (&report.batch.reading.columns, report.batch.reactivates);
            let sponsors = page.items.iter().flat_map(RowView::sponsors).collect();
            let sponsors = services.sponsors(caller, sponsors).await?;
            report.lines = page
                .items
                .into_iter()
                .map(|row| Line::new(caller, row, columns, reactivates, &sponsors))
                .collect();
            if report.is_preview() && report.batch.action == Some(BulkAction::Reactivate) {
                Box::pin(report.say_who_suspended(ctx)).await?;
            }
            if let Some(undone) = report.batch.command.as_ref().and_then(|it| it.undoes) {
                Box::pin(report.say_what_changed(ctx, undone)).await?;
            }
            report.first_page = query.get("cursor").map(|_| report.link(filter, None));
            report.next_page = page.next_cursor.map(|cursor| report.link(filter, Some(cursor)));
        }
        Ok(report)
    }

    async fn say_who_suspended(
        &mut self,
        PageCaller { services, caller, .. }: &PageCaller,
    ) -> Result<()> {
        let ids = self.lines.iter().filter_map(|line| line.row.staff_id).collect();
        for event in services.suspensions(caller, ids).await? {
            let day = Bound::Date(Moment { now: event.at, ..caller.moment() }.today());
            let day = wording::short_bound(&day, caller.moment().zone);
            let Entry { event, by, batch, lines, .. } = Entry::new(caller, event);
            let how = batch.map(|kind| format!(" ({})", kind.to_lowercase())).unwrap_or_default();
            let fact = match (event.reason.as_deref(), &lines[..]) {
                (Some(ACCESS_ENDED), _) => "Their last day passed.".to_owned(),
                (_, []) => format!("Suspended by {by} on {day}{how}. No reason was given."),
                _ => format!("Suspended by {by} on {day}{how}. {}", lines.join(" ")),
            };
            self.add_fact(event.staff_id, fact);
        }
        Ok(())
    }

    async fn say_what_changed(&mut self, ctx: &PageCaller, undone: Uuid) -> Result<()> {
        let skipped = self.lines.iter().filter(|line| line.row.action == RowAction::Error);
        let ids = skipped.filter_map(|line| line.row.staff_id).collect();
        for event in ctx.services.changes_since(&ctx.caller, ids, undone).await? {
            let Entry { event, title, by, when, batch, lines, .. } = Entry::new(&ctx.caller, event);
            let how = batch.map(|kind| format!(" ({})", kind.to_lowercase())).unwrap_or_default();
            let what = shortened(&lines.join("; "), LONGEST_SHOWN);
            self.add_fact(event.staff_id, format!("{title} by {by} on {when}{how}. {what}"));
        }
        Ok(())
    }

    fn add_fact(&mut self, about: Option<StaffId>, fact: String) {
        if let Some(line) = self.lines.iter_mut().find(|line| line.row.staff_id == about) {
            line.facts.push(fact);
        }
    }

    pub fn is_preview(&self) -> bool {
        self.batch.status == BatchStatus::Previewed
    }

    /// Whether each of its people has a box, by which they can be left out.
    pub fn has_ticks(&self) -> bool {
        self.is_preview()
            && self.batch.command.as_ref().is_some_and(|command| !command.lacks_answer())
    }

    /// Ticking everyone would readmit someone who was dismissed, unread.
    pub fn ticks_singly(&self) -> bool {
        self.batch.action == Some(BulkAction::Reactivate)
    }

    pub fn tiles(&self) -> Vec<Tile> {
        let tile = |action| {
            let (filter, count) =
                (RowFilter { action: Some(action), effect: None }, self.batch.counts.of(action));
            Some(Tile {
                label: (self.labels)(&self.batch, action)?,
                count: wording::number(count),
                link: self.link(filter, None),
                is_current: self.filter == filter,
                is_bad: action == RowAction::Error && count > 0,
            })
        };
        RowAction::iter().filter_map(tile).collect()
    }

    pub fn consequences(&self) -> Vec<Consequence> {
        Consequence::all_in(&self.batch.consequences)
    }

    pub fn label(&self, action: &RowAction) -> &'static str {
        (self.labels)(&self.batch, *action).unwrap_or_default()
    }

    pub fn caption(&self) -> String {
        let BatchView { counts, consequences, .. } = &self.batch;
        let (label, count) = match self.filter {
            RowFilter { effect: Some(effect), .. } => {
                (consequences::tag(effect), consequences.of(effect))
            }
            RowFilter { action: Some(action), .. } => (self.label(&action), counts.of(action)),
            _ if self.batch.action.is_some() => ("Everyone selected", counts.rows()),
            _ => ("All rows", counts.rows()),
        };
        format!("{label} ({})", wording::number(count))
    }

    pub fn link_to(&self, effect: &RowEffect) -> String {
        self.link(RowFilter { action: None, effect: Some(*effect) }, None)
    }

    /// Where to post the ticks, so as to come to `link` with them.
    pub fn by_way_of_ticks(&self, link: impl AsRef<str>) -> String {
        link.as_ref().replacen(&self.path, &format!("{}/dates", self.path), 1)
    }

    /// `None` if all are shown already.
    pub fn link_to_all(&self) -> Option<String> {
        (self.filter != RowFilter::default()).then(|| self.link(RowFilter::default(), None))
    }

    fn link(&self, filter: RowFilter, cursor: Option<String>) -> String {
        let action = filter.action.map(|action| action.to_string()).unwrap_or_default();
        let pairs = [
            ("action", Some(action)),
            ("effect", filter.effect.map(|effect| effect.to_string())),
            ("cursor", cursor),
        ];
        let query: Form =
            pairs.into_iter().filter_map(|(name, value)| Some((name, value?))).collect();
        query.link(&self.path) + "#rows"
    }
}

pub fn path_of(batch: &BatchView) -> String {
    match (batch.action, &batch.run) {
        (_, Some((feed, _))) => format!("/settings/feeds/{feed}/runs/{}", batch.id),
        (None, _) => format!("/settings/imports/{}", batch.id),
        (Some(_), _) => format!("/settings/bulk/{}", batch.id),
    }
}
