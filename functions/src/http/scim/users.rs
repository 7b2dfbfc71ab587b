use staffroom_rules::json_reader::Object;
use staffroom_scim::{Query, Request, Selection, in_scim_terms};
use staffroom_services::Error;
use staffroom_web::{Client, JsonBody, Reply, Routes, Segment, no_content};

use super::{Parameters, created, page, resource};

pub fn routes() -> Routes {
    let one = "/scim/v2/Users/{id}";
    Routes::default()
        .get("/scim/v2/Users", async |client, Parameters(query)| find(client, query).await)
        .post("/scim/v2/Users/.search", async |client, JsonBody(query)| find(client, query).await)
        .post("/scim/v2/Users", create)
        .get(one, read)
        .put(one, async |client, id, parameters, JsonBody(body)| {
            edit(client, id, parameters, Request::whole(body)?).await
        })
        .patch(one, async |client, id, parameters, JsonBody(body)| {
            edit(client, id, parameters, Request::patch(body)?).await
        })
        .delete(one, delete)
}

async fn find(Client { services, caller }: Client, query: Object) -> Reply {
    let query = Query::read(query)?;
    page(&query, services.find_users(&caller, &query).await?)
}

async fn create(
    Client { services, caller }: Client,
    Parameters(parameters): Parameters,
    JsonBody(body): JsonBody,
) -> Reply {
    let user = services.create_user(&caller, &Request::whole(body)?).await.map_err(reworded)?;
    let documents = services.documents(&caller);
    let document = Selection::read(&parameters).apply(documents.user(&user));
    created(documents.location("Users", user.staff.id), document)
}

async fn read(
    Client { services, caller }: Client,
    Segment(id): Segment,
    Parameters(parameters): Parameters,
) -> Reply {
    let user = services.user(&caller, &id).await?;
    resource(Selection::read(&parameters).apply(services.documents(&caller).user(&user)))
}

async fn edit(
    Client { services, caller }: Client,
    Segment(id): Segment,
    Parameters(parameters): Parameters,
    request: Request,
) -> Reply {
    let user = services.edit_user(&caller, &id, &request).await.map_err(reworded)?;
    resource(Selection::read(&parameters).apply(services.documents(&caller).user(&user)))
}

async fn delete(Client { services, caller }: Client, Segment(id): Segment) -> Reply {
    services.delete_user(&caller, &id).await?;
    no_content()
}

fn reworded(error: Error) -> Error {
    match error {
        Error::Refused(refusal) => in_scim_terms(refusal).into(),
        other => other,
    }
}
