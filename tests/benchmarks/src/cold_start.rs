//! From starting each HTTP function, and `deliver`, to its first reply, beside Node and a bare function.

use std::{collections::BTreeMap, fs, process::Command};

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use staffroom_functions::http::HTTP_FUNCTIONS;
use staffroom_services::clock::Clock;

use crate::{
    Options, ROOT,
    client::{Client, text},
    lambda::{Invocation, Lambda},
    peer_file,
    report::{self, at_least, median},
    scratch::Scratch,
    seed, staff,
};

const ROUNDS: usize = 15;
const NODE: &str = "Node, one GetItem";
const BARE: &str = "bare-function";
/// A logout waits for it to start.
const DELIVER: &str = "deliver";
const SAMPLE_STAFF_ID: &str = "0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e";
const MOST_MB: f64 = 20.0;

pub async fn measure(options: &Options) -> Result<()> {
    let folder = Scratch::new()?;
    let lambda = Lambda::over(seed::open(folder.path(), Clock::system()).await?).await?;
    let owner = seed::first_owner(&lambda.deployment).await?;
    let key = json!({"name": "Directory", "roles": ["admin::people"]});
    let api_key = text(&owner.post("/api/v1/api-keys", &key).await?, "secret")?;
    let mut scene = Scene { lambda, owner, api_key, people: 0 };
    let names = Vec::from_iter(
        [NODE, BARE, DELIVER].into_iter().chain(HTTP_FUNCTIONS.map(|(name, _)| name)),
    );

    let mut runs = BTreeMap::<_, Vec<_>>::new();
    // In rounds, so that a slow moment falls on all alike.
    for name in names.iter().cycle().take(ROUNDS * names.len()) {
        runs.entry(name).or_default().push(scene.start(options, name).await?);
    }

    report::table(
        &format!("Cold start, median of {ROUNDS}"),
        &["Function", "AWS calls", "ms", "Peak MB", "Times faster than Node", "Goal"],
    );
    let time = |name| median(runs[name].iter().map(|(run, _)| run.milliseconds));
    for name in &names {
        let peak = runs[name].iter().map(|(run, _)| run.peak_mb).fold(0.0, f64::max);
        let calls = median(runs[name].iter().map(|(_, calls)| *calls as f64));
        let (mark, speed) = match *name {
            NODE | BARE => ("", " | ".to_owned()),
            _ => (
                if peak < MOST_MB { "" } else { ": MISSED" },
                at_least(time(&NODE) / time(name), 10.0),
            ),
        };
        println!("| {name} | {calls} | {:.1} | {peak:.1}{mark} | {speed} |", time(name));
    }
    Ok(())
}

struct Scene {
    lambda: Lambda,
    owner: Client,
    api_key: String,
    people: usize,
}

impl Scene {
    /// Also gives the number of calls to AWS.
    async fn start(&mut self, options: &Options, name: &str) -> Result<(Invocation, usize)> {
        let event = self.event(name).await?;
        let mut function = Command::new(options.binary(name));
        if name == NODE {
            function = Command::new("node");
            function.arg(peer_file("bundle/function.cjs"));
        }
        let seam = &self.lambda.deployment.aws.seam;
        seam.take_calls();
        let run = self.lambda.invoke(function, &event).await?;
        let calls = seam.take_calls().values().sum();
        let status = run.reply["statusCode"].as_u64();
        let is_right = match name {
            DELIVER => run.reply.is_null(),
            _ => matches!(status, Some(200..300)),
        };
        ensure!(is_right, "{name} answered {}", run.reply);
        ensure!(calls > 0 || name == BARE, "{name} made no call, so it never used TLS");
        Ok((run, calls))
    }

    /// The function's sample from `events/`, about someone new.
    async fn event(&mut self, name: &str) -> Result<Value> {
        let mut person = staff::person(self.people);
        self.people += 1;
        person["access_from"] = Value::Null;
        let person = self.owner.post("/api/v1/staff", &person).await?;
        let id = text(&person, "id")?;
        let sample = |name: &str, token: &str| -> Result<Value> {
            let sample = fs::read_to_string(format!("{ROOT}/events/{name}.json"))?;
            let sample = sample.replace("@uni.example", &format!("+{}@uni.example", self.people));
            Ok(serde_json::from_str(&sample.replace(SAMPLE_STAFF_ID, &id).replace("TOKEN", token))?)
        };
        let get = |path: &str| {
            let mut event = sample("session", &self.owner.token)?;
            (event["rawPath"], event["requestContext"]["http"]["path"]) =
                (path.into(), path.into());
            Ok(event)
        };
        match name {
            NODE => {
                Ok(json!({"key": {"pk": {"S": format!("staff#{id}")}, "sk": {"S": "profile"}}}))
            }
            BARE => get("/"),
            // Its sample hashes a password, which is slow on purpose.
            "confirm" => {
                let deployment = &self.lambda.deployment;
                let link = seed::mailed_link(deployment, &text(&person, "email")?).await?;
                get(link.trim_start_matches(&self.owner.base_url))
            }
            // Its sample calls nothing.
            "oidc" => get("/api/v1/apps"),
            "scim" => sample(name, &self.api_key),
            "reactivate-staff" => {
                self.owner.post(&format!("/api/v1/staff/{id}/suspend"), &json!({})).await?;
                sample(name, &self.owner.token)
            }
            _ => sample(name, &self.owner.token),
        }
    }
}
