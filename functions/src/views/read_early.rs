//! Reading what a request is about while its caller is checked, which saves a round trip. Nothing
//! that is read is used until the caller has passed.

use axum::{extract::FromRequestParts, http::request::Parts};
use staffroom_rules::value::StaffId;
use staffroom_services::{Changes, Services, staff::Record};
use staffroom_web::{Failure, Segment};

/// With the profile in the path, and its newest history.
pub struct WithRecord<C>(pub C, pub Record);

/// With what has changed since the staff index's snapshot.
pub struct WithChanges<C>(pub C, pub Changes);

/// With the id in the path, if anyone has been that person's guest.
pub struct WithSponsor<C>(pub C, pub Option<StaffId>);

impl<C> FromRequestParts<Services> for WithSponsor<C>
where
    C: FromRequestParts<Services, Rejection = Failure> + Send,
{
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let id = Segment::from_request_parts(parts, services).await.map(|Segment(id)| id);
        let (caller, sponsor) =
            beside_caller(parts, services, services.as_sponsor(&id.unwrap_or_default())).await?;
        Ok(Self(caller, sponsor?))
    }
}

impl<C> FromRequestParts<Services> for WithRecord<C>
where
    C: FromRequestParts<Services, Rejection = Failure> + Send,
{
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let id = Segment::from_request_parts(parts, services).await.map(|Segment(id)| id);
        let (caller, record) =
            beside_caller(parts, services, services.record(&id.unwrap_or_default())).await?;
        Ok(Self(caller, record))
    }
}

impl<C> FromRequestParts<Services> for WithChanges<C>
where
    C: FromRequestParts<Services, Rejection = Failure> + Send,
{
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let (caller, changes) = beside_caller(parts, services, services.index_changes()).await?;
        Ok(Self(caller, changes?))
    }
}

/// The caller goes first, so that a request with no token reads nothing.
async fn beside_caller<C: FromRequestParts<Services, Rejection = Failure>, T>(
    parts: &mut Parts,
    services: &Services,
    read: impl Future<Output = T>,
) -> Result<(C, T), Failure> {
    tokio::try_join!(biased; C::from_request_parts(parts, services), async { Ok(read.await) })
}
