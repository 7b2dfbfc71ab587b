//! The functions that API Gateway invokes. Each is a router holding its JSON routes and its pages:
//! on AWS each binary serves one, and `staffroom serve` merges them all.

pub mod activate_staff;
pub mod bulk_staff;
pub mod confirm;
pub mod create_staff;
pub mod export_staff;
pub mod import_staff;
pub mod invite_staff;
pub mod list_staff;
pub mod oidc;
pub mod openapi;
pub mod reactivate_staff;
pub mod scim;
pub mod session;
pub mod settings;
pub mod suspend_staff;
pub mod upcoming;
pub mod update_staff;

use axum::{Extension, Router};
use staffroom_aws::Files;
use staffroom_services::{Services, oidc::SigningKeys};
use staffroom_web::Routes;

/// A binary's name, and what it serves.
pub type HttpFunction = (&'static str, fn() -> Routes);

pub const HTTP_FUNCTIONS: [HttpFunction; 16] = [
    ("list-staff", list_staff::routes),
    ("create-staff", create_staff::routes),
    ("update-staff", update_staff::routes),
    ("invite-staff", invite_staff::routes),
    ("activate-staff", activate_staff::routes),
    ("suspend-staff", suspend_staff::routes),
    ("reactivate-staff", reactivate_staff::routes),
    ("export-staff", export_staff::routes),
    ("import-staff", import_staff::routes),
    ("bulk-staff", bulk_staff::routes),
    ("upcoming", upcoming::routes),
    ("oidc", oidc::routes),
    ("confirm", confirm::routes),
    ("session", session::routes),
    ("settings", settings::routes),
    ("scim", scim::routes),
];

/// Every HTTP function as one.
pub fn app(services: Services, files: Files, keys: SigningKeys) -> Router {
    let routes =
        HTTP_FUNCTIONS.iter().map(|(_, routes)| routes()).fold(Routes::default(), Routes::merge);
    staffroom_web::app(routes, services).layer(Extension(files)).layer(Extension(keys))
}
