//! A change that rests on what was read earlier.

use serde_json::json;

use crate::harness::{App, OWNER};

#[tokio::test]
async fn every_setting_has_a_tag_and_refuses_a_change_that_rests_on_an_old_one() {
    let app = App::start().await;
    let owner = app.owner().await;
    let library = json!({"name": "Library", "redirect_uris": ["https://library.example/in"]});
    let library = owner.post("/api/v1/apps", library).await.ok();
    let provider = json!({"name": "Campus", "issuer": "https://id.example", "client_id": "a", "client_secret": "b"});
    let provider = owner.post("/api/v1/identity-providers", provider).await.ok();
    let field =
        |label| json!({"label": label, "type": "text", "visible_by": [], "editable_by": []});
    let named = || ["One", "Two"].map(|name| json!({"name": name}));
    for (method, path, [first, second]) in [
        ("PUT", "roles/staff::lecturer".to_owned(), ["One", "Two"].map(|it| json!({"label": it}))),
        ("PUT", "fields/phone".to_owned(), ["One", "Two"].map(field)),
        ("PUT", "institution".to_owned(), ["1", "2"].map(|it| json!({"help_contact": it}))),
        ("PUT", "unused-accounts".to_owned(), [30, 60].map(|it| json!({"suspend_after_days": it}))),
        (
            "PUT",
            "sign-in-settings".to_owned(),
            [100, 200].map(|it| json!({"keep_sign_ins_days": it})),
        ),
        ("PUT", "invitation-settings".to_owned(), [false, true].map(|it| json!({"reminder": it}))),
        ("PATCH", format!("apps/{}", library["client_id"].as_str().unwrap()), named()),
        ("PATCH", format!("identity-providers/{}", provider["id"].as_str().unwrap()), named()),
        ("PATCH", app.feed(json!({})).await.path().replace("/api/v1/", ""), named()),
    ] {
        let path = format!("/api/v1/{path}");
        let change = |body, tag: &str| {
            owner.request(method.parse().unwrap(), &path).json(body).header("if-match", tag)
        };
        let read = owner.get(&path).await;
        let saved = change(&first, read.header("etag")).await;
        change(&second, read.header("etag")).await.refused(412, "stale");
        assert_eq!(owner.get(&path).await.header("etag"), saved.has_status(200).header("etag"));
        change(&second, saved.header("etag")).await.ok();
    }
    owner
        .put("/api/v1/roles/staff::new", json!({}))
        .header("if-match", "*")
        .await
        .refused(412, "stale");
}

#[tokio::test]
async fn a_form_says_what_is_saved_now_and_replaces_it_only_when_sent_again() {
    let app = App::start().await;
    let (owner, browser) = (app.owner().await, app.browser_of(OWNER).await);
    let page = browser.open("/settings/fields/phone/edit").await;
    let hidden = json!({"label": "Phone", "type": "text", "visible_by": ["staff::finance"], "editable_by": []});
    owner.put("/api/v1/fields/phone", hidden).await.ok();
    let readers = async || owner.get("/api/v1/fields/phone").await.ok()["visible_by"].take();

    let typed = [("label", "Telephone"), ("visible_by", "anyone"), ("editable_by", "")];
    let warned = browser.press(&page, "Save changes", &typed).await;
    warned.has_status(412).says("Saved now:</strong> Finance").says("value=\"Telephone\"");
    assert_eq!(readers().await, json!(["staff::finance"]));
    browser.press(&warned, "Save changes", &typed).await.says("was saved");
    assert_eq!(readers().await, json!(["anyone"]));
}

#[tokio::test]
async fn reactivating_waits_for_a_second_look_and_suspending_never_does() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-12-31"})).await;
    let page = browser.open(&format!("{}/suspend", ana.page())).await;
    app.edit(&ana, json!({"first_name": "Anna"})).await;
    browser.press(&page, "Suspend", &[]).await.says("is suspended");

    let page = browser.open(&format!("{}/reactivate", ana.page())).await;
    app.edit(&ana, json!({"access_until": "2031-06-30"})).await;
    let warned = browser.press(&page, "Reactivate", &[("access_until", "2031-12-31")]).await;
    warned.has_status(412).says("Saved now:</strong> 2031-06-30");
    assert_eq!(app.read(&ana).await["status"], "user::suspended");
}
