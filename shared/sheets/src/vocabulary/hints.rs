//! The words in a heading that hint at what its column is about.

use crate::headings::{MAX_HEADING_BYTES, fold};

/// Spelt as [`fold`] leaves them. A final `*` stands for any ending, and `*` at both ends for any
/// place in the heading.
pub struct Hints(&'static str);

/// A column about someone else.
pub const OTHERS: Hints = Hints(
    "manager* supervisor* *reportsto* *reportingto* boss approver* sponsor* host mentor* assistant \
     delegate* emergency kin spouse partner guardian* parent referee* reviewer appraiser hr \
     *createdby* *modifiedby* *updatedby* *invitedby* *requestedby* requester vorgesetzt* \
     *fuhrungskraft* responsable* superieur* jefe leidinggevende* responsabile gestor",
);

/// An address that is not their work one.
pub const PRIVATE: Hints = Hints(
    "personal private priv* home secondary second alternat* other* recovery backup forward* proxy* \
     alias* old previous former new authentication perso personnel personnelle personale particular \
     pessoal thuis",
);

pub const STATUS: Hints = Hints(
    "*status* stat *empstat* статус *ステータス* *状态* durum available servizio statut estado stato active actif activo actief attivo *aktiv* aktiiv* aktif inactive* enabled \
     disabled suspend* block* locked terminated deleted archived deactivated leaver* left gesperrt",
);

/// Yes would mean that an account cannot be used.
pub const BARRED: Hints = Hints("locked lockedout block* bloque* disabled suspend* gesperrt termd");

pub const REASON: Hints = Hints("reason* grund motif motivo reden");

pub const END: Hints = Hints(
    "dismiss* term radiation end ends ended ending *enddate* until till terminat* leaving leaver* expir* exit depart \
     departure separation resign* retire* delet* deactivat* offboard* *lastday* *austritt* *befrist* \
     bis ende *vertragsende* kundigung* fin sortie baja cese *einddatum* *uitdienst* cessazione \
     scadenza fine fim",
);

pub const STARTS: Hints = Hints(
    "arriv* activation hire* rehire* *start* begin* join* commence* from *eintritt* debut inicio",
);

/// What a status or a date can be about without bearing on access.
pub const HARMLESS: Hints = Hints(
    "gender sex admin* *fulltime* *parttime* fte remote billing *lastsession* 出生* 生年月日 \
     marital civil tax* visa* passport* permit* citizen* veteran disability ethnic* *password* pwd \
     mfa 2fa 2sv *twofactor* *twostep* verif* *sync* directory licen* pension* insurance benefit* \
     payment probation* probezeit* training review* dbs consent* invit* mailbox litigation flsa \
     exempt* *birth* dob born geburt* naissance nacimiento geboorte* nascita nascimento creat* \
     modif* updat* chang* *lastlog* *lastsign* *lastaccess* *lastactiv* *lastseen* *firstaccess* \
     senior* continuous anniversary activated promot* registered added",
);

/// A column that says what sort of person a row is.
pub const SORT: Hints = Hints("type role* *affiliation* category kind");

/// The name of a sheet, or a title among its rows.
pub const LEAVERS: Hints = Hints(
    "leaver* left former terminat* inactive old archiv* alumni exit* ehemalig* *austritt* sorti* baja*",
);

impl Hints {
    pub fn are_in(&self, heading: &str) -> bool {
        if heading.len() > MAX_HEADING_BYTES {
            return false;
        }
        let words = Vec::from_iter(words(heading));
        let whole = words.concat();
        self.0.split(' ').any(|hint| match hint.strip_suffix('*') {
            Some(stem) => match stem.strip_prefix('*') {
                Some(part) => whole.contains(part),
                None => words.iter().any(|word| word.starts_with(stem)),
            },
            None => words.iter().any(|word| word == hint),
        })
    }
}

/// Folded, and with `camelCase` taken apart.
pub fn words(text: &str) -> impl Iterator<Item = String> {
    let mut spaced = String::new();
    for c in text.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let is_break = |c: char| c.is_whitespace() || c.is_ascii_punctuation() || c == '’';
    Vec::from_iter(spaced.split(is_break).map(fold).filter(|word| !word.is_empty())).into_iter()
}
