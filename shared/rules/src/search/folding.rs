//! Making text comparable, however it was typed.

use unicode_normalization::UnicodeNormalization;

/// Lower case without accents. Other scripts stay themselves, so 李 does not find Lisa.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in text.nfkd().flat_map(char::to_lowercase) {
        match c {
            // Latin, Greek and Cyrillic accents; Hebrew and Arabic vowel points.
            '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5BD}' | '\u{64B}'..='\u{65F}' => {}
            'ς' => folded.push('σ'),
            '‘' | '’' | 'ʼ' | 'ʻ' => folded.push('\''),
            '\u{2010}'..='\u{2015}' => folded.push('-'),
            // Latin letters that do not decompose, such as ø, ł and ß.
            '\u{C0}'..='\u{2AF}' => {
                folded.push_str(
                    &deunicode::deunicode_char(c).unwrap_or_default().to_ascii_lowercase(),
                );
            }
            _ => folded.push(c),
        }
    }
    folded
}

/// As [`fold`], and also alike whichever keyboard wrote it. Names are not sorted by this.
pub(super) fn fold_for_search(text: &str) -> String {
    let shifted =
        |c: char, from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32);
    let alike = |c: char| match c {
        _ if c.is_control() => Some(' '),
        // Soft hyphen, tatweel, further vowel points, and marks of direction or joining.
        '\u{AD}' | '\u{640}' | '\u{670}' | '\u{5BF}' | '\u{5C1}' | '\u{5C2}' | '\u{5C7}' => None,
        '\u{61C}' | '\u{200B}' | '\u{200D}'..='\u{200F}' | '\u{202A}'..='\u{202E}' => None,
        '\u{2060}'..='\u{2069}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => None,
        // Devanagari's nukta is often left out.
        '\u{93C}' => None,
        // Persian's half space, and Hebrew's hyphen and apostrophe.
        '\u{200C}' | '\u{5BE}' => Some('-'),
        '\u{5F3}' => Some('\''),
        // Arabic, Persian and Urdu keyboards each have their own yeh, kaf, heh and digits.
        '\u{6CC}' | '\u{649}' | '\u{6D2}' => Some('\u{64A}'),
        '\u{6A9}' => Some('\u{643}'),
        '\u{629}' | '\u{6BE}' | '\u{6C1}' | '\u{6C3}' | '\u{6D5}' => Some('\u{647}'),
        '\u{671}' => Some('\u{627}'),
        '\u{660}'..='\u{669}' => shifted(c, '\u{660}', '0'),
        '\u{6F0}'..='\u{6F9}' => shifted(c, '\u{6F0}', '0'),
        // Hebrew's final letters each come just before the ordinary one.
        '\u{5DA}' | '\u{5DD}' | '\u{5DF}' | '\u{5E3}' | '\u{5E5}' => char::from_u32(c as u32 + 1),
        'ァ'..='ヶ' => shifted(c, 'ァ', 'ぁ'),
        _ => Some(c),
    };
    fold(&text.replace(['ə', 'Ə'], "a")).chars().filter_map(alike).collect()
}

/// As it is written where the letters are not to be had: Müller is Mueller.
pub(super) fn spelled_out(text: &str) -> String {
    let letters =
        [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('ø', "oe"), ('å', "aa"), ('ə', "e"), ('đ', "dj")];
    letters.iter().fold(String::from_iter(text.to_lowercase().nfc()), |text, (letter, two)| {
        text.replace(*letter, two)
    })
}
