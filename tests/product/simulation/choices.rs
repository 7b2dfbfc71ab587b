//! What happens next, at random, with the odds tilted towards collisions.

use super::{
    details::{Details, Role},
    intent::Intent,
    model::{Account, State, Who},
    pass::{Grant, Kind, Pass},
    world::{Task, World, weighted},
};

const MOST_AT_ONCE: usize = 6;
const MOST_PEOPLE: usize = 9;

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Create,
    Manage,
    Provision,
    Duel,
    Batch,
    Sponsor,
    List,
    SignIn,
    SetUpPhone,
    TrySession,
    TryLink,
    Probe,
    CutShort,
    AskForReset,
    UseApplication,
    DeliverRecords,
    DeliverMessage,
    FireSchedule,
    Sweep,
    Tick,
    Leap,
    Review,
    Retain,
}

const ODDS: [(Choice, usize); 23] = [
    (Choice::Probe, 14),
    (Choice::CutShort, 4),
    (Choice::Provision, 16),
    (Choice::SetUpPhone, 2),
    (Choice::AskForReset, 1),
    (Choice::UseApplication, 14),
    (Choice::Create, 6),
    (Choice::Manage, 30),
    (Choice::Duel, 4),
    (Choice::Batch, 2),
    (Choice::Sponsor, 3),
    (Choice::List, 1),
    (Choice::SignIn, 5),
    (Choice::TrySession, 10),
    (Choice::TryLink, 12),
    (Choice::DeliverRecords, 10),
    (Choice::DeliverMessage, 10),
    (Choice::FireSchedule, 4),
    (Choice::Sweep, 1),
    (Choice::Tick, 12),
    (Choice::Leap, 4),
    // Only in a spell that leans towards them.
    (Choice::Review, 0),
    (Choice::Retain, 0),
];

/// A spell can lean towards something that takes several requests, so that those follow each other.
pub const LEANINGS: [Option<Choice>; 3] = [Some(Choice::Sponsor), Some(Choice::Batch), None];
const LEANING: usize = 200;

impl World {
    pub async fn go_on(&mut self, leaning: Option<Choice>) {
        let busy = self.tasks.len();
        if busy >= MOST_AT_ONCE || busy > 0 && self.chance(0.7) {
            return self.serve_a_call().await;
        }
        let odds = ODDS.iter().map(|(it, odds)| if leaning == Some(*it) { LEANING } else { *odds });
        let (choice, _) = ODDS[weighted(&mut self.rng, odds)];
        let intent = match choice {
            Choice::Create | Choice::Manage | Choice::List => Some(self.office_work(choice)),
            Choice::Batch if self.awaits_a_batch() && self.chance(0.95) => {
                return self.serve_a_call().await;
            }
            Choice::Batch => self.following_up().or_else(|| Some(self.office_work(choice))),
            Choice::Review | Choice::Retain if busy > 0 && self.chance(0.9) => {
                return self.finish_tasks().await;
            }
            Choice::Review => self.reviewing().await,
            Choice::Retain => self.retaining().await,
            Choice::Sponsor => self.sponsoring(),
            Choice::Provision => Some(self.provisioning()),
            Choice::AskForReset => {
                let who = self.someone();
                Some(Intent::AskForReset { email: self.ledger.saved(who).details.email.clone() })
            }
            Choice::SetUpPhone => self.setting_up_a_phone(),
            Choice::Probe => self.probing(),
            Choice::CutShort => self.cutting_short(),
            Choice::UseApplication => self.using_an_application(),
            Choice::Duel => return self.duel().await,
            Choice::SignIn => {
                let wants_scope = self.chance(0.3);
                self.signing_in(|one| {
                    !wants_scope || one.details.role == Role::Manager && one.details.scope.is_some()
                })
            }
            Choice::TrySession => self.some_pass(|kind| *kind == Kind::Session).map(|pass| {
                if self.chance(0.08) { Intent::SignOut { pass } } else { Intent::Me { pass } }
            }),
            Choice::TryLink => self.some_pass(Kind::is_link).map(|pass| {
                if self.chance(0.3) { Intent::UseLink { pass } } else { Intent::OpenLink { pass } }
            }),
            Choice::DeliverRecords => self.delivery(),
            Choice::DeliverMessage => self.calling(),
            Choice::FireSchedule => self.firing(),
            Choice::Sweep => Some(Intent::Sweep),
            Choice::Tick => return self.tick(),
            Choice::Leap => return self.leap().await,
        };
        if let Some(intent) = intent {
            self.start(intent).await;
        }
    }

    pub fn chance(&mut self, share: f64) -> bool {
        self.rng.f64() < share
    }

    pub fn someone(&mut self) -> Who {
        if self.chance(0.12) || self.ledger.saved(self.focus).is_erased {
            self.focus = self.rng.usize(..self.ledger.ids.len());
        }
        if self.chance(0.75) { self.focus } else { self.rng.usize(..self.ledger.ids.len()) }
    }

    fn passes(&self, keep: impl Fn(&Pass) -> bool) -> Vec<usize> {
        (0..self.ledger.passes.len()).filter(|at| keep(&self.ledger.passes[*at])).collect()
    }

    pub fn is_live(&self, pass: &Pass) -> bool {
        let now = self.app.now();
        now < *pass.expires.start() && pass.must_work(&self.ledger.saved(pass.holder).at(now), now)
    }

    pub fn sessions_of(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        let role = |pass: &Pass| self.ledger.saved(pass.holder).details.role;
        self.passes(|pass| {
            pass.kind == Kind::Session && is_wanted(role(pass)) && self.is_live(pass)
        })
    }

    /// One of the last few that someone was given, alive or not.
    fn some_pass(&mut self, is_wanted: fn(&Kind) -> bool) -> Option<usize> {
        let who = self.someone();
        let passes = self.passes(|pass| pass.holder == who && is_wanted(&pass.kind));
        let back = weighted(&mut self.rng, [6, 2, 1, 1].into_iter());
        passes.iter().rev().nth(back).or(passes.last()).copied()
    }

    /// Seldom by someone with no password, whose refusal costs a whole hash.
    pub fn signing_in(&mut self, is_wanted: impl Fn(&Account) -> bool) -> Option<Intent> {
        let (mut who, is_rare) = (self.someone(), self.chance(0.01));
        if !is_wanted(self.ledger.saved(who)) {
            let wanted = self.ledger.everyone().filter(|one| is_wanted(one)).map(|one| one.who);
            who = self.rng.choice(Vec::from_iter(wanted))?;
        }
        let account = self.ledger.saved(who);
        let (email, phone, has_password) =
            (account.details.email.clone(), account.phone, account.has_password);
        // Now and then with no code, or with someone else's.
        let phone = if self.chance(0.8) {
            phone
        } else {
            self.rng.choice(0..self.ledger.phones.len()).filter(|_| self.rng.bool())
        };
        (has_password || is_rare).then_some(Intent::SignIn { who, email, phone })
    }

    /// By someone who `is_wanted`, who may have to sign in first. Now and then by anyone.
    pub fn asked_by(
        &mut self,
        is_wanted: impl Fn(&Account) -> bool,
        intent: impl FnOnce(usize) -> Intent,
    ) -> Option<Intent> {
        let (now, is_stray) = (self.app.now(), self.chance(0.15));
        let mut sessions = self.sessions_of(|_| true);
        let holder = |pass: &usize| self.ledger.saved(self.ledger.passes[*pass].holder).at(now);
        sessions.retain(|pass| is_stray || is_wanted(&holder(pass)));
        let asked = self.rng.choice(sessions).map(intent);
        asked
            .or_else(|| self.signing_in(|one| is_wanted(&one.at(now)) && one.at(now).can_sign_in()))
    }

    fn setting_up_a_phone(&mut self) -> Option<Intent> {
        let has_none =
            |pass: &usize| self.ledger.saved(self.ledger.passes[*pass].holder).phone.is_none();
        let sessions = Vec::from_iter(self.sessions_of(|_| true).into_iter().filter(has_none));
        match self.ledger.phones.last() {
            Some((pass, _)) if sessions.contains(pass) && self.rng.f64() < 0.8 => {
                Some(Intent::ConfirmPhone { pass: *pass, phone: self.ledger.phones.len() - 1 })
            }
            _ => self.rng.choice(sessions).map(|pass| Intent::OfferPhone { pass }),
        }
    }

    fn office_work(&mut self, choice: Choice) -> Intent {
        let managers = self.sessions_of(Role::manages);
        let Some(pass) = self.stray_session().or_else(|| self.rng.choice(managers)) else {
            return self.way_back_in();
        };
        match choice {
            Choice::Create if self.has_room() => {
                Intent::Create { pass, details: self.some_details() }
            }
            Choice::List => Intent::List { pass },
            Choice::Batch => self.previewing(pass),
            _ => {
                let target = self.someone();
                Intent::Manage { pass, target, deed: self.some_deed(target) }
            }
        }
    }

    /// Guests have room of their own, and a file can `squeeze` in a few more.
    pub fn has_room_for(&self, squeeze: usize) -> bool {
        let counts = |one: &&Account| !one.is_erased && one.details.sponsor.is_none();
        self.ledger.everyone().filter(counts).count() < MOST_PEOPLE + squeeze
    }

    fn has_room(&self) -> bool {
        self.has_room_for(0)
    }

    /// The directory's.
    pub fn key(&self) -> usize {
        self.passes(|pass| pass.kind == Kind::Key)[0]
    }

    fn provisioning(&mut self) -> Intent {
        let pass = self.key();
        if self.has_room() && self.chance(0.1) {
            let (role, external_id) = (Role::Staff, Some(self.steps));
            return Intent::Post {
                pass,
                details: Details {
                    role,
                    scope: None,
                    external_id,
                    later: Vec::new(),
                    role_until: None,
                    ..self.some_details()
                },
            };
        }
        let target = self.someone();
        let earlier = self.ledger.saved(target).clone();
        if earlier.state == State::Suspended
            && !earlier.is_erased
            && self.chance(if earlier.is_deleted { 0.9 } else { 0.4 })
        {
            let details = self.some_successor(&earlier.details);
            if self.has_room()
                || details.email == earlier.details.email
                || earlier.is_described_by(&details)
            {
                return Intent::Post { pass, details };
            }
        }
        Intent::Manage { pass, target, deed: self.some_deed_of_a_directory(target) }
    }

    /// Most often with what the application was given last.
    fn using_an_application(&mut self) -> Option<Intent> {
        let given = self.passes(|pass| matches!(pass.kind, Kind::OfApplication(..)));
        let back = weighted(&mut self.rng, [8, 4, 1, 1].into_iter());
        let pass = given.iter().rev().nth(back).copied();
        let is_dead = pass.is_none_or(|pass| self.ledger.passes[pass].died.is_some());
        let Some(pass) = pass.filter(|_| self.chance(if is_dead { 0.2 } else { 0.9 })) else {
            let live = self.sessions_of(|_| true);
            return self
                .stray_session()
                .or_else(|| self.rng.choice(live))
                .map(|pass| Intent::Authorize { pass });
        };
        self.focus = self.ledger.passes[pass].holder;
        if matches!(self.ledger.passes[pass].kind, Kind::OfApplication(Grant::Access, _)) {
            return Some(Intent::UserInfo { pass });
        }
        // Exchanges in one process wait for each other at the lock on the signing keys.
        let is_exchange = |task: &Task| matches!(task.attempt.intent, Intent::Exchange { .. });
        (!self.tasks.iter().any(is_exchange)).then_some(Intent::Exchange { pass })
    }

    /// Now and then, one that may well be dead or have no such rights.
    pub fn stray_session(&mut self) -> Option<usize> {
        self.chance(0.1).then(|| self.some_pass(|kind| *kind == Kind::Session))?
    }

    pub fn way_back_in(&mut self) -> Intent {
        let now = self.app.now();
        let manages = |one: &Account| one.at(now).details.role.manages();
        let signing_in = self.signing_in(|one| manages(one) && one.at(now).can_sign_in());
        let invitations = self.passes(|pass| {
            pass.kind.is_link() && manages(self.ledger.saved(pass.holder)) && self.is_live(pass)
        });
        signing_in
            .or_else(|| self.rng.choice(invitations).map(|pass| Intent::UseLink { pass }))
            .or_else(|| self.delivery())
            .or_else(|| self.chance(0.3).then(|| Intent::AddOwner { email: self.some_address() }))
            .unwrap_or(Intent::Sweep)
    }

    /// Two owners try to remove each other at once.
    async fn duel(&mut self) {
        let owners = self.sessions_of(|role| role == Role::Owner);
        let holder = |pass: usize| self.ledger.passes[pass].holder;
        let Some(&first) = owners.last() else { return };
        let one = holder(first);
        let Some(&second) = owners.iter().rfind(|pass| holder(**pass) != one) else {
            let is_rival = |other: &Account| other.who != one && other.details.role == Role::Owner;
            if let Some(intent) = self.signing_in(|other| is_rival(other) && other.can_sign_in()) {
                self.start(intent).await;
            }
            return;
        };
        for (pass, target) in [(first, holder(second)), (second, one)] {
            let deed = self.some_removal();
            self.start(Intent::Manage { pass, target, deed }).await;
        }
    }
}
