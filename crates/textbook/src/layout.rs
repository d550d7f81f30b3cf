//! Fitting text into columns.

use std::fmt::{self, Display, Write};

use unicode_width::UnicodeWidthChar;

pub(crate) const ELLIPSIS: &str = "...";
pub(crate) const PAGE_WIDTH: usize = 80;
/// The margin of a section's body, and the gap between columns.
const GAP: usize = 2;
/// How much further the later lines of a wrapped cell are indented.
const HANG: usize = 2;

/// Every character counts for at least one column, so that a width also bounds a length.
fn char_width(c: char) -> usize {
    c.width().unwrap_or(1).max(1)
}

pub(crate) fn width_of(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

/// A writer that fails when it is full, which stops the printing of a huge term or type.
struct Bounded {
    text: String,
    room: usize,
}

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(char_width(c)).ok_or(fmt::Error)?;
            self.text.push(if c.is_control() { char::REPLACEMENT_CHARACTER } else { c });
        }
        Ok(())
    }
}

/// As much of the text as fits in `room` columns, and whether that is all of it.
fn prefix(item: impl Display, room: usize) -> (String, bool) {
    let mut writer = Bounded { text: String::new(), room };
    let complete = write!(writer, "{item}").is_ok();
    (writer.text, complete)
}

/// The text, if it fits in `width` columns.
pub(crate) fn fit(item: impl Display, width: usize) -> Option<String> {
    let (text, complete) = prefix(item, width);
    complete.then_some(text)
}

/// The text in at most `width` columns, with `...` for its end if need be.
pub(crate) fn clip(item: impl Display, width: usize) -> String {
    fit(&item, width).unwrap_or_else(|| {
        let (text, _) = prefix(&item, width.saturating_sub(ELLIPSIS.len()));
        let end = text.rfind(' ').filter(|&space| space >= text.len() / 2);
        format!("{}{ELLIPSIS}", &text[..end.map_or(text.len(), |space| space + 1)])
    })
}

/// Breaks text into lines, which keep its indentation and, after the first, add `hang` to it.
pub(crate) fn wrap(text: &str, width: usize, hang: usize) -> Vec<String> {
    let mut rest = text.trim_start_matches(' ');
    let first_indent = text.len() - rest.len();
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let indent = (first_indent + if lines.is_empty() { 0 } else { hang }).min(width / 2);
        let (line, after) = rest.split_at(break_point(rest, width - indent));
        lines.push(format!("{:indent$}{}", "", line.trim_end()));
        rest = after.trim_start_matches(' ');
    }
    lines
}

/// Where to end the first line: between the sides of an equation if possible, else at the late
/// space with the fewest open parentheses, else inside a word.
fn break_point(text: &str, width: usize) -> usize {
    let (mut column, mut nesting) = (0, 0);
    let mut best = None;
    for (index, c) in text.char_indices() {
        nesting += i32::from(c == '(') - i32::from(c == ')');
        if c == ' ' {
            let (before, after) = text.split_at(index);
            let between_sides = after.starts_with(" = ") && before.contains(' ');
            let after_connective =
                before.ends_with([',', '.', ':', '>', '*']) || before.ends_with(" in");
            let merit = (between_sides, column >= width / 2, -nesting, after_connective, index);
            best = best.max(Some(merit));
        }
        column += char_width(c);
        if column > width && index > 0 {
            return best.map_or(index, |(.., space)| space);
        }
    }
    text.len()
}

/// Writes rows in aligned columns. The widest columns are narrowed to fit the page. A cell that is
/// then too wide runs on to the right margin, and its row goes on below it. The last cell of a row
/// must not be empty, and may have line breaks.
pub(crate) fn table<const N: usize>(out: &mut impl Write, rows: &[[String; N]]) -> fmt::Result {
    let mut widths: [usize; N] = std::array::from_fn(|column| {
        let lines = rows.iter().flat_map(|row| row[column].lines());
        lines.map(width_of).max().unwrap_or(0).min(PAGE_WIDTH)
    });
    while widths.iter().sum::<usize>() + N * GAP > PAGE_WIDTH {
        let Some(widest) = widths.iter_mut().max() else { break };
        *widest -= 1;
    }
    for row in rows {
        let (mut line, mut start) = (String::new(), GAP);
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            if column + 1 < N && width_of(cell) <= width {
                write!(line, "{:1$}{cell}", "", start - width_of(&line))?;
            } else {
                for text in cell.lines().flat_map(|text| wrap(text, PAGE_WIDTH - start, HANG)) {
                    writeln!(out, "{line}{:1$}{text}", "", start - width_of(&line))?;
                    line.clear();
                }
            }
            start += width + GAP;
        }
    }
    Ok(())
}

/// Writes a paragraph as the body of a section.
pub(crate) fn paragraph(out: &mut impl Write, text: &str) -> fmt::Result {
    wrap(text, PAGE_WIDTH - GAP, 0).iter().try_for_each(|line| writeln!(out, "{:GAP$}{line}", ""))
}
