//! One Staffroom in which every call to AWS waits until the simulation lets it through.
//!
//! Tasks are polled by hand, one at a time, so the seed alone decides how they interleave.

use std::{
    collections::BTreeMap,
    future::poll_fn,
    sync::{Arc, Mutex},
    task::Poll,
    time::Duration,
};

use chrono_tz::Tz;
use fastrand::Rng;
use futures_util::{FutureExt, future::BoxFuture};
use serde_json::Value;
use staffroom::aws::{Answer, Call, Next, Service};
use staffroom_services::jobs::{Deliverer, Lane};
use strum::IntoEnumIterator;
use tokio::{sync::oneshot, time::timeout};

use super::{
    intent::{Intent, Message},
    ledger::{Ledger, Span},
    model::{Instant, Who},
    pass::Pass,
    receivers::Receivers,
    shortcuts::{add_passkey, cheapen_password, signing_key},
};
use crate::{
    harness::{App, Fault, Faults, Reply},
    oidc::party::Party,
};

const ZONES: [&str; 3] = ["UTC", "Europe/London", "Asia/Kathmandu"];

struct Held(Call, Next, oneshot::Sender<Answer>);

/// What is known of a request or invocation.
pub struct Attempt {
    pub intent: Intent,
    pub span: Span,
    pub calls: usize,
    pub faults: Vec<Fault>,
    /// Whom it has changed as it set out to.
    pub changed: Option<Who>,
    /// Whom it has made a session for.
    pub signed_in: Option<Who>,
}

pub struct Task {
    pub attempt: Attempt,
    /// Its odds of going next. A slow task is overtaken by whole requests.
    pub speed: usize,
    future: BoxFuture<'static, Option<Reply>>,
    calls: Vec<Held>,
}

pub struct World {
    pub app: App,
    pub rng: Rng,
    pub faults: Faults,
    pub ledger: Ledger,
    /// An application that signs people in by OpenID Connect.
    pub party: Option<Party>,
    pub receivers: Receivers,
    pub deliverer: Deliverer,
    pub tasks: Vec<Task>,
    /// Every record of the stream, and the places of those yet to be delivered.
    pub records: Vec<Value>,
    pub undelivered: Vec<(Lane, usize)>,
    /// Those of the queue whose delay is over.
    messages: Vec<Message>,
    pub schedules: Vec<(Who, Instant)>,
    /// Whom most attention goes to, so that actions collide.
    pub focus: Who,
    pub steps: u64,
    pub trace: Vec<String>,
    /// How often each kind of thing has happened.
    pub tally: BTreeMap<String, u64>,
    pub last_reply: Option<Reply>,
    /// Whether guests must be approved.
    pub has_approvals: bool,
    arrivals: Arc<Mutex<Vec<Held>>>,
}

impl World {
    pub async fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let app = App::builder().zone(rng.choice(ZONES).unwrap()).start_empty().await;
        let arrivals = Arc::new(Mutex::new(Vec::new()));
        let gate = arrivals.clone();
        signing_key().await;
        app.aws.seam.intercept(move |call, next| {
            // A key is fetched under a lock, so holding this call would hold other tasks unseen.
            if call.service == Service::Secretsmanager {
                return signing_key().boxed();
            }
            let (sender, answer) = oneshot::channel();
            gate.lock().unwrap().push(Held(call, next, sender));
            answer.map(Result::unwrap).boxed()
        });
        let receivers = Receivers::default();
        Self {
            deliverer: app.deliverer.clone().calling_by(Arc::new(receivers.clone())),
            receivers,
            faults: Faults::new(&app, rng.u64(..)),
            app,
            rng,
            ledger: Ledger::default(),
            party: None,
            tasks: Vec::new(),
            records: Vec::new(),
            undelivered: Vec::new(),
            messages: Vec::new(),
            schedules: Vec::new(),
            focus: 0,
            steps: 0,
            trace: Vec::new(),
            tally: BTreeMap::new(),
            last_reply: None,
            has_approvals: seed % 2 == 1,
            arrivals,
        }
    }

    /// One step.
    pub async fn start(&mut self, intent: Intent) {
        self.steps += 1;
        self.count("started");
        self.note(format!("#{} starts: {intent:?}", self.steps));
        if let Intent::SignOut { pass } = intent {
            self.ledger.passes[pass].is_in_doubt = true;
        }
        let (future, span) = (self.invoke(&intent), self.span());
        let attempt =
            Attempt { intent, span, calls: 0, faults: Vec::new(), changed: None, signed_in: None };
        let speed = self.rng.choice([1, 10, 10, 10, 40]).unwrap();
        self.resume(Task { attempt, speed, future, calls: Vec::new() }).await;
    }

    /// One step: some task's call reaches AWS, and the task runs on to its next.
    pub async fn serve_a_call(&mut self) {
        self.steps += 1;
        let place = weighted(&mut self.rng, self.tasks.iter().map(|task| task.speed));
        let mut task = self.tasks.remove(place);
        let Held(mut call, next, sender) = task.calls.remove(self.rng.usize(..task.calls.len()));
        cheapen_password(&mut call);
        add_passkey(&mut call);
        let (sent, table) = (call.clone(), &self.app.aws.table);
        let service = |call: Call| async move {
            match call.service {
                Service::Dynamodb => table.answer(&call, true).unwrap(),
                _ => next.run(call).await,
            }
        };
        let served = self.faults.serve(call, service).await;

        let name = task.attempt.span.first_step;
        let fault = served.fault.map(|fault| format!("{fault:?}"));
        let met = fault.as_deref().unwrap_or(served.answer.0.status().as_str()).to_owned();
        self.note(format!("#{name} calls {}: {met}", sent.operation));
        self.count("calls");
        fault.inspect(|fault| self.count(fault));
        task.attempt.calls += 1;
        task.attempt.faults.extend(served.fault);
        if served.took_effect {
            self.witness(&mut task.attempt, &sent, &served.writes);
        }
        for lane in Lane::iter() {
            for record in self.app.aws.table.stream.take(lane, usize::MAX) {
                self.undelivered.push((lane, self.records.len()));
                self.records.push(record);
            }
        }
        if self.rng.f64() < self.faults.share / 20.0 {
            self.count("crashes");
            return self.note(format!("#{name} dies"));
        }
        sender.send(served.answer).ok();
        self.resume(task).await;
    }

    /// One step.
    pub fn move_clock(&mut self, now: Instant) {
        self.steps += 1;
        self.note(format!("the clock moves to {now}"));
        self.app.services.clock.move_to(now);
        self.tasks.iter_mut().for_each(|task| task.attempt.span.times.push(now));
    }

    pub async fn finish_tasks(&mut self) {
        while !self.tasks.is_empty() {
            self.serve_a_call().await;
        }
    }

    /// Runs `intent` to its end with nothing beside it.
    pub async fn alone(&mut self, intent: Intent) -> Option<Reply> {
        self.finish_tasks().await;
        self.last_reply = None;
        self.start(intent).await;
        self.finish_tasks().await;
        self.last_reply.take()
    }

    pub fn messages(&mut self) -> &mut Vec<Message> {
        self.messages
            .extend(self.app.aws.queue.receive().iter().map(|it| Message(it.body.clone())));
        &mut self.messages
    }

    pub fn give(&mut self, pass: Pass) {
        let (place, Pass { kind, holder, .. }) = (self.ledger.passes.len(), &pass);
        self.note(format!("  pass {place}: {kind:?} for person {holder}"));
        self.ledger.passes.push(pass);
    }

    pub fn zone(&self) -> Tz {
        self.app.services.settings.zone
    }

    /// One that starts now.
    pub fn span(&self) -> Span {
        Span { first_step: self.steps, times: vec![self.app.now()] }
    }

    pub fn note(&mut self, line: String) {
        self.trace.push(format!("{:>5} {line}", self.steps));
    }

    pub fn count(&mut self, what: &str) {
        *self.tally.entry(what.to_owned()).or_default() += 1;
    }

    /// Runs a task until it waits for AWS or ends. Only hashing a password makes this wait.
    async fn resume(&mut self, mut task: Task) {
        self.receivers.heard().weather = Some((self.app.now(), self.faults.share, self.rng.fork()));
        let run = poll_fn(|context| {
            let outcome = task.future.poll_unpin(context);
            task.calls.append(&mut self.arrivals.lock().unwrap());
            match outcome {
                Poll::Pending if task.calls.is_empty() => Poll::Pending,
                outcome => Poll::Ready(outcome),
            }
        });
        match timeout(Duration::from_mins(5), run).await.expect("a task is stuck") {
            Poll::Pending => self.tasks.push(task),
            Poll::Ready(None) => self.note(format!("#{} ends", task.attempt.span.first_step)),
            Poll::Ready(Some(reply)) => {
                self.judge(&task.attempt, &reply);
                self.last_reply = Some(reply);
            }
        }
    }
}

/// A place among `weights`, each as likely as its weight.
pub fn weighted(rng: &mut Rng, mut weights: impl Iterator<Item = usize> + Clone) -> usize {
    let mut left = rng.usize(..weights.clone().sum::<usize>());
    weights.position(|weight| left.checked_sub(weight).map(|rest| left = rest).is_none()).unwrap()
}
