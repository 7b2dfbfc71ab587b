//! The addresses that owners register, to which Staffroom sends browsers or makes calls. They are
//! kept and compared exactly as given.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use url::{Host, Url};

use crate::{Parsed, value::text};

const LONGEST: usize = 500;

/// Whether Staffroom may call the machine that it runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loopback {
    Allowed,
    Refused,
}

impl Loopback {
    /// Whether Staffroom may connect to `address`. A link-local one is where clouds keep credentials.
    pub fn allows(self, address: IpAddr) -> bool {
        const AWS_METADATA: [u16; 2] = [0xfd00, 0xec2];
        let (is_own, is_link_local) = match address {
            IpAddr::V4(four) => (four.is_loopback() || four.octets()[0] == 0, four.is_link_local()),
            IpAddr::V6(six) => match ipv4_in(six) {
                Some(four) => return self.allows(four.into()),
                None => (
                    six.is_loopback() || six.is_unspecified(),
                    six.is_unicast_link_local() || six.segments().starts_with(&AWS_METADATA),
                ),
            },
        };
        !is_link_local && (!is_own || self == Self::Allowed)
    }
}

/// IPv6 has several ways to spell an IPv4 address: mapped, compatible, NAT64 and 6to4.
fn ipv4_in(address: Ipv6Addr) -> Option<Ipv4Addr> {
    let joined = |high: u16, low: u16| Ipv4Addr::from(u32::from(high) << 16 | u32::from(low));
    match address.segments() {
        _ if address.is_loopback() || address.is_unspecified() => None,
        [0, 0, 0, 0, 0, 0 | 0xffff, high, low]
        | [0, 0, 0, 0, 0xffff, 0, high, low]
        | [0x64, 0xff9b, .., high, low]
        | [0x2002, high, low, ..] => Some(joined(high, low)),
        _ => None,
    }
}

/// Somewhere to send a browser. Loopback is then the person's own machine, so it is always allowed.
pub fn for_browsers(typed: &str) -> Parsed<String> {
    checked(typed, |_| true)
}

/// A page for people to read, or a part of one.
pub fn for_links(typed: &str) -> Parsed<String> {
    let typed = text::trim(typed);
    let (page, part) = typed.split_at(typed.find('#').unwrap_or(typed.len()));
    let is_plain = part.len() <= 100 && part.chars().all(|c| c.is_ascii_graphic());
    Ok(for_browsers(if is_plain { page } else { typed })? + part)
}

/// Somewhere for Staffroom to call. What a name resolves to must pass [`Loopback::allows`] too.
pub fn for_calls(typed: &str, loopback: Loopback) -> Parsed<String> {
    checked(typed, |host| match host {
        Host::Domain(name) => {
            loopback == Loopback::Allowed
                || name.trim_end_matches('.').rsplit('.').next() != Some("localhost")
        }
        Host::Ipv4(address) => loopback.allows(address.into()),
        Host::Ipv6(address) => loopback.allows(address.into()),
    })
}

fn checked(typed: &str, is_allowed: impl Fn(Host<&str>) -> bool) -> Parsed<String> {
    let address = text::trim(typed);
    let url = Url::parse(address).ok().filter(|url| {
        // The parser would also take `https:host` and `https:///host`, which a browser reads otherwise.
        let rest = address.strip_prefix(url.scheme()).and_then(|rest| rest.strip_prefix("://"));
        rest.is_some_and(|rest| !rest.starts_with('/'))
    });
    let is_plain = |c: char| c.is_ascii_graphic() && !"\"<>\\^`{|}".contains(c);
    let fault = match url {
        None => "is not a full address, like https://app.uni.example/path",
        _ if address.len() > LONGEST => "is longer than 500 characters",
        _ if !address.chars().all(is_plain) => "has a space or other character that needs encoding",
        _ if address.contains('*') => "has a wildcard, but addresses are matched exactly",
        Some(url) if url.fragment().is_some() => "cannot have a part after #",
        Some(url) if !url.username().is_empty() || url.password().is_some() => {
            "cannot hold a user name or password"
        }
        Some(url) => match (url.scheme(), is_loopback(&url)) {
            _ if !url.host().is_some_and(is_allowed) => "cannot be reached from Staffroom",
            ("https", _) | ("http", true) => return Ok(address.to_owned()),
            _ => "must start with https://",
        },
    };
    Err(format!("{} {fault}.", text::quoted(address)))
}

/// `None` unless it is a plain address on the browser's own machine.
pub(crate) fn without_loopback_port(address: &str) -> Option<String> {
    let url = Url::parse(address).ok().filter(is_loopback)?;
    let start = format!("http://{}", url.host_str()?);
    let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
    let rest = address.strip_prefix(&start)?.strip_prefix(&port)?;
    (rest.is_empty() || rest.starts_with(['/', '?'])).then(|| start + rest)
}

pub(crate) fn has_origin(address: &str, origin: &str) -> bool {
    Url::parse(address).is_ok_and(|url| url.origin().ascii_serialization() == origin)
}

/// What passkeys are made for. Browsers make none for an IP address.
pub fn domain_of(address: &str) -> Option<String> {
    Url::parse(address).ok()?.domain().map(str::to_owned)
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
        let hosts = "127.0.0.1:81 127.8.1 localhost LOCALHOST. a.localhost 2130706433 0x7f.1 017700000001 \
            %6cocalhost 0 0.0.0.0 [::1] [::] [::ffff:127.0.0.1] [::7f00:1] [64:ff9b::7f00:1] [2002:7f00:1::]";
        for address in hosts.split(' ').map(|host| format!("https://{host}/")) {
            assert!(for_calls(&address, Loopback::Allowed).is_ok(), "{address}");
            assert!(
                for_calls(&address, Loopback::Refused).unwrap_err().contains("reached"),
                "{address}"
            );
        }
    }

    #[test]
    fn no_staffroom_calls_a_link_local_address_or_plain_http_elsewhere() {
        let hosts =
            "169.254.0.7 2851995655 0xa9fe0007 169.254.7 [::ffff:a9fe:7] [fe80::1] [fd00:ec2::7]";
        for loopback in [Loopback::Allowed, Loopback::Refused] {
            for host in hosts.split(' ') {
                assert!(for_calls(&format!("https://{host}/"), loopback).is_err(), "{host}");
            }
            assert!(for_calls("http://hooks.uni.example/", loopback).is_err());
            for address in
                ["https://hooks.uni.example/", "https://192.0.2.1/", "https://[2001:db8::1]/"]
            {
                assert!(for_calls(address, loopback).is_ok());
            }
        }
        assert!(for_calls("http://127.0.0.1:81/", Loopback::Allowed).is_ok());
    }
}
