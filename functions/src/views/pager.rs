use askama::{Template, filters::HtmlSafe};
use serde::Serialize;
use staffroom_rules::{Refusal, wording};
use staffroom_services::{
    paging::{Page, Paging},
    staff::StaffPage,
};
use staffroom_web::{Form, Reply, ok};

/// The links from one page of a list to the others.
#[derive(Default, Template)]
#[template(path = "views/pager.html")]
pub struct Pager {
    first: Option<String>,
    previous: Option<String>,
    next: Option<String>,
}

impl HtmlSafe for Pager {}

impl Pager {
    pub fn new<T>(path: &str, query: &Form, page: &Page<T>) -> Self {
        let next = page.next_cursor.as_ref().map(|cursor| link(path, query, Some(cursor)));
        Self { first: query.get("cursor").map(|_| link(path, query, None)), previous: None, next }
    }

    pub fn of_staff(path: &str, query: &Form, page: &StaffPage) -> Self {
        let before = page.previous_cursor.as_ref();
        Self {
            first: before.map(|_| link(path, query, None)),
            previous: (page.skipped > 0).then(|| link(path, query, before)),
            next: page.next_cursor.as_ref().map(|cursor| link(path, query, Some(cursor))),
        }
    }

    pub fn is_only_page(&self) -> bool {
        self.first.is_none() && self.previous.is_none() && self.next.is_none()
    }
}

fn link(path: &str, query: &Form, cursor: Option<&String>) -> String {
    let kept = query.pairs().iter().filter(|(name, value)| name != "cursor" && !value.is_empty());
    let cursor = cursor.map(|cursor| ("cursor".to_owned(), cursor.clone()));
    kept.cloned().chain(cursor).collect::<Form>().link(path)
}

/// "44 people", or "51 to 100 of 5,000 people".
pub fn extent(StaffPage { items, total, skipped, .. }: &StaffPage) -> String {
    if items.len() == *total {
        return wording::people(*total);
    }
    let [first, last] = [skipped + 1, skipped + items.len()].map(wording::number);
    format!("{first} to {last} of {}", wording::people(*total))
}

/// The paging of a list that takes no other parameter.
pub fn paging_alone(query: &Form) -> Result<Paging, Refusal> {
    let mut reader = query.reader();
    let paging = Paging::read(&mut reader);
    reader.finish_with(paging)
}

/// The page of `items` that a program's `query` asks for.
pub async fn paged(query: &Form, items: Vec<impl Clone + Serialize>) -> Reply {
    ok(paging_alone(query)?.slice(items).await?)
}

/// On a page a search looks in the fields too, unless its address says otherwise.
pub fn searching_fields(mut query: Form) -> Form {
    if query.get("q").is_some() && query.get("in").is_none() {
        query.set("in", "fields");
    }
    query
}

/// Pages leave out erased people, unless they are asked for or it is their accounts that are.
pub fn without_erased(query: &Form) -> Form {
    let mut query = query.clone();
    if query.only(&["erased", "account"]).pairs().is_empty() {
        query.set("erased", false);
    }
    query
}
