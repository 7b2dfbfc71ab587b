use crate::{Language, check, pseudo::disguised, t};

fn language(code: &str) -> Language {
    Language::of_code(code).unwrap()
}

#[test]
fn each_slip_in_a_translation_is_a_fault() {
    let english = "office = office\nhello = Hello <bdi>{ $name }</bdi>, ask the { office }.\n";
    let needs = check::needs_of(english).unwrap();
    assert!(check::faults(&needs, english).is_empty());
    for (right, wrong, fault) in [
        ("office = office\n", "", "office is missing"),
        ("$name", "$nom", "$nom"),
        ("{ $name }", "", "hello has"),
        ("</bdi>", "", "hello has"),
        ("{ office }", "{ bureau }", "bureau"),
        ("{ office }", "{ office", "line "),
        ("office = office\n", "office = a\noffice = b\n", "office is there twice"),
        ("hello =", "extra = More\nhello =", "extra is not in English"),
    ] {
        let faults = check::faults(&needs, &english.replace(right, wrong));
        assert!(faults.iter().any(|it| it.contains(fault)), "{wrong:?} gave {faults:?}");
    }
}

#[test]
fn plurals_and_numbers_are_those_of_the_language() {
    let people = |code| language(code).speak_now(|| [0, 1, 12_500].map(|count| t!(people, count)));
    assert_eq!(people("en"), ["0 people", "1 person", "12,500 people"]);
    assert_eq!(people("fr"), ["0 personne", "1 personne", "12\u{a0}500 personnes"]);
    assert_eq!(people("de"), ["0 Personen", "1 Person", "12.500 Personen"]);
}

#[test]
fn the_best_language_that_we_have_is_chosen() {
    for (wanted, best) in [
        ("fr-CA,fr;q=0.9,en;q=0.8", Some("fr")),
        ("ja, en;q=0.5, DE ; q=0.8", Some("de")),
        ("es, fr", Some("es")),
        ("fr;q=0, es;q=0.1", Some("es")),
        ("Spanish; Castilian", Some("es")),
        ("GER", Some("de")),
        ("de_AT", Some("de")),
        ("French (France)", Some("fr")),
        (" ESPAÑOL ", Some("es")),
        ("fr;q=NaN, ja, *", None),
        ("frisian", None),
        ("", None),
    ] {
        assert_eq!(Language::best_in(wanted).map(Language::code), best, "{wanted}");
    }
}

#[tokio::test]
async fn a_readers_own_language_counts_only_where_it_is_asked_for() {
    let work = async || {
        Language::reader_has(Some(language("fr")));
        tokio::task::yield_now().await;
        t!(sign_in)
    };
    let (german, spanish) = (language("de"), language("es"));
    let said = tokio::join!(german.speak_at_first(work()), spanish.speak(work()), work());
    assert_eq!(said, ("Se connecter", "Iniciar sesión", "Sign in"));
}

#[test]
fn the_pseudo_language_keeps_tags() {
    assert_eq!(disguised("Ask <a>us</a>"), "áášķ <a>úúš</a>");
}
