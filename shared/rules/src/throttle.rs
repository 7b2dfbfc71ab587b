//! The waits after wrong passwords or codes.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::{Instant, Refusal, Result};

/// The failure that starts the first wait.
const FIRST_TO_WAIT: u32 = 5;
const LONGEST_WAIT: TimeDelta = TimeDelta::minutes(15);
const REMEMBERED_FOR: TimeDelta = TimeDelta::days(1);

/// Failures in a row. A guess counts as one from before it is judged until it proves right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failures {
    count: u32,
    pub latest: Instant,
}

impl Failures {
    /// These and one more, unless a wait is running.
    pub fn and_another(self, now: Instant) -> Result<Self> {
        let left = self.latest + self.wait() - now;
        if self.start_a_wait() && left > TimeDelta::zero() {
            return Err(wait_for(left));
        }
        let earlier = if now < self.forgotten_at() { self.count } else { 0 };
        Ok(Self { count: earlier.saturating_add(1), latest: now })
    }

    pub fn start_a_wait(self) -> bool {
        self.count >= FIRST_TO_WAIT
    }

    pub fn forgotten_at(self) -> Instant {
        self.latest + REMEMBERED_FOR
    }

    fn wait(self) -> TimeDelta {
        self.count.checked_sub(FIRST_TO_WAIT).map_or(TimeDelta::zero(), |doublings| {
            TimeDelta::seconds(1 << doublings.min(10)).min(LONGEST_WAIT)
        })
    }
}

/// What one network address has used of its allowance, as the time when all of it is back.
///
/// A campus shares a few addresses, so the allowance is large and the wait never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allowance {
    pub whole_at: Instant,
}

impl Allowance {
    const ATTEMPTS: i32 = 100;
    const ONE_BACK_AFTER: TimeDelta = TimeDelta::seconds(20);

    pub fn less_one(self, now: Instant) -> Result<Self> {
        let whole_at = self.whole_at.max(now) + Self::ONE_BACK_AFTER;
        match whole_at - now - Self::ONE_BACK_AFTER * Self::ATTEMPTS {
            over if over > TimeDelta::zero() => Err(wait_for(over)),
            _ => Ok(Self { whole_at }),
        }
    }

    pub fn plus_one(self) -> Self {
        Self { whole_at: self.whole_at - Self::ONE_BACK_AFTER }
    }

    pub fn is_half_used(self, now: Instant) -> bool {
        self.whole_at - now >= Self::ONE_BACK_AFTER * (Self::ATTEMPTS / 2)
    }
}

fn wait_for(time: TimeDelta) -> Refusal {
    let seconds = (time + TimeDelta::seconds(1) - TimeDelta::nanoseconds(1)).num_seconds();
    Refusal::TooManyAttempts { seconds }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::instant;

    #[test]
    fn waits_double_from_the_fifth_failure_to_fifteen_minutes_and_are_forgotten_after_a_day() {
        let (mut failures, mut now) = (Failures::default(), instant("2031-03-03T09:00:00Z"));
        let mut waits = Vec::new();
        for _ in 0..17 {
            failures = failures.and_another(now).unwrap();
            let wait = match failures.and_another(now + TimeDelta::milliseconds(1)) {
                Err(Refusal::TooManyAttempts { seconds }) => seconds,
                _ => 0,
            };
            waits.push(wait);
            now += TimeDelta::seconds(wait);
        }
        assert_eq!(waits, [0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 900, 900, 900]);
        assert!(!failures.and_another(now + TimeDelta::days(1)).unwrap().start_a_wait());
    }
}
