//! What must hold whatever happens.

#[derive(Clone, Copy, Debug, strum::Display)]
pub enum Invariant {
    #[strum(to_string = "nobody has access outside their window or while suspended")]
    Access,
    #[strum(to_string = "a dead link or session never revives")]
    NoRevival,
    #[strum(to_string = "one address has one profile")]
    OneAddress,
    #[strum(to_string = "an owner remains unless dates removed them")]
    OwnerRemains,
    #[strum(to_string = "every acknowledged change is stored with exactly one history entry")]
    StoredOnce,
    #[strum(to_string = "every invitation that is owed is sent once the faults stop")]
    InvitationsSent,
    #[strum(to_string = "a credential never passes to another person")]
    CredentialStays,
    #[strum(to_string = "once access is ended, nothing but a deliberate reactivation restores it")]
    StaysOut,
    #[strum(to_string = "no owed logout or event is lost, and one person's events come in order")]
    Told,
    #[strum(to_string = "nobody's act gives access that they could not have given directly")]
    NoEscalation,
    #[strum(to_string = "the last status that a save announces is the profile's")]
    ToldTruly,
    #[strum(
        to_string = "once the faults stop every linked account matches its person, and no other was touched"
    )]
    Accounts,
    #[strum(to_string = "a review never adds access")]
    ReviewOnlyTakes,
    #[strum(
        to_string = "nobody is erased who has access or a hold, nor by retention with no notice"
    )]
    Erasure,
    #[strum(to_string = "every reply, save and mail is one that the rules allow")]
    Rules,
}

impl Invariant {
    pub fn require(self, holds: bool, otherwise: impl FnOnce() -> String) {
        if !holds {
            self.broken(otherwise());
        }
    }

    pub fn broken(self, how: String) -> ! {
        panic!("broken: {self}\n{how}")
    }
}
