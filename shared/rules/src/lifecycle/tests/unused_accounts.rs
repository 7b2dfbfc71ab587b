//! Warning, then suspending, an account that was last used on 10 March.

use super::*;
use crate::{catalog::UnusedRule, profile::SuspensionCause, value::RoleName};

const RULE: UnusedRule = UnusedRule { days: 30, revision: 1 };
const WARNING_DAY: &str = "2031-04-02T00:00:00Z";
const TIME_IS_UP: &str = "2031-04-10T00:00:00Z";

fn swept(change: &Change, now: &str) -> Change {
    after(change, now, |change| change.enforce(RULE, None))
}

fn sent(change: &Change, now: &str) -> Change {
    after(change, now, |change| change.unused_warning_sent(1, UnusedRule::last_chance(at(now))))
}

fn warned() -> Change {
    sent(&swept(&confirmed(), WARNING_DAY), WARNING_DAY)
}

#[test]
fn suspension_follows_thirty_whole_days_the_last_seven_of_them_warned() {
    assert!(swept(&confirmed(), "2031-04-01T23:59:59Z").is_empty());
    assert_eq!(mails(&swept(&confirmed(), WARNING_DAY)), ["unused"]);
    assert!(swept(&warned(), "2031-04-09T23:59:59Z").is_empty());
    let suspended = swept(&warned(), TIME_IS_UP);
    let why = suspended.profile.suspension().unwrap();
    assert_eq!((why.causes(), why.reason()), (vec![SuspensionCause::Unused], Some(UNUSED)));
    assert_eq!(killed(&suspended), (true, true));
}

#[test]
fn the_time_to_act_runs_from_sending() {
    let still_queued = swept(&swept(&confirmed(), WARNING_DAY), "2031-05-01T00:00:00Z");
    assert_eq!(
        (&still_queued.profile.standing, mails(&still_queued)),
        (&StoredStatus::Active, vec![])
    );
    let late = sent(&still_queued, "2031-05-05T23:00:00Z");
    assert!(swept(&late, "2031-05-12T23:59:59Z").is_empty());
    assert_eq!(actions(&swept(&late, "2031-05-13T00:00:00Z")), [Suspended]);
}

#[test]
fn signing_in_or_reactivation_restarts_the_count() {
    let signed_in = after(&warned(), TIME_IS_UP, Change::record_use);
    let reactivated = after(&swept(&warned(), TIME_IS_UP), TIME_IS_UP, |change| {
        change.reactivate(with_dates("", "")).unwrap()
    });
    for person in [signed_in, reactivated] {
        assert!(swept(&person, "2031-05-02T23:59:59Z").is_empty());
        assert_eq!(mails(&swept(&person, "2031-05-03T00:00:00Z")), ["unused"]);
    }
}

#[test]
fn a_sign_in_that_the_profile_had_not_heard_of_counts_from_its_own_day() {
    let told = |person: &Change, now, signed_in| {
        after(person, now, |change| change.enforce(RULE, Some(at(signed_in).now)))
    };
    let used = told(&confirmed(), WARNING_DAY, "2031-03-11T23:59:59Z");
    assert!(mails(&used).is_empty());
    assert_eq!(mails(&swept(&used, "2031-04-03T00:00:00Z")), ["unused"]);
    assert_eq!(mails(&told(&confirmed(), WARNING_DAY, "2031-03-01T00:00:00Z")), ["unused"]);

    // It came just as the warning was being saved.
    let spared = told(&warned(), TIME_IS_UP, WARNING_DAY).profile;
    assert_eq!((spared.0.standing, spared.0.usage.unused_warning), (StoredStatus::Active, None));
}

#[test]
fn a_warning_to_another_address_or_under_another_setting_is_given_again() {
    let readdressed = swept(&after(&warned(), WARNING_DAY, readdress), TIME_IS_UP);
    let reset = after(&warned(), TIME_IS_UP, |change| {
        change.enforce(UnusedRule { revision: 2, ..RULE }, None)
    });
    for person in [readdressed, reset] {
        assert_eq!(
            (&person.profile.standing, mails(&person)),
            (&StoredStatus::Active, vec!["unused"])
        );
    }
}

#[test]
fn owners_and_people_who_are_not_active_are_left_alone() {
    let owner = after(&warned(), WARNING_DAY, |change| {
        change.edit(Details { roles: vec![RoleName::owner()], ..change.profile.details.clone() })
    });
    assert_eq!(owner.profile.usage.unused_warning, None);
    for person in [owner, invited(), suspended(&confirmed())] {
        assert!(swept(&person, "2031-06-01T00:00:00Z").is_empty());
    }
}
