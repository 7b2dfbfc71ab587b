//! What people send to show who they are.

use staffroom_rules::{
    request::{filled, name, text},
    value::{Email, Password},
};

use super::codes::TypedCode;

staffroom_rules::request! {
    pub struct Credentials {
        email: String = filled(t!(enter_own_email)) => required,
        #[schema(value_type = String)]
        password: Password = text(Password::parse) => required,
        /// From an authenticator app, or a recovery code.
        #[schema(value_type = Option<String>)]
        code: TypedCode = text(TypedCode::parse),
    }

    pub struct FirstCode {
        /// From the new authenticator app.
        #[schema(value_type = String)]
        code: TypedCode = text(TypedCode::needed) => required,
    }

    pub struct PasskeyName {
        name: String = name(t!(enter_name_for_it)) => required,
    }

    pub struct Address {
        email: Email = text(Email::typed) => required,
    }

    #[schema(as = Password)]
    pub struct LinkPassword {
        #[schema(value_type = String)]
        password: Password = text(Password::parse) => required,
    }

    pub struct PasswordChange {
        #[schema(value_type = String)]
        current_password: Password = text(Password::parse) => required,
        #[schema(value_type = String)]
        new_password: Password = text(Password::parse) => required,
    }

    pub struct Proof {
        #[schema(value_type = String)]
        password: Password = text(Password::parse) => required,
        /// From the present authenticator app, or a recovery code. Required of anyone who has them.
        #[schema(value_type = Option<String>)]
        code: TypedCode = text(TypedCode::parse),
    }
}
