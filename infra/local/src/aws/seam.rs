//! What every call passes through: a count, a delay, faults, and hooks for tests.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use futures_util::{FutureExt, future::BoxFuture};

use super::{Answer, Call, LocalAws, Service, lock};

/// How often each operation was called.
pub type Calls = BTreeMap<String, usize>;

type Hook = Arc<dyn Fn(Call, Next) -> BoxFuture<'static, Answer> + Send + Sync>;

type Witness = Arc<dyn Fn(&'static str, &Call) + Send + Sync>;

tokio::task_local! {
    static FUNCTION: &'static str;
}

/// Puts the calls that `work` makes down to the function whose binary has this name.
pub fn as_function<F: Future>(name: &'static str, work: F) -> impl Future<Output = F::Output> {
    FUNCTION.scope(name, work)
}

/// The stand-in that a call is on its way to.
pub struct Next(pub(super) Arc<LocalAws>);

impl Next {
    pub async fn run(self, call: Call) -> Answer {
        self.0.serve(call).await
    }
}

#[derive(Default)]
pub struct Seam(Mutex<State>);

#[derive(Default)]
struct State {
    calls: Calls,
    delay: Duration,
    failing: BTreeMap<Service, f64>,
    hook: Option<Hook>,
    witness: Option<Witness>,
}

impl Seam {
    /// The calls since this was last asked, the SDK's own retries included.
    pub fn take_calls(&self) -> Calls {
        std::mem::take(&mut lock(&self.0).calls)
    }

    /// Makes every call take this much longer, as a network would.
    pub fn set_delay(&self, delay: Duration) {
        lock(&self.0).delay = delay;
    }

    /// Makes that share of calls fail with a 500. 0 ends it.
    pub fn set_failing(&self, service: Service, share: f64) {
        lock(&self.0).failing.insert(service, share);
    }

    /// Hands every call to `hook`, which may hold it, alter it or its answer, or answer it alone.
    pub fn intercept<F>(&self, hook: impl Fn(Call, Next) -> F + Send + Sync + 'static)
    where
        F: Future<Output = Answer> + Send + 'static,
    {
        lock(&self.0).hook = Some(Arc::new(move |call, next| hook(call, next).boxed()));
    }

    /// Shows `witness` each call that a function makes, with that function's name.
    pub fn witness(&self, witness: impl Fn(&'static str, &Call) + Send + Sync + 'static) {
        lock(&self.0).witness = Some(Arc::new(witness));
    }

    pub fn stop_intercepting(&self) {
        lock(&self.0).hook = None;
    }

    /// Whether the SDK could be made to repeat a call.
    pub(super) fn can_disturb(&self, service: Service) -> bool {
        let state = lock(&self.0);
        state.hook.is_some() || state.failing.get(&service).is_some_and(|share| *share > 0.0)
    }

    pub(super) async fn pass(&self, call: Call, next: Next) -> Answer {
        let (delay, fails, hook, witness) = {
            let mut state = lock(&self.0);
            *state.calls.entry(call.operation.clone()).or_default() += 1;
            let fails =
                state.failing.get(&call.service).is_some_and(|share| fastrand::f64() < *share);
            (state.delay, fails, state.hook.clone(), state.witness.clone())
        };
        if let (Some(witness), Ok(function)) = (witness, FUNCTION.try_with(|name| *name)) {
            witness(function, &call);
        }
        if !delay.is_zero() {
            tokio::time::sleep(delay).await;
        }
        match hook {
            _ if fails => Answer::outage(call.service),
            Some(hook) => hook(call, next).await,
            None => next.run(call).await,
        }
    }
}
