use staffroom_rules::{Refusal, request::Object};
use staffroom_scim::{Query, Request, in_scim_terms};
use staffroom_services::Error;
use staffroom_web::{ApiCaller, JsonBody, Reply, Routes, Segment, no_content};

use super::{Parameters, created, page, resource};

const ME: &str = "/scim/v2/Me";

pub fn routes() -> Routes {
    let one = "/scim/v2/Users/{id}";
    Routes::default()
        .get("/scim/v2/Users", async |ctx, Parameters(query)| find(ctx, query).await)
        .post("/scim/v2/Users/.search", async |ctx, JsonBody(query)| find(ctx, query).await)
        .post("/scim/v2/Users", create)
        .get(one, read)
        .put(one, async |ctx, id, parameters, JsonBody(body)| {
            edit(ctx, id, parameters, Request::whole(body)).await
        })
        .patch(one, async |ctx, id, parameters, JsonBody(body)| {
            edit(ctx, id, parameters, Request::patch(body)?).await
        })
        .delete(one, delete)
        .get(ME, me)
        .post(ME, me)
        .put(ME, me)
        .patch(ME, me)
        .delete(ME, me)
}

/// RFC 7644, section 3.11.
async fn me(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    caller.may_manage_staff()?;
    Err(Refusal::NotImplemented("/Me is not supported. Use /Users with an id.").into())
}

async fn find(ApiCaller { services, caller }: ApiCaller, query: Object) -> Reply {
    let query = Query::read(query)?;
    page(&query, services.find_users(&caller, &query).await?)
}

async fn create(ctx: ApiCaller, parameters: Parameters, JsonBody(body): JsonBody) -> Reply {
    let user =
        ctx.services.create_user(&ctx.caller, &Request::whole(body)).await.map_err(reworded)?;
    let documents = ctx.services.documents(&ctx.caller);
    let document = parameters.selection().apply(documents.user(&user));
    created(documents.location("Users", user.staff.id), document)
}

async fn read(ctx: ApiCaller, id: Segment, parameters: Parameters) -> Reply {
    let user = ctx.services.user(&ctx.caller, &id).await?;
    resource(parameters.selection().apply(ctx.services.documents(&ctx.caller).user(&user)))
}

async fn edit(ctx: ApiCaller, id: Segment, parameters: Parameters, request: Request) -> Reply {
    let user = ctx.services.edit_user(&ctx.caller, &id, &request).await.map_err(reworded)?;
    resource(parameters.selection().apply(ctx.services.documents(&ctx.caller).user(&user)))
}

async fn delete(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.delete_user(&caller, &id).await?;
    no_content()
}

fn reworded(error: Error) -> Error {
    match error {
        Error::Refused(refusal) => in_scim_terms(refusal).into(),
        other => other,
    }
}
