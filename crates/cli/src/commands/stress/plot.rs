//! The results as SVG: a panel for each shape, all on the same logarithmic axes.

use svg::node::element::{Circle, Group, Path, Rectangle, Text};
use svg::{Document, Node};

use super::checker::{Checker, printable};
use super::results::{Series, ShapeResult};

/// By checker; distinct under the common kinds of colour blindness.
const COLOURS: [&str; 2] = ["#0072b2", "#d55e00"];
const INK: &str = "#222";
const FAINT_INK: &str = "#666";
const MARGIN: f64 = 16.0;
const MOST_COLUMNS: usize = 8;
/// The room around a panel's axes, for its title and labels.
const LEFT: f64 = 52.0;
const RIGHT: f64 = 18.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = 28.0;

/// A logarithmic axis between two powers of ten.
struct Axis {
    low: i32,
    high: i32,
    pixels: f64,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone, pixels: f64) -> Self {
        let powers = values.map(|value| value.max(1e-6).log10());
        // The slack keeps 2^17 from adding an almost empty decade to an axis that ends at 10^5.
        let low = (powers.clone().fold(f64::INFINITY, f64::min) + 0.02).floor() as i32;
        let high = (powers.fold(f64::NEG_INFINITY, f64::max) - 0.12).ceil() as i32;
        Self { low, high: high.max(low.saturating_add(1)), pixels }
    }

    fn offset(&self, value: f64) -> f64 {
        let decades = value.max(1e-6).log10() - f64::from(self.low);
        (decades / f64::from(self.high - self.low) * self.pixels * 10.0).round() / 10.0
    }

    /// The powers of ten, and where they stand.
    fn ticks(&self) -> impl Iterator<Item = (i32, f64)> {
        (self.low..=self.high).map(|power| (power, self.offset(10f64.powi(power))))
    }
}

fn label(text: impl Into<String>, x: f64, y: f64, colour: &str) -> Text {
    Text::new(text).set("x", x).set("y", y).set("fill", colour)
}

fn stroke(data: String, colour: &str, width: f64) -> Path {
    Path::new().set("d", data).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

fn dashed(data: String) -> Path {
    stroke(data, "#999", 1.0).set("stroke-dasharray", "4 3")
}

fn cross(x: f64, y: f64, colour: &str) -> Path {
    stroke(format!("M{x} {y}m-4 -4l8 8m0 -8l-8 8"), colour, 2.0)
}

/// `10^power` in the largest of `units` that it reaches; they rise by 1,000 from `10^first`.
fn with_unit(power: i32, first: i32, units: &[&str]) -> String {
    let unit = ((power - first).max(0) as usize / 3).min(units.len() - 1);
    format!("{}{}", 10f64.powi(power - first - 3 * unit as i32), units[unit])
}

struct Axes {
    work: Axis,
    time: Axis,
}

impl Axes {
    fn point(&self, work: f64, seconds: f64) -> (f64, f64) {
        (self.work.offset(work), self.time.pixels - self.time.offset(seconds))
    }

    fn grid(&self, panel: &mut Group) {
        let (width, height) = (self.work.pixels, self.time.pixels);
        let mut lines = String::new();
        for (power, x) in self.work.ticks() {
            lines += &format!("M{x} 0V{height}");
            let text = with_unit(power, 0, &["", "k", "M", "G"]);
            panel.append(label(text, x, height + 15.0, FAINT_INK).set("text-anchor", "middle"));
        }
        for (power, offset) in self.time.ticks() {
            let y = height - offset;
            lines += &format!("M0 {y}H{width}");
            let text = with_unit(power, -6, &[" µs", " ms", " s"]);
            panel.append(label(text, -7.0, y + 4.0, FAINT_INK).set("text-anchor", "end"));
        }
        panel.append(stroke(lines, "#e4e4e4", 1.0));
    }

    /// A line of slope 1 that ends at the last point of `series`, within the axes.
    fn linear_guide(&self, result: &ShapeResult, series: &Series) -> Option<Path> {
        let runs = result.programs.iter().zip(&series.runs);
        let (program, run) = runs.rev().find(|(_, run)| run.verdict == result.expected)?;
        let (work, rate) = (program.work as f64, run.seconds / program.work as f64);
        let start =
            (result.programs[0].work as f64).max(10f64.powi(self.time.low) / rate).min(work);
        let ((x0, y0), (x1, y1)) = (self.point(start, start * rate), self.point(work, run.seconds));
        Some(dashed(format!("M{x0} {y0}L{x1} {y1}")))
    }

    fn curve(&self, result: &ShapeResult, series: &Series, colour: &str, panel: &mut Group) {
        let mut line = String::new();
        for (program, run) in result.programs.iter().zip(&series.runs) {
            let (x, y) = self.point(program.work as f64, run.seconds);
            if run.verdict == result.expected {
                line += &format!("{}{x} {y}", if line.is_empty() { 'M' } else { 'L' });
                panel.append(
                    Circle::new().set("cx", x).set("cy", y).set("r", 2.5).set("fill", colour),
                );
            } else {
                panel.append(cross(x, y, colour));
            }
        }
        panel.append(stroke(line, colour, 1.8));
    }

    fn panel(&self, result: &ShapeResult) -> Group {
        let mut panel = Group::new();
        let against = if result.shape.is_exponential() { " (size is 2^n)" } else { "" };
        let title = format!("{}{against}", result.shape.name());
        panel.append(label(title, 0.0, -9.0, INK).set("font-size", 13).set("font-weight", "bold"));
        self.grid(&mut panel);
        if let Some(guide) = self.linear_guide(result, &result.series[0]) {
            panel.append(guide);
        }
        for (index, (series, colour)) in result.series.iter().zip(COLOURS).enumerate() {
            self.curve(result, series, colour, &mut panel);
            let failure = series.runs.iter().find(|run| run.verdict != result.expected);
            let exponent = series.time_exponent.map(|exponent| format!("{exponent:.2}"));
            let failure = failure.map(|run| run.verdict.words().to_owned());
            let note = [exponent, failure].into_iter().flatten().collect::<Vec<_>>().join(", ");
            let y = self.time.pixels + 30.0;
            let (x, anchor) = [(0.0, "start"), (self.work.pixels, "end")][index];
            panel.append(
                label(note, x, y, colour).set("text-anchor", anchor).set("font-weight", "bold"),
            );
        }
        panel
    }
}

/// Draws the title and the legend, and returns their height.
fn heading(checkers: &[Checker], width: f64, document: &mut Document) -> f64 {
    let title = label("Checking time against program size", MARGIN, 28.0, INK);
    document.append(title.set("font-size", 17).set("font-weight", "bold"));
    let (mut y, text_x) = (48.0, MARGIN + 30.0);
    for (checker, colour) in checkers.iter().zip(COLOURS) {
        document.append(stroke(format!("M{MARGIN} {y}h22"), colour, 2.5));
        let command = printable(&checker.line, (width / 8.0) as usize);
        document.append(label(command, text_x, y + 4.0, INK).set("font-size", 12));
        y += 18.0;
    }
    document.append(dashed(format!("M{MARGIN} {y}h22")));
    let guide = "linear growth; the number under a panel is the fitted exponent";
    document.append(label(guide, text_x, y + 4.0, FAINT_INK).set("font-size", 12));
    y += 18.0;
    document.append(cross(MARGIN + 11.0, y, FAINT_INK));
    let failure = "timed out, crashed, or gave a wrong verdict or none";
    document.append(label(failure, text_x, y + 4.0, FAINT_INK).set("font-size", 12));
    y + 16.0
}

/// `results` is not empty, and each has a run.
pub fn draw(results: &[ShapeResult], checkers: &[Checker]) -> String {
    let columns = match results.len() {
        few @ ..=3 => few,
        many => ((many as f64).sqrt().ceil() as usize).min(MOST_COLUMNS),
    };
    let (inner_width, inner_height) = match columns {
        1 => (460.0, 280.0),
        2 => (300.0, 200.0),
        _ => (190.0, 130.0),
    };
    let programs = results.iter().flat_map(|result| &result.programs);
    let runs = results.iter().flat_map(|result| &result.series).flat_map(|series| &series.runs);
    let axes = Axes {
        work: Axis::around(programs.map(|program| program.work as f64), inner_width),
        time: Axis::around(runs.map(|run| run.seconds), inner_height),
    };
    let (cell_width, cell_height) =
        (LEFT + inner_width + RIGHT, TOP + inner_height + BOTTOM + 14.0);
    let width = 2.0 * MARGIN + columns as f64 * cell_width;

    let background =
        Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "#fff");
    let mut document = Document::new().add(background);
    let top = heading(checkers, width, &mut document);
    for (index, result) in results.iter().enumerate() {
        let x = MARGIN + LEFT + (index % columns) as f64 * cell_width;
        let y = top + TOP + (index / columns) as f64 * cell_height;
        document.append(axes.panel(result).set("transform", format!("translate({x} {y})")));
    }
    let height = top + results.len().div_ceil(columns) as f64 * cell_height + MARGIN;
    let document = document.set("viewBox", (0.0, 0.0, width, height));
    let document = document.set("width", width).set("height", height);
    format!("{}\n", document.set("font-family", "sans-serif").set("font-size", 11))
}
