//! Settling, and playing the parts of time, outages and bounces.

use axum::{extract::State, http::StatusCode, response::IntoResponse};
use serde_json::{Value, json};
use staffroom_rules::{
    Refusal,
    request::{JsonReader, one_of, text},
    value::Email,
};
use staffroom_web::{JsonBody, Problem, Reply, json, no_content};

use super::unavailable;
use crate::{
    Deployment,
    aws::{Service, blocking},
    command::parse_instant,
};

pub async fn schedules(State(deployment): State<Deployment>) -> Reply {
    let timers = deployment.aws.timers.all().await.map_err(unavailable)?;
    let timers = timers.iter().map(|timer| json!({"name": timer.name, "at": timer.at}));
    json(StatusCode::OK, Value::from_iter(timers))
}

pub async fn settle(State(deployment): State<Deployment>) -> Reply {
    // A task of its own, so that a caller who gives up does not leave a job half done.
    tokio::spawn(async move { deployment.settle().await }).await.map_err(unavailable)?;
    no_content()
}

pub async fn clock(State(deployment): State<Deployment>, JsonBody(body): JsonBody) -> Reply {
    if !deployment.services.clock.stands_still() {
        return needs_standing_clock();
    }
    let mut reader = JsonReader::new(body);
    reader.required("now");
    let now = reader.optional("now", text(parse_instant));
    let now = reader.into_sent().accept(|()| now)?;
    {
        let _turn = deployment.turns.clock.lock().await;
        let (clock, folder) = (&deployment.services.clock, deployment.folder.clone());
        if now < clock.now() {
            let message = format!("The clock only moves forward, and it is {}.", clock.now());
            return Err(Refusal::invalid("now", message).into());
        }
        let remember = move || folder.remember(|remembered| remembered.clock = Some(now));
        blocking(remember).await.map_err(unavailable)?;
        clock.move_to(now);
    }
    settle(State(deployment)).await
}

pub async fn faults(State(deployment): State<Deployment>, JsonBody(body): JsonBody) -> Reply {
    if !deployment.services.clock.stands_still() {
        return needs_standing_clock();
    }
    let mut reader = JsonReader::new(body);
    reader.required("service");
    let service = reader.optional("service", text(one_of::<Service>));
    reader.required("fail");
    let share = reader.optional("fail", |share| {
        let share = share.as_f64().filter(|share| (0.0..=1.0).contains(share));
        share.ok_or_else(|| "Give the share of calls that fail, from 0 to 1.".to_owned())
    });
    let (service, share) = reader.into_sent().accept(|()| service.zip(share))?;
    deployment.aws.seam.set_failing(service, share);
    no_content()
}

pub async fn bounce(State(deployment): State<Deployment>, JsonBody(body): JsonBody) -> Reply {
    let mut reader = JsonReader::new(body);
    reader.required("to");
    let to = reader.optional("to", text(Email::parse));
    let to = reader.into_sent().accept(|()| to)?;
    if deployment.bounce(&to).await.map_err(unavailable)? {
        no_content()
    } else {
        Err(Refusal::NotFound("mail in the inbox").into())
    }
}

fn needs_standing_clock() -> Reply {
    let detail = "This control exists only when `staffroom serve` is started with --clock.";
    Ok(Problem::new(StatusCode::NOT_FOUND, "not_found", detail).into_response())
}
