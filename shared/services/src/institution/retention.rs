//! The setting that erases leavers. The sweep lists them for the owners, and a job erases them.

use std::collections::{BTreeMap, HashSet};

use chrono::NaiveDate;
use staffroom_rules::{
    Moment,
    catalog::Catalog,
    input::RetentionChanges,
    lifecycle::{Alert, Change, OwnerAlert},
    policy::{Caller, Outlook, RetentionView, StaffView},
    request::Sent,
    retention::Notice,
    value::{Actor, StaffId},
};
use staffroom_store::{
    Job, Lane, Task, Transaction,
    retry::{unless_overtaken, until_uncontended},
};
use uuid::Uuid;

use crate::{
    Result, Services,
    common::step::{Deadline, Step},
    paging::{Page, Paging},
};

/// Each leaves a job that reads the whole queue, so the queue is kept short.
const MOST_IN_A_STEP: usize = 20;

/// What stands between someone whose time is up and their erasure.
#[derive(Clone, Copy, serde::Serialize)]
pub enum Leaving {
    /// The owners have yet to be mailed.
    Unannounced,
    On(NaiveDate),
    LegalHold,
    OpenAccount,
    StillListed,
}

impl Services {
    pub async fn set_retention(
        &self,
        caller: &Caller,
        sent: &Sent<RetentionChanges>,
    ) -> Result<RetentionView> {
        self.change_catalog(caller, |caller| caller.set_retention(sent)).await
    }

    /// The people of `outlook`, which `caller` was given. Only a saved setting has dates.
    pub async fn leaving(
        &self,
        caller: &Caller,
        (outlook, is_saved): (&Outlook, bool),
        paging: Paging,
    ) -> Result<Page<(StaffView, Leaving)>> {
        let (mut days, moment) = (BTreeMap::new(), caller.moment());
        for notice in self.store.notices().await? {
            let Some(now) =
                notice.mailed_at.filter(|_| is_saved && notice.stands(caller.catalog()))
            else {
                continue;
            };
            let day = Leaving::On(Notice::last_day(Moment { now, ..moment }));
            days.extend(notice.people.into_iter().map(|id| (id, day)));
        }
        let due =
            outlook.due.iter().map(|id| (*id, days.remove(id).unwrap_or(Leaving::Unannounced)));
        let held = outlook.on_legal_hold.iter().map(|id| (*id, Leaving::LegalHold));
        let listed = outlook.still_listed.iter().map(|id| (*id, Leaving::StillListed));
        let open = outlook.with_open_account.iter().map(|id| (*id, Leaving::OpenAccount));
        let Page { items, next_cursor } =
            paging.slice(due.chain(held).chain(listed).chain(open).collect()).await?;
        let mut profiles =
            self.store.profiles(items.iter().map(|(id, _)| *id).collect::<Vec<_>>()).await?;
        let shown = |(id, why)| Some((caller.view(profiles.remove(&id)?).ok()?, why));
        Ok(Page { items: items.into_iter().filter_map(shown).collect(), next_cursor })
    }

    /// For the sweep. Whoever stops being due leaves their list, so that they get a new notice if ever they are again.
    pub(crate) async fn give_notice(&self, catalog: &Catalog) -> Result<()> {
        let (notices, moment) = (self.store.notices().await?, self.moment());
        let mut due = match catalog.retention {
            Some(rule) => Outlook::of(rule, &*self.index().await?, catalog, moment).due,
            None => Vec::new(),
        };
        let (mut unlisted, mut has_work) = (HashSet::<_>::from_iter(due.iter().copied()), false);
        for mut notice in notices {
            let (count, stands) = (notice.people.len(), notice.stands(catalog));
            notice.people.retain(|id| stands && unlisted.remove(id));
            has_work |= !notice.people.is_empty() && notice.has_run_out(moment);
            if notice.people.len() < count {
                self.store.write(|writes| writes.save_notice(notice)).await?;
            }
        }
        due.retain(|id| unlisted.contains(id));
        for people in due.chunks(Notice::MOST_PEOPLE).map(<[_]>::to_vec) {
            let (id, revision) =
                (Uuid::now_v7(), catalog.retention.map_or(0, |rule| rule.revision));
            let mut transaction = Transaction::default();
            transaction.save_notice(Notice {
                id,
                version: 0,
                revision,
                people,
                mailed_at: None,
            })?;
            let alert = OwnerAlert::by_system(Alert::Retention(id), moment.now);
            transaction.save_job(&Job::new(Task::AlertOwners { alert }, Lane::Bulk, moment.now))?;
            self.store.commit(transaction).await?;
        }
        let job = Job::new(Task::Retention { after: None }, Lane::Bulk, moment.now);
        if has_work { unless_overtaken(self.store.save_job(&job).await) } else { Ok(()) }
    }

    /// Starts the 14 days, unless another owner's mail has.
    pub(crate) async fn note_notice_mailed(&self, id: Uuid) -> Result<()> {
        until_uncontended(|_| async {
            let Some(notice) = self.store.notice(id).await?.filter(|it| it.mailed_at.is_none())
            else {
                return Ok(());
            };
            let mailed = Notice { mailed_at: Some(self.clock.now()), ..notice };
            self.store.write(|writes| writes.save_notice(mailed)).await
        })
        .await
    }

    pub(crate) async fn erase_leavers(&self, mut after: Option<StaffId>) -> Result<Step> {
        let (notices, deadline) = (self.store.notices().await?, Deadline::start());
        let over = notices.iter().filter(|notice| notice.has_run_out(self.moment()));
        let mut people =
            BTreeMap::from_iter(over.flat_map(|it| it.people.iter().map(move |id| (*id, it))));
        people.retain(|id, _| Some(*id) > after);
        for (count, (id, notice)) in people.into_iter().enumerate() {
            if count == MOST_IN_A_STEP || (count > 0 && deadline.has_passed()) {
                return Ok(Step::leaving(Task::Retention { after }));
            }
            until_uncontended(|_| self.erase_leaver(id, notice)).await?;
            after = Some(id);
        }
        Ok(Step::done())
    }

    /// Reads the setting again, so that changing it stops a run that is under way.
    async fn erase_leaver(&self, id: StaffId, notice: &Notice) -> Result<()> {
        let (Some(stored), catalog) = self.store.profile_and_catalog(id).await? else {
            return Ok(());
        };
        let mut change = Change::begin(stored, Actor::System, self.moment());
        if !change.erase_by(notice, &catalog) {
            return Ok(());
        }
        self.store.write(|writes| writes.apply(&change, &catalog, Lane::Bulk)).await
    }
}
