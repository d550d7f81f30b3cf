//! A form is a typing rule read backwards: text with holes, and the scheme of its result.
//!
//! In the text of a form, `T` is a type in the postfix notation of `Type::parse`:
//!
//! | text | stands for |
//! |---|---|
//! | `«T»` | an expression of type `T` |
//! | `«!T»` | the same, where any other type is an error that is blamed on this very place |
//! | `«$T»`, `«?T»` | a new variable, or a pattern, of type `T`; what it binds is pending |
//! | `«=T»` | an expression that sees what is pending |
//! | `«+T»` | the same, after which nothing is pending |
//! | `«:T»` | the type itself |
//! | `$x`, `$y` | two new names that no hole sees |
//! | `$n` | a number below 100 |

use std::rc::Rc;

use super::types::{Home, Type};

pub struct Form {
    pub pieces: Vec<Piece>,
    pub result: Type,
}

pub enum Piece {
    Text(Box<str>),
    Hole(Hole, Type),
    Name(usize),
    Number,
    /// What goes before a constructor, a field, or a value whose name is not unique.
    Path(Rc<Home>),
    /// What goes before a value of this module, which may be opened over the rest of the form.
    ValuePath(Rc<Home>),
    /// The next so many pieces are left out half of the time.
    Maybe(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hole {
    Plain,
    Strict,
    Variable,
    Pattern,
    Guard,
    Body,
    Annotation,
}

pub fn text(text: impl Into<Box<str>>) -> Piece {
    Piece::Text(text.into())
}

impl Form {
    pub fn parse(result: &str, mut source: &str) -> Self {
        let mut pieces = Vec::new();
        while let Some(at) = source.find(['$', '«']) {
            pieces.push(text(&source[..at]));
            if let Some(rest) = source[at..].strip_prefix('$') {
                pieces.push(match rest.as_bytes()[0] {
                    b'n' => Piece::Number,
                    letter => Piece::Name(usize::from(letter - b'x')),
                });
                source = &rest[1..];
                continue;
            }
            let (hole, rest) =
                source[at + '«'.len_utf8()..].split_once('»').expect("a closed hole");
            let sort = match hole.as_bytes()[0] {
                b'!' => Hole::Strict,
                b'$' => Hole::Variable,
                b'?' => Hole::Pattern,
                b'=' => Hole::Guard,
                b'+' => Hole::Body,
                b':' => Hole::Annotation,
                _ => Hole::Plain,
            };
            pieces.push(Piece::Hole(sort, Type::parse(&hole[usize::from(sort != Hole::Plain)..])));
            source = rest;
        }
        pieces.push(text(source));
        pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
        Self { pieces, result: Type::parse(result) }
    }
}

/// Forms, by the `bucket` of their result.
#[derive(Default)]
pub struct Pool(pub [Vec<Rc<Form>>; Type::BUCKETS]);
