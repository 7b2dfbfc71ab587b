//! Value types. Each is checked when it comes in from outside, and trusted when read from storage.

mod colour;
mod email;
mod id;
mod password;
mod role;
mod scope;
mod sealed;
pub mod text;

pub use colour::Colour;
pub use email::Email;
pub use id::{Actor, StaffId};
pub use password::{Password, PasswordHash};
pub use role::{Feature, RoleName};
pub use scope::Scope;
pub use sealed::Sealed;

/// Declares a string that only its own `parse` can make.
macro_rules! checked_string {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(
            Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash,
            serde::Serialize, serde::Deserialize, utoipa::ToSchema,
        )]
        pub struct $name(String);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.0)
            }
        }
    };
}
use checked_string;

/// Declares enums whose variants have one name in JSON, in a query and in a file.
#[macro_export]
macro_rules! named {
    ($($item:item)*) => {$(
        #[derive(
            Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize,
            utoipa::ToSchema, strum::Display, strum::EnumString, strum::EnumIter,
        )]
        #[serde(rename_all = "snake_case")]
        #[strum(serialize_all = "snake_case")]
        $item
    )*};
}
