//! What each reading and each call makes of an account, and when to look at it again.

use chrono::TimeDelta;

use super::{Account, Closing, Doubt, Fault, Link, News, Remote, Reopening, Seen, Trouble, Want};
use crate::{Instant, value::Email};

/// A directory can lag for a minute, and a sync enables an account again within the hour.
const READ_BACKS: [TimeDelta; 2] = [TimeDelta::minutes(1), TimeDelta::hours(1)];
/// The first two may only be lag.
const MOST_REOPENINGS: u8 = 2;
const FIRST_RETRY: TimeDelta = TimeDelta::seconds(5);
/// The longest wait between tries, how long an outage may pass unreported, and how long the search
/// at the end of someone's access may take and still link.
const HOUR: TimeDelta = TimeDelta::hours(1);

impl Account {
    pub fn aim(&mut self, want: Want) {
        let is_to_close = want == Want::Closed || (want == Want::AsItIs && self.is_to_close);
        if is_to_close == self.is_to_close {
            return;
        }
        if self.is_closed && !is_to_close && !self.is_held {
            self.news.push(News::LeftClosed);
        }
        self.is_closed &= !is_to_close;
        (self.is_to_close, self.closing, self.reopening, self.fault) =
            (is_to_close, None, None, None);
    }

    pub fn note_ending(&mut self, at: Instant) {
        self.ending_at = Some(at).filter(|_| self.linked().is_none());
    }

    /// An address may be given to a newcomer as soon as its holder has left.
    pub(crate) fn is_too_late_to_link(&self, now: Instant) -> bool {
        self.is_to_close && self.ending_at.is_none_or(|at| now - at > HOUR)
    }

    /// After a search. A leaver's account that is disabled already needs no owner's attention.
    pub fn found(&mut self, best: Option<(&Seen, Option<Doubt>)>) {
        let was_shown = self.state().is_some();
        let before = std::mem::replace(&mut self.link, Link::Sought);
        (self.fault, self.ending_at) = (None, None);
        // A manager can change a name or a last day, so only an owner settles these.
        let standing = |seen: &Seen| match &before {
            Link::Proposed(remote, doubt @ (Doubt::Name | Doubt::Ended)) => {
                (remote.id == seen.remote.id).then_some(*doubt)
            }
            _ => None,
        };
        match best.map(|(seen, doubt)| (seen, standing(seen).or(doubt))) {
            Some((seen, None)) => self.link_to(seen.remote.clone(), News::Linked),
            Some((seen, Some(doubt))) if seen.is_enabled || !self.is_to_close => {
                self.link = Link::Proposed(seen.remote.clone(), doubt);
                self.news.extend((!matches!(before, Link::Proposed(..))).then_some(News::Proposed));
            }
            _ => self.news.extend(was_shown.then_some(News::NotFound)),
        }
    }

    /// After a link by `address`, which may be a slip.
    pub fn note_unverified(&mut self, address: &Email) {
        self.unverified = Some(address.clone());
    }

    /// Whether it was linked by an address that was replaced before they verified it.
    pub fn is_by_a_slip(&mut self, address: &Email, is_verified: bool) -> bool {
        self.unverified.take_if(|it| is_verified && it == address);
        !self.is_held && self.unverified.as_ref().is_some_and(|it| it != address)
    }

    /// Nothing that was known of an earlier account holds for this one.
    pub fn link_to(&mut self, remote: Remote, how: News) {
        self.start_again(Link::Made(Remote { name: String::new(), ..remote }));
        self.news.push(how);
    }

    pub(crate) fn unlink(&mut self) {
        self.start_again(Link::Refused);
        self.news.push(News::Unlinked);
    }

    fn start_again(&mut self, link: Link) {
        let (news, blank) =
            (std::mem::take(&mut self.news), Self::blank(self.connector, self.place, self.since));
        *self = Self { link, news, is_to_close: self.is_to_close, ..blank };
    }

    /// A read so soon after it was disabled would say nothing.
    pub fn awaits_read_back(&self, now: Instant) -> bool {
        self.closing.is_some_and(|closing| now < closing.at + READ_BACKS[0])
    }

    /// Says whether it must be disabled. `None` is an account that is no longer there.
    pub fn read(&mut self, seen: Option<&Seen>, now: Instant) -> bool {
        let is_enabled = seen.is_some_and(|seen| seen.is_enabled);
        if !self.is_to_close {
            (self.is_closed, self.fault) = (!is_enabled, None);
            if seen.is_none() {
                self.start_again(Link::Sought);
                self.news.push(News::Gone);
            }
            return false;
        }
        let is_synced = seen.is_some_and(|seen| seen.is_synced);
        if is_enabled {
            self.closing.take().into_iter().for_each(|_| self.reopen(is_synced));
            return true;
        }
        let Some(closing) = &mut self.closing else {
            // The read may be from before it was enabled, or its sessions may not have been ended.
            if self.is_held && seen.is_some() {
                return true;
            }
            (self.closing, self.fault) = (Some(Closing { at: now, read_backs: 0 }), None);
            return false;
        };
        closing.read_backs = READ_BACKS.iter().filter(|wait| now >= closing.at + **wait).count();
        let (has_lasted, is_read_back) =
            (closing.read_backs == READ_BACKS.len(), closing.read_backs > 0);
        self.reopening.take_if(|_| has_lasted);
        self.fault = None;
        let is_suspect = (is_synced && self.is_held) || self.trouble().is_some();
        if !self.is_closed && (has_lasted || (is_read_back && !is_suspect)) {
            self.is_closed = true;
            self.news.push(if seen.is_some() { News::Closed } else { News::Gone });
        }
        false
    }

    fn reopen(&mut self, is_synced: bool) {
        if std::mem::take(&mut self.is_closed) {
            self.news.push(News::Reopened);
        }
        let times = self.reopening.map_or(0, |it| it.times).saturating_add(1);
        let trouble = match is_synced {
            true => Some(Trouble::Synced),
            false => (times > MOST_REOPENINGS).then_some(Trouble::Reopens),
        };
        self.telling_of_trouble(|it| it.reopening = Some(Reopening { times, trouble }));
    }

    /// The system has answered, and nothing more may be asked of it.
    pub fn recover(&mut self) {
        self.fault = None;
    }

    pub fn set_held(&mut self, is_held: bool) {
        self.is_held = is_held;
    }

    pub fn disabled(&mut self, now: Instant) {
        // One that keeps reopening is looked at hourly, and would fill the history.
        let is_futile = self.reopening.is_some_and(|it| it.trouble.is_some());
        self.closing = Some(Closing { at: now, read_backs: is_futile.into() });
        self.fault = None;
        self.news.extend((!is_futile).then_some(News::Disabled));
    }

    pub fn enabled(&mut self) {
        (self.is_held, self.is_closed, self.fault) = (false, false, None);
        self.news.push(News::Enabled);
    }

    /// A refusal counts at once, and an outage after an hour.
    pub fn fail(&mut self, trouble: Trouble, detail: String, now: Instant) {
        let since = self.fault.as_ref().map_or(now, |fault| fault.since);
        let is_outage = trouble == Trouble::Unreachable;
        let is_lasting = !is_outage || now - since >= HOUR;
        // The words can differ at every try, and need not be saved each time.
        let is_known = |it: &Fault| {
            (it.trouble, it.is_lasting) == (trouble, is_lasting) || (is_outage && it.is_lasting)
        };
        if !self.fault.as_ref().is_some_and(is_known) {
            self.telling_of_trouble(|it| {
                it.fault = Some(Fault { trouble, detail, since, is_lasting })
            });
        }
    }

    fn telling_of_trouble(&mut self, change: impl FnOnce(&mut Self)) {
        let before = self.trouble();
        change(self);
        self.news.extend(self.trouble().filter(|now| Some(*now) != before).map(News::Failing));
    }

    /// It depends only on what is stored, so any number of turns lead to one ticket.
    pub fn next_look(&self, now: Instant) -> Option<Instant> {
        if let Some(Fault { since, .. }) = self.fault {
            let doubled = (0..10).map(|times| since + FIRST_RETRY * (1 << times));
            let hourly = since + TimeDelta::hours((now - since).num_hours() + 1);
            return doubled.chain([hourly]).find(|at| *at > now);
        }
        self.closing.and_then(|closing| Some(closing.at + *READ_BACKS.get(closing.read_backs)?))
    }

    /// Whether anything is left to do or to find out, if this is what is wanted.
    pub(crate) fn is_unfinished(&self, want: Want, now: Instant) -> bool {
        let mut aimed = self.clone();
        aimed.aim(want);
        match self.link {
            Link::Refused => false,
            Link::Sought | Link::Proposed(..) => true,
            Link::Made(_) => {
                aimed != *self
                    || self.is_to_enable()
                    || (self.is_to_close && !self.is_closed)
                    || self.next_look(now).is_some()
            }
        }
    }
}
