//! Every change is judged by what it does to access, whichever way it comes.

mod guests;
mod identity;
mod last_day;
mod last_day_page;
mod members;
mod owners;
mod posts;
mod previews;
mod roles;
mod terms;
mod undo;
mod ways;

use std::{fmt::Debug, panic::AssertUnwindSafe};

use futures_util::FutureExt;
use serde_json::{Value, json};

use crate::harness::{App, PASSWORD, Person, column};

/// After the first of [`separate_terms`].
const GAP: &str = "2031-04-15T09:00:00Z";
const AUTUMN: &str = "2031-09-15T09:00:00Z";

/// Checks each case in a Staffroom of its own, and names all those that fail.
pub async fn each<Case: Debug>(
    cases: impl IntoIterator<Item = Case>,
    check: impl AsyncFn(&App, Case),
) {
    let mut failed = Vec::new();
    for case in cases {
        let (app, name) = (App::start().await, format!("{case:?}"));
        if AssertUnwindSafe(check(&app, case)).catch_unwind().await.is_err() {
            failed.push(name);
        }
    }
    assert!(failed.is_empty(), "these cases failed:\n{}", failed.join("\n"));
}

fn pairs<A: Clone, B: Clone>(these: &[A], those: &[B]) -> Vec<(A, B)> {
    these.iter().flat_map(|a| those.iter().map(|b| (a.clone(), b.clone()))).collect()
}

/// March, and 1 September to 19 December.
fn separate_terms() -> Value {
    let autumn = json!({"access_from": "2031-09-01", "access_until": "2031-12-19"});
    json!({"access_from": "2031-03-01", "access_until": "2031-03-31", "later_windows": [autumn]})
}

/// Up to 10 March, and from the next day to the end of June.
fn touching_terms() -> Value {
    let spring = json!({"access_from": "2031-03-11", "access_until": "2031-06-30"});
    json!({"access_from": "2031-03-01", "access_until": "2031-03-10", "later_windows": [spring]})
}

/// Those of `days` on which they will have access. Each is in 2031, and written like `03-31`.
async fn days_with_access<'a>(app: &App, person: &Person, days: &[&'a str]) -> Vec<&'a str> {
    let (owner, mut found) = (app.owner().await, Vec::new());
    for day in days {
        let people = owner.all(&format!("/api/v1/staff?access_on=2031-{day}")).await;
        found.extend(column(&people, "id").contains(&person.id).then_some(*day));
    }
    found
}

async fn is_kept_out(app: &App, person: &Person) {
    app.try_sign_in(&person.email, PASSWORD).await.refused(403, "account_not_active");
}

/// Pat, who has accepted. Their one role is `role`, and `staff::payroll` is a restricted one.
async fn holder_of(app: &App, role: &str, mut members: Value) -> Person {
    let restricted = json!({"restricted": true});
    app.owner().await.put("/api/v1/roles/staff::payroll", restricted).await.ok();
    members["roles"] = json!([role]);
    app.join("Pat Power", members).await.person
}
