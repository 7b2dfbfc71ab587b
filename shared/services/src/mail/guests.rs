//! The mails to guests, sponsors and approvers that are no reminder.

use chrono_tz::Tz;
use staffroom_rules::{
    catalog::Catalog,
    policy::{Admission, GuestView, RequestState, RequestView, StaffView},
    wording,
};

use super::{Addressee, Letter};
use crate::settings::Settings;

/// What has happened to a sponsor's guests and requests since they were last told.
#[derive(Default)]
pub(crate) struct News {
    pub passed: Vec<GuestView>,
    pub approved: Vec<GuestView>,
    pub declined: Vec<RequestView>,
}

impl Addressee<'_> {
    pub fn extended(self) -> Letter {
        let Settings { institution, base_url, .. } = self.settings;
        self.letter(format!("Your access at {institution} has been renewed"))
            .says(format!("Your sponsor has renewed your staff account at {institution}. Sign in as you did before."))
            .says_last_day(self)
            .button("Sign in", format!("{base_url}/sign-in"))
    }

    pub fn approval_asked(self, requests: &[RequestView], catalog: &Catalog) -> Letter {
        let Settings { institution, base_url, zone, .. } = self.settings;
        let guests = wording::count(requests.len(), "guest", "guests");
        self.letter(format!("Approve or refuse {guests} at {institution}"))
            .describes(requests, catalog, *zone)
            .button("Decide", format!("{base_url}/approvals"))
            .says("Nothing happens until an approver agrees. A request lapses after 14 days.")
    }
}

impl Letter {
    /// `None` if there is none.
    pub fn news(settings: &Settings, reader: &StaffView, news: &News) -> Option<Self> {
        let Settings { institution, base_url, zone, .. } = settings;
        let subject = match (news.passed.len(), news.approved.len(), news.declined.len()) {
            (0, 0, 0) => return None,
            (0, approved, 0) => {
                format!("{} approved", wording::count(approved, "guest was", "guests were"))
            }
            (0, _, declined) => {
                format!("{} not approved", wording::count(declined, "guest was", "guests were"))
            }
            (passed, ..) => format!("You are now the sponsor of {}", wording::people(passed)),
        };
        let guest = |it: &GuestView| {
            let day = it
                .last_day
                .as_ref()
                .map(|day| format!(", last day {}", wording::bound(day, *zone)));
            format!("{} ({}){}", it.full_name(), it.email, day.unwrap_or_default())
        };
        let declined = |it: &RequestView| {
            let why = match (it.state, &it.refusal_reason) {
                (RequestState::Lapsed, _) => "nobody answered in time".to_owned(),
                (_, Some(reason)) => format!("refused, with the reason “{reason}”"),
                (_, None) => "refused".to_owned(),
            };
            format!("{} ({}): {why}", it.full_name(), it.email)
        };
        let passed = match news.passed.iter().any(GuestView::is_renewable) {
            true => {
                "You now answer for these guests. Each one's access ends after their last day, unless you renew it:"
            }
            false => {
                "You now answer for these guests. If any needs access for longer, ask your HR or IT office:"
            }
        };
        let letter = Self::to(settings, &reader.first_name, format!("{subject} at {institution}"))
            .bullets(passed, news.passed.iter().map(guest))
            .bullets(
                "These were approved, and are emailed when their access starts:",
                news.approved.iter().map(guest),
            )
            .bullets(
                "These were not approved. You can ask again:",
                news.declined.iter().map(declined),
            );
        Some(letter.button("See whom you sponsor", format!("{base_url}/sponsored")))
    }

    pub(super) fn describes(
        mut self,
        requests: &[RequestView],
        catalog: &Catalog,
        zone: Tz,
    ) -> Self {
        let is_alike = |one: &RequestView, next: &RequestView| {
            (one.sponsor_id, &one.reason) == (next.sponsor_id, &next.reason)
        };
        for group in requests.chunk_by(is_alike) {
            let [RequestView { sponsor_name, sponsor_email, reason, .. }, ..] = group else {
                continue;
            };
            let line = |it: &RequestView| {
                let days = [("from", &it.access_from), ("until", &it.access_until)];
                let days = days.iter().filter_map(|(word, day)| {
                    Some(format!(" {word} {}", wording::bound(day.as_ref()?, zone)))
                });
                let kind = if it.kind == Admission::Address { ", a corrected address" } else { "" };
                let roles = catalog.labels(&it.roles);
                format!(
                    "{} ({}{kind}), as {roles}{}",
                    it.full_name(),
                    it.email,
                    String::from_iter(days)
                )
            };
            self = self.bullets(
                &format!("{sponsor_name} ({sponsor_email}) asks for:"),
                group.iter().map(line),
            );
            if let Some(reason) = reason {
                self = self.says(format!("Their reason: “{reason}”"));
            }
        }
        self
    }
}
