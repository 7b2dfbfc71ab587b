//! API keys.

use serde_json::json;

use super::{App, Client, Person};

impl App {
    /// A client with a new key, named HR system. Its `person` has the key's id.
    pub async fn key(&self, roles: &[&str]) -> Client {
        let body = json!({"name": "HR system", "roles": roles});
        let key = self.owner().await.post("/api/v1/api-keys", body).await.has_status(201).json();
        let mut client = self.anonymous().with_token(key["secret"].as_str().unwrap());
        client.person = Person { id: key["id"].as_str().unwrap().to_owned(), ..Person::default() };
        // The first use in a minute is noted, which tests of calls are not about.
        client.get("/api/v1/me").await.has_status(403);
        client
    }

    pub async fn revoke(&self, key: &Client) {
        let path = format!("/api/v1/api-keys/{}", key.person.id);
        self.owner().await.delete(&path).await.has_status(204);
    }
}
