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
        self.letter(t!(extended_subject, institution))
            .says(t!(extended, institution))
            .says_last_day(self)
            .button(t!(sign_in), format!("{base_url}/sign-in"))
    }

    pub fn approval_asked(self, requests: &[RequestView], catalog: &Catalog) -> Letter {
        let Settings { institution, base_url, zone, .. } = self.settings;
        self.letter(t!(asked_subject, count = requests.len(), institution))
            .describes(requests, catalog, *zone)
            .button(t!(asked_button), format!("{base_url}/approvals"))
            .says(t!(asked_lapses))
    }
}

impl Letter {
    /// `None` if there is none.
    pub fn news(settings: &Settings, reader: &StaffView, news: &News) -> Option<Self> {
        let Settings { institution, base_url, zone, .. } = settings;
        let subject = match (news.passed.len(), news.approved.len(), news.declined.len()) {
            (0, 0, 0) => return None,
            (0, count, 0) => t!(news_approved_subject, count, institution),
            (0, _, count) => t!(news_declined_subject, count, institution),
            (count, ..) => t!(news_passed_subject, count, institution),
        };
        let guest = |it: &GuestView| {
            let person = format!("{} ({})", it.full_name(), it.email);
            let date = it.last_day.as_ref().map(|day| wording::bound(day, *zone));
            date.map(|date| t!(news_guest, person, date)).unwrap_or(person)
        };
        let declined = |it: &RequestView| {
            let person = format!("{} ({})", it.full_name(), it.email);
            match (it.state, &it.refusal_reason) {
                (RequestState::Lapsed, _) => t!(news_lapsed, person),
                (_, Some(reason)) => t!(news_refused_because, person, reason),
                (_, None) => t!(news_refused, person),
            }
        };
        let passed = match news.passed.iter().any(GuestView::is_renewable) {
            true => {
                t!(news_passed)
            }
            false => {
                t!(news_passed_fixed)
            }
        };
        let letter = Self::to(settings, &reader.first_name, subject)
            .bullets(passed, news.passed.iter().map(guest))
            .bullets(t!(news_approved), news.approved.iter().map(guest))
            .bullets(t!(news_declined), news.declined.iter().map(declined));
        Some(letter.button(t!(digest_see_guests), format!("{base_url}/sponsored")))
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
                let address = match it.kind {
                    Admission::Address => t!(asked_address, email = it.email),
                    _ => it.email.to_string(),
                };
                let (person, roles) =
                    (format!("{} ({address})", it.full_name()), catalog.labels(&it.roles));
                let in_words = |day: &Option<_>| day.as_ref().map(|day| wording::bound(day, zone));
                match [&it.access_from, &it.access_until].map(in_words) {
                    [Some(from), Some(until)] => t!(asked_between, person, roles, from, until),
                    [None, Some(until)] => t!(asked_until, person, roles, until),
                    [_, None] => t!(asked_open, person, roles),
                }
            };
            self = self.bullets(
                &t!(asked_by, sponsor = sponsor_name, email = sponsor_email),
                group.iter().map(line),
            );
            if let Some(reason) = reason {
                self = self.says(t!(asked_reason, reason));
            }
        }
        self
    }
}
