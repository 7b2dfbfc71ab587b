//! Who asks, against what the change does. Each change is made directly, past every check of a request.

use chrono::TimeDelta;
use uuid::Uuid;

use super::*;
use crate::{
    Moment,
    catalog::{Catalog, Role},
    fixtures::{details, instant, window},
    profile::{Profile, StoredStatus},
    value::{Email, RoleName, Scope, StaffId},
    window::Bound,
};

const ASKER: StaffId = StaffId(Uuid::max());
const GUEST: &str = "staff::visitor";
const RESTRICTED: &str = "staff::payroll";
const ADMIN: &str = "admin::people";
const OWNER: &str = "admin::owner";

fn moment() -> Moment {
    Moment { now: instant("2031-03-01T09:00:00Z"), zone: chrono_tz::UTC }
}

fn catalog() -> Catalog {
    let mut catalog = Catalog::default();
    let mut define = |name: &str, set_up: fn(&mut Role)| {
        let name = RoleName::built_in(name);
        set_up(catalog.roles.entry(name.clone()).or_insert(Role::new(&name)));
    };
    define(GUEST, |role| role.sponsor_days = Some(90));
    define(RESTRICTED, |role| role.restricted = true);
    define("staff::academic", |role| role.can_sponsor = true);
    catalog
}

/// An invitee in `london` until the end of April, whom the asker invited.
fn person(role: &str) -> Profile {
    let details = Details {
        roles: vec![RoleName::built_in(role)],
        scopes: scopes(if role == OWNER { "" } else { "london" }),
        window: window("", "2031-04-30"),
        sponsor: Some(ASKER),
        ..details()
    };
    let created = Change::create_through(
        Channel::Sponsor,
        StaffId(Uuid::nil()),
        details,
        Actor::System,
        moment(),
    );
    created.profile().clone().into_profile()
}

fn scopes(scope: &str) -> Vec<Scope> {
    Scope::parse(scope).into_iter().collect()
}

fn caller(role: &str, scope: &str) -> Caller {
    let details =
        Details { roles: vec![RoleName::built_in(role)], scopes: scopes(scope), ..details() };
    Caller::new(Profile::new(ASKER, details, StoredStatus::Active), 0, catalog().into(), moment())
        .unwrap()
}

/// In the order of the table's columns.
fn askers() -> [(Caller, Channel); 7] {
    let left_open = Some(moment().now - TimeDelta::minutes(30));
    [
        (caller(OWNER, ""), Channel::Office),
        (caller(OWNER, "").with_password_given(left_open), Channel::Office),
        (caller(ADMIN, ""), Channel::Office),
        (caller(ADMIN, "london"), Channel::Directory),
        (caller("staff::academic", "london"), Channel::Sponsor),
        (caller("staff::lecturer", "london"), Channel::Sponsor),
        (caller("staff::academic", "london"), Channel::Office),
    ]
}

fn does(what: &str, change: &mut Change) {
    let mut details = change.profile().details.clone();
    match what.split_once(' ').unwrap_or((what, "")) {
        ("suspend", _) => return change.suspend(None, true).unwrap(),
        ("reactivate", _) => return change.reactivate(details).unwrap(),
        ("resend", _) => return change.resend().unwrap(),
        ("activate", _) => return change.activate().unwrap(),
        ("reset", _) => return change.reset_sign_in(),
        ("erase", _) => return change.erase().unwrap(),
        ("until", day) => details.window.until = Bound::parse(day).ok(),
        ("from", day) => details.window.from = Bound::parse(day).ok(),
        ("give", role) => details.roles.push(RoleName::built_in(role)),
        ("demote", _) => details.roles = vec![RoleName::general()],
        ("end-role", day) => {
            drop(details.roles_until.insert(details.roles[0].clone(), Bound::parse(day).unwrap()))
        }
        ("scope", scope) => details.scopes = scopes(scope),
        ("rename", _) => details.first_name = "Bea".to_owned(),
        ("readdress", _) => details.email = Email::parse("other@uni.example").unwrap(),
        _ => panic!("nobody can {what}"),
    }
    change.edit(details);
}

fn verdict(stored: Profile, what: &str, caller: &Caller, channel: Channel) -> char {
    let mut change = Change::begin(stored, caller.actor(), moment()).through(channel);
    what.split(", ").for_each(|what| does(what, &mut change));
    match admit(&change, Some(caller)) {
        Ok(()) => 'y',
        Err(Refusal::PasswordNeeded) => 'p',
        Err(Refusal::NotFound(_)) => '?',
        Err(refusal) if refusal == Refusal::OWNER_NOT_ENDED => 'o',
        Err(_) => '-',
    }
}

/// `y` is allowed, `-` refused, `?` not found, `p` needs a password, and `o` is told to the owners.
/// The columns are an owner, an owner's browser left open, a manager, a directory with a scope, a
/// sponsor, a sponsor who may no longer invite, and someone who manages nobody.
#[test]
fn each_asker_may_do_only_what_their_rights_cover() {
    for (role, earlier, what, expected) in [
        (GUEST, "", "suspend", "yyyyyy-"),
        (GUEST, "", "until 2031-03-31", "yyyyyy-"),
        (GUEST, "", "until 2031-05-30", "yyyyyy-"),
        (GUEST, "", "until 2031-05-31", "yyyy---"),
        (GUEST, "", "until never", "yyyy---"),
        (GUEST, "end-role 2031-04-30", "until 2031-05-30", "yyyy---"),
        (GUEST, "until 2031-03-31", "until 2031-04-30", "yyyy---"),
        (GUEST, "", "readdress", "yyyyy--"),
        (GUEST, "until 2034-04-30", "readdress", "yyyy---"),
        (GUEST, "give staff::finance", "readdress", "yyyy---"),
        (GUEST, "scope leeds", "readdress", "yyy?---"),
        (GUEST, "", "resend", "yyyyyy-"),
        (RESTRICTED, "", "resend", "yyyy---"),
        (GUEST, "", "rename", "yyyy---"),
        (GUEST, "", "reset", "yyyy---"),
        (GUEST, "", "scope leeds", "yyy----"),
        (GUEST, "", "scope ", "yyy----"),
        (GUEST, "", "give staff::finance", "yyyy---"),
        (GUEST, "", "give staff::payroll", "yy-----"),
        (GUEST, "", "give admin::owner", "yp-----"),
        (GUEST, "suspend", "reactivate", "yyyy---"),
        (GUEST, "suspend", "erase", "yy-----"),
        (RESTRICTED, "", "suspend", "yyyy---"),
        (RESTRICTED, "", "until 2031-03-31", "yyyy---"),
        (RESTRICTED, "", "until 2031-01-31", "yyyy---"),
        (RESTRICTED, "until never", "until 2040-01-31", "yyyy---"),
        (RESTRICTED, "", "until 2031-05-01", "yy-----"),
        (RESTRICTED, "", "from 2031-04-01", "yy-----"),
        (RESTRICTED, "from 2031-04-01", "from 2031-03-15, until 2031-04-15", "yy-----"),
        (RESTRICTED, "", "until 2031-03-31, rename", "yy-----"),
        (RESTRICTED, "", "end-role 2031-03-31", "yy-----"),
        (RESTRICTED, "", "demote", "yy-----"),
        (RESTRICTED, "", "readdress", "yy-----"),
        (RESTRICTED, "", "reset", "yy-----"),
        (RESTRICTED, "suspend", "until 2032-01-31", "yy-----"),
        (RESTRICTED, "suspend", "reactivate", "yy-----"),
        (ADMIN, "", "until 2031-03-31", "yyyy---"),
        (ADMIN, "", "resend", "yyyy---"),
        (ADMIN, "", "activate", "yy-----"),
        (OWNER, "", "suspend", "yyo?---"),
        (OWNER, "", "until 2031-03-31", "yyo?---"),
        (OWNER, "", "until 2031-05-01", "yp-?---"),
        (OWNER, "", "readdress", "yp-?---"),
        (OWNER, "", "resend", "yy-?---"),
        (OWNER, "", "demote", "yy-?---"),
        (OWNER, "suspend", "reactivate", "yp-?---"),
    ] {
        let mut before = Change::begin(person(role), Actor::System, moment());
        earlier.split_terminator(", ").for_each(|what| does(what, &mut before));
        let stored = before.profile().clone().into_profile();
        let verdicts =
            askers().map(|(caller, channel)| verdict(stored.clone(), what, &caller, channel));
        assert_eq!(String::from_iter(verdicts), expected, "{role}, after “{earlier}”: {what}");
    }
}

#[test]
fn nobody_changes_their_own_access() {
    let (owner, own) = (caller(OWNER, ""), Profile { id: ASKER, ..person(OWNER) });
    for (what, expected) in [
        ("rename", 'y'),
        ("suspend", '-'),
        ("until 2031-03-31", '-'),
        ("until never", '-'),
        ("demote", '-'),
        ("reset", '-'),
    ] {
        assert_eq!(verdict(own.clone(), what, &owner, Channel::Office), expected, "{what}");
    }
}

#[test]
fn only_the_system_changes_access_on_nobodys_rights() {
    for (actor, is_admitted) in [(Actor::System, true), (Actor::Staff(StaffId(Uuid::nil())), false)]
    {
        let mut change = Change::begin(person(GUEST), actor, moment());
        does("until never", &mut change);
        assert_eq!(admit(&change, None).is_ok(), is_admitted);
    }
}

#[test]
fn the_role_that_the_clock_gives_counts_as_given() {
    // An earlier release let it have rights.
    let (mut manager, mut catalog) = (caller(ADMIN, ""), catalog());
    catalog.roles.insert(RoleName::general(), Role::new(&RoleName::built_in(ADMIN)));
    manager.catalog = catalog.into();
    assert_eq!(verdict(person(GUEST), "end-role 2031-03-31", &manager, Channel::Office), '-');
}
