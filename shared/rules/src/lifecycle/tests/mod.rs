//! The window table and the action table, row by row.

mod forecast;
mod reminders;
mod unused_accounts;

use chrono_tz::Tz;
use uuid::Uuid;

use super::*;
use crate::{
    Conflict,
    event::EventAction::*,
    fixtures::{details, instant, window},
    profile::{InvitationState, MailProblemKind, SuspensionCause},
    value::{Email, PasswordHash},
};

const OFFICER: Actor = Actor::Staff(StaffId(Uuid::from_u128(2)));
const JANUARY: &str = "2031-01-10T09:00:00Z";
const OPENS: &str = "2031-02-01T00:00:00Z";
const MARCH: &str = "2031-03-10T09:00:00Z";
const CLOSES: &str = "2031-07-01T00:00:00Z";
const AUGUST: &str = "2031-08-10T09:00:00Z";

fn at(now: &str) -> Moment {
    Moment { now: instant(now), zone: Tz::UTC }
}

fn create(now: &str) -> Change {
    let details = Details { window: window("2031-02-01", "2031-06-30"), ..details() };
    Change::create(StaffId(Uuid::from_u128(1)), details, OFFICER, at(now))
}

fn after(change: &Change, now: &str, act: impl FnOnce(&mut Change)) -> Change {
    let mut next = Change::begin(change.profile.0.clone(), OFFICER, at(now));
    act(&mut next);
    next
}

fn set_window(from: &str, until: &str) -> impl FnOnce(&mut Change) + use<> {
    let window = window(from, until);
    |change| change.edit(Details { window, ..change.profile.details.clone() })
}

fn readdress(change: &mut Change) {
    change.edit(Details {
        email: Email::parse("new@uni.example").unwrap(),
        ..change.profile.details.clone()
    });
}

fn waiting() -> Change {
    create(JANUARY)
}

fn invited() -> Change {
    create(MARCH)
}

fn confirmed() -> Change {
    after(&invited(), MARCH, |change| {
        change.confirm(PasswordHash("hash".into()), LinkKind::Invitation)
    })
}

fn unverified() -> Change {
    after(&confirmed(), MARCH, readdress)
}

fn suspended(from: &Change) -> Change {
    after(from, MARCH, |change| change.suspend(None, false).unwrap())
}

fn actions(change: &Change) -> Vec<EventAction> {
    change.events.iter().map(|event| event.action).collect()
}

fn mails(change: &Change) -> Vec<&'static str> {
    assert!(change.mails.iter().all(|mail| mail.is_wanted(&change.profile, change.moment)));
    let name = |mail: &Mail| match mail {
        Mail::Link { kind: LinkKind::Reset, .. } => "reset",
        Mail::Link { kind: LinkKind::Proof, .. } => "proof",
        Mail::Security { .. } => "security",
        Mail::Link { kind: LinkKind::Invitation, .. } => "invitation",
        Mail::Link { kind: LinkKind::Verification, .. } => "verification",
        Mail::SignInReset { generation: Some(_), .. } => "reset and invitation",
        Mail::SignInReset { generation: None, .. } => "reset alone",
        Mail::ToOwner { .. } => "alert",
        Mail::Renewal { .. } => "renewal",
        Mail::InvitationReminder { .. } => "invitation reminder",
        Mail::NoLink { .. } => "no link",
        Mail::ProviderLink { .. } => "provider link",
        Mail::AccessStarted => "started",
        Mail::AddressChanged { .. } => "address changed",
        Mail::AccessEnding { .. } => "ending",
        Mail::RolesEnding { .. } => "roles ending",
        Mail::Extended { .. } => "extended",
        Mail::ApprovalAsked { .. } => "approval asked",
        Mail::Review { .. } => "review",
        Mail::UnusedWarning { .. } => "unused",
    };
    change.mails.iter().map(name).collect()
}

/// Whether the change killed (sessions, links).
fn killed(change: &Change) -> (bool, bool) {
    let (before, now) = (change.stored().unwrap(), &change.profile);
    (
        now.sessions.generation > before.sessions.generation,
        now.links.generation > before.links.generation,
    )
}

#[test]
fn creation_invites_only_inside_the_window() {
    assert_eq!(
        (invited().profile.0.standing, mails(&invited())),
        (StoredStatus::Invited, vec!["invitation"])
    );
    assert_eq!((waiting().profile.0.standing, mails(&waiting())), (StoredStatus::Waiting, vec![]));
    assert_eq!(actions(&waiting()), [Created]);
    let late = create(AUGUST);
    assert_eq!((actions(&late), mails(&late)), (vec![Created, Suspended], vec![]));
    assert_eq!(late.profile.times.suspended_at, Some(instant(AUGUST)));
}

#[test]
fn an_invitee_stays_inactive_however_long_they_take() {
    assert!(after(&invited(), "2031-06-30T23:59:59Z", |_| {}).is_empty());
}

#[test]
fn the_window_opens_at_its_first_instant_and_records_that_instant() {
    assert!(after(&waiting(), "2031-01-31T23:59:59Z", |_| {}).is_empty());
    for now in [OPENS, "2031-02-01T00:00:01Z", MARCH] {
        let opened = after(&waiting(), now, |_| {});
        assert_eq!(
            (&opened.profile.standing, mails(&opened)),
            (&StoredStatus::Active, vec!["invitation"])
        );
        assert_eq!(opened.profile.times.activated_at, Some(instant(OPENS)));
        assert_eq!((opened.events[0].at, opened.events[0].actor), (instant(OPENS), Actor::System));
    }
}

#[test]
fn a_request_whose_clock_is_just_behind_does_not_undo_an_opening() {
    let opened = after(&waiting(), OPENS, |_| {});
    assert!(after(&opened, "2031-01-31T23:59:59Z", |_| {}).is_empty());
}

#[test]
fn the_window_closes_after_its_last_day_and_records_that_instant() {
    assert!(after(&confirmed(), "2031-06-30T23:59:59Z", |_| {}).is_empty());
    for now in [CLOSES, "2031-07-01T00:00:01Z", AUGUST] {
        for person in [waiting(), invited(), confirmed()] {
            let closed = after(&person, now, |_| {});
            assert_eq!(
                (actions(&closed), mails(&closed), killed(&closed)),
                (vec![Suspended], vec![], (true, true))
            );
            assert_eq!(closed.events[0].reason.as_deref(), Some("access_ended"));
            assert_eq!(closed.profile.times.suspended_at, Some(instant(CLOSES)));
        }
    }
}

#[test]
fn no_date_lifts_or_renews_a_suspension() {
    let before_start = after(&waiting(), JANUARY, |change| change.suspend(None, false).unwrap());
    assert!(after(&before_start, OPENS, |_| {}).is_empty());
    let ended = after(&before_start, CLOSES, |_| {});
    assert_eq!(
        (actions(&ended), ended.profile.times.suspended_at),
        (vec![], Some(instant(JANUARY)))
    );
    assert_eq!(
        ended.profile.suspension().unwrap().causes(),
        [SuspensionCause::ByHand, SuspensionCause::AccessEnded]
    );
    let edited = after(&suspended(&confirmed()), MARCH, set_window("", ""));
    assert_eq!(
        (actions(&edited), edited.profile.status()),
        (vec![Updated], crate::profile::ApiStatus::Suspended)
    );
}

#[test]
fn extending_a_window_that_closed_unnoticed_does_not_revive_its_sessions() {
    let extended = after(&confirmed(), AUGUST, set_window("", "2032-06-30"));
    assert_eq!((actions(&extended), killed(&extended)), (vec![Suspended, Updated], (true, true)));
}

#[test]
fn dates_moved_by_a_save_take_effect_at_the_time_of_the_save() {
    let ended = after(&confirmed(), MARCH, set_window("", "2031-03-01"));
    assert_eq!(
        (ended.profile.times.suspended_at, ended.events[1].actor),
        (Some(instant(MARCH)), OFFICER)
    );
    for from in ["", "2031-01-01"] {
        let started = after(&waiting(), JANUARY, set_window(from, ""));
        assert_eq!(
            (started.profile.times.activated_at, mails(&started)),
            (Some(instant(JANUARY)), vec!["invitation"])
        );
    }
}

#[test]
fn a_later_start_makes_anyone_wait_and_its_opening_sends_what_they_need() {
    for (person, mail) in
        [(invited(), "invitation"), (confirmed(), "started"), (unverified(), "verification")]
    {
        let moved = after(&person, MARCH, set_window("2031-08-01", ""));
        assert_eq!(
            (actions(&moved), mails(&moved), killed(&moved)),
            (vec![Updated, Inactivated], vec![], (true, true))
        );
        let opened = after(&moved, AUGUST, |_| {});
        assert_eq!((actions(&opened), mails(&opened)), (vec![Activated], vec![mail]));
    }
}

#[test]
fn a_new_address_kills_links_and_must_be_proved() {
    for (person, expected) in [
        (invited(), vec!["invitation"]),
        (confirmed(), vec!["address changed", "verification"]),
        (suspended(&confirmed()), vec!["address changed"]),
        (suspended(&invited()), vec![]),
    ] {
        let edited = after(&person, MARCH, readdress);
        assert_eq!(
            (mails(&edited), killed(&edited), edited.profile.mailbox.email_verified),
            (expected, (false, true), false)
        );
    }
    assert!(mails(&after(&waiting(), JANUARY, readdress)).is_empty());
    assert_eq!(mails(&after(&waiting(), MARCH, readdress)), ["invitation"]);
}

#[test]
fn an_edit_that_changes_nothing_is_not_saved() {
    assert!(after(&confirmed(), MARCH, set_window("2031-02-01", "2031-06-30")).is_empty());
}

#[test]
fn each_action_is_refused_in_the_states_that_it_does_not_fit() {
    use Conflict as C;
    let people = [waiting(), invited(), confirmed(), unverified(), suspended(&confirmed())];
    for (action, refusals) in [
        (Action::Edit, [None; 5]),
        (
            Action::Resend,
            [Some(C::AccessNotStarted), None, Some(C::AlreadyConfirmed), None, Some(C::Suspended)],
        ),
        (
            Action::Activate,
            [
                Some(C::AccessNotStarted),
                None,
                Some(C::AlreadyActive),
                Some(C::AlreadyActive),
                Some(C::Suspended),
            ],
        ),
        (Action::Suspend, [None, None, None, None, Some(C::AlreadySuspended)]),
        (
            Action::Reactivate,
            [
                Some(C::NotSuspended),
                Some(C::NotSuspended),
                Some(C::NotSuspended),
                Some(C::NotSuspended),
                None,
            ],
        ),
    ] {
        assert_eq!(
            people.each_ref().map(|person| person.profile.admits(action).err()),
            refusals,
            "{action:?}"
        );
    }
}

#[test]
fn resending_replaces_the_link() {
    for (person, mail) in [(invited(), "invitation"), (unverified(), "verification")] {
        let resent = after(&person, MARCH, |change| change.resend().unwrap());
        assert_eq!((mails(&resent), killed(&resent)), (vec![mail], (false, true)));
    }
}

#[test]
fn activating_verifies_the_address_and_leaves_the_invitation_alive() {
    let active = after(&invited(), MARCH, |change| change.activate().unwrap());
    assert_eq!((mails(&active), killed(&active)), (vec!["verification"], (false, false)));
    assert_eq!(active.profile.times.activated_at, Some(instant(MARCH)));
}

#[test]
fn reactivating_sends_what_the_person_needs_and_keeps_both_times() {
    for (person, expected) in [
        (confirmed(), vec![]),
        (invited(), vec!["invitation"]),
        (unverified(), vec!["verification"]),
    ] {
        let back = after(&suspended(&person), AUGUST, |change| {
            change.reactivate(with_dates("", "")).unwrap()
        });
        assert_eq!((&back.profile.standing, mails(&back)), (&StoredStatus::Active, expected));
        assert_eq!(
            (back.profile.times.suspended_at, back.profile.times.activated_at),
            (Some(instant(MARCH)), Some(instant(AUGUST)))
        );
        assert_eq!(back.profile.credentials.password, person.profile.credentials.password);
    }
}

#[test]
fn reactivating_obeys_the_window() {
    let person = suspended(&invited());
    after(&person, AUGUST, |change| {
        assert_eq!(change.reactivate(with_dates("", "2031-06-30")), Err(Conflict::AccessEnded))
    });
    let later =
        after(&person, AUGUST, |change| change.reactivate(with_dates("2031-09-01", "")).unwrap());
    assert_eq!((actions(&later), mails(&later)), (vec![Updated, Reactivated, Inactivated], vec![]));
    assert_eq!(
        (later.profile.0.standing, later.profile.0.times.activated_at),
        (StoredStatus::Waiting, None)
    );
}

#[test]
fn making_an_owner_works_from_every_state() {
    for person in [waiting(), invited(), confirmed(), suspended(&confirmed())] {
        let owner = after(&person, AUGUST, |change| change.make_owner().unwrap());
        assert!(owner.profile.details.is_owner() && owner.profile.credentials.password.is_none());
        assert_eq!((mails(&owner), killed(&owner)), (vec!["reset and invitation"], (true, true)));
    }
}

#[test]
fn the_invitation_state_follows_its_mail() {
    let state = |change: &Change, now| change.profile.invitation_state(instant(now));
    let link = Link {
        staff_id: invited().profile.id,
        kind: LinkKind::Invitation,
        generation: 0,
        expires_at: instant(CLOSES),
    };
    let sent = after(&invited(), MARCH, |change| {
        change.link_sent(&Mail::Link { kind: link.kind, generation: link.generation }, &link)
    });
    let went_wrong = |to: &str, kind| {
        after(&sent, MARCH, |change| {
            change.mail_went_wrong(&Email::parse(to).unwrap(), kind, "why")
        })
    };
    let bounced = went_wrong("ana.silva@uni.example", MailProblemKind::Bounced);
    assert_eq!(state(&waiting(), JANUARY), InvitationState::Scheduled);
    assert_eq!(state(&invited(), MARCH), InvitationState::Sending);
    assert_eq!(state(&sent, MARCH), InvitationState::Sent);
    assert_eq!(state(&sent, CLOSES), InvitationState::Expired);
    assert_eq!(state(&confirmed(), MARCH), InvitationState::Accepted);
    assert_eq!(state(&suspended(&sent), MARCH), InvitationState::None);
    assert_eq!(state(&bounced, MARCH), InvitationState::Bounced);
    assert_eq!(state(&after(&bounced, MARCH, readdress), MARCH), InvitationState::Sending);
    assert_eq!(
        state(&went_wrong("ana.silva@uni.example", MailProblemKind::Refused), MARCH),
        InvitationState::Failed
    );
    assert!(went_wrong("earlier@uni.example", MailProblemKind::Bounced).is_empty());
}

fn with_dates(from: &str, until: &str) -> Details {
    Details { window: window(from, until), ..details() }
}
