//! A batch's effects in words.

use staffroom_rules::{
    batch::{Consequences, RowEffect},
    wording,
};
use strum::IntoEnumIterator;

/// One line of "what this does".
pub struct Consequence {
    pub effect: RowEffect,
    /// `3 people`, which links to them.
    pub subject: String,
    pub predicate: &'static str,
    pub is_grave: bool,
}

impl Consequence {
    pub fn all_in(consequences: &Consequences) -> Vec<Self> {
        let line = |effect| {
            let people = Some(consequences.of(effect)).filter(|people| *people > 0)?;
            let subject = match effect {
                RowEffect::Mailed => wording::count(consequences.mails, "email", "emails"),
                _ => wording::people(people),
            };
            Some(Self {
                effect,
                subject,
                predicate: predicate(effect)?,
                is_grave: is_grave(effect),
            })
        };
        RowEffect::iter().filter_map(line).collect()
    }
}

fn predicate(effect: RowEffect) -> Option<&'static str> {
    Some(match effect {
        RowEffect::Mailed => "will be sent straight away",
        RowEffect::StartsLater => "will wait for their first day, and be emailed then",
        RowEffect::Activated => "will gain access straight away",
        RowEffect::Suspended => "will lose access straight away",
        RowEffect::Paused => "will lose access until their new first day",
        RowEffect::RolesRemoved => "will lose a role",
        RowEffect::Readdressed => "will have a new email address to verify",
        RowEffect::StaysSuspended => "will still have no access",
        RowEffect::TermsDropped => "will lose a later term",
        RowEffect::Shortened => "will have an earlier last day than now",
        RowEffect::MadeOwner => "will become an owner",
        RowEffect::KeepsLastDay => {
            "will keep their last day, although its cell is blank. The word none would clear it"
        }
        RowEffect::Missing => {
            "will be ended as missing from the file, and are counted above if they have access"
        }
        RowEffect::LeavesGuests => "will leave guests who need another sponsor",
        RowEffect::OutlastsSponsor => "will have a sponsor who has no access when their own ends",
        RowEffect::FarOff => "will have a date more than ten years away. Check the year",
        RowEffect::Superseded => return None,
        // The uploader decides these, each by a tick of its own.
        RowEffect::CanReactivate | RowEffect::Leaver => return None,
    })
}

pub fn is_grave(effect: RowEffect) -> bool {
    matches!(
        effect,
        RowEffect::Suspended
            | RowEffect::Paused
            | RowEffect::RolesRemoved
            | RowEffect::StaysSuspended
            | RowEffect::TermsDropped
            | RowEffect::Leaver
            | RowEffect::Missing
            | RowEffect::Shortened
            | RowEffect::MadeOwner
            | RowEffect::LeavesGuests
            | RowEffect::OutlastsSponsor
            | RowEffect::FarOff
    )
}

/// The tag on a row.
pub fn tag(effect: RowEffect) -> &'static str {
    match effect {
        RowEffect::Mailed => "Gets an email",
        RowEffect::StartsLater => "Starts later",
        RowEffect::Activated => "Gains access",
        RowEffect::Suspended => "Loses access",
        RowEffect::Paused => "Loses access for now",
        RowEffect::RolesRemoved => "Loses a role",
        RowEffect::Readdressed => "New address",
        RowEffect::StaysSuspended => "Still has no access",
        RowEffect::TermsDropped => "Loses a later term",
        RowEffect::CanReactivate => "Access had ended",
        RowEffect::Leaver => "Suspended as a leaver",
        RowEffect::Shortened => "Ends sooner",
        RowEffect::MadeOwner => "Becomes an owner",
        RowEffect::KeepsLastDay => "Keeps their last day",
        RowEffect::Missing => "Missing from the file",
        RowEffect::Superseded => "Known by another row or feed",
        RowEffect::LeavesGuests => "Leaves guests",
        RowEffect::OutlastsSponsor => "Outlasts the sponsor",
        RowEffect::FarOff => "Over ten years away",
    }
}
