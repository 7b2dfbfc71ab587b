use serde_json::Value;
use staffroom_rules::Refusal;
use staffroom_scim::list;
use staffroom_web::{Client, Reply, Routes, Segment};

use super::resource;

pub fn routes() -> Routes {
    Routes::default()
        .get("/scim/v2/ServiceProviderConfig", configuration)
        .get("/scim/v2/ResourceTypes", async |client| all(resource_types(&client)?))
        .get("/scim/v2/ResourceTypes/{id}", async |client, Segment(id)| {
            one(resource_types(&client)?, &id, "resource type")
        })
        .get("/scim/v2/Schemas", async |client| all(schemas(&client)?))
        .get("/scim/v2/Schemas/{id}", async |client, Segment(id)| {
            one(schemas(&client)?, &id, "schema")
        })
}

async fn configuration(Client { services, caller }: Client) -> Reply {
    caller.may_manage_staff()?;
    resource(services.documents(&caller).configuration())
}

fn resource_types(Client { services, caller }: &Client) -> Result<Vec<Value>, Refusal> {
    caller.may_manage_staff()?;
    Ok(services.documents(caller).resource_types())
}

fn schemas(Client { services, caller }: &Client) -> Result<Vec<Value>, Refusal> {
    caller.may_manage_staff()?;
    services.documents(caller).schemas()
}

fn all(documents: Vec<Value>) -> Reply {
    resource(list(documents.len(), 0, documents))
}

fn one(documents: Vec<Value>, id: &str, kind: &'static str) -> Reply {
    resource(
        documents
            .into_iter()
            .find(|document| document["id"] == id)
            .ok_or(Refusal::NotFound(kind))?,
    )
}
