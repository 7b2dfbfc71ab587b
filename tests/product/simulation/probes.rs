//! Looking where one missing check would show: at passes that are dead for just one reason.

use chrono::TimeDelta;

use super::{
    details::{Edit, Role},
    inputs::exactly,
    intent::Intent,
    model::Deed,
    pass::{Grant, Kind, Pass},
    world::World,
};

impl World {
    pub fn probing(&mut self) -> Option<Intent> {
        let mut by_reason = [const { Vec::new() }; 3];
        for (place, pass) in self.ledger.passes.iter().enumerate() {
            let reasons = self.reasons_against(pass);
            if reasons.iter().filter(|holds| **holds).count() == 1 {
                by_reason[reasons.iter().position(|holds| *holds).unwrap()].push(place);
            }
        }
        let places =
            self.rng.choice(Vec::from_iter(by_reason.iter().filter(|it| !it.is_empty())))?;
        let pass = *self.rng.choice(places)?;
        match self.ledger.passes[pass].kind {
            Kind::Session => Some(Intent::Me { pass }),
            Kind::Link(..) => Some(Intent::OpenLink { pass }),
            Kind::OfApplication(Grant::Access, _) => Some(Intent::UserInfo { pass }),
            Kind::OfApplication(..) | Kind::Key => None,
        }
    }

    /// Ends the window of someone who is signed in, in a second's time. Some are back a second later.
    pub fn cutting_short(&mut self) -> Option<Intent> {
        let pass = self.rng.choice(self.sessions_of(|role| role == Role::Owner))?;
        let holders =
            self.sessions_of(|_| true).into_iter().map(|it| self.ledger.passes[it].holder);
        let others = holders.filter(|who| *who != self.ledger.passes[pass].holder);
        self.focus = self.rng.choice(Vec::from_iter(others))?;
        let end = self.app.now() + TimeDelta::seconds(1);
        let later = self.chance(0.4).then(|| vec![(exactly(end + TimeDelta::seconds(1)), None)]);
        let deed = Deed::Edit(Edit { later, ..Edit::dates((None, exactly(end))) });
        Some(Intent::Manage { pass, target: self.focus, deed })
    }

    /// Whether it has expired, is of an earlier era, and has met a boundary that is not yet saved.
    fn reasons_against(&self, pass: &Pass) -> [bool; 3] {
        let (now, saved) = (self.app.now(), self.ledger.saved(pass.holder));
        match pass.kind.era_of(saved) {
            None => [true; 3],
            Some(era) => {
                [now >= *pass.expires.end(), !pass.eras.contains(&era), saved.ends_by(now)]
            }
        }
    }
}
