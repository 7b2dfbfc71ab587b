//! Daily work is in the masthead, and the rest is under Settings.

use staffroom_rules::{Refusal, policy::Caller};

pub const SETTINGS: &str = "/settings";
const STAFF: &str = "/settings/staff";
const ABOUT_STAFF: [&str; 3] = ["/settings/exports", "/settings/imports", "/settings/bulk"];

type Guard = fn(&Caller) -> Result<(), Refusal>;

const SETTINGS_PAGES: [(&str, &str, Guard, &str); 15] = [
    (
        "Institution",
        "/settings/institution",
        Caller::may_brand,
        "Your logo, colour and help contact, and what invitations say.",
    ),
    (
        "Roles",
        "/settings/roles",
        Caller::may_read_catalog,
        "What people can do, here and in your applications.",
    ),
    (
        "Scopes",
        "/settings/scopes",
        Caller::may_read_catalog,
        "The campuses, faculties and departments that people belong to.",
    ),
    (
        "Fields",
        "/settings/fields",
        Caller::may_read_catalog,
        "Further details on a profile, and who can see each.",
    ),
    (
        "Log",
        "/settings/log",
        Caller::may_read_log,
        "Who changed what, and who had access on a past date.",
    ),
    (
        "Sign-in log",
        "/settings/sign-ins",
        Caller::may_read_log,
        "Who signed in or tried to, how, and from where.",
    ),
    (
        "Leavers",
        "/settings/leavers",
        Caller::may_read_log,
        "Proof of when each leaver's access ended, here and in other systems.",
    ),
    (
        "Sign-in",
        "/settings/sign-in",
        Caller::may_manage_sign_in,
        "Microsoft, Google or another provider, second factors, and reminders to invitees.",
    ),
    (
        "Apps",
        "/settings/apps",
        Caller::may_manage_applications,
        "The applications that people sign in to with this account.",
    ),
    (
        "Feeds",
        "/settings/feeds",
        Caller::may_see_feeds,
        "The files that HR sends every night, and what each one did.",
    ),
    (
        "Connectors",
        "/settings/connectors",
        Caller::may_manage_connectors,
        "Close leavers' accounts in Microsoft 365, Google and other systems.",
    ),
    (
        "Webhooks",
        "/settings/webhooks",
        Caller::may_manage_webhooks,
        "Tell other systems when access starts or ends.",
    ),
    (
        "API keys",
        "/settings/api-keys",
        Caller::may_manage_api_keys,
        "Let a directory or an HR system add and change people.",
    ),
    (
        "Unused accounts",
        "/settings/unused-accounts",
        |caller| caller.unused_accounts().map(drop),
        "Warn and then suspend people who never sign in.",
    ),
    (
        "Retention",
        "/settings/retention",
        |caller| caller.retention().map(drop),
        "Erase people some months after they have left.",
    ),
];

#[derive(Clone, Debug)]
pub struct Section {
    pub label: &'static str,
    pub path: &'static str,
    pub about: &'static str,
    pub is_current: bool,
}

/// Only what the reader may open.
#[derive(Clone, Debug, Default)]
pub struct Navigation {
    pub sections: Vec<Section>,
    pub settings: Vec<Section>,
}

impl Navigation {
    pub(crate) fn of(caller: &Caller, current: &str) -> Self {
        let is_about_staff = ABOUT_STAFF.iter().any(|path| current.starts_with(path));
        let current = if is_about_staff { STAFF } else { current };
        let section = |label, path: &'static str, about| Section {
            label,
            path,
            about,
            is_current: current
                .strip_prefix(path)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/')),
        };

        let pages = SETTINGS_PAGES.into_iter().filter(|(_, _, may, _)| may(caller).is_ok());
        let settings =
            Vec::from_iter(pages.map(|(label, path, _, about)| section(label, path, about)));
        let mut sections = Vec::new();
        if caller.may_find_staff().is_ok() {
            sections.push(section(t!(section_staff), STAFF, ""));
        }
        if caller.may_view_staff().is_ok() {
            sections.push(section(t!(section_timeline), "/settings/timeline", ""));
        }
        if caller.is_sponsor() || current.starts_with("/sponsored") {
            sections.push(section(t!(section_guests), "/sponsored", ""));
        }
        if caller.is_approver() || current.starts_with("/approvals") {
            sections.push(section(t!(section_approvals), "/approvals", ""));
        }
        if caller.oversees_reviews() || current.starts_with("/reviews") {
            sections.push(section(t!(section_reviews), "/reviews", ""));
        }
        if !settings.is_empty() {
            let is_current = current == SETTINGS || settings.iter().any(|page| page.is_current);
            sections.push(Section { is_current, ..section(t!(section_settings), SETTINGS, "") });
        }
        Self { sections, settings }
    }

    pub fn is_within_settings(&self) -> bool {
        self.settings.iter().any(|page| page.is_current)
    }
}
