//! Reading the record of sign-ins, for one person or the whole institution.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use staffroom_rules::{
    Instant,
    filter::SignInFilter,
    policy::{Caller, SignInView, StaffView},
    sign_ins::SignIn,
    value::StaffId,
};
use staffroom_store::{Chunk, is_sign_in_key};

use crate::{
    Result, Services,
    paging::{Page, Paging},
};

impl Services {
    /// For the help desk, with no addresses or browsers. `None` for anyone else, or if they read the log anyway.
    pub async fn latest_attempts(
        &self,
        caller: &Caller,
        person: &StaffView,
    ) -> Result<Option<Vec<SignIn>>> {
        const MOST: usize = 5;
        if caller.may_support().is_err() || caller.may_read_log().is_ok() {
            return Ok(None);
        }
        let during = caller.moment().now - caller.catalog().sign_in.kept_for()..Instant::MAX_UTC;
        let latest =
            self.store.sign_ins(Some(person.id), during, None, MOST).await?.rows.into_iter();
        let plain = latest.map(|(_, (_, it))| SignIn { address: None, browser: None, ..it });
        Ok(Some(plain.take(MOST).collect()))
    }

    pub async fn sign_ins_of(
        &self,
        caller: &Caller,
        id: &str,
        paging: Paging,
    ) -> Result<Page<SignInView>> {
        caller.may_read_log()?;
        let staff_id = Some(StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?);
        let filter = SignInFilter { staff_id, ..SignInFilter::default() };
        let (subject, page) =
            tokio::join!(self.existing(id), self.sign_ins(caller, &filter, paging));
        caller.may_read_sign_ins_of(&subject?)?;
        page
    }

    pub async fn sign_ins(
        &self,
        caller: &Caller,
        filter: &SignInFilter,
        paging: Paging,
    ) -> Result<Page<SignInView>> {
        caller.may_read_log()?;
        paging
            .fill(is_sign_in_key, |before, size| self.sign_in_chunk(caller, filter, before, size))
            .await
    }

    /// Those of the next `size` that match `filter` and that the caller may see.
    pub(crate) async fn sign_in_chunk(
        &self,
        caller: &Caller,
        filter: &SignInFilter,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<SignInView>> {
        let moment = caller.moment();
        let oldest = moment.now - caller.catalog().sign_in.kept_for() + TimeDelta::milliseconds(1);
        let during = filter.from.iter().map(|day| day.start(moment.zone)).fold(oldest, Ord::max)
            ..filter.until.as_ref().map_or(Instant::MAX_UTC, |day| day.end(moment.zone));
        let read = self.store.sign_ins(filter.staff_id, during, before, size);
        let (chunk, mut people) = tokio::try_join!(read, self.store.profiles(filter.staff_id))?;
        let chunk = chunk.filter_map(|row| filter.matches(&row.1).then_some(row));
        if filter.staff_id.is_none() {
            people = self
                .store
                .profiles(BTreeSet::from_iter(chunk.rows.iter().map(|(_, (id, _))| *id)))
                .await?;
        }
        Ok(chunk.filter_map(|(id, sign_in)| caller.view_sign_in(people.get(&id)?, sign_in)))
    }
}
