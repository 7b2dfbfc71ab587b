//! What the dates in an edit make of someone's terms.

use chrono_tz::Tz;

use super::ProfileEdit;
use crate::{
    Moment, Parsed, Refusal, Result,
    profile::{Details, Profile, Term},
    request::Faults,
    window::{Bound, Phase, Window},
    wording,
};

const LATER_WINDOWS: &str = "later_windows";

impl ProfileEdit {
    /// The edit that leaves nothing of `held`'s terms after `day`.
    pub(crate) fn ending(held: &Details, day: Bound, zone: Tz) -> Result<Self> {
        let last = held.final_term().until.as_ref();
        if let Some(last) = last.filter(|last| last.end(zone) < day.end(zone)) {
            let last = wording::bound(last, zone);
            let why =
                format!("Their access already ends on {last}. Choose that day or an earlier one.");
            return Err(Refusal::invalid("access_until", why));
        }
        Ok(if day.end(zone) < held.window.end(zone) {
            Self { access_until: Some(Some(day)), ..Self::default() }
        } else {
            let later = Term::all_of(&held.later_windows_until(&day, zone));
            Self { later_windows: Some(later), ..Self::default() }
        })
    }

    /// The present window and the later ones. A sync (a directory, an import or an API key) sends
    /// what it knows again and again, and may know only one of a term's ends.
    pub(crate) fn terms(
        &self,
        of: Option<&Profile>,
        is_sync: bool,
        moment: Moment,
        faults: &mut Faults,
    ) -> (Window, Vec<Window>) {
        let (zone, finished) = (moment.zone, of.map_or(&[][..], |profile| &profile.past.terms));
        let (held, held_later) = of
            .map(|it| (it.details.window.clone(), it.details.later_windows.clone()))
            .unwrap_or_default();
        let later =
            faults.check(LATER_WINDOWS, self.later_windows.as_deref(), |it| in_order(it, zone));
        let (mut from, until) = (self.access_from.clone(), self.access_until.clone());

        // Between terms, a hire date is history. It must not open the gap.
        let has_ended_in_gap = finished.contains(&held);
        if let Some(last) = finished.last()
            && is_sync
            && (has_ended_in_gap || held.phase(moment) == Phase::NotYet)
            && later.as_ref().is_none_or(Vec::is_empty)
        {
            from.take_if(|from| from.as_ref().map(|day| day.start(zone)) < last.closes(zone));
        }
        let moved = match (&later, &until, &from) {
            (_, Some(_), _) => "access_until",
            (.., Some(_)) => "access_from",
            (Some(_), ..) => LATER_WINDOWS,
            _ => return (held, held_later),
        };
        let fits =
            |sent: &Option<Option<Bound>>, end| sent.as_ref().map_or(is_sync, |sent| sent == end);
        let is_repeat = finished.iter().any(|term| fits(&from, &term.from) && fits(&until, &term.until))
            // The sync that ended them goes on sending the same day.
            || (is_sync && has_ended_in_gap && fits(&from, &held.from));
        let is_unreadable = ["access_from", "access_until", LATER_WINDOWS]
            .iter()
            .any(|name| faults.has_rejected(name));
        if is_unreadable || (is_repeat && later.is_none()) {
            return (held, held_later);
        }

        let mut window = Window {
            from: from.unwrap_or_else(|| held.from.clone()),
            until: until.unwrap_or_else(|| held.until.clone()),
        };
        let closes = window.end(zone);
        // Terms that touch are one stretch, which a last day in any of them cuts.
        let mut kept = held_later;
        if let Some((details, day)) = of.map(|it| &it.details).zip(window.until.as_ref())
            && later.is_none()
            && held.end(zone) < closes
            && details.closes(zone).is_none_or(|stretch_ends| closes <= stretch_ends)
        {
            if details.closes(zone) != Some(closes) {
                kept = details.later_windows_until(day, zone);
            }
            window.until.clone_from(&held.until);
        }
        // Between terms, an earlier last day ends them as it would in any term.
        if window.from == held.from
            && !window.opens_before_it_closes(zone)
            && let Some(last) = finished.iter().rfind(|term| term.opens(zone) < Some(closes))
        {
            window.from.clone_from(&last.from);
            // One that is yet to come must not let them in for the rest of the gap.
            if closes > moment.now {
                window.until.clone_from(&last.until);
            }
        }
        if moved != LATER_WINDOWS && !window.opens_before_it_closes(zone) {
            faults.reject(moved, t!(dates_backwards));
        }

        let at_fault = if later.is_some() { LATER_WINDOWS } else { moved };
        let mut later = later.unwrap_or(if closes < held.end(zone) { Vec::new() } else { kept });
        // An export from an earlier term lists the present one among the later.
        while !later.is_empty() && window != held && finished.contains(&window) {
            window = later.remove(0);
        }
        if window == held && !finished.is_empty() {
            later.retain(|term| term.from != held.from && !finished.contains(term));
        }
        faults.check(at_fault, later.first(), |next| follows(&window, next, zone));
        (window, later)
    }
}

fn in_order(terms: &[Term], zone: Tz) -> Parsed<Vec<Window>> {
    let mut windows: Vec<Window> = Vec::new();
    for (number, term) in (1..).zip(terms.iter().map(Term::window)) {
        if !term.opens_before_it_closes(zone) {
            return Err(format!("Later term {number}: {}", t!(dates_backwards)));
        }
        windows.last().map_or(Ok(()), |last| follows(last, &term, zone))?;
        windows.push(term);
    }
    Ok(windows)
}

fn follows(term: &Window, next: &Window, zone: Tz) -> Parsed<()> {
    match (&term.until, &next.from) {
        (None, _) => Err(
            "Only the last term can have no last day. Give one, or remove the terms that follow."
                .to_owned(),
        ),
        (Some(until), Some(from)) if from.start(zone) < until.end(zone) => Err(format!(
            "Terms must be in order and must not overlap: one lasts until {}, and the next starts on {}. Change or remove one of them.",
            wording::bound(until, zone),
            wording::bound(from, zone)
        )),
        _ => Ok(()),
    }
}
