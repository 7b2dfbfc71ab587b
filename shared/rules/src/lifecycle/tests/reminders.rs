//! Who is reminded that access is ending, and when.

use super::*;

const LAST_WEEK: &str = "2031-06-24T00:00:00Z";

fn swept(change: &Change, now: &str) -> (Change, Option<DigestEntry>) {
    let mut next = Change::begin(change.profile.0.clone(), Actor::System, at(now));
    let entry = next.remind().pop();
    (next, entry)
}

#[test]
fn both_reminders_come_once_seven_days_before_the_end() {
    assert!(swept(&confirmed(), "2031-06-23T23:59:59Z").0.is_empty());
    let (reminded, entry) = swept(&confirmed(), LAST_WEEK);
    let entry = entry.unwrap();
    assert_eq!(mails(&reminded), ["ending"]);
    assert_eq!((Actor::Staff(entry.reader), entry.due_at), (OFFICER, instant(LAST_WEEK)));
    let (again, entry) = swept(&reminded, "2031-06-25T00:00:00Z");
    assert!(again.is_empty() && entry.is_none());
}

#[test]
fn the_week_is_counted_in_the_institutions_days() {
    let person = after(&confirmed(), MARCH, set_window("", "2031-04-01"));
    let due = person.profile.next_reminder(Tz::Europe__London);
    assert_eq!(due, Some(instant("2031-03-26T00:00:00Z")));
}

#[test]
fn an_end_at_an_instant_joins_the_next_days_digest() {
    let person = after(&confirmed(), MARCH, set_window("", "2031-06-30T17:00:00Z"));
    let (reminded, entry) = swept(&person, "2031-06-23T17:00:00Z");
    assert_eq!((mails(&reminded), entry.unwrap().due_at), (vec!["ending"], instant(LAST_WEEK)));
}

#[test]
fn a_new_end_drops_a_queued_reminder_and_owes_another() {
    let (reminded, _) = swept(&confirmed(), LAST_WEEK);
    let extended = after(&reminded, LAST_WEEK, set_window("", "2031-07-31"));
    assert!(!reminded.mails[0].is_wanted(&extended.profile, extended.moment));
    assert_eq!(extended.profile.next_reminder(Tz::UTC), Some(instant("2031-07-25T00:00:00Z")));
    let same_end = after(&reminded, LAST_WEEK, set_window("", "2031-06-30"));
    let no_end = after(&confirmed(), MARCH, set_window("", ""));
    for person in [same_end, no_end] {
        assert_eq!(person.profile.next_reminder(Tz::UTC), None);
    }
}

#[test]
fn an_end_brought_close_is_news_to_the_person_but_not_to_whoever_set_it() {
    let (reminded, entry) = swept(&after(&confirmed(), MARCH, set_window("", "2031-03-12")), MARCH);
    assert_eq!((mails(&reminded), entry), (vec!["ending"], None));
}

#[test]
fn a_mail_that_has_just_named_the_last_day_is_reminder_enough() {
    assert_eq!(create(LAST_WEEK).profile.next_reminder(Tz::UTC), None);
    for (person, mail) in [(invited(), "invitation"), (confirmed(), "started")] {
        let visitor = after(&person, MARCH, set_window("2031-06-28", "2031-06-30"));
        assert!(swept(&visitor, LAST_WEEK).0.is_empty());
        let (started, entry) = swept(&visitor, "2031-06-28T00:00:00Z");
        assert_eq!((mails(&started), entry.is_some()), (vec![mail], true));
    }
}

#[test]
fn nobody_is_reminded_while_suspended_or_after_the_end() {
    for (person, now) in [(suspended(&confirmed()), LAST_WEEK), (confirmed(), CLOSES)] {
        let (swept, entry) = swept(&person, now);
        assert_eq!((mails(&swept), entry), (vec![], None));
    }
}
