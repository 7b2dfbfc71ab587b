//! The figures at the top of the staff list. Each is the length of the list with one filter.

use serde::Serialize;
use staffroom_rules::{
    Refusal,
    account::AccountState,
    filter::{Soon, Sponsor, StaffFilter},
    index::Index,
    policy::Caller,
    profile::InvitationState,
};
use utoipa::ToSchema;

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Overview {
    /// Waiting for a start that is today or in the next 14 days.
    pub starting_soon: Figure,
    /// Not suspended, with a last day that is today or in the next 14 days.
    pub ending_soon: Figure,
    pub invitations_expired: Figure,
    pub invitations_bounced: Figure,
    /// Those whom mail is not reaching, invited or not, and who are not suspended.
    pub mail_problems: Figure,
    /// Guests who are not suspended, and whose sponsor has lost access or become a guest, or shares
    /// their last day within 30 days.
    pub needing_sponsor: Figure,
    /// Those who have access although a feed says that they have left.
    pub left_with_access: Figure,
    /// Those with an account that a connector could not close, open or make.
    pub accounts_failing: Figure,
    /// Those with an account that waits for an owner's link.
    pub accounts_unconfirmed: Figure,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Figure {
    pub count: usize,
    /// Always false, as the count is exact.
    pub at_least: bool,
    /// The query string with which the staff list shows these people.
    pub query: String,
}

impl Overview {
    pub fn of(caller: &Caller, index: &Index) -> Result<Self, Refusal> {
        let figure = |filter, query| {
            let count = caller.find(index, &filter)?.count();
            Ok::<_, Refusal>(Figure { count, at_least: false, query })
        };
        let soon = |what| {
            figure(
                StaffFilter { soon: Some(what), ..StaffFilter::default() },
                format!("soon={what}"),
            )
        };
        let invitation = |state| {
            let filter = StaffFilter { invitation: Some(state), ..StaffFilter::default() };
            figure(filter, format!("invitation={state}"))
        };
        let account = |state| {
            let filter = StaffFilter { account: Some(state), ..StaffFilter::default() };
            figure(filter, format!("account={state}"))
        };
        let needed = StaffFilter { sponsor: Some(Sponsor::Needed), ..StaffFilter::default() };
        let left = StaffFilter { left_with_access: Some(true), ..StaffFilter::default() };
        let unreached = StaffFilter { mail_problem: Some(true), ..StaffFilter::default() };
        Ok(Self {
            starting_soon: soon(Soon::Starting)?,
            ending_soon: soon(Soon::Ending)?,
            invitations_expired: invitation(InvitationState::Expired)?,
            invitations_bounced: invitation(InvitationState::Bounced)?,
            mail_problems: figure(unreached, "mail_problem=true".to_owned())?,
            needing_sponsor: figure(needed, "sponsor=needed".to_owned())?,
            left_with_access: figure(left, "left_with_access=true".to_owned())?,
            accounts_failing: account(AccountState::Failing)?,
            accounts_unconfirmed: account(AccountState::Unconfirmed)?,
        })
    }
}
