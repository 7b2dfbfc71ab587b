//! A save that ends access or makes an owner is asked about first.

use serde_json::json;

use crate::harness::{App, OWNER};

#[tokio::test]
async fn nothing_is_saved_until_it_is_confirmed_and_going_back_keeps_what_was_typed() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let role_ends = [("roles", "staff::finance"), ("roles_until.staff::finance", "2030-06-30")];
    for (name, typed, button, member, after) in [
        (
            "Ana A",
            &[("access_until", "2030-06-30")][..],
            "End their access",
            "status",
            json!("user::suspended"),
        ),
        (
            "Ben B",
            &[("access_from", "2032-03-01")],
            "Pause their access",
            "status",
            json!("user::inactive"),
        ),
        (
            "Cy C",
            &[("roles", "admin::owner")],
            "Make them an owner",
            "roles",
            json!(["staff::general", "admin::owner"]),
        ),
        ("Di D", &role_ends, "End the role", "roles", json!(["staff::general"])),
    ] {
        let person =
            app.join(name, json!({"roles": ["staff::general", "staff::finance"]})).await.person;
        let (before, edit) =
            (app.read(&person).await, browser.open(&format!("{}/edit", person.page())).await);
        let typed = [&[("first_name", "Typed"), ("roles", "staff::general")][..], typed].concat();

        let question = browser.press(&edit, "Save changes", &typed).await;
        browser
            .press(&question, button, &[("back", "on")])
            .await
            .says("value=\"Typed\"")
            .says("What will happen");
        assert_eq!(app.read(&person).await, before);

        browser.press(&question, button, &[]).await.says("Your changes were saved");
        assert_eq!(app.read(&person).await[member], after, "{button}");
    }
}

#[tokio::test]
async fn adding_an_owner_is_confirmed_and_an_ordinary_save_is_not() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let typed = [
        ("first_name", "Ana"),
        ("last_name", "Silva"),
        ("email", "ana@uni.example"),
        ("roles", "admin::owner"),
    ];
    let question =
        browser.press(&browser.open("/settings/staff/new").await, "Add Staff", &typed).await;
    assert!(app.mail("ana@uni.example").await.is_empty());
    browser
        .press(question.says("Make Ana Silva an owner?"), "Make them an owner", &[])
        .await
        .says("was added");

    let ben = app.join("Ben Berg", json!({"access_until": "2031-12-31"})).await.person;
    let edit = browser.open(&format!("{}/edit", ben.page())).await;
    let typed = [("roles", "staff::general"), ("access_until", "2031-03-03")];
    browser.press(&edit, "Save changes", &typed).await.says("Your changes were saved");
}

#[tokio::test]
async fn a_wrong_year_is_asked_about_before_someone_is_added() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let ana = [
        ("first_name", "Ana"),
        ("last_name", "Silva"),
        ("email", "ana@uni.example"),
        ("roles", "staff::finance"),
    ];
    for (slip, question) in [
        (("access_until", "2030-06-30"), "Add Ana Silva with no access?"),
        (
            ("roles_until.staff::finance", "2030-06-30"),
            "do not get it. They are left with General.",
        ),
        (("access_until", "2207-06-30"), "30 June 2207 is more than ten years away"),
        (("access_from", "2207-06-30"), "30 June 2207 is more than ten years away"),
    ] {
        let (page, typed) =
            (browser.open("/settings/staff/new").await, [&ana[..], &[slip]].concat());
        browser.press(&page, "Add Staff", &typed).await.says(question);
    }
    assert!(app.owner().await.all("/api/v1/staff?q=ana").await.is_empty());
}

#[tokio::test]
async fn between_terms_the_question_has_the_typed_date_and_the_term_that_is_lost() {
    let app = App::start().await;
    let later = json!([{"access_from": "2031-09-01", "access_until": "2031-12-19"}]);
    let ana =
        app.add("Ana Silva", json!({"access_until": "2031-03-31", "later_windows": later})).await;
    let browser = app.browser_of(OWNER).await;
    let term = [
        ("later_from_1", "2031-09-01"),
        ("later_until_1", "2031-12-19"),
        ("roles", "staff::general"),
    ];
    let corrected =
        [&term[..], &[("access_until", "2031-04-30"), ("later_terms", "remove")]].concat();
    let edit = format!("{}/edit", ana.page());
    browser.press(&browser.open(&edit).await, "Save changes", &corrected).await.says("were saved");
    assert_eq!(app.read(&ana).await["later_windows"], later);

    app.advance_to("2031-06-02T09:00:00Z").await;
    let browser = app.browser_of(OWNER).await;
    let typed = [
        ("roles", "staff::general"),
        ("later_from_1", ""),
        ("access_from", "2031-09-01"),
        ("access_until", "2031-05-15"),
    ];
    browser
        .press(&browser.open(&edit).await, "Save changes", &typed)
        .await
        .says("The last day that you gave, 15 May 2031, has passed")
        .says("cancelled: 1 September 2031 to 19 December 2031");
}
