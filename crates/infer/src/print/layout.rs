//! Breaking a long item into lines, by the boxes of Oppen's pretty-printer as OCaml's `Format`
//! has them, so that a signature looks like `ocamlc -i`'s.

/// Lines are shorter than this, where they can be.
const MARGIN: usize = 78;
const MOST_INDENT: usize = SPACES.len();
const SPACES: &str = "                                                                    ";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    /// A box with this indent, in which every break is taken if one is (`true`), or only those
    /// that are needed.
    Open(u8, bool),
    Close,
    /// A space that may become a new line, with this much more indent.
    Break(i8),
}

/// An item as one line, with marks where it may be broken.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub text: String,
    marks: Vec<(usize, Mark)>,
    /// No item of the innermost signature starts further right, if it starts a line.
    pub item_indent: usize,
    /// For each box, its length and how many marks it has after the first; for each break, the
    /// same up to the next of its box.
    sizes: Vec<(usize, usize)>,
    /// The marks whose sizes are not yet known.
    waiting: Vec<usize>,
    boxes: Vec<OpenBox>,
}

#[derive(Clone, Copy, Debug)]
struct OpenBox {
    indent: usize,
    breaks_all: bool,
}

impl Layout {
    #[inline(always)]
    pub fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline(always)]
    fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len(), mark));
    }

    #[inline(always)]
    pub fn open(&mut self, indent: u8) {
        self.mark(Mark::Open(indent, false));
    }

    pub fn open_consistent(&mut self, indent: u8) {
        self.mark(Mark::Open(indent, true));
    }

    #[inline(always)]
    pub fn close(&mut self) {
        self.mark(Mark::Close);
    }

    #[inline(always)]
    pub fn space(&mut self) {
        self.space_indented(0);
    }

    #[inline(always)]
    pub fn space_indented(&mut self, offset: i8) {
        self.mark(Mark::Break(offset));
        self.text.push(' ');
    }

    /// Where the next item starts.
    pub fn position(&self) -> [usize; 2] {
        [self.text.len(), self.marks.len()]
    }

    pub fn go_back(&mut self, [text, marks]: [usize; 2]) {
        self.text.truncate(text);
        self.marks.truncate(marks);
    }

    /// Drops the marks of an item that is sure to fit on its line, as most are.
    pub fn end_item(&mut self, [text, marks]: [usize; 2]) {
        if self.item_indent < MOST_INDENT && self.item_indent + self.text.len() - text < MARGIN {
            self.marks.truncate(marks);
        }
    }

    fn measure(&mut self) {
        let Self { marks, sizes, waiting, .. } = self;
        sizes.clear();
        sizes.resize(marks.len(), (0, 0));
        for (index, &(at, mark)) in marks.iter().enumerate() {
            let mut end = |is_wanted: fn(Mark) -> bool| {
                if let Some(last) = waiting.pop_if(|&mut last| is_wanted(marks[last].1)) {
                    sizes[last] = (at - marks[last].0, index - last);
                }
            };
            match mark {
                Mark::Open(..) => {}
                _ => end(|mark| matches!(mark, Mark::Break(_))),
            }
            match mark {
                Mark::Close => end(|_| true),
                _ => waiting.push(index),
            }
        }
        waiting.clear();
    }

    /// Moves the item to `out`, in lines.
    pub fn finish(&mut self, out: &mut String) {
        let mut written = 0;
        if !self.marks.is_empty() {
            let mut line = Line { start: out.len(), indent: 0, out };
            self.measure();
            let boxes = &mut self.boxes;
            boxes.clear();
            boxes.push(OpenBox { indent: 0, breaks_all: false });
            let mut marks = self.marks.iter().zip(&self.sizes);
            while let Some((&(at, mark), &(size, inner_marks))) = marks.next() {
                if at > written {
                    line.out.push_str(&self.text[written..at]);
                    written = at;
                }
                let enclosing = boxes[boxes.len() - 1];
                match mark {
                    Mark::Open(indent, breaks_all) => {
                        if line.column() > MOST_INDENT && enclosing.indent < line.column() {
                            line.restart(enclosing.indent);
                        }
                        if line.column() + size < MARGIN {
                            marks.nth(inner_marks - 1);
                        } else {
                            boxes.push(OpenBox {
                                indent: line.column() + usize::from(indent),
                                breaks_all,
                            });
                        }
                    }
                    Mark::Close => drop(boxes.pop()),
                    Mark::Break(offset) => {
                        let indent = enclosing.indent.saturating_add_signed(offset.into());
                        let is_needed = line.column() + size >= MARGIN || line.indent > indent;
                        if enclosing.breaks_all || is_needed && line.column() > line.indent {
                            line.restart(indent);
                            written += 1;
                        }
                    }
                }
            }
        }
        out.push_str(&self.text[written..]);
        out.push('\n');
        self.text.clear();
        self.marks.clear();
    }
}

struct Line<'a> {
    out: &'a mut String,
    start: usize,
    indent: usize,
}

impl Line<'_> {
    fn column(&self) -> usize {
        self.out.len() - self.start
    }

    fn restart(&mut self, indent: usize) {
        self.out.push('\n');
        (self.start, self.indent) = (self.out.len(), indent.min(MOST_INDENT));
        self.out.push_str(&SPACES[..self.indent]);
    }
}
