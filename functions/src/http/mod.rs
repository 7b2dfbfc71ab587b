//! The functions that API Gateway invokes. Each is a router holding its JSON routes and its pages:
//! on AWS each binary serves one, and `staffroom serve` merges them all.

/// Makes a function's `Api` and its `api_routes()` from one list of handlers, so that a route is
/// named only in its `#[utoipa::path]`. The routes do not link the document.
macro_rules! api_routes {
    ($($handler:ident),*) => {
        api_routes! { self::{$($handler),*} }
    };
    ($($module:ident::{$($handler:ident),* $(,)?}),* $(,)?) => {
        #[derive(utoipa::OpenApi)]
        #[openapi(paths($($($module::$handler),*),*))]
        pub(super) struct Api;

        fn api_routes() -> Routes {
            pastey::paste! {
                Routes::default()$($(.api($module::[<__path_ $handler>], $module::$handler))*)*
            }
        }
    };
}

pub mod activate_staff;
pub mod bulk_staff;
pub mod confirm;
pub mod connectors;
pub mod create_staff;
pub mod export_staff;
pub mod identity_providers;
pub mod import_staff;
pub mod invite_staff;
pub mod list_staff;
pub mod oidc;
mod openapi;
pub mod passkeys;
pub mod reactivate_staff;
pub mod reviews;
pub mod scim;
pub mod session;
pub mod settings;
pub mod sponsored;
pub mod suspend_staff;
pub mod upcoming;
pub mod update_staff;
pub mod webhooks;

use axum::{Extension, Router};
use staffroom_aws::Files;
use staffroom_services::{Services, oidc::SigningKeys, sign_in::Discovery};
use staffroom_web::Routes;
use utoipa::OpenApi;

use self::session::ApiDocument;

/// A binary's name, and what it serves.
pub type HttpFunction = (&'static str, fn() -> Routes);

/// Makes two things of one list, so that serving the document does not link every handler.
macro_rules! http_functions {
    ($($binary:literal => $module:ident,)*) => {
        pub const HTTP_FUNCTIONS: [HttpFunction; [$($binary),*].len()] =
            [$(($binary, $module::routes)),*];

        /// The OpenAPI document, which `session` is given to serve.
        pub const API_DOCUMENT: ApiDocument =
            ApiDocument(|| openapi::document([$($module::Api::openapi()),*]));
    };
}

http_functions! {
    "list-staff" => list_staff,
    "create-staff" => create_staff,
    "update-staff" => update_staff,
    "invite-staff" => invite_staff,
    "activate-staff" => activate_staff,
    "suspend-staff" => suspend_staff,
    "reactivate-staff" => reactivate_staff,
    "export-staff" => export_staff,
    "import-staff" => import_staff,
    "bulk-staff" => bulk_staff,
    "upcoming" => upcoming,
    "sponsored" => sponsored,
    "reviews" => reviews,
    "oidc" => oidc,
    "webhooks" => webhooks,
    "connectors" => connectors,
    "identity-providers" => identity_providers,
    "passkeys" => passkeys,
    "confirm" => confirm,
    "session" => session,
    "settings" => settings,
    "scim" => scim,
}

/// Every HTTP function as one.
pub fn app(services: Services, files: Files, keys: SigningKeys) -> Router {
    let routes =
        HTTP_FUNCTIONS.iter().map(|(_, routes)| routes()).fold(Routes::default(), Routes::merge);
    staffroom_web::app(routes, services)
        .layer(Extension(files))
        .layer(Extension(keys))
        .layer(Extension(Discovery::default()))
        .layer(Extension(API_DOCUMENT))
}
