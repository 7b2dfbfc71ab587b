use std::collections::BTreeSet;

use super::*;

fn is_among(typed: &str, words: &BTreeSet<String>) -> bool {
    let search = Search::parse(typed).unwrap();
    search.matches(1, |sought, marks| marks[0] |= words.iter().any(|word| sought.fits(word)))[0]
}

fn finds(typed: &str, first: &str, last: &str) -> bool {
    let mut words = words_of_name(first, last);
    words.insert("ana.silva@uni.example".to_owned());
    words.extend(words_of_address("ana.silva@uni.example"));
    is_among(typed, &words)
}

#[test]
fn the_start_of_any_word_matches() {
    for (typed, first, last) in [
        ("gonc", "Zoë", "Gonçalves"),
        ("GONÇ zoe", "Zoë", "Gonçalves"),
        ("berg", "Ola", "van der Berg"),
        ("Silva, Ana", "Ana", "Silva"),
        ("jones", "Kim", "Smith-Jones"),
        ("o'bri", "Pat", "O’Brien"),
        ("obrien", "Pat", "O’Brien"),
        ("soren lukas", "Søren", "Łukasz"),
        ("strauss", "Jo", "Strauß"),
        ("ilkay", "İlkay", "Yıldız"),
        ("ΟΔΥΣ", "Οδυσσέας", "Ρήγας"),
        ("李", "明", "李"),
        ("ana.silva@uni", "Someone", "Else"),
        ("ana silva", "Ana", "Married"),
    ] {
        assert!(finds(typed, first, last), "{typed} should find {first} {last}");
    }
}

#[test]
fn a_name_is_found_however_it_is_spaced_and_whichever_keyboard_typed_it() {
    for (typed, first, last) in [
        ("林雨桐", "雨桐", "林"),
        ("林雨", "雨桐", "林"),
        ("林　雨桐", "林雨桐", "-"),
        ("김민준", "민준", "김"),
        ("やまだ", "タロウ", "ヤマダ"),
        ("ﾔﾏﾀﾞたろう", "タロウ", "ヤマダ"),
        ("علی کریمی", "علي", "كريمي"),
        ("علي كريمي", "علی", "کریمی"),
        ("فاطمه", "فاطمة", "أحمد"),
        ("احمد", "فاطمة", "أحمد"),
        ("عبدالله", "عبد الله", "الرشيد"),
        ("عبد الله رشيد", "عبدالله", "الرشيد"),
        ("علیزاده", "رضا", "علی\u{200C}زاده"),
        ("علی\u{200C}زاده", "رضا", "علی زاده"),
        ("כהנ", "דוד", "כהן"),
        ("vanderberg", "Ola", "van der Berg"),
        ("vanderb ola", "Ola", "van der Berg"),
        ("ola van der berg", "Ola", "Vanderberg"),
        ("delacruz", "María", "de la Cruz García López"),
        ("smith-jones", "Kim", "Smith Jones"),
        ("o'brien", "Pat", "OBrien"),
        ("mc donald", "Pat", "McDonald"),
        ("'t hooft", "Gerard", "'t Hooft"),
        ("Silva,Ana", "Ana", "Silva"),
        ("林、雨桐", "雨桐", "林"),
        ("Silva, A.", "Ana", "Silva"),
        ("खान", "ज़ोया", "ख़ान"),
        ("ali mammadov", "Əli", "Məmmədov"),
        ("memmedov", "Əli", "Məmmədov"),
        ("mueller", "Jo", "Müller"),
        ("jürgen müller", "Jurgen", "Mueller"),
        ("Mu\u{308}ller", "Jo", "Mueller"),
        ("djokovic", "Jo", "Đoković"),
        ("Tolkien, J.R.", "John Ronald", "Tolkien"),
        ("\u{200F}silva\u{200E}", "Ana", "Silva"),
    ] {
        assert!(finds(typed, first, last), "{typed} should find {first} {last}");
    }
}

#[test]
fn nothing_else_matches() {
    for (typed, first, last) in [
        ("alves", "Zoë", "Gonçalves"),
        ("zoe baker", "Zoë", "Gonçalves"),
        ("uni.example", "Ana", "Silva"),
        ("李", "Lisa", "Li"),
        ("%", "Ana", "Silva"),
        ("\u{200B}", "Ana", "Silva"),
        ("o'b", "Jo", "Oberon"),
        ("michal", "Michael", "Jones"),
        ("q.", "Quentin", "Almanac"),
        ("kim be", "Kimberly", "Jones"),
        ("林桐", "雨桐", "林"),
    ] {
        assert!(!finds(typed, first, last), "{typed} should not find {first} {last}");
    }
}

#[test]
fn a_field_is_found_by_a_part_that_has_no_space_before_it_and_as_it_is_spelled_out() {
    for (typed, field) in [("情報工学", "大学院情報工学科"), ("oekologie", "Ökologie")]
    {
        assert!(is_among(typed, &words_of_field(field)), "{typed}");
    }
}

#[test]
fn a_number_is_found_without_its_letters_or_its_zeros() {
    let finds = |typed| is_among(typed, &words_of_field("E010700"));
    assert!(finds("e0107") && finds("010700") && finds("10700") && !finds("700"));
}
