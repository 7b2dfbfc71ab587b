//! Someone's sign-ins, failed attempts and uses of applications.

use askama::Template;
use staffroom_rules::{
    policy::StaffView,
    sign_ins::{KEPT_FOR, Method, Outcome, SignIn},
    wording,
};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{ApiCaller, Frame, PageCaller, Query, Reply, Segment, html, ok};

use crate::views::{
    action::profile_path,
    pager::{Pager, paging_alone},
    standing::Tag,
};

#[derive(Template)]
#[template(path = "staff/sign_ins.html")]
struct SignInsPage {
    frame: Frame,
    person: StaffView,
    sign_ins: Vec<SignIn>,
    pager: Pager,
}

/// Read someone's sign-ins
///
/// Those of the last 90 days, with failed attempts and uses of applications. It needs
/// `authorization.audit_view`.
#[utoipa::path(get, path = "/api/v1/staff/{id}/sign-ins", operation_id = "list_sign_ins", params(Paging),
    responses((status = 200, description = "A page of sign-ins, newest first", body = Page<SignIn>)))]
pub async fn list(ctx: ApiCaller, id: Segment, Query(query): Query) -> Reply {
    ctx.caller.may_read_log()?;
    ok(ctx.services.sign_ins(&ctx.caller, &id, paging_alone(&query)?).await?)
}

pub async fn show(ctx: PageCaller, id: Segment, Query(query): Query) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    caller.may_read_log()?;
    caller.may_view_staff()?;
    let query = query.only(&["limit", "cursor"]);
    let (person, page) = tokio::try_join!(
        services.staff(&caller, &id),
        services.sign_ins(&caller, &id, paging_alone(&query)?)
    )?;
    let pager = Pager::new(&format!("{}/sign-ins", profile_path(&person)), &query, &page);
    html(SignInsPage { frame, person, sign_ins: page.items, pager })
}

fn attempt(sign_in: &SignIn) -> String {
    match (&sign_in.application, sign_in.method) {
        (Some(name), _) => format!("Opening {name}"),
        (None, Method::Password) => "With a password".to_owned(),
        (None, Method::IdentityProvider) => "Through an identity provider".to_owned(),
        (None, Method::Link) => "By an emailed link".to_owned(),
        (None, Method::Session) => "Confirming a change to their account".to_owned(),
    }
}

fn outcome(sign_in: &SignIn) -> Tag {
    let (text, tone) = match sign_in.outcome {
        Outcome::Success => ("Signed in", "good"),
        Outcome::WrongPassword => ("Wrong password", "bad"),
        Outcome::WrongCode => ("Wrong code", "bad"),
        Outcome::NotActive => ("No access at the time", "warn"),
        Outcome::NotAllowed => ("Not allowed for their roles", "warn"),
    };
    Tag::new(tone, text)
}
