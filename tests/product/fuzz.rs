//! Damaged and outlandish dates, addresses, cursors and files. What a parser accepts is followed
//! into the table and out again. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer run.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use chrono_tz::TZ_VARIANTS;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner, contextualize_config},
};
use serde_json::json;
use staffroom_rules::{value::Email, window::Bound};
use staffroom_store::schema::PARTITION_KEY;
use tokio::runtime::Runtime;

use crate::harness::{App, Client, Reply, encoded, starters, upload};

const DATE: &str = "(1900|1969|1970|2031|2032|2038|9998|9999)-(01-01|02-29|03-03|03-30|12-31)\
    ([Tt ](00:00:00|09:00:00|23:59:59|23:59:60)(\\.[09]{1,9})?([Zz]|[+−-](00:00|05:45|23:59)))?";
const ADDRESS: &str = "[a-zA-Z0-9'+=._-]{1,8}@(xn--)?[a-zA-Zßéİǆ０Ｋ大ا]{1,6}[.。]example";
const DAMAGE: &str =
    "[ -@\\[-`\0\t\r\n\u{1}\u{A0}\u{AD}\u{200D}\u{202E}\u{FEFF}é９＠]|\\PC|9{3,20}";

fn config(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(1);
    contextualize_config(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// With up to `most` characters put in, changed or taken out.
fn damaged(text: impl Strategy<Value = String>, most: usize) -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0..2_usize, proptest::option::weighted(0.8, DAMAGE));
    (text, vec(edit, 0..=most)).prop_map(|(text, edits)| {
        let mut text = Vec::from_iter(text.chars());
        for (at, removed, added) in edits {
            let at = at.index(text.len() + 1);
            text.splice(at..text.len().min(at + removed), added.unwrap_or_default().chars());
        }
        String::from_iter(text)
    })
}

/// Tries each case on one Staffroom, as its owner.
fn fuzz<S: Strategy>(
    cases: u32,
    prepare: impl AsyncFnOnce(&App, &Client) -> S,
    check: impl AsyncFn(&App, &Client, S::Value),
) {
    let runtime = Runtime::new().unwrap();
    let app = runtime.block_on(App::builder().zone("Pacific/Kiritimati").start());
    let owner = runtime.block_on(app.owner());
    let strategy = runtime.block_on(prepare(&app, &owner));
    let outcome = TestRunner::new(config(cases)).run(&strategy, |case| {
        runtime.block_on(check(&app, &owner, case));
        Ok(())
    });
    outcome.unwrap();
    // A job that cannot cope with what was stored would still be waiting.
    runtime.block_on(app.settle());
    for item in app.aws.table.items().unwrap() {
        assert!(!item[PARTITION_KEY]["S"].as_str().unwrap().starts_with("job#"), "{item}");
    }
}

#[track_caller]
fn is_accepted(reply: &Reply) -> bool {
    assert!(matches!(reply.status, 200 | 201 | 422), "{reply}");
    reply.status != 422
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn a_date_is_refused_or_reads_back(typed in damaged(DATE, 2), zone in select(&TZ_VARIANTS[..])) {
        if let Ok(bound) = Bound::parse(&typed) {
            prop_assert!(bound.start(zone) <= bound.end(zone));
            prop_assert_eq!(serde_json::from_value::<Bound>(json!(bound)).unwrap(), bound);
        }
    }

    #[test]
    fn an_address_is_refused_or_has_one_plain_form(typed in damaged(ADDRESS, 2)) {
        if let Ok(email) = Email::parse(&typed) {
            let is_plain = |c: char| c.is_ascii_graphic() && !c.is_uppercase() && !"<>,;\"".contains(c);
            prop_assert!(email.as_str().chars().all(is_plain), "{}", email);
            prop_assert_eq!(email.as_str().matches('@').count(), 1);
            prop_assert_eq!(&Email::parse(email.as_str()), &Ok(email.clone()));
            prop_assert_eq!(Email::parse(&typed.to_ascii_uppercase()), Ok(email));
        }
    }
}

#[test]
fn a_date_that_is_accepted_can_be_stored_shown_and_filtered_by() {
    let prepare = async |app: &App, _: &Client| {
        let ana = Just(app.add("Ana Silva", json!({})).await);
        (ana, damaged(DATE, 1), any::<bool>())
    };
    fuzz(60, prepare, async |app, owner, (ana, date, is_start)| {
        let (from, until) = if is_start { (Some(&date), None) } else { (None, Some(&date)) };
        owner.post(&format!("{}/reactivate", ana.api()), json!({"access_until": null})).await;
        let window = json!({"access_from": from, "access_until": until});
        if is_accepted(&owner.patch(&ana.api(), window).await) {
            app.run_jobs().await;
            for page in [&ana.page(), "/settings/staff", "/settings/timeline"] {
                owner.get(page).await.page();
            }
        }
        let filters = ["staff?ending_before", "staff?starting_before", "staff?access_on"];
        for filter in filters.into_iter().chain(["events?from", "events?until"]) {
            is_accepted(&owner.get(&format!("/api/v1/{filter}={}", encoded(&date))).await);
        }
    });
}

#[test]
fn a_cursor_is_refused_or_gives_a_page() {
    let prepare = async |app: &App, owner: &Client| {
        let import = upload(owner, "", starters(3, "2031-03-10")).await.ok();
        let import = format!("imports/{}", import["id"].as_str().unwrap());
        owner.post(&format!("/api/v1/{import}/apply"), json!({})).await.ok();
        app.settle().await;
        let (rows, history) =
            (format!("{import}/rows?"), format!("staff/{}/events?", owner.person.id));
        let lists = ["staff?", "staff?q=starter", "staff?soon=starting", "events?", "roles?"];
        let (mut urls, mut keys) = (Vec::new(), vec![u64::MAX.to_string(), "event#9".repeat(146)]);
        for list in lists.into_iter().chain(["events?from=2031-01-01", &rows, &history]) {
            let url = urls.push_mut(format!("/api/v1/{list}&limit=1"));
            let cursor = owner.get(url).await.ok()["next_cursor"].take();
            keys.push(String::from_utf8(BASE64.decode(cursor.as_str().unwrap()).unwrap()).unwrap());
        }
        let cursor = damaged(select(keys), 3).prop_map(|key| BASE64.encode(key));
        (select(urls), prop_oneof![4 => cursor.boxed(), 1 => damaged("[\\w-]{0,20}", 2).boxed()])
    };
    fuzz(300, prepare, async |_, owner, (url, cursor)| {
        is_accepted(&owner.get(&format!("{url}&cursor={}", encoded(&cursor))).await);
    });
}

#[test]
fn a_file_is_refused_or_previewed_and_then_applied() {
    let prepare = async |_: &App, _: &Client| {
        let date =
            prop_oneof![DATE, "|none|[0-9]{1,7}|[0-3]?[0-9][/. -](0?[1-9]|Sep)[/. -](20)?32"];
        let row = (damaged(ADDRESS, 1), "\\PC{1,9}", "general|Lecturer; finance|people", date);
        let row =
            row.prop_map(|(email, name, roles, date)| format!("{email},{name},B,{roles},{date}\n"));
        let header = "Email,First name,Surname,Roles,End date\n";
        damaged(vec(row, 1..4).prop_map(move |rows| format!("{header}{}", rows.concat())), 3)
    };
    fuzz(40, prepare, async |app, owner, file| {
        let reply = upload(owner, "dates=dmy", file).await;
        if is_accepted(&reply) {
            let preview = reply.json();
            let import = format!("imports/{}", preview["id"].as_str().unwrap());
            owner.get(&format!("/settings/{import}")).await.page();
            owner.post(&format!("/api/v1/{import}/apply"), json!({"skip_errors": true})).await.ok();
            app.run_jobs().await;
            let done = owner.get(&format!("/api/v1/{import}")).await.ok();
            assert_eq!((&done["status"], &done["counts"]), (&json!("done"), &preview["counts"]));
        }
    });
}
