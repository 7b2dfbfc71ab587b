//! The institution's logo, colour, contact and links, by API and under Settings > Institution.

use askama::Template;
use axum::extract::Request;
use serde_json::json;
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    input::InstitutionChanges,
    policy::{InstitutionView, LogoEdit},
    request::{Request as _, Sent},
};
use staffroom_services::institution::MOST_LOGO_BYTES;
use staffroom_web::{
    ApiCaller, Body, Choice, Form, Frame, IfMatch, PageCaller, Reply, Routes, no_content,
    posted_with_file, read_body, with_tag,
};

const PATH: &str = "/settings/institution";
const LARGEST_LOGO: (usize, &str) = (MOST_LOGO_BYTES, "200 KB");
const PARAGRAPHS: &str = "invitation_texts";

pub fn routes() -> Routes {
    Routes::default().form(PATH, show, submit)
}

/// Read how the institution appears in pages and mails
#[utoipa::path(get, path = "/api/v1/institution",
    responses((status = 200, description = "The institution", body = InstitutionView)))]
pub async fn get_institution(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    with_tag(caller.institution()?)
}

/// Change how the institution appears
///
/// Owners only.
#[utoipa::path(put, path = "/api/v1/institution", params(IfMatch), request_body = InstitutionChanges,
    responses((status = 200, description = "The institution", body = InstitutionView)))]
pub async fn put_institution(ctx: ApiCaller, body: Body<InstitutionChanges>) -> Reply {
    with_tag(ctx.services.set_institution(&ctx.caller, &body, LogoEdit::Keep).await?)
}

/// Set the logo
///
/// Owners only. A PNG or JPEG of up to 200 KB and 2,000 pixels a side.
#[utoipa::path(put, path = "/api/v1/institution/logo",
    request_body(description = "The picture's bytes", content(("application/octet-stream"))),
    responses((status = 200, description = "The institution", body = InstitutionView)))]
pub async fn put_logo(ApiCaller { services, caller }: ApiCaller, request: Request) -> Reply {
    let bytes = read_body(request, LARGEST_LOGO).await;
    caller.may_brand()?;
    let saved = services.set_institution(&caller, &Sent::default(), LogoEdit::Set(&bytes?)).await?;
    with_tag(saved)
}

/// Remove the logo
#[utoipa::path(delete, path = "/api/v1/institution/logo", responses((status = 204, description = "There is no logo")))]
pub async fn delete_logo(ApiCaller { services, caller }: ApiCaller) -> Reply {
    services.set_institution(&caller, &Sent::default(), LogoEdit::Remove).await?;
    no_content()
}

#[derive(Template)]
#[template(path = "settings/institution.html")]
struct InstitutionPage<'a> {
    frame: Frame,
    form: &'a Form,
}

impl InstitutionPage<'_> {
    fn has_paragraphs(&self) -> bool {
        Language::all().any(|it| !self.form.value(&paragraph_in(&it)).is_empty())
    }
}

fn form_of(saved: &InstitutionView) -> Form {
    let members = json!(saved);
    let answer = |name: &&'static str| (*name, members[name].as_str().unwrap_or_default());
    let mut form = Form::from_iter(InstitutionChanges::MEMBERS.iter().map(answer));
    saved.invitation_texts.iter().for_each(|(it, text)| form.add(&paragraph_in(it), text));
    form.showing(saved)
}

fn paragraph_in(language: &Language) -> String {
    format!("{PARAGRAPHS}.{language}")
}

fn changes_in(form: &Form) -> Sent<InstitutionChanges> {
    let mut body = form.object(InstitutionChanges::MEMBERS);
    let typed = |it: Language| Some((it.code(), form.get(&paragraph_in(&it))?));
    body.insert(PARAGRAPHS.to_owned(), Language::all().filter_map(typed).collect());
    form.send(body)
}

async fn show(PageCaller { caller, frame, .. }: PageCaller) -> Reply {
    caller.may_brand()?;
    let form = form_of(&caller.institution()?);
    form.reply(InstitutionPage { frame, form: &form })
}

async fn submit(ctx: PageCaller, request: Request) -> Reply {
    ctx.caller.may_brand()?;
    let (mut form, file) = posted_with_file(request, LARGEST_LOGO).await?;
    let logo = match &file {
        Some(file) => LogoEdit::Set(&file.bytes[..]),
        None if form.is_ticked("remove_logo") == Some(true) => LogoEdit::Remove,
        None => LogoEdit::Keep,
    };
    let Err(error) = ctx.services.set_institution(&ctx.caller, &changes_in(&form), logo).await
    else {
        return ctx
            .done(PATH, "Your changes were saved. Every page and email has them within a minute.");
    };
    form.refused(error)?;
    form.compare_with(form_of(&ctx.caller.institution()?));
    if file.is_some() && form.error_in("logo").is_none() {
        form.refused(Refusal::invalid("logo", "Choose the logo again, as nothing was saved."))?;
    }
    form.reply(InstitutionPage { frame: ctx.frame.with(&form), form: &form })
}
