//! What a row does to a person, beyond the values that it saves.

use chrono::Months;

use crate::{
    Moment,
    lifecycle::{Change, Settled},
    policy::Caller,
    profile::StoredStatus,
    window::{Bound, Phase},
};

crate::named! {
    #[derive(PartialOrd, Ord)]
    #[schema(as = Effect)]
    pub enum RowEffect {
        /// Is sent mail at once.
        Mailed,
        /// Has no access yet, and waits for their first day.
        StartsLater,
        /// Gains access at once.
        Activated,
        /// Is suspended at once.
        Suspended,
        /// Loses access until a first day that is yet to come.
        Paused,
        RolesRemoved,
        /// Signs in with a different address.
        Readdressed,
        /// Stays suspended, despite new dates, an undo, or a file that lists them as active.
        StaysSuspended,
        /// Stays suspended, but only because access ended: an import can reactivate them.
        CanReactivate,
        /// Has fewer terms to come than before.
        TermsDropped,
        /// Is marked as gone by the file, and is suspended if `suspend_leavers` is chosen.
        Leaver,
        /// Has an earlier last day than before, or has one where they had none.
        Shortened,
        MadeOwner,
        /// Keeps their last day, although the file's cell for it is blank.
        KeepsLastDay,
        /// Is known to the feed, and missing from its file.
        Missing,
        /// Is now known by another row, number or feed, so this row changes nobody.
        Superseded,
        /// Is a sponsor, whose guests will need another.
        LeavesGuests,
        /// Gets a sponsor who will have no access when their own ends.
        OutlastsSponsor,
        /// Gets a date that is more than ten years away, which may be a slip.
        FarOff,
    }
}

impl RowEffect {
    pub fn is_far_off(day: &Bound, moment: Moment) -> bool {
        day.start(moment.zone) > moment.now + Months::new(120)
    }

    pub fn all_of(caller: &Caller, change: &Change) -> Vec<Self> {
        use StoredStatus::{Active, Invited, Suspended, Waiting};
        let (effect, after, moment) = (change.effect(), change.profile(), change.moment());
        let turn = (effect.before.map(|before| &before.standing), &after.standing);
        let stays_suspended = matches!(turn, (Some(Suspended(_)), Suspended(_)))
            && effect.was(|before| before.details.window != after.details.window)
            && after.details.window.phase(moment) != Phase::Over;
        let left = |of: &Settled| {
            of.details.terms().filter(|term| term.phase(moment) != Phase::Over).count()
        };
        let drops_terms = effect.was(|before| {
            // Between terms, the next one is not among the later windows.
            let is_between_terms = before.standing == Waiting && !before.past.terms.is_empty();
            after.details.later_windows.len() < before.details.later_windows.len()
                || (is_between_terms && left(after) < left(before))
        });
        let has_access = !matches!(turn, (Some(Suspended(_)), _) | (_, Suspended(_)));
        let is_shortened = effect.last_day().is_lt() || (effect.ends_sooner() && !drops_terms);
        let is_new = |day: &Bound| !effect.was(|it| it.details.dates().any(|had| had == day));
        let is_far = after.details.dates().any(|day| Self::is_far_off(day, moment) && is_new(day));
        let effects = [
            (Self::Mailed, !change.mails().is_empty()),
            (Self::StaysSuspended, stays_suspended),
            (Self::CanReactivate, stays_suspended && after.has_only_ended()),
            (
                Self::Suspended,
                matches!(turn, (None | Some(Waiting | Invited | Active), Suspended(_))),
            ),
            (Self::StartsLater, matches!(turn, (None | Some(Suspended(_)), Waiting))),
            (Self::Paused, matches!(turn, (Some(Invited | Active), Waiting))),
            (Self::Activated, matches!(turn, (Some(Waiting | Suspended(_)), Active | Invited))),
            (Self::RolesRemoved, effect.removes_roles()),
            (Self::TermsDropped, drops_terms),
            (Self::Readdressed, effect.readdresses()),
            (Self::Shortened, has_access && is_shortened),
            (Self::MadeOwner, effect.makes_owner()),
            (Self::LeavesGuests, caller.leaves_guests(&effect)),
            (Self::OutlastsSponsor, caller.outlasts_sponsor(&effect)),
            (Self::FarOff, is_far),
        ];
        effects.into_iter().filter_map(|(effect, holds)| holds.then_some(effect)).collect()
    }
}
