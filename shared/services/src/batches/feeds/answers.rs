//! Answers to the questions of a run's rows, which the feed remembers.

use std::collections::BTreeMap;

use serde_json::Value;
use staffroom_aws::Files;
use staffroom_rules::{
    Parsed, Refusal,
    batch::{Asked, LEAVER, LIST_SEPARATORS, QuestionKind, RoleNames},
    event::EventAction,
    policy::Caller,
    request::Sent,
    value::{Scope, text},
};
use staffroom_sheets::ACTIVE;
use staffroom_store::{
    BATCH_LIFETIME, FeedState, RunStatus, Transaction, retry::until_uncontended,
};

use super::{RunView, layout};
use crate::{Result, Services, batches::uploads::file_key};

/// An answer is needed only until its row has been applied, or has left the file.
const MOST_KEPT: usize = 2000;

staffroom_rules::request! {
    pub struct FeedAnswers {
        /// By the `id` of a row's `question`.
        answers: BTreeMap<String, String> = texts => required,
    }
}

fn texts(value: Value) -> Parsed<BTreeMap<String, String>> {
    let given = serde_json::from_value(value).ok().filter(|it: &BTreeMap<_, _>| !it.is_empty());
    given.ok_or_else(|| "Answer at least one question.".to_owned())
}

fn take(state: &mut FeedState, roles: &RoleNames, id: &str, answer: &str) -> Parsed<()> {
    let unknown = || format!("There is no question {}.", text::quoted(id));
    let Asked::Value { heading, value } = Asked::parse(id).ok_or_else(unknown)? else {
        let is_same = [("same", true), ("different", false)].into_iter().find(|it| it.0 == answer);
        let (_, is_same) = is_same.ok_or("Answer same or different.")?;
        // The first answer may have added someone, whom the second would leave missing.
        if state.answers.contains(&(id.to_owned(), !is_same)) {
            return Err("This question has been answered the other way. See the latest run.".into());
        }
        state.answers.retain(|(answered, _)| answered != id);
        state.answers.push((id.to_owned(), is_same));
        state.answers.drain(..state.answers.len().saturating_sub(MOST_KEPT));
        return Ok(());
    };
    let kind = state.layout.columns.get(heading).and_then(|used| used.as_deref()?.parse().ok());
    let meaning = if answer == "none" { "" } else { answer };
    match kind.ok_or_else(unknown)? {
        QuestionKind::Status if [ACTIVE, LEAVER].contains(&answer) => {}
        QuestionKind::Status | QuestionKind::Person => {
            return Err("Answer active or leaver.".to_owned());
        }
        QuestionKind::Roles if roles.protected_in(meaning).is_empty() => {
            roles.check_meaning(meaning)?
        }
        QuestionKind::Roles => {
            return Err("A feed cannot give a privileged or restricted role.".to_owned());
        }
        QuestionKind::Scopes => {
            let mut scopes =
                meaning.split(LIST_SEPARATORS).map(text::trim).filter(|it| !it.is_empty());
            scopes.try_for_each(|scope| Scope::parse(scope).map(drop))?;
        }
    }
    state
        .layout
        .values
        .entry(heading.to_owned())
        .or_default()
        .insert(value.to_owned(), meaning.to_owned());
    layout::fits(&state.layout)
        .then_some(())
        .ok_or_else(|| "The feed cannot keep more answers.".to_owned())
}

impl Services {
    /// Runs the latest file again if it is recent, and gives that run. Otherwise the answers wait for the next.
    pub async fn answer_feed(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
        sent: &Sent<FeedAnswers>,
    ) -> Result<Option<RunView>> {
        let (feed, roles) = (caller.feed(id)?, RoleNames::of(caller));
        let answers = sent.accept(|it| it.answers)?;
        until_uncontended(|_| async {
            let mut state = self.state_of(feed).await?;
            for (id, answer) in &answers {
                take(&mut state, &roles, id, text::trim(answer))
                    .map_err(|why| Refusal::invalid("answers", why))?;
            }
            let mut transaction = Transaction::default();
            transaction.save_feed_state(feed.id, state)?;
            transaction.record(&caller.feed_event(EventAction::FeedAnswered, feed))?;
            self.store.commit(transaction).await
        })
        .await?;

        let is_live = |run: &RunView| {
            matches!(run.status, RunStatus::Done | RunStatus::Held)
                && self.clock.now() < run.created_at + BATCH_LIFETIME
        };
        let Some(latest) = self.overview_of(feed).await?.latest_run.filter(is_live) else {
            return Ok(None);
        };
        let key = file_key(latest.id);
        let (feed, bytes) =
            tokio::try_join!(self.on_behalf_of(feed.id, 0), async { Ok(files.get(&key).await?) })?;
        Box::pin(self.start_run(files, &feed, bytes, false)).await.map(Some)
    }
}
