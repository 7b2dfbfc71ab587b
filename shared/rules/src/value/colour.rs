use super::{checked_string, text};
use crate::Parsed;

checked_string! {
    /// `#rrggbb`, in lower case.
    Colour
}

/// No lighter than this, text has WCAG's contrast of 4.5 on every background that the pages use.
const LIGHTEST_TEXT: f64 = 0.14;

impl Colour {
    pub fn parse(typed: &str) -> Parsed<Self> {
        let typed = text::trim(typed);
        let digits = typed.strip_prefix('#').unwrap_or(typed).to_ascii_lowercase();
        match digits.len() {
            _ if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => None,
            3 => Some(digits.chars().flat_map(|digit| [digit; 2]).collect()),
            6 => Some(digits),
            _ => None,
        }
        .map(|digits| Self(format!("#{digits}")))
        .ok_or_else(|| format!("{} is not a colour like #1b6350.", text::quoted(typed)))
    }

    /// For an institution that has chosen none.
    pub fn usual() -> Self {
        Self("#1b6350".to_owned())
    }

    pub fn digits(&self) -> &str {
        self.0.trim_start_matches('#')
    }

    /// This hue, darkened as far as links and white text on buttons need.
    pub fn readable(&self) -> Self {
        let [_, mut rgb @ ..] =
            u32::from_str_radix(self.digits(), 16).unwrap_or_default().to_be_bytes();
        while luminance(rgb) > LIGHTEST_TEXT {
            rgb = rgb.map(|part| (f64::from(part) * 0.97) as u8);
        }
        let [red, green, blue] = rgb;
        Self(format!("#{red:02x}{green:02x}{blue:02x}"))
    }
}

fn luminance(rgb: [u8; 3]) -> f64 {
    let [red, green, blue] = rgb.map(|part| match f64::from(part) / 255.0 {
        part if part <= 0.04045 => part / 12.92,
        part => ((part + 0.055) / 1.055).powf(2.4),
    });
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_colour_that_is_too_light_is_darkened() {
        // The last two have a contrast of over 5.5 with white.
        for (typed, readable) in
            [(" 7A003C", "#7a003c"), ("#000", "#000000"), ("#FFF", "#676767"), ("#ff0", "#6b6b00")]
        {
            assert_eq!(Colour::parse(typed).unwrap().readable().as_str(), readable);
        }
    }

    #[test]
    fn nothing_but_hexadecimal_digits_is_taken() {
        for typed in ["", "red", "#12345", "#+12345", "#123456;}", "##123456", "#ééé"] {
            assert!(Colour::parse(typed).is_err(), "{typed:?}");
        }
    }
}
