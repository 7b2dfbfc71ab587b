//! The mails about someone's own sign-in.

use staffroom_rules::{
    Instant,
    catalog::Catalog,
    lifecycle::{Link, SecurityNotice},
    wording,
};

use super::{Addressee, Letter};
use crate::{settings::Settings, token::LinkUrl};

impl Addressee<'_> {
    pub(super) fn reset(self, expires_at: Instant, url: LinkUrl) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        self.letter(format!("Reset your password for {institution}"))
            .says(format!(
                "Someone asked to reset the password of your staff account at {institution}."
            ))
            .button("Choose a new password", url.0)
            .says(format!(
                "The link works once, and expires {}.",
                wording::ending_with_zone(expires_at, *zone)
            ))
            .says("If it was not you, you can ignore this: your password stays as it is.")
    }

    pub(super) fn proof(self, expires_at: Instant, url: LinkUrl) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        self.letter(format!("Confirm that it is you at {institution}"))
            .says(format!("Someone who is signed in to your staff account at {institution} wants to change how you sign in."))
            .button("Confirm that it is you", url.0)
            .says(format!(
                "Open it in the same browser. The link works once, and expires {}.",
                wording::ending_with_zone(expires_at, *zone)
            ))
            .says("If it was not you, sign out everywhere else under My account, and tell your HR or IT office.")
    }

    /// Without an invitation it may be going to a former address, so it does not name the present one.
    pub fn sign_in_reset(
        self,
        catalog: &Catalog,
        (by, at): (&str, Instant),
        invitation: Option<(&Link, LinkUrl)>,
    ) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let mut letter = self.letter(format!("Your sign-in at {institution} was reset"))
            .says(format!(
                "The sign-in of your staff account at {institution} was reset by {by} on {}. Any password, linked account and second factor that you had no longer work.",
                wording::time_with_zone(at, *zone)
            ));
        if let Some((link, url)) = invitation {
            letter = letter
                .says("The account is still yours.")
                .invites(self, catalog, url)
                .says_expiry(self, catalog, link);
        }
        letter.says("If you were not expecting this, tell your HR or IT office at once.")
    }

    /// Has no link, so that a forgery which has one stands out.
    pub fn security_notice(self, notice: SecurityNotice, at: Instant) -> Letter {
        let factor = self.profile.credentials.second_factor.as_ref();
        let left = factor.map_or(0, |factor| factor.recovery_codes.len());
        let (what, so) = match notice {
            SecurityNotice::PasswordChanged => ("Your password was changed", "Wherever else you were signed in, you have been signed out.".to_owned()),
            SecurityNotice::SecondFactorSet => ("A second factor was set up", "Signing in now takes a code from that authenticator app. Any earlier app and recovery codes no longer work.".to_owned()),
            SecurityNotice::SecondFactorRemoved => ("Your second factor was removed", "Signing in no longer takes a code.".to_owned()),
            SecurityNotice::PasskeyAdded => ("A passkey was added", "Whoever can unlock it can sign in as you. A password alone no longer does.".to_owned()),
            SecurityNotice::PasskeyRemoved => ("A passkey was removed", "Wherever else you were signed in, you have been signed out.".to_owned()),
            SecurityNotice::RecoveryCodesReplaced => ("Your recovery codes were replaced", "The earlier ones no longer work.".to_owned()),
            SecurityNotice::RecoveryCodeUsed => ("A recovery code was used", format!("You have {} left.", wording::count(left, "code", "codes"))),
            SecurityNotice::WrongCodes => ("Five wrong codes were given", "Each came after your correct password. If it was not you, someone knows that password: change it now.".to_owned()),
            SecurityNotice::SecondFactorDisabled => ("Your authenticator app was turned off", "A hundred wrong codes in a row were given after your correct password. Sign in with a recovery code, change your password, and set up the app again.".to_owned()),
        };
        self.of_security(what, &so, at)
    }

    /// `label` is what the provider calls the account.
    pub fn provider_link(
        self,
        (name, label): (&str, Option<&str>),
        is_linked: bool,
        at: Instant,
    ) -> Letter {
        let account = label.map_or(String::new(), |label| format!(", as “{label}”"));
        let (what, so) = match is_linked {
            true => ("linked", format!("You can now sign in with {name}{account}.")),
            false => (
                "unlinked",
                format!(
                    "You can no longer sign in with {name}, and have been signed out everywhere else."
                ),
            ),
        };
        self.of_security(&format!("Your {name} account was {what}"), &so, at)
    }

    fn of_security(self, what: &str, so: &str, at: Instant) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        self.letter(format!("{what} at {institution}"))
            .says(format!(
                "{what} on {}, for your staff account at {institution}. {so}",
                wording::time_with_zone(at, *zone)
            ))
            .says("If it was not you, ask your HR or IT office at once to reset your sign-in.")
    }
}
