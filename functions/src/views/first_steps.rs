//! What an owner has yet to set up. Each step ticks itself off.

use askama::{Template, filters::HtmlSafe};
use staffroom_rules::{index::Index, policy::Caller, value::RoleName};

#[derive(Template)]
#[template(path = "views/first_steps.html")]
pub struct FirstSteps {
    steps: [FirstStep; 5],
}

impl HtmlSafe for FirstSteps {}

struct FirstStep {
    label: &'static str,
    why: &'static str,
    path: &'static str,
    is_done: bool,
}

impl FirstSteps {
    /// `None` for anyone but an owner, and once all are done.
    pub fn of(caller: &Caller, index: &Index) -> Option<Self> {
        caller.may_brand().ok()?;
        let everyone = index.everyone(caller.moment());
        let step = |label, why, path, is_done| FirstStep { label, why, path, is_done };
        let steps = [
            step(
                "Add your logo, colour and help contact",
                "So that people can tell that an invitation is from you.",
                "/settings/institution",
                !caller.catalog().branding.is_default(),
            ),
            step(
                "Set up your second factor",
                "An owner's account opens every other.",
                "/account/second-factor",
                caller.recovery_codes_left().is_some() || caller.has_passkey(),
            ),
            step(
                "List your faculties or departments",
                "Then each office sees only its own people.",
                "/settings/scopes",
                !caller.listed_scopes(index).ok()?.is_empty(),
            ),
            step(
                "Bring in your staff",
                "From a spreadsheet, or one at a time under Staff.",
                "/settings/imports/new",
                everyone.count() > 1,
            ),
            step(
                "Make a second owner",
                "So that nobody is locked out if you are away.",
                "/settings/staff/new",
                everyone.holding(&RoleName::owner()).count() > 1,
            ),
        ];
        steps.iter().any(|step| !step.is_done).then_some(Self { steps })
    }

    /// Later they would only be in the way of the staff list, and are found under Settings.
    pub fn while_few(caller: &Caller, index: &Index) -> Option<Self> {
        (index.everyone(caller.moment()).count() < 5).then(|| Self::of(caller, index))?
    }
}
