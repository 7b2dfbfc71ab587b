//! The mails about an access review, and the list of those who are due for erasure.

use chrono::NaiveDate;
use staffroom_rules::{
    lifecycle::ReviewMail,
    profile::Profile,
    review::{Review, Unanswered},
    wording,
};

use super::{Addressee, Letter};
use crate::settings::Settings;

impl Addressee<'_> {
    /// It names nobody, as who is whose to decide can change before it is read.
    pub fn review(self, review: &Review, rows: usize, why: ReviewMail) -> Letter {
        let Settings { institution, base_url, .. } = self.settings;
        let Review { id, name, .. } = review;
        let (people, due) = (wording::people(rows), wording::date(review.due));
        if why == ReviewMail::Waiting {
            return self
                .letter(format!("An access review at {institution} waits for your word"))
                .says(format!(
                    "The review “{name}” was due on {due}, and nobody has answered for {people}."
                ))
                .button("See who would be ended", format!("{base_url}/reviews/{id}/close"))
                .says("They keep their access until you decide.");
        }
        let subject = match why {
            ReviewMail::Reminder => t!(review_reminder_subject, count = rows, institution),
            _ => t!(review_subject, count = rows, institution),
        };
        self.letter(subject)
            .says(t!(review_asks, name, count = rows, date = due))
            .button(t!(review_button), format!("{base_url}/reviews/{id}/rows"))
            .says(match review.unanswered {
                Unanswered::Keep => t!(review_unanswered_kept),
                Unanswered::End => t!(review_unanswered_ended),
            })
    }

    /// It names them all, and has no link, as no alert to owners has.
    pub fn retention(self, people: &[Profile], day: NaiveDate) -> Letter {
        let (count, day) = (wording::people(people.len()), wording::date(day));
        let named = people
            .iter()
            .map(|it| format!("\n• {} ({})", it.details.full_name(), it.details.email));
        self.letter(format!("{count} will be erased at {}", self.settings.institution))
            .says(format!("These leavers will be erased on {day}, as Settings > Retention says. That cannot be undone.{}", String::from_iter(named)))
            .says("To keep someone's record, set a legal hold under Edit on their profile.")
            .says("You are told because you are an owner.")
    }
}
