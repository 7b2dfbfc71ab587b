//! Many people at once. `tests/benchmarks` has the times.

use std::{collections::BTreeSet, time::Duration};

use serde_json::json;
use staffroom_services::jobs::Lane;

use super::{Batch, starters};
use crate::harness::{App, column};

#[tokio::test]
async fn an_invitation_made_by_hand_waits_for_neither_an_import_nor_its_mail() {
    let app = App::start().await;
    let owner = app.owner().await;
    Batch::import(&owner, starters(100, "")).await.start(json!({})).await;
    // Two calls a row, so that no machine can finish the import in one step.
    app.aws.seam.set_delay(Duration::from_millis(10));
    let adding = app.add("Ana Silva", json!({}));
    app.interrupt(app.run_lane(Lane::Urgent), "GetObject", adding).await;

    let mails = app.aws.inbox.all(None).await.unwrap();
    assert_eq!(mails.last().unwrap().to, "ana.silva@uni.example");
    assert!(mails.iter().all(|mail| !mail.to.starts_with("starter")));
    let newest_first = column(&owner.all("/api/v1/events?limit=200").await, "action");
    let added_later = newest_first.iter().take_while(|action| *action == "created").count();
    assert!((1..100).contains(&added_later), "{newest_first:?}");
}

#[tokio::test(flavor = "multi_thread")]
async fn two_thousand_people_who_start_at_one_midnight_are_all_activated_and_invited() {
    let app = App::builder().zone("Europe/London").start().await;
    Batch::import(&app.owner().await, starters(2000, "2031-09-15")).await.apply(&app).await;
    let invited = async || {
        let mails = app.aws.inbox.all(None).await.unwrap().into_iter();
        mails
            .filter(|mail| mail.to.starts_with("starter") && mail.link().is_some())
            .map(|mail| mail.to)
            .collect::<Vec<_>>()
    };
    app.advance_to("2031-09-14T22:59:59Z").await;
    assert_eq!(invited().await.len(), 0);

    app.advance_to("2031-09-14T23:00:00Z").await;
    let invited = invited().await;
    assert_eq!((invited.len(), invited.iter().collect::<BTreeSet<_>>().len()), (2000, 2000));
    let staff = app
        .owner()
        .await
        .all("/api/v1/staff?role=staff::lecturer&status=active&invitation=sent&limit=200")
        .await;
    assert_eq!(column(&staff, "activated_at"), ["2031-09-14T23:00:00Z"; 2000]);
}
