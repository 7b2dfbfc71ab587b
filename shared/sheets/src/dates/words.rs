//! The words in written dates. They are spelt as [`crate::headings::fold`] leaves them.

/// English, German, French, Spanish, Italian, Dutch and Portuguese.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre setiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
];

/// Weekdays, ordinal endings and joining words.
pub const FILLERS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    mon tue tues wed thu thur thurs fri sat sun \
    montag dienstag mittwoch donnerstag freitag samstag sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miercoles jueves viernes sabado domingo \
    st nd rd th er of the de del";

/// The month that `word` names, in full or cut to three letters or more, if it names only one.
pub fn month(word: &str) -> Option<u32> {
    let mut matches = (1..)
        .zip(MONTHS)
        .filter(|(_, names)| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word)))
        .map(|(number, _)| number);
    matches.next().filter(|_| matches.next().is_none())
}
