//! What a profile remembers for the sake of the applications that its holder uses.

use chrono::TimeDelta;

use super::{Change, LinkKind};
use crate::{Refusal, Result, profile::Profile, value::RoleName};

const BETWEEN_LINKS: TimeDelta = TimeDelta::hours(1);

impl Change {
    pub fn record_use_of_applications(&mut self) {
        self.profile.sessions.uses_applications = true;
    }

    /// Mails a link that verifies their own address. They may not be its owner, so not often.
    pub fn ask_for_verification(&mut self) -> Result<()> {
        let (now, profile) = (self.moment.now, &mut self.profile);
        if profile.mailbox.verification_asked_at.is_some_and(|at| now - at < BETWEEN_LINKS) {
            return Err(Refusal::invalid(
                "",
                "A link was sent less than an hour ago. Look in your junk mail too.",
            ));
        }
        if !profile.mailbox.email_verified {
            profile.mailbox.verification_asked_at = Some(now);
            self.send_link(LinkKind::Verification);
        }
        Ok(())
    }

    pub(super) fn note_lost_roles(&mut self, before: &[RoleName]) {
        let Profile { details, sessions, version, .. } = &mut *self.profile;
        if sessions.uses_applications && before.iter().any(|role| !details.roles.contains(role)) {
            sessions.role_losses.add(details.roles.clone(), *version, self.moment.now);
        }
    }
}
