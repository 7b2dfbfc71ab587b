//! Everything that the model has been told: each person's every state, and what they were given.
//!
//! A request takes time, and others act meanwhile. So it is judged against every state that its
//! people passed through during its [`Span`], at every time that the clock showed.

use std::{collections::BTreeMap, ops::RangeInclusive};

use serde_json::Value;

use super::{
    approvals::Request,
    batches::Batch,
    leavers::Watch,
    model::{Account, DIRECTORY, Instant, Who},
    pass::{Kind, Pass},
    reviews::Review,
};
use crate::harness::Authenticator;

#[derive(Clone)]
pub struct Span {
    pub first_step: u64,
    pub times: Vec<Instant>,
}

impl Span {
    pub fn period(&self) -> RangeInclusive<Instant> {
        self.times[0]..=self.times[self.times.len() - 1]
    }
}

#[derive(Default)]
pub struct Ledger {
    /// The product's id for each person.
    pub ids: Vec<String>,
    /// For each person, the step of each save and how it left them.
    saves: Vec<Vec<(u64, Account)>>,
    /// The directory's id, and its one state.
    pub directory: (String, Vec<(u64, Account)>),
    pub passes: Vec<Pass>,
    pub batches: Vec<Batch>,
    pub requests: Vec<Request>,
    pub reviews: Vec<Review>,
    /// When an owner was first told that each would be erased.
    pub notices: BTreeMap<Who, Instant>,
    /// Each authenticator app that was offered, with the session that it was offered to.
    pub phones: Vec<(usize, Authenticator)>,
    pub watches: BTreeMap<Who, Watch>,
    /// Each profile as it was last stored.
    profiles: BTreeMap<Who, Value>,
}

impl Ledger {
    pub fn who(&self, id: &str) -> Option<Who> {
        let person = self.ids.iter().position(|known| known == id);
        person.or((self.directory.0 == id).then_some(DIRECTORY))
    }

    pub fn save(&mut self, id: &str, step: u64, account: Account, stored: Value) {
        self.profiles.insert(account.who, stored);
        if account.who == self.ids.len() {
            self.ids.push(id.to_owned());
            self.saves.push(Vec::new());
        }
        self.saves[account.who].push((step, account));
    }

    pub fn saved(&self, who: Who) -> &Account {
        &self.saves_of(who).last().unwrap().1
    }

    /// Null for someone new.
    pub fn stored(&self, who: Who) -> &Value {
        self.profiles.get(&who).unwrap_or(&Value::Null)
    }

    pub fn everyone(&self) -> impl Iterator<Item = &Account> {
        (0..self.ids.len()).map(|who| self.saved(who))
    }

    /// How many have been erased, or made into someone else.
    pub fn renamed(&self) -> usize {
        let is_renamed = |saves: &&Vec<(u64, Account)>| {
            saves
                .iter()
                .any(|(_, one)| one.is_erased || one.details.name != saves[0].1.details.name)
        };
        self.saves.iter().filter(is_renamed).count()
    }

    pub fn was_saved_in(&self, who: Who, span: &Span) -> bool {
        self.saves_of(who).last().unwrap().0 >= span.first_step
    }

    /// Whether nothing has happened to them from the start of `span` until `now`.
    pub fn is_unchanged(&self, who: Who, span: &Span, now: Instant) -> bool {
        let earlier = self.saves_of(who).iter().rfind(|(step, _)| *step < span.first_step);
        let (is, then) = (self.saved(who).at(now), span.times[0]);
        earlier
            .map(|(_, was)| was.at(then))
            .is_some_and(|was| (was.history, was.causes) == (is.history, is.causes))
    }

    pub fn existed_before(&self, span: &Span) -> usize {
        self.saves.iter().filter(|saves| saves[0].0 < span.first_step).count()
    }

    /// Every way in which the product could have found someone, each with the time.
    pub fn during(&self, who: Who, span: &Span) -> Vec<(Account, Instant)> {
        let saves = self.saves_of(who);
        let first = saves.iter().rposition(|(step, _)| *step < span.first_step).unwrap_or(0);
        let states = saves[first..].iter();
        states.flat_map(|(_, saved)| span.times.iter().map(|now| (saved.at(*now), *now))).collect()
    }

    /// The states of its holder in which a pass could have worked.
    pub fn holders(&self, pass: usize, span: &Span) -> Vec<Account> {
        let pass = &self.passes[pass];
        let states = self.during(pass.holder, span).into_iter();
        let session = match pass.kind {
            Kind::OfApplication(_, session) => &self.passes[session],
            _ => pass,
        };
        let working = states.filter(|(holder, now)| {
            pass.may_work(holder, *now, span) && session.may_work(holder, *now, span)
        });
        working.map(|(holder, _)| holder).collect()
    }

    pub fn could_have_failed(&self, pass: usize, span: &Span) -> bool {
        let pass = &self.passes[pass];
        self.during(pass.holder, span).iter().any(|(holder, now)| !pass.must_work(holder, *now))
    }

    pub fn was_taken(&self, email: &str, but_by: Option<Who>, span: &Span) -> bool {
        let others = (0..self.ids.len()).filter(|who| Some(*who) != but_by);
        others.flat_map(|who| self.during(who, span)).any(|(other, _)| other.details.email == email)
    }

    fn saves_of(&self, who: Who) -> &[(u64, Account)] {
        if who == DIRECTORY { &self.directory.1 } else { &self.saves[who] }
    }
}
