//! The mails about someone's own sign-in.

use staffroom_rules::{Instant, lifecycle::SecurityNotice, profile::Profile, wording};

use super::Letter;
use crate::{settings::Settings, token::LinkUrl};

impl Letter {
    pub(super) fn reset(
        settings: &Settings,
        profile: &Profile,
        expires_at: Instant,
        url: LinkUrl,
    ) -> Self {
        let Settings { institution, zone, .. } = settings;
        Self::new(settings, profile, format!("Reset your password for {institution}"))
            .says(format!(
                "Someone asked to reset the password of your staff account at {institution}."
            ))
            .button("Choose a new password", url.0)
            .says(format!(
                "The link works once, and expires on {}.",
                wording::time_with_zone(expires_at, *zone)
            ))
            .says("If it was not you, you can ignore this: your password stays as it is.")
    }

    /// Has no link, so that a forgery which has one stands out.
    pub fn security_notice(
        settings: &Settings,
        profile: &Profile,
        notice: SecurityNotice,
        at: Instant,
    ) -> Self {
        let Settings { institution, zone, .. } = settings;
        let left = profile.second_factor.as_ref().map_or(0, |factor| factor.recovery_codes.len());
        let (what, so) = match notice {
            SecurityNotice::PasswordChanged => ("Your password was changed", "Wherever else you were signed in, you have been signed out.".to_owned()),
            SecurityNotice::SecondFactorSet => ("A second factor was set up", "Signing in now takes a code from that authenticator app. Any earlier app and recovery codes no longer work.".to_owned()),
            SecurityNotice::SecondFactorRemoved => ("Your second factor was removed", "Signing in now takes only your password.".to_owned()),
            SecurityNotice::RecoveryCodesReplaced => ("Your recovery codes were replaced", "The earlier ones no longer work.".to_owned()),
            SecurityNotice::RecoveryCodeUsed => ("A recovery code was used", format!("You have {} left.", wording::count(left, "code", "codes"))),
        };
        Self::new(settings, profile, format!("{what} at {institution}"))
            .says(format!(
                "{what} on {}, for your staff account at {institution}. {so}",
                wording::time_with_zone(at, *zone)
            ))
            .says("If it was not you, ask your HR or IT office at once to reset your sign-in.")
    }
}
