//! What `serve` refuses or changes because API Gateway or Lambda would.

use std::time::Duration;

use axum::{
    Router,
    body::{self, Body},
    http::{Request, Uri},
    routing::get,
};
use serde_json::{Value, json};
use staffroom::gateway::{TIMEOUT, in_front_of};
use staffroom_functions::lambda::behind_gateway;
use tower::ServiceExt;

async fn ask(function: Router, timeout: Option<Duration>, path: &str) -> (u16, Vec<u8>) {
    let request = Request::get(path).body(Body::empty()).unwrap();
    let (head, body) = in_front_of(function, timeout).oneshot(request).await.unwrap().into_parts();
    (head.status.as_u16(), body::to_bytes(body, usize::MAX).await.unwrap().into())
}

fn echo() -> Router {
    Router::new().fallback(async |uri: Uri| uri.to_string())
}

#[tokio::test]
async fn a_reply_must_fit_in_six_megabytes_as_lambda_encodes_it() {
    for (kind, byte, length, status) in [
        ("application/json", b'a', 6_290_000, 200),
        ("application/json", b'a', 6 << 20, 500),
        ("text/html", b'"', 3_200_000, 500),
        ("image/png", b'"', 4_700_000, 200),
        ("image/png", b'a', 4_800_000, 500),
    ] {
        let reply = async move || ([("content-type", kind)], vec![byte; length]);
        let (given, body) = ask(Router::new().route("/", get(reply)), None, "/").await;
        assert_eq!((given, body.len() == length), (status, status == 200), "{kind} {length}");
    }
}

#[tokio::test]
async fn a_request_is_given_up_at_the_templates_timeout() {
    let never = Router::new().fallback(std::future::pending::<()>);
    for function in [never, echo()] {
        assert_eq!(ask(function, Some(Duration::ZERO), "/").await.0, 500);
    }
    assert_eq!(ask(echo(), Some(Duration::MAX), "/").await.0, 200);

    let template = include_str!("../../../infra/template.yaml");
    let template: serde_norway::Value = serde_norway::from_str(template).unwrap();
    assert_eq!(template["Globals"]["Function"]["Timeout"].as_u64(), Some(TIMEOUT.as_secs()));
}

#[tokio::test]
async fn a_path_is_decoded_and_cut_at_a_question_mark_but_a_query_is_not() {
    for (sent, seen) in [("/a%2Fb%3A?q=%2F%3F", "/a/b:?q=%2F%3F"), ("/HR%3F2", "/HR")] {
        assert_eq!(ask(echo(), None, sent).await, (200, seen.into()));
    }
}

#[tokio::test]
async fn a_function_gets_the_whole_of_a_decoded_path() {
    let sample = include_str!("../../../events/import-staff.json");
    let mut event: Value = serde_json::from_str(sample).unwrap();
    event["rawQueryString"] = json!("");
    for (given, seen) in
        [("/HR#2", "/HR%232"), ("/a\\Zoë ", "/a%5CZo%C3%AB%20"), ("/a/../b%3A", "/a/../b%3A")]
    {
        event["rawPath"] = json!(given);
        let request = lambda_http::request::from_str(&event.to_string()).unwrap();
        let reply = behind_gateway(echo()).oneshot(request).await.unwrap();
        assert_eq!(body::to_bytes(reply.into_body(), usize::MAX).await.unwrap(), seen);
    }
}
