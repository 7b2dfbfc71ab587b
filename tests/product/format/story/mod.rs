//! A small institution that has every kind of item, and the visits that read them.

mod institution;

use serde_json::{Value, json};
use staffroom::aws::Service;
use staffroom_functions::background::sweep;
use staffroom_rules::value::Email;

use super::fixture::{Visit, ZONE};
use crate::{
    harness::{
        App, Authenticator, BASE_URL, Client, HR_HEADINGS, LOCALHOST, OWNER, PASSWORD, Passkey,
        START, hidden_value,
    },
    oidc::party::Party,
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
        story.passkey().await;
        story.forms().await;
        story.office().await;
        story.reviews().await;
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
        let app = App::builder().zone(ZONE).at("2031-02-10T09:00:00Z");
        let app = app.with(|it| it.base_url = LOCALHOST.to_owned()).start().await;
        // By the present, their erasure is near enough for the owner to have had notice.
        app.add("Ray Old", json!({"access_until": "2031-01-01"})).await;
        app.set_clock("2031-02-24T09:00:00Z");
        let pia = app.add("Pia Passkey", json!({})).await;
        Passkey::of(&pia).accept(&app, &app.browser(), &pia.email).await.page();
        let app = app.restart_with(|it| it.base_url = BASE_URL.to_owned()).await;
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
        owner.put("/api/v1/retention", json!({"staff_months": 1})).await.ok();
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
        let role = json!({"sponsor_days": 90, "approved_by": "admin::owner"});
        self.owner.put("/api/v1/roles/staff::scholar", role).await.ok();
        let scholar =
            json!({"roles": ["staff::scholar"], "access_until": "2031-04-30", "reason": "A visit"});
        let asked = sponsor.try_invite("Yul Ob", scholar).await.ok();
        self.sequel.extend([
            request(
                &format!("POST /api/v1/approvals/{}/approve", id_in(&asked)),
                &bearer(&self.owner),
                "{}",
            ),
            request("GET /api/v1/sponsored", &bearer(&sponsor), ""),
            request(
                "GET /sponsored/requests",
                &format!("cookie: {}", app.browser_of(&sponsor.person.email).await.cookies()),
                "",
            ),
            request(
                &format!("POST /api/v1/sponsored/{}/renew", guest.id),
                &bearer(&sponsor),
                renewal,
            ),
        ]);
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
