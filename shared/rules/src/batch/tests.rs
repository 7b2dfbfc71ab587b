use serde_json::json;
use uuid::Uuid;

use super::*;
use crate::{
    Moment, Refusal,
    catalog::{Catalog, Role},
    fixtures::{details, instant, window},
    lifecycle::Change,
    policy::Caller,
    profile::{Details, Profile, StoredStatus},
    value::{Actor, Email, RoleName, Scope, StaffId},
};

fn moment() -> Moment {
    Moment { now: instant("2031-03-01T09:00:00Z"), zone: chrono_tz::UTC }
}

fn person(name: &str, edit: impl FnOnce(&mut Details)) -> Profile {
    let mut details =
        Details { email: Email::parse(&format!("{name}@uni.example")).unwrap(), ..details() };
    edit(&mut details);
    Change::create(StaffId(Uuid::now_v7()), details, Actor::System, moment())
        .profile()
        .clone()
        .into_profile()
}

fn caller(role: &str, scopes: &[&str]) -> Caller {
    let profile = person("caller", |details| {
        details.roles = vec![RoleName::built_in(role)];
        details.scopes = scopes.iter().map(|scope| Scope::parse(scope).unwrap()).collect();
    });
    let mut catalog = Catalog::default();
    for name in ["admin::finance", "staff::lab_technician"].map(RoleName::built_in) {
        catalog.roles.insert(name.clone(), Role::new(&name));
    }
    Caller::new(Profile { standing: StoredStatus::Active, ..profile }, 0, catalog.into(), moment())
        .unwrap()
}

/// Previews lines of cells parted by `/`, under the members on the first line.
fn preview(caller: &Caller, staff: &[&Profile], lines: &str) -> Vec<BatchRow> {
    let mut lines = lines.lines().map(|line| line.split('/').map(str::trim));
    let column =
        |member: &str| Column { member: member.to_owned(), heading: member.to_uppercase() };
    let columns: Vec<_> = lines.next().unwrap().map(column).collect();
    let known = Known {
        profiles: staff.iter().map(|&profile| (profile.id, profile.clone())).collect(),
        holders: staff.iter().map(|profile| (profile.details.email.clone(), profile.id)).collect(),
        ..Known::default()
    };
    let mut importer = Importer::new(caller, columns, Guesses::default(), &[]);
    let typed = (2..).zip(lines).map(|(line, cells)| TypedRow {
        line,
        cells: cells.map(|cell| (cell.to_owned(), None)).collect(),
        ..TypedRow::default()
    });
    typed.map(|typed| importer.preview(typed, &known, StaffId(uuid::Uuid::nil()))).collect()
}

fn faults(row: &BatchRow) -> Vec<String> {
    row.errors.iter().map(|error| format!("{} {}", error.column, error.code)).collect()
}

#[test]
fn a_role_is_named_in_full_or_by_a_last_part_or_label_that_only_it_has() {
    let (owner, ana) = (caller("admin::owner", &[]), person("ana", |_| {}));
    let roles =
        |cell| preview(&owner, &[&ana], &format!("email/roles\nana@uni.example/{cell}")).remove(0);
    assert_eq!(
        roles("Staff::Finance; ADMISSIONS, Lab technician | People administrator").values["roles"],
        json!(["staff::finance", "staff::admissions", "staff::lab_technician", "admin::people"])
    );
    assert_eq!(
        roles("Finance").errors[0].message,
        "“Finance” could be any of admin::finance, staff::finance. Write the role in full."
    );
    for unknown in ["wizard", "general; ?", "none", "user::active"] {
        assert_eq!(faults(&roles(unknown)), ["ROLES invalid"], "{unknown}");
    }
}

#[test]
fn a_blank_keeps_a_value_and_none_clears_it() {
    let ana = person("ana", |details| {
        details.window = window("2031-01-01", "2031-12-31");
        details.scopes = vec![Scope::parse("london").unwrap()];
    });
    let row = |cells| {
        let file = format!("email/last_name/scopes/access_until\nana@uni.example/{cells}");
        preview(&caller("admin::owner", &[]), &[&ana], &file).remove(0)
    };
    assert_eq!(row("//").action, RowAction::Unchanged);
    assert_eq!(row("/;/").action, RowAction::Unchanged);
    assert_eq!(
        json!(row("None/None/none").changes),
        json!({
            "last_name": {"from": "Silva", "to": "None"},
            "scopes": {"from": ["london"], "to": []},
            "access_until": {"from": "2031-12-31", "to": null},
        })
    );
}

#[test]
fn a_person_or_an_address_stands_on_one_row_only() {
    let [ana, ben, eva] = ["ana", "ben", "eva"].map(|name| person(name, |_| {}));
    let file = format!(
        "id/email\n{}/new@uni.example\n/ana@uni.example\n{}/NEW@uni.example\n{}/ben@uni.example\n123/x@uni.example",
        ana.id, ben.id, eva.id
    );
    let rows = preview(&caller("admin::owner", &[]), &[&ana, &ben, &eva], &file);
    assert_eq!(rows[0].effects, [RowEffect::Mailed, RowEffect::Readdressed]);
    let faults: Vec<_> = rows[1..].iter().flat_map(faults).collect();
    assert_eq!(faults, ["ID repeated", "EMAIL repeated", "EMAIL email_taken", "ID not_found"]);
}

#[test]
fn the_policy_refuses_changes_but_not_a_row_that_changes_nothing() {
    let london = || vec![Scope::parse("london").unwrap()];
    let admin = person("admin", |details| {
        (details.roles, details.scopes) = (vec![RoleName::built_in("admin::people")], london())
    });
    let (ana, outsider) =
        (person("ana", |details| details.scopes = london()), person("out", |_| {}));
    let row = |cells: &str| {
        let file = format!("id/email/first_name/last_name/roles/scopes\n{cells}");
        preview(&caller("admin::people", &["london"]), &[&admin, &ana, &outsider], &file).remove(0)
    };
    assert_eq!(row("/admin@uni.example/Ana/Silva/people/london").action, RowAction::Unchanged);
    assert_eq!(faults(&row("/admin@uni.example//Other//")), ["LAST_NAME forbidden"]);
    assert_eq!(faults(&row("/ana@uni.example///owner/none")), ["ROLES forbidden"]);
    assert_eq!(faults(&row("/ana@uni.example///academic/paris")), ["SCOPES forbidden"]);
    assert_eq!(faults(&row("/new@uni.example/A/B/general/")), ["SCOPES forbidden"]);
    let taken = row("/out@uni.example////");
    assert_eq!((faults(&taken), taken.staff_id), (vec!["EMAIL email_taken".to_owned()], None));
    assert_eq!(
        row(&format!("{}/////", outsider.id)).errors,
        row(&format!("{}/////", Uuid::max())).errors
    );
}

#[test]
fn only_a_suspension_by_the_clock_is_lifted_and_only_when_asked() {
    let owner = caller("admin::owner", &[]);
    let ended = person("ended", |details| details.window = window("", "2031-01-31"));
    let mut change = Change::begin(person("barred", |_| {}), Actor::System, moment());
    change.suspend(Some("access_ended".to_owned()), false).unwrap();
    let barred = change.profile();
    let file = "email/access_until\nended@uni.example/2032-01-31\nbarred@uni.example/2032-01-31";
    let rows = preview(&owner, &[&ended, barred], file);
    assert_eq!(rows[0].effects, [RowEffect::StaysSuspended, RowEffect::CanReactivate]);
    assert_eq!(rows[1].effects, [RowEffect::StaysSuspended]);

    let is_active = |row: &BatchRow, profile: &Profile, asked| {
        let decisions = Decisions { reactivate_ended: asked, ..Decisions::default() };
        row.import(&owner, Some(profile.clone()), profile.id, decisions, "")
            .unwrap()
            .profile()
            .standing
            == StoredStatus::Active
    };
    assert!(is_active(&rows[0], &ended, true));
    assert!(!is_active(&rows[0], &ended, false));
    assert!(!is_active(&rows[1], barred, true));

    let mut renamed = ended.clone();
    renamed.details.first_name = "Anna".to_owned();
    assert_eq!(
        rows[0].import(&owner, Some(renamed), ended.id, Decisions::default(), "").unwrap_err(),
        Refusal::Stale
    );
}
