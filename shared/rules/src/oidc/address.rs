//! The addresses that an application registers. They are kept and compared exactly as given.

use url::{Host, Url};

use crate::{json_reader::Parsed, value::text};

const LONGEST: usize = 500;

/// Whether Staffroom may call the machine that it runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loopback {
    Allowed,
    Refused,
}

/// Somewhere to send a browser. Loopback is then the person's own machine, so it is always allowed.
pub(super) fn for_browsers(typed: &str) -> Parsed<String> {
    checked(typed, Loopback::Allowed)
}

pub(super) fn checked(typed: &str, loopback: Loopback) -> Parsed<String> {
    let address = text::trim(typed);
    let url = Url::parse(address).ok().filter(|url| {
        // The parser would also take `https:host` and `https:///host`, which a browser reads otherwise.
        let rest = address.strip_prefix(url.scheme()).and_then(|rest| rest.strip_prefix("://"));
        rest.is_some_and(|rest| !rest.starts_with('/'))
    });
    let is_plain = |c: char| c.is_ascii_graphic() && !"\"<>\\^`{|}".contains(c);
    let fault = match url {
        None => "is not a full address, like https://library.uni.example/callback",
        _ if address.len() > LONGEST => "is longer than 500 characters",
        _ if !address.chars().all(is_plain) => "has a space or other character that needs encoding",
        _ if address.contains('*') => "has a wildcard, but addresses are matched exactly",
        Some(url) if url.fragment().is_some() => "cannot have a part after #",
        Some(url) if !url.username().is_empty() || url.password().is_some() => {
            "cannot hold a user name or password"
        }
        Some(url) => match (url.scheme(), is_loopback(&url)) {
            (_, true) if loopback == Loopback::Refused => "cannot be reached from Staffroom",
            ("https", _) | ("http", true) => return Ok(address.to_owned()),
            _ => "must start with https://",
        },
    };
    Err(format!("{} {fault}.", text::quoted(address)))
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.to_canonical().is_loopback(),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_kept_as_it_was_given() {
        for address in
            ["https://App.example", "https://app.example:8443/a?b=c", "http://[::1]:81/back"]
        {
            assert_eq!(for_browsers(&format!(" {address}\r")).unwrap(), address);
        }
    }

    #[test]
    fn each_fault_is_named() {
        for (address, fault) in [
            ("/back", "full address"),
            ("https:app.example", "full address"),
            ("javascript:alert(1)", "full address"),
            ("http://app.example/", "https://"),
            ("http://localhost.app.example/", "https://"),
            ("ftp://localhost/", "https://"),
            ("https://*.app.example/", "wildcard"),
            ("https://app.example/#", "after #"),
            ("https://app.example@other.example/", "user name"),
            ("https://app.example\\.other.example/", "encoding"),
            ("https://app.example/a\nb", "encoding"),
        ] {
            assert!(for_browsers(address).unwrap_err().contains(fault), "{address}");
        }
    }

    #[test]
    fn a_deployed_staffroom_never_calls_its_own_machine() {
        for address in ["http://127.0.0.1:81/", "https://localhost/", "https://2130706433/"] {
            assert!(checked(address, Loopback::Allowed).is_ok(), "{address}");
            assert!(checked(address, Loopback::Refused).is_err(), "{address}");
        }
    }
}
