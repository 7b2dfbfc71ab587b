use super::{checked_string, text};
use crate::Parsed;

checked_string! {
    /// `staff::x` or `admin::x`.
    RoleName
}

impl RoleName {
    /// The role for someone with no other.
    pub const GENERAL: &str = "staff::general";
    const OWNER: &str = "admin::owner";

    pub fn parse(typed: &str) -> Parsed<Self> {
        match typed.split_once("::") {
            Some(("staff" | "admin", last)) if text::is_identifier(last) => {
                Ok(Self(typed.to_owned()))
            }
            Some(("user", _)) => {
                Err(format!("{} is a status, not a role to give.", text::quoted(typed)))
            }
            _ => Err(format!(
                "{} is not a role's name. Write staff:: or admin::, then up to 50 lower-case letters, digits, - or _.",
                text::quoted(typed)
            )),
        }
    }

    pub(crate) fn built_in(name: &str) -> Self {
        Self(name.to_owned())
    }

    pub fn owner() -> Self {
        Self::built_in(Self::OWNER)
    }

    pub(crate) fn people_administrator() -> Self {
        Self::built_in("admin::people")
    }

    pub fn general() -> Self {
        Self::built_in(Self::GENERAL)
    }

    pub fn is_owner(&self) -> bool {
        self.0 == Self::OWNER
    }

    pub fn is_admin(&self) -> bool {
        self.0.starts_with("admin::")
    }

    pub fn last_part(&self) -> &str {
        self.0.split_once("::").map_or(&self.0, |(_, last)| last)
    }
}

checked_string! {
    /// `module.name`. Those of the module `authorization` control Staffroom itself.
    Feature
}

impl Feature {
    pub const USERS_CHANGE: &str = "authorization.users_change";
    pub const USERS_VIEW: &str = "authorization.users_view";
    pub const USERS_SUPPORT: &str = "authorization.users_support";
    pub const ROLES_CHANGE: &str = "authorization.roles_change";
    pub const AUDIT_VIEW: &str = "authorization.audit_view";

    /// Each of those, with what its holders can do.
    pub fn powers() -> [(&'static str, &'static str); 5] {
        [
            (Self::USERS_SUPPORT, t!(power_support)),
            (Self::USERS_VIEW, t!(power_view)),
            (Self::USERS_CHANGE, t!(power_change)),
            (Self::ROLES_CHANGE, t!(power_roles)),
            (Self::AUDIT_VIEW, t!(power_audit)),
        ]
    }

    /// `None` for an application's feature.
    pub fn power(&self) -> Option<&'static str> {
        Self::powers().iter().find(|(name, _)| *name == self.0).map(|(_, power)| *power)
    }

    pub fn parse(typed: &str) -> Parsed<Self> {
        match typed.split_once('.') {
            Some((module, name)) if text::is_identifier(module) && text::is_identifier(name) => {
                Ok(Self(typed.to_owned()))
            }
            _ => Err(format!(
                "{} is not a feature's name. Write module.name in lower case, like library.loans_view.",
                text::quoted(typed)
            )),
        }
    }

    pub(crate) fn built_in(name: &str) -> Self {
        Self(name.to_owned())
    }

    pub fn controls_staffroom(&self) -> bool {
        self.0.starts_with("authorization.")
    }
}

/// Lets a set of features be searched by name.
impl std::borrow::Borrow<str> for Feature {
    fn borrow(&self) -> &str {
        &self.0
    }
}
