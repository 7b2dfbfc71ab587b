//! `kill -9` on the real command, at random moments under load. `KILLS` sets how many times.

use std::{collections::HashMap, env, sync::mpsc, thread, time::Duration};

use axum::http::Request;
use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;
use ureq::Agent;

use crate::harness::{OWNER, Receiver, Server, column, printed_link, profile};

const CLIENTS: usize = 4;
/// What is done to each person, as their history has it. Only some get as far as the last.
const STAGES: [&str; 3] = ["created", "updated", "suspended"];
const EVENTS: [&str; 3] = ["staff.created", "staff.updated", "staff.access_ended"];

struct Record {
    email: String,
    tried: usize,
    acknowledged: usize,
}

fn newcomer(email: &str) -> Value {
    profile("Ana Silva", json!({"email": email, "access_until": "2999-01-01"}))
}

/// `None` once the server is gone.
fn send(agent: &Agent, method: &str, url: &str, token: &str, body: &Value) -> Option<Value> {
    let request = Request::builder().method(method).uri(url);
    let request = request.header("authorization", format!("Bearer {token}")).body(body.to_string());
    let mut reply = agent.run(request.unwrap()).ok()?;
    let body = reply.body_mut().read_to_string().ok()?;
    assert!(reply.status().is_success(), "{method} {url}: {body}");
    Some(serde_json::from_str(&body).unwrap())
}

/// Adds, edits and suspends people until the server is gone.
fn work(url: &str, token: &str, name: &str, at_work: &mpsc::Sender<()>) -> Vec<Record> {
    let config = Agent::config_builder().proxy(None).http_status_as_error(false);
    let agent = config.timeout_global(Some(Duration::from_mins(5))).build().into();
    let mut records = Vec::new();
    for number in 0..10_000 {
        let email = format!("{name}-{number}@uni.example");
        let stages = [
            ("POST", "", newcomer(&email)),
            ("PATCH", "", json!({"first_name": "Anna"})),
            ("POST", "/suspend", json!({})),
        ];
        let record = records.push_mut(Record { email, tried: 0, acknowledged: 0 });
        let mut id = String::new();
        for (method, action, body) in &stages[..2 + number % 2] {
            record.tried += 1;
            let url = format!("{url}/api/v1/staff{id}{action}");
            let Some(reply) = send(&agent, method, &url, token, body) else { return records };
            id = format!("/{}", reply["id"].as_str().unwrap());
            record.acknowledged += 1;
            at_work.send(()).ok();
        }
    }
    records
}

fn everyone(server: &Server, token: &str) -> HashMap<String, Value> {
    let (mut staff, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(after) = cursor {
        let page = server.get(&format!("/api/v1/staff?limit=200&cursor={after}"), token);
        staff.extend(page["items"].as_array().unwrap().iter().cloned());
        cursor = page["next_cursor"].as_str().map(str::to_owned);
    }
    column(&staff, "email").into_iter().zip(staff).collect()
}

/// How many stages are stored, each of them whole.
fn stages_of(person: &Value, server: &Server, token: &str) -> usize {
    let [id, email] = ["id", "email"].map(|member| person[member].as_str().unwrap());
    let is_suspended = person["status"] == "user::suspended";
    let stages = 1 + usize::from(person["first_name"] == "Anna") + usize::from(is_suspended);
    let events = server.get(&format!("/api/v1/staff/{id}/events"), token);
    let mut history = column(events["items"].as_array().unwrap(), "action");
    history.retain(|action| action != "invitation_sent");
    history.reverse();
    assert_eq!(history, STAGES[..stages], "{person}");
    if !is_suspended {
        assert!(!server.mail(email).is_empty(), "{person}");
        assert_eq!(person["invitation"]["state"], "sent", "{person}");
    }
    stages
}

/// The types of each person's events, in order. One may come again, but never after a later one.
fn events_of_each(receiver: &Receiver) -> HashMap<String, Vec<String>> {
    let (mut events, mut last) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
    for (headers, body) in receiver.take_posts() {
        let (event, id): (Value, _) =
            (serde_json::from_str(&body).unwrap(), &headers["webhook-id"]);
        let person = event["data"]["id"].as_str().unwrap().to_owned();
        if last.insert(person.clone(), id.clone()).as_ref() != Some(id) {
            events.entry(person).or_default().push(event["type"].as_str().unwrap().to_owned());
        }
    }
    events
}

#[test]
fn killing_the_server_under_load_loses_nothing_that_was_acknowledged() {
    let kills = env::var("KILLS").map_or(5, |kills| kills.parse().unwrap());
    let (data, mut rng, mut records) = (TempDir::new().unwrap(), Rng::with_seed(1), Vec::new());
    let mut server = Server::start(data.path(), &[]);
    let token = &server.confirm(printed_link(&server.output).unwrap(), OWNER);
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let receiver = runtime.block_on(Receiver::start());
    server.send("POST /api/v1/webhooks", token, json!({"url": receiver.address})).has_status(201);

    for kill in 0..kills {
        let (url, (at_work, progress)) = (&server.url.clone(), mpsc::channel());
        thread::scope(|scope| {
            let clients = Vec::from_iter((0..CLIENTS).map(|client| {
                let at_work = at_work.clone();
                scope.spawn(move || work(url, token, &format!("p{kill}-{client}"), &at_work))
            }));
            drop(at_work);
            progress.iter().nth(rng.usize(..40)).expect("the clients stopped early");
            thread::sleep(Duration::from_micros(rng.u64(..30_000)));
            drop(server);
            records.extend(clients.into_iter().flat_map(|client| client.join().unwrap()));
        });
        server = Server::start(data.path(), &[]);
    }
    server.send("POST /_local/settle", "", "").has_status(204);

    let staff = everyone(&server, token);
    let events = events_of_each(&receiver);
    let schedules = server.get("/_local/schedules.json", "").to_string();
    for Record { email, tried, acknowledged } in &records {
        let person = staff.get(email);
        let stored = person.map_or(0, |person| stages_of(person, &server, token));
        assert!((*acknowledged..=*tried).contains(&stored), "{email}: {stored} of {acknowledged}");
        assert!(person.is_none_or(|person| schedules.contains(person["id"].as_str().unwrap())));
        let told = person.map_or(&[][..], |person| &events[person["id"].as_str().unwrap()]);
        assert_eq!(told, &EVENTS[..stored], "{email}");
        let again = server.send("POST /api/v1/staff", token, newcomer(email));
        again.has_status(if person.is_some() { 409 } else { 201 });
    }
    let acknowledged: usize = records.iter().map(|record| record.acknowledged).sum();
    println!("{kills} kills, {acknowledged} acknowledged changes");
}
