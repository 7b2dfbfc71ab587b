//! A browser without scripts: it keeps cookies, follows redirects and sends the forms of its pages.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use super::{App, Client, PASSWORD, Reply, Request};

#[derive(Clone)]
pub struct Browser {
    client: Client,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
}

/// A form as its page has it, with what was typed.
#[derive(Clone)]
pub struct Filled {
    pub action: String,
    pub fields: Vec<(String, String)>,
}

impl App {
    pub fn browser(&self) -> Browser {
        Browser { client: self.anonymous(), cookies: Arc::default() }
    }

    pub async fn browser_of(&self, email: &str) -> Browser {
        let browser = self.browser();
        browser.sign_in("/sign-in", email).await.page();
        browser
    }
}

impl Browser {
    pub fn cookies(&self) -> String {
        Vec::from_iter(
            self.cookies.lock().unwrap().iter().map(|(name, value)| format!("{name}={value}")),
        )
        .join("; ")
    }

    /// With this browser's session, if it has one.
    pub fn client(&self) -> Client {
        let session = self.cookies.lock().unwrap().get("staffroom_session").cloned();
        session.map_or(self.client.clone(), |token| self.client.with_token(&token))
    }

    /// The page that My account is, or `None` if it leads to signing in.
    pub async fn account(&self) -> Option<String> {
        let reply = self.get("/account").await;
        (reply.status == 200).then(|| reply.text())
    }

    pub async fn get(&self, target: &str) -> Reply {
        self.keep_cookies(self.client.get(target).header("cookie", &self.cookies()).await)
    }

    pub async fn open(&self, target: &str) -> Reply {
        self.follow(self.get(target).await).await
    }

    /// As far as the redirects stay on our site.
    pub async fn follow(&self, mut reply: Reply) -> Reply {
        while reply.status == 303 && reply.header("location").starts_with('/') {
            reply = self.get(&reply.redirect()).await;
        }
        reply
    }

    /// Its reply has not reached the browser.
    pub fn request(&self, form: &Filled) -> Request {
        let fields = Vec::from_iter(form.fields.iter().map(|(name, value)| (&**name, &**value)));
        self.client.submit(&form.action, &fields).header("cookie", &self.cookies())
    }

    pub async fn post(&self, form: &Filled) -> Reply {
        self.keep_cookies(self.request(form).await)
    }

    pub async fn press(&self, page: &Reply, button: &str, typed: &[(&str, &str)]) -> Reply {
        self.follow(self.post(&page.form(button, typed)).await).await
    }

    pub async fn sign_in(&self, from: &str, email: &str) -> Reply {
        self.press(&self.open(from).await, "Sign in", &[("email", email), ("password", PASSWORD)])
            .await
    }

    pub fn keep_cookies(&self, reply: Reply) -> Reply {
        let mut cookies = self.cookies.lock().unwrap();
        for line in reply.headers.get_all("set-cookie") {
            match line.to_str().unwrap().split(';').next().unwrap().split_once('=').unwrap() {
                (name, "") => cookies.remove(name),
                (name, value) => cookies.insert(name.to_owned(), value.to_owned()),
            };
        }
        reply
    }
}

pub(super) fn attribute(tag: &str, name: &str) -> Option<String> {
    let value = tag.split('>').next()?.split_once(&format!(" {name}=\""))?.1.split('"').next()?;
    Some(
        value
            .replace("&#34;", "\"")
            .replace("&#39;", "'")
            .replace("&#60;", "<")
            .replace("&#62;", ">")
            .replace("&#38;", "&"),
    )
}

impl Reply {
    /// The form that has this button.
    #[track_caller]
    pub fn form(&self, button: &str, typed: &[(&str, &str)]) -> Filled {
        let page = self.text();
        let mut forms =
            page.split("<form").skip(1).map(|form| form.split("</form>").next().unwrap());
        let Some(form) = forms.find(|form| form.contains(&format!(">{button}</button>"))) else {
            panic!("no button {button}: {self}");
        };
        let hidden = form.split("<input").filter(|tag| tag.starts_with(" type=\"hidden\""));
        let hidden =
            hidden.map(|tag| (attribute(tag, "name").unwrap(), attribute(tag, "value").unwrap()));
        let typed = typed.iter().map(|(name, value)| ((*name).to_owned(), (*value).to_owned()));
        let action =
            attribute(form, "action").unwrap_or(self.request.split_once(' ').unwrap().1.to_owned());
        Filled { action, fields: hidden.chain(typed).collect() }
    }

    /// Where the link with this text leads.
    #[track_caller]
    pub fn link(&self, text: &str) -> String {
        let page = self.text();
        let link = page.split("<a").find(|link| link.contains(&format!(">{text}</a>")));
        attribute(link.unwrap_or_else(|| panic!("no link {text}: {self}")), "href").unwrap()
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(
            self.text().replace("&#39;", "'").contains(words),
            "expected “{words}”, but {self}"
        );
        self
    }
}
