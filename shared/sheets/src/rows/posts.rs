//! Makes one person of a row for each post.

use std::collections::{BTreeSet, HashMap, HashSet};

use staffroom_rules::{
    Moment,
    batch::LEAVER,
    catalog::EMPLOYEE_NUMBER,
    window::{Bound, Phase, Window},
};

use super::People;
use crate::{
    Cell, Mode, SheetRow,
    columns::{
        EMAIL, FIRST_NAME, FROM, ID, LAST_NAME, LATER_WINDOWS, ROLES, SCOPES, STATUS, UNTIL,
    },
    dates::NONE,
    headings::fold,
    notes::Notes,
    record::Record,
};

struct Post {
    /// Its place among the rows.
    at: usize,
    dates: Window,
}

/// `people` still has a row for each of `records`. Rows that cannot be posts are left as they are,
/// to be refused as repeats.
pub fn merge(
    people: &mut People,
    records: &[&Record],
    mode: Mode,
    moment: Moment,
    notes: &mut Notes,
) {
    let (mut merged, mut unclear, mut spent) = (Vec::new(), Vec::new(), HashSet::new());
    let (status, dates) = (people.reader(STATUS), people.dates());
    for places in rows_by_person(people, mode) {
        let (first, line) = (places[0], people.rows[places[0]].line);
        let (gone, present): (Vec<usize>, Vec<_>) =
            places.iter().partition(|at| status(&people.rows[**at]) == LEAVER);
        // A post that is marked as left gives no access, whatever its dates.
        let mut withdrawn = gone.clone();
        withdrawn
            .retain(|at| !present.is_empty() && is_unfinished(&dates(&people.rows[*at]), moment));
        let mut kept = vec![first];
        if let Some(mut posts) = as_posts(people, records, &places, &withdrawn, moment) {
            spent.extend(posts.iter().skip(1).map(|post| post.at));
            posts.retain(|post| !withdrawn.contains(&post.at));
            let (row, is_clear) = as_one(people, posts, moment);
            people.rows[first] = SheetRow { line, ..row };
            merged.push(line);
            unclear.extend((!is_clear).then_some(line));
        } else {
            keep_from_ending(people, &present, moment);
            if !present.is_empty() && !gone.is_empty() {
                unclear.push(line);
                spent.extend(gone);
            }
            kept = present;
        }
        // A blank would keep the term that the profile has from the withdrawn post.
        for at in kept.into_iter().filter(|_| !withdrawn.is_empty()) {
            let later = people.ensure(LATER_WINDOWS);
            let cell = &mut people.rows[at].cells[later];
            if cell.text.is_empty() {
                cell.text = NONE.to_owned();
            }
        }
    }
    let mut places = 0..;
    people.rows.retain(|_| places.next().is_some_and(|at| !spent.contains(&at)));
    notes.needed_guessing |= !merged.is_empty() || !unclear.is_empty();
    let advice = "Posts that touch or overlap became one term, and a gap starts a later one.";
    notes.warn_of_lines(
        merged,
        "Some people have a row for each post, and are shown on their first",
        advice,
    );
    notes.doubt_lines(
        ("posts", None),
        unclear,
        "Some people have posts that differ in role, scope or status",
        "They get those of the posts that they hold now, or else of their next. Check them in the preview.",
    );
}

/// A post that was called off before its start can have a last day before its first.
fn is_unfinished(dates: &Window, moment: Moment) -> bool {
    dates.opens(moment.zone) > Some(moment.now)
        || (*dates != Window::default() && dates.phase(moment) != Phase::Over)
}

/// Of rows that cannot be merged, the first must not end someone whom another keeps on.
fn keep_from_ending(people: &mut People, present: &[usize], moment: Moment) {
    let dates = people.dates();
    let other = present.iter().position(|at| dates(&people.rows[*at]).phase(moment) != Phase::Over);
    if let Some(other @ 1..) = other {
        let problem = format!(
            "This post has ended, but line {} has the same address and cannot be merged with it.",
            people.rows[present[other]].line
        );
        people.rows[present[0]].problem.get_or_insert(problem);
    }
}

/// The places of the rows of each person who has several, in file order.
fn rows_by_person(people: &People, mode: Mode) -> Vec<Vec<usize>> {
    let id = if mode == Mode::Feed { EMPLOYEE_NUMBER } else { ID };
    let [id, email] = [id, EMAIL].map(|key| people.reader(key));
    let mut by_key: HashMap<_, Vec<usize>> = HashMap::new();
    for (at, row) in people.rows.iter().enumerate() {
        by_key.entry((id(row), email(row).to_lowercase())).or_default().push(at);
    }
    by_key.retain(|(id, email), places| places.len() > 1 && !(id.is_empty() && email.is_empty()));
    let mut all = Vec::from_iter(by_key.into_values());
    all.sort();
    all
}

/// Nothing unless they have one name, and each has a first day. A copy of a row is left out.
fn as_posts(
    people: &People,
    records: &[&Record],
    places: &[usize],
    withdrawn: &[usize],
    moment: Moment,
) -> Option<Vec<Post>> {
    let [first, last, from, until, later] =
        [FIRST_NAME, LAST_NAME, FROM, UNTIL, LATER_WINDOWS].map(|key| people.reader(key));
    let post = |at: usize| {
        let row = &people.rows[at];
        let day = |text: &str| match text {
            "" | NONE => Some(None),
            text => Bound::parse(text).ok().map(Some),
        };
        let dates = Window { from: day(from(row))?, until: day(until(row))? };
        let is_sound = dates.from.is_some()
            && row.problem.is_none()
            && row.cells.iter().all(|cell| cell.problem.is_none())
            && later(row).is_empty()
            && (dates.opens_before_it_closes(moment.zone) || withdrawn.contains(&at));
        is_sound.then_some(Post { at, dates })
    };
    let name = |at: &usize| fold(&[first, last].map(|part| part(&people.rows[*at])).concat());
    let (mut places, mut seen) = (places.to_vec(), HashSet::new());
    places.retain(|at| {
        seen.insert(Vec::from_iter(
            records[*at].texts().map(|(column, text)| (column, text.to_lowercase())),
        ))
    });
    let is_one_person = places.iter().all(|at| name(at) == name(&places[0]));
    (is_one_person && places.len() > 1).then(|| places.into_iter().map(post).collect())?
}

/// The row that `posts` add up to, and whether those still to be held agree on roles and scopes.
fn as_one(people: &mut People, mut posts: Vec<Post>, moment: Moment) -> (SheetRow, bool) {
    posts.sort_by_key(|post| post.dates.opens(moment.zone));
    let terms = terms_of(&posts, moment);
    let in_phase =
        |phase| Vec::from_iter(posts.iter().filter(|post| post.dates.phase(moment) == phase));
    let (open, coming) = (in_phase(Phase::Open), in_phase(Phase::NotYet));
    let last_held = posts.iter().max_by_key(|post| post.dates.closes(moment.zone));
    let held =
        if open.is_empty() { Vec::from_iter(coming.first().copied().or(last_held)) } else { open };

    let later = terms.get(1..).filter(|later| !later.is_empty()).map(|later| {
        let text = |day: &Option<Bound>| day.as_ref().map(Bound::to_string).unwrap_or_default();
        Vec::from_iter(
            later.iter().map(|term| format!("{}/{}", text(&term.from), text(&term.until))),
        )
        .join("; ")
    });
    let later = later.map(|text| (people.ensure(LATER_WINDOWS), text));
    let mut row = people.rows[held[held.len() - 1].at].clone();
    let mut is_clear = true;
    for place in [ROLES, SCOPES].into_iter().filter_map(|key| people.place(key)) {
        let text = |post: &&Post| people.rows[post.at].cells[place].text.as_str();
        let lists = BTreeSet::from_iter(held.iter().map(text));
        // What a post gives would outlast it.
        let end_together = held.iter().all(|post| post.dates.until == held[0].dates.until);
        is_clear &= coming.iter().all(|post| lists.contains(text(post)))
            && (lists.len() == 1 || end_together);
        row.cells[place].text =
            Vec::from_iter(lists.into_iter().filter(|list| !list.is_empty())).join("; ");
    }
    // A blank would keep the last day that the profile has from an earlier post.
    let text = |day: &Option<Bound>| day.as_ref().map_or(NONE.to_owned(), Bound::to_string);
    let dates = [(FROM, text(&terms[0].from)), (UNTIL, text(&terms[0].until))];
    for (place, text) in
        dates.into_iter().filter_map(|(key, text)| Some((people.place(key)?, text))).chain(later)
    {
        row.cells[place] = Cell::good(text);
    }
    (row, is_clear)
}

/// The present or next term first. `posts` are in order of their starts.
fn terms_of(posts: &[Post], moment: Moment) -> Vec<Window> {
    let zone = moment.zone;
    let mut terms: Vec<Window> = Vec::new();
    for Post { dates, .. } in posts {
        match terms.last_mut() {
            Some(term) if term.until.is_none() => {}
            Some(term) if term.touches(dates, zone) => {
                if dates.until.is_none() || dates.closes(zone) > term.closes(zone) {
                    term.until.clone_from(&dates.until);
                }
            }
            _ => terms.push(dates.clone()),
        }
    }
    let finished = terms.iter().take_while(|term| term.phase(moment) == Phase::Over).count();
    terms.split_off(finished.min(terms.len() - 1))
}
