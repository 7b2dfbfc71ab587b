//! The list of scopes, by API and under Settings > Scopes.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::ScopeLabel,
    policy::{Caller, ScopeView},
    value::text,
    wording,
};
use staffroom_services::{
    Result,
    paging::{Page, Paging},
};
use staffroom_web::{
    ApiCaller, Body, Choice, Form, Frame, IfMatch, PageCaller, Posted, Query, Reply, Routes,
    Segment, no_content, ok, with_tag,
};

use crate::views::{pager::paging_alone, scopes};

const LIST: &str = "/settings/scopes";

pub fn routes() -> Routes {
    Routes::default().form(LIST, async |ctx| list_page(&ctx, &Form::default()).await, add).form(
        "/settings/scopes/{*path}",
        show,
        change,
    )
}

/// List scopes
///
/// Those that have a label or that anyone is in, and their parents, within the caller's own.
#[utoipa::path(get, path = "/api/v1/scopes", params(Paging),
    responses((status = 200, description = "A page of scopes", body = Page<ScopeView>)))]
pub async fn list_scopes(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    caller.may_read_catalog()?;
    let paging = paging_alone(&query)?;
    let listed = caller.listed_scopes(&*services.index().await?)?;
    ok(paging.slice(listed).await?)
}

/// Add a scope to the list, or change its label
///
/// The slashes in its path may be written as they are, or as `%2F`.
#[utoipa::path(put, path = "/api/v1/scopes/{*path}", params(IfMatch), request_body = Option<ScopeLabel>,
    responses((status = 200, description = "The scope", body = ScopeView)))]
pub async fn put_scope(ctx: ApiCaller, path: Segment, body: Body<ScopeLabel>) -> Reply {
    with_tag(ctx.services.put_scope(&ctx.caller, &path, &body).await?)
}

/// Delete a scope that has no people and no scopes in it
#[utoipa::path(delete, path = "/api/v1/scopes/{*path}", responses((status = 204, description = "The scope is gone")))]
pub async fn delete_scope(ctx: ApiCaller, path: Segment) -> Reply {
    ctx.services.delete_scope(&ctx.caller, &path).await?;
    no_content()
}

#[derive(Template)]
#[template(path = "settings/scopes.html")]
struct ListPage<'a> {
    frame: Frame,
    form: &'a Form,
    caller: &'a Caller,
    listed: Vec<ScopeView>,
    parents: Vec<Choice>,
}

async fn list_page(PageCaller { services, caller, frame }: &PageCaller, form: &Form) -> Reply {
    caller.may_read_catalog()?;
    let index = services.index().await?;
    let mut parents = scopes::choices(caller, &index)?;
    if caller.scopes().is_empty() {
        parents.insert(0, Choice::new("", "The whole institution"));
    }
    let listed = caller.listed_scopes(&index)?;
    form.reply(ListPage { frame: frame.with(form), form, caller, listed, parents })
}

async fn add(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_define_roles()?;
    let added = async {
        let path = new_path(&ctx, &form).await?;
        ctx.services.put_scope(&ctx.caller, &path, &form.sent()).await
    };
    match added.await {
        Ok(scope) => return ctx.done(LIST, &format!("The scope {} was added.", scope.label)),
        Err(error) => form.refused(error)?,
    }
    list_page(&ctx, &form).await
}

/// Its last part is made from the label, unless one was typed.
async fn new_path(PageCaller { services, caller, .. }: &PageCaller, form: &Form) -> Result<String> {
    let label = text::name(form.value("label"), "Enter a label.")
        .map_err(|why| Refusal::invalid("label", why))?;
    let (field, last) = match text::trim(form.value("path")) {
        "" => ("label", text::slug(&label, "-")),
        typed => ("path", typed.to_owned()),
    };
    let path = format!("{}/{last}", form.value("parent")).trim_start_matches('/').to_owned();
    match caller.listed_scope(&*services.index().await?, &path) {
        Ok(held) => {
            Err(Refusal::invalid(field, format!("That is in the list already, as {}.", held.label))
                .into())
        }
        Err(_) => Ok(path),
    }
}

#[derive(Template)]
#[template(path = "settings/scope.html")]
struct ScopePage<'a> {
    frame: Frame,
    form: &'a Form,
    scope: ScopeView,
    may_delete: bool,
    asks_to_delete: bool,
}

async fn show(ctx: PageCaller, path: Segment, Query(query): Query) -> Reply {
    scope_page(&ctx, &path, query.only(&["delete"])).await
}

async fn change(ctx: PageCaller, path: Segment, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    let done = match form.get("delete") {
        Some(_) => services.delete_scope(caller, &path).await.map(|()| "The scope was deleted."),
        None => {
            services.put_scope(caller, &path, &form.sent()).await.map(|_| "The label was saved.")
        }
    };
    match done {
        Ok(notice) => return ctx.done(LIST, notice),
        Err(error) => form.refused(error)?,
    }
    scope_page(&ctx, &path, form).await
}

async fn scope_page(ctx: &PageCaller, path: &str, mut form: Form) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    caller.may_define_roles()?;
    let index = services.index().await?;
    let scope = caller.listed_scope(&index, path)?;
    let may_delete = caller.delete_scope(&index, path).is_ok();
    let asks_to_delete = may_delete && form.get("delete").is_some();
    if form.get("label").is_none() {
        form.set("label", &scope.label);
        form = form.showing(&scope);
    }
    form.compare_with(Form::from_iter([("label", &scope.label)]).showing(&scope));
    form.reply(ScopePage {
        frame: frame.with(&form),
        form: &form,
        scope,
        may_delete,
        asks_to_delete,
    })
}
