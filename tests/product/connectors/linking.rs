//! Nobody else's account is ever taken for theirs.

use serde_json::{Value, json};

use super::{
    ANA, Site,
    directory::{APIS, Api},
};
use crate::harness::{App, OWNER, Person, profile};

const RECTOR: &str = "rita.rector@uni.example";

#[tokio::test]
async fn typing_the_rectors_address_does_not_close_the_rector() {
    for api in APIS {
        for (by_owner, last_day) in
            [(false, "2031-03-01"), (false, "2031-03-04"), (true, "2031-03-01")]
        {
            let site = Site::new(api).await;
            let rector = site.there().add(RECTOR, "Rita Rector");
            let manager = site.app.manager("Mo Manager", &[]).await;
            let adder = if by_owner { site.app.owner().await } else { manager };
            let added = adder
                .post("/api/v1/staff", profile("Rita Rector", json!({"access_until": last_day})));
            let person = Person::of(&added.await.ok());
            for _ in 0..3 {
                site.a_night().await;
            }
            assert!(
                !site.is_disabled(&rector) && site.there().writes.is_empty(),
                "{api:?} {last_day}"
            );
            assert_eq!(site.state(&person).await, "unconfirmed");
        }
    }
}

#[tokio::test]
async fn an_address_counts_if_it_is_verified_or_came_from_an_owner_a_feed_or_a_key() {
    let site = Site::new(Api::Graph).await;
    let (app, manager) = (&site.app, site.app.manager("Mo Manager", &[]).await);
    let add = async |by: &crate::harness::Client, name: &str| {
        site.there().add(&format!("{}@uni.example", name.replace(' ', ".").to_lowercase()), name);
        Person::of(&by.post("/api/v1/staff", profile(name, json!({}))).await.ok())
    };
    let (by_key, by_manager) =
        (add(&app.key(&["admin::people"]).await, "Kay Key").await, add(&manager, "Bo Ng").await);
    site.there().add("fay@uni.example", "Fay Feed");
    let file = format!(
        "{}\n1,Fay,Feed,fay@uni.example,Finance,2019-09-16,,Active",
        crate::harness::HR_HEADINGS
    );
    app.feed(json!({})).await.run(app, file).await;
    app.settle().await;
    let linked = app.owner().await.all(&format!("{}/accounts?state=open", site.path())).await;
    assert_eq!(
        crate::harness::column(&linked, "login"),
        ["fay@uni.example", &by_key.email, &site.ana.email]
    );

    // Nor may a manager learn whose account an address is.
    let seen = manager.all(&format!("{}/accounts", by_manager.api())).await.remove(0);
    assert_eq!(
        json!([seen["state"], seen["remote_id"], seen["login"]]),
        json!(["unconfirmed", null, null])
    );
    app.confirm(&by_manager).await;
    app.settle().await;
    assert_eq!(site.state(&by_manager).await, "open");
}

#[tokio::test]
async fn a_managers_new_address_takes_away_an_owners_word() {
    let site = Site::new(Api::Graph).await;
    let (person, manager) = (
        site.app.add("Rita Rector", json!({"email": "rr@uni.example"})).await,
        site.app.manager("Mo Manager", &[]).await,
    );
    site.there().add(RECTOR, "Rita Rector");
    manager.patch(&person.api(), json!({"email": RECTOR})).await.ok();
    site.act(&person, "suspend").await;
    assert_eq!(
        (site.account(&person).await["doubt"].take(), site.there().writes.len()),
        (json!("address"), 0)
    );
}

#[tokio::test]
async fn only_one_account_with_the_address_as_its_own_and_the_name_is_linked() {
    let doubt = async |api, prepare: fn(&mut super::Directory)| {
        let site = Site::new(api).await;
        prepare(&mut site.there());
        site.a_night().await;
        let bo = site.app.add("Bo Ng", json!({})).await;
        site.app.settle().await;
        site.act(&bo, "suspend").await;
        let account = site.account(&bo).await;
        assert_eq!(site.there().writes.is_empty(), account["state"] != "closing");
        account["doubt"].clone()
    };
    for api in APIS {
        assert_eq!(doubt(api, |it| drop(it.add("bo.ng@uni.example", "Bea Ng"))).await, "name");
        assert_eq!(doubt(api, |it| drop(it.add("BO.NG@uni.example", "BÖ NG"))).await, Value::Null);
    }
    let aliased = |it: &mut super::Directory| {
        let id = it.add("other@uni.example", "Bo Ng");
        it.user(&id).alias = Some("bo.ng@uni.example".to_owned());
    };
    assert_eq!(doubt(Api::Google, aliased).await, "alias");
    let shared = |it: &mut super::Directory| {
        it.add("bo.ng@uni.example", "Bo Ng");
        let id = it.add("admin-bo@uni.example", "Bo Ng");
        it.user(&id).mail = Some("bo.ng@uni.example".to_owned());
    };
    assert_eq!(doubt(Api::Graph, shared).await, "several");
}

#[tokio::test]
async fn an_account_is_linked_up_to_the_moment_that_access_ends_and_no_later() {
    let site = Site::new(Api::Graph).await;
    let (bo, cy) =
        (site.app.add("Bo Ng", json!({})).await, site.app.add("Cy Ito", json!({})).await);
    site.app.settle().await;
    let early = site.there().add(&bo.email, "Bo Ng");
    site.act(&bo, "suspend").await;
    site.act(&cy, "suspend").await;
    let newcomers = site.there().add(&cy.email, "Cy Ito");
    site.a_night().await;
    assert!(site.is_disabled(&early) && !site.is_disabled(&newcomers));
    assert_eq!(site.account(&cy).await["doubt"], "ended");
}

#[tokio::test]
async fn the_link_outlasts_a_new_address_and_one_account_has_one_profile() {
    let site = Site::new(Api::Google).await;
    let owner = site.app.owner().await;
    site.app.edit(&site.ana, json!({"email": "former@uni.example"})).await;
    let second = site.app.add("Ana Silva", json!({})).await;
    site.app.settle().await;
    assert_eq!(site.account(&second).await["doubt"], "taken");
    // By its address too, which Google takes for its id.
    for remote_id in [ANA, &second.email] {
        owner
            .put(&site.link_of(&second), json!({"remote_id": remote_id}))
            .await
            .refused(409, "account_taken");
    }
    site.act(&second, "suspend").await;
    assert!(!site.is_disabled(ANA));
    site.act(&site.ana, "suspend").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn an_owner_links_by_hand_and_unlinks_for_good() {
    let site = Site::new(Api::Scim).await;
    let (owner, link) = (site.app.owner().await, site.link_of(&site.ana));
    owner.delete(&link).await.has_status(204);
    owner.delete(&link).await.refused(404, "not_found");
    site.act(&site.ana, "suspend").await;
    site.a_night().await;
    assert!(site.account(&site.ana).await.is_null() && !site.is_disabled(ANA));
    assert_eq!(site.strays().await, [site.ana.email.as_str()]);

    let owner = site.app.owner().await;
    assert_eq!(
        owner.put(&link, json!({"remote_id": "../x"})).await.invalid_fields(),
        ["remote_id"]
    );
    assert_eq!(owner.put(&link, json!({"remote_id": ANA})).await.ok()["state"], "closing");
    site.app.settle().await;
    assert!(site.is_disabled(ANA) && site.strays().await.is_empty());
    assert_eq!(site.news(&site.ana).await, ["linked", "unlinked", "linked", "disabled"]);
}

#[tokio::test]
async fn an_owner_confirms_in_bulk_only_the_accounts_that_were_shown() {
    let app = App::start().await;
    let ended = json!({"access_until": "2031-03-01"});
    let (bo, cy) = (app.add("Bo Ng", ended.clone()).await, app.add("Cy Ito", ended).await);
    let site = Site::new_with_accounts(app, &[&bo, &cy], &["Bo Ng", "Cy Ito"]).await;
    let (browser, page) =
        (site.app.open_browser(OWNER).await, site.path().replace("/api/v1", "/settings"));
    assert!(browser.get(&page).await.page().contains("Their access had ended"));

    let ticks = [format!("{} u2", bo.id), format!("{} u2", cy.id)];
    let reply = browser.submit(&page, &[("link", &ticks[0]), ("link", &ticks[1])]).await;
    assert!(reply.text().contains("1 account was linked. 1 was not."), "{}", reply.text());
    site.app.settle().await;
    assert!(site.is_disabled("u2") && !site.is_disabled("u3"));
}

impl Site {
    async fn new_with_accounts(app: App, people: &[&Person], names: &[&str]) -> Self {
        let site = Self::previewing(app, Api::Graph, json!({})).await;
        people
            .iter()
            .zip(names)
            .for_each(|(person, name)| drop(site.there().add(&person.email, name)));
        site.order("start").await;
        site
    }
}

#[tokio::test]
async fn an_address_is_only_ever_text_to_the_other_system() {
    for api in APIS {
        let site = Site::new(api).await;
        for (address, name) in
            [("o'neil@uni.example", "Bo O'Neil"), ("$cy+x#y/z&w@uni.example", "Cy Ito")]
        {
            if api == Api::Google && address.contains('/') {
                continue;
            }
            let id = site.there().add(address, name);
            let person = site.app.add(name, json!({"email": address})).await;
            site.app.settle().await;
            assert_eq!(site.account(&person).await["remote_id"], id, "{api:?} {address}");
        }
        // Google answers 403 about another's domain.
        let visitor = site.app.add("Vi Os", json!({"email": "vi@elsewhere.example"})).await;
        site.app.settle().await;
        assert!(site.account(&visitor).await.is_null());
    }
}

#[tokio::test]
async fn no_later_change_by_a_manager_settles_a_doubt() {
    let site = Site::new(Api::Graph).await;
    let (app, manager) = (&site.app, site.app.manager("Mo Manager", &[]).await);
    site.there().add("j.smith@uni.example", "Jane Smith");
    let john = app.add("John Smith", json!({"email": "j.smith@uni.example"})).await;
    let leaver = app.add("Bo Ng", json!({"access_until": "2031-03-03"})).await;
    site.there().add(RECTOR, "Rita Rector");
    let rita =
        Person::of(&manager.post("/api/v1/staff", profile("Rita Rector", json!({}))).await.ok());
    site.a_night().await;
    site.there().add(&leaver.email, "Bo Ng");
    site.a_night().await;

    let manager = app.sign_in("mo.manager@uni.example").await;
    manager.patch(&john.api(), json!({"first_name": "Jane"})).await.ok();
    manager.post(&format!("{}/reactivate", leaver.api()), json!({"access_until": null})).await.ok();
    let mo = Person::of(&manager.get("/api/v1/me").await.ok());
    app.edit(&mo, json!({"roles": ["admin::owner"]})).await;
    site.a_night().await;
    for (person, doubt) in [(&john, "name"), (&leaver, "ended"), (&rita, "address")] {
        site.act(person, "suspend").await;
        assert_eq!(site.account(person).await["doubt"], doubt);
    }
    assert!(site.there().writes.is_empty());
    site.wait(10).await;
    let mail = site.alerts("is failing").await.concat();
    assert!(mail.contains("Rita Rector") && mail.contains("If it is theirs, link it"), "{mail}");
}

#[tokio::test]
async fn a_link_by_a_mistyped_address_follows_its_correction_until_they_have_verified_one() {
    for has_verified in [false, true] {
        let site = Site::new(Api::Scim).await;
        let (john, first) = site.add("John Smith", json!({})).await;
        if has_verified {
            site.app.confirm(&john).await;
            site.app.settle().await;
        }
        let second = site.there().add("john.smith2@uni.example", "John Smith");
        site.app.edit(&john, json!({"email": "john.smith2@uni.example"})).await;
        site.app.settle().await;
        site.act(&john, "suspend").await;
        assert_eq!(site.there().writes, [if has_verified { first } else { second }]);
    }
}
