//! Finds the column of people's own work addresses, whatever it is called.

use std::cmp::Reverse;

use super::{Matching, Origin, SourceColumn, known};
use crate::{
    FileError, Mode, Options,
    columns::{EMAIL, ID},
    headings::{Fit, lists},
    notes::Notes,
    record::Record,
    vocabulary::{Sense, hints::PRIVATE, is_in_address},
};

/// The first label of domains that give anyone an address.
const PRIVATE_DOMAINS: &str = "gmail googlemail hotmail outlook live msn yahoo ymail icloud me aol \
    proton protonmail gmx web t-online orange wanadoo free laposte libero btinternet qq 163 yandex \
    home personal private";

/// Whose addresses a column holds, the least wanted first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Whose {
    Anothers,
    Private,
    Unclear,
    /// Unfamiliar heading, but the addresses spell the names beside them.
    Resembling,
    Login,
    Own,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// Not a released heading over a column that is blank or holds something else.
    holds_addresses: bool,
    is_not_anothers: bool,
    is_not_private: bool,
    /// Whether it has at least half as many addresses as the fullest column.
    is_full: bool,
    whose: Whose,
    fit: Option<Fit>,
    rank: Reverse<usize>,
}

pub fn choose(
    matching: &mut Matching,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), FileError> {
    let ranked = rank(matching);
    let sources = &matching.sources;
    let named = ranked.iter().filter(|(_, merit)| merit.fit.is_some());
    let named = named.rev().max_by_key(|(place, merit)| (merit.fit, Reverse(*place)));
    // Beside our own ids, a blank address keeps the one that someone has.
    let has_ids = sources.iter().any(|source| source.is(ID) && source.heading == ID);
    let best = ranked.first().filter(|(_, best)| {
        best.holds_addresses
            && best.whose != Whose::Anothers
            && !(has_ids && best.whose < Whose::Own)
    });
    // A released program means the column that has our own name, whatever it holds.
    let ours = named.filter(|(_, it)| {
        it.fit == Some(Fit::ExactKey)
            && it.holds_addresses
            && it.is_full
            && it.is_not_anothers
            && options.mode == Mode::FirstRelease
    });
    let Some(&(place, merit)) = ours.or(best).or(named) else {
        if matching.with_use(ID).is_none() {
            let message = "No column seems to hold people’s own email addresses. Choose it.";
            notes.doubt("no_address", None, message.to_owned());
        }
        return Ok(());
    };
    let chosen = &sources[place];
    let mut doubt = |why: &str| {
        let message =
            format!("People will be matched and invited by the column {}, {why}", chosen.name());
        notes.doubt("address", Some(chosen.position), message);
    };
    let rivals =
        || ranked.iter().filter(|(other, _)| *other != place).map(|(at, it)| (&sources[*at], it));
    let rival = rivals().find(|(rival, its)| {
        let is_as_likely =
            its.whose == merit.whose || (its.whose > merit.whose && its.holds_addresses);
        let is_tie = its.fit.is_some() && merit.fit.is_some() && is_tie(its, &merit);
        let was_taken = options.mode == Mode::FirstRelease
            && its.is_not_anothers
            && named.is_some_and(|(named, _)| sources[*named].position == rival.position);
        (was_taken || (is_as_likely && !is_tie)) && disagree(rival, chosen)
    });
    match (merit.whose, rival) {
        (Whose::Anothers, _) => doubt("which seems to be about someone else. Check it."),
        (Whose::Private, _) if merit.fit.is_none() => {
            doubt("which seems to hold private addresses. Check it.")
        }
        (Whose::Unclear, _) => doubt("as it holds addresses. Check that they are their own."),
        (_, Some((rival, _))) => {
            doubt(&format!("but {} holds other addresses. Check which is right.", rival.name()))
        }
        _ => {}
    }
    for (rival, its) in rivals().filter(|(_, its)| its.fit.is_some() && merit.fit.is_some()) {
        if is_tie(its, &merit) && its.whose == merit.whose {
            known::tie(chosen, rival, EMAIL, options, notes)?;
        } else {
            notes.warn(known::lost_to(rival, chosen, EMAIL));
        }
    }
    notes.needed_guessing |= named.is_none_or(|(named, _)| *named != place)
        || rivals().any(|(_, its)| its.fit.is_some() && is_tie(its, &merit));
    let origin = if merit.fit.is_some() { Origin::Known } else { Origin::Guessed };
    matching.sources[place].take_as(EMAIL, origin);
    Ok(())
}

fn is_tie(one: &Merit, other: &Merit) -> bool {
    (one.fit == Some(Fit::Alias)) == (other.fit == Some(Fit::Alias))
}

/// Whether some row has a different address in each.
fn disagree(one: &SourceColumn, other: &SourceColumn) -> bool {
    one.cells.iter().any(|(record, value)| {
        let theirs = record.text_at(other.position);
        !theirs.is_empty() && !theirs.eq_ignore_ascii_case(&value.shown.text)
    })
}

/// The columns that could be it, by their places, the best first.
fn rank(matching: &Matching) -> Vec<(usize, Merit)> {
    let fit_of = |source: &SourceColumn| {
        let meaning = *matching.headings.meanings(source.heading).first()?;
        (meaning.column.key == EMAIL).then_some(meaning.fit)
    };
    let candidates: Vec<_> = (matching.sources.iter().enumerate())
        .filter(|(_, source)| {
            source.is_open() && (source.holds_addresses || fit_of(source).is_some())
        })
        .map(|(place, source)| (place, source, whose(source, fit_of(source))))
        .collect();
    let own =
        candidates.iter().filter(|(_, it, whose)| it.holds_addresses && *whose > Whose::Unclear);
    let fullest = own.map(|(_, source, _)| source.cells.len()).max().unwrap_or(0);
    let merit = |(place, source, whose): (usize, &SourceColumn, Whose)| {
        let merit = Merit {
            holds_addresses: source.holds_addresses,
            is_not_anothers: whose != Whose::Anothers,
            is_not_private: whose != Whose::Private,
            is_full: 2 * source.cells.len() >= fullest,
            whose,
            fit: fit_of(source),
            rank: Reverse(
                source.rank + if source.sense == Some(Sense::WorkAddress) { 0 } else { 100 },
            ),
        };
        (place, merit)
    };
    let mut ranked: Vec<_> = candidates.into_iter().map(merit).collect();
    ranked.sort_by_key(|(_, merit)| Reverse(*merit));
    // Beside "Work email", a plain "Email" at another domain is the private one.
    let source = |rank: &(usize, Merit)| &matching.sources[rank.0];
    let is_work = |it: &(usize, Merit)| {
        source(it).sense == Some(Sense::WorkAddress) && it.1.whose == Whose::Own && it.1.is_full
    };
    if let Some(work) =
        ranked.iter().position(is_work).filter(|_| ranked[0].1.fit != Some(Fit::ExactKey))
    {
        let first = source(&ranked[0]).position;
        if source(&ranked[work])
            .mostly(|row, it| domain(row.text_at(first)) != domain(&it.shown.text))
        {
            ranked[..=work].rotate_right(1);
        }
    }
    ranked
}

fn whose(source: &SourceColumn, fit: Option<Fit>) -> Whose {
    let is_private = |text: &str| {
        let domain = domain(text);
        let (label, rest) = domain.split_once('.').unwrap_or_default();
        // "web.uni.example" is a university's own.
        lists(PRIVATE_DOMAINS, label) && (!rest.contains('.') || rest.starts_with("co"))
    };
    let spells_a_name = |record: &Record, address: &str| {
        let others = record.texts().take(50).filter(|(_, text)| !text.contains('@'));
        others
            .flat_map(|(_, text)| text.split(' ').take(5))
            .any(|word| word.len() > 3 && is_in_address(word, address))
    };
    match source.sense {
        _ if source.is_about_others => Whose::Anothers,
        Some(Sense::WorkAddress) => Whose::Own,
        _ if PRIVATE.are_in(source.heading)
            || source.mostly(|_, it| is_private(&it.shown.text)) =>
        {
            Whose::Private
        }
        _ if fit.is_some() => Whose::Own,
        // A note in brackets may say whose they are, in words that are not known here.
        Some(Sense::Address) if !source.heading.contains('(') => Whose::Own,
        Some(Sense::Login) => Whose::Login,
        _ if source.mostly(|record, it| spells_a_name(record, &it.shown.text)) => Whose::Resembling,
        _ => Whose::Unclear,
    }
}

fn domain(address: &str) -> String {
    address.rsplit_once('@').map(|(_, domain)| domain.to_lowercase()).unwrap_or_default()
}
