//! Applying what HR has changed about one person: all of it, or else as much as concerns their leaving.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    Statement,
    dates::{self, DATES},
};
use crate::{
    Refusal, Result,
    batch::has_lost_letters,
    hr::{self, FIRST_NAME, FROM, LAST_NAME, LATER, ROLE_ENDS, ROLES, UNTIL},
    input::ProfileEdit,
    lifecycle::{Action, Change, Channel},
    policy::Caller,
    profile::{
        FeedRecord, PERSONAL_EMAIL, Profile,
        feed::{FormerNumber, GONE, PROTECTED_ROLES, day_in, value_in},
    },
    request::{Object, Sent},
    value::{RoleName, StaffId},
    window::Phase,
};

const NO_PROTECTED_ROLE: Refusal =
    Refusal::Forbidden("A feed cannot give a privileged or restricted role.");
const KEPT_OUT: &str = "HR lists them as present, but this feed did not end their access. Reactivate them if HR is right.";
const MOST_FORMER_NUMBERS: usize = 5;

pub(super) struct Hearing {
    pub change: Change,
    /// Why some of the news was not applied.
    pub refusals: Vec<Refusal>,
}

/// Some of the news, and whether it counts only if it adds no access.
struct Part {
    news: Object,
    only_ends: bool,
}

impl Statement {
    pub(super) fn add(&self, caller: &Caller, id: StaffId) -> Result<Hearing> {
        let feed = caller.as_feed()?;
        let mut given = self.defaults.clone();
        given.extend(self.said.clone().into_iter().filter(|(_, value)| !value.is_null()));
        let protected = given.remove(PROTECTED_ROLES);
        if protected.is_some() {
            given.entry(ROLES).or_insert(json!([RoleName::GENERAL]));
        }
        let mut change =
            caller.create_through(Channel::Feed, id, &body_of(caller, given).into())?;
        if change.profile().suspension().is_some() {
            let why =
                "The last day that the feed gives new people has passed. Give it a new layout.";
            return Err(Refusal::invalid(UNTIL, why));
        }
        if !feed.invite {
            change.withhold_invitation();
        }
        let (profile, mut record) = (change.profile(), self.taking_on(feed.id, change.profile()));
        let zone = caller.moment().zone;
        record.last_day = dates::last_day(&self.said, (profile, &record), &profile.details, zone);
        let said = self.said.clone().into_iter().filter(|(member, _)| member != PROTECTED_ROLES);
        said.for_each(|(member, value)| remember(&mut record, member, value));
        let refusals = Vec::from_iter(protected.map(|roles| {
            record.refused.insert(PROTECTED_ROLES.to_owned(), roles);
            change.record_not_applied(NO_PROTECTED_ROLE.to_string());
            NO_PROTECTED_ROLE
        }));
        change.remember(record);
        Ok(Hearing { change, refusals })
    }

    pub(super) fn hear(&self, caller: &Caller, stored: Profile) -> Result<Hearing> {
        let (feed, zone) = (caller.as_feed()?.id, caller.moment().zone);
        let mut start = caller.begin(stored)?.through(Channel::Feed);
        start.profile().admits(Action::Edit)?;
        let mut earlier = self.taking_on(feed, start.profile());
        self.hire(caller, &mut start, &mut earlier);
        // Else their next leaving would be no news.
        let is_marked = earlier.is_missing && self.is_gone() && self.line > 0;
        if is_marked || (self.is_present() && !start.profile().is_shut_out_by(feed)) {
            earlier.said.remove(GONE);
        }
        let known = Profile { feed: Some(earlier.clone().into()), ..(**start.profile()).clone() };
        let known = (&known, &earlier);
        let said = self.about(known, caller);
        let is_whole = self.faults.is_empty() && *value_in(&said, GONE) != true;

        let (mut applied, mut change, mut failure) = (Object::new(), start.clone(), None);
        for part in parts(&said, known, is_whole, caller) {
            match self.try_out(caller, start.clone(), &said, &part, known) {
                Ok(None) => {}
                Ok(Some(tried)) => {
                    (applied, change) = (part.news, tried);
                    break;
                }
                Err(refusal) => drop(failure.get_or_insert((part.news, refusal))),
            }
        }
        // Nothing in a leaver's row can be wrong enough to mend.
        failure.take_if(|(_, refusal)| !is_whole && !matches!(refusal, Refusal::Forbidden(_)));

        let mut record = earlier.clone();
        record.refused.retain(|member, value| said.get(member).is_none_or(|now| now == value));
        let mut refusals = Vec::new();
        if let Some((news, refusal)) = failure {
            for (member, value) in news {
                let was = value_in(&earlier.said, &member);
                let agrees =
                    member != GONE && hr::wanted(&member, was, &value, &known.0.details).is_none();
                if agrees && is_whole {
                    applied.insert(member, value);
                } else if !agrees && matches!(refusal, Refusal::Forbidden(_)) {
                    record.refused.insert(member, value);
                }
            }
            refusals.push(refusal);
        }
        if applied.contains_key(UNTIL) || applied.contains_key(LATER) {
            record.last_day = dates::last_day(&said, known, &change.profile().details, zone);
        }
        if let Some(named) = applied.get(ROLES) {
            record.roles_by_hand = roles_by_hand(named, known);
        }
        if applied.contains_key(GONE) {
            record.is_missing = self.line == 0;
        }
        applied.into_iter().for_each(|(member, value)| remember(&mut record, member, value));
        if let Some(roles) = said.get(PROTECTED_ROLES).filter(|_| is_whole) {
            record.refused.remove(PROTECTED_ROLES);
            if hr::wanted(ROLES, &Value::Null, roles, &known.0.details).is_some() {
                record.refused.insert(PROTECTED_ROLES.to_owned(), roles.clone());
                refusals.push(NO_PROTECTED_ROLE);
            }
        }
        let mut unmet = Vec::from_iter(refusals.iter().map(Refusal::in_words));
        if is_whole && self.is_present() && refusals.is_empty() {
            record.refused.remove(GONE);
            if change.profile().is_kept_out_by_others(caller.moment()) {
                record.refused.insert(GONE.to_owned(), Value::Null);
                unmet.push(KEPT_OUT.to_owned());
            }
        }
        if record.refused.iter().any(|(member, value)| earlier.refused.get(member) != Some(value)) {
            change.record_not_applied(unmet.join("\n"));
        }
        change.remember(record);
        Ok(Hearing { change, refusals })
    }

    /// Ends the sponsorship of a guest whom this row takes on, unless it names a sponsor itself.
    fn hire(&self, caller: &Caller, start: &mut Change, record: &mut FeedRecord) {
        let (guest, moment) = (start.profile(), caller.moment());
        let is_new = guest.record_of(record.feed).is_none_or(FeedRecord::has_let_go);
        let is_old = |it: &StaffId| is_new || record.old_sponsor == Some(*it);
        record.old_sponsor =
            guest.details.sponsor.filter(|it| is_old(it) && self.sponsor().is_none());
        let is_taken_on = record.old_sponsor.is_some()
            && self.faults.is_empty()
            && self.is_present()
            && !self.has_left(moment);
        if !is_taken_on {
            return;
        }
        let (mut hired, post) =
            (start.clone(), dates::with_new_post(&self.said, guest, moment.zone));
        let edit = Sent::sound(ProfileEdit {
            sponsor_id: Some(String::new()),
            ..post.clone().unwrap_or_default()
        });
        let Ok(details) = caller.details(Some(guest), &edit, true) else { return };
        hired.edit(details);
        let Ok(hired) = caller.judged(hired) else { return };
        if post.is_some() {
            let after = hired.profile();
            record.last_day =
                dates::last_day(&self.said, (after, record), &after.details, moment.zone);
            let said = self.said.iter().filter(|(member, _)| DATES.contains(&member.as_str()));
            said.for_each(|(member, value)| remember(record, member.clone(), value.clone()));
        }
        (*start, record.old_sponsor) = (hired, None);
    }

    /// The feed's record of them, which is blank if this is their first meeting.
    fn taking_on(&self, feed: StaffId, profile: &Profile) -> FeedRecord {
        let blank = FeedRecord::blank(feed, self.number.clone());
        let Some(held) = profile.feed.as_deref().cloned() else { return blank };
        if held.feed == feed && (self.number.is_empty() || self.has(&held.number)) {
            return held;
        }
        let mut former = held.former.clone();
        former.retain(|it| it.feed != feed || !self.has(&it.number));
        former.push(FormerNumber {
            feed: held.feed,
            number: held.number.clone(),
            was_present: !held.has_let_go(),
            hired: held.heard(FROM).clone(),
        });
        former.drain(..former.len().saturating_sub(MOST_FORMER_NUMBERS));
        let kept = if held.feed == feed { held } else { blank };
        FeedRecord { number: self.number.clone(), former, ..kept }
    }

    /// What it says, less what must not be taken at its word about this person.
    fn about(&self, (profile, record): (&Profile, &FeedRecord), caller: &Caller) -> Object {
        let (mut said, moment) = (self.said.clone(), caller.moment());
        let is_waiting = profile.details.window.phase(moment) == Phase::NotYet;
        said.retain(|member, value| match member.as_str() {
            FIRST_NAME | LAST_NAME => !value.as_str().is_some_and(has_lost_letters),
            PERSONAL_EMAIL => !profile.has_accepted(),
            // An unknown start must not let in someone who is waiting for theirs.
            FROM => !(value.is_null() && is_waiting),
            _ => true,
        });
        let starts_sooner = day_in(value_in(&said, FROM)).zip(day_in(value_in(&said, UNTIL)));
        let starts_sooner = starts_sooner
            .is_some_and(|(from, until)| from.start(moment.zone) < until.end(moment.zone));
        let until = day_in(value_in(&said, UNTIL)).filter(|_| !starts_sooner);
        // With a new hire date, it may be left over from an earlier post.
        let is_no_show = record.said.get(FROM).is_some_and(|day| day == value_in(&said, FROM))
            && record.said.get(UNTIL).is_some_and(|day| day != value_in(&said, UNTIL));
        if until.is_some_and(|day| is_no_show || profile.would_never_start(&day, moment)) {
            said.insert(GONE.to_owned(), true.into());
        }
        // A role that has been restricted since the feed gave it has not left HR's file.
        let named = [ROLES, PROTECTED_ROLES].map(|member| roles_in(value_in(&said, member)));
        let [mut roles, protected] = named;
        let given = roles_in(value_in(&record.said, ROLES));
        if protected.iter().any(|role| given.contains(role)) {
            roles.extend(protected.into_iter().filter(|role| given.contains(role)));
            roles.sort();
            said.insert(ROLES.to_owned(), json!(roles));
        }
        said
    }

    /// `None` if it would add access, and may only end it.
    fn try_out(
        &self,
        caller: &Caller,
        mut change: Change,
        said: &Object,
        Part { news, only_ends }: &Part,
        known: (&Profile, &FeedRecord),
    ) -> Result<Option<Change>> {
        let feed = caller.as_feed()?;
        // First, so that no link goes to someone who is leaving.
        if *value_in(news, GONE) == true {
            let how = if self.line == 0 { "Missing from" } else { "Marked as gone by" };
            change.shut_out_for(feed.id, &format!("{how} the feed “{}”", feed.name));
        }
        let mut edit = edit_of(news, said, known);
        edit.extend(dates::edit(news, said, known, caller.moment().zone));
        if !edit.is_empty() {
            change.edit(caller.details(Some(known.0), &body_of(caller, edit).into(), true)?);
        }
        if *only_ends && !change.effect().adds().is_empty() {
            return Ok(None);
        }
        if !only_ends && self.is_present() {
            change.let_in_for(feed.id, known.0.has_last_day_of(feed.id));
        }
        caller.judged(change).map(Some)
    }
}

/// What to try, in order.
fn parts(
    said: &Object,
    (known, record): (&Profile, &FeedRecord),
    is_whole: bool,
    caller: &Caller,
) -> Vec<Part> {
    let mut news = said.clone();
    news.retain(|member, value| {
        // That HR gives no last day is worth knowing, even if it changes nothing.
        let is_unheard = member == UNTIL && !record.said.contains_key(UNTIL);
        member != PROTECTED_ROLES
            && (is_unheard || !hr::is_as_good_as(value, value_in(&record.said, member)))
    });
    let part = |members: &[&str], only_ends: bool| {
        let mut news = news.clone();
        news.retain(|member, value| {
            members.contains(&member.as_str()) && !(only_ends && value.is_null())
        });
        Part { news, only_ends }
    };
    // A hire date after they left is no change of mind, but a new post.
    let moment = caller.moment();
    let left_at = known.suspension().and(known.times.suspended_at).unwrap_or(moment.now);
    let is_rehired =
        day_in(value_in(said, FROM)).is_some_and(|day| day.start(moment.zone) > left_at);
    let leaving = [GONE, UNTIL, LATER];
    let parts = [
        is_whole.then(|| Part { news: news.clone(), only_ends: false }),
        (is_whole && !is_rehired).then(|| part(&leaving, false)),
        Some(part(&leaving, true)),
        Some(part(&[GONE], true)),
    ];
    parts.into_iter().flatten().collect()
}

/// The members of an edit for all of `news` but its dates.
fn edit_of(news: &Object, said: &Object, (known, record): (&Profile, &FeedRecord)) -> Object {
    let (details, present) = (&known.details, known.present_identity());
    let has_name = hr::identity_in(said, present.clone()).has_name_of(&present);
    let named_before = roles_in(value_in(&record.said, ROLES));
    let now_named = roles_in(value_in(said, ROLES));
    let is_own =
        |role: &&RoleName| now_named.contains(role) || !record.roles_by_hand.contains(role);
    let own_roles = json!(Vec::from_iter(named_before.iter().filter(is_own)));
    let wanted = |(member, value): (&String, &Value)| {
        let was = if member == ROLES { &own_roles } else { value_in(&record.said, member) };
        // A name that agrees at a first meeting may only be spelt or split another way.
        let is_spelling =
            [FIRST_NAME, LAST_NAME].contains(&member.as_str()) && was.is_null() && has_name;
        let is_edited = !is_spelling && member != GONE && !DATES.contains(&member.as_str());
        Some((member.clone(), hr::wanted(member, was, value, details).filter(|_| is_edited)?))
    };
    let mut edit = Object::from_iter(news.iter().filter_map(wanted));
    let Some(roles) = edit.get_mut(ROLES).and_then(Value::as_array_mut) else { return edit };
    if roles.is_empty() {
        roles.push(RoleName::GENERAL.into());
    }
    // HR naming a role anew asks for it anew, even if it once ended by date.
    if record.said.contains_key(ROLES) {
        let roles = roles.clone();
        let mut ends = details.roles_until.clone();
        ends.retain(|role, _| named_before.contains(role) || !now_named.contains(role));
        let ends = edit.remove(ROLE_ENDS).unwrap_or_else(|| json!(ends));
        let ends =
            roles.iter().filter_map(Value::as_str).map(|it| (it.to_owned(), ends[it].clone()));
        edit.insert(ROLE_ENDS.to_owned(), Object::from_iter(ends).into());
    }
    edit
}

fn roles_in(list: &Value) -> Vec<RoleName> {
    Vec::deserialize(list).unwrap_or_default()
}

/// Those of the roles that HR has now `named` which the office gave for good. At a first meeting
/// they are more likely to have come from HR's earlier files.
fn roles_by_hand(named: &Value, (known, record): (&Profile, &FeedRecord)) -> Vec<RoleName> {
    let (before, details) = (roles_in(value_in(&record.said, ROLES)), &known.details);
    let is_offices = |role: &RoleName| {
        let is_held = details.roles.contains(role) && !details.roles_until.contains_key(role);
        let is_new = !before.is_empty() && !before.contains(role);
        is_held && (is_new || record.roles_by_hand.contains(role))
    };
    roles_in(named).into_iter().filter(is_offices).collect()
}

/// As the API would be sent them.
pub(super) fn body_of(caller: &Caller, members: Object) -> Object {
    let (mut body, mut fields) = (Object::new(), Object::new());
    for (member, value) in members {
        match hr::field_of(&member) {
            Some(id) => {
                fields.extend(caller.catalog().field(id).map(|it| (it.name.clone(), value)))
            }
            None if [GONE, PROTECTED_ROLES].contains(&member.as_str()) => {}
            None => drop(body.insert(member, value)),
        }
    }
    let one_name = body.get(LAST_NAME).map(|name| Value::from(*name == ""));
    body.extend(one_name.map(|it| ("one_name".to_owned(), it)));
    body.extend((!fields.is_empty()).then(|| ("fields".to_owned(), fields.into())));
    body
}

fn remember(record: &mut FeedRecord, member: String, value: Value) {
    record.refused.remove(&member);
    if value.is_null() && member != UNTIL {
        record.said.remove(&member);
    } else {
        record.said.insert(member, value);
    }
}
