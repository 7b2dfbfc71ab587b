//! `--demo`

use std::collections::BTreeSet;

use serde_json::Value;
use staffroom::demo::{FACULTY_OFFICER, PASSWORD, PEOPLE_ADMINISTRATOR, SPONSOR};
use tempfile::TempDir;

use crate::harness::{START, Server, printed_link};

fn staff_seen_by(server: &Server, email: &str) -> Vec<Value> {
    assert!(server.output.contains(email) && server.output.contains(PASSWORD));
    let list = server.get("/api/v1/staff?limit=200", &server.sign_in(email, PASSWORD));
    let mut staff = list["items"].as_array().unwrap().clone();
    // Looking at the list means signing in.
    staff.iter_mut().for_each(|person| drop(person["last_signed_in_at"].take()));
    staff
}

#[test]
fn it_shows_every_state_a_scoped_role_and_a_hidden_field_and_fills_only_once() {
    let data = TempDir::new().unwrap();
    let options = ["--demo", "--clock", START, "--time-zone", "Pacific/Auckland"];
    let server = Server::start(data.path(), &options);
    assert!(printed_link(&server.output).is_some());

    let everyone = staff_seen_by(&server, PEOPLE_ADMINISTRATOR);
    let state = |person: &Value| {
        format!("{} {}", person["status"], person["invitation"]["state"]).replace('"', "")
    };
    assert_eq!(
        Vec::from_iter(everyone.iter().map(state).collect::<BTreeSet<_>>()),
        [
            "user::active accepted",
            "user::active sent",
            "user::inactive bounced",
            "user::inactive expired",
            "user::inactive scheduled",
            "user::inactive sent",
            "user::suspended accepted",
            "user::suspended none",
        ]
    );
    assert!(everyone.iter().any(|person| person["fields"]["pay_grade"].is_number()));
    let has = |pointer: &str, text: &str| {
        everyone.iter().any(|person| person.pointer(pointer).is_some_and(|it| it == text))
    };
    assert!(has("/suspension/causes/1", "access_ended") && has("/roles/1", "staff::payroll"));
    assert!(
        has("/later_windows/0/access_from", "2031-06-11")
            && has("/roles_until/staff::lecturer", "2031-04-17")
    );
    let guests = server.get("/api/v1/sponsored", &server.sign_in(SPONSOR, PASSWORD));
    assert_eq!(guests["items"].as_array().unwrap().len(), 4);

    let applications = server.get("/api/v1/me/apps", &server.sign_in(SPONSOR, PASSWORD));
    assert_eq!(applications["items"][0]["name"], "Library catalogue");

    let feeds = server.get("/api/v1/feeds", &server.sign_in(PEOPLE_ADMINISTRATOR, PASSWORD));
    let run = &feeds["items"][0]["latest_run"];
    assert!(run["status"] == "held" && run["has_questions"] == true, "{run}");

    let faculty = staff_seen_by(&server, FACULTY_OFFICER);
    assert!(faculty.len() > 5);
    for person in faculty {
        assert!(person["scopes"][0] == "london/law" && person["fields"].get("pay_grade").is_none());
    }

    drop(server);
    assert_eq!(
        staff_seen_by(&Server::start(data.path(), &options), PEOPLE_ADMINISTRATOR),
        everyone
    );
}

#[test]
fn it_adds_no_published_password_to_data_that_is_in_use() {
    let data = TempDir::new().unwrap();
    drop(Server::start(data.path(), &[]));
    let server = Server::start(data.path(), &["--demo"]);
    assert!(server.mail(PEOPLE_ADMINISTRATOR).is_empty() && !server.output.contains(PASSWORD));
}
