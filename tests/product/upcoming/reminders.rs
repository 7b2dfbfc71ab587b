//! The mail a week before access ends. A last day of 30 June is due its reminders on 24 June.

use serde_json::{Value, json};
use staffroom::aws::Service;

use super::mail_about;
use crate::harness::{App, OWNER, Person, profile};

const ENDING: &str = " ends ";
const LAST_WEEK: &str = "2031-06-24T00:00:00Z";

fn june() -> Value {
    json!({"access_until": "2031-06-30"})
}

async fn reminders(app: &App, address: &str) -> Vec<String> {
    mail_about(app, address, ENDING).await.into_iter().map(|mail| mail.text).collect()
}

#[tokio::test]
async fn each_person_is_reminded_once_and_whoever_set_the_dates_gets_one_digest() {
    let app = App::builder().zone("Europe/London").start().await;
    let ana = app.join("Ana Silva", june()).await.person;
    let ben = app.add("Ben <b>Okoro</b>", june()).await;
    app.add("Cy Later", json!({"access_until": "2031-07-01"})).await;

    app.advance_to("2031-06-23T22:59:59Z").await;
    assert!(
        reminders(&app, &ana.email).await.is_empty() && reminders(&app, OWNER).await.is_empty()
    );
    app.advance_to("2031-06-23T23:00:00Z").await;
    app.advance_to("2031-06-24T22:59:59Z").await;

    for person in [&ana, &ben] {
        let [reminder] = reminders(&app, &person.email).await.try_into().unwrap();
        assert!(reminder.contains("Your last day of access is 30 June 2031."), "{reminder}");
    }
    let digests = mail_about(&app, OWNER, ENDING).await;
    let [digest] = digests.as_slice() else { panic!("{} digests", digests.len()) };
    assert_eq!(digest.subject, "Access ends soon for 2 people at Example University");
    assert!(digest.text.contains(&format!("Ben <b>Okoro</b> ({})", ben.email)));
    assert!(digest.html.contains(&ana.email) && !digest.html.contains("<b>"));
    assert!(app.owner().await.get(digest.link().unwrap()).await.page().contains(&ana.email));

    app.advance_to("2031-06-24T23:00:00Z").await;
    let [_, next_day] = reminders(&app, OWNER).await.try_into().unwrap();
    assert!(next_day.contains("Cy Later") && !next_day.contains("Ana"), "{next_day}");
}

#[tokio::test]
async fn moving_the_date_moves_the_reminder_and_gives_the_digest_to_whoever_moved_it() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let (ana, ben) = (app.add("Ana Silva", june()).await, app.add("Ben Okoro", june()).await);
    manager.patch(&ana.api(), json!({"access_until": "2031-07-31"})).await.ok();
    manager.patch(&ben.api(), json!({"first_name": "Benjamin"})).await.ok();

    app.advance_to(LAST_WEEK).await;
    assert!(reminders(&app, &ana.email).await.is_empty());
    app.advance_to("2031-07-25T00:00:00Z").await;

    let [reminder] = reminders(&app, &ana.email).await.try_into().unwrap();
    assert!(reminder.contains("31 July 2031"));
    for (reader, named, other) in [(OWNER, &ben, &ana), (&manager.person.email, &ana, &ben)] {
        let [digest] = reminders(&app, reader).await.try_into().unwrap();
        assert!(digest.contains(&named.email) && !digest.contains(&other.email), "{digest}");
    }
}

#[tokio::test]
async fn reminders_outlast_an_outage_and_a_restart_unless_they_are_no_longer_true() {
    let app = App::start().await;
    let mut people = Vec::new();
    for name in ["Ana Stays", "Ben Extended", "Cy Cleared", "Di Suspended"] {
        people.push(app.add(name, june()).await);
    }
    app.settle().await;
    app.aws.seam.set_failing(Service::Ses, 1.0);
    app.advance_to(LAST_WEEK).await;
    app.edit(&people[1], json!({"access_until": "2031-12-31"})).await;
    app.edit(&people[2], json!({"access_until": null})).await;
    app.owner().await.act(&people[3], "suspend").await.ok();

    let app = app.restart().await;
    app.advance_to("2031-06-24T02:00:00Z").await;

    let [digest] = reminders(&app, OWNER).await.try_into().unwrap();
    for (person, is_owed) in people.iter().zip([true, false, false, false]) {
        assert_eq!(reminders(&app, &person.email).await.len(), usize::from(is_owed));
        assert_eq!(digest.contains(&person.email), is_owed, "{digest}");
    }
}

#[tokio::test]
async fn a_line_that_comes_after_the_days_digest_waits_for_the_next() {
    let app = App::start().await;
    app.add("Ana Silva", june()).await;
    let ben = app.add("Ben Okoro", june()).await;
    app.owner().await.act(&ben, "suspend").await.ok();
    app.advance_to(LAST_WEEK).await;

    app.owner().await.act(&ben, "reactivate").await.ok();
    app.settle().await;
    assert_eq!(reminders(&app, OWNER).await.len(), 1);
    app.advance_to("2031-06-25T00:00:00Z").await;

    let [_, digest] = reminders(&app, OWNER).await.try_into().unwrap();
    assert!(digest.contains("Ben Okoro") && !digest.contains("Ana"), "{digest}");
}

#[tokio::test]
async fn a_digest_names_only_people_whom_its_reader_may_still_see() {
    let app = App::start().await;
    let mut managers = Vec::new();
    for name in ["Mo Narrowed", "Mo Demoted", "Mo Suspended"] {
        let manager = app.join(name, json!({"roles": ["admin::people"]})).await;
        for scope in ["law", "arts"] {
            let members = json!({"access_until": "2031-06-30", "scopes": [scope]});
            manager.post("/api/v1/staff", profile(&format!("{scope} {name}"), members)).await.ok();
        }
        managers.push(manager.person);
    }
    let [narrowed, demoted, suspended]: [Person; 3] = managers.try_into().unwrap();
    app.edit(&narrowed, json!({"scopes": ["law"]})).await;
    app.edit(&demoted, json!({"roles": ["staff::general"]})).await;
    app.owner().await.act(&suspended, "suspend").await.ok();

    app.advance_to(LAST_WEEK).await;

    let [digest] = reminders(&app, &narrowed.email).await.try_into().unwrap();
    assert!(digest.contains("law Mo") && !digest.contains("arts"), "{digest}");
    for reader in [demoted, suspended] {
        assert!(reminders(&app, &reader.email).await.is_empty());
    }
}

#[tokio::test]
async fn a_long_digest_names_a_hundred_people_and_counts_the_rest() {
    let app = App::start().await;
    // More than the sweep reads, or a transaction deletes, at once.
    for n in 0..205 {
        app.add(&format!("A {n}"), june()).await;
    }

    app.advance_to(LAST_WEEK).await;
    app.advance_to("2031-06-25T00:00:00Z").await;

    let [digest] = reminders(&app, OWNER).await.try_into().unwrap();
    assert_eq!(digest.matches("@uni.example").count(), 100);
    assert!(digest.contains("And 105 more."), "{digest}");
}

#[tokio::test]
async fn a_roles_holder_and_whoever_set_its_last_day_are_reminded_once_if_they_outlast_it() {
    let app = App::start().await;
    let roles = ["staff::academic", "admin::people", "staff::finance"];
    let ends = |day: &str| json!({"admin::people": day, "staff::finance": day, "staff::academic": "2031-06-30"});
    let ana = app.join("Ana Silva", json!({"roles": roles, "roles_until": ends("2031-03-20"), "access_until": "2031-06-30"})).await.person;
    let about_roles = async |address: &str| {
        let mails = app.mail(address).await.into_iter();
        Vec::from_iter(
            mails
                .filter(|mail| mail.subject.to_lowercase().contains("role"))
                .map(|it| it.text.replace('\n', " ")),
        )
    };
    for (now, told) in
        [("2031-03-13T23:59:00Z", 0), ("2031-03-14T00:00:00Z", 1), ("2031-03-16T00:00:00Z", 1)]
    {
        app.advance_to(now).await;
        for mails in [about_roles(&ana.email).await, about_roles(OWNER).await] {
            assert_eq!(mails.len(), told, "{now}");
            assert!(
                mails.iter().all(|it| it.contains("People administrator, Finance")
                    && it.contains("20 March 2031")),
                "{mails:?}"
            );
        }
    }
    app.edit(&ana, json!({"roles_until": ends("2031-04-20")})).await;
    for now in ["2031-04-14T00:00:00Z", "2031-06-25T00:00:00Z"] {
        app.advance_to(now).await;
        assert_eq!(
            [about_roles(&ana.email).await.len(), about_roles(OWNER).await.len()],
            [2, 2],
            "{now}"
        );
    }
}
