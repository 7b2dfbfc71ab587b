//! The entity tags of settings. Each is made from what a form or a request can set.

use serde_json::json;

use super::{
    FeedView, FieldView, InstitutionView, RetentionView, RoleView, ScopeView, UnusedAccountsView,
    digest,
};
use crate::{
    catalog::{InvitationRule, SignInRule},
    connector::Connector,
    oidc::Application,
    provider::Provider,
    request::Tagged,
};

macro_rules! tagged {
    ($($type:ty => |$it:ident| $seen:expr,)*) => {$(
        impl Tagged for $type {
            fn etag(&self) -> String {
                let $it = self;
                digest(&json!($seen))
            }
        }
    )*};
}

tagged! {
    str => |it| it,
    Application => |it| it.registration,
    Connector => |it| (&it.name, &it.reach, it.place),
    FeedView => |it| it,
    FieldView => |it| it,
    InstitutionView => |it| it,
    InvitationRule => |it| it,
    Provider => |it| it.registration,
    RetentionView => |it| it,
    RoleView => |it| it,
    ScopeView => |it| it.label,
    SignInRule => |it| it,
    UnusedAccountsView => |it| it,
}
