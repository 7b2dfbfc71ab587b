//! Holds the folders of each crate to the order that its header gives.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

struct Source {
    /// Such as `["sign_in", "account"]`.
    module: Vec<String>,
    /// Without comments or white space.
    code: String,
    text: String,
}

/// Every file under `folder` but its own `lib.rs` or `mod.rs`.
fn sources(folder: &str) -> Vec<Source> {
    let base = root().join(folder);
    let (mut waiting, mut sources) = (vec![base.clone()], Vec::new());
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let relative = path.strip_prefix(&base).unwrap().with_extension("");
        let parts = relative.iter().map(|part| part.to_str().unwrap().to_owned());
        let module: Vec<_> = parts.filter(|part| part != "mod" && part != "lib").collect();
        let text = fs::read_to_string(&path).unwrap();
        // Unit tests may use what they like.
        let lines = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        let code = lines.flat_map(str::split_whitespace).collect();
        if !module.is_empty() {
            sources.push(Source { module, code, text });
        }
    }
    assert!(sources.len() > 20, "{folder} has moved");
    sources
}

fn first_word(code: &str) -> &str {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// The names that directly follow `prefix`: `a` and `c` in `prefix{a::{b}, c}`.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        let rest = &code[at + prefix.len()..];
        names.push(first_word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (..=0, _) => break,
                (1, '{' | ',') => names.push(first_word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names
}

impl Source {
    /// What it uses from its folder's neighbours, which are also found under `absolute`.
    fn neighbours(&self, absolute: &str) -> Vec<&str> {
        let relative = "super::".repeat(self.module.len());
        let mut names = [absolute, &relative].map(|path| names_after(path, &self.code)).concat();
        names.retain(|name| *name != self.module[0]);
        names
    }

    fn methods_of_services(&self) -> Vec<&str> {
        let blocks = self.text.split("\nimpl Services {").skip(1);
        let blocks = blocks.map(|block| block.split("\n}").next().unwrap());
        blocks.flat_map(|block| block.split(" fn ").skip(1).map(first_word)).collect()
    }
}

/// Each module's line in the list that heads `lib.rs`. What that file exports has its module's.
fn levels(folder: &str) -> BTreeMap<String, (u8, String)> {
    let header = fs::read_to_string(root().join(folder).join("lib.rs")).unwrap();
    let mut levels = BTreeMap::new();
    for (number, names) in header.lines().filter_map(|line| line.split_once(". `")) {
        if let Ok(level) = number.trim_start_matches("//! ").parse::<u8>() {
            let names = names.split('`').step_by(2);
            levels.extend(names.map(|name| (name.to_owned(), (level, name.to_owned()))));
        }
    }
    for export in header.split("\npub use ").skip(1) {
        let export: String = export.split(';').next().unwrap().split_whitespace().collect();
        if let Some(level) = levels.get(first_word(&export)).cloned() {
            let names = names_after(&format!("{}::", first_word(&export)), &export);
            levels.extend(names.into_iter().map(|name| (name.to_owned(), level.clone())));
        }
    }
    levels.remove("");
    levels
}

#[test]
fn imports_run_one_way() {
    for folder in ["shared/rules/src", "shared/sheets/src", "shared/services/src", "functions/src"]
    {
        let (levels, mut imports) = (levels(folder), 0);
        for source in sources(folder).iter().filter(|it| !it.module.contains(&"tests".to_owned())) {
            let (top, name) = (&source.module[0], source.module.join("::"));
            assert!(levels.contains_key(top), "give {top} a place in {folder}/lib.rs");
            for used in
                source.neighbours("crate::").into_iter().filter(|it| levels.contains_key(*it))
            {
                let (level, module) = &levels[used];
                assert!(*level < levels[top].0 || module == top, "{name} must not use {used}");
                imports += 1;
            }
        }
        assert!(imports > 0, "no import of {folder} was recognised");
    }
}

#[test]
fn the_lifecycle_and_the_policy_read_no_request() {
    let sources = sources("shared/rules/src");
    for source in sources.iter().filter(|it| ["lifecycle", "policy"].contains(&&*it.module[0])) {
        let reads = ["JsonReader", "Object"].iter().any(|name| source.code.contains(name));
        assert!(!reads, "{} must take a type from `input`", source.module.join("::"));
    }
}

#[test]
fn no_http_function_uses_another() {
    let sources = sources("functions/src/http");
    for source in &sources {
        let name = source.module.join("::");
        for used in source.neighbours("http::") {
            let is_function = sources.iter().any(|other| other.module[0] == used);
            assert!(!is_function, "{name} must not use {used}: move what they share to views");
        }
    }
}

#[test]
fn a_use_case_calls_only_the_methods_of_earlier_folders() {
    let (sources, levels) = (sources("shared/services/src"), levels("shared/services/src"));
    let mut methods = 0;
    for home in &sources {
        let is_above = |other: &&Source| {
            other.module[0] != home.module[0] && levels[&other.module[0]] <= levels[&home.module[0]]
        };
        for method in home.methods_of_services() {
            methods += 1;
            for other in sources.iter().filter(is_above) {
                let calls = |receiver| other.code.contains(&format!("{receiver}.{method}("));
                let is_own = other.text.contains(&format!("fn {method}("));
                let is_called = calls("services") || (calls("self") && !is_own);
                assert!(!is_called, "{} must not call {method}", other.module.join("::"));
            }
        }
    }
    assert!(methods > 0, "no method was recognised");
}

#[test]
fn the_use_cases_name_no_aws_crate() {
    let manifest = fs::read_to_string(root().join("shared/services/Cargo.toml")).unwrap();
    for name in ["aws-sdk", "aws-smithy", "aws-types", "aws-config"] {
        assert!(!manifest.contains(name), "{name} belongs in shared/aws or shared/store");
    }
}

#[test]
fn nested_imports_are_read_to_their_first_name() {
    let mut names = names_after("crate::", "usecrate::{a::{b,c},d};crate::e::f(g,h)");
    names.retain(|name| !name.is_empty());
    assert_eq!(names, ["a", "d", "e"]);
}
