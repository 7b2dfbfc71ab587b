//! API Gateway must hand each request to the function that has its route.

use std::collections::BTreeSet;

use staffroom_functions::http::HTTP_FUNCTIONS;

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    method: &'static str,
    path: &'static str,
    binary: &'static str,
}

impl Route {
    fn matches(&self, method: &str, path: &str) -> bool {
        let mut asked = path.split('/');
        for segment in self.path.split('/') {
            match asked.next() {
                Some(next) if segment.ends_with("+}") => {
                    return !next.is_empty() && self.takes(method);
                }
                Some(next) if next == segment || segment.starts_with('{') => {}
                _ => return false,
            }
        }
        asked.next().is_none() && self.takes(method)
    }

    fn takes(&self, method: &str) -> bool {
        ["ANY", method].contains(&self.method)
    }

    /// AWS says only that the most specific route wins, so one must be so in every respect.
    fn is_as_specific_as(&self, other: &Self) -> bool {
        let looseness = |segment: &str| (segment.starts_with('{'), segment.ends_with("+}"));
        let mut pairs = self.path.split('/').zip(other.path.split('/'));
        (self.method != "ANY" || other.method == "ANY")
            && pairs.all(|(ours, theirs)| looseness(ours) <= looseness(theirs))
    }
}

static IN_TEMPLATE: LazyLock<Vec<Route>> = LazyLock::new(|| {
    let served = each("HttpFunctions").0;
    let functions = functions().into_iter().filter(|(name, _)| served.contains(name));
    functions
        .flat_map(|(name, binary)| {
            texts(&TEMPLATE["Mappings"]["Routes"][name]["Keys"]).into_iter().map(move |key| {
                let (method, path) = key.split_once(' ').unwrap();
                Route { method, path, binary }
            })
        })
        .collect()
});

/// Each request that the code answers, as its method, path and binary. axum answers HEAD for GET.
fn in_code() -> Vec<(String, &'static str, &'static str)> {
    let mut requests = Vec::new();
    for (binary, routes) in HTTP_FUNCTIONS {
        for (method, path) in routes().list() {
            requests.push((method.to_string(), *path, binary));
            if method == "GET" {
                requests.push(("HEAD".to_owned(), *path, binary));
            }
        }
    }
    requests
}

/// `None` is the `$default` route.
fn chosen(method: &str, path: &str) -> Option<Route> {
    let matching = Vec::from_iter(IN_TEMPLATE.iter().filter(|route| route.matches(method, path)));
    let best = matching.iter().find(|route| matching.iter().all(|it| route.is_as_specific_as(it)));
    assert!(matching.is_empty() || best.is_some(), "{method} {path} could go to {matching:#?}");
    best.map(|best| **best)
}

/// The binary that API Gateway hands a request to.
pub fn function_for(method: &str, path: &str) -> &'static str {
    chosen(method, path).map_or("session", |route| route.binary)
}

#[test]
fn every_route_in_the_code_reaches_its_function() {
    let fallback = &properties("DefaultRoute")["Target"]["!Join"][1][1];
    assert_eq!(fallback, &json!({"!Ref": "SessionIntegration"}));
    for (method, path, binary) in in_code() {
        assert_eq!(
            function_for(&method, path),
            binary,
            "{method} {path} needs a key under Mappings.Routes in infra/template.yaml"
        );
    }
}

#[test]
fn no_route_in_the_template_is_left_over() {
    let used: BTreeSet<_> =
        in_code().iter().filter_map(|(method, path, _)| chosen(method, path)).collect();
    let unused: Vec<_> = IN_TEMPLATE.iter().filter(|route| !used.contains(route)).collect();
    assert!(unused.is_empty(), "{unused:#?}");

    let listed = TEMPLATE["Mappings"]["Routes"].as_object().unwrap().keys().map(String::as_str);
    assert_eq!(listed.collect::<BTreeSet<_>>(), each("HttpFunctions").0.into_iter().collect());
}
