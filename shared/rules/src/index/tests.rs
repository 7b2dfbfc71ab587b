use serde_json::json;
use sha2::Digest;
use uuid::Uuid;

use super::*;
use crate::{fixtures::details, lifecycle::Change, profile::Details, value::Actor};

fn moment() -> Moment {
    Moment { now: "2031-03-03T09:00:00Z".parse().unwrap(), zone: chrono_tz::UTC }
}

fn person(id: u128, version: u64, last_name: &str) -> Profile {
    let details = Details { last_name: last_name.to_owned(), ..details() };
    let change = Change::create(StaffId(Uuid::from_u128(id)), details, Actor::System, moment());
    Profile { version, ..change.profile().clone().into_profile() }
}

fn names(index: &Index) -> Vec<&str> {
    index.everyone_by_name(moment()).entries().map(Entry::last_name).collect()
}

#[test]
fn a_profile_that_comes_late_or_twice_changes_nothing() {
    let (old, new, gone) = (person(1, 1, "Old"), person(1, 2, "Zed"), person(3, 1, "Gone"));
    let mut index = Index::default();
    index.update([&new, &old, &gone, &person(2, 1, "Mid")], moment());
    index.remove(gone.id);
    for mut index in [index.packed(), index] {
        index.update([&old, &new, &gone], moment());
        assert_eq!(names(&index), ["Mid", "Zed"]);
    }
}

#[test]
fn the_layout_rises_when_what_a_row_holds_changes() {
    let mut index = Index::default();
    index.update([&person(1, 1, "van der Müller")], moment());
    let digest = sha2::Sha256::digest(json!(index).to_string());
    assert_eq!(
        (Index::LAYOUT, &digest[..4]),
        (10, &[148, 114, 252, 43][..]),
        "raise LAYOUT, and then mend this test"
    );
}

#[test]
fn full_fields_keep_to_the_budget_and_leave_the_name_and_short_values_to_be_found() {
    let mut full = person(1, 1, "Silva");
    let prose = |field: u32| {
        let letters = (0..100).filter_map(|n| char::from_u32(0x4E00 + field * 100 + n));
        (FieldId(field), json!(String::from_iter(letters)))
    };
    full.details.fields = (1..=48).map(prose).collect();
    full.details.fields.extend([(FieldId(49), json!("国際教養学部")), (FieldId(50), json!(4711))]);
    let mut index = Index::default();
    index.update([&full], moment());

    let bytes = json!(index.words)["keys"]["text"].as_str().unwrap().len();
    assert!(bytes < 2500, "{bytes}");
    let fields = Vec::from_iter(full.details.fields.keys().copied());
    let finds = |typed: &str| {
        let search = crate::search::Search::parse(typed).unwrap();
        index.everyone(moment()).searched(&search, &fields).count() == 1
    };
    let start = |field| String::from_iter(prose(field).1.as_str().unwrap().chars().take(3));
    assert!(finds("ana silva 教養 4711") && finds("ana.silva@") && finds(&start(1)));
    assert!(!finds(&start(48)));
}

#[test]
fn a_long_japanese_title_and_department_are_both_within_the_budget() {
    let mut one = person(1, 1, "Silva");
    let values = [
        "リサーチ・アドミニストレーター",
        "大学院新領域創成科学研究科メディカル情報生命専攻",
        "+81 3 0000 0000",
        "1234567",
    ];
    one.details.fields = (1..).map(FieldId).zip(values.map(|value| json!(value))).collect();
    let mut index = Index::default();
    index.update([&one], moment());
    let search = crate::search::Search::parse("メディカル アドミニ").unwrap();
    assert_eq!(index.everyone(moment()).searched(&search, &[FieldId(1), FieldId(2)]).count(), 1);
}
