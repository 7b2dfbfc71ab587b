//! Files that say who has gone, or that leave them out.

use serde_json::json;

use super::*;
use crate::harness::{OWNER, Person};

fn file(rows: &[(&Person, &str)]) -> String {
    let rows = rows.iter().map(|(person, rest)| format!("\n{},{rest}", person.email));
    format!("Email,Enabled,Job title,End{}", rows.collect::<String>())
}

#[tokio::test]
async fn a_leaver_with_a_profile_is_suspended_as_by_hand_only_when_asked() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.join("Ana Silva", json!({})).await);
    let (ben, cy) = (app.add("Ben Okoro", json!({})).await, app.add("Cy Hale", json!({})).await);
    let file = file(&[(&ana.person, "False,,"), (&ben, "False,Porter,"), (&cy, "False,,soon")]);

    let unasked = Batch::import(&owner, &file).await;
    assert_eq!(unasked.preview["consequences"]["people"]["leaver"], 3);
    assert!(unasked.rows().await.iter().all(|row| row["leaver"] == true));
    owner.post(&format!("{}/apply", unasked.path), json!({})).await.refused(409, "has_errors");
    assert_eq!(unasked.apply_with(&app, json!({"skip_errors": true})).await, [0, 1, 1, 1]);
    assert_eq!(unasked.outcomes().await, ["unchanged", "update", "invalid"]);
    ana.get("/api/v1/me").await.ok();

    // Neither a bad date nor a change since the preview keeps anyone in.
    let asked =
        Batch::import_with(&owner, "file_name=march.csv", file.replace("Porter", "Dean")).await;
    app.edit(&ben, json!({"first_name": "Benedict"})).await;
    assert_eq!(asked.apply_with(&app, json!({"suspend_leavers": true})).await, [0, 3, 0, 0]);
    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    for person in [&ana.person, &ben, &cy] {
        let expected = json!({"causes": ["by_hand"], "reason": "Marked as gone in the imported file march.csv"});
        assert_eq!(app.read(person).await["suspension"], expected);
    }
    // While that file can be undone, a row in error says so again.
    assert_eq!(Batch::import(&owner, &file).await.preview["consequences"]["people"]["leaver"], 1);
    app.advance_to("2031-03-05T09:00:00Z").await;
    let later = Batch::import(&app.owner().await, &file).await;
    assert_eq!(later.preview["consequences"]["people"]["leaver"], 0);
}

#[tokio::test]
async fn active_lifts_no_suspension_and_a_leaver_is_never_reactivated() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    owner.post(&format!("{}/suspend", ana.api()), json!({})).await.ok();
    let ben = app.add("Ben Okoro", json!({"access_until": "2031-01-31"})).await;
    let import = Batch::import(&owner, file(&[(&ana, "True,,"), (&ben, "False,,none")])).await;
    import.apply_with(&app, json!({"reactivate_ended": true})).await;
    assert_eq!([app.causes(&ana).await, app.causes(&ben).await], [["by_hand"], ["access_ended"]]);
}

#[tokio::test]
async fn a_file_suspends_only_those_whom_its_uploader_could_and_not_an_addresss_next_holder() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let (ana, ben) = (app.add("Ana Silva", json!({})).await, app.add("Ben Okoro", json!({})).await);
    let file = format!(
        "Email,Forename,Surname,Status\n{OWNER},,,Left\n{},,,Left\n{},Alan,Shore,Left\n{},Ben,Wed,Left\nno address,,,Left",
        manager.person.email, ana.email, ben.email
    );
    let outcomes = Batch::import(&manager, file).await.outcomes().await;
    assert_eq!(outcomes, ["forbidden", "forbidden", "email_taken", "update", "invalid"]);
}

#[tokio::test]
async fn our_own_exports_status_changes_nobody_who_exists_and_invites_no_leaver() {
    let app = App::start().await;
    let (owner, ana) = (
        app.owner().await,
        app.add("Ana Silva", json!({"fields": {"job_title": "Dean\nof Law"}})).await,
    );
    owner.post(&format!("{}/suspend", ana.api()), json!({})).await.ok();
    let export = app.export(&owner, json!({})).await;
    owner.post(&format!("{}/reactivate", ana.api()), json!({})).await.ok();

    let again = Batch::import(&owner, &export).await;
    assert_eq!((&again.preview["warnings"], again.doubts().len()), (&json!([]), 0));
    assert_eq!(again.apply_with(&app, json!({"suspend_leavers": true})).await, [0, 0, 2, 0]);
    let elsewhere = export.replace(&ana.id, "").replace(&*ana.email, "new@uni.example");
    assert_eq!(counts(&Batch::import(&owner, elsewhere).await.preview), [0, 0, 2, 0]);
}

#[tokio::test]
async fn those_missing_from_a_file_are_listed_and_lead_to_a_bulk_action() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    let (ben, cy) = (app.add("Ben Okoro", json!({})).await, app.add("Cy Hale", json!({})).await);
    app.add("Di Ended", json!({"access_until": "2031-01-31"})).await;
    let import = Batch::import(&owner, file(&[(&ana, "True,,"), (&ben, "True,,soon")])).await;
    assert_eq!(column(&owner.all(&format!("{}/missing", import.path)).await, "id"), [&*cy.id]);

    let page = import.path.replace("/api/v1", "/settings") + "/missing";
    assert!(owner.get(&page).await.page().contains("Cy Hale"));
    let bulk = owner.submit(&page, &[("action", "suspend")]).await.redirect();
    assert!(owner.get(&bulk).await.page().contains("Suspend 1 person?"));
}

#[tokio::test]
async fn a_leavers_row_neither_widens_their_access_nor_renames_them() {
    let app = App::start().await;
    let dates = json!({"access_from": "2031-09-01", "access_until": "2032-06-30"});
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", dates).await);
    let file = format!(
        "Email,Forename,Surname,Status,Start,End,Role\n{},Ana,Costa,Left,2020-01-01,N/A,finance",
        ana.email
    );
    assert_eq!(Batch::import(&owner, file).await.apply(&app).await, [0, 0, 1, 0]);

    // Nor does a column that a released program expects to be ignored.
    let dated =
        |until| format!("email,Hire date,Termination date\n{},2020-01-01,{until}", ana.email);
    assert_eq!(Batch::import(&owner, dated("N/A")).await.outcomes().await, ["unchanged"]);
    let sooner = Batch::import(&owner, dated("2031-12-19")).await.rows().await;
    assert_eq!(
        sooner[0]["changes"],
        json!({"access_until": {"from": "2032-06-30", "to": "2031-12-19"}})
    );
}
