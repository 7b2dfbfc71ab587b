//! Checks each language against English, and declares each message with its variables.

#[path = "src/check.rs"]
mod check;

use std::{env, error::Error, fs, path::Path};

/// Each has a file in `messages`. With its code come its own name, and what else a file may call it.
const LANGUAGES: &[[&str; 3]] = &[
    ["en", "English", "eng anglais inglés ingles englisch"],
    ["fr", "Français", "fra fre francais french francés frances französisch"],
    ["es", "Español", "spa espanol castellano spanish espagnol spanisch"],
    ["de", "Deutsch", "deu ger german allemand alemán aleman"],
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=messages");
    let english = check::needs_of(&fs::read_to_string("messages/en.ftl")?)?;
    let mut code = format!("const LANGUAGES: [Entry; {}] = [\n", LANGUAGES.len());
    for [tag, name, other_names] in LANGUAGES {
        let file = format!("messages/{tag}.ftl");
        let source = fs::read_to_string(&file).map_err(|error| format!("{file}: {error}"))?;
        for fault in check::faults(&english, &source) {
            println!("cargo::error={file}: {fault}");
        }
        code += &format!(
            "Entry {{ code: {tag:?}, name: {name:?}, other_names: {other_names:?}, source: {source:?} }},\n"
        );
    }
    code += "];\n#[allow(non_camel_case_types)]\n#[doc(hidden)]\npub mod messages {\n";
    for (id, needs) in &english {
        let variables = needs.iter().filter_map(|need| need.strip_prefix('$'));
        let fields = String::from_iter(variables.map(|name| format!("pub {name}: (), ")));
        code += &format!("pub struct {id} {{ {fields}}}\n");
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("declared.rs"), code + "}\n")?)
}
