//! The mails that go to every owner.

use std::collections::BTreeSet;

use staffroom_rules::{
    Moment,
    catalog::Catalog,
    lifecycle::{Alert, ConnectorAlert, FeedAlert, OwnerAlert, Refusals},
    policy::RequestView,
    profile::Profile,
    retention::Notice,
    value::Actor,
    wording,
};

use super::{Addressee, Letter};
use crate::settings::Settings;

impl Addressee<'_> {
    /// `named` and `requests` are what the alert is about. It has no link, so that a forgery which has one stands out.
    pub fn owner_alert(
        self,
        (alert, now): (&OwnerAlert, Moment),
        by: &str,
        named: &[Profile],
        (requests, catalog): (&[RequestView], &Catalog),
    ) -> Letter {
        let Settings { institution, zone, .. } = self.settings;
        let listed =
            named.iter().map(|it| format!("{} ({})", it.details.full_name(), it.details.email));
        let (owner, when) =
            (Vec::from_iter(listed).join(", "), wording::time_with_zone(alert.at, *zone));
        let detail;
        let (subject, what, so, remedy) = match &alert.about {
            Alert::OwnerMade(_) => (
                "An owner was added",
                format!("{owner} was made an owner"),
                "An owner can do everything in Staffroom.",
                "If this is a surprise, suspend the new owner under Staff at once.",
            ),
            Alert::OwnerChanged(_) => (
                "An owner's account was changed",
                format!("The account of the owner {owner} was changed"),
                "It has another address, a reset sign-in, or access for longer.",
                "If this is a surprise, read their history under Staff, and suspend them at once.",
            ),
            Alert::OwnerNotSuspended(_) => (
                "An owner may have left",
                format!("A request to end the access of {owner} was made"),
                "Only an owner can suspend an owner, so they still have access.",
                "If they are leaving, give them a last day or suspend them under Staff.",
            ),
            Alert::KeyCreated(name) => (
                "An API key was created",
                format!("The API key “{name}” was created"),
                "It works until it expires or is revoked.",
                "If this is a surprise, revoke it under Settings > API keys at once.",
            ),
            Alert::ApplicationAdded(name) => (
                "An application was added",
                format!("The application “{name}” was added"),
                "It can sign staff in, and learn their names and roles.",
                "If this is a surprise, delete it under Settings > Apps at once.",
            ),
            Alert::ApplicationChanged(name) => (
                "An application was changed",
                format!("The application “{name}” was given a new secret or address"),
                "",
                "If this is a surprise, check it under Settings > Apps at once.",
            ),
            Alert::ProviderAdded(name) => (
                "An identity provider was added",
                format!("The identity provider “{name}” was added"),
                "It can sign staff in.",
                "If this is a surprise, delete it under Settings > Sign-in at once.",
            ),
            Alert::ProviderChanged(name) => (
                "An identity provider was changed",
                format!("The identity provider “{name}” was changed"),
                "The log says how.",
                "If this is a surprise, check it under Settings > Sign-in at once.",
            ),
            Alert::ProviderDeleted(name) => (
                "An identity provider was deleted",
                format!("The identity provider “{name}” was deleted"),
                "Nobody can sign in with it.",
                "If this is a surprise, add it again under Settings > Sign-in.",
            ),
            Alert::WebhookAdded(host) => (
                "A webhook was added",
                "A webhook was added".to_owned(),
                &*format!("It tells “{host}” the addresses and roles of staff."),
                "If this is a surprise, delete it under Settings > Webhooks at once.",
            ),
            Alert::WebhookFailing(host) => (
                "A webhook is failing",
                format!("The webhook to “{host}” began to fail"),
                "Until it is mended, that system may not learn that someone's access has ended.",
                "Settings > Webhooks says why. Each event is tried for three days.",
            ),
            Alert::WebhookStopped(host) => (
                "A webhook has stopped",
                format!("The webhook to “{host}” asked for no more events"),
                "That system is no longer told when someone's access ends.",
                "Under Settings > Webhooks, delete it, or send a test and then what it has missed.",
            ),
            Alert::Unanswered(_) => {
                let awaited = catalog
                    .labels(BTreeSet::from_iter(requests.iter().flat_map(|it| &it.awaiting)));
                detail = format!(
                    "Nobody with the role {awaited} can answer it, or has in three days. It lapses after 14."
                );
                (
                    "A request for approval has no answer",
                    "A sponsor's request was still waiting".to_owned(),
                    &*detail,
                    "Give that role to someone whose scopes cover the guest, or add the guest yourself under Staff.",
                )
            }
            Alert::KeyExpiring(name, day) => {
                detail = format!("Its last day is {}.", wording::date(*day));
                (
                    "An API key is about to expire",
                    format!("The API key “{name}” was close to expiring"),
                    &*detail,
                    "If its program is still needed, give it a new key from Settings > API keys before then.",
                )
            }
            Alert::ReviewNotRepeated(name) => (
                "An access review was not repeated",
                format!("The review “{name}” was due to be repeated"),
                "Whoever started it has left, or may no longer review everyone whom it covers.",
                "Start it anew under Reviews.",
            ),
            Alert::Retention(_) => return self.retention(named, Notice::last_day(now)),
            Alert::Feed(name, about) => {
                let (subject, what, remedy) = words_of(about);
                detail = detail_of(about, &owner);
                (subject, format!("The feed “{name}” {what}"), &*detail, remedy)
            }
            Alert::Connector(name, about) => {
                let (subject, what, remedy) = words_about_connector(about);
                detail = match about {
                    ConnectorAlert::Failing { trouble, people, .. } => {
                        format!("{} {}", trouble.in_words(), whom(people, &owner))
                    }
                    _ => String::new(),
                };
                (subject, format!("The connector “{name}” {what}"), &*detail, remedy)
            }
        };
        let by = if alert.by == Actor::System { String::new() } else { format!(" by {by}") };
        self.letter(format!("{subject} at {institution}"))
            .says(format!("{what}{by} on {when}. {so}").trim_end())
            .describes(requests, catalog, *zone)
            .says(remedy)
            .says("You are told because you are an owner.")
    }
}

/// The subject, what the feed did, and what to do about it.
fn words_of(alert: &FeedAlert) -> (&'static str, &'static str, &'static str) {
    match alert {
        FeedAlert::Added => (
            "A feed was added",
            "was added",
            "It can add staff and end their access. If this is a surprise, delete it under Settings > Feeds at once.",
        ),
        FeedAlert::NewSecret => (
            "A feed has a new secret",
            "was given a new secret",
            "If this is a surprise, replace the secret again under Settings > Feeds at once.",
        ),
        FeedAlert::Deleted => (
            "A feed was deleted",
            "was deleted",
            "Its files no longer start or end anyone's access.",
        ),
        FeedAlert::Held(_) => (
            "A feed's run is held",
            "had a run held",
            "Leavers in that file still have access. Release or reject the run under Settings > Feeds.",
        ),
        FeedAlert::Failed => (
            "A feed's run has failed",
            "had a run fail",
            "Leavers in that file may still have access. Settings > Feeds says why.",
        ),
        FeedAlert::Silent => (
            "A feed is silent",
            "is silent. It was last heard from",
            "Until a file comes, nobody's leaving reaches Staffroom. Check the job that sends it.",
        ),
        FeedAlert::Asks => (
            "A feed needs an answer",
            "met rows that it is unsure of",
            "Those rows wait, and the rest were applied. Answer them on its latest run, under Settings > Feeds.",
        ),
        FeedAlert::Refused(_) => (
            "A feed was refused a change",
            "was refused changes that it has no right to make",
            "Each person's history says what was refused. If they have left or come back, see to that under Staff.",
        ),
    }
}

fn detail_of(alert: &FeedAlert, named: &str) -> String {
    match alert {
        FeedAlert::Held(reasons) => format!("{reasons} Nobody has been changed."),
        FeedAlert::Refused(refusals) => whom(refusals, named),
        _ => String::new(),
    }
}

fn whom(Refusals { first_few, count }: &Refusals, named: &str) -> String {
    match count - first_few.len() {
        _ if *count == 0 => String::new(),
        0 => format!("This is about {named}."),
        more => format!("This is about {named} and {} more.", wording::number(more)),
    }
}

fn words_about_connector(alert: &ConnectorAlert) -> (&'static str, &'static str, &str) {
    match alert {
        ConnectorAlert::Added => (
            "A connector was added",
            "was added",
            "Once it is started, it disables and enables accounts in that system. If this is a surprise, delete it under Settings > Connectors at once.",
        ),
        ConnectorAlert::ReturnedToPreview => (
            "A connector has stopped",
            "was returned to its preview",
            "That follows a change to its settings, or a restored table. It closes no account until an owner starts it again, under Settings > Connectors.",
        ),
        ConnectorAlert::Paused => (
            "A connector was paused",
            "was paused",
            "It closes no account until an owner starts it again, under Settings > Connectors.",
        ),
        ConnectorAlert::Deleted => (
            "A connector was deleted",
            "was deleted",
            "Leavers' accounts in that system are no longer closed.",
        ),
        ConnectorAlert::Failing { people, remedy, .. } if people.count == 0 => {
            ("A connector is failing", "could not list its system's accounts", remedy)
        }
        ConnectorAlert::Failing { remedy, .. } => (
            "A connector is failing",
            "could not close or open an account, and was still trying",
            remedy,
        ),
    }
}
