//! The mails that give notice of access coming to an end.

use std::collections::BTreeSet;

use chrono::NaiveDate;
use chrono_tz::Tz;
use staffroom_rules::{
    catalog::Catalog, policy::StaffView, profile::Details, window::Bound, wording,
};

use super::{Addressee, Letter, letters::MOST_NAMED};
use crate::settings::Settings;

/// One person in a digest.
pub(crate) struct Ending {
    pub details: Details,
    pub until: Bound,
    /// Whether the reader is their sponsor.
    pub is_guest: bool,
    pub is_renewable: bool,
    /// The labels of the roles that end, if their access goes on.
    pub roles: Option<String>,
}

impl Addressee<'_> {
    pub fn access_ending(self, until: &Bound, sponsor: Option<&str>) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let end = wording::bound(until, *zone);
        let back = self.profile.details.next_term(*zone).and_then(|term| term.from.as_ref());
        self.letter(t!(ending_subject, institution, date = end))
            .says_last_day(self)
            .says(match back {
                Some(day) => t!(ending_until_next, institution, date = wording::bound(day, *zone)),
                None => t!(ending_for_good, institution),
            })
            .says(match sponsor {
                Some(sponsor) => t!(ending_ask_sponsor, sponsor),
                None => t!(ending_ask_office).to_owned(),
            })
    }

    pub fn roles_ending(self, until: &Bound, catalog: &Catalog) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let roles = self.profile.roles_ending_on(until, *zone);
        let (count, roles) = (roles.len(), catalog.labels(roles));
        let ending = wording::ending_with_zone(until.end(*zone), *zone);
        self.letter(t!(roles_ending_subject, count, institution, roles))
            .says(t!(roles_ending, count, ending, roles))
            .says(t!(ending_ask_office))
    }

    pub fn unused_warning(self, last_chance: NaiveDate) -> Letter {
        let Settings { institution, base_url, zone, .. } = self.settings;
        let day = wording::date(last_chance);
        let letter = self.letter(t!(unused_subject, date = day, institution)).says(t!(
            unused_warning,
            institution,
            date = day,
            zone
        ));
        let letter = if self.profile.has_credentials() {
            letter.says(t!(unused_once)).button(t!(sign_in), format!("{base_url}/sign-in"))
        } else {
            letter.says(t!(unused_not_set_up))
        };
        letter.says(t!(unused_nothing_deleted))
    }
}

impl Letter {
    /// `people` are in the order in which their access ends.
    pub fn digest(settings: &Settings, reader: &StaffView, people: &[Ending]) -> Self {
        let Settings { institution, base_url, zone, .. } = settings;
        let count = BTreeSet::from_iter(people.iter().map(|it| &it.details.email)).len();
        let (roles, people): (Vec<_>, Vec<_>) = people.iter().partition(|it| it.roles.is_some());
        let subject = match people.is_empty() {
            true => t!(digest_roles_subject, count, institution),
            false => t!(digest_subject, count, institution),
        };
        let mut letter = Self::to(settings, &reader.first_name, subject);
        if !roles.is_empty() {
            letter = letter.says(t!(digest_roles)).lists(&roles, *zone);
        }
        let (guests, others): (Vec<_>, Vec<_>) = people.into_iter().partition(|it| it.is_guest);
        let (renewable, fixed): (Vec<_>, Vec<_>) = guests.iter().partition(|it| it.is_renewable);
        if !renewable.is_empty() {
            letter = letter.says(t!(digest_renewable)).lists(&renewable, *zone);
        }
        if !fixed.is_empty() {
            letter = letter.says(t!(digest_fixed)).lists(&fixed, *zone);
        }
        if !guests.is_empty() {
            let label =
                if renewable.is_empty() { t!(digest_see_guests) } else { t!(digest_renew_or_end) };
            letter = letter.button(label, format!("{base_url}/sponsored"));
        }
        if others.is_empty() {
            return letter.says(match guests.is_empty() {
                true => t!(digest_role_not_needed),
                false => t!(digest_access_not_needed),
            });
        }
        let list = format!("{base_url}/settings/staff?soon=ending");
        letter = letter.says(t!(digest_dates)).lists(&others, *zone);
        if guests.is_empty() {
            letter = letter.button(t!(digest_see_ending), list);
        } else {
            letter = letter.says(t!(digest_see_ending_at, url = list));
        }
        letter.says(t!(digest_to_keep))
    }

    fn lists(mut self, people: &[&Ending], zone: Tz) -> Self {
        let (named, unnamed) = people.split_at(people.len().min(MOST_NAMED));
        for group in named.chunk_by(|one, next| one.until == next.until) {
            let heading = match group.first().map(|person| &person.until) {
                Some(Bound::Date(day)) => t!(digest_last_day, date = wording::date(*day)),
                Some(Bound::Instant { at, .. }) => {
                    t!(digest_ends, ending = wording::ending_with_zone(*at, zone))
                }
                None => continue,
            };
            let name = |Ending { details, roles, .. }: &&Ending| {
                let roles = roles.as_ref().map(|roles| format!(": {roles}")).unwrap_or_default();
                format!("\n• {} ({}){roles}", details.full_name(), details.email)
            };
            self = self.says(heading + &group.iter().map(name).collect::<String>());
        }
        if unnamed.is_empty() { self } else { self.says(t!(mail_more, count = unnamed.len())) }
    }
}
