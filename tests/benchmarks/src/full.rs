//! A session check in an institution with every limit full, against one with none.

use anyhow::{Result, ensure};
use axum::http::{Method, StatusCode};
use serde_json::{Value, json};
use staffroom_services::clock::Clock;

use crate::{
    Options,
    client::{Client, json_of},
    meter::usage_of,
    report::{self, at_most, median},
    seed::{self, OWNER, Seed},
    servers::{Read, Server},
};

const MOST_TIMES: f64 = 1.5;
const ROUNDS: usize = 3;
const SECONDS: u32 = 4;

/// The caller is an owner, who holds every feature and so gets the longest reply.
pub async fn measure(options: &Options, seeds: &[Seed]) -> Result<()> {
    report::table(
        "A session check, with every limit full",
        &["", "Staff", "With none", "Full", "Ratio", "Goal"],
    );
    for seed in seeds {
        let row = |name, [none, full]: [f64; 2]| {
            let ratio = at_most(full / none, MOST_TIMES);
            println!("| {name} | {} | {none:.3} | {full:.3} | {ratio} |", seed.size);
        };
        row("Time in ms", times(options, seed).await?);
        row("Read units", units(seed).await?);
    }
    Ok(())
}

async fn times(options: &Options, seed: &Seed) -> Result<[f64; 2]> {
    let servers =
        [Server::staffroom(options, seed).await?, Server::staffroom(options, seed).await?];
    fill(&servers[1].client).await?;
    let mut times = [Vec::new(), Vec::new()];
    // The first round only warms them up.
    for round in 0..=ROUNDS {
        for (server, times) in servers.iter().zip(&mut times) {
            let rate = server.rate(Read::Session, SECONDS)?;
            server.check(Read::Session).await?;
            times.extend((round > 0).then_some(1000.0 / rate));
        }
    }
    Ok(times.map(median))
}

async fn units(seed: &Seed) -> Result<[f64; 2]> {
    let folder = seed.copy()?;
    let deployment = seed::open(folder.path(), Clock::system()).await?;
    let owner = Client::of(&deployment).signed_in(OWNER).await?;
    let check = async || owner.get("/api/v1/me").await.map(drop);
    let warm = async || {
        deployment.run_jobs().await;
        check().await?;
        anyhow::Ok(usage_of(&deployment, check()).await?.read_units)
    };
    let none = warm().await?;
    fill(&owner).await?;
    Ok([none, warm().await?])
}

/// Every count to its limit, and then choices until the limit on size.
async fn fill(owner: &Client) -> Result<()> {
    let features = |role, count| {
        Vec::from_iter((0..count).map(|n| format!("application{role}.feature_number_{n}")))
    };
    let field = |n, choices| {
        let choices =
            Vec::from_iter((0..choices).map(|choice| format!("国際教養学部 {n} {choice}")));
        let body = json!({"label": format!("所属{n}"), "type": "choice", "choices": choices, "visible_by": ["anyone"], "editable_by": ["admin"]});
        (format!("fields/f{n}"), body)
    };
    // Never called, as nobody is erased or signs in there.
    let nowhere = |n| format!("http://127.0.0.1:1/{n}");
    let (put, post) = (&Method::PUT, &Method::POST);
    until_full(owner, put, |n| {
        (format!("roles/staff::r{n}"), json!({"features": features(n, 10)}))
    })
    .await?;
    until_full(owner, put, |n| {
        ("roles/staff::finance".into(), json!({"features": features(100, n)}))
    })
    .await?;
    until_full(owner, put, |n| field(n, 1)).await?;
    until_full(owner, put, |n| {
        (format!("scopes/s{n}"), json!({"label": format!("国際教養学部 {n}")}))
    })
    .await?;
    until_full(owner, post, |n| {
        ("api-keys".into(), json!({"name": format!("Key {n}"), "roles": ["admin::people"]}))
    })
    .await?;
    until_full(owner, post, |n| {
        ("webhooks".into(), json!({"url": nowhere(n), "events": ["staff.erased"]}))
    })
    .await?;
    until_full(owner, post, |n| {
        let body = json!({"name": format!("Provider {n}"), "issuer": nowhere(n), "client_id": "a", "client_secret": "b"});
        ("identity-providers".into(), body)
    })
    .await?;
    until_full(owner, put, |n| field(n, 200)).await
}

async fn until_full(
    owner: &Client,
    method: &Method,
    request: impl Fn(usize) -> (String, Value),
) -> Result<()> {
    for (path, body) in (0..).map(request) {
        let reply = owner.send_json(method.clone(), &format!("/api/v1/{path}"), &body).await?;
        if reply.status() == StatusCode::CONFLICT {
            let problem: Value = serde_json::from_slice(reply.body())?;
            ensure!(problem["code"] == "limit_reached", "{path} gave {problem}");
            break;
        }
        json_of(reply)?;
    }
    Ok(())
}
