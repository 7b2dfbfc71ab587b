//! Reading the profile in the path while the caller is checked, which leaves a page's second round
//! trip for the people whom its history names.

use axum::{extract::FromRequestParts, http::request::Parts};
use staffroom_services::{Services, staff::Record};
use staffroom_web::{Failure, Segment};

pub struct WithRecord<C>(pub C, pub Record);

impl<C> FromRequestParts<Services> for WithRecord<C>
where
    C: FromRequestParts<Services, Rejection = Failure> + Send,
{
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let id = Segment::from_request_parts(parts, services).await.map(|Segment(id)| id);
        let id = id.unwrap_or_default();
        let record = async { Ok(services.record(&id).await) };
        // The caller goes first, so that a request with no token reads nothing.
        let (caller, record) =
            tokio::try_join!(biased; C::from_request_parts(parts, services), record)?;
        Ok(Self(caller, record))
    }
}
