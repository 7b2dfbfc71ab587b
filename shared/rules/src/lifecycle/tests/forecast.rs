//! The forecast of a day's access, against what the clock then does.

use chrono::{Days, TimeDelta};
use proptest::prelude::*;

use super::*;
use crate::{catalog::Catalog, filter::StaffFilter, fixtures::seeded, index::Index};

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn a_day_has_access_if_any_hour_of_it_does(
        opens in -48..96i64,
        length in 1..72i64,
        days_ahead in 0..6u64,
        is_suspended in prop::bool::weighted(0.1),
    ) {
        let today = at(MARCH);
        let hour = |hours| today.now + TimeDelta::hours(hours);
        let dates = set_window(&hour(opens).to_rfc3339(), &hour(opens + length).to_rfc3339());
        let person = if is_suspended { suspended(&confirmed()) } else { confirmed() };
        let profile = after(&person, MARCH, dates).profile;
        let day = today.today() + Days::new(days_ahead);
        let let_in = (0..200)
            .map(|hours| Moment { now: hour(hours), ..today })
            .filter(|then| then.today() == day)
            .any(|then| profile.at(then).standing == StoredStatus::Active);
        let (mut index, filter) = (Index::default(), StaffFilter { access_on: Some(day), ..Default::default() });
        index.update([&*profile], today);
        let found = index.everyone(today).matching(&filter, &Catalog::default(), &[]);
        prop_assert_eq!(found.count() == 1, let_in);
    }
}
