//! Finding the bracket that a syntax error is probably due to.

use milner_ast::{Names, Span};

use crate::lexer::{Cursor, Lexer, Token};

/// The token that closes one that opens. `>]` and `>}` count as `]`.
fn closer(token: Token) -> Option<Token> {
    use Token::*;
    Some(match token {
        OpenParen => CloseParen,
        OpenArray => CloseArray,
        OpenBrace => CloseBrace,
        OpenBracket
        | OpenVariantType
        | OpenObjectCopy
        | OpenAttribute
        | OpenItemAttribute
        | OpenFloatingAttribute
        | OpenExtension
        | OpenItemExtension => CloseBracket,
        Begin | Struct | Sig | Object => End,
        Do => Done,
        _ => return None,
    })
}

/// The innermost bracket, or keyword such as `begin`, that is open at `offset` and that the rest
/// of the text does not close.
pub fn unclosed_bracket(source: &[u8], offset: u32) -> Option<Span> {
    use Token::*;
    let mut names = Names::default();
    let (mut lexer, mut open) = (Lexer::new(source, 0, &mut names), Vec::<(Token, Span)>::new());
    loop {
        let Cursor { token, start, end, .. } = lexer.current;
        let token = if token == CloseAngle { CloseBracket } else { token };
        if let Some(closer) = closer(token) {
            open.push((closer, Span { start, end }));
        } else if matches!(token, CloseParen | CloseBracket | CloseArray | CloseBrace | End | Done)
        {
            let (wanted, opener) = open.pop()?;
            if wanted != token && opener.start < offset {
                return Some(opener);
            }
        } else if token == EndOfInput {
            return open
                .into_iter()
                .map(|(_, opener)| opener)
                .rfind(|opener| opener.start < offset);
        } else if token == Error {
            return None;
        }
        lexer.advance();
    }
}
