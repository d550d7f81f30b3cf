//! The types of format strings.
//!
//! In `('a, 'b, 'c, 'd, 'e, 'f) format6`, `'a` takes the conversions' arguments and ends in `'f`;
//! `'d` takes the readers of `%r` and ends in `'e`; `%a` and `%t` write to `'b` and return `'c`.

use milner_ast::{Span, descend};
use milner_unify::Type;

use crate::error::{Checked, Stop};
use crate::{Checker, ErrorKind};

/// The length of OCaml's longest string, which no width or precision may exceed.
const LARGEST_SIZE: u64 = (1 << 57) - 9;

/// What one conversion adds to a format's type.
#[derive(Clone, Copy)]
enum Step {
    Value(Type),
    /// `%a`
    Printer(Type),
    /// `%t`
    Action,
    /// The reader of `%r` or `%_r`.
    Reader(Type),
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    span: Span,
}

impl Reader<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let found = self.peek().is_some_and(wanted);
        self.at += usize::from(found);
        found
    }

    fn next(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    /// Skips a width or a precision, and says whether there was one and whether it was `*`.
    /// Gives nothing if it is too large.
    fn size(&mut self) -> Option<(bool, bool)> {
        let (start, mut size) = (self.at, 0);
        let is_star = self.eat(|byte| byte == b'*');
        while !is_star && self.eat(|byte| byte.is_ascii_digit()) {
            size = size * 10 + u64::from(self.text[self.at - 1] - b'0');
            (size <= LARGEST_SIZE).then_some(())?;
        }
        Some((self.at > start, is_star))
    }

    /// Skips the rest of a `%[…]`, in which the first character stands for itself.
    fn character_set(&mut self) -> Option<()> {
        let is_escapable = |byte| matches!(byte, b'%' | b'@');
        self.eat(|byte| byte == b'^');
        // The character that a range or an escape would start with.
        let mut open = Some(self.next()?);
        loop {
            open = match (open, self.next()?) {
                (_, b']') => return Some(()),
                (None, b'-') => None,
                (Some(_), b'-') => match self.next()? {
                    b']' => return Some(()),
                    b'%' if !self.eat(is_escapable) => return None,
                    _ => None,
                },
                (Some(b'%'), byte) => is_escapable(byte).then_some(None)?,
                (_, byte) => Some(byte),
            };
        }
    }
}

impl Checker {
    #[inline(never)]
    pub(super) fn format(&mut self, text: &[u8], span: Span, expected: Type) -> Checked<Type> {
        let mut steps = Vec::new();
        self.conversions(&mut Reader { text, at: 0, span }, None, &mut steps)?;
        let ty = self.format_type(&steps)?;
        self.conform(ty, Some(expected), span)
            .or_else(|_| self.blame_extra_arguments(&steps, span, expected))
    }

    /// Passes on a format's mismatch, which is often that more arguments follow than it takes.
    #[cold]
    fn blame_extra_arguments(
        &mut self,
        steps: &[Step],
        span: Span,
        expected: Type,
    ) -> Checked<Type> {
        let count = |step: &Step| match step {
            Step::Reader(_) => 0,
            Step::Value(_) | Step::Action => 1,
            Step::Printer(_) => 2,
        };
        let taken: usize = steps.iter().map(count).sum();
        if self.failure.as_ref().is_none_or(|error| error.types.is_none()) {
            return Err(Stop);
        }
        let format = self.expand(expected)?;
        let (mut rest, mut given) = (self.graph.argument(format, 0), 0);
        while let Some(arrow) = self.expansion_as(Some(rest), self.builtin.arrow)? {
            (rest, given) = (self.graph.argument(arrow, 1), given + 1);
        }
        if given <= taken {
            return Err(Stop);
        }
        let plural = if taken == 1 { "" } else { "s" };
        let message =
            format!("this format takes {taken} argument{plural}, but is used with {given}");
        Err(self.reword(span, message))
    }

    fn format_type(&mut self, steps: &[Step]) -> Checked<Type> {
        self.spend(steps.len())?;
        let [output, result, readers_end, end] = [(); 4].map(|()| self.graph.variable());
        let (mut arguments, mut readers) = (end, readers_end);
        let mut arrow = |from, to| self.graph.apply(self.builtin.arrow, &[from, to]);
        for step in steps.iter().rev() {
            match *step {
                Step::Value(ty) => arguments = arrow(ty, arguments),
                Step::Printer(ty) => {
                    let (rest, printer) = (arrow(ty, arguments), arrow(ty, result));
                    let printer = arrow(output, printer);
                    arguments = arrow(printer, rest);
                }
                Step::Action => {
                    let action = arrow(output, result);
                    arguments = arrow(action, arguments);
                }
                Step::Reader(ty) => {
                    let reader = arrow(output, ty);
                    readers = arrow(reader, readers);
                }
            }
        }
        Ok(self
            .graph
            .apply(self.builtin.format, &[arguments, output, result, readers, readers_end, end]))
    }

    /// Reads to the end of the text, or to `%` and `closer`.
    fn conversions(
        &mut self,
        reader: &mut Reader,
        closer: Option<u8>,
        steps: &mut Vec<Step>,
    ) -> Checked {
        descend(self, |checker| {
            while let Some(offset) = reader.text[reader.at..].iter().position(|&byte| byte == b'%')
            {
                reader.at += offset + 1;
                if reader.eat(|byte| Some(byte) == closer) {
                    return Ok(());
                }
                checker.conversion(reader, steps)?;
            }
            match closer {
                None => Ok(()),
                Some(closer) => {
                    Err(checker.bad_format(reader, &format!("`%{}` is missing", closer as char)))
                }
            }
        })
    }

    fn conversion(&mut self, reader: &mut Reader, steps: &mut Vec<Step>) -> Checked {
        let is_skipped = reader.eat(|byte| byte == b'_');
        let start = reader.at;
        while reader.eat(|byte| b"0-+# ".contains(&byte)) {}
        let flags = &reader.text[start..reader.at];
        let too_large = "a width or a precision is too large";
        let (has_width, star_width) =
            reader.size().ok_or_else(|| self.bad_format(reader, too_large))?;
        // A `0` with no width after it is the width.
        let has_width = has_width || flags.contains(&b'0') && !flags.contains(&b'-');
        let has_precision = reader.eat(|byte| byte == b'.');
        let signed = has_precision && reader.eat(|byte| matches!(byte, b'+' | b'-'));
        let star_precision = has_precision
            && !(signed && reader.peek() == Some(b'*'))
            && reader.size().ok_or_else(|| self.bad_format(reader, too_large))?.1;
        let Some(letter) = reader.peek() else {
            return Err(self.bad_format(reader, "it ends inside a conversion"));
        };
        reader.at += 1;
        let is_integer = |byte| b"diuxXo".contains(&byte);
        let builtin = &self.builtin;
        // How many `*`s the conversion takes an argument for; `None` if it allows no `*` width.
        let both = Some(usize::from(star_width) + usize::from(star_precision));
        let either = Some(usize::from(star_width || !has_width && star_precision));
        let (value, stars) = match letter {
            _ if is_integer(letter) => (Some(builtin.int), both),
            b'l' if reader.eat(is_integer) => (Some(builtin.int32), both),
            b'n' if reader.eat(is_integer) => (Some(builtin.nativeint), both),
            b'L' if reader.eat(is_integer) => (Some(builtin.int64), both),
            b'l' | b'n' | b'L' | b'N' => (Some(builtin.int), Some(0)),
            b'f' | b'e' | b'E' | b'g' | b'G' | b'F' | b'h' | b'H' => (Some(builtin.float), both),
            b's' | b'S' => (Some(builtin.string), either),
            b'b' | b'B' => (Some(builtin.bool), either),
            b'c' => (Some(builtin.char), None),
            b'C' => (Some(builtin.char), Some(0)),
            b'[' if reader.character_set().is_some() => (Some(builtin.string), None),
            b'[' => return Err(self.bad_format(reader, "the set after `%[` is not well formed")),
            b'a' | b't' if is_skipped => {
                return Err(self.bad_format(reader, "`%a` and `%t` cannot be skipped"));
            }
            b'a' | b't' | b'r' | b'!' | b'%' | b'@' | b',' => (None, Some(0)),
            b'{' | b'(' => (None, None),
            _ => {
                let reason = format!("`%{}` is not a conversion", letter.escape_ascii());
                return Err(self.bad_format(reader, &reason));
            }
        };
        let stars = match stars {
            None if !star_width => 0,
            Some(stars) if stars == 0 || !is_skipped => stars,
            // A skipped integer has no precision to ask for.
            Some(_) if !star_width && !b"fFeEgGhHsSbB".contains(&letter) => 0,
            _ => {
                return Err(
                    self.bad_format(reader, "this conversion cannot take its size from `*`")
                );
            }
        };
        steps.extend(std::iter::repeat_n(Step::Value(self.builtin.int), stars));
        match letter {
            b'a' => steps.push(Step::Printer(self.graph.variable())),
            b't' => steps.push(Step::Action),
            b'r' => {
                let ty = self.graph.variable();
                steps.push(Step::Reader(ty));
                steps.extend((!is_skipped).then_some(Step::Value(ty)));
            }
            b'{' | b'(' => {
                let mut inner = Vec::new();
                self.conversions(
                    reader,
                    Some(if letter == b'{' { b'}' } else { b')' }),
                    &mut inner,
                )?;
                if !is_skipped {
                    steps.push(Step::Value(self.format_type(&inner)?));
                }
                if letter == b'(' {
                    self.spend(inner.len())?;
                    steps.append(&mut inner);
                }
            }
            _ => steps.extend(value.filter(|_| !is_skipped).map(Step::Value)),
        }
        Ok(())
    }

    #[cold]
    fn bad_format(&mut self, reader: &Reader, reason: &str) -> Stop {
        self.fail(
            ErrorKind::Invalid,
            reader.span,
            format!("this format string is not valid: {reason}"),
        )
    }
}
