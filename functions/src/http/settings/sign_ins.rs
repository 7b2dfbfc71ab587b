//! Everyone's sign-ins.

use askama::Template;
use staffroom_rules::{
    filter::SignInFilter,
    policy::{Caller, SignInView},
    request::Request,
    sign_ins::{Method, Outcome},
    wording,
};
use staffroom_services::{
    Result, Services,
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, Choice, Form, Frame, PageCaller, Query, Reply, ok};
use strum::IntoEnumIterator;

use super::log_page::with_ids;
use crate::views::{
    pager::Pager,
    sign_ins::{method_in_words, outcome_tag},
};

pub const PATH: &str = "/settings/sign-ins";

/// Read everyone's sign-ins
///
/// With failed attempts and uses of applications, for the people in the caller's scopes. It needs
/// `authorization.audit_view`.
#[utoipa::path(get, path = "/api/v1/sign-ins", operation_id = "list_all_sign_ins", params(SignInFilter, Paging),
    responses((status = 200, description = "A page of sign-ins, newest first", body = Page<SignInView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    ok(read(&services, &caller, &query).await?)
}

async fn read(services: &Services, caller: &Caller, query: &Form) -> Result<Page<SignInView>> {
    caller.may_read_log()?;
    let mut reader = query.reader();
    let (filter, paging) = (SignInFilter::read(&mut reader), Paging::read(&mut reader));
    reader.finish_with(())?;
    services.sign_ins(caller, &filter, paging).await
}

#[derive(Template)]
#[template(path = "settings/sign_ins.html")]
struct SignInsPage<'a> {
    frame: Frame,
    query: &'a Form,
    /// The filters in use, by id, which the export takes along.
    filters: Form,
    methods: Vec<Choice>,
    outcomes: Vec<Choice>,
    days: u16,
    sign_ins: Vec<SignInView>,
    pager: Pager,
}

pub async fn show(
    PageCaller { services, caller, frame }: PageCaller,
    Query(query): Query,
) -> Reply {
    caller.may_read_log()?;
    let mut query = query.only(&[SignInFilter::MEMBERS, &["limit", "cursor"]].concat());
    let found = async {
        let by_id = with_ids(&services, &caller, &query).await?;
        Result::Ok((read(&services, &caller, &by_id).await?, by_id.only(SignInFilter::MEMBERS)))
    };
    let (page, filters) = match found.await {
        Ok(found) => found,
        Err(error) => query.refused(error).map(|()| (Page::empty(), Form::default()))?,
    };
    query.reply(SignInsPage {
        frame: frame.with(&query),
        query: &query,
        filters,
        methods: Method::iter().map(|it| Choice::new(it, method_in_words(it))).collect(),
        outcomes: Outcome::iter().map(|it| Choice::new(it, outcome_tag(it).text)).collect(),
        days: caller.catalog().sign_in.keep_sign_ins_days,
        pager: Pager::new(PATH, &query, &page),
        sign_ins: page.items,
    })
}
