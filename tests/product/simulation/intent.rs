//! What people and AWS set out to do.

use std::fmt;

use futures_util::{FutureExt, future::BoxFuture};
use serde_json::{from_value, json};
use staffroom::aws::as_function;
use staffroom_functions::background::{boundary, deliver, run_jobs, sweep};
use staffroom_rules::value::Email;
use staffroom_services::{jobs::Lane, staff::NewOwner};

use super::{
    details::{Details, Role},
    imports::Line,
    model::{Deed, Who},
    reviews::{Decision, Terms},
    sponsors::Favour,
    world::World,
};
use crate::harness::Reply;

/// From the queue.
#[derive(Clone, PartialEq)]
pub struct Message(pub String);

/// Without the destination's id, which differs when a seed is replayed.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.split('-').next().unwrap())
    }
}

/// `pass` is a place in [`super::ledger::Ledger::passes`].
#[derive(Clone, Debug, strum::IntoStaticStr)]
pub enum Intent {
    Create { pass: usize, details: Details },
    Post { pass: usize, details: Details },
    Manage { pass: usize, target: Who, deed: Deed },
    PreviewBulk { pass: usize, targets: Vec<Who>, deed: Deed },
    PreviewImport { pass: usize, lines: Vec<Line> },
    PreviewUndo { pass: usize, batch: usize },
    Apply { pass: usize, batch: usize },
    Invite { pass: usize, details: Details },
    Sponsor { pass: usize, target: Who, favour: Favour },
    Decide { pass: usize, request: usize, approves: bool },
    StartReview { pass: usize, terms: Terms },
    Answer { pass: usize, review: usize, target: Who, decision: Decision },
    EndUnanswered { pass: usize, review: usize },
    SetRetention { pass: usize, months: [Option<u8>; 2] },
    List { pass: usize },
    Read { pass: usize, target: Who, part: String },
    Me { pass: usize },
    SignIn { who: Who, email: String, phone: Option<usize> },
    OfferPhone { pass: usize },
    ConfirmPhone { pass: usize, phone: usize },
    SignOut { pass: usize },
    OpenLink { pass: usize },
    UseLink { pass: usize },
    AskForReset { email: String },
    Authorize { pass: usize },
    Exchange { pass: usize },
    UserInfo { pass: usize },
    AddRole { pass: usize, role: Role },
    AddKey { pass: usize },
    AddApplication { pass: usize },
    AddWebhook { pass: usize },
    AddConnector { pass: usize },
    StartConnector { pass: usize, id: String },
    AddOwner { email: String },
    RunJobs { lane: Lane, records: Vec<usize> },
    Deliver { message: Message },
    Boundary { who: Who },
    Sweep,
}

impl Intent {
    pub fn pass(&self) -> Option<usize> {
        match self {
            Self::Create { pass, .. }
            | Self::Post { pass, .. }
            | Self::OfferPhone { pass }
            | Self::ConfirmPhone { pass, .. }
            | Self::Manage { pass, .. }
            | Self::PreviewBulk { pass, .. }
            | Self::PreviewImport { pass, .. }
            | Self::PreviewUndo { pass, .. }
            | Self::Apply { pass, .. }
            | Self::Invite { pass, .. }
            | Self::Sponsor { pass, .. }
            | Self::Decide { pass, .. }
            | Self::StartReview { pass, .. }
            | Self::Answer { pass, .. }
            | Self::EndUnanswered { pass, .. }
            | Self::SetRetention { pass, .. }
            | Self::AddRole { pass, .. }
            | Self::List { pass }
            | Self::Read { pass, .. }
            | Self::Me { pass }
            | Self::SignOut { pass }
            | Self::Authorize { pass }
            | Self::Exchange { pass }
            | Self::UserInfo { pass }
            | Self::AddKey { pass }
            | Self::AddApplication { pass }
            | Self::AddWebhook { pass }
            | Self::AddConnector { pass }
            | Self::StartConnector { pass, .. }
            | Self::OpenLink { pass }
            | Self::UseLink { pass } => Some(*pass),
            _ => None,
        }
    }
}

impl World {
    /// Only a request has a reply.
    pub fn invoke(&self, intent: &Intent) -> BoxFuture<'static, Option<Reply>> {
        let (services, runner) = (self.app.services.clone(), self.app.runner.clone());
        match intent.clone() {
            Intent::AddOwner { email } => {
                let (first_name, last_name) = ("H0".to_owned(), "B".to_owned());
                let owner =
                    NewOwner { email: Email::parse(&email).unwrap(), first_name, last_name };
                async move { services.add_owner(&owner).await }.map(|_| None).boxed()
            }
            Intent::RunJobs { lane, records } => {
                let records = Vec::from_iter(records.iter().map(|at| &self.records[*at]));
                let event = from_value(json!({"Records": records})).unwrap();
                let name = if lane == Lane::Urgent { "run-jobs" } else { "run-bulk-jobs" };
                unasked(name, async move { run_jobs::handle(&runner, lane, event).await })
            }
            Intent::Deliver { message } => {
                let event = from_value(json!({"Records": [{"body": message.0}]})).unwrap();
                let deliverer = self.deliverer.clone();
                unasked("deliver", async move { deliver::handle(&deliverer, event).await })
            }
            Intent::Boundary { who } => {
                let hint = from_value(json!({"staff_id": self.ledger.ids[who]})).unwrap();
                unasked("boundary", async move { boundary::handle(&services, hint).await })
            }
            Intent::Sweep => unasked("sweep", async move { sweep::handle(&services).await }),
            _ => self.request(intent).into_future().map(Some).boxed(),
        }
    }
}

fn unasked(
    function: &'static str,
    work: impl Future + Send + 'static,
) -> BoxFuture<'static, Option<Reply>> {
    as_function(function, work).map(|_| None).boxed()
}
