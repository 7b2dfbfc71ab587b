//! `staffroom serve` under load: beside better-auth, beside itself at a tenth of the size, and
//! while passwords are being hashed.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use futures_util::future::try_join_all;
use serde_json::{Value, json};
use staffroom_services::clock::Clock;

use crate::{
    Options,
    client::{Client, text},
    meter::usage_of,
    report::{self, at_least, at_most, median, milliseconds_since},
    seed::{self, OWNER, Seed},
    servers::{Read, Server},
    staff,
};

/// Each with its goal at each size, as a multiple of better-auth's rate.
const READS: [(&str, Read, [f64; 2]); 3] = [
    ("Session check", Read::Session, [10.0, 10.0]),
    ("First page of 50", Read::List, [5.0, 15.0]),
    ("Name search", Read::Search, [4.0, 15.0]),
];
const ROUNDS: usize = 3;
const SECONDS: u32 = 4;
const ACTIONS: usize = 200;
const MOST_GROWTH: f64 = 1.3;
const MOST_UNITS_A_PAGE: f64 = 60.0;
const SIGN_INS_AT_ONCE: usize = 64;
const SIGNING_IN_FOR: Duration = Duration::from_secs(5);

/// The milliseconds that something takes at each size.
type Growth = (&'static str, Vec<f64>);

pub async fn measure(options: &Options, seeds: &[Seed]) -> Result<()> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for seed in seeds {
        ours.push(Server::staffroom(options, seed).await?);
        theirs.push(Server::better_auth(seed).await?);
    }
    let mut growth = reads(seeds, &ours, &theirs).await?;
    first_page_units(seeds).await?;

    report::table(
        "Resident MB after those runs",
        &["Staff", "Staffroom", "better-auth", "Times smaller", "Goal"],
    );
    for ((seed, ours), theirs) in seeds.iter().zip(&ours).zip(theirs) {
        let (ours, theirs) = (ours.process.resident_mb()?, theirs.process.resident_mb()?);
        println!("| {} | {ours:.0} | {theirs:.0} | {} |", seed.size, at_least(theirs / ours, 3.0));
    }

    growth.extend(actions(seeds, &ours).await?);
    report::table("Growth, in ms", &["", "5,000 staff", "50,000 staff", "Ratio", "Goal"]);
    for (name, times) in growth {
        let ratio = at_most(times[1] / times[0], MOST_GROWTH);
        println!("| {name} | {:.2} | {:.2} | {ratio} |", times[0], times[1]);
    }
    sign_ins(&ours[1]).await
}

async fn reads(seeds: &[Seed], ours: &[Server], theirs: &[Server]) -> Result<Vec<Growth>> {
    report::table(
        &format!("Requests a second, median of {ROUNDS} runs of {SECONDS} s"),
        &["", "Staff", "Staffroom", "better-auth", "Times as many", "Goal"],
    );
    let servers = Vec::from_iter(ours.iter().chain(theirs));
    let mut growth = Vec::new();
    for (name, read, goals) in READS {
        let mut rates = vec![Vec::new(); servers.len()];
        // The first round only warms them up, which Node's compiler needs.
        for round in 0..=ROUNDS {
            for (server, rates) in servers.iter().zip(&mut rates) {
                let rate = server.rate(read, SECONDS)?;
                // This also waits for the requests that wrk left unanswered.
                server.check(read).await?;
                rates.extend((round > 0).then_some(rate));
            }
        }
        let rates = Vec::from_iter(rates.into_iter().map(median));
        let (ours, theirs) = rates.split_at(seeds.len());
        for (at, seed) in seeds.iter().enumerate() {
            let ratio = at_least(ours[at] / theirs[at], goals[at]);
            println!("| {name} | {} | {:.0} | {:.0} | {ratio} |", seed.size, ours[at], theirs[at]);
        }
        growth.push((name, ours.iter().map(|rate| 1000.0 / rate).collect()));
    }
    Ok(growth)
}

async fn first_page_units(seeds: &[Seed]) -> Result<()> {
    report::table("The first page of 50", &["", "Staff", "Function", "Read units", "Goal"]);
    for seed in seeds {
        let folder = seed.copy()?;
        let open = async || seed::open(folder.path(), Clock::system()).await;
        let token = Client::of(&open().await?).signed_in(OWNER).await?.token;
        for path in ["/api/v1/staff?limit=50", "/settings/staff"] {
            // Opened again, so that it holds no catalog, index or profile.
            let deployment = open().await?;
            let mut owner = Client::of(&deployment);
            owner.token.clone_from(&token);
            for state in ["Cold", "Warm"] {
                let usage =
                    usage_of(&deployment, async { owner.get(path).await.map(drop) }).await?;
                let units = at_most(usage.read_units, MOST_UNITS_A_PAGE);
                println!("| {path} | {} | {state} | {units} |", seed.size);
            }
        }
    }
    Ok(())
}

/// One request at a time, taking turns between the sizes.
async fn actions(seeds: &[Seed], servers: &[Server]) -> Result<Vec<Growth>> {
    let mut times =
        ["Create", "Suspend", "Idle sweep"].map(|name| (name, vec![Vec::new(); seeds.len()]));
    for n in 0..ACTIONS {
        for (at, (seed, server)) in seeds.iter().zip(servers).enumerate() {
            let mut timed = async |action: usize, path: &str, body: Value| {
                // The jobs of the action before must not run during this one.
                server.client.post("/_local/settle", &json!({})).await?;
                let started = Instant::now();
                let reply = server.client.post(path, &body).await;
                times[action].1[at].push(milliseconds_since(started));
                reply
            };
            let person = timed(0, "/api/v1/staff", staff::person(seed.size + n)).await?;
            timed(1, &format!("/api/v1/staff/{}/suspend", text(&person, "id")?), json!({})).await?;
            timed(2, "/_local/settle", json!({})).await?;
        }
    }
    Ok(times.map(|(name, sizes)| (name, sizes.into_iter().map(median).collect())).into())
}

/// Each sign-in is for another unknown address, so that all are hashed and none is told to wait.
async fn sign_ins(server: &Server) -> Result<()> {
    // Each has an account, as failures from one address would soon be refused unhashed.
    let mut addresses = Vec::new();
    for n in 0..SIGN_INS_AT_ONCE {
        let email = format!("regular{n}@uni.example");
        let mut person = staff::person(n);
        (person["email"], person["access_from"]) = (json!(email), Value::Null);
        server.client.post("/api/v1/staff", &person).await?;
        server.client.post("/_local/settle", &json!({})).await?;
        let link = server.client.invitation_to(&email).await?;
        server.client.confirm(&link.context("no invitation was sent")?).await?;
        addresses.push(email);
    }
    let (quiet, made) = (session_checks(&server.client).await?, Cell::new(0));
    let started = Instant::now();
    let sign_in = async |email: &String| {
        while started.elapsed() < SIGNING_IN_FOR {
            server.client.signed_in(email).await?;
            made.update(|made| made + 1);
        }
        Ok(())
    };
    let signing_in = try_join_all(addresses.iter().map(sign_in));
    let (_, busy) = tokio::try_join!(signing_in, session_checks(&server.client))?;
    let rate = f64::from(made.get()) / started.elapsed().as_secs_f64();

    report::table("A session check, in ms", &["", "Median", "99th percentile"]);
    for (name, times) in
        [("Alone", quiet), (&format!("During {SIGN_INS_AT_ONCE} sign-ins at once"), busy)]
    {
        println!(
            "| {name} | {:.2} | {:.2} |",
            times[times.len() / 2],
            times[times.len() * 99 / 100]
        );
    }
    println!("\n{rate:.0} sign-ins a second. Peak memory {:.0} MB.", server.process.peak_mb()?);
    Ok(())
}

/// Their times in order, a hundred or so each second.
async fn session_checks(client: &Client) -> Result<Vec<f64>> {
    let (begun, mut times) = (Instant::now(), Vec::new());
    while begun.elapsed() < SIGNING_IN_FOR {
        let started = Instant::now();
        client.get("/api/v1/me").await?;
        times.push(milliseconds_since(started));
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    times.sort_by(f64::total_cmp);
    Ok(times)
}
