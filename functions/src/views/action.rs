//! Carrying out one action on one person, for a program or for a browser.

use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use chrono_tz::Tz;
use staffroom_rules::{
    json_reader::Object,
    lifecycle::Action,
    policy::{Command, StaffView},
};
use staffroom_web::{
    Client, Failure, Form, Frame, Posted, Reply, Routes, Segment, Visitor, json, see_other,
};

pub async fn by_api(
    client: Client,
    action: Action,
    id: &str,
    headers: &HeaderMap,
    body: Object,
) -> Reply {
    let command = Command { action, body, if_match: accepted_tags(headers) };
    profile_reply(
        StatusCode::OK,
        &client.services.act_on_staff(&client.caller, id, &command).await?,
    )
}

pub fn profile_reply(status: StatusCode, person: &StaffView) -> Reply {
    let mut response = json(status, person)?;
    if let Ok(tag) = HeaderValue::try_from(format!("\"{}\"", person.etag())) {
        response.headers_mut().insert(header::ETAG, tag);
    }
    Ok(response)
}

fn accepted_tags(headers: &HeaderMap) -> Option<Vec<String>> {
    let lines =
        headers.get_all(header::IF_MATCH).iter().map(|line| line.to_str().unwrap_or_default());
    let tags: Vec<_> = lines.flat_map(|line| line.split(',')).map(str::trim).collect();
    let accepts_any = tags.is_empty() || tags.contains(&"*");
    (!accepts_any).then(|| tags.iter().map(|tag| tag.trim_matches('"').to_owned()).collect())
}

pub fn profile_path(person: &StaffView) -> String {
    format!("/settings/staff/{}", person.id)
}

/// The person whom a manager's page is about.
pub async fn subject(visitor: &Visitor, id: &str) -> Result<StaffView, Failure> {
    visitor.caller.may_manage_staff()?;
    Ok(visitor.services.staff(&visitor.caller, id).await?)
}

/// A page that says what an action will do, and asks for whatever it needs.
pub struct Dialog {
    pub action: Action,
    /// The form as it first appears.
    pub start: fn(&StaffView) -> Form,
    pub body: fn(&Form) -> Object,
    pub page: fn(Frame, &StaffView, &Form) -> Reply,
    pub notice: fn(&StaffView, Tz) -> String,
}

impl Dialog {
    pub fn at(&'static self, path: &'static str) -> Routes {
        Routes::default().form(
            path,
            move |visitor, Segment(id)| async move { self.show(visitor, &id).await },
            move |visitor, Segment(id), Posted(form)| async move {
                self.submit(visitor, &id, form).await
            },
        )
    }

    async fn show(&self, visitor: Visitor, id: &str) -> Reply {
        let person = subject(&visitor, id).await?;
        if self.action == Action::Erase {
            visitor.caller.may_erase()?;
        }
        if !person.offers(self.action) {
            return Ok(see_other(&profile_path(&person)));
        }
        (self.page)(visitor.frame, &person, &(self.start)(&person))
    }

    async fn submit(&self, visitor: Visitor, id: &str, mut form: Form) -> Reply {
        let Visitor { services, caller, .. } = &visitor;
        match services
            .act_on_staff(caller, id, &Command::new(self.action, (self.body)(&form)))
            .await
        {
            Ok(person) => visitor
                .done(&profile_path(&person), &(self.notice)(&person, services.settings.zone)),
            Err(error) => {
                form.refused(error)?;
                (self.page)(visitor.frame.with(&form), &subject(&visitor, id).await?, &form)
            }
        }
    }
}
