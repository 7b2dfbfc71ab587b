use askama::{Template, filters::HtmlSafe};
use staffroom_rules::Refusal;
use staffroom_services::paging::{Page, Paging};
use staffroom_web::Form;

/// The links from one page of a list to the next and the first.
#[derive(Default, Template)]
#[template(path = "views/pager.html")]
pub struct Pager {
    first: Option<String>,
    next: Option<String>,
}

impl HtmlSafe for Pager {}

impl Pager {
    pub fn new<T>(path: &str, query: &Form, page: &Page<T>) -> Self {
        let kept =
            query.pairs().iter().filter(|(name, value)| name != "cursor" && !value.is_empty());
        let mut link: Form = kept.cloned().collect();
        let first = query.get("cursor").map(|_| link.link(path));
        let next = page.next_cursor.as_ref().map(|cursor| {
            link.add("cursor", cursor);
            link.link(path)
        });
        Self { first, next }
    }

    pub fn is_only_page(&self) -> bool {
        self.first.is_none() && self.next.is_none()
    }
}

/// The paging of a list that takes no other parameter.
pub fn paging_alone(query: &Form) -> Result<Paging, Refusal> {
    let mut reader = query.reader();
    let paging = Paging::read(&mut reader);
    reader.finish_with(Some(paging))
}
