//! Someone else's server, on loopback, for Staffroom to call.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use axum::{
    Router,
    http::{HeaderMap, StatusCode, Uri, header},
};
use tokio::{net::TcpListener, sync::watch, task::JoinSet, time::sleep};

const PATH: &str = "/in?from=staffroom";

pub struct Receiver {
    pub address: String,
    /// `None` holds each call open until there is a status to give.
    pub answers: watch::Sender<Option<StatusCode>>,
    pub retry_after: watch::Sender<&'static str>,
    received: Arc<Mutex<Vec<(Uri, HeaderMap, String)>>>,
    _server: JoinSet<()>,
}

impl Receiver {
    pub async fn start() -> Self {
        let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = format!("http://{}{PATH}", socket.local_addr().unwrap());
        let (answers, answer) = watch::channel(Some(StatusCode::OK));
        let (retry_after, wait) = watch::channel("");
        let received = Arc::<Mutex<Vec<_>>>::default();
        let log = received.clone();
        let router = Router::new().fallback(move |uri: Uri, headers: HeaderMap, body: String| {
            log.lock().unwrap().push((uri, headers, body));
            let (mut answer, wait) = (answer.clone(), *wait.borrow());
            async move {
                let status = answer.wait_for(Option::is_some).await.ok().and_then(|status| *status);
                (
                    status.unwrap_or_default(),
                    [(header::LOCATION, "/elsewhere"), (header::RETRY_AFTER, wait)],
                )
            }
        });
        let mut server = JoinSet::new();
        server.spawn(async { axum::serve(socket, router).await.unwrap() });
        Self { address, answers, retry_after, received, _server: server }
    }

    pub fn calls(&self) -> usize {
        self.received.lock().unwrap().len()
    }

    pub async fn await_calls(&self, count: usize) {
        for _ in 0..30_000 {
            if self.calls() >= count {
                return;
            }
            sleep(Duration::from_millis(10)).await;
        }
        panic!("there were {} calls, and not {count}", self.calls());
    }

    /// What has come since this was last asked.
    pub fn take_posts(&self) -> Vec<(HeaderMap, String)> {
        let received = std::mem::take(&mut *self.received.lock().unwrap());
        assert!(received.iter().all(|(uri, ..)| uri == PATH), "a redirect was followed");
        received.into_iter().map(|(_, headers, body)| (headers, body)).collect()
    }
}
