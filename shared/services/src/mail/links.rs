//! The mails that carry an invitation or a verification, and the one that says why none comes.

use staffroom_rules::{
    catalog::Catalog,
    lifecycle::{Link, LinkKind, NoLink, Settled},
    wording,
};

use super::{Addressee, Letter};
use crate::token::LinkUrl;

impl Addressee<'_> {
    /// `added_by` is a sentence about who added them, for a first invitation.
    pub fn with_link(
        self,
        catalog: &Catalog,
        (link, url): (&Link, LinkUrl),
        added_by: Option<String>,
    ) -> Letter {
        let (institution, email) = (&self.settings.institution, &self.profile.details.email);
        let mut footnote = None;
        let letter = match link.kind {
            LinkKind::Reset => return self.reset(link.expires_at, url),
            LinkKind::Proof => return self.proof(link.expires_at, url),
            LinkKind::Invitation if self.profile.has_accepted() => {
                self.letter(format!("Set up your sign-in for {institution} again"))
                    .says(format!("The sign-in of your staff account at {institution} was reset."))
                    .invites(self, catalog, url)
            }
            LinkKind::Invitation => {
                let mut letter = self.letter(format!("Set up your staff account at {institution}"))
                    .says(format!("{institution} has made a staff account for you."))
                    .continues(&added_by.unwrap_or_default());
                letter.opening.extend(catalog.branding.invitation_text.clone());
                let letter = letter.says("").invites(self, catalog, url);
                let privacy = catalog.branding.privacy_url.as_ref();
                footnote = privacy.map(|url| format!("How we use your details: {url}"));
                letter
            }
            LinkKind::Verification => self.letter(format!(
                "Verify your email address for {institution}"
            ))
            .says(format!(
                "Please verify that {email} is the address for your staff account at {institution}."
            ))
            .says(what_verifying_takes(self.profile, catalog))
            .button("Verify your email address", url.0),
        };
        let mut letter = letter
            .says_expiry(self, catalog, link)
            .says("If you were not expecting this, you can ignore it.");
        letter.closing.extend(footnote);
        letter
    }

    pub fn no_link(self, why: NoLink, catalog: &Catalog, whom: &str) -> Letter {
        let (institution, names) =
            (&self.settings.institution, catalog.methods_in(self.profile).names());
        let advice = match why {
            NoLink::InvitationOver => format!("You have not accepted your invitation, and we cannot send another ourselves. Use its link if that has not expired. Otherwise ask {whom} to send you a new one."),
            NoLink::Unverified => "This address has not been verified, so we cannot send a password-reset link to it. Ask your HR or IT office for help.".to_owned(),
            NoLink::UsesProvider if names.is_empty() => format!("Your account must use {}, and is not linked to it yet. Try that on the sign-in page. If it does not work, ask your HR or IT office to reset your sign-in.", catalog.methods_to_sign_in(self.profile).names()),
            NoLink::UsesProvider => format!("You sign in with {names}, so there is no password to reset here. Choose it on the sign-in page. If that does not work, ask your HR or IT office."),
        };
        self.letter(format!("Signing in at {institution}"))
            .says(format!(
                "Someone asked for help with signing in to your staff account at {institution}."
            ))
            .says(advice)
            .says("If it was not you, you can ignore this.")
    }
}

impl Letter {
    pub fn into_reminder(mut self) -> Self {
        self.opening
            .insert(0, "You have not used your invitation yet, and it expires soon.".to_owned());
        Self { subject: format!("Reminder: {}", self.subject), ..self }
    }

    pub(super) fn invites(self, to: Addressee, catalog: &Catalog, url: LinkUrl) -> Self {
        let (methods, email) = (catalog.methods_to_accept(to.profile), &to.profile.details.email);
        let (how, button) = match (methods.providers.is_empty(), methods.password) {
            (true, _) => (
                format!("Choose a password to start using it. You will sign in as {email}."),
                "Set your password",
            ),
            (false, true) => (
                format!(
                    "To start using it, continue with your {} account, or choose a password for {email}.",
                    methods.names()
                ),
                "Set up your account",
            ),
            (false, false) => (
                format!("To start using it, continue with your {} account.", methods.names()),
                "Set up your account",
            ),
        };
        self.continues(&how).says_last_day(to).button(button, url.0)
    }

    pub(super) fn says_expiry(self, to: Addressee, catalog: &Catalog, link: &Link) -> Self {
        let Addressee { settings, profile } = to;
        let is_renewable = link.kind == LinkKind::Invitation
            && profile.may_renew_invitation(catalog, settings.invitation_lifetime, link.expires_at);
        let then = if is_renewable { "open it to ask" } else { "ask your HR or IT office" };
        self.says(format!(
            "The link works once, and expires {}. After that, {then} for a new one.",
            wording::ending_with_zone(link.expires_at, settings.zone)
        ))
    }

    fn continues(mut self, sentences: &str) -> Self {
        let paragraph = self.opening.pop().unwrap_or_default();
        self.says(format!("{paragraph} {sentences}").trim())
    }
}

fn what_verifying_takes(profile: &Settled, catalog: &Catalog) -> String {
    let methods = if profile.has_credentials() {
        catalog.methods_to_prove(profile)
    } else {
        catalog.methods_to_accept(profile)
    };
    match (methods.password, profile.has_credentials()) {
        (true, true) => "You will be asked for your password.".to_owned(),
        (true, false) => "You will be asked to choose a password.".to_owned(),
        (false, _) if methods.providers.is_empty() => {
            "You will be asked to show who you are.".to_owned()
        }
        (false, _) => format!("You will be asked to sign in with {}.", methods.names()),
    }
}
