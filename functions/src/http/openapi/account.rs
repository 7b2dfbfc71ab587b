//! The shapes of requests about one's own sign-in, for the document alone.

use utoipa::ToSchema;

#[derive(ToSchema)]
pub struct Address {
    pub email: String,
}

#[derive(ToSchema)]
pub struct PasswordChange {
    pub current_password: String,
    pub new_password: String,
}

#[derive(ToSchema)]
pub struct Proof {
    pub password: String,
    /// From the present authenticator app, or a recovery code. Required of anyone who has them.
    pub code: Option<String>,
}

#[derive(ToSchema)]
pub struct FirstCode {
    /// From the new authenticator app.
    pub code: String,
}
