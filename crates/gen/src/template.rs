//! The notation in which the regular shapes are written: parts of text, each repeated for a range
//! of `i` that depends on the size `n`.
//!
//! | in the text | stands for |
//! |---|---|
//! | `$i`, `$p`, `$s` | `i`, `i - 1`, `(i + 1) mod n` |
//! | `$n`, `$l`, `$d` | `n`, `n - 1`, `n - 1 - i` |
//! | `$r`, `$a` | a new random number below `i`, below `n` |
//! | `$e` | one random number below `i` for the whole repetition |
//! | `$x`, `$y` | `i` after a shuffle of `0..n`, and that plus 1 |
//! | `«e»` | the expression `e`, where any mistake may be planted |
//! | `«good¦bad¦what»` | `good`, or else the error `bad` with `§` before the part to blame |

use std::io;
use std::ops::Range;

use crate::Options;
use crate::fault::{BLAME, Site};
use crate::output::Output;
use crate::random::{Random, shuffled};

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Once(&'static str),
    /// For `i` in `0..n`.
    All(&'static str),
    /// For `i` in `1..n`.
    Rest(&'static str),
    /// For `i` in `1..=n`.
    Steps(&'static str),
    /// For `i` from 1, as often as it takes to write `n` lines.
    Lines(&'static str),
}

impl Part {
    fn repetitions(self, n: u64) -> (&'static str, Range<u64>) {
        match self {
            Self::Once(text) => (text, 0..1),
            Self::All(text) => (text, 0..n),
            Self::Rest(text) => (text, 1..n),
            Self::Steps(text) => (text, 1..n.saturating_add(1)),
            Self::Lines(text) => (text, 1..n.div_ceil(text.lines().count() as u64) + 1),
        }
    }
}

enum Piece {
    Text(&'static str),
    Number(u8),
    Blame(&'static str),
    Expression(Vec<Piece>),
    Choice { good: Vec<Piece>, bad: Vec<Piece> },
}

fn parse(mut text: &'static str, what: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(at) = text.find(['$', '«', BLAME]) {
        pieces.push(Piece::Text(&text[..at]));
        text = &text[at..];
        if let Some(rest) = text.strip_prefix('$') {
            pieces.push(Piece::Number(rest.as_bytes()[0]));
            text = &rest[1..];
        } else if let Some(rest) = text.strip_prefix(BLAME) {
            pieces.push(Piece::Blame(what));
            text = rest;
        } else {
            let (site, rest) = text['«'.len_utf8()..].split_once('»').expect("a closed site");
            pieces.push(match site.split('¦').collect::<Vec<_>>()[..] {
                [good, bad, what] => Piece::Choice { good: parse(good, ""), bad: parse(bad, what) },
                _ => Piece::Expression(parse(site, "")),
            });
            text = rest;
        }
    }
    pieces.push(Piece::Text(text));
    pieces
}

/// One repetition of a part.
struct Repetition {
    i: u64,
    n: u64,
    seed: u64,
    /// Its own stream, so that planting an error leaves the other repetitions as they were.
    random: Random,
    earlier: u64,
}

impl Repetition {
    fn number(&mut self, letter: u8) -> u64 {
        let (i, n) = (self.i, self.n);
        match letter {
            b'i' => i,
            b'p' => i - 1,
            b's' => (i + 1) % n,
            b'n' => n,
            b'l' => n - 1,
            b'd' => n - 1 - i,
            b'r' => self.random.below(i),
            b'a' => self.random.below(n),
            b'e' => self.earlier,
            b'x' => shuffled(i, n, self.seed),
            b'y' => shuffled(i, n, self.seed) + 1,
            _ => unreachable!("no template has ${}", letter as char),
        }
    }

    fn write(&mut self, pieces: &[Piece], out: &mut Output) {
        for piece in pieces {
            match piece {
                Piece::Text(text) => out.text(text),
                Piece::Number(letter) => out.number(self.number(*letter)),
                Piece::Blame(what) => out.blame(what),
                Piece::Expression(inner) => {
                    let planted = out.site_before_expression();
                    self.write(inner, out);
                    if planted {
                        out.text(")");
                    }
                }
                Piece::Choice { good, bad } => {
                    let chosen = if out.site(Site::InContext) { bad } else { good };
                    self.write(chosen, out);
                }
            }
        }
    }
}

pub fn write(parts: &[Part], options: &Options, out: &mut Output) -> io::Result<()> {
    let (n, seed) = (options.size, options.seed);
    let mut seeds = Random::new(seed);
    for part in parts {
        let (text, range) = part.repetitions(n);
        let pieces = parse(text, "");
        for i in range {
            let (random, earlier) = (Random::new(seeds.below(u64::MAX)), seeds.below(i));
            Repetition { i, n, seed, random, earlier }.write(&pieces, out);
            out.drain()?;
        }
    }
    Ok(())
}
