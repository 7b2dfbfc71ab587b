//! The real handlers, under every kind of fault, checked against a small model of the rules.
//! `docs/testing.md` tells how to run it for longer, and how to replay a failure.

mod access;
mod accounts;
mod approvals;
mod audit;
mod batches;
mod choices;
mod deliveries;
mod details;
mod directory;
mod edits;
mod effects;
mod files;
mod imports;
mod inputs;
mod intent;
mod invariant;
mod judge;
mod leavers;
mod ledger;
mod model;
mod paperwork;
mod pass;
mod permissions;
mod probes;
mod receipts;
mod receivers;
mod requests;
mod retention;
mod reviews;
mod shortcuts;
mod sponsors;
mod summary;
mod tally;
mod terms;
mod undo;
mod visits;
mod witness;
mod world;

use std::{
    collections::BTreeMap,
    env,
    panic::{AssertUnwindSafe, resume_unwind},
};

use choices::{Choice, LEANINGS};
use futures_util::FutureExt;
use staffroom_store::retry::without_real_time;
use strum::IntoEnumIterator;
use tokio::task::unconstrained;
use world::World;

use crate::harness::{Fault, START, instant};

const USUAL_STEPS: u64 = 20_000;
/// A world is so many spells of so many steps, each followed by an audit.
const SPELLS: usize = 3;
const SPELL: u64 = 1_000;
/// These lengthen the last spell, as they leave few people for anything else to happen to.
const YEAR_END: [(Choice, u64); 2] = [(Choice::Review, 500), (Choice::Retain, 500)];

/// What must happen in a usual run, and what must also happen in a long one.
const COMMON: &[&str] = &[
    "crashes",
    "records never",
    "schedules twice",
    "messages never",
    "messages twice",
    "messages out of order",
    "Me 401",
    "Manage 503",
    "UseLink ok",
    "UserInfo ok",
    "events checked",
    "logouts checked",
    "closed accounts checked",
    "open accounts checked",
    "calls to a receiver that was down",
    "changes by SCIM",
    "returns by SCIM",
    "saves with term_ended",
    "saves with role_ended",
    "Post email_taken",
    "saves with several causes",
    "sign-ins with a code",
    "refusals outside a scope",
    "Invite ok",
    "requests made",
    "Renew ok",
    "End ok",
    "Correct ok",
    "Correct 403",
    "guests extended by the office",
    "sponsors who lost the right",
    "people added by a file",
    "last days from a file",
    "later terms from a file",
    "leavers from a file",
    "rows of bulk actions",
    "rows undone",
    "gains checked",
    "hand-overs checked",
    "announcements checked",
    "rows decided as keep",
    "rows decided as remove_roles",
    "rows decided as end",
    "rows decided by a sponsor",
    "unanswered rows ended",
    "Answer 404",
    "Answer 422",
    "legal holds set",
    "legal holds lifted",
    "Manage legal_hold",
    "erasures by hand",
    "erasures by retention",
];
const RARE: &[&str] = &[
    "roles from a file",
    "guests approved",
    "guests brought back",
    "later terms booked",
    "HandOver ok",
    "suspensions of invitees undone",
    "undos forestalled by a sync",
    "managers' last days brought forward",
    "rows refused as stale",
    "rows refused as changed_since",
];
const LONG_RUN: u64 = 100_000;

fn setting(name: &str) -> Option<u64> {
    let value = env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not {value}")))
}

async fn live(seed: u64, spells: usize) -> World {
    let mut world = World::new(seed).await;
    let life = async {
        // A webhook or a connector adds steps to every change, which leaves fewer for the rest.
        world.found(seed % 3 == 1, seed % 3 == 2).await;
        let leanings = LEANINGS.into_iter().cycle().skip(usize::from(seed % 4 == 3) * 2);
        for (spell, leaning) in (1..=spells).zip(leanings) {
            let more = YEAR_END.into_iter().filter(|_| spell == spells);
            let more = more.map(|(leaning, steps)| (Some(leaning), steps));
            for (leaning, steps) in [(leaning, SPELL)].into_iter().chain(more) {
                let end = world.steps + steps;
                world.faults.share = 0.1;
                while world.steps < end {
                    world.go_on(leaning).await;
                }
            }
            world.audit().await;
        }
    };
    // Tokio's own turn-taking would be a second source of order.
    let life = AssertUnwindSafe(unconstrained(without_real_time(Box::pin(life))));
    if let Err(panic) = life.catch_unwind().await {
        println!("{}", world.trace.join("\n"));
        println!("Seed {seed} failed at step {}. To replay it:", world.steps);
        println!("SIMULATION_SEED={seed} cargo test --workspace --test product simulation::the");
        resume_unwind(panic);
    }
    world
}

/// With only a seed given, that one world. Otherwise one after another, until there are enough steps.
#[tokio::test]
async fn the_invariants_hold_under_faults() {
    let first = setting("SIMULATION_SEED");
    let wanted = setting("SIMULATION_STEPS").unwrap_or(first.map_or(USUAL_STEPS, |_| 1));
    let mut tally = BTreeMap::<String, u64>::new();
    let mut seeds = first.unwrap_or(1)..;
    // A run in which little happens would pass too.
    let rare = RARE.iter().filter(|_| wanted >= LONG_RUN);
    let faults = Fault::iter().map(|fault| format!("{fault:?}"));
    let mut unseen =
        Vec::from_iter(faults.chain(COMMON.iter().chain(rare).map(ToString::to_string)));
    unseen.retain(|_| wanted >= USUAL_STEPS);
    // Any change to the product deals other steps, so it goes on for a while to meet what is scarce.
    while tally.get("steps").is_none_or(|it| *it < wanted * if unseen.is_empty() { 1 } else { 2 }) {
        let seed = seeds.next().unwrap();
        let world = live(seed, SPELLS).await;
        println!("Seed {seed} held for {} steps", world.steps);
        let days = (world.app.now() - instant(START)).num_days().unsigned_abs();
        let sums = [("worlds", 1), ("steps", world.steps), ("days", days)];
        for (what, count) in
            sums.map(|(what, count)| (what.to_owned(), count)).into_iter().chain(world.tally)
        {
            *tally.entry(what).or_default() += count;
        }
        unseen.retain(|what| !tally.contains_key(what));
    }
    println!("{tally:#?}");
    assert!(unseen.is_empty(), "there were no {unseen:?}");
}

#[tokio::test]
async fn a_seed_replays_step_for_step() {
    let (first, second) = (live(7, 1).await, live(7, 1).await);
    for (first, second) in first.trace.iter().zip(&second.trace) {
        assert_eq!(first, second);
    }
    assert_eq!(first.trace.len(), second.trace.len());
}
