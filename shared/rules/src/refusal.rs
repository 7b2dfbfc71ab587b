//! Every way in which the rules can say no.

use serde::{Deserialize, Serialize};
use staffroom_languages::grouped;
use strum::{EnumString, IntoStaticStr};
use thiserror::Error;
use utoipa::ToSchema;

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

/// A value, or a sentence saying what is wrong with it.
pub type Parsed<T> = Result<T, String>;

/// Why a request was not carried out. The text is fit to show to whoever asked.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum Refusal {
    #[error("{0}")]
    Malformed(String),
    #[error("{}", t!(not_signed_in))]
    NotSignedIn,
    #[error("{}", t!(wrong_credentials))]
    InvalidCredentials,
    #[error("{}", t!(code_required))]
    CodeRequired,
    #[error("{}", t!(wrong_code))]
    InvalidCode,
    #[error("{}", t!(app_disabled))]
    AppDisabled,
    #[error("Give your password again to do this.")]
    PasswordNeeded,
    #[error("{}", t!(needs_second_factor))]
    SecondFactorRequired,
    #[error("One of your roles requires a passkey. Add one under My account first.")]
    PasskeyRequired,
    #[error("One of your roles requires an identity provider. Link it under My account first.")]
    LinkRequired,
    #[error("{}", t!(needs_passkey))]
    PasskeyNeeded,
    #[error("{0}")]
    InvalidPasskey(&'static str),
    #[error("{}", wait_in_words(*.seconds))]
    TooManyAttempts { seconds: i64 },
    #[error("{0}")]
    AccountNotActive(String),
    #[error("An owner must have a password or a passkey. Set one under My account first.")]
    OwnerNeedsPassword,
    /// A password, or this provider, is not a way that is open to them.
    #[error("{0}")]
    ProviderRequired(String),
    /// It could not be reached, said no, or sent something that cannot be believed.
    #[error("{0}")]
    ProviderFailed(String),
    #[error("{0} {advice}", advice = t!(not_linked_advice))]
    NotLinked(String),
    #[error("{0}")]
    Forbidden(&'static str),
    #[error("{}", t!(not_found, what = .0))]
    NotFound(&'static str),
    #[error("{0}")]
    NotImplemented(&'static str),
    #[error(transparent)]
    Conflict(#[from] Conflict),
    #[error("{}", t!(dead_link))]
    DeadLink,
    #[error("Someone has changed this since you read it.")]
    Stale,
    #[error("{}", t!(too_large, limit = .0))]
    TooLarge(&'static str),
    #[error("{}", sentences(.0))]
    Invalid(Vec<FieldError>),
    #[error("{description}")]
    OAuth { error: OAuthError, description: String },
    /// An uploaded file that cannot be read as a whole.
    #[error("{message}")]
    UnusableFile { code: &'static str, message: String },
    /// A request that breaks SCIM's own rules, with the `scimType` that names how.
    #[error("{message}")]
    Scim { code: &'static str, message: String },
}

impl Refusal {
    /// The owners are told of this one, if it was a file or a directory that asked.
    pub const OWNER_NOT_ENDED: Self = Self::Forbidden("Only an owner can end an owner's access.");

    pub fn invalid(field: &str, message: impl Into<String>) -> Self {
        Self::Invalid(vec![FieldError::new(field, message)])
    }

    /// The text, without the names of members.
    pub fn in_words(&self) -> String {
        match self {
            Self::Invalid(errors) => {
                errors.iter().map(|error| error.message.as_str()).collect::<Vec<_>>().join(" ")
            }
            _ => self.to_string(),
        }
    }

    /// The stable name that programs match on.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Malformed(_) => "malformed",
            Self::NotSignedIn => "not_signed_in",
            Self::InvalidCredentials => "invalid_credentials",
            Self::CodeRequired => "code_required",
            Self::InvalidCode | Self::AppDisabled => "invalid_code",
            Self::PasswordNeeded => "password_needed",
            Self::NotImplemented(_) => "not_implemented",
            Self::SecondFactorRequired => "second_factor_required",
            Self::PasskeyRequired => "passkey_required",
            Self::LinkRequired => "link_required",
            Self::PasskeyNeeded => "passkey_needed",
            Self::InvalidPasskey(_) => "invalid_passkey",
            Self::TooManyAttempts { .. } => "too_many_attempts",
            Self::AccountNotActive(_) => "account_not_active",
            Self::OwnerNeedsPassword => "owner_needs_password",
            Self::ProviderRequired(_) => "provider_required",
            Self::ProviderFailed(_) => "provider_failed",
            Self::NotLinked(_) => "not_linked",
            Self::Forbidden(_) => "forbidden",
            Self::NotFound(_) => "not_found",
            Self::Conflict(conflict) => conflict.into(),
            Self::DeadLink => "dead_link",
            Self::Stale => "stale",
            Self::TooLarge(_) => "too_large",
            Self::Invalid(_) => "invalid",
            Self::UnusableFile { code, .. } | Self::Scim { code, .. } => code,
            Self::OAuth { error, .. } => error.into(),
        }
    }
}

fn wait_in_words(seconds: i64) -> String {
    match seconds {
        ..60 => t!(wait_seconds, count = seconds.max(0)),
        _ => t!(wait_minutes, count = (seconds + 59) / 60),
    }
}

fn sentences(errors: &[FieldError]) -> String {
    let each = errors.iter().map(|e| format!("{}: {}", e.field, e.message));
    each.collect::<Vec<_>>().join(" ")
}

/// The request is well formed and allowed, but does not fit the present state.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Conflict {
    #[error("{}", t!(email_taken))]
    EmailTaken,
    #[error(
        "This email address belongs to a different person, who is suspended or was deleted. To free it, change the address on their profile in Staffroom, or have an owner erase that profile."
    )]
    #[strum(serialize = "email_taken")]
    EmailOfLeaver,
    #[error(
        "This user has no access now, and the request describes a different person. Create a new user for them. If they need this email address, first free it by changing the address on this profile in Staffroom. If it is the same person, change or reactivate them in Staffroom."
    )]
    DifferentPerson,
    #[error(
        "Another user has this user name, and may be someone who was deleted. To free it, rename that user or, if they were deleted, have an owner erase their profile."
    )]
    UserNameTaken,
    #[error(
        "Someone else has this email address as their user name in your directory. Rename them there, or choose another address."
    )]
    #[strum(serialize = "email_taken")]
    EmailIsUserName,
    #[error("Another role has this label, which is its group's name in a directory.")]
    GroupNameTaken,
    #[error("{}", t!(is_suspended))]
    Suspended,
    #[error("{}", t!(office_reactivates))]
    #[strum(serialize = "suspended")]
    OnlyTheOfficeReactivates,
    #[error("{}", t!(access_not_started))]
    AccessNotStarted,
    #[error("{}", t!(already_confirmed))]
    AlreadyConfirmed,
    #[error("This person is already active.")]
    AlreadyActive,
    #[error("{}", t!(already_suspended))]
    AlreadySuspended,
    #[error("This person is not suspended.")]
    NotSuspended,
    #[error("{}", t!(is_erased))]
    Erased,
    #[error("{}", t!(no_second_factor))]
    NoSecondFactor,
    #[error("{}", t!(factor_must_stay))]
    SecondFactorNeeded,
    #[error("{}", t!(passkey_must_stay))]
    LastPasskey,
    #[error("{}", t!(passkeys_too_many))]
    TooManyPasskeys,
    #[error("{}", t!(passkey_taken))]
    PasskeyTaken,
    #[error("This application is public, so it has no secret.")]
    NoSecret,
    #[error("{}", t!(setup_not_started))]
    SetupNotStarted,
    #[error("This person's last day has passed. Give a later last day, or none.")]
    AccessEnded,
    #[error("Someone holds this role. Take it from everyone, suspended people included, first.")]
    RoleInUse,
    #[error("An API key holds this role. Revoke the key first.")]
    #[strum(serialize = "role_in_use")]
    RoleHeldByKey,
    #[error("An application is limited to this role. Change who may use it first.")]
    #[strum(serialize = "role_in_use")]
    RoleNamedByApplication,
    #[error("An identity provider is required for this role. Change that under Sign-in first.")]
    #[strum(serialize = "role_in_use")]
    RoleNamedByProvider,
    #[error("A connector is limited to this role. Change whom it covers first.")]
    #[strum(serialize = "role_in_use")]
    RoleNamedByConnector,
    #[error("Its holders approve the guests of another role. Change that role first.")]
    #[strum(serialize = "role_in_use")]
    RoleApproves,
    #[error("{}", t!(email_not_for_sponsors))]
    #[strum(serialize = "email_taken")]
    EmailNotForSponsors,
    #[error("{}", t!(email_of_own_guest))]
    #[strum(serialize = "email_taken")]
    EmailOfOwnGuest,
    #[error("{}", t!(request_outdated))]
    #[strum(serialize = "changed_since")]
    RequestOutdated,
    #[error(
        "This person has a legal hold, so they cannot be erased. An owner can lift it on Edit."
    )]
    LegalHold,
    #[error("This row has been decided already.")]
    AlreadyDecided,
    #[error("This review has closed.")]
    ReviewClosed,
    #[error(
        "Unanswered rows can be ended only after the due date, and only if the review says so."
    )]
    ReviewNotWaiting,
    #[error("This review is not going to be repeated.")]
    ReviewNotRepeating,
    #[error("That account is linked to another profile. Unlink it there first.")]
    AccountTaken,
    #[error("This connector has not been started, so there is nothing to pause.")]
    NotStarted,
    #[error("{}", t!(linked_to_another))]
    LinkedToAnother,
    #[error("{}", t!(last_way_in))]
    LastWayIn,
    #[error("{}", t!(form_sent_before))]
    AlreadyDone,
    #[error("An institution can have at most {} {}. {}", grouped(.0.most), .0.of, .0.remedy)]
    LimitReached(&'static Limit),
    #[error(
        "Someone is in this scope. Move everyone out of it first, people who have left included."
    )]
    ScopeInUse,
    #[error("Other scopes are part of this one. Delete them first.")]
    #[strum(serialize = "scope_in_use")]
    ScopeHasChildren,
    #[error(
        "This has not been carried out, or is still running. Only what has finished or been stopped can be undone."
    )]
    NotFinished,
    #[error(
        "This cannot be undone: an email or a sign-out cannot be called back, and an undo is final."
    )]
    CannotUndo,
    #[error("This changed nobody, so there is nothing to undo.")]
    #[strum(serialize = "cannot_undo")]
    NothingToUndo,
    #[error(
        "This person has been changed since, or a file or directory has asked for the same, so they are left as they are."
    )]
    ChangedSince,
    #[error(
        "A later bulk action, import or run of a feed has changed this person. Undo that one first."
    )]
    #[strum(serialize = "changed_since")]
    LaterBatch,
    #[error("Some rows have errors. Correct them and upload again, or choose to skip them.")]
    HasErrors,
    #[error("The import has doubts. Answer them, or choose to accept them.")]
    HasDoubts,
    #[error("This run is not held. It has been released, rejected or replaced, or was never held.")]
    NotHeld,
    #[error("This feed has many files waiting. Send this one when they have been applied.")]
    FeedBusy,
}

/// How much of something an institution can have.
#[derive(Debug, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    pub of: &'static str,
    /// What to remove.
    pub remedy: &'static str,
}

impl Conflict {
    pub fn is_about_email(self) -> bool {
        <&str>::from(self) == <&str>::from(Self::EmailTaken)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct FieldError {
    pub field: String,
    pub message: String,
}

impl FieldError {
    pub fn new(field: &str, message: impl Into<String>) -> Self {
        Self { field: field.to_owned(), message: message.into() }
    }
}

/// The values of `error` that the specifications define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum OAuthError {
    InvalidRequest,
    InvalidClient,
    InvalidGrant,
    InvalidScope,
    InvalidToken,
    UnsupportedGrantType,
    UnsupportedResponseType,
    RequestNotSupported,
    RequestUriNotSupported,
    AccessDenied,
    LoginRequired,
    InteractionRequired,
    TemporarilyUnavailable,
}

impl OAuthError {
    /// The protocol allows only ASCII in `description`, and no quotation mark or backslash.
    pub fn because(self, description: impl Into<String>) -> Refusal {
        Refusal::OAuth { error: self, description: description.into() }
    }
}
