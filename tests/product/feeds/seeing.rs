//! What a feed's secret opens, and who sees its runs.

use chrono::TimeDelta;
use serde_json::json;

use super::{Campus, IDA, TOM, file};
use crate::{
    harness::{Feed, HR_HEADINGS},
    routes::{Attempt, OpenTo, Scene, table},
};

#[tokio::test]
async fn the_secret_opens_nothing_but_its_own_runs() {
    let Campus { app, feed, .. } = &Campus::new().await;
    let scene = Scene { app, caller: &feed.client };
    let is_its_own = |route: &str| {
        route.contains("/runs") && (route.starts_with("GET /api") || route.ends_with("/runs"))
    };
    for row in table().iter().filter(|row| row.is_api() && row.open_to != OpenTo::Anyone) {
        let reply = row.request(&scene, &Attempt::at(&feed.id)).await;
        assert_eq!(reply.status != 401, is_its_own(row.route), "{reply}");
    }

    let other = app.feed(json!({"name": "Casuals"})).await;
    let run = other.run(app, file(&[TOM])).await;
    let stranger = Feed { id: other.id.clone(), client: feed.client.clone() };
    stranger.send(file(&[IDA])).await.has_status(404);
    for path in [format!("{}/runs", other.path()), other.path_of(&run), feed.path_of(&run)] {
        feed.client.get(&path).await.has_status(404);
    }
    let owner = app.owner().await;
    Feed { id: feed.id.clone(), client: owner.clone() }.send(file(&[IDA])).await.has_status(403);

    let secret =
        owner.post(&format!("{}/secret", feed.path()), json!({})).await.ok()["secret"].take();
    feed.send(file(&[IDA])).await.has_status(401);
    let renewed = Feed { id: feed.id.clone(), client: owner.with_token(secret.as_str().unwrap()) };
    renewed.send(file(&[TOM])).await.has_status(202);
    owner.delete(&feed.path()).await.has_status(204);
    renewed.send(file(&[IDA])).await.has_status(401);
    app.run_jobs().await;
    app.sign_in("ida@uni.example").await;
}

#[tokio::test]
async fn a_manager_sees_runs_for_30_days_without_hidden_fields_or_erased_people() {
    let Campus { app, feed, ida, .. } = &Campus::new().await;
    let (owner, manager) = (app.owner().await, app.manager("Max Manager", &[]).await);
    let grade = json!({"label": "Grade", "type": "number", "visible_by": ["admin"], "editable_by": ["admin"]});
    owner.put("/api/v1/fields/grade", grade).await.ok();
    let graded = format!("{HR_HEADINGS},Grade\n{IDA},4711\n{TOM},zqxw\n");
    let import = app.preview_for_feed(&graded, json!({"columns": {"4": "roles"}})).await;
    owner.patch(&feed.path(), json!({"import_id": import})).await.ok();
    let path = feed.path_of(&feed.run(app, &graded).await);
    let seen_by = async |email: &str| {
        let page = app
            .open_browser(email)
            .await
            .get(&format!("{}?action=", path.replace("api/v1", "settings")))
            .await
            .page();
        format!("{page}{}", app.sign_in(email).await.get(&format!("{path}/rows")).await.ok())
    };

    let (all, some) = (seen_by(super::OWNER).await, seen_by(&manager.person.email).await);
    assert!(all.contains("4711") && all.contains("zqxw") && some.contains("ida@uni.example"));
    assert!(!some.contains("4711") && !some.contains("zqxw") && !some.contains("0102"));
    for action in ["suspend", "erase"] {
        owner.act(ida, action).await.ok();
    }
    assert!(!seen_by(super::OWNER).await.contains("ida@uni.example"));
    assert!(
        app.aws.table.items().unwrap().iter().all(|item| !format!("{item:?}").contains("ida@uni"))
    );

    app.advance_by(TimeDelta::days(30) - TimeDelta::seconds(1)).await;
    feed.client.get(&path).await.ok();
    app.advance_by(TimeDelta::seconds(1)).await;
    feed.client.get(&path).await.has_status(404);
}

#[tokio::test]
async fn history_names_the_feed_and_its_run() {
    let campus = Campus::new().await;
    let run = campus.night(&[TOM]).await;
    let event = campus.app.events(&campus.ida).await.pop().unwrap();
    let seen = json!([event["action"], event["key_name"], event["reason"], event["via"]]);
    let via = json!({"kind": "feed", "id": run["id"]});
    assert_eq!(seen, json!(["suspended", "Workday", "Missing from the feed “Workday”", via]));
}
