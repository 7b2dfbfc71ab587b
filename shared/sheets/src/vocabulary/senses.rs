//! What other systems and other languages call their columns.

use std::{collections::HashMap, sync::LazyLock};

use super::hints::words;
use crate::headings::{MAX_HEADING_BYTES, fold, lists};

/// What a heading says that its column holds. The values have to bear it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    FirstName,
    /// "van der", which goes before the surname.
    Particle,
    LastName,
    SecondSurname,
    /// The surname beside a first name, and otherwise the whole name.
    Name,
    FullName,
    SurnameFirst,
    WorkAddress,
    Address,
    /// A sign-in name, which is often the address.
    Login,
    Role,
    Start,
    End,
    /// The first instant without access.
    Expiry,
    Status,
    /// Yes means that they work here.
    Present,
    /// Yes, or a date, means that they have gone.
    Gone,
    /// Active Directory's bits, of which the second means disabled.
    AccountControl,
    Field(&'static str),
}

/// Within a sense, an earlier heading is preferred to a later one.
const HEADINGS: [(Sense, &str); 22] = [
    (
        Sense::FirstName,
        "First name, Given name, Forename, Forenames, Name first name, Name first, Name given, \
         First, Fname, Given, Christian name, Vorname, Prénom, Nombre, Nombres, Voornaam, Nome, \
         Primeiro nome, Nome próprio, Förnamn, Fornavn, Etunimi, Imię, Jméno, Křestní jméno, \
         Keresztnév, Prenume, Ad, Adı, Имя, Όνομα, 名, 名字, 이름, Roepnaam, Voornamen, \
         Prénom usuel, Rufname, Preferred first name, Preferred name first name, Known as",
    ),
    (
        Sense::Particle,
        "Tussenvoegsel, Tussenvoegsels, Voorvoegsel, Voorvoegsels, Infix, \
         Surname prefix, Last name prefix, Vorsatzwort",
    ),
    (
        Sense::LastName,
        "Last name, Surname, Family name, Name last name, Name last, Name family, Last, Lname, \
         Family, sn, Nachname, Familienname, Nom d'usage, Nom usuel, Nom de famille, Apellidos, \
         Primer apellido, Apellido 1, 1er apellido, Apellido paterno, First surname, Primer cognom, \
         Cognoms, Achternaam, Cognome, Sobrenome, Apelido, Último nome, Efternamn, Etternavn, \
         Efternavn, Sukunimi, Nazwisko, Příjmení, Vezetéknév, Soyad, Soyadı, Фамилия, Επώνυμο, 姓, \
         姓氏, 성, Preferred last name, Preferred name last name, Nom de naissance, Nom patronymique",
    ),
    (
        Sense::SecondSurname,
        "Segundo apellido, Apellido 2, 2º apellido, 2do apellido, Apellido materno, Segon cognom, \
         Second surname, Second last name, Secondary last name",
    ),
    (Sense::Name, "Name, Naam, Namn, Navn, Nimi"),
    (
        Sense::FullName,
        "Full name, Name full name, Display name, Name display name, Worker, Employee, Staff member, \
         Person, Real name, cn, Common name, Vollständiger Name, Anzeigename, Mitarbeiter, \
         Mitarbeiterin, Mitarbeitername, Vor- und Nachname, Nom complet, Prénom Nom, Prénom et nom, \
         Salarié, Collaborateur, Nombre completo, Nombre y apellidos, Empleado, Volledige naam, \
         Medewerker, Nome completo, Nome e cognome, Imię i nazwisko, Preferred name, Payroll name, \
         User, Member, Staff",
    ),
    (
        Sense::SurnameFirst,
        "Sortable name, Last name first name, Surname first name, Surname forename, Name last first, \
         Last first, Nachname Vorname, Name Vorname, Nom Prénom, Nom et prénom, Apellidos y nombre, \
         Apellidos y nombres, Apellidos nombre, Cognome e nome, Cognome nome, Nominativo, \
         Nazwisko i imię, ФИО, 氏名, 姓名, 성명",
    ),
    (
        Sense::WorkAddress,
        "Work email, Work email address, Email work, Email primary work, Primary work email, \
         Business email, Business email address, Company email, Corporate email, Office email, \
         Official email, Institutional email, University email, Staff email, Dienstliche E-Mail, \
         E-Mail dienstlich, E-Mail geschäftlich, Geschäftliche E-Mail, Email professionnel, \
         Courriel professionnel, Mail pro, Correo institucional, Correo corporativo, E-mail werk, \
         E-mail zakelijk, Email aziendale, Email istituzionale, E-mail institucional",
    ),
    (
        Sense::Address,
        "Primary email, Primary email address, Primary SMTP address, Email, Email address, Mail, \
         Email ID, Email addr, Windows email address, E-post, E-postadress, Sähköposti, Adres e-mail, \
         Indirizzo email, Posta elettronica, E-posta, メールアドレス, 邮箱, 이메일",
    ),
    (
        Sense::Login,
        "User principal name, UPN, Username, Login, Login ID, Login name, Logon name, Sign-in name, \
         User ID, Account, Benutzername, Anmeldename, Identifiant, Usuario, Gebruikersnaam, eppn",
    ),
    (Sense::Role, "Role, Roles, Ruolo, Papel, Roll, Rooli, Rola"),
    (
        Sense::Start,
        "Start, Contract start, Start of contract, Employment start, Appointment start, Post start, \
         Position start, Assignment start, Job start, Begin, Rehire, Most recent hire, Latest hire, \
         Hire, Hired, Hiring, Joined, Joining, Join, Commencement, Started, Entry, First day of work, \
         First working day, Employed from, Employed since, Active from, Access from, Effective from, \
         Vertragsbeginn, Beschäftigungsbeginn, Eintritt, Einstellungsdatum, Entrée, Embauche, \
         Arrivée, Début, Début de contrat, Alta, Ingreso, Contratación, Incorporación, Inicio, \
         Inicio de contrato, In dienst, Indiensttreding, Begindatum, Ingangsdatum, Assunzione, \
         Inizio, Inizio contratto, Admissão, Anställningsdatum, Startdato, Alkupäivä, \
         Aloituspäivä, Zatrudnienia, Rozpoczęcia, 入社日, 入职日期, Anstelldatum, Anställd fr.o.m., Work start, \
         Occupancy start, Hire/Rehire, Current hire, Original hire",
    ),
    (
        Sense::End,
        "End, Termination, Term, Contract end, End of contract, Contract expiry, Contract ends, \
         Employment end, End of employment, End employment, Appointment end, Post end, Position end, \
         Assignment end, Job end, Fixed term end, Expected end, Planned end, Projected end, \
         Actual end, Actual termination, Leave, Leaving, Leaver, Exit, Separation, Departure, Finish, \
         Ended, Expiry, Expires, Expiration, Account expiry, Access expiry, Access expires, \
         Deactivation, Last day of work, Last working day, Last day worked, Last worked, \
         Last day of employment, Last day of service, Employed until, Active until, Access until, \
         Effective to, Vertragsende, Beschäftigungsende, Befristet bis, Befristung, Befristungsende, \
         Austritt, Letzter Arbeitstag, Sortie, Départ, Fin, Fin de contrat, Baja, Cese, Salida, \
         Término, Finalización, Fin de contrato, Uit dienst, Uitdiensttreding, Einde contract, \
         Einddatum contract, Cessazione, Fine, Fine contratto, Scadenza contratto, Demissão, \
         Desligamento, Saída, Fim, Slutdatum, Sluttdato, Slutdato, Loppupäivä, Päättymispäivä, \
         Zwolnienia, Zakończenia, 退職日, 离职日期, Work end, Dismissal, Company exit, \
         Occupancy end, Expected occupancy end, Ende des Arbeitsverhältnisses, Radiation, Rescisão, \
         Anställd t.o.m.",
    ),
    (Sense::Expiry, "Account expires, Account expiration date, Account expiration"),
    (
        Sense::Status,
        "Status, Employment status, Account status, HR status, Assignment status, Position status, \
         Empl status, Emp status, Current status, New status, Lifecycle status, Lifecycle state, \
         Account state, Workflow state, Sign-in status, Beschäftigungsstatus, Mitarbeiterstatus, \
         Statut, État, Estado, Estatus, Situación, Stato, Situação, Tila, Row status, \
         Access status, State, Durum, Статус, 在籍ステータス, 在籍状況, 状态",
    ),
    (
        Sense::Present,
        "Enabled, Account enabled, Active, Active status, Active flag, Account active, Employed, \
         Currently employed, Currently active, Current, Sign-in allowed, Can sign in, Login enabled, \
         Aktiv, Aktiviert, Actif, Activé, Activo, Habilitado, Actief, In dienst, Attivo, Ativo, Aktywny, \
         Aktiivinen, Aktif, In servizio, Available ind",
    ),
    (
        Sense::Gone,
        "Disabled, Account disabled, Suspended, Inactive, Terminated, Deactivated, Deleted, Archived, \
         Block sign in, Block credential, Blocked, Sign-in blocked, Login disabled, Left, Has left, \
         Leaver, Former, Resigned, Retired, ns account lock, Gesperrt, Deaktiviert, Inaktiv, \
         Ausgeschieden, Ausgetreten, Désactivé, Inactif, Suspendu, Sorti, Inactivo, Suspendido, \
         Bloqueado, Baja, Inactief, Geblokkeerd, Uit dienst, Disattivato, Sospeso, Cessato, Inativo, \
         Termd, Anmeldeinformationen blockieren, Bloquer les informations d’identification",
    ),
    (Sense::AccountControl, "User account control"),
    (
        Sense::Field("employee_number"),
        "Employee number, Employee ID, Employee no, Staff number, Staff ID, Staff no, Payroll number, \
         Personnel number, Personalnummer, Matricule, Personeelsnummer, Matricola, Número de empleado",
    ),
    (
        Sense::Field("job_title"),
        "Job title, Employee title, Position title, Business title, Stellenbezeichnung, Functie, Puesto",
    ),
    (
        Sense::Field("department"),
        "Department, Department name, Dept, Abteilung, Département, Departamento, Afdeling, Dipartimento",
    ),
    (
        Sense::Field("phone"),
        "Work phone, Office phone, Business phone, Telephone number, Telephone",
    ),
];

/// Words that leave a heading's sense alone.
const FILLERS: &str = "required optional mandatory legal employee staff user worker person member \
    s is the of on at de del di do da d la du date datum fecha data time";

type Senses = HashMap<String, Vec<(Sense, usize)>>;

/// By whole headings, and by those less their fillers.
static SENSES: LazyLock<[Senses; 2]> = LazyLock::new(|| {
    let (mut whole, mut cores) = (Senses::new(), Senses::new());
    for (sense, headings) in HEADINGS {
        for (rank, heading) in headings.split(", ").enumerate() {
            whole.entry(fold(heading)).or_default().push((sense, rank));
            // Without its filler, "Employee title" would claim "Title", and "User ID" any "ID".
            let is_distinct = !matches!(sense, Sense::Field(_) | Sense::Login | Sense::WorkAddress);
            if let Some(core) = is_distinct.then(|| core(heading)).filter(|core| !core.is_empty()) {
                cores.entry(core).or_default().push((sense, rank));
            }
        }
    }
    [whole, cores]
});

fn core(heading: &str) -> String {
    words(heading).filter(|word| !lists(FILLERS, word)).collect()
}

/// "HIREDATE" and "EMP_TERM_DT" have their fillers stuck on.
fn unspaced_core(heading: &str) -> String {
    let folded = fold(heading);
    let start = ["employee", "emp", "dateof", "date", "datum"]
        .iter()
        .find_map(|it| folded.strip_prefix(it));
    let rest = start.unwrap_or(&folded);
    let end = ["date", "datum", "dt"].iter().find_map(|filler| rest.strip_suffix(filler));
    end.unwrap_or(rest).to_owned()
}

/// What `heading` may mean, each with how far down its list it is. The values tell which.
pub fn senses_of(heading: &str) -> &'static [(Sense, usize)] {
    if heading.len() > MAX_HEADING_BYTES {
        return &[];
    }
    let [whole, cores] = &*SENSES;
    // "Block sign in (Yes/No) [accountEnabled]" means what people read, not what is in brackets.
    let before_notes = heading.split(['(', '[']).next().unwrap_or(heading);
    // "profile.firstName", from JSON that was flattened.
    let member = heading.rsplit_once('.').filter(|_| !heading.contains(' ')).map(|(_, last)| last);
    let spellings = [heading, before_notes].into_iter().chain(member);
    let find = |text: &str| {
        let (folded, run_together) = (fold(text), unspaced_core(text));
        whole.get(&folded).or_else(|| cores.get(&core(text))).or_else(|| cores.get(&run_together))
    };
    let mut known = spellings.filter_map(find);
    match known.next() {
        // Only the mark tells this heading from a column of names.
        Some(_) if heading.ends_with('#') => whole.get(&(fold(heading) + "number")),
        known => known,
    }
    .map_or(&[], Vec::as_slice)
}

pub fn sense_of(heading: &str) -> Option<Sense> {
    senses_of(heading).first().map(|(sense, _)| *sense)
}
