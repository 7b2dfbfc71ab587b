//! The tokens that applications hold, and the sessions that they must be told the end of.

use std::sync::Arc;

use staffroom_rules::{
    Instant,
    catalog::Catalog,
    oidc::{ClientId, Family, Grant, Issued, Visit},
    policy::Caller,
    profile::Profile,
    value::StaffId,
};
use uuid::Uuid;

use crate::{
    Result, Session, Store, StoredApplication, TokenHash, Transaction,
    applications::application_key,
    profiles::{partition_of, profile_key},
    sessions::session_key,
    table::{Expect, Found, Item, Key, Range},
};

const FAMILY: &str = "grant";
const VISIT: &str = "visit#";

/// Everything that decides whether a grant's tokens still work.
pub struct GrantState {
    pub family: Family,
    /// `None` once the session or the application has gone.
    pub holder: Option<(StoredApplication, Session, Profile, Arc<Catalog>)>,
}

/// What leads to a grant's state. A token carries it, so that the two take one read.
pub struct GrantKeys {
    pub id: Uuid,
    pub client_id: ClientId,
    pub staff_id: StaffId,
    pub session: TokenHash,
}

impl GrantKeys {
    pub fn of(grant: &Grant) -> Self {
        let Grant { id, client_id, staff_id, .. } = *grant;
        Self { id, client_id, staff_id, session: TokenHash(grant.session.clone()) }
    }

    fn keys(&self) -> [Key; 4] {
        [
            Key::of(FAMILY, self.id),
            application_key(self.client_id),
            session_key(self.staff_id, &self.session),
            profile_key(self.staff_id),
        ]
    }

    fn state_in(&self, found: &Found, catalog: Arc<Catalog>) -> Result<GrantState> {
        let [family, application, session, profile] = &self.keys();
        let holder = match (found.get(application)?, found.get(session)?, found.get(profile)?) {
            (Some(application), Some(session), Some(profile)) => {
                Some((application, session, profile, catalog))
            }
            _ => None,
        };
        Ok(GrantState { family: found.get(family)?.unwrap_or(Family::Turn(0)), holder })
    }
}

fn token_key(token: &TokenHash) -> Key {
    Key::of("token", &token.0)
}

/// The versions keep a visit apart from one whose logout is under way. Format 1 has none.
fn visit_key(id: StaffId, visit: &Visit) -> Key {
    let Visit { client_id, sid, generation, profile_version, application_version, .. } = visit;
    let versions =
        (*profile_version > 0).then(|| format!("#{profile_version}#{application_version}"));
    Key::new(
        partition_of(id),
        format!("{VISIT}{client_id}#{sid}#{generation}{}", versions.unwrap_or_default()),
    )
}

fn family_item(grant: &Grant, family: Family) -> Result<Item> {
    Ok(Item::new(Key::of(FAMILY, grant.id), &family)?.expiring(grant.session_ends_at))
}

impl Store {
    pub async fn issued(&self, token: &TokenHash) -> Result<Option<Issued>> {
        self.get(token_key(token)).await
    }

    /// One consistent read.
    pub async fn grant_state(&self, grant: &Grant) -> Result<GrantState> {
        let grant = GrantKeys::of(grant);
        let (found, catalog) = self.get_with_catalog(&grant.keys()).await?;
        grant.state_in(&found, catalog)
    }

    /// `grant` must come from the token itself, so that its hash vouches for it.
    pub async fn issued_in(
        &self,
        token: &TokenHash,
        grant: &GrantKeys,
    ) -> Result<Option<(Issued, GrantState)>> {
        let keys = [&grant.keys()[..], &[token_key(token)]].concat();
        let (found, catalog) = self.get_with_catalog(&keys).await?;
        let Some(issued) = found.get(&token_key(token))? else { return Ok(None) };
        Ok(Some((issued, grant.state_in(&found, catalog)?)))
    }

    pub async fn visits(&self, id: StaffId) -> Result<Vec<Visit>> {
        self.documents(Range::with_prefix(partition_of(id), VISIT)).await
    }

    pub async fn forget_visit(&self, id: StaffId, visit: &Visit) -> Result<()> {
        self.delete(visit_key(id, visit)).await
    }
}

impl Transaction {
    /// Kept until the session ends, so that using a spent one again is noticed.
    pub fn put_token(&mut self, token: &TokenHash, issued: &Issued) -> Result<()> {
        let item = Item::new(token_key(token), issued)?.expiring(issued.grant.session_ends_at);
        self.put(item, Expect::Anything);
        Ok(())
    }

    pub fn delete_token(&mut self, token: &TokenHash) {
        self.delete(token_key(token), Expect::Anything);
    }

    /// Only one exchange can take each turn.
    pub fn take_turn(&mut self, grant: &Grant, turn: u64, now: Instant) -> Result<()> {
        let family = if turn == 0 { Family::Turn(1) } else { Family::Refreshed(turn + 1, now) };
        self.put_version(family_item(grant, family)?, turn + 1);
        Ok(())
    }

    /// The item is left with no version, so no turn can follow.
    pub fn revoke(&mut self, grant: &Grant) -> Result<()> {
        self.put(family_item(grant, Family::Revoked)?, Expect::Anything);
        Ok(())
    }

    /// Holds only if the session is still on, so that its logout cannot have come first and missed this.
    pub fn record_visit(&mut self, holder: &Caller, grant: &Grant, visit: &Visit) -> Result<()> {
        let item = Item::new(visit_key(grant.staff_id, visit), visit)?;
        self.put(item.expiring(visit.forgotten_at()), Expect::Anything);
        self.check(session_key(grant.staff_id, &GrantKeys::of(grant).session), Expect::Present);
        self.check_unchanged(holder);
        Ok(())
    }
}
