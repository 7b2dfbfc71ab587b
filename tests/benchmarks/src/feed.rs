//! How long a feed's run takes, from sending the file until it is done.

use std::{
    io::Write,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use axum::http::Method;
use flate2::{Compression, write::GzEncoder};
use serde_json::{Value, json};

use crate::{
    Options,
    client::{Client, json_of, text},
    report::{self, at_most, median},
    seed::Seed,
    servers::Server,
};

const ROUNDS: usize = 3;

pub async fn measure(options: &Options, seeds: &[Seed]) -> Result<()> {
    report::table(
        &format!("A feed that lists everyone, median of {ROUNDS} but for the first"),
        &["Staff", "Gzipped MB", "First run in seconds", "A run that changes nobody", "Goal"],
    );
    for seed in seeds {
        let server = Server::staffroom(options, seed).await?;
        let staff: Vec<Value> = serde_json::from_slice(&std::fs::read(seed.entered())?)?;
        let (path, sender) = feed(&server.client, file(&staff[..100])?).await?;
        let mut packed = GzEncoder::new(Vec::new(), Compression::default());
        packed.write_all(&file(&staff)?)?;
        let (packed, mut times) = (packed.finish()?, Vec::new());
        for _ in 0..=ROUNDS {
            let started = Instant::now();
            let mut run = json_of(sender.send(Method::POST, &path, &[], packed.clone()).await?)?;
            while run["status"] == "running" {
                tokio::time::sleep(Duration::from_millis(100)).await;
                run = sender.get(&format!("{path}/{}", text(&run, "id")?)).await?;
            }
            times.push(started.elapsed().as_secs_f64());
            ensure!(
                run["status"] == "done" && run["counts"]["unchanged"] == staff.len(),
                "the run was {run}"
            );
        }
        let (megabytes, first) = (packed.len() as f64 / 1e6, times.remove(0));
        println!(
            "| {} | {megabytes:.1} | {first:.1} | {} |",
            seed.size,
            at_most(median(times), 30.0)
        );
    }
    Ok(())
}

/// The path of a new feed's runs, and a client that has its secret.
async fn feed(owner: &Client, sample: Vec<u8>) -> Result<(String, Client)> {
    let path = "/api/v1/imports?default_roles=staff::general";
    let preview = json_of(owner.send(Method::POST, path, &[], sample).await?)?;
    let body = json!({"name": "HR", "import_id": preview["id"], "lists_everyone": true});
    let feed = owner.post("/api/v1/feeds", &body).await?;
    let mut sender = owner.clone();
    sender.token = text(&feed, "secret")?;
    Ok((format!("/api/v1/feeds/{}/runs", text(&feed, "id")?), sender))
}

fn file(staff: &[Value]) -> Result<Vec<u8>> {
    const COLUMNS: [(&str, &str); 10] = [
        ("Employee ID", "/fields/employee_number"),
        ("First name", "/first_name"),
        ("Last name", "/last_name"),
        ("Email", "/email"),
        ("Role", "/roles/0"),
        ("Scope", "/scopes/0"),
        ("Hire date", "/access_from"),
        ("Termination date", "/access_until"),
        ("Job title", "/fields/job_title"),
        ("Department", "/fields/department"),
    ];
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(COLUMNS.map(|(heading, _)| heading).iter().chain(&["Status"]))?;
    for person in staff {
        let cells =
            COLUMNS.map(|(_, at)| person.pointer(at).and_then(Value::as_str).unwrap_or_default());
        csv.write_record(cells.iter().chain(&["Active"]))?;
    }
    Ok(csv.into_inner()?)
}
