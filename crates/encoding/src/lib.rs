//! Text as editors save it and as people paste it.

use std::borrow::Cow;

/// The text of a file as the parser reads it: without a byte-order mark, and with UTF-16 of either
/// byte order turned into UTF-8. Any other bytes stay as they are.
pub fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    // Every program starts with an ASCII character, which gives UTF-16 away without a mark.
    let whole_units = bytes.len().is_multiple_of(2);
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => Cow::Borrowed(rest),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..=0x7f, 0, ..] if whole_units => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7f, ..] if whole_units => from_utf16(bytes, u16::from_be_bytes),
        _ => Cow::Borrowed(bytes),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let text: String = char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER))
        .collect();
    Cow::Owned(text.into_bytes())
}

/// If `rest` starts with a character that is often pasted in place of ASCII, a message that names
/// it and says what to type. The character may be in UTF-8, Latin-1 or Windows-1252.
pub fn explain_character(rest: &[u8]) -> Option<String> {
    let (character, _) = first_character(rest)?;
    let code = u32::from(character);
    if let Some((name, advice)) = invisible_character(character) {
        return Some(format!("found {name} (U+{code:04X}); {advice}"));
    }
    let ascii;
    let (name, replacement) = match character {
        '！'..='～' => {
            ascii = char::from_u32(code - 0xfee0)?.to_string();
            ("a full-width character", ascii.as_str())
        }
        _ => lookalike(character)?,
    };
    Some(format!("found {name} `{character}` (U+{code:04X}); type `{replacement}` instead"))
}

fn invisible_character(character: char) -> Option<(&'static str, &'static str)> {
    const SPACE: &str = "type an ordinary space instead";
    const DELETE: &str = "delete it";
    Some(match character {
        '\u{a0}' | '\u{202f}' => ("a no-break space", SPACE),
        '\u{2000}'..='\u{200a}' | '\u{205f}' => ("a typographic space", SPACE),
        '\u{3000}' => ("an ideographic space", SPACE),
        '\u{2028}' | '\u{2029}' => ("a line separator", "type an ordinary line break instead"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width character", DELETE),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("a text direction mark", DELETE)
        }
        '\u{ad}' => ("a soft hyphen", DELETE),
        '\u{feff}' => ("a byte-order mark", DELETE),
        _ => return None,
    })
}

fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '‟' => ("a curly quote", "\""),
        '‘' | '’' | '‚' | '‛' => ("a curly quote", "'"),
        '«' | '»' => ("an angle quote", "\""),
        '″' => ("a double prime", "\""),
        '′' => ("a prime", "'"),
        '´' => ("an acute accent", "'"),
        '→' | '⟶' | '↦' | '⇒' | '⟹' | '➔' | '➜' => ("an arrow", "->"),
        '←' | '⟵' => ("an arrow", "<-"),
        'λ' | '𝜆' | '𝛌' => ("a lambda", "fun x -> ..."),
        '−' => ("a minus sign", "-"),
        '‐'..='―' => ("a dash", "-"),
        '×' | '∗' | '·' | '⋅' | '⨯' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' | '⩽' => ("a less-or-equal sign", "<="),
        '≥' | '⩾' => ("a greater-or-equal sign", ">="),
        '≠' => ("a not-equal sign", "<>"),
        '≡' | '≐' | '≟' => ("an equivalence sign", "="),
        '≔' => ("an assignment sign", ":="),
        '∷' => ("a proportion sign", "::"),
        '∧' => ("a logical and", "&&"),
        '∨' => ("a logical or", "||"),
        '¬' => ("a negation sign", "not"),
        '∣' | '│' | '¦' => ("a vertical line", "|"),
        '…' => ("an ellipsis", ".."),
        '∀' => ("a quantifier", "'a. ..."),
        '⟨' => ("an angle bracket", "("),
        '⟩' => ("an angle bracket", ")"),
        '\u{37e}' => ("a Greek question mark", ";"),
        'α' => ("a Greek letter", "'a"),
        'β' => ("a Greek letter", "'b"),
        'γ' => ("a Greek letter", "'c"),
        'δ' => ("a Greek letter", "'d"),
        'σ' => ("a Greek letter", "'s"),
        'τ' => ("a Greek letter", "'t"),
        _ => return None,
    })
}

/// The first character and its length. A byte that starts no UTF-8 sequence stands for itself.
pub fn first_character(rest: &[u8]) -> Option<(char, usize)> {
    let chunk = rest[..rest.len().min(4)].utf8_chunks().next()?;
    if let Some(character) = chunk.valid().chars().next() {
        return Some((character, character.len_utf8()));
    }
    let character = match rest[0] {
        0x85 => '…',
        0x91 => '‘',
        0x92 => '’',
        0x93 => '“',
        0x94 => '”',
        0x96 => '–',
        0x97 => '—',
        byte => char::from(byte),
    };
    Some((character, 1))
}
