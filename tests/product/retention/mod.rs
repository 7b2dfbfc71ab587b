//! Erasing leavers after some months, legal holds, and the file of all that is held about someone.

mod erasing;
mod holds;
mod personal_data;

use serde_json::Value;

use crate::harness::{App, OWNER, Person};

async fn keep_for(app: &App, months: Value) {
    app.owner().await.put("/api/v1/retention", months).await.ok();
}

async fn is_erased(app: &App, person: &Person) -> bool {
    app.read(person).await["erased"] == true
}

/// How many of the owner's lists have named them.
async fn notices_of(app: &App, person: &Person) -> usize {
    let mails = app.mail(OWNER).await.into_iter();
    mails
        .filter(|it| it.subject.contains("will be erased") && it.text.contains(&person.email))
        .count()
}
