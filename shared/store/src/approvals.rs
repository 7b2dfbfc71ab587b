//! Sponsors' requests for approval. Few are open at once, so they are read together.

use staffroom_rules::{Instant, policy::ApprovalRequest, value::StaffId};

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

const APPROVALS: &str = "approvals";

fn key(id: StaffId) -> Key {
    Key::new(APPROVALS, id.to_string())
}

impl Transaction {
    /// Writes over the version before it.
    pub fn save_request(&mut self, request: &ApprovalRequest) -> Result<()> {
        let item = Item::new(key(request.id), request)?.expiring(request.kept_until());
        self.put_version(item, request.version);
        Ok(())
    }

    /// Fails if it has been decided meanwhile.
    pub fn delete_request(&mut self, request: &ApprovalRequest) {
        self.delete(key(request.id), Expect::Version(request.version));
    }
}

impl Store {
    pub async fn request(&self, id: StaffId) -> Result<Option<ApprovalRequest>> {
        self.get(key(id)).await
    }

    /// Oldest first, and with any that its TTL has yet to remove.
    pub async fn all_requests(&self) -> Result<Vec<ApprovalRequest>> {
        self.documents(Range::of(APPROVALS)).await
    }

    pub async fn requests(&self, now: Instant) -> Result<Vec<ApprovalRequest>> {
        let mut requests = self.all_requests().await?;
        requests.retain(|request| now < request.kept_until());
        Ok(requests)
    }
}
