//! Applications, and signing in to them by OpenID Connect.

mod admission;
mod applications;
mod authorizing;
mod defaults;
mod editing;
pub mod listener;
mod logout;
pub mod party;
mod public;
mod signing_in_again;
mod signing_keys;
mod signing_out;
mod tokens;

use party::Party;
use serde_json::json;

use crate::harness::{App, Client};

/// An application, and Ana Silva, who is signed in to Staffroom.
async fn start() -> (App, Party, Client) {
    let app = App::start().await;
    let (party, ana) = (Party::register(&app).await, app.join("Ana Silva", json!({})).await);
    (app, party, ana)
}
