//! The page that stands between the staff form and a save that ends access or makes an owner.

use askama::Template;
use staffroom_rules::{batch::RowEffect, policy::StaffView, window::Bound, wording};
use staffroom_web::{Form, Frame, PageCaller, Reply, html, once};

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
    /// `None` if a save with these effects needs no confirming, or has been confirmed.
    pub fn about(
        ctx: &PageCaller,
        form: &Form,
        after: &StaffView,
        effects: &[RowEffect],
    ) -> Option<Self> {
        let (name, zone) = (after.full_name(), ctx.caller.moment().zone);
        let day = |day: &Option<Bound>| {
            day.as_ref().map(|day| wording::bound(day, zone)).unwrap_or_default()
        };
        let mut cautions = Vec::new();
        if effects.contains(&RowEffect::Suspended) {
            let typed = Bound::parse(form.value("access_until")).ok();
            let (what, given) = match typed.filter(|day| day.end(zone) > ctx.caller.moment().now) {
                Some(typed) => ("comes before their next term", day(&Some(typed))),
                None => ("has passed", day(&after.access_until)),
            };
            let why = format!(
                "The last day that you gave, {given}, {what}. They lose access at once, and correcting the date afterwards does not by itself bring them back."
            );
            cautions.push((format!("End access for {name} now?"), "End their access", why));
        }
        if effects.contains(&RowEffect::Paused) {
            let why = format!(
                "They are signed out at once, and cannot sign in until {}.",
                day(&after.access_from)
            );
            cautions.push((format!("Pause access for {name} now?"), "Pause their access", why));
        }
        for label in
            ended_roles(ctx, form, after).filter(|_| effects.contains(&RowEffect::RolesRemoved))
        {
            let why = format!(
                "The last day that you gave the role {label} has passed, so they lose it at once."
            );
            cautions.push((format!("End a role of {name} now?"), "End the role", why));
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

/// The labels of the roles that are ticked, and that their own last days take away again.
fn ended_roles(ctx: &PageCaller, form: &Form, after: &StaffView) -> impl Iterator<Item = String> {
    let ticked = form.ticked("roles").unwrap_or_default();
    let roles = ctx.caller.roles().unwrap_or_default().into_iter();
    roles
        .filter(move |role| {
            ticked.contains(&role.name.as_str()) && !after.roles.contains(&role.name)
        })
        .map(|role| role.label)
}
