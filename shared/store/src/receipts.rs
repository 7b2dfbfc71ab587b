//! When applications and webhooks were told of the end of someone's access. A receipt lasts as long as
//! the history, and says nothing of who they are.

use staffroom_rules::{departures::Receipt, value::StaffId};

use crate::{
    Result, Store, Transaction,
    profiles::partition_of,
    table::{Expect, Item, Key, Range, time_key},
};

const RECEIPT: &str = "receipt#";

impl Store {
    pub async fn receipts(&self, id: StaffId) -> Result<Vec<Receipt>> {
        self.documents(Range::with_prefix(partition_of(id), RECEIPT)).await
    }
}

impl Transaction {
    /// One that says "not told" never replaces one that says "told".
    pub fn save_receipt(&mut self, id: StaffId, receipt: &Receipt) -> Result<()> {
        let Receipt { id: system, owed_since, told_at, .. } = receipt;
        let sort = format!("{RECEIPT}{}#{system}#{}", time_key(*owed_since), told_at.is_some());
        self.put(Item::new(Key::new(partition_of(id), sort), receipt)?, Expect::Anything);
        Ok(())
    }
}
