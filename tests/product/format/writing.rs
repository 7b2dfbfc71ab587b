//! Writing the fixture, which must hold and read every kind of item that the docs list.

use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex},
};

use serde_json::Value;
use staffroom::aws::TABLE;

use super::{fixture::Fixture, story::Story};
use crate::harness::App;

const ARCHITECTURE: &str = include_str!("../../../docs/architecture.md");

/// How the keys of each kind of item begin, by the table in the architecture's description.
fn kinds() -> BTreeSet<(&'static str, &'static str)> {
    let rows = ARCHITECTURE.split_once("| Partition key").unwrap().1.lines().skip(2);
    let starts = |cell: &'static str| {
        let keys = cell.split('`').skip(1).step_by(2);
        keys.map(|key| key.split(char::is_uppercase).next().unwrap())
    };
    let kinds = rows.take_while(|row| !row.is_empty()).flat_map(|row| {
        let cells = Vec::from_iter(row.split('|'));
        let sorts =
            if cells[2].contains('`') { Vec::from_iter(starts(cells[2])) } else { vec![""] };
        let with_sorts =
            move |partition| sorts.clone().into_iter().map(move |sort| (partition, sort));
        starts(cells[1]).flat_map(with_sorts)
    });
    kinds.collect()
}

fn is_of(item: &Value, (partition, sort): (&str, &str)) -> bool {
    let key = |name: &str| item[name]["S"].as_str().unwrap();
    key("pk").starts_with(partition) && key("sk").starts_with(sort)
}

/// Every item that the table gives out from now on.
fn watch_reads(app: &App) -> Arc<Mutex<Vec<Value>>> {
    let read = Arc::new(Mutex::new(Vec::new()));
    let seen = read.clone();
    app.aws.seam.intercept(move |call, next| {
        let seen = seen.clone();
        async move {
            let answer = next.run(call).await;
            let reply: Value = serde_json::from_slice(answer.0.body()).unwrap_or_default();
            let lists = [&reply["Items"], &reply["Responses"][TABLE]];
            let items = lists.into_iter().filter_map(Value::as_array).flatten();
            seen.lock().unwrap().extend(items.chain(reply.get("Item")).cloned());
            answer
        }
    });
    read
}

#[tokio::test]
#[ignore = "replaces the fixture, which must not change once its format has been released"]
async fn write_the_fixture() {
    let story = Story::told().await;
    let mut fixture = Fixture::of(&story.app);

    let app = fixture.open().await;
    let read = watch_reads(&app);
    for visit in story.visits().await {
        let outcome = visit.make(&app).await;
        fixture.visits.push((visit, outcome));
    }
    let (kinds, read) = (kinds(), read.lock().unwrap());
    for item in &fixture.items {
        assert!(kinds.iter().any(|kind| is_of(item, *kind)), "the docs do not list {item}");
    }
    let is_read = |item: &&Value| {
        read.iter().any(|read| ["pk", "sk"].iter().all(|key| read[key] == item[key]))
    };
    let read = Vec::from_iter(fixture.items.iter().filter(is_read));
    // These are for the stream, for a race, and for a write's condition.
    let never_read = [("outbox#", "wake"), ("batch#", "stop"), ("passkey#", "passkey")];
    let wanted = kinds.iter().filter(|kind| !never_read.contains(kind));
    let unread = Vec::from_iter(wanted.filter(|kind| !read.iter().any(|it| is_of(it, **kind))));
    assert!(unread.is_empty(), "the story must store these, and a visit read them: {unread:?}");
    fixture.write();
}
