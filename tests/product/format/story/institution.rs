//! The story's settings, files and other systems.

use axum::http::Method;
use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::json;
use staffroom::aws::TABLE;
use staffroom_rules::{account::Trouble, provider::ProviderLink};
use staffroom_services::institution::Check;
use staffroom_store::{Store, Transaction, Untold};

use super::{Story, bearer, id_in, request};
use crate::{
    connectors::{System, directory::Api},
    format::fixture::Visit,
    harness::{BASE_URL, HR_HEADINGS, LOGO, OWNER, profile, upload},
    oidc::{
        listener::Listener,
        party::{Party, parameters, text},
    },
    providers::idp::Idp,
    webhooks::Hook,
};

impl Story {
    /// It is removed before its logout is due, so nothing ever connects to it.
    pub(super) async fn application(&mut self) {
        let logout = json!({"backchannel_logout_uri": "https://library.uni.example/logout"});
        let party = Party::register_with(&self.app, logout).await;
        let user = self.app.join("Oz Da", json!({})).await;
        let tokens = party.sign_in(&user).await;
        let basic = BASE64_STANDARD.encode(format!("{}:{}", party.id, party.secret));
        let refresh =
            format!("grant_type=refresh_token&refresh_token={}", text(&tokens, "refresh_token"));
        self.sequel.extend([
            request(
                "GET /oidc/userinfo",
                &bearer(&user.with_token(text(&tokens, "access_token"))),
                "",
            ),
            request("POST /oidc/token", &format!("authorization: Basic {basic}"), refresh),
            request(&format!("DELETE /api/v1/apps/{}", party.id), &bearer(&self.owner), ""),
            request("DELETE /api/v1/sessions/current", &bearer(&user), ""),
        ]);
    }

    /// Each is stopped, or removed before its next call is due, so nothing connects to it again.
    pub(super) async fn calls(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        let hook = Hook::register_with(app, json!({"events": ["staff.erased"]})).await;
        let gone = Hook::register_with(app, json!({"events": ["staff.erased"]})).await;
        gone.answer(410);
        let rooms = Listener::register(app).await;
        let leaver = app.join("Yas Om", json!({})).await;
        rooms.party.sign_in(&leaver).await;
        hook.answer(503);
        for action in ["suspend", "erase"] {
            owner.act(&leaver.person, action).await.ok();
        }
        app.run_jobs().await;
        let path = rooms.party.api();
        owner.post(&format!("{path}/secret"), json!({"keep_old_hours": 1})).await.ok();
        let cookie = format!("cookie: staffroom_session={}", owner.token.as_ref().unwrap());
        self.reads.extend(["apps", "webhooks"].map(str::to_owned));
        self.reads.push(format!("webhooks/{}/missed", gone.id));
        self.sequel.extend([
            request(&format!("GET /settings/webhooks/{}", hook.id), &cookie, ""),
            request(&format!("DELETE /api/v1/webhooks/{}", hook.id), &bearer(owner), ""),
            request(&format!("DELETE {path}"), &bearer(owner), ""),
        ]);
    }

    /// Nothing connects to it again.
    pub(super) async fn provider(&mut self) {
        let (app, idp) =
            (&self.app, Idp::add(&self.app, json!({"match_domains": ["uni.example"]})).await);
        let (ana, browser) = idp.ana(app, json!({})).await;
        let state = &parameters(&idp.visit(&browser).await.redirect())["state"];
        let cookies = format!("cookie: {}", browser.cookies());
        self.reads.extend(["identity-providers", "invitation-settings"].map(str::to_owned));
        self.sequel.extend([
            Visit::Linked(ProviderLink {
                issuer: idp.issuer.clone(),
                subject: "ana".to_owned(),
                label: None,
                object: None,
            }),
            request("GET /account", &cookies, ""),
            request(&format!("DELETE {}", idp.api()), &bearer(&self.owner), ""),
            request(&format!("GET /sign-in/callback?state={state}"), &cookies, ""),
            request("POST /api/v1/password-resets", "", json!({"email": ana.email})),
        ]);
    }

    pub(super) async fn passkey(&mut self) {
        let pia = &self.owner.all("/api/v1/staff?second_factor=passkey").await[0];
        self.reads.extend(["staff?second_factor=passkey", "sign-ins"].map(str::to_owned));
        let route = format!("POST /api/v1/staff/{}/reset-sign-in", id_in(pia));
        self.sequel.push(request(&route, &bearer(&self.owner), ""));
    }

    pub(super) async fn forms(&mut self) {
        let browser = self.app.browser_of(OWNER).await;
        let form = browser
            .open("/settings/sign-in")
            .await
            .form("Save", &[("invitations", "renewable"), ("invitations", "reminder")]);
        browser.post(&form).await.redirect();
        let body =
            form_urlencoded::Serializer::new(String::new()).extend_pairs(form.fields).finish();
        self.sequel.push(request(
            "POST /settings/sign-in",
            &format!("cookie: {}", browser.cookies()),
            body,
        ));
    }

    pub(super) async fn office(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        let branding = json!({"help_contact": "hr@uni.example", "colour": "#7a003c", "invitation_text": "Welcome.", "invitation_texts": {"fr": "Bienvenue."}});
        owner.put("/api/v1/institution", branding).await.ok();
        owner.request(Method::PUT, "/api/v1/institution/logo").body("image/png", LOGO).await.ok();
        owner.put("/api/v1/scopes/london/law", json!({"label": "Law School"})).await.ok();
        let person = app.add("Tel Ler", json!({"last_name": "", "one_name": true})).await;
        let mut paths = Vec::new();
        for ending in ["apply", "stop"] {
            let bulk = owner
                .post("/api/v1/bulk-actions", json!({"action": "suspend", "ids": [person.id]}));
            let path = format!("bulk-actions/{}", id_in(&bulk.await.ok()));
            owner.post(&format!("/api/v1/{path}/{ending}"), json!({})).await.ok();
            paths.push(path);
        }
        let lender =
            app.add("Vi Os", json!({"roles": ["staff::general", "staff::admissions"]})).await;
        let removal =
            json!({"action": "remove_roles", "ids": [lender.id], "roles": ["staff::admissions"]});
        let removal = owner.post("/api/v1/bulk-actions", removal).await.ok();
        owner
            .post(&format!("/api/v1/bulk-actions/{}/apply", id_in(&removal)), json!({}))
            .await
            .ok();
        app.run_jobs().await;
        let key = app.key(&["admin::people"]).await;
        let emptied = json!({"Operations": [{"op": "replace", "path": "members", "value": []}]});
        let cookie = format!("cookie: staffroom_session={}", owner.token.as_ref().unwrap());
        self.sequel.extend([
            request("PATCH /scim/v2/Groups/staff::admissions", &bearer(&key), emptied),
            request("GET /settings/bulk", &cookie, ""),
            request("GET /assets/logo", "", ""),
        ]);
        self.reads.push(format!("staff/{}/sign-ins", owner.person.id));
        let undo = owner.post(&format!("/api/v1/{}/undo", paths[0]), json!({})).await.ok();
        let apply = format!("POST /api/v1/bulk-actions/{}/apply", id_in(&undo));
        self.sequel.push(request(&apply, &bearer(owner), "{}"));
        self.reads.extend(paths.into_iter().chain(["institution", "scopes"].map(str::to_owned)));
    }

    pub(super) async fn reviews(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        let terms = json!({
            "name": "Guests", "filter": {"sponsor": "any"}, "reviewer": owner.person.id,
            "due": "2031-03-10", "unanswered": "end", "every_months": 1,
        });
        let path = format!("reviews/{}", id_in(&owner.post("/api/v1/reviews", terms).await.ok()));
        let rows = owner.all(&format!("/api/v1/{path}/rows")).await;
        let row = |place: usize| {
            format!("/api/v1/{path}/rows/{}", rows[place]["staff_id"].as_str().unwrap())
        };
        owner.post(&row(0), json!({"decision": "keep"})).await.ok();
        let held = app.add("Tam Ho", json!({"legal_hold": true})).await;
        let key =
            json!({"name": "Timetable", "roles": ["staff::general"], "expires_on": "2031-03-18"});
        owner.post("/api/v1/api-keys", key).await.ok();
        self.reads.extend([format!("{path}/rows"), format!("staff/{}", held.id)]);
        self.reads.extend(["reviews", "retention", "api-keys"].map(str::to_owned));
        self.sequel.push(request(
            &format!("POST {}", row(1)),
            &bearer(owner),
            json!({"decision": "keep"}),
        ));
    }

    pub(super) async fn files(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        let export = owner.post("/api/v1/exports", json!({"q": "li"})).await.ok();
        let file = "email,first_name,last_name,roles\nio@uni.example,Io,Po,general\n\
            jo.ku@uni.example,Jo,Ku,general\nnobody,No,Body,general";
        let import = upload(owner, "", file).await.ok();
        let import = format!("imports/{}", id_in(&import));
        app.add("Jo Ku", json!({})).await;
        owner.post(&format!("/api/v1/{import}/apply"), json!({"skip_errors": true})).await.ok();
        app.run_jobs().await;
        self.reads.extend([
            format!("exports/{}", id_in(&export)),
            format!("{import}/rows"),
            import,
        ]);

        let layout = |id| format!("/api/v1/imports/{id}/layout");
        let foreign = "Name,UPN,Stage\nIo Po,io@uni.example,Out\nUl Vo,ul@uni.example,Resting";
        let guessed = upload(owner, "default_roles=staff::general", foreign).await.ok();
        let answers = json!({"columns": {"2": "status"}, "values": {"2": {"Out": "leaver"}}, "save_as": "HR"});
        let answered = owner.post(&layout(id_in(&guessed)), answers).await.ok();
        let answered = format!("imports/{}", id_in(&answered));
        self.reads.extend([format!("{answered}/rows"), answered, "imports/layouts".to_owned()]);

        let unclear = "--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\n\
            email,start date\nio@uni.example,04/05/2031\r\n--part--\r\n";
        let post = owner.request(Method::POST, "/settings/imports/new");
        let page = post.body("multipart/form-data; boundary=part", unclear).await.text();
        let (_, upload) = page.split_once("/settings/imports/uploads/").unwrap();
        let answer = format!("POST /settings/imports/uploads/{}", &upload[..36]);
        let cookie = format!("cookie: staffroom_session={}", owner.token.as_ref().unwrap());
        self.sequel.extend([
            request(&answer, &cookie, "dates=dmy"),
            request("GET /settings/imports/new", &cookie, ""),
        ]);
    }

    pub(super) async fn feeds(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        app.add("Pe Ra", json!({"personal_email": "pe@home.example", "language": "fr"})).await;
        let feed = app.feed(json!({"lists_everyone": true, "hold_over": 2})).await;
        let row = |number: u32, name: &str| {
            format!("{number},{name},Fed,{name}@uni.example,Finance,2019-09-16,,Active")
        };
        let file = |rows: &[String]| format!("{HR_HEADINGS}\n{}", rows.join("\n"));
        let first = feed.run(app, file(&[row(1, "Al"), row(2, "Bea")])).await;
        let stranger = row(1, "Cal").replace("Fed", "Other");
        let second = feed.run(app, file(&[stranger, row(3, "Dee")])).await;
        let held = feed.run(app, file(&[4, 5, 6].map(|it| row(it, &format!("N{it}"))))).await;
        assert_eq!([&second["status"], &held["status"]], ["done", "held"]);

        let read = |path: String| path.replace("/api/v1/", "");
        self.reads.extend(["feeds".to_owned(), read(feed.path() + "/runs")]);
        self.reads.extend([&first, &second, &held].map(|run| read(feed.path_of(run) + "/rows")));
        self.sequel.extend([
            request(&format!("POST {}/undo", feed.path_of(&second)), &bearer(owner), "{}"),
            request(&format!("POST {}/release", feed.path_of(&held)), &bearer(owner), "{}"),
            request(&format!("GET {}", feed.path_of(&held)), &bearer(&feed.client), ""),
        ]);
    }

    /// It is paused, so nothing connects to it again.
    pub(super) async fn connector(&mut self) -> String {
        let (app, owner) = (&self.app, &self.owner);
        let system = System::start(app, Api::Scim).await;
        let (leaver, stayer) =
            (app.add("Ria Ko", json!({})).await, app.add("Sam Ut", json!({})).await);
        let remote_id = system.there().add(&leaver.email, "Ria Ko");
        system.there().add(&stayer.email, "Sam Ut");
        system.there().add("printer@uni.example", "Second Floor");
        let id = system.connect(app, json!({})).await;
        let path = format!("connectors/{id}");
        app.run_jobs().await;
        owner.post(&format!("/api/v1/{path}/start"), json!({})).await.ok();
        owner.act(&leaver, "suspend").await.ok();
        app.run_jobs().await;
        assert!(system.there().user(&remote_id).is_disabled);
        owner.post(&format!("/api/v1/{path}/pause"), json!({})).await.ok();
        self.reads.extend(["", "/accounts", "/unmatched"].map(|end| format!("{path}{end}")));
        let cookie = format!("cookie: staffroom_session={}", owner.token.as_ref().unwrap());
        self.sequel.extend([
            Visit::Holder { remote_id },
            request("GET /settings/leavers?from=2031-02-01&until=2031-03-03", &cookie, ""),
        ]);
        id
    }

    /// Noted since the last sweep.
    pub(super) async fn untold_trouble(&self, connector: &str) {
        let mut writes = Transaction::default();
        let untold = Untold { trouble: Trouble::Unreachable, staff_id: None };
        writes
            .note_untold(connector.parse().unwrap(), untold, self.app.services.clock.now())
            .unwrap();
        Store::new(&self.app.aws.sdk_config(BASE_URL), TABLE).commit(writes).await.unwrap();
    }

    pub(super) async fn abandoned_check(&self) {
        let (app, check) = (&self.app, Check::new().unwrap());
        app.services.start_check(&check).await.unwrap();
        let key = app.anonymous().with_token(check.secret.expose());
        let person = key
            .post("/api/v1/staff", profile("Sy Ek", json!({"scopes": [check.scope]})))
            .await
            .ok();
        let hint = serde_json::from_value(json!({"staff_id": person["id"]})).unwrap();
        app.services.reach_boundary(&hint).await.unwrap();
        app.run_jobs().await;
    }
}
