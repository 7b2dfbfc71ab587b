//! Where a request comes from. Its `User-Agent` is stored only as a few words.

use std::net::IpAddr;

use crate::token::Token;

/// Most browsers claim to be those after them too, so the first that fits is meant.
const BROWSERS: [(&str, &str); 10] = [
    ("Edg", "Edge"),
    ("OPR/", "Opera"),
    ("SamsungBrowser/", "Samsung Internet"),
    ("Firefox/", "Firefox"),
    ("FxiOS/", "Firefox"),
    ("CriOS/", "Chrome"),
    ("Chrome/", "Chrome"),
    ("Safari/", "Safari"),
    ("curl/", "curl"),
    ("PowerShell/", "PowerShell"),
];

const SYSTEMS: [(&str, &str); 7] = [
    ("iPhone", "iPhone"),
    ("iPad", "iPad"),
    ("Android", "Android"),
    ("CrOS", "ChromeOS"),
    ("Windows", "Windows"),
    ("Macintosh", "macOS"),
    ("Linux", "Linux"),
];

/// What a request says of where it comes from.
#[derive(Clone, Debug, Default)]
pub struct Device {
    /// From the cookie of a browser that has signed in before.
    pub token: Option<Token>,
    /// The session that the browser has already.
    pub session: Option<Token>,
    pub user_agent: String,
    /// As API Gateway saw it. No header is believed.
    pub address: Option<IpAddr>,
}

impl Device {
    pub(crate) fn browser(&self) -> Option<String> {
        describe_browser(&self.user_agent)
    }
}

fn describe_browser(user_agent: &str) -> Option<String> {
    let first = |names: &[(&str, &'static str)]| {
        names.iter().find(|(mark, _)| user_agent.contains(mark)).map(|(_, name)| *name)
    };
    let browser = first(&BROWSERS)?;
    Some(first(&SYSTEMS).map_or(browser.to_owned(), |system| format!("{browser} on {system}")))
}

/// In the reader's language, though it is stored in English.
pub(crate) fn browser_in_words(described: Option<&str>) -> String {
    let described = described.unwrap_or(t!(unknown_program));
    let parts = described.split_once(" on ");
    parts.map_or(described.to_owned(), |(browser, system)| t!(browser_on, browser, system))
}

#[cfg(test)]
mod tests {
    use super::describe_browser;

    #[test]
    fn a_browser_is_named_for_what_it_is_and_not_what_it_claims() {
        for (user_agent, described) in [
            (
                "Mozilla/5.0 (Windows NT 10.0) Chrome/140.0 Safari/537.36 Edg/140.0",
                "Edge on Windows",
            ),
            (
                "Mozilla/5.0 (Linux; Android 10; K) Chrome/140.0 Mobile Safari/537.36",
                "Chrome on Android",
            ),
            (
                "Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) Safari/604.1",
                "Safari on iPhone",
            ),
            ("curl/8.5.0", "curl"),
        ] {
            assert_eq!(describe_browser(user_agent).unwrap(), described);
        }
        assert_eq!(describe_browser("<script>"), None);
    }
}
