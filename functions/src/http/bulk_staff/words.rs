//! What each bulk action is called.

use staffroom_rules::{
    batch::{BulkAction, BulkCommand, RowAction},
    wording,
};
use staffroom_services::batches::{BatchStatus, BatchView};

/// As an order, while it runs, and when it is done. The first and last go before "3 people".
fn verbs(action: Option<BulkAction>) -> [&'static str; 3] {
    match action.unwrap_or(BulkAction::Undo) {
        BulkAction::Resend => {
            ["Resend the invitation to", "Resending invitations", "Invitation resent to"]
        }
        BulkAction::Suspend => ["Suspend", "Suspending", "Suspended"],
        BulkAction::Reactivate => ["Reactivate", "Reactivating", "Reactivated"],
        BulkAction::Dates => ["Set dates for", "Setting dates", "Dates set for"],
        BulkAction::Sponsor => ["Set the sponsor of", "Setting the sponsor", "Sponsor set for"],
        BulkAction::AddRoles => ["Give roles to", "Giving roles", "Roles given to"],
        BulkAction::RemoveRoles => ["Take roles from", "Taking roles away", "Roles taken from"],
        BulkAction::SignOut => ["Sign out", "Signing out", "Signed out"],
        BulkAction::Undo => ["Undo the change to", "Undoing", "Change undone for"],
    }
}

/// `Suspend 3 people`
pub fn order(batch: &BatchView) -> String {
    let people = if lacks_answer(batch) { batch.counts.rows() } else { batch.counts.update };
    format!("{} {}", verbs(batch.action)[0], wording::people(people))
}

pub fn heading(batch: &BatchView) -> String {
    let [_, doing, done] = verbs(batch.action);
    match (batch.status, batch.counts.update) {
        (BatchStatus::Previewed, _) if lacks_answer(batch) => order(batch),
        (BatchStatus::Previewed, 0) => "Nobody would be changed".to_owned(),
        (BatchStatus::Previewed, _) => order(batch) + "?",
        (BatchStatus::Running, _) => doing.to_owned(),
        (_, people) => format!("{done} {}", wording::people(people)),
    }
}

pub fn meaning(action: BulkAction, is_owner: bool) -> &'static str {
    match action {
        BulkAction::Resend => "Each gets a new link, and their earlier links stop working.",
        BulkAction::Suspend if is_owner => {
            "Each is signed out and their links stop working. Nothing else is lost, and you can undo this for a day."
        }
        BulkAction::Suspend => {
            "Each is signed out and their links stop working. Nothing else is lost. Only an owner can bring back an administrator or the holder of a restricted role. For anyone else, you can undo this for a day."
        }
        BulkAction::Reactivate => {
            "Their old passwords work again. Anyone who never set one is invited again."
        }
        BulkAction::Dates => {
            "New dates alone bring back nobody whose access has ended or who is suspended. For that, use Reactivate."
        }
        BulkAction::Sponsor => {
            "Each keeps their dates. Their new sponsor is reminded before those end, and can renew or end them."
        }
        BulkAction::SignOut => {
            "Their sessions end, here and in your applications. They can sign in again at once."
        }
        BulkAction::AddRoles => "Each keeps the roles that they have.",
        BulkAction::RemoveRoles => {
            "Each keeps their other roles. Anyone left with none gets the general one."
        }
        BulkAction::Undo => {
            "Each goes back to how they stood before, and anyone who was added is ended. Anyone who was signed out must sign in again, and emails cannot be called back."
        }
    }
}

pub fn lacks_answer(batch: &BatchView) -> bool {
    batch.command.as_ref().is_some_and(BulkCommand::lacks_answer)
}

pub fn label(batch: &BatchView, row: RowAction) -> Option<&'static str> {
    let (before, after) = match (row, batch.action?) {
        (RowAction::Update, BulkAction::Resend) => ("To resend", "Resent"),
        (RowAction::Update, BulkAction::Suspend) => ("To suspend", "Suspended"),
        (RowAction::Update, BulkAction::Reactivate) => ("To reactivate", "Reactivated"),
        (RowAction::Update, BulkAction::SignOut) => ("To sign out", "Signed out"),
        (RowAction::Update, BulkAction::Undo) => ("To put back", "Put back"),
        (RowAction::Update, _) => ("To change", "Changed"),
        (RowAction::Unchanged, _) if lacks_answer(batch) => ("Selected", "Unchanged"),
        (RowAction::Unchanged, _) if batch.counts.unchanged > 0 => ("Unchanged", "Unchanged"),
        (RowAction::Error, _) if batch.status.is_cut_short() => ("Not done", "Not done"),
        (RowAction::Error, BulkAction::Undo) => ("Skipped", "Skipped"),
        (RowAction::Error, _) => ("Refused", "Refused"),
        (RowAction::Create | RowAction::Unchanged, _) => return None,
    };
    Some(if batch.status == BatchStatus::Previewed { before } else { after })
}
