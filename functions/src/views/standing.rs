//! Where someone stands, in words. A status has one colour everywhere.

use askama::{Template, filters::HtmlSafe};
use chrono_tz::Tz;
use staffroom_rules::{
    Instant, Moment,
    lifecycle::Action,
    policy::StaffView,
    profile::{ApiStatus, InvitationState, MailProblemKind, PageStatus, SuspensionCause},
    window::{Bound, Phase},
    wording,
};

#[derive(Template)]
#[template(source = r#"<span class="tag {{ tone }}">{{ text }}</span>"#, ext = "html")]
pub struct Tag {
    pub tone: &'static str,
    pub text: String,
}

impl HtmlSafe for Tag {}

impl Tag {
    pub fn new(tone: &'static str, text: &str) -> Self {
        Self { tone, text: text.to_owned() }
    }
}

pub fn stage_tag(stage: PageStatus) -> Tag {
    let tone = match stage {
        PageStatus::Starting | PageStatus::Invited | PageStatus::BetweenTerms => "wait",
        PageStatus::Active => "good",
        PageStatus::Ended => "",
        PageStatus::Suspended => "warn",
    };
    Tag::new(tone, stage.in_words())
}

/// `Starts 11 Jan`, with the year if that could be in doubt.
pub fn dated_tag(stage: PageStatus, first_day: Option<&Bound>, moment: Moment) -> Tag {
    let Some(first_day) = first_day.filter(|_| stage == PageStatus::Starting) else {
        return stage_tag(stage);
    };
    let day = Moment { now: first_day.start(moment.zone), ..moment }.today();
    let is_near = (day - moment.today()).num_days() < 300;
    let date = if is_near { wording::day_and_month(day) } else { wording::short_date(day) };
    Tag { text: t!(stage_starts_on, date), ..stage_tag(stage) }
}

pub fn tag_of(person: &StaffView, moment: Moment) -> Tag {
    if person.erased {
        return Tag::new("", "Erased");
    }
    if person.stage == PageStatus::Invited && person.invitation.state == InvitationState::None {
        return Tag::new("wait", "Not invited");
    }
    dated_tag(person.stage, person.access_from.as_ref(), moment)
}

/// When their access ended, if that was before their last day.
pub fn ended_early(person: &StaffView, zone: Tz) -> Option<Instant> {
    let is_early =
        |at: &Instant| person.stage == PageStatus::Ended && *at < person.window().end(zone);
    person.suspended_at.filter(is_early)
}

/// The three statuses that the API and the export have.
pub fn status_in_words(status: ApiStatus) -> &'static str {
    match status {
        ApiStatus::Active => "Open",
        ApiStatus::Inactive => "Not open yet",
        ApiStatus::Suspended => "Ended or suspended",
    }
}

pub fn invitation_tag(state: InvitationState) -> Tag {
    let (tone, text) = match state {
        InvitationState::Scheduled => ("quiet", t!(invitation_scheduled)),
        InvitationState::Sending => ("quiet", t!(invitation_sending)),
        InvitationState::Sent => ("quiet", t!(invitation_sent)),
        InvitationState::Accepted => ("quiet", t!(invitation_accepted)),
        InvitationState::Expired => ("warn", t!(invitation_expired)),
        InvitationState::Failed => ("bad", t!(invitation_failed)),
        InvitationState::Bounced => ("bad", t!(invitation_bounced)),
        InvitationState::None => ("quiet", t!(invitation_none)),
    };
    Tag::new(tone, text)
}

pub fn mail_tag(person: &StaffView) -> Option<Tag> {
    let text = match person.mail_problem.as_ref().filter(|_| person.suspension.is_none())?.kind {
        MailProblemKind::Bounced => "Email bounced",
        MailProblemKind::Complaint => "Email marked as spam",
        MailProblemKind::Refused => "Email failed",
    };
    Some(Tag::new("bad", text))
}

/// What a notice adds after a change: what happens next, if anything does.
pub fn next_step(person: &StaffView, zone: Tz) -> String {
    match (&person.access_from, person.invitation.state) {
        (Some(from), InvitationState::Scheduled) => {
            format!(" Their invitation goes out on {}.", wording::bound(from, zone))
        }
        (Some(from), _) if person.waiting => {
            format!(" Their access starts on {}.", wording::bound(from, zone))
        }
        (_, InvitationState::Sending) => {
            format!(
                " An invitation is on its way to {}.",
                person.personal_email.as_ref().unwrap_or(&person.email)
            )
        }
        _ if person.stage == PageStatus::Ended => {
            " Their access has ended, and they cannot sign in until they are reactivated."
                .to_owned()
        }
        _ if person.status == ApiStatus::Suspended => {
            " They are suspended, and cannot sign in until they are reactivated.".to_owned()
        }
        _ => String::new(),
    }
}

/// Something that the office should know about a profile, with what to do about it.
pub struct Advice {
    pub tone: &'static str,
    pub heading: String,
    pub text: String,
}

pub fn advice(person: &StaffView, moment: Moment) -> Option<Advice> {
    let zone = moment.zone;
    let (tone, heading, text) = if person.erased {
        let text = "The names, email address and fields of this person are gone, and the profile cannot be changed.";
        ("", "Erased".to_owned(), text.to_owned())
    } else if person.stage == PageStatus::Ended {
        let when = person.suspended_at.map(|at| wording::ending(at, zone));
        ("", format!("Access ended {}", when.unwrap_or_default()), why_suspended(person, moment))
    } else if person.suspension.is_some() {
        let since = person.suspended_at.map(|at| format!(" since {}", wording::time(at, zone)));
        (
            "warning",
            format!("Suspended{}", since.unwrap_or_default()),
            why_suspended(person, moment),
        )
    } else if let Some(problem) = &person.mail_problem {
        let (heading, remedy) = match problem.kind {
            MailProblemKind::Bounced => (
                "Email to this address bounced",
                "Check the address and correct it. If it is right, ask IT to unblock it in the mail service",
            ),
            MailProblemKind::Complaint => (
                "Our email was reported as spam",
                "Check that the address is theirs. If it is, ask IT to unblock it in the mail service",
            ),
            MailProblemKind::Refused => (
                "Email to this address could not be sent",
                "Check the address and correct it. If it is right, ask IT why the mail service refused it",
            ),
        };
        let report = format!(
            "This was reported on {}, with a note for IT: “{}”.",
            wording::time(problem.at, zone),
            problem.detail
        );
        let then = if person.offers(Action::Resend) { ", then resend" } else { "" };
        (
            "problem",
            heading.to_owned(),
            if person.actions.is_empty() { report } else { format!("{report} {remedy}{then}.") },
        )
    } else if person.invitation.state == InvitationState::None {
        let how = if person.offers(Action::Resend) {
            " To send them one, choose Resend invitation."
        } else {
            ""
        };
        (
            "",
            "Added with no invitation".to_owned(),
            format!(
                "They can sign in through an identity provider that matches their address.{how}"
            ),
        )
    } else if let Some(from) = person.access_from.as_ref().filter(|_| person.waiting) {
        let mail = if person.invitation.state == InvitationState::Scheduled {
            "Their invitation goes out then"
        } else {
            "They get an email then, and can sign in again"
        };
        (
            "",
            format!("Access starts on {}", wording::bound(from, zone)),
            format!("{mail}. There is nothing more to do."),
        )
    } else if person.invitation.state == InvitationState::Expired {
        (
            "warning",
            "The invitation has expired".to_owned(),
            format!(
                "They did not accept it in time.{}",
                if person.offers(Action::Resend) {
                    " Resend it to give them a new link."
                } else {
                    ""
                }
            ),
        )
    } else {
        return None;
    };
    Some(Advice { tone, heading, text })
}

pub fn cause_label(cause: SuspensionCause) -> &'static str {
    match cause {
        SuspensionCause::ByHand => "by hand",
        SuspensionCause::AccessEnded => "last day passed",
        SuspensionCause::Unused => "unused",
        SuspensionCause::Provisioning => "directory",
        SuspensionCause::Feed => "feed",
    }
}

/// A sentence or two for each cause of their suspension.
pub fn causes_in_words(person: &StaffView) -> Vec<String> {
    let Some(suspension) = &person.suspension else { return Vec::new() };
    let by_hand = match person.stage {
        PageStatus::Ended if suspension.by_review => "An access review ended their access.",
        PageStatus::Ended => "Their sponsor ended their access.",
        _ => "They were suspended by hand.",
    };
    let in_words = |cause: &SuspensionCause| {
        match (cause, &suspension.reason_by_hand) {
        (SuspensionCause::ByHand, Some(reason)) => format!("{by_hand} Reason: “{reason}”."),
        (SuspensionCause::ByHand, None) => by_hand.to_owned(),
        (SuspensionCause::AccessEnded, _) => "Their last day passed.".to_owned(),
        (SuspensionCause::Unused, _) => {
            "The account was unused, and they did not sign in after a warning.".to_owned()
        }
        (SuspensionCause::Feed, _) => "HR's file marks them as gone, or no longer lists them.".to_owned(),
        (SuspensionCause::Provisioning, _) => "Your directory deactivated or deleted them, and may do so again unless they are restored there.".to_owned(),
    }
    };
    suspension.causes.iter().map(in_words).collect()
}

fn why_suspended(person: &StaffView, moment: Moment) -> String {
    let causes = causes_in_words(person).join("\n");
    let remedy = match person.window().phase(moment) {
        _ if !person.offers(Action::Reactivate) => return causes,
        Phase::Over => "To bring them back, reactivate them with a later last day.",
        Phase::NotYet | Phase::Open => {
            "Dates alone do not let them in again: to bring them back, reactivate them."
        }
    };
    format!("{causes}\n{remedy}")
}
