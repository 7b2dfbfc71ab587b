//! A feed, as the job that sends its files reaches it.

use axum::http::Method;
use serde_json::{Value, json};

use super::{App, Client, Request, upload};

/// As a Workday report has them.
pub const HR_HEADINGS: &str = "Employee ID,Legal First Name,Legal Last Name,Email - Work,Job Family,Hire Date,Termination Date,Worker Status";

pub struct Feed {
    pub id: String,
    /// With its secret.
    pub client: Client,
}

impl Feed {
    pub fn path(&self) -> String {
        format!("/api/v1/feeds/{}", self.id)
    }

    pub fn path_of(&self, run: &Value) -> String {
        format!("{}/runs/{}", self.path(), run["id"].as_str().unwrap())
    }

    /// Its job has not run yet.
    pub fn send(&self, file: impl AsRef<[u8]>) -> Request {
        let request = self.client.request(Method::POST, &format!("{}/runs", self.path()));
        request.body("application/octet-stream", file.as_ref().to_vec())
    }

    /// The run, once it is over or held.
    pub async fn run(&self, app: &App, file: impl AsRef<[u8]>) -> Value {
        let run = self.send(file).await.has_status(202).json();
        app.run_jobs().await;
        self.read(&run).await
    }

    pub async fn read(&self, run: &Value) -> Value {
        self.client.get(&self.path_of(run)).await.ok()
    }

    pub async fn rows(&self, run: &Value) -> Vec<Value> {
        self.client.all(&format!("{}/rows?limit=200", self.path_of(run))).await
    }

    pub async fn release(&self, app: &App, run: &Value) -> Value {
        let path = format!("{}/release", self.path_of(run));
        app.owner().await.post(&path, json!({})).await.has_status(202);
        app.run_jobs().await;
        self.read(run).await
    }
}

impl App {
    /// The id of the owner's preview of a file with [`HR_HEADINGS`], whose job families are roles.
    pub async fn hr_preview(&self) -> String {
        let row = "1,Ida,Example,ida@uni.example,Academic,2019-09-16,,Active";
        self.preview_for_feed(
            &format!("{HR_HEADINGS}\n{row}\n"),
            json!({"columns": {"4": "roles"}}),
        )
        .await
    }

    pub async fn preview_for_feed(&self, file: &str, answers: Value) -> String {
        let owner = self.owner().await;
        let first = upload(&owner, "", file).await.ok();
        let path = format!("/api/v1/imports/{}/layout", first["id"].as_str().unwrap());
        owner.post(&path, answers).await.ok()["id"].as_str().unwrap().to_owned()
    }

    /// A feed called Workday that reads [`HR_HEADINGS`], unless `settings` say otherwise.
    pub async fn feed(&self, settings: Value) -> Feed {
        let mut body = json!({"name": "Workday"});
        body.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
        if body.get("import_id").is_none() {
            body["import_id"] = self.hr_preview().await.into();
        }
        let feed = self.owner().await.post("/api/v1/feeds", body).await.has_status(201).json();
        let client = self.anonymous().with_token(feed["secret"].as_str().unwrap());
        Feed { id: feed["id"].as_str().unwrap().to_owned(), client }
    }
}
