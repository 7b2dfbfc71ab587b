//! Writes. Every conditional one is a transaction, whose token makes the SDK's own retries
//! harmless: a plain conditional put could fail against its own first attempt. A lone write
//! with no condition is a plain one, which costs half as much.

use std::collections::HashMap;

use aws_sdk_dynamodb::{
    error::ProvideErrorMetadata,
    operation::transact_write_items::TransactWriteItemsError,
    types::{AttributeValue, CancellationReason, ConditionCheck, Delete, Put, TransactWriteItem},
};
use staffroom_rules::Conflict;

use super::{
    Item, Key, Store,
    item::{Attributes, VERSION},
    schema::PARTITION_KEY,
};
use crate::{Context, Error, Result, retry::until_uncontended};

/// DynamoDB's limit for one transaction.
pub(crate) const MOST_WRITES: usize = 100;

/// What must be stored under a key for a write to go ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expect {
    Anything,
    Present,
    /// Version 0 is an item that does not exist yet.
    Version(u64),
    /// It is there, and is from before its kind had this attribute.
    Without(&'static str),
    /// Nothing is there, or else this is the refusal.
    Free(Conflict),
}

impl Expect {
    pub const UNVERSIONED: Self = Self::Without(VERSION);

    fn condition(self) -> (Option<String>, Option<Attributes>) {
        match self {
            Self::Anything => (None, None),
            Self::Present => (Some(format!("attribute_exists({PARTITION_KEY})")), None),
            Self::Without(attribute) => (
                Some(format!(
                    "attribute_exists({PARTITION_KEY}) AND attribute_not_exists({attribute})"
                )),
                None,
            ),
            Self::Version(0) | Self::Free(_) => {
                (Some(format!("attribute_not_exists({PARTITION_KEY})")), None)
            }
            Self::Version(version) => (
                Some(format!("{VERSION} = :version")),
                Some(HashMap::from([(
                    ":version".to_owned(),
                    AttributeValue::N(version.to_string()),
                )])),
            ),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Write {
    Put(Item),
    Delete(Key),
    Check(Key),
}

#[derive(Clone, Default)]
pub struct Transaction(Vec<(Write, Expect)>);

impl Transaction {
    pub(crate) fn put(&mut self, item: Item, expect: Expect) {
        self.0.push((Write::Put(item), expect));
    }

    /// Writes `item` as `version`, over the version before it.
    pub(crate) fn put_version(&mut self, item: Item, version: u64) {
        self.put(item.with_version(version), Expect::Version(version - 1));
    }

    pub(crate) fn delete(&mut self, key: Key, expect: Expect) {
        self.0.push((Write::Delete(key), expect));
    }

    /// Skipped if the transaction already touches `key`, as DynamoDB allows one action an item.
    pub(crate) fn check(&mut self, key: Key, expect: Expect) {
        let touched = self.0.iter().any(|(write, _)| match write {
            Write::Put(item) => item.key() == key,
            Write::Delete(other) | Write::Check(other) => *other == key,
        });
        if !touched {
            self.0.push((Write::Check(key), expect));
        }
    }

    /// Takes on `other`, which must write other items, or gives it back if both do not fit in one.
    pub fn join(&mut self, other: Self) -> std::result::Result<(), Self> {
        if self.0.len() + other.0.len() > MOST_WRITES {
            return Err(other);
        }
        for (write, expect) in other.0 {
            match write {
                Write::Check(key) => self.check(key, expect),
                write => self.0.push((write, expect)),
            }
        }
        Ok(())
    }
}

impl Store {
    pub(crate) async fn put(&self, item: Item) -> Result<()> {
        let request = self.client.put_item().table_name(&*self.table).set_item(Some(item.0));
        plainly("write an item", || request.clone().send()).await
    }

    pub(crate) async fn delete(&self, key: Key) -> Result<()> {
        let request =
            self.client.delete_item().table_name(&*self.table).set_key(Some(key.attributes()));
        plainly("delete an item", || request.clone().send()).await
    }

    /// Does nothing to another version, so unlike other conditional writes it is harmless twice.
    pub(crate) async fn delete_version(&self, key: Key, version: u64) -> Result<()> {
        let (condition, values) = Expect::Version(version).condition();
        let request =
            self.client.delete_item().table_name(&*self.table).set_key(Some(key.attributes()));
        let request =
            request.set_condition_expression(condition).set_expression_attribute_values(values);
        plainly("delete an item", || async {
            match request.clone().send().await {
                Err(error) if error.code() == Some("ConditionalCheckFailedException") => Ok(()),
                outcome => outcome.map(drop),
            }
        })
        .await
    }

    /// Commits the writes that `build` adds.
    pub async fn write(&self, build: impl FnOnce(&mut Transaction) -> Result<()>) -> Result<()> {
        let mut transaction = Transaction::default();
        build(&mut transaction)?;
        self.commit(transaction).await
    }

    /// As [`Self::write`], until uncontended. Nothing is read again between the tries.
    pub async fn keep_trying(&self, build: impl Fn(&mut Transaction) -> Result<()>) -> Result<()> {
        until_uncontended(|_| self.write(&build)).await
    }

    /// As [`Transaction::put_version`], alone.
    pub(crate) async fn put_version(&self, item: Item, version: u64) -> Result<()> {
        let mut transaction = Transaction::default();
        transaction.put_version(item, version);
        self.commit(transaction).await
    }

    pub async fn commit(&self, Transaction(writes): Transaction) -> Result<()> {
        // Boxed, or each of the SDK's large futures would be part of every caller's.
        match writes.as_slice() {
            [] => Ok(()),
            [(Write::Put(item), Expect::Anything)] => Box::pin(self.put(item.clone())).await,
            [(Write::Delete(key), Expect::Anything)] => Box::pin(self.delete(key.clone())).await,
            _ => Box::pin(self.transact(writes)).await,
        }
    }

    async fn transact(&self, mut writes: Vec<(Write, Expect)>) -> Result<()> {
        self.spare_the_catalog(&mut writes);
        let expected: Vec<_> = writes.iter().map(|(_, expect)| *expect).collect();
        let actions = writes
            .into_iter()
            .map(|(write, expect)| self.action(write, expect))
            .collect::<Result<_>>()?;
        let Err(error) =
            self.client.transact_write_items().set_transact_items(Some(actions)).send().await
        else {
            return Ok(());
        };
        let understood = match error.as_service_error() {
            Some(TransactWriteItemsError::TransactionCanceledException(cancelled)) => {
                interpret(cancelled.cancellation_reasons(), &expected)
            }
            _ => None,
        };
        Err(understood.unwrap_or_else(|| Error::while_trying("commit a transaction", &error)))
    }

    fn action(&self, write: Write, expect: Expect) -> Result<TransactWriteItem> {
        let (condition, values) = expect.condition();
        macro_rules! conditional {
            ($builder:expr) => {
                $builder
                    .table_name(&*self.table)
                    .set_condition_expression(condition)
                    .set_expression_attribute_values(values)
                    .build()
                    .trying("build a write")?
            };
        }
        let action = TransactWriteItem::builder();
        let action = match write {
            Write::Put(item) => action.put(conditional!(Put::builder().set_item(Some(item.0)))),
            Write::Delete(key) => {
                action.delete(conditional!(Delete::builder().set_key(Some(key.attributes()))))
            }
            Write::Check(key) => action.condition_check(conditional!(
                ConditionCheck::builder().set_key(Some(key.attributes()))
            )),
        };
        Ok(action.build())
    }
}

/// Sends a plain write again if it meets a transaction, which the SDK does not.
async fn plainly<T, E, F>(doing: &str, send: impl Fn() -> F) -> Result<()>
where
    E: ProvideErrorMetadata + std::error::Error + 'static,
    F: Future<Output = std::result::Result<T, E>>,
{
    until_uncontended(|_| async {
        match send().await {
            Err(error) if error.code() == Some("TransactionConflictException") => {
                Err(Error::Contended)
            }
            outcome => outcome.map(drop).trying(doing),
        }
    })
    .await
}

/// Reasons come in the order of the writes. The first refusal stands, if nothing else was out of date.
fn interpret(reasons: &[CancellationReason], expected: &[Expect]) -> Option<Error> {
    let mut refusal = None;
    for (reason, expect) in reasons.iter().zip(expected) {
        match (reason.code(), expect) {
            (Some("ConditionalCheckFailed"), Expect::Free(conflict)) => {
                refusal.get_or_insert((*conflict).into());
            }
            (
                Some(
                    "ConditionalCheckFailed"
                    | "TransactionConflict"
                    | "ThrottlingError"
                    | "ProvisionedThroughputExceeded",
                ),
                _,
            ) => {
                return Some(Error::Contended);
            }
            _ => {}
        }
    }
    refusal
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(codes: [&str; 2]) -> String {
        let reasons = codes.map(|code| CancellationReason::builder().code(code).build());
        format!(
            "{:?}",
            interpret(&reasons, &[Expect::Version(3), Expect::Free(Conflict::EmailTaken)])
        )
    }

    #[test]
    fn only_a_failed_claim_means_that_the_address_is_taken() {
        assert_eq!(
            outcome(["None", "ConditionalCheckFailed"]),
            "Some(Refused(Conflict(EmailTaken)))"
        );
        assert_eq!(outcome(["None", "TransactionConflict"]), "Some(Contended)");
        assert_eq!(
            outcome(["ConditionalCheckFailed", "ConditionalCheckFailed"]),
            "Some(Contended)"
        );
        assert_eq!(outcome(["ThrottlingError", "None"]), "Some(Contended)");
        assert_eq!(outcome(["ValidationError", "None"]), "None");
    }
}
