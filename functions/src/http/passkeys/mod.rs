//! Passkeys. They have a function of their own, so that no other loads their cryptography.

mod ceremonies;
mod own;

use staffroom_web::Routes;

api_routes! {
    own::{list, rename, remove},
}

pub fn routes() -> Routes {
    api_routes().merge(ceremonies::routes()).merge(own::routes())
}
