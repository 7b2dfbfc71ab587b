use std::sync::Mutex;

use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Anyone, Owners, Staff},
    Row, Scene,
};
use crate::{
    harness::PASSWORD,
    oidc::party::text,
    providers::{idp::Idp, linking::link},
};

const LIST: &str = "/api/v1/identity-providers";

async fn make_room(scene: &Scene<'_>) {
    let owner = scene.app.owner().await;
    for earlier in owner.all(LIST).await {
        owner.delete(&format!("{LIST}/{}", text(&earlier, "id"))).await.ok();
    }
}

async fn provider(scene: &Scene<'_>) -> Idp {
    make_room(scene).await;
    Idp::add(scene.app, json!({})).await
}

/// It goes on answering.
fn kept(idp: Idp) -> Attempt {
    static KEPT: Mutex<Vec<Idp>> = Mutex::new(Vec::new());
    let attempt = Attempt::at(&idp.id);
    KEPT.lock().unwrap().push(idp);
    attempt
}

async fn existing(scene: &Scene<'_>) -> Attempt {
    kept(provider(scene).await)
}

/// Nothing calls it.
async fn new(scene: &Scene<'_>) -> Attempt {
    make_room(scene).await;
    let form = [
        ("name", "Campus"),
        ("issuer", "https://id.uni.example"),
        ("client_id", "a"),
        ("client_secret", "b"),
    ];
    Attempt::default().form(&form)
}

/// A newcomer stands in for any signed-in caller.
async fn own(scene: &Scene<'_>, is_linked: bool) -> Attempt {
    let (idp, newcomer) = (provider(scene).await, scene.newcomer().await);
    if is_linked {
        link(&idp, &scene.app.browser_of(&newcomer.person.email).await, &newcomer.person.id).await;
    }
    Attempt { client: scene.caller.token.is_some().then_some(newcomer), ..kept(idp) }
        .form(&[("password", PASSWORD)])
}

/// Someone who has nothing but an account there.
async fn at_google(scene: &Scene<'_>, has_asked: bool) -> Attempt {
    make_room(scene).await;
    let (app, person, browser) = (scene.app, scene.invited().await, scene.app.browser());
    let (idp, claims) =
        (Idp::add(app, json!({"kind": "google"})).await, json!({"auth_time": null}));
    idp.use_link(app, &browser, &person.email, claims.clone()).await;
    idp.sign_in(&browser, claims).await;
    let mut attempt = Attempt {
        client: scene.caller.token.as_ref().map(|_| browser.client()),
        ..Attempt::default()
    };
    if has_asked {
        browser.client().submit("/account/proof", &[]).await.redirect();
        app.link(&person.email).await.rsplit('/').next().unwrap().clone_into(&mut attempt.segment);
    }
    attempt
}

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/identity-providers", Owners),
        Row::new("POST /api/v1/identity-providers", Owners, 201, async |scene| {
            new(scene).await.form_as_json()
        }),
        Row::new("GET /api/v1/identity-providers/{id}", Owners, 200, existing),
        Row::new("PATCH /api/v1/identity-providers/{id}", Owners, 200, async |scene| {
            existing(scene).await.json(json!({"match_domains": ["uni.example"], "required_for": ["staff::admissions"], "kind": "google"}))
        }),
        Row::new("DELETE /api/v1/identity-providers/{id}", Owners, 204, existing),
        Row::plain("GET /api/v1/invitation-settings", Owners),
        Row::new("PUT /api/v1/invitation-settings", Owners, 200, async |_| {
            Attempt::default().json(json!({"reminder": true}))
        }),
        Row::plain("GET /api/v1/sign-in-settings", Owners),
        Row::new("PUT /api/v1/sign-in-settings", Owners, 200, async |_| {
            Attempt::default().json(json!({"keep_sign_ins_days": 100}))
        }),
        Row::new("GET /settings/sign-in/rules", Owners, 200, async |_| Attempt::default()),
        Row::new("POST /settings/sign-in/rules", Owners, 303, async |_| {
            Attempt::default().form(&[("keep_sign_ins_days", "90")])
        }),
        Row::new("GET /account/providers", Staff, 303, async |_| Attempt::default()),
        Row::new("POST /account/proof", Staff, 303, async |scene| at_google(scene, false).await),
        Row::new("GET /account/proof/{token}", Staff, 200, async |scene| {
            at_google(scene, true).await
        }),
        Row::new("POST /account/proof/{token}", Staff, 303, async |scene| {
            at_google(scene, true).await
        }),
        Row::plain("GET /settings/sign-in", Owners),
        Row::new("POST /settings/sign-in", Owners, 303, async |_| {
            Attempt::default().form(&[("invitations", "renewable"), ("invitations", "reminder")])
        }),
        Row::plain("GET /settings/sign-in/providers/new", Owners),
        Row::new("POST /settings/sign-in/providers/new", Owners, 303, new),
        Row::new("GET /settings/sign-in/providers/{id}", Owners, 200, existing),
        Row::new("GET /settings/sign-in/providers/{id}/edit", Owners, 200, existing),
        Row::new("POST /settings/sign-in/providers/{id}/edit", Owners, 303, async |scene| {
            existing(scene).await.form(&[("match_domains", "uni.example")])
        }),
        Row::new("POST /settings/sign-in/providers/{id}/try", Owners, 303, existing),
        Row::new("GET /settings/sign-in/providers/{id}/delete", Owners, 200, existing),
        Row::new("POST /settings/sign-in/providers/{id}/delete", Owners, 303, existing),
        Row::new("GET /sign-in/with/{id}", Anyone, 303, existing),
        Row::new("POST /sign-in/with/{id}", Anyone, 303, async |scene| {
            let (attempt, link) =
                (existing(scene).await, scene.app.link(&scene.invited().await.email).await);
            attempt.form(&[("link", &link[link.find("/confirm").unwrap()..])])
        }),
        // Without the browser's cookie. `providers` has the rest.
        Row::new("GET /sign-in/callback", Anyone, 400, async |_| Attempt::default()),
        Row::new("GET /account/providers/{id}/prove", Staff, 303, existing),
        Row::new("GET /account/providers/{id}/link", Staff, 200, existing),
        Row::new("POST /account/providers/{id}/link", Staff, 303, async |scene| {
            own(scene, false).await
        }),
        Row::new("GET /account/providers/{id}/unlink", Staff, 200, existing),
        Row::new("POST /account/providers/{id}/unlink", Staff, 303, async |scene| {
            own(scene, true).await
        }),
        Row::new("POST /api/v1/me/identity-providers/{id}/remove", Staff, 204, async |scene| {
            own(scene, true).await.form_as_json()
        }),
    ]
}
