//! Exporting everyone: the deployed `run-jobs` writes the file, and every row of it is checked.

use std::{collections::HashMap, fs, process::Command};

use anyhow::{Context, Result, ensure};
use axum::http::Method;
use serde_json::{Value, json};
use staffroom_rules::search::fold;
use staffroom_services::{clock::Clock, jobs::Lane};

use crate::{
    Options,
    client::{Client, text},
    lambda::{Invocation, Lambda},
    report::{self, at_most, median},
    seed::{self, OWNER, Seed},
};

const ROUNDS: usize = 5;

pub async fn measure(options: &Options, seeds: &[Seed]) -> Result<()> {
    report::table(
        &format!("Export, median of {ROUNDS}"),
        &["Staff", "File MB", "Peak MB", "Seconds"],
    );
    let mut times = Vec::new();
    for seed in seeds {
        let folder = seed.copy()?;
        let lambda = Lambda::over(seed::open(folder.path(), Clock::system()).await?).await?;
        let owner = Client::of(&lambda.deployment).signed_in(OWNER).await?;
        let entered: Vec<Value> = serde_json::from_slice(&fs::read(seed.entered())?)?;
        let (mut runs, mut file_mb) = (Vec::new(), 0.0);
        for _ in 0..ROUNDS {
            let (steps, file) = export(options, &lambda, &owner).await?;
            check(&file, &entered)?;
            runs.push(steps);
            file_mb = file.len() as f64 / 1e6;
        }
        let seconds =
            median(runs.iter().map(|run| run.iter().map(|step| step.milliseconds / 1000.0).sum()));
        let peak =
            median(runs.iter().map(|run| run.iter().map(|step| step.peak_mb).fold(0.0, f64::max)));
        println!("| {} | {file_mb:.1} | {peak:.0} | {seconds:.2} |", seed.size);
        times.push(seconds);
    }
    report::table("Growth of an export", &["Ratio", "Goal"]);
    println!("| {} |", at_most(times[1] / times[0], 11.0));
    Ok(())
}

/// Each step is a process of its own.
async fn export(
    options: &Options,
    lambda: &Lambda,
    owner: &Client,
) -> Result<(Vec<Invocation>, Vec<u8>)> {
    let id = text(&owner.post("/api/v1/exports", &json!({})).await?, "id")?;
    let mut steps = Vec::new();
    while let records = lambda.deployment.aws.table.stream.take(Lane::Urgent, 1)
        && !records.is_empty()
    {
        let function = Command::new(options.binary("run-jobs"));
        steps.push(lambda.invoke(function, &json!({"Records": records})).await?);
    }
    let url = text(&owner.get(&format!("/api/v1/exports/{id}")).await?, "url")?;
    let file = owner.send(Method::GET, &url, &[], String::new()).await?.into_body();
    Ok((steps, file.into()))
}

/// Everyone is there once, in order, and as entered.
fn check(file: &[u8], entered: &[Value]) -> Result<()> {
    let file = file.strip_prefix("\u{FEFF}".as_bytes()).context("it has no byte-order mark")?;
    let mut unseen: HashMap<_, _> = entered.iter().map(|one| (cell(&one["email"]), one)).collect();
    let mut previous = Default::default();
    for row in csv::Reader::from_reader(file).into_deserialize::<HashMap<String, String>>() {
        let row = row?;
        let place = (fold(&row["last_name"]), fold(&row["first_name"]));
        ensure!(previous <= place, "{row:?} is out of order");
        previous = place;
        if row["email"] == OWNER {
            continue;
        }
        let person = unseen.remove(&row["email"]).with_context(|| format!("{row:?} is extra"))?;
        let members =
            [person, &person["fields"]].into_iter().filter_map(Value::as_object).flatten();
        for (column, value) in members.filter(|(column, _)| *column != "fields") {
            ensure!(row.get(column) == Some(&cell(value)), "the {column} of {row:?} is wrong");
        }
    }
    ensure!(unseen.is_empty(), "{} people are missing", unseen.len());
    Ok(())
}

fn cell(value: &Value) -> String {
    match value {
        Value::Array(items) => Vec::from_iter(items.iter().map(cell)).join("; "),
        Value::String(text) if text.starts_with('+') => format!("'{text}"),
        _ => value.as_str().unwrap_or_default().to_owned(),
    }
}
