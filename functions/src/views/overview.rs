//! The figures at the top of the staff list.

use askama::{Template, filters::HtmlSafe};
use staffroom_rules::{
    filter::StaffFilter, index::Index, policy::Caller, request::Request, wording,
};
use staffroom_services::{
    Result,
    staff::{self, Figure},
};
use staffroom_web::Form;

#[derive(Template)]
#[template(path = "views/overview.html")]
pub struct Overview {
    tiles: Vec<Tile>,
    unanswered: usize,
}

impl HtmlSafe for Overview {}

struct Tile {
    figure: Figure,
    label: &'static str,
    /// Its colour, while it counts anyone.
    tone: &'static str,
    is_current: bool,
}

impl Overview {
    /// `query` is the list's, so that the figure whose people it shows can be marked.
    pub fn new(caller: &Caller, index: &Index, query: &Form, unanswered: usize) -> Result<Self> {
        let figures = staff::Overview::of(caller, index)?;
        let shown = query.only(StaffFilter::MEMBERS).link("");
        let tile = |figure: Figure, [one, many]: [&'static str; 2], tone| Tile {
            label: if figure.count == 1 { one } else { many },
            is_current: shown.strip_prefix('?') == Some(&figure.query),
            tone,
            figure,
        };
        let has_other_problems = figures.mail_problems.count > figures.invitations_bounced.count;
        let mut tiles = vec![
            tile(figures.starting_soon, ["starting soon"; 2], "wait"),
            tile(figures.ending_soon, ["ending soon"; 2], "wait"),
            tile(
                figures.invitations_expired,
                ["invitation expired", "invitations expired"],
                "warn",
            ),
            tile(figures.invitations_bounced, ["invitation bounced", "invitations bounced"], "bad"),
        ];
        if has_other_problems {
            tiles.push(tile(figures.mail_problems, ["gets no email", "get no email"], "bad"));
        }
        // Many institutions have no guests.
        if figures.needing_sponsor.count > 0 {
            let labels = ["needs a sponsor", "need a sponsor"];
            tiles.push(tile(figures.needing_sponsor, labels, "warn"));
        }
        if figures.left_with_access.count > 0 {
            let labels = ["has left and has access", "have left and have access"];
            tiles.push(tile(figures.left_with_access, labels, "bad"));
        }
        let accounts = [
            (figures.accounts_failing, ["has a failing account", "have a failing account"], "bad"),
            (
                figures.accounts_unconfirmed,
                ["has an account to confirm", "have an account to confirm"],
                "warn",
            ),
        ];
        let accounts = accounts.into_iter().filter(|(figure, ..)| figure.count > 0);
        tiles.extend(accounts.map(|(figure, labels, tone)| tile(figure, labels, tone)));
        Ok(Self { tiles, unanswered })
    }

    /// Whether a marked figure already says how the list is filtered.
    pub fn names_the_list(&self) -> bool {
        self.tiles.iter().any(|tile| tile.is_current)
    }
}
