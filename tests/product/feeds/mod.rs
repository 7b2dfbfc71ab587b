//! HR's file, every night.

mod brake;
mod files;
mod identity;
mod letting_in;
mod memory;
mod protected;
mod seeing;
mod undo;
mod week;
mod year;

use serde_json::{Value, json};

use crate::harness::{App, Feed, HR_HEADINGS, OWNER, PASSWORD, Person, column};

const IDA: &str = "0101,Ida,Example,ida@uni.example,Academic,2019-09-16,,Active";
const TOM: &str = "0102,Tom,Sample,tom@uni.example,Finance,2021-03-01,,Active";

fn file(rows: &[&str]) -> String {
    format!("{HR_HEADINGS}\n{}\n", rows.join("\n"))
}

/// Ida's row, with this last day and status.
fn ida(last_day: &str, status: &str) -> String {
    format!("0101,Ida,Example,ida@uni.example,Academic,2019-09-16,{last_day},{status}")
}

/// A feed that lists everyone, and has added Ida, who has accepted, and Tom, who has not.
struct Campus {
    app: App,
    feed: Feed,
    ida: Person,
    tom: Person,
}

impl Campus {
    async fn new() -> Self {
        Self::with(json!({"lists_everyone": true})).await
    }

    async fn with(settings: Value) -> Self {
        let app = App::start().await;
        let feed = app.feed(settings).await;
        assert_eq!(counts(&feed.run(&app, file(&[IDA, TOM])).await), [2, 0, 0, 0]);
        let (ida, tom) = (at(&app, "ida@uni.example").await, at(&app, "tom@uni.example").await);
        app.confirm(&ida).await;
        Self { app, feed, ida, tom }
    }

    /// Sends these rows, which must be applied.
    async fn night(&self, rows: &[&str]) -> Value {
        let run = self.feed.run(&self.app, file(rows)).await;
        assert_eq!(run["status"], "done", "{run}");
        run
    }

    async fn of_ida(&self, member: &str) -> Value {
        self.app.read(&self.ida).await[member].take()
    }

    async fn ida_signs_in(&self) -> bool {
        let email = self.of_ida("email").await;
        self.app.try_sign_in(email.as_str().unwrap(), PASSWORD).await.status == 201
    }

    /// The codes of each row's errors, or else its action.
    async fn outcomes(&self, run: &Value) -> Vec<String> {
        let outcome = |row: &Value| match column(row["errors"].as_array().unwrap(), "code") {
            codes if codes.is_empty() => row["action"].as_str().unwrap().to_owned(),
            codes => codes.join(" "),
        };
        self.feed.rows(run).await.iter().map(outcome).collect()
    }

    /// Answers the run's first question, and gives the run that follows.
    async fn answer(&self, run: &Value, answer: &str) -> Value {
        let rows = self.feed.rows(run).await;
        let id = rows.iter().find_map(|row| row["question"]["id"].as_str()).unwrap();
        let path = format!("{}/answers", self.feed.path());
        let reply = self.app.owner().await.post(&path, json!({"answers": {id: answer}})).await.ok();
        self.app.run_jobs().await;
        self.feed.read(&reply["run"]).await
    }
}

async fn everyone(app: &App) -> Vec<Value> {
    app.owner().await.all("/api/v1/staff?limit=200").await
}

async fn at(app: &App, address: &str) -> Person {
    let staff = everyone(app).await;
    Person::of(
        staff
            .iter()
            .find(|it| it["email"] == address)
            .unwrap_or_else(|| panic!("{address} has no profile")),
    )
}

/// Create, update, unchanged, error.
fn counts(run: &Value) -> [u64; 4] {
    ["create", "update", "unchanged", "error"].map(|action| run["counts"][action].as_u64().unwrap())
}

/// The text of each mail to the owner whose subject has these words.
async fn alerts(app: &App, words: &str) -> Vec<String> {
    let mail = app.mail(OWNER).await.into_iter().filter(|mail| mail.subject.contains(words));
    mail.map(|mail| mail.text).collect()
}

/// Previews undoing what is at `path`, applies that, and gives its counts.
pub async fn undo(app: &App, path: &str) -> [u64; 4] {
    let owner = app.owner().await;
    let preview = owner.post(&format!("{path}/undo"), json!({})).await.has_status(201).json();
    let path = format!("/api/v1/bulk-actions/{}", preview["id"].as_str().unwrap());
    owner.post(&format!("{path}/apply"), json!({})).await.has_status(202);
    app.run_jobs().await;
    counts(&owner.get(&path).await.ok())
}
