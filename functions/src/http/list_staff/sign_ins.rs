//! Someone's sign-ins, failed attempts and uses of applications.

use askama::Template;
use staffroom_rules::{
    policy::{SignInView, StaffView},
    wording,
};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{ApiCaller, Frame, PageCaller, Query, Reply, Segment, html, ok};

use crate::views::{
    action::profile_path,
    pager::{Pager, paging_alone},
};

#[derive(Template)]
#[template(path = "staff/sign_ins.html")]
struct SignInsPage {
    frame: Frame,
    person: StaffView,
    sign_ins: Vec<SignInView>,
    days: u16,
    pager: Pager,
}

/// Read someone's sign-ins
///
/// Those that are still kept, with failed attempts and uses of applications. It needs
/// `authorization.audit_view`.
#[utoipa::path(get, path = "/api/v1/staff/{id}/sign-ins", operation_id = "list_sign_ins", params(Paging),
    responses((status = 200, description = "A page of sign-ins, newest first", body = Page<SignInView>)))]
pub async fn list(ctx: ApiCaller, id: Segment, Query(query): Query) -> Reply {
    ctx.caller.may_read_log()?;
    ok(ctx.services.sign_ins_of(&ctx.caller, &id, paging_alone(&query)?).await?)
}

pub async fn show(ctx: PageCaller, id: Segment, Query(query): Query) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    caller.may_read_log()?;
    caller.may_view_staff()?;
    let query = query.only(&["limit", "cursor"]);
    let (person, page) = tokio::try_join!(
        services.staff(&caller, &id),
        services.sign_ins_of(&caller, &id, paging_alone(&query)?)
    )?;
    let pager = Pager::new(&format!("{}/sign-ins", profile_path(&person)), &query, &page);
    let days = caller.catalog().sign_in.keep_sign_ins_days;
    html(SignInsPage { frame, person, days, sign_ins: page.items, pager })
}
