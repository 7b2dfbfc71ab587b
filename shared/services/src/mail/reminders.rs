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
    pub fn access_ending(self, until: &Bound, whom: &str) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let end = wording::bound(until, *zone);
        let back = self.profile.details.next_term(*zone).and_then(|term| term.from.as_ref());
        let back = back
            .map(|day| format!(" until your next term starts on {}", wording::bound(day, *zone)));
        self.letter(format!("Your access at {institution} ends on {end}"))
            .says_last_day(self)
            .says(format!("After that you will not be able to sign in to your staff account at {institution}{}.", back.unwrap_or_default()))
            .says(format!("If you need it for longer, ask {whom} to change the date. Otherwise there is nothing to do."))
    }

    pub fn roles_ending(self, until: &Bound, catalog: &Catalog) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let roles = self.profile.roles_ending_on(until, *zone);
        let what = if roles.len() == 1 { "A role of yours ends" } else { "Roles of yours end" };
        let (labels, end) =
            (catalog.labels(roles), wording::ending_with_zone(until.end(*zone), *zone));
        self.letter(format!("{what} soon at {institution}: {labels}"))
            .says(format!("{what} {end}: {labels}. You can still sign in after that."))
            .says("If you need it for longer, ask your HR or IT office to change the date. Otherwise there is nothing to do.")
    }

    pub fn unused_warning(self, last_chance: NaiveDate) -> Letter {
        let Settings { institution, base_url, zone, .. } = self.settings;
        let day = wording::date(last_chance);
        let letter = self.letter(format!("Sign in by {day} to keep your account at {institution}"))
            .says(format!("{institution} suspends staff accounts that are not being used. Yours will be suspended unless you sign in by the end of {day} ({zone})."));
        let letter = if self.profile.has_credentials() {
            letter
                .says("Signing in once is enough.")
                .button("Sign in", format!("{base_url}/sign-in"))
        } else {
            letter.says("You have not set up your account yet. Use the link in your invitation, or ask your HR or IT office for a new one.")
        };
        letter.says(
            "Nothing is deleted, and your HR or IT office can reactivate a suspended account.",
        )
    }
}

impl Letter {
    /// `people` are in the order in which their access ends.
    pub fn digest(settings: &Settings, reader: &StaffView, people: &[Ending]) -> Self {
        let Settings { institution, base_url, zone, .. } = settings;
        let count = BTreeSet::from_iter(people.iter().map(|it| &it.details.email)).len();
        let (roles, people): (Vec<_>, Vec<_>) = people.iter().partition(|it| it.roles.is_some());
        let what = if people.is_empty() { "A role" } else { "Access" };
        let subject = format!("{what} ends soon for {} at {institution}", wording::people(count));
        let mut letter = Self::to(settings, &reader.first_name, subject);
        if !roles.is_empty() {
            letter = letter
                .says("You gave each role below a last day, which is now a week or less away. To keep one, change that day on the person's profile.")
                .lists(&roles, *zone);
        }
        let (guests, others): (Vec<_>, Vec<_>) = people.into_iter().partition(|it| it.is_guest);
        let (renewable, fixed): (Vec<_>, Vec<_>) = guests.iter().partition(|it| it.is_renewable);
        if !renewable.is_empty() {
            letter = letter
                .says("You sponsor the people below. Unless you renew them, their access ends on the day shown.")
                .lists(&renewable, *zone);
        }
        if !fixed.is_empty() {
            letter = letter
                .says("You sponsor the people below, but cannot renew them now. Their access ends on the day shown. If they need longer, ask your HR or IT office.")
                .lists(&fixed, *zone);
        }
        if !guests.is_empty() {
            let label = if renewable.is_empty() {
                "See whom you sponsor"
            } else {
                "Renew or end their access"
            };
            letter = letter.button(label, format!("{base_url}/sponsored"));
        }
        if others.is_empty() {
            let what = if guests.is_empty() { "it" } else { "access" };
            return letter.says(format!("If they no longer need {what}, there is nothing to do."));
        }
        let list = format!("{base_url}/settings/staff?soon=ending");
        letter = letter
            .says("You set the dates below, and each is now a week or less away.")
            .lists(&others, *zone);
        if guests.is_empty() {
            letter = letter.button("See who is ending soon", list);
        } else {
            letter = letter.says(format!("See who is ending soon: {list}"));
        }
        letter.says("To keep someone's access, change their last day. Otherwise there is nothing to do: it will end on time.")
    }

    fn lists(mut self, people: &[&Ending], zone: Tz) -> Self {
        let (named, unnamed) = people.split_at(people.len().min(MOST_NAMED));
        for group in named.chunk_by(|one, next| one.until == next.until) {
            let heading = match group.first().map(|person| &person.until) {
                Some(Bound::Date(day)) => format!("Last day {}:", wording::date(*day)),
                Some(Bound::Instant { at, .. }) => {
                    format!("Ends {}:", wording::ending_with_zone(*at, zone))
                }
                None => continue,
            };
            let name = |Ending { details, roles, .. }: &&Ending| {
                let roles = roles.as_ref().map(|roles| format!(": {roles}")).unwrap_or_default();
                format!("\n• {} ({}){roles}", details.full_name(), details.email)
            };
            self = self.says(heading + &group.iter().map(name).collect::<String>());
        }
        if unnamed.is_empty() {
            self
        } else {
            self.says(format!("And {} more.", wording::number(unnamed.len())))
        }
    }
}
