use staffroom_rules::request::Object;
use staffroom_scim::{Query, Request, read_group};
use staffroom_web::{ApiCaller, JsonBody, Reply, Routes, Segment, no_content};

use super::{LargeBody, Parameters, created, page, resource};

pub fn routes() -> Routes {
    let one = "/scim/v2/Groups/{id}";
    Routes::default()
        .get("/scim/v2/Groups", async |ctx, Parameters(query)| find(ctx, query).await)
        .post("/scim/v2/Groups/.search", async |ctx, JsonBody(query)| find(ctx, query).await)
        .post("/scim/v2/Groups", create)
        .get(one, read)
        .put(one, replace)
        .patch(one, patch)
        .delete(one, delete)
}

async fn find(ApiCaller { services, caller }: ApiCaller, query: Object) -> Reply {
    let query = Query::read(query)?;
    page(&query, services.find_groups(&caller, &query).await?)
}

async fn create(ctx: ApiCaller, parameters: Parameters, LargeBody(body): LargeBody) -> Reply {
    let ApiCaller { services, caller } = ctx;
    let (name, caller) =
        services.create_group(&caller, &read_group(&Request::whole(body))?).await?;
    let document = services.group(&caller, name.as_str(), &parameters.selection()).await?;
    created(services.documents(&caller).location("Groups", name), document)
}

async fn read(ctx: ApiCaller, id: Segment, parameters: Parameters) -> Reply {
    resource(ctx.services.group(&ctx.caller, &id, &parameters.selection()).await?)
}

async fn replace(ctx: ApiCaller, id: Segment, parameters: Parameters, body: LargeBody) -> Reply {
    let caller =
        ctx.services.edit_group(&ctx.caller, &id, &read_group(&Request::whole(body.0))?).await?;
    resource(ctx.services.group(&caller, &id, &parameters.selection()).await?)
}

/// Answers with no body unless attributes are asked for, so one new member does not cost a read of all.
async fn patch(ctx: ApiCaller, id: Segment, parameters: Parameters, body: LargeBody) -> Reply {
    let caller =
        ctx.services.edit_group(&ctx.caller, &id, &read_group(&Request::patch(body.0)?)?).await?;
    let selection = parameters.selection();
    if selection.names_attributes() {
        resource(ctx.services.group(&caller, &id, &selection).await?)
    } else {
        no_content()
    }
}

async fn delete(ApiCaller { services, caller }: ApiCaller, Segment(id): Segment) -> Reply {
    services.delete_role(&caller, caller.group(&id)?.name.as_str()).await?;
    no_content()
}
