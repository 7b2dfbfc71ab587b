//! One person, with their history and the actions that apply to them.

use askama::Template;
use serde_json::Value;
use staffroom_rules::{
    connector::Connector,
    event::{Diff, Diffs},
    lifecycle::Action,
    policy::{Caller, StaffView},
    profile::{InvitationState, PageStatus},
    sign_ins::SignIn,
};
use staffroom_services::guests::Guests;
use staffroom_web::{Frame, PageCaller, Query, Reply, html};

use crate::views::{
    accounts::account_tag,
    action::profile_path,
    details::Details,
    history::{Entry, changes_in_words},
    pager::{Pager, paging_alone},
    read_early::{WithRecord, WithSponsor},
    sign_ins,
    standing::{Advice, Tag, advice, tag_of},
};

#[derive(Template)]
#[template(path = "staff/profile.html")]
struct ProfilePage<'a> {
    frame: Frame,
    person: &'a StaffView,
    status: Tag,
    advice: Option<Advice>,
    buttons: Vec<Button>,
    manages: bool,
    shows_history: bool,
    attempts: Option<Vec<SignIn>>,
    shows_sign_ins: bool,
    links_accounts: bool,
    /// For an owner: the connectors at which they have no account.
    unlinked: Vec<&'a Connector>,
    details: Details,
    guests: Guests,
    /// What HR says, wherever the profile differs.
    differences: Vec<String>,
    history: Vec<Entry>,
    pager: Pager,
}

struct Button {
    path: &'static str,
    label: &'static str,
    class: &'static str,
}

fn button(person: &StaffView, action: Action) -> Option<Button> {
    let has_accepted = person.invitation.state == InvitationState::Accepted;
    let (path, label, class) = match action {
        Action::Edit => ("edit", "Edit", ""),
        Action::Resend if has_accepted => ("invitation", "Resend verification", ""),
        Action::Resend => ("invitation", "Resend invitation", ""),
        Action::Activate => ("activate", "Activate", ""),
        Action::Suspend if person.stage == PageStatus::Ended => ("suspend", "Suspend", ""),
        Action::Suspend if person.suspension.is_some() => ("suspend", "Keep suspended", ""),
        Action::Suspend => ("suspend", "Suspend", "danger"),
        Action::Reactivate => ("reactivate", "Reactivate", "primary"),
        Action::SignOut if person.stage == PageStatus::Active => {
            ("sign-out", "Sign out everywhere", "")
        }
        Action::SignOut => return None,
        Action::ResetSignIn if has_accepted => ("reset-sign-in", "Reset sign-in", ""),
        // With no credentials to discard, it would do no more than resending does.
        Action::ResetSignIn => return None,
        Action::Erase => ("erase", "Erase", "danger"),
    };
    Some(Button { path, label, class })
}

fn differences(caller: &Caller, person: &StaffView) -> Vec<String> {
    let said = person.feed.iter().flat_map(|feed| feed.differences.clone());
    let said = Diffs::from_iter(said.map(|(member, to)| (member, Diff { from: Value::Null, to })));
    changes_in_words(caller, &said, &[])
}

pub async fn show(
    WithSponsor(WithRecord(ctx, record), sponsor): WithSponsor<WithRecord<PageCaller>>,
    Query(query): Query,
) -> Reply {
    let PageCaller { services, caller, frame } = &ctx;
    let query = query.only(&["limit", "cursor"]);
    let (person, history) =
        services.staff_with_history(caller, record, paging_alone(&query)?).await?;
    let person = &person;
    // Their history has nearly always named the sponsor already.
    let mut named = history.items.iter().flat_map(|event| &event.sponsors);
    let details = match named.find(|named| Some(named.id) == person.sponsor_id) {
        Some(sponsor) => Details::of(caller, person, Some(sponsor)),
        None => Details::load(services, caller, person).await?,
    };
    let ending = person.may_only_end.then_some(Button {
        path: "last-day",
        label: "Set last day",
        class: "",
    });
    let is_unlinked = |it: &&Connector| {
        !person.erased && person.accounts.iter().all(|account| account.connector_id != it.id)
    };
    html(ProfilePage {
        frame: frame.clone(),
        person,
        status: tag_of(person, caller.moment()),
        advice: advice(person, caller.moment()),
        buttons: ending
            .into_iter()
            .chain(person.actions.iter().filter_map(|action| button(person, *action)))
            .collect(),
        manages: caller.may_manage_staff().is_ok(),
        attempts: services.latest_attempts(caller, person).await?,
        shows_history: caller.may_view_staff().is_ok(),
        shows_sign_ins: caller.may_read_log().is_ok() && !person.erased,
        links_accounts: caller.may_manage_connectors().is_ok(),
        unlinked: caller.connectors().unwrap_or_default().iter().filter(is_unlinked).collect(),
        details,
        guests: services.guests_of(caller, sponsor).await?.0,
        differences: differences(caller, person),
        pager: Pager::new(&profile_path(person), &query, &history),
        history: history.items.into_iter().map(|event| Entry::new(caller, event)).collect(),
    })
}
