//! A model HR system sends its file for a year, beside an office that edits by hand.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Days, NaiveDate, TimeDelta};
use fastrand::Rng;
use serde_json::{Value, json};

use super::{everyone, file};
use crate::harness::{App, Feed, PASSWORD, Person};

const FAMILIES: [&str; 3] = ["Academic", "Finance", "Admissions"];
const FIRST_NAMES: [&str; 6] = ["Ida", "Tom", "Ute", "Luc", "Eva", "Kai"];
const BY_HAND: &str = "staff::lecturer";

#[derive(Clone, Debug)]
struct Human {
    number: usize,
    first_name: &'static str,
    /// No two people ever share one, so it says who a profile or a row is about.
    last_name: String,
    address: String,
    family: &'static str,
    hired: NaiveDate,
    last_day: Option<NaiveDate>,
    /// How many days they stay in the file once they have left.
    lingers: u64,
    profile: Option<Person>,
    /// What the office gave them instead, to free their address. It stands until HR gives another.
    address_by_hand: Option<String>,
    has_role_by_hand: bool,
    is_held_by_hand: bool,
}

impl Human {
    fn has_left(&self, today: NaiveDate) -> bool {
        self.last_day.is_some_and(|day| day < today)
    }

    fn row(&self, today: NaiveDate) -> Option<String> {
        let Self { number, first_name, last_name, address, family, hired, .. } = self;
        // Someone who does not linger drops out with no warning.
        let last_day = self
            .last_day
            .filter(|_| self.lingers > 0)
            .map(|day| day.to_string())
            .unwrap_or_default();
        let status = if self.has_left(today) { "Terminated" } else { "Active" };
        let is_listed = self.last_day.is_none_or(|day| today <= day + Days::new(self.lingers));
        is_listed.then(|| format!("{number:04},{first_name},{last_name},{address},{family},{hired},{last_day},{status}"))
    }
}

struct World {
    app: App,
    feed: Feed,
    rng: Rng,
    humans: Vec<Human>,
    surnames: usize,
    /// How often each thing has happened.
    seen: BTreeMap<&'static str, usize>,
}

fn human_called(last_name: &Value) -> usize {
    last_name.as_str().unwrap()[1..].split('x').next().unwrap().parse().unwrap()
}

impl World {
    fn today(&self) -> NaiveDate {
        self.app.now().date_naive()
    }

    fn note(&mut self, what: &'static str) {
        *self.seen.entry(what).or_default() += 1;
    }

    fn pick(&mut self, fits: impl Fn(&Human) -> bool) -> Option<usize> {
        self.rng.choice(Vec::from_iter((0..self.humans.len()).filter(|at| fits(&self.humans[*at]))))
    }

    fn surname(&mut self, human: usize) -> String {
        self.surnames += 1;
        format!("H{human}x{}", self.surnames)
    }

    fn hire(&mut self, days_ahead: u64) {
        let (at, today) = (self.humans.len(), self.today());
        let last_name = self.surname(at);
        let mut human = Human {
            number: 100 + at,
            first_name: self.rng.choice(FIRST_NAMES).unwrap(),
            address: format!("{}@uni.example", last_name.to_lowercase()),
            last_name,
            family: self.rng.choice(FAMILIES).unwrap(),
            hired: today + Days::new(days_ahead),
            last_day: None,
            lingers: 0,
            profile: None,
            address_by_hand: None,
            has_role_by_hand: false,
            is_held_by_hand: false,
        };
        let present = self.humans.clone();
        let is_free = |old: &Human| {
            let is_used = |it: &Human| it.number == old.number || it.address == old.address;
            old.has_left(today)
                && present.iter().filter(|it| is_used(it)).all(|it| it.has_left(today))
        };
        match (self.pick(is_free), self.rng.u8(..3)) {
            (Some(old), 0) => {
                human.number = self.humans[old].number;
                self.note("reused number");
            }
            (Some(old), 1) => {
                human.address = self.humans[old].address.clone();
                self.note("reused address");
            }
            _ => self.note("hire"),
        }
        self.humans.push(human);
    }

    fn change_in_hr(&mut self) {
        let (today, all) = (self.today(), self.humans.clone());
        let (kind, days) = (self.rng.u8(..8), self.rng.u64(..12));
        let is_alone = |it: &Human| {
            all.iter()
                .filter(|other| other.number == it.number || other.address == it.address)
                .count()
                == 1
        };
        let chosen = match kind {
            0 | 1 => return self.hire(days / 3),
            2..=5 => self.pick(|it| it.last_day.is_none() && it.hired < today),
            6 => self.pick(|it| {
                is_alone(it)
                    && it.lingers > 0
                    && it.last_day.is_some_and(|day| today <= day + Days::new(2))
            }),
            _ => self.pick(|it| is_alone(it) && it.has_left(today - Days::new(3))),
        };
        let Some(at) = chosen else { return };
        let (surname, family, lingers) =
            (self.surname(at), self.rng.choice(FAMILIES).unwrap(), self.rng.u64(..3) * 10);
        let human = &mut self.humans[at];
        let what = match kind {
            2 => {
                human.family = family;
                "move"
            }
            3 => {
                (human.address, human.last_name) =
                    (format!("{}@uni.example", surname.to_lowercase()), surname);
                human.address_by_hand = None;
                "marriage"
            }
            4 | 5 => {
                (human.last_day, human.lingers) = (Some(today + Days::new(days)), lingers);
                "resignation"
            }
            6 => {
                human.last_day = None;
                "withdrawal"
            }
            _ => {
                (human.hired, human.last_day, human.family) = (today, None, family);
                "rehire"
            }
        };
        self.note(what);
    }

    async fn change_by_hand(&mut self) {
        let Some(at) = self.pick(|it| it.profile.is_some() && !it.is_held_by_hand) else { return };
        let person = self.humans[at].profile.clone().unwrap();
        let what = match self.rng.u8(..8) {
            0 => {
                let path = format!("{}/suspend", person.api());
                self.app.owner().await.post(&path, json!({"hold": true})).await.ok();
                self.humans[at].is_held_by_hand = true;
                "suspension by hand"
            }
            1..=3 => {
                let number =
                    format!("{:04}", self.humans[self.rng.usize(..self.humans.len())].number);
                self.app.edit(&person, json!({"fields": {"employee_number": number}})).await;
                "wrong number by hand"
            }
            _ => {
                let mut roles = self.app.read(&person).await["roles"].take();
                roles.as_array_mut().unwrap().push(json!(BY_HAND));
                self.app.edit(&person, json!({"roles": roles})).await;
                self.humans[at].has_role_by_hand = true;
                "role by hand"
            }
        };
        self.note(what);
    }

    /// Sends tonight's file, and does as an owner who knows the truth would. Gives whether it is in force.
    async fn night(&mut self) -> bool {
        let today = self.today();
        let mut rows = Vec::from_iter(self.humans.iter().filter_map(|it| it.row(today)));
        self.rng.shuffle(&mut rows);
        let whole = file(&Vec::from_iter(rows.iter().map(String::as_str)));
        if self.rng.u8(..15) == 0 {
            self.note("cut file");
            self.feed.run(&self.app, &whole[..self.rng.usize(..whole.len())]).await;
            return false;
        }
        let mut run = self.feed.run(&self.app, &whole).await;
        if self.rng.u8(..15) == 0 && run["status"] == "done" {
            self.note("repeat");
            let again = self.feed.run(&self.app, &whole).await;
            assert_eq!(again["counts"]["create"], 0, "{again}");
        }
        for _ in 0..5 {
            if run["status"] == "held" {
                run = self.feed.release(&self.app, &run).await;
            }
            assert_eq!(run["status"], "done", "{run}");
            self.check_safety().await;
            if run["counts"]["error"] == 0 {
                return true;
            }
            self.attend_to(&run).await;
            run = self.feed.run(&self.app, &whole).await;
        }
        panic!("on {today} rows stay in error: {:#?}", self.feed.rows(&run).await);
    }

    async fn attend_to(&mut self, run: &Value) {
        let (owner, staff) = (self.app.owner().await, everyone(&self.app).await);
        for row in self.feed.rows(run).await.iter().filter(|row| row["errors"] != json!([])) {
            let human = &self.humans[human_called(&row["values"]["last_name"])];
            if let Some(id) = row["question"]["id"].as_str() {
                let is_same = human.profile.as_ref().is_some_and(|it| row["staff_id"] == it.id);
                let answers = json!({"answers": {id: if is_same { "same" } else { "different" }}});
                owner.post(&format!("{}/answers", self.feed.path()), answers).await.ok();
                self.app.run_jobs().await;
                self.note("answer");
            } else if row["errors"][0]["code"] == "email_taken" {
                let holder = staff.iter().find(|it| it["email"] == human.address).unwrap();
                let leaver = Person::of(holder);
                let address = format!("{}@left.example", leaver.id);
                self.app.edit(&leaver, json!({"email": address})).await;
                self.humans[human_called(&holder["last_name"])].address_by_hand = Some(address);
                self.note("freed address");
            }
        }
    }

    /// What holds after every run that is applied, whatever is still in doubt.
    async fn check_safety(&mut self) {
        let (today, mut met) = (self.today(), BTreeSet::new());
        for profile in everyone(&self.app).await.iter().filter(|it| it["last_name"] != "Owner") {
            let at = human_called(&profile["last_name"]);
            let human = &mut self.humans[at];
            assert!(met.insert(at), "on {today} {human:?} has a twin");
            let first = human.profile.get_or_insert(Person::of(profile));
            assert_eq!(
                profile["id"], first.id,
                "on {today} a profile has changed hands: {profile}"
            );
            let must_be_out = human.has_left(today) || human.is_held_by_hand;
            assert!(
                !must_be_out || profile["status"] == "user::suspended",
                "on {today} {human:?} has access: {profile}"
            );
            assert!(
                !human.has_role_by_hand || profile["roles"].to_string().contains(BY_HAND),
                "{profile}"
            );
        }
        assert!(
            self.humans
                .iter()
                .enumerate()
                .all(|(at, it)| it.profile.is_none() || met.contains(&at))
        );
    }

    /// What holds once nothing is in doubt.
    async fn check_agreement(&mut self) {
        let (today, staff) = (self.today(), everyone(&self.app).await);
        for human in self.humans.clone().iter().filter(|it| !it.has_left(today)) {
            let id =
                &human.profile.as_ref().unwrap_or_else(|| panic!("{human:?} was not added")).id;
            let profile = staff.iter().find(|it| it["id"] == *id).unwrap();
            let mut roles = vec![format!("staff::{}", human.family.to_lowercase())];
            roles.extend(human.has_role_by_hand.then(|| BY_HAND.to_owned()));
            let held: BTreeSet<String> = serde_json::from_value(profile["roles"].clone()).unwrap();
            let address = human.address_by_hand.as_ref().unwrap_or(&human.address);
            let seen = (held, &profile["email"], profile["status"] == "user::suspended");
            assert_eq!(
                seen,
                (BTreeSet::from_iter(roles), &json!(address), human.is_held_by_hand),
                "on {today} {human:?}"
            );
            if profile["invitation"]["state"] == "sent" && self.rng.bool() {
                let mail = self.app.mail(address).await;
                let link = mail.iter().rev().find_map(|mail| mail.link()).unwrap();
                self.app.use_link(link, PASSWORD).await.has_status(204);
                self.note("acceptance");
            }
        }
    }
}

#[tokio::test]
async fn no_twin_is_made_no_profile_changes_hands_and_no_leaver_keeps_access() {
    let seed = std::env::var("FEED_SEED").map_or(1, |seed| seed.parse().unwrap());
    let app = App::start().await;
    let feed = app.feed(json!({"lists_everyone": true, "hold_over": 4})).await;
    let mut world = World {
        app,
        feed,
        rng: Rng::with_seed(seed),
        humans: Vec::new(),
        surnames: 0,
        seen: BTreeMap::new(),
    };
    (0..10).for_each(|_| world.hire(0));
    for _ in 0..365 {
        if world.night().await {
            world.check_agreement().await;
        }
        if world.rng.u8(..8) == 0 {
            world.change_by_hand().await;
        }
        world.app.advance_by(TimeDelta::days(1)).await;
        if world.rng.bool() {
            world.change_in_hr();
        }
    }
    assert_eq!(world.seen.len(), 16, "with seed {seed}, only these happened: {:?}", world.seen);
}
