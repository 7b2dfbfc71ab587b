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
            LinkKind::Invitation if self.profile.has_accepted() => self
                .letter(t!(invitation_again_subject, institution))
                .says(t!(invitation_again, institution))
                .invites(self, catalog, url),
            LinkKind::Invitation => {
                let mut letter = self
                    .letter(t!(invitation_subject, institution))
                    .says(t!(invitation_made, institution))
                    .continues(&added_by.unwrap_or_default());
                letter.opening.extend(catalog.branding.paragraph_for_invitations().cloned());
                let letter = letter.says("").invites(self, catalog, url);
                let privacy = catalog.branding.privacy_url.as_ref();
                footnote = privacy.map(|url| t!(invitation_privacy, url));
                letter
            }
            LinkKind::Verification => self
                .letter(t!(verification_subject, institution))
                .says(t!(verification_ask, email, institution))
                .says(what_verifying_takes(self.profile, catalog))
                .button(t!(verify_your_email), url.0),
        };
        let mut letter = letter.says_expiry(self, catalog, link).says(t!(mail_unexpected_ignore));
        letter.closing.extend(footnote);
        letter
    }

    pub fn no_link(self, why: NoLink, catalog: &Catalog, sponsor: Option<&str>) -> Letter {
        let (institution, names) =
            (&self.settings.institution, catalog.methods_in(self.profile).names());
        let advice = match why {
            NoLink::InvitationOver if let Some(sponsor) = sponsor => {
                t!(no_link_ask_sponsor, sponsor)
            }
            NoLink::InvitationOver => t!(no_link_ask_office).to_owned(),
            NoLink::Unverified => t!(no_link_unverified).to_owned(),
            NoLink::UsesProvider if names.is_empty() => {
                t!(no_link_not_linked, providers = catalog.methods_to_sign_in(self.profile).names())
            }
            NoLink::UsesProvider => t!(no_link_uses_provider, providers = names),
        };
        self.letter(t!(no_link_subject, institution))
            .says(t!(no_link_asked, institution))
            .says(advice)
            .says(t!(no_link_not_you))
    }
}

impl Letter {
    pub fn into_reminder(mut self) -> Self {
        self.opening.insert(0, t!(invitation_unused).to_owned());
        Self { subject: t!(mail_reminder, subject = self.subject), ..self }
    }

    pub(super) fn invites(self, to: Addressee, catalog: &Catalog, url: LinkUrl) -> Self {
        let (methods, email) = (catalog.methods_to_accept(to.profile), &to.profile.details.email);
        let (how, button) = match (methods.providers.is_empty(), methods.password) {
            (true, _) => (t!(invitation_by_password, email), t!(set_your_password)),
            (false, true) => (
                t!(invitation_by_either, providers = methods.names(), email),
                t!(set_up_your_account),
            ),
            (false, false) => {
                (t!(invitation_by_provider, providers = methods.names()), t!(set_up_your_account))
            }
        };
        self.continues(&how).says_last_day(to).button(button, url.0)
    }

    pub(super) fn says_expiry(self, to: Addressee, catalog: &Catalog, link: &Link) -> Self {
        let Addressee { settings, profile } = to;
        let is_renewable = link.kind == LinkKind::Invitation
            && profile.may_renew_invitation(catalog, settings.invitation_lifetime, link.expires_at);
        let then = if is_renewable { t!(link_then_open) } else { t!(link_then_ask) };
        let ending = wording::ending_with_zone(link.expires_at, settings.zone);
        self.says(format!("{} {then}", t!(link_works_once, ending)))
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
        (true, true) => t!(verification_takes_password).to_owned(),
        (true, false) => t!(verification_takes_new_password).to_owned(),
        (false, _) if methods.providers.is_empty() => t!(verification_takes_proof).to_owned(),
        (false, _) => t!(verification_takes_provider, providers = methods.names()),
    }
}
