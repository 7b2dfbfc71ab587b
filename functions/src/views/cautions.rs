//! The page that stands between a form about one person and a save that may be a slip.

use askama::Template;
use staffroom_rules::{
    Moment,
    batch::RowEffect,
    policy::{RoleView, StaffView},
    window::{Bound, Phase, Window},
    wording,
};
use staffroom_services::staff::Outcome;
use staffroom_web::{Form, Frame, PageCaller, Reply, html, once};

use super::{join, roles, terms};

/// Holds the sentences that were agreed to, so that a save which would do more is asked about again.
const CONFIRMED: &str = "confirmed";
const BACK: &str = "back";

#[derive(Template)]
#[template(path = "staff/confirm.html")]
pub struct Cautions {
    frame: Frame,
    form: Form,
    question: String,
    button: &'static str,
    sentences: Vec<String>,
}

/// Whether the form has come from that page to be corrected.
pub fn goes_back(form: &Form) -> bool {
    form.get(BACK).is_some()
}

impl Cautions {
    /// `None` if a save with this outcome needs no confirming, or has been confirmed.
    pub fn about(ctx: &PageCaller, form: &Form, outcome: &Outcome) -> Option<Self> {
        let (Outcome { before, after, effects }, moment) = (outcome, ctx.caller.moment());
        let (name, zone) = (after.full_name(), moment.zone);
        let day =
            |day: Option<&Bound>| day.map(|day| wording::bound(day, zone)).unwrap_or_default();
        let mut cautions = Vec::new();
        if effects.contains(&RowEffect::Suspended) {
            let typed = Bound::parse(form.value("access_until")).ok();
            let last = if before.is_some() { typed } else { None }.or(after.access_until.clone());
            let is_to_come = last.as_ref().is_some_and(|day| day.end(zone) > moment.now);
            let what = if is_to_come { "comes before their next term" } else { "has passed" };
            let given = format!("The last day that you gave, {}, {what}.", day(last.as_ref()));
            cautions.push(match before {
                None => (
                    format!("Add {name} with no access?"),
                    "Add them as ended",
                    format!("{given} They are not invited, and cannot sign in."),
                ),
                Some(_) => (
                    format!("End access for {name} now?"),
                    "End their access",
                    format!("{given} They lose access at once, and correcting the date afterwards does not by itself bring them back."),
                ),
            });
        }
        if effects.contains(&RowEffect::Paused) {
            let why = format!(
                "They are signed out at once, and cannot sign in until {}.",
                day(after.access_from.as_ref())
            );
            cautions.push((format!("Pause access for {name} now?"), "Pause their access", why));
        }
        for RoleView { name: role, label, .. } in ended_roles(ctx, form, after) {
            let given = format!("The last day that you gave the role {label} has passed");
            let left = format!("They are left with {}.", roles::labels(&ctx.caller, &after.roles));
            cautions.push(match before.as_ref().is_some_and(|it| it.roles.contains(&role)) {
                true => (
                    format!("End a role of {name} now?"),
                    "End the role",
                    format!("{given}, so they lose it at once. {left}"),
                ),
                false => (
                    format!("Save {name} without the role {label}?"),
                    "Save without it",
                    format!("{given}, so they do not get it. {left}"),
                ),
            });
        }
        if effects.contains(&RowEffect::FarOff) {
            let had = Vec::from_iter(before.iter().flat_map(dates));
            let is_far = |it: &Bound| RowEffect::is_far_off(it, moment) && !had.contains(it);
            let far = join(dates(after).filter(is_far).map(|it| day(Some(&it))), ", ");
            let why = format!("{far} is more than ten years away. Check the year.");
            cautions.push((format!("Is that date right for {name}?"), "It is right", why));
        }
        // Alone it is no surprise, as each form that can do it says so.
        if let Some((question, button, _)) = cautions.first().cloned() {
            for term in cancelled_terms(outcome, moment).map(|term| terms::long(&term, zone)) {
                let why = format!("A term that was to come is cancelled: {term}.");
                cautions.push((question.clone(), button, why));
            }
        }
        if effects.contains(&RowEffect::LeavesGuests) {
            let why = "They sponsor guests, whom their profile lists. Those keep their dates, and nobody can renew them until they are passed to another sponsor.";
            cautions.push((
                format!("Leave the guests of {name} without a sponsor?"),
                "Save anyway",
                why.to_owned(),
            ));
        }
        if effects.contains(&RowEffect::OutlastsSponsor) {
            let why = "That sponsor will have no access when this guest's ends, so nobody will be reminded or able to renew them.";
            cautions.push((format!("Give {name} this sponsor?"), "Save anyway", why.to_owned()));
        }
        if effects.contains(&RowEffect::MadeOwner) {
            let why = "An owner can see and change everyone and everything, and can suspend you. Every owner is told by email.";
            cautions.push((format!("Make {name} an owner?"), "Make them an owner", why.to_owned()));
        }

        let sentences = Vec::from_iter(cautions.iter().map(|(.., why)| why.clone()));
        let first =
            cautions.into_iter().next().filter(|_| form.value(CONFIRMED) != sentences.concat());
        first.map(|(question, button, _)| {
            let mut form = form.clone();
            form.set(CONFIRMED, sentences.concat());
            Self { frame: ctx.frame.clone(), form, question, button, sentences }
        })
    }

    pub fn ask(self) -> Reply {
        once::step(html(self))
    }
}

/// The roles that are ticked, and that their own last days take away again.
fn ended_roles(ctx: &PageCaller, form: &Form, after: &StaffView) -> Vec<RoleView> {
    let ticked = form.ticked("roles").unwrap_or_default();
    let mut roles = ctx.caller.roles().unwrap_or_default();
    roles.retain(|role| ticked.contains(&role.name.as_str()) && !after.roles.contains(&role.name));
    roles
}

fn dates(person: &StaffView) -> impl Iterator<Item = Bound> {
    let ends = person.terms().into_iter().flat_map(|term| [term.from, term.until]);
    ends.flatten().chain(person.roles_until.values().cloned())
}

/// Those that had yet to start, and of which nothing is left.
fn cancelled_terms(outcome: &Outcome, moment: Moment) -> impl Iterator<Item = Window> {
    let (Moment { zone, .. }, kept) = (moment, outcome.after.terms());
    let before =
        outcome.before.iter().filter(|_| outcome.effects.contains(&RowEffect::TermsDropped));
    before.flat_map(StaffView::terms).filter(move |term| {
        let overlaps = |other: &Window| {
            other.opens(zone) < Some(term.end(zone)) && term.opens(zone) < Some(other.end(zone))
        };
        term.phase(moment) == Phase::NotYet && !kept.iter().any(overlaps)
    })
}
