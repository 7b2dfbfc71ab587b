//! The evidence of an access review.

use std::collections::HashSet;

use staffroom_rules::review::{Review, Status};
use uuid::Uuid;

use super::{Draft, audit::exactly, sheet::joined};
use crate::Result;

const PEOPLE_AT_ONCE: usize = 1000;
const COLUMNS: &str = "review started_at due staff_id first_name last_name email roles roles_not_reviewed decision removed_roles decided_by decided_by_name decided_at outcome still_in_effect stage";

impl Draft<'_> {
    pub(super) async fn start_review(&mut self, id: Uuid) -> Result<()> {
        let roster = self.services.roster(&id.to_string()).await?;
        self.place.people_left = self.caller.rows_in(&roster)?.iter().map(|row| row.id).collect();
        self.row(COLUMNS.split(' '))
    }

    pub(super) async fn add_review(&mut self, id: Uuid) -> Result<()> {
        let (roster, left) =
            (self.services.roster(&id.to_string()).await?, &mut self.place.people_left);
        let next = HashSet::<_>::from_iter(left.drain(..PEOPLE_AT_ONCE.min(left.len())));
        let mut rows = self.caller.rows_in(&roster)?;
        rows.retain(|row| next.contains(&row.id));
        let Review { name, started_at, due, .. } = &roster.review;
        for row in self.services.view_rows(self.caller, &roster, &rows).await? {
            let outcome = match row.decision {
                Some(_) if row.was_unanswered => "ended, as nobody answered",
                Some(_) => "applied",
                None if roster.review.status(roster.moment) != Status::Closed => "not answered yet",
                None => "kept, as nobody answered",
            };
            self.row([
                name.clone(),
                exactly(*started_at),
                due.to_string(),
                row.staff_id.to_string(),
                row.first_name,
                row.last_name,
                row.email.to_string(),
                joined(row.roles),
                row.roles_not_reviewed.to_string(),
                joined(row.decision),
                joined(row.removed_roles),
                joined(row.decided_by),
                joined(row.decided_by.and(row.decider_name)),
                joined(row.decided_at.map(exactly)),
                outcome.to_owned(),
                joined(row.still_in_effect),
                row.stage.in_words().to_owned(),
            ])?;
        }
        Ok(())
    }
}
