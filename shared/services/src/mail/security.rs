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
        self.letter(t!(reset_subject, institution))
            .says(t!(reset_asked, institution))
            .button(t!(choose_new_password), url.0)
            .says(t!(link_works_once, ending = wording::ending_with_zone(expires_at, *zone)))
            .says(t!(reset_not_you))
    }

    pub(super) fn proof(self, expires_at: Instant, url: LinkUrl) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        self.letter(t!(proof_subject, institution))
            .says(t!(proof_asked, institution))
            .button(t!(confirm_it_is_you), url.0)
            .says(t!(proof_same_browser, ending = wording::ending_with_zone(expires_at, *zone)))
            .says(t!(proof_not_you))
    }

    /// Without an invitation it may be going to a former address, so it does not name the present one.
    pub fn sign_in_reset(
        self,
        catalog: &Catalog,
        (by, at): (&str, Instant),
        invitation: Option<(&Link, LinkUrl)>,
    ) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let mut letter = self.letter(t!(sign_in_reset_subject, institution)).says(t!(
            sign_in_reset,
            institution,
            by,
            time = wording::time_with_zone(at, *zone)
        ));
        if let Some((link, url)) = invitation {
            letter = letter
                .says(t!(sign_in_reset_still_yours))
                .invites(self, catalog, url)
                .says_expiry(self, catalog, link);
        }
        letter.says(t!(mail_unexpected_tell))
    }

    /// Has no link, so that a forgery which has one stands out.
    pub fn security_notice(self, notice: SecurityNotice, at: Instant) -> Letter {
        let factor = self.profile.credentials.second_factor.as_ref();
        let left = factor.map_or(0, |factor| factor.recovery_codes.len());
        let (what, so) = match notice {
            SecurityNotice::PasswordChanged => {
                (t!(security_password), t!(security_signed_out).to_owned())
            }
            SecurityNotice::SecondFactorSet => {
                (t!(security_factor_set), t!(security_factor_set_so).to_owned())
            }
            SecurityNotice::SecondFactorRemoved => {
                (t!(security_factor_removed), t!(security_factor_removed_so).to_owned())
            }
            SecurityNotice::PasskeyAdded => {
                (t!(security_passkey_added), t!(security_passkey_added_so).to_owned())
            }
            SecurityNotice::PasskeyRemoved => {
                (t!(security_passkey_removed), t!(security_signed_out).to_owned())
            }
            SecurityNotice::RecoveryCodesReplaced => {
                (t!(security_codes_replaced), t!(security_codes_replaced_so).to_owned())
            }
            SecurityNotice::RecoveryCodeUsed => {
                (t!(security_code_used), t!(security_code_used_so, count = left))
            }
            SecurityNotice::WrongCodes => {
                (t!(security_wrong_codes), t!(security_wrong_codes_so).to_owned())
            }
            SecurityNotice::SecondFactorDisabled => {
                (t!(security_app_off), t!(security_app_off_so).to_owned())
            }
        };
        self.of_security(what, &so, at)
    }

    /// `label` is what the provider calls the account.
    pub fn provider_link(
        self,
        (provider, label): (&str, Option<&str>),
        is_linked: bool,
        at: Instant,
    ) -> Letter {
        let (what, so) = match (is_linked, label) {
            (true, Some(label)) => {
                (t!(security_linked, provider), t!(security_linked_as, provider, label))
            }
            (true, None) => (t!(security_linked, provider), t!(security_linked_so, provider)),
            (false, _) => (t!(security_unlinked, provider), t!(security_unlinked_so, provider)),
        };
        self.of_security(&what, &so, at)
    }

    fn of_security(self, what: &str, so: &str, at: Instant) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let time = wording::time_with_zone(at, *zone);
        self.letter(t!(security_subject, what, institution))
            .says(format!("{} {so}", t!(security_when, what, time, institution)))
            .says(t!(security_not_you))
    }
}
