//! What every reply tells a browser, refusals included.

use super::{Scene, table};
use crate::harness::{App, OWNER, PASSWORD, Reply};

fn is_guarded(reply: &Reply) {
    let policy = reply.header("content-security-policy");
    for rule in ["default-src 'none'", "frame-ancestors 'none'", "base-uri 'none'"] {
        assert!(policy.contains(rule) && !policy.contains("unsafe"), "{reply}");
    }
    assert_eq!(reply.header("x-content-type-options"), "nosniff", "{reply}");
    assert_eq!(reply.header("x-frame-options"), "DENY", "{reply}");
    assert!(["same-origin", "no-referrer"].contains(&reply.header("referrer-policy")), "{reply}");
    let is_asset = reply.request.contains(" /assets/") && reply.status == 200;
    assert!(is_asset || reply.header("cache-control") == "no-store", "{reply}");
}

#[tokio::test]
async fn every_route_sends_the_security_headers_and_nothing_personal_may_be_stored() {
    let app = App::with_passkeys().await;
    let (owner, nobody) = (app.owner().await, app.anonymous());
    for row in table() {
        let scene = Scene { app: &app, caller: &owner };
        let mut attempt = row.prepare(&scene).await;
        is_guarded(&row.request(&scene, &attempt).header("origin", "https://other.example").await);
        is_guarded(&row.request(&scene, &attempt).await);
        attempt.client = Some(nobody.clone());
        is_guarded(&row.request(&scene, &attempt).await);
    }
    for path in ["/nothing", "/api/v1/nothing", "/assets/nothing"] {
        is_guarded(nobody.get(path).await.has_status(404));
    }
    is_guarded(nobody.delete("/sign-in").await.has_status(405));
}

#[tokio::test]
async fn over_https_cookies_are_bound_to_the_host_and_browsers_are_told_to_keep_to_it() {
    let app =
        App::builder().with(|it| it.base_url = "https://staff.uni.example".into()).start().await;
    let reply =
        app.anonymous().submit("/sign-in", &[("email", OWNER), ("password", PASSWORD)]).await;
    assert_eq!(reply.header("strict-transport-security"), "max-age=31536000");
    let cookies: Vec<_> = reply.headers.get_all("set-cookie").iter().collect();
    assert_eq!(cookies.len(), 3, "{reply}");
    for cookie in cookies.iter().map(|line| line.to_str().unwrap()) {
        for part in ["__Host-", "Secure", "HttpOnly", "SameSite=Lax"] {
            assert!(cookie.contains(part), "{cookie}");
        }
    }
}
