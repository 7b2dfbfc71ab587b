//! A small institution that has every kind of item, and the visits that read them.

use axum::http::Method;
use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use staffroom::aws::{Service, TABLE};
use staffroom_functions::background::sweep;
use staffroom_rules::{account::Trouble, provider::ProviderLink, value::Email};
use staffroom_services::institution::Check;
use staffroom_store::{Store, Transaction, Untold};

use super::fixture::{Visit, ZONE};
use crate::{
    connectors::{System, directory::Api},
    harness::{
        App, Authenticator, BASE_URL, Client, HR_HEADINGS, LOGO, OWNER, PASSWORD, START,
        hidden_value, profile, upload,
    },
    oidc::{
        listener::Listener,
        party::{Party, parameters, text},
    },
    providers::idp::Idp,
    webhooks::Hook,
};

pub struct Story {
    pub app: App,
    owner: Client,
    /// What the owner reads, before anything is changed.
    reads: Vec<String>,
    /// What happens next.
    sequel: Vec<Visit>,
}

fn request(route: &str, proof: &str, body: impl ToString) -> Visit {
    Visit::Request { route: route.to_owned(), proof: proof.to_owned(), body: body.to_string() }
}

fn bearer(client: &Client) -> String {
    format!("authorization: Bearer {}", client.token.as_ref().unwrap())
}

fn id_in(made: &Value) -> &str {
    made["id"].as_str().unwrap()
}

impl Story {
    pub async fn told() -> Self {
        let mut story = Self::begin().await;
        story.passwords_and_links().await;
        story.second_factors().await;
        story.directory().await;
        story.leavers().await;
        story.guests().await;
        story.application().await;
        story.calls().await;
        story.provider().await;
        story.forms().await;
        story.office().await;
        story.files().await;
        story.feeds().await;
        let connector = story.connector().await;
        story.abandoned_check().await;
        story.unfinished_work().await;
        story.untold_trouble(&connector).await;
        story
    }

    /// A week earlier, so that reminders and warnings have had their time.
    async fn begin() -> Self {
        let app = App::builder().zone(ZONE).at("2031-02-24T09:00:00Z").start().await;
        let owner = app.owner().await;
        let role = json!({"label": "Library", "features": ["library.lend"]});
        owner.put("/api/v1/roles/staff::library", role).await.ok();
        for (name, kind) in [("grade", "choice"), ("hours", "number"), ("review", "date")] {
            let mut field =
                json!({"label": name, "type": kind, "visible_by": ["admin"], "editable_by": []});
            if kind == "choice" {
                field["choices"] = json!(["A", "B"]);
            }
            owner.put(&format!("/api/v1/fields/{name}"), field).await.ok();
        }
        owner.put("/api/v1/unused-accounts", json!({"suspend_after_days": 14})).await.ok();

        let fields = json!({"grade": "A", "hours": 17.5, "review": "2031-09-01", "phone": "555"});
        let details =
            json!({"roles": ["staff::library"], "scopes": ["london/law"], "fields": fields});
        app.join("Zoë Li", details).await;
        app.add("Bo Ng", json!({"access_until": "2031-03-09"})).await;
        app.add("Cy Ito", json!({"access_until": "2031-02-25T12:00:00+05:30"})).await;
        app.add("Di Roy", json!({"access_from": "2031-03-10", "access_until": "2031-12-31"})).await;
        let suspended = app.add("Ed Wu", json!({})).await;
        owner
            .post(&format!("{}/suspend", suspended.api()), json!({"reason": "On leave"}))
            .await
            .ok();
        let erased = app.add("Pat Zed", json!({"access_until": "2031-01-01"})).await;
        owner.act(&erased, "erase").await.ok();
        let long = app.add("Flo Abernathy Fitzwilliam Montgomery Quillfeather Wolstenholme Cholmondeley Higginbottom", json!({"email": "flo@uni.example"})).await;
        app.run_jobs().await;
        app.bounce(&Email::parse(&long.email).unwrap()).await.unwrap();

        // A sign-in on a later day is noted in an item of its own.
        app.set_clock("2031-03-01T09:00:00Z");
        let regular = app.join("Ro Bi", json!({})).await.person;
        app.advance_to(START).await;
        app.sign_in(&regular.email).await;
        let lists = ["roles", "fields", "unused-accounts", "overview", "events?limit=200", "me"];
        let searches = ["", "q=li", "role=staff::library", "scope=london", "invitation=bounced"];
        let searches = searches.map(|filter| format!("staff?{filter}"));
        let reads = lists.map(str::to_owned).into_iter().chain(searches).collect();
        Self { owner: app.owner().await, app, reads, sequel: Vec::new() }
    }

    async fn passwords_and_links(&mut self) {
        let app = &self.app;
        let (member, invited) =
            (app.join("Gus Oh", json!({})).await, app.add("Hal Yu", json!({})).await);
        let email = &member.person.email;
        let form = [("email", email.as_str()), ("password", PASSWORD)];
        let browser = app.anonymous().submit("/sign-in", &form).await.cookie("staffroom_browser");
        for _ in 0..5 {
            app.try_sign_in(email, "not the password").await.has_status(401);
        }
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(form).finish();
        self.sequel.extend([
            request("GET /api/v1/me", &bearer(&member), ""),
            request("POST /api/v1/sessions", "", json!({"email": email, "password": PASSWORD})),
            request("POST /sign-in", &format!("cookie: {browser}"), form),
        ]);
        for link in [app.link(&invited.email).await, app.reset_link(email).await] {
            let route = format!("POST /api/v1/{}", link.splitn(4, '/').nth(3).unwrap());
            self.sequel.push(request(&route, "", json!({"password": PASSWORD})));
        }
    }

    async fn second_factors(&mut self) {
        let app = &self.app;
        let (done, begun) =
            (app.join("Ida Vo", json!({})).await, app.join("Jan Su", json!({})).await);
        let phone = Authenticator::set_up(app, &done).await;
        let form = [("email", done.person.email.as_str()), ("password", PASSWORD)];
        let page = app.anonymous().submit("/sign-in", &form).await.page();
        let answer =
            format!("challenge={}&code={}", hidden_value(&page, "challenge"), phone.code(app));
        let recovery = json!({"email": done.person.email, "password": PASSWORD, "code": phone.recovery_codes[0]});
        let first_code = json!({"code": Authenticator::offered_to(&begun).await.code(app)});
        self.sequel.extend([
            request("POST /sign-in/code", "", answer),
            request("POST /api/v1/sessions", "", recovery),
            request("POST /api/v1/me/second-factor/confirm", &bearer(&begun), first_code),
        ]);
    }

    async fn directory(&mut self) {
        let key = self.app.key(&["admin::people"]).await;
        let user = json!({
            "userName": "nxi", "externalId": "e1", "active": false,
            "name": {"givenName": "Ned", "familyName": "Xi"}, "emails": [{"value": "ned@uni.example"}],
        });
        let post = key.post("/scim/v2/Users", user);
        post.header("authorization", &format!("Bearer {}", key.token.as_ref().unwrap())).await.ok();
        for query in ["", "filter=userName+eq+%22nxi%22", "filter=externalId+eq+%22e1%22"] {
            self.sequel
                .insert(0, request(&format!("GET /scim/v2/Users?{query}"), &bearer(&key), ""));
        }
    }

    async fn leavers(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        owner.put("/api/v1/roles/staff::payroll", json!({"restricted": true})).await.ok();
        let (key, quin) =
            (app.key(&["admin::people"]).await, app.join("Quin Ay", json!({})).await.person);
        let patch = |value| json!({"Operations": [{"op": "replace", "value": value}]});
        let user = format!("/scim/v2/Users/{}", quin.id);
        key.patch(
            &user,
            patch(
                json!({"active": false, "emails": "qa@uni.example", "accessUntil": "2031-01-01"}),
            ),
        )
        .await
        .ok();
        owner.post(&format!("{}/suspend", quin.api()), json!({"hold": true})).await.ok();

        let stranger = json!({"email": "nobody@uni.example"});
        app.anonymous()
            .post("/api/v1/password-resets", stranger.clone())
            .from("192.0.2.1")
            .await
            .ok();
        let browser = app.open_browser(OWNER).await;
        self.sequel.extend([
            request(
                &format!("PATCH {user}"),
                &bearer(&key),
                patch(json!({"active": true, "accessUntil": null})),
            ),
            request("POST /api/v1/password-resets", "from: 192.0.2.1", stranger),
            request("DELETE /api/v1/sessions/current", &bearer(&browser), ""),
        ]);
    }

    async fn guests(&mut self) {
        let (app, sponsor) = (&self.app, self.app.sponsor("Una Ho", &[]).await);
        let guest = sponsor.invite("Vic Ny", "2031-03-18").await;
        sponsor.end(&sponsor.invite("Wil Ad", "2031-04-30").await).await.ok();
        let term = |from, until| json!({"access_from": from, "access_until": until});
        let members = json!({
            "access_until": "2031-02-01", "sponsor_id": sponsor.person.id,
            "later_windows": [term("2031-03-01", "2031-03-09"), term("2031-03-15", "2031-06-30")],
            "roles": ["staff::visitor", "staff::finance", "staff::admissions"],
            "roles_until": {"staff::finance": "2031-03-05", "staff::admissions": "2031-03-01"},
        });
        let returning = app.join("Xu Ea", members).await.person;
        app.edit(&returning, json!({"later_windows": [term("2031-03-15", "2031-05-31")]})).await;
        let renewal = json!({"access_until": "2031-03-27"});
        self.sequel.extend([
            request("GET /api/v1/sponsored", &bearer(&sponsor), ""),
            request(
                &format!("POST /api/v1/sponsored/{}/renew", guest.id),
                &bearer(&sponsor),
                renewal,
            ),
        ]);
    }

    /// It is removed before its logout is due, so nothing ever connects to it.
    async fn application(&mut self) {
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
    async fn calls(&mut self) {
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
    async fn provider(&mut self) {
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
            }),
            request("GET /account", &cookies, ""),
            request(&format!("DELETE {}", idp.api()), &bearer(&self.owner), ""),
            request(&format!("GET /sign-in/callback?state={state}"), &cookies, ""),
            request("POST /api/v1/password-resets", "", json!({"email": ana.email})),
        ]);
    }

    async fn forms(&mut self) {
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

    async fn office(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        let branding = json!({"help_contact": "hr@uni.example", "colour": "#7a003c", "invitation_text": "Welcome."});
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

    async fn files(&mut self) {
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

    async fn feeds(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        app.add("Pe Ra", json!({"personal_email": "pe@home.example"})).await;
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
    async fn connector(&mut self) -> String {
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
    async fn untold_trouble(&self, connector: &str) {
        let mut writes = Transaction::default();
        let untold = Untold { trouble: Trouble::Unreachable, staff_id: None };
        writes
            .note_untold(connector.parse().unwrap(), untold, self.app.services.clock.now())
            .unwrap();
        Store::new(&self.app.aws.sdk_config(BASE_URL), TABLE).commit(writes).await.unwrap();
    }

    async fn abandoned_check(&self) {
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

    /// Jobs of each kind, some failed and some never begun.
    async fn unfinished_work(&mut self) {
        let (app, owner) = (&self.app, &self.owner);
        app.aws.seam.set_failing(Service::Ses, 1.0);
        let ending = app.add("Kit Ax", json!({"access_until": "2031-03-11"})).await;
        app.key(&["staff::general"]).await;
        app.run_jobs().await;
        app.key(&["staff::general"]).await;
        owner.act(&ending, "reset-sign-in").await.ok();
        let bulk = json!({"action": "dates", "ids": [ending.id], "access_until": "2031-03-12"});
        let bulk =
            format!("bulk-actions/{}", id_in(&owner.post("/api/v1/bulk-actions", bulk).await.ok()));
        owner.post(&format!("/api/v1/{bulk}/apply"), json!({})).await.ok();
        for report in [
            json!({}),
            json!({"kind": "log", "action": "created"}),
            json!({"kind": "access", "on": "2031-03-01"}),
        ] {
            owner.post("/api/v1/exports", report).await.ok();
        }
        owner.post("/api/v1/exports", json!({"format": "xlsx"})).await.ok();
        let payroll = app.feed(json!({"name": "Payroll"})).await;
        let file = format!("{HR_HEADINGS}\n7,Eli,Fed,eli@uni.example,Finance,2019-09-16,,Active");
        payroll.send(file).await.has_status(202);
        let narrowed = Party::register(app).await.api();
        owner.patch(&narrowed, json!({"roles": ["staff::library"]})).await.ok();
        app.add("Lu Ma", json!({"access_until": "2031-06-30"})).await;
        // The owner has had today's digest, so this line waits for tomorrow's.
        let late = app.add("Mo Ek", json!({"access_until": "2031-03-10T09:00:01Z"})).await;
        app.set_clock("2031-03-03T09:00:01Z");
        sweep::handle(&app.services).await.unwrap();
        self.reads.extend([format!("{bulk}/rows"), bulk, format!("staff/{}", late.id)]);
    }

    pub async fn visits(mut self) -> Vec<Visit> {
        for person in self.owner.all("/api/v1/staff").await {
            self.reads.push(format!("staff/{}/events", id_in(&person)));
        }
        let read = |path| request(&format!("GET /api/v1/{path}"), &bearer(&self.owner), "");
        let waits = ["2031-03-03T10:00:00Z", "2031-03-04T09:00:00Z", "2031-03-20T09:00:00Z"];
        let waits = waits.map(|until| Visit::Wait { until: until.to_owned() });
        self.reads.iter().map(read).chain(self.sequel).chain(waits).collect()
    }
}
