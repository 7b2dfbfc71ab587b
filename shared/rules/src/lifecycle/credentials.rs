//! What people do to their own sign-in: passwords, second factors and sessions.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Change, LinkKind, Mail};
use crate::{
    Conflict, Refusal, Result,
    event::EventAction,
    profile::SecondFactor,
    value::{PasswordHash, Sealed},
};

const WRONG_CODES_TO_WARN: u32 = 5;
const BETWEEN_PROOF_LINKS: TimeDelta = TimeDelta::minutes(5);

/// What a typed code turned out to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Code {
    FromApp { step: u64 },
    Recovery { hash: String },
}

/// What someone is told by mail, in case it was not they who did it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SecurityNotice {
    PasswordChanged,
    SecondFactorSet,
    SecondFactorRemoved,
    RecoveryCodesReplaced,
    RecoveryCodeUsed,
    WrongCodes,
    SecondFactorDisabled,
    PasskeyAdded,
    PasskeyRemoved,
}

impl Change {
    /// Ends every session. Links die too, or an earlier reset mail could undo this.
    pub fn change_password(&mut self, password: PasswordHash) {
        self.replace_password(password, EventAction::PasswordChanged);
    }

    /// Through a live reset link. The status and the second factor stay as they are.
    pub fn reset_password(&mut self, password: PasswordHash) {
        self.replace_password(password, EventAction::PasswordReset);
        self.record_use();
    }

    /// Ends every session, as none has shown this factor.
    pub fn set_second_factor(&mut self, factor: SecondFactor) {
        self.profile.credentials.second_factor = Some(factor);
        self.profile.sessions.generation += 1;
        self.notify(EventAction::SecondFactorSet, SecurityNotice::SecondFactorSet);
    }

    /// Does nothing if they have set up another app since `old` was read.
    pub fn reseal(&mut self, old: &Sealed, new: Sealed) {
        if let Some(factor) =
            self.profile.credentials.second_factor.as_mut().filter(|factor| factor.secret == *old)
        {
            factor.secret = new;
        }
    }

    pub fn remove_second_factor(&mut self) -> Result<(), Conflict> {
        self.profile.credentials.second_factor.take().ok_or(Conflict::NoSecondFactor)?;
        self.notify(EventAction::SecondFactorRemoved, SecurityNotice::SecondFactorRemoved);
        Ok(())
    }

    pub fn replace_recovery_codes(&mut self, hashes: Vec<String>) -> Result<(), Conflict> {
        let factor =
            self.profile.credentials.second_factor.as_mut().ok_or(Conflict::NoSecondFactor)?;
        factor.recovery_codes = hashes;
        self.notify(EventAction::RecoveryCodesReplaced, SecurityNotice::RecoveryCodesReplaced);
        Ok(())
    }

    /// Uses a code up. Of two requests with one code only one can save, and the other then fails here.
    pub fn spend(&mut self, code: &Code) -> Result<()> {
        let factor = self.profile.credentials.second_factor.as_mut().ok_or(Refusal::InvalidCode)?;
        if !factor.is_disabled() {
            factor.wrong_codes = 0;
        }
        match code {
            Code::FromApp { .. } if factor.is_disabled() => return Err(Refusal::AppDisabled),
            Code::FromApp { step } if *step > factor.last_step => factor.last_step = *step,
            Code::Recovery { hash } if factor.recovery_codes.contains(hash) => {
                factor.recovery_codes.retain(|unused| unused != hash);
                self.notify(EventAction::RecoveryCodeUsed, SecurityNotice::RecoveryCodeUsed);
            }
            _ => return Err(Refusal::InvalidCode),
        }
        Ok(())
    }

    /// Whoever gives a code has shown the password, so a run of wrong ones is worth a warning.
    pub fn count_wrong_code(&mut self) {
        let factor = self.profile.credentials.second_factor.as_mut();
        let Some(factor) = factor.filter(|factor| !factor.is_disabled()) else { return };
        factor.wrong_codes += 1;
        match factor.wrong_codes {
            WRONG_CODES_TO_WARN => self.notify(EventAction::WrongCodes, SecurityNotice::WrongCodes),
            SecondFactor::WRONG_CODES_TO_DISABLE => {
                self.notify(EventAction::SecondFactorDisabled, SecurityNotice::SecondFactorDisabled)
            }
            _ => {}
        }
    }

    pub fn end_sessions(&mut self, but_for: String) {
        self.spared_session = Some(but_for);
        self.profile.sessions.generation += 1;
        self.record(EventAction::SessionsEnded);
    }

    /// For someone whose provider cannot ask who they are.
    pub fn ask_for_proof_link(&mut self) -> Result<()> {
        let (now, mailbox) = (self.moment.now, &mut self.profile.mailbox);
        if mailbox.proof_asked_at.is_some_and(|at| now - at < BETWEEN_PROOF_LINKS) {
            return Err(Refusal::invalid("", t!(link_just_sent)));
        }
        mailbox.proof_asked_at = Some(now);
        self.send_link(LinkKind::Proof);
        Ok(())
    }

    pub fn use_proof_link(&mut self) {
        self.profile.mailbox.proof_asked_at = None;
        self.kill_links();
    }

    fn replace_password(&mut self, password: PasswordHash, action: EventAction) {
        self.profile.credentials.password = Some(password);
        self.profile.sessions.generation += 1;
        self.kill_links();
        self.notify(action, SecurityNotice::PasswordChanged);
        self.send_needed_link();
    }

    pub(super) fn notify(&mut self, action: EventAction, notice: SecurityNotice) {
        self.record(action);
        self.mails.push(Mail::Security { notice, at: self.moment.now });
    }
}
