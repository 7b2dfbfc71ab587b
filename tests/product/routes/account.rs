//! These change the sign-in of whoever calls, so a newcomer stands in for any signed-in caller.

use super::{
    Attempt,
    OpenTo::{Anyone, Managers, Owners, Staff},
    Row, Scene,
};
use crate::harness::{Authenticator, Client, PASSWORD, hidden_value};

const NEW_PASSWORD: &str = "another gravel harbour";

pub fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::plain("GET /forgotten-password", Anyone),
        Row::new("GET /reset/{token}", Anyone, 200, reset),
        Row::new("GET /sign-in/code", Anyone, 303, async |_| Attempt::default()),
        Row::new("POST /sign-in/code", Anyone, 303, challenge),
        Row::plain("GET /api/v1/sessions", Staff),
        Row::plain("GET /account/password", Staff),
        Row::new("GET /account/confirm", Anyone, 303, async |_| Attempt::default()),
        Row::new("POST /account/confirm", Staff, 307, async |scene| Attempt {
            query: "next=/settings/api-keys/new".to_owned(),
            ..sent_by(scene, scene.newcomer().await).form(&[("your_password", PASSWORD)])
        }),
        Row::plain("GET /account/second-factor", Staff),
        Row::new("GET /account/second-factor/confirm", Staff, 303, async |_| Attempt::default()),
        Row::new("GET /account/second-factor/remove", Staff, 200, proved),
        Row::new("GET /account/recovery-codes", Staff, 200, proved),
        Row::new("GET /settings/staff/{id}/reset-sign-in", Managers, 200, invited),
        Row::new("GET /settings/staff/{id}/sign-out", Managers, 200, active),
        Row::new("GET /settings/staff/{id}/erase", Owners, 200, suspended),
    ];
    macro_rules! api_and_page {
        ($open_to:expr, $prepare:expr, $api:expr => $api_status:expr, $page:expr => $status:expr) => {
            rows.push(Row::new($page, $open_to, $status, $prepare));
            rows.push(Row::new($api, $open_to, $api_status, async |scene| {
                $prepare(scene).await.form_as_json()
            }));
        };
    }
    api_and_page!(Anyone, address, "POST /api/v1/password-resets" => 202, "POST /forgotten-password" => 200);
    api_and_page!(Anyone, reset, "POST /api/v1/reset/{token}" => 204, "POST /reset/{token}" => 303);
    api_and_page!(Staff, language, "PATCH /api/v1/me" => 204, "POST /account/language" => 303);
    api_and_page!(Staff, passwords, "POST /api/v1/me/password" => 204, "POST /account/password" => 303);
    api_and_page!(Staff, password, "POST /api/v1/me/second-factor" => 200, "POST /account/second-factor" => 200);
    api_and_page!(Staff, first_code,
        "POST /api/v1/me/second-factor/confirm" => 200, "POST /account/second-factor/confirm" => 200);
    api_and_page!(Staff, proved,
        "POST /api/v1/me/second-factor/remove" => 204, "POST /account/second-factor/remove" => 303);
    api_and_page!(Staff, proved, "POST /api/v1/me/recovery-codes" => 200, "POST /account/recovery-codes" => 200);
    api_and_page!(Staff, session, "DELETE /api/v1/sessions/{id}" => 204, "POST /account/sessions/{id}/end" => 303);
    api_and_page!(Staff, password,
        "DELETE /api/v1/sessions/others" => 204, "POST /account/sessions/end-others" => 303);
    api_and_page!(Managers, invited,
        "POST /api/v1/staff/{id}/reset-sign-in" => 200, "POST /settings/staff/{id}/reset-sign-in" => 303);
    api_and_page!(Managers, active, "POST /api/v1/staff/{id}/sign-out" => 200, "POST /settings/staff/{id}/sign-out" => 303);
    api_and_page!(Owners, suspended, "POST /api/v1/staff/{id}/erase" => 200, "POST /settings/staff/{id}/erase" => 303);
    rows
}

async fn language(scene: &Scene<'_>) -> Attempt {
    sent_by(scene, scene.newcomer().await).form(&[("language", "fr")])
}

fn sent_by(scene: &Scene, newcomer: Client) -> Attempt {
    Attempt { client: scene.caller.token.is_some().then_some(newcomer), ..Attempt::default() }
}

async fn address(_: &Scene<'_>) -> Attempt {
    Attempt::default().form(&[("email", "nobody@uni.example")])
}

async fn reset(scene: &Scene<'_>) -> Attempt {
    let link = scene.app.reset_link(&scene.newcomer().await.person.email).await;
    Attempt::at(link.rsplit('/').next().unwrap()).form(&[("password", NEW_PASSWORD)])
}

async fn challenge(scene: &Scene<'_>) -> Attempt {
    let newcomer = scene.newcomer().await;
    let code = Authenticator::set_up(scene.app, &newcomer).await.code(scene.app);
    let form = [("email", &*newcomer.person.email), ("password", PASSWORD)];
    let page = scene.app.anonymous().submit("/sign-in", &form).await.page();
    scene
        .in_a_new_browser()
        .form(&[("challenge", hidden_value(&page, "challenge")), ("code", &code)])
}

async fn passwords(scene: &Scene<'_>) -> Attempt {
    sent_by(scene, scene.newcomer().await)
        .form(&[("current_password", PASSWORD), ("new_password", NEW_PASSWORD)])
}

pub async fn password(scene: &Scene<'_>) -> Attempt {
    sent_by(scene, scene.newcomer().await).form(&[("password", PASSWORD)])
}

async fn first_code(scene: &Scene<'_>) -> Attempt {
    let newcomer = scene.newcomer().await;
    let code = Authenticator::offered_to(&newcomer).await.code(scene.app);
    sent_by(scene, newcomer).form(&[("code", &code)])
}

async fn proved(scene: &Scene<'_>) -> Attempt {
    let newcomer = scene.newcomer().await;
    let code = Authenticator::set_up(scene.app, &newcomer).await.code(scene.app);
    sent_by(scene, newcomer).form(&[("password", PASSWORD), ("code", &code)])
}

async fn session(scene: &Scene<'_>) -> Attempt {
    let newcomer = scene.newcomer().await;
    scene.app.sign_in(&newcomer.person.email).await;
    let segment = newcomer.all("/api/v1/sessions").await[1]["id"].as_str().unwrap().to_owned();
    Attempt { segment, ..sent_by(scene, newcomer) }
}

async fn invited(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.invited().await.id)
}

async fn active(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.newcomer().await.person.id)
}

async fn suspended(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.after("suspend").await.id)
}
