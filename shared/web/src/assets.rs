//! The style sheet, script and icon, which are compiled in, and the institution's logo and colour.

use axum::{extract::State, http::header, response::IntoResponse};
use staffroom_rules::{Refusal, value::Colour};
use staffroom_services::Services;

use crate::{Query, Reply, Segment};

const STYLES: &str = concat!(
    include_str!("../assets/layout.css"),
    include_str!("../assets/forms.css"),
    include_str!("../assets/content.css"),
    include_str!("../assets/staff.css"),
    include_str!("../assets/settings.css"),
    include_str!("../assets/account.css"),
    include_str!("../assets/batches.css"),
    include_str!("../assets/upcoming.css"),
    include_str!("../assets/sponsored.css"),
    include_str!("../assets/reviews.css"),
);
const SCRIPT: &str =
    concat!(include_str!("../assets/staffroom.js"), include_str!("../assets/passkeys.js"));
const ICON: &str = include_str!("../assets/icon.svg");

/// Pages put this in each asset's address, so that browsers may keep an asset for good.
pub(crate) const VERSION: u64 = fingerprint(STYLES) ^ fingerprint(SCRIPT) ^ fingerprint(ICON);

/// FNV-1a, which is simple enough to run in the compiler instead of at every cold start.
const fn fingerprint(text: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, text.as_bytes());
    while let [byte, after @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), after);
    }
    hash
}

pub async fn serve(
    State(services): State<Services>,
    Segment(name): Segment,
    Query(query): Query,
) -> Reply {
    const CSS: &str = "text/css; charset=utf-8";
    const FOR_GOOD: &str = "public, max-age=31536000, immutable";
    let reply = |kind: &str, kept: &str, body: Vec<u8>| {
        Ok(([(header::CONTENT_TYPE, kind), (header::CACHE_CONTROL, kept)], body).into_response())
    };
    match name.as_str() {
        "staffroom.css" => reply(CSS, FOR_GOOD, STYLES.into()),
        "staffroom.js" => reply("text/javascript; charset=utf-8", FOR_GOOD, SCRIPT.into()),
        "icon.svg" => reply("image/svg+xml", FOR_GOOD, ICON.into()),
        "logo" => {
            let logo = services.logo().await?;
            // An old mail asks for an earlier version, and is given the present one.
            let is_as_asked = query.value("v") == logo.version.to_string();
            reply(&logo.content_type, if is_as_asked { FOR_GOOD } else { "no-cache" }, logo.bytes)
        }
        name => reply(CSS, FOR_GOOD, colour_sheet(name).ok_or(Refusal::NotFound("file"))?.into()),
    }
}

/// The pages' policy allows no inline style, so a colour is a style sheet that is named after it.
fn colour_sheet(name: &str) -> Option<String> {
    let colour = Colour::parse(name.strip_prefix("colour-")?.strip_suffix(".css")?).ok()?;
    Some(format!(":root {{ --brand: {colour}; --accent: {}; }}\n", colour.readable()))
}
