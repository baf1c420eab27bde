//! Draws the NFA: the start splits at the top left, and a band for each rule, in columns.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt::{self, Write};

use super::Show;
use super::graph::{Kind, Nfa, Node, RuleView};
use super::layout::{Cell, lay_out};

const RADIUS: i64 = 16;
const ROW: i64 = 58;
/// The least distance between columns.
const COLUMN: i64 = 74;
const CHAR: i64 = 9;
/// From the left of a band to its first state.
const INSET: i64 = 42;
/// The room for a start split, and for its line down the left of each column.
const START: Point = Point { x: 104, y: 38 };
const TRUNK: i64 = 14;
/// Bands go into as many columns as best fill a pane of this shape.
const PANE: Point = Point { x: 1150, y: 620 };
const MAX_COLUMNS: i64 = 4;
const MAX_LABEL: usize = 28;

const STYLE: &str = "\
    .nfa{background:#fff;font:15px ui-monospace,Menlo,Consolas,monospace}\
    .nfa text{fill:#1c2433;text-anchor:middle;dominant-baseline:central;white-space:pre}\
    .nfa .band{fill:#f4f6fa}.nfa .title,.nfa .tag{text-anchor:start}.nfa .title{fill:#4a5568}\
    .nfa tspan{font-weight:700;fill:#1c2433}\
    .nfa .edge{fill:none;stroke:#39445a;stroke-width:1.6;marker-end:url(#arrow)}\
    .nfa .free{stroke:#8691a6;stroke-dasharray:5 3}\
    .nfa .label{font-weight:700;fill:#0b57b8;paint-order:stroke;stroke:#f4f6fa;stroke-width:4}\
    .nfa .free+.label{font-weight:400;fill:#5b667a}.nfa .dfa .label{stroke:#fff}\
    .nfa .shape{fill:#fff;stroke:#39445a;stroke-width:1.6}";

#[derive(Clone, Copy, Default)]
struct Point {
    x: i64,
    y: i64,
}

#[inline]
pub(super) fn write(nfa: &Nfa, f: &mut fmt::Formatter) -> fmt::Result {
    let places = vec![Point::default(); nfa.nodes.len()];
    let mut picture = Picture { nfa, places, body: String::new(), width: 0 };
    // A first drawing only measures the bands.
    let measure = |rule| {
        picture.width = 0;
        let height = picture.rule(rule, Point::default())?;
        Ok(Point { x: picture.width + 14, y: height })
    };
    let sizes = nfa.rules.iter().map(measure).collect::<Result<Vec<_>, _>>()?;
    picture.body.clear();

    let modes = nfa.modes.len() as i64;
    let ways = (1..=MAX_COLUMNS).map(|columns| arrange(&sizes, columns, modes));
    let best =
        ways.min_by_key(|(_, all)| (all.x * PANE.y).max(all.y * PANE.x).max(PANE.x * PANE.y));
    let (bands, Point { x: width, y: height }) = best.unwrap_or_default();
    for (rule, Band { corner, size }) in nfa.rules.iter().zip(bands) {
        writeln!(
            picture.body,
            r#"<rect class="band" x="{}" y="{}" width="{}" height="{}" rx="10"/>"#,
            corner.x, corner.y, size.x, size.y
        )?;
        picture.rule(rule, corner)?;
    }
    for (index, (start, name)) in (0..).zip(&nfa.modes) {
        picture.start(*start, name, index)?;
    }
    document(f, "The combined NFA", width, height, &picture.body)
}

/// The `svg` element around a picture. The playground finds a state or an edge by its group's `id`.
#[inline]
pub(super) fn document(
    f: &mut fmt::Formatter,
    title: &str,
    width: i64,
    height: i64,
    body: &str,
) -> fmt::Result {
    writeln!(
        f,
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="nfa" role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{title}</title><style>{STYLE}</style>
<marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z" fill="#39445a"/></marker>
{body}</svg>"##
    )
}

struct Band {
    corner: Point,
    size: Point,
}

/// Stacks bands of these sizes in columns of about one height. Also gives the size of the whole.
#[inline]
fn arrange(sizes: &[Point], columns: i64, modes: i64) -> (Vec<Band>, Point) {
    let total = sizes.iter().map(|size| size.y).sum::<i64>().max(1);
    let mut above = 0;
    let mut with_column = |size: &Point| {
        above += size.y;
        ((above - size.y / 2) * columns / total, *size)
    };
    let sizes: Vec<_> = sizes.iter().map(&mut with_column).collect();
    let (mut bands, mut all) = (Vec::new(), Point { x: START.x, y: START.y * modes });
    for column in sizes.chunk_by(|a, b| a.0 == b.0) {
        let width = column.iter().map(|(_, size)| size.x).max().unwrap_or(0);
        let mut corner = Point { x: all.x + TRUNK * modes + 6, y: START.y * modes };
        for (_, size) in column {
            bands.push(Band { corner, size: Point { x: width, y: size.y } });
            corner.y += size.y + 8;
        }
        all = Point { x: corner.x + width + 4, y: all.y.max(corner.y) };
    }
    (bands, all)
}

struct Picture<'a> {
    nfa: &'a Nfa,
    places: Vec<Point>,
    body: String,
    width: i64,
}

impl Picture<'_> {
    /// Draws a band from its top left corner, and returns its bottom.
    #[inline]
    fn rule(&mut self, rule: &RuleView, corner: Point) -> Result<i64, fmt::Error> {
        let (nodes, cells) = (&self.nfa.nodes[rule.nodes.clone()], lay_out(self.nfa, rule));
        let mut widths = vec![COLUMN; cells.iter().map(|cell| cell.column + 1).max().unwrap_or(0)];
        for (node, cell) in nodes.iter().zip(&cells) {
            let climbs = |&next: &usize| cells[next - rule.nodes.start].row < cell.row;
            let bend = if node.next.iter().any(climbs) { 24 } else { 0 };
            let label = text_width(&short(node.edge_label(), MAX_LABEL));
            widths[cell.column] = widths[cell.column].max(label + bend + 2 * RADIUS + 26);
        }
        let lefts: Vec<i64> = widths
            .iter()
            .scan(corner.x + INSET, |x, width| Some(core::mem::replace(x, *x + width)))
            .collect();
        for (id, cell) in rule.nodes.clone().zip(&cells) {
            self.places[id] =
                Point { x: lefts[cell.column], y: corner.y + 66 + ROW * cell.row as i64 };
        }

        let (name, written) = (short(&rule.name, 40), short(&rule.written, 90));
        let (x, y) = (corner.x + 14, corner.y + 17);
        writeln!(
            self.body,
            r#"<text class="title" x="{x}" y="{y}"><tspan>{}</tspan> = {}</text>"#,
            escaped(&name),
            escaped(&written)
        )?;
        self.width = self.width.max(x + text_width(&name) + text_width(&written) + 3 * CHAR);

        let mut bottom = corner.y;
        for ((id, node), cell) in rule.nodes.clone().zip(nodes).zip(&cells) {
            for &next in &node.next {
                let to = cells[next - rule.nodes.start];
                let in_the_way = |it: &Cell| {
                    it.row == cell.row && (cell.column + 1..to.column).contains(&it.column)
                };
                let blocked = to.column > cell.column + 1 && cells.iter().any(in_the_way);
                bottom = bottom.max(self.edge(id, next, widths[cell.column], blocked)?);
            }
            bottom = bottom.max(self.places[id].y + RADIUS);
        }
        rule.nodes.clone().zip(nodes).try_for_each(|(id, node)| self.node(id, node, rule))?;
        Ok(bottom + 12)
    }

    /// Returns how low the edge reaches.
    #[inline]
    fn edge(
        &mut self,
        id: usize,
        next: usize,
        column: i64,
        blocked: bool,
    ) -> Result<i64, fmt::Error> {
        let (node, from, to) = (&self.nfa.nodes[id], self.places[id], self.places[next]);
        let (out, end) = (from.x + RADIUS, to.x - RADIUS - 1);
        let half = text_width(&short(node.edge_label(), MAX_LABEL)) / 2;
        let mut label = Point { x: out + 10 + half, y: from.y - 12 };
        let (mut lowest, is_split) = (from.y, matches!(node.kind, Kind::Split));
        let path = if next <= id {
            // A loop goes back underneath, after a stub that carries its label.
            let turn = if is_split { out } else { from.x + column - RADIUS - 16 };
            lowest = from.y.max(to.y) + RADIUS + 13;
            let top = to.y + RADIUS + 1;
            if is_split {
                label = Point { x: (from.x + to.x) / 2 + 8, y: lowest - 9 };
            }
            format!(
                "M{out} {} H{turn} q10 0 10 10 V{} q0 10 -10 10 H{} q-8 0 -8 -6 V{top}",
                from.y,
                lowest - 10,
                to.x + 8
            )
        } else if blocked {
            let high = from.y.min(to.y) - RADIUS - 15;
            label = Point { x: if is_split { (from.x + to.x) / 2 } else { label.x }, y: high };
            format!(
                "M{} {} V{} q0 -6 8 -6 H{} q8 0 8 6 V{}",
                from.x,
                from.y - RADIUS,
                high + 6,
                to.x - 8,
                to.y - RADIUS - 1
            )
        } else {
            let bend = (end - COLUMN + 2 * RADIUS).max(out);
            let bend = if is_split { bend } else { bend.max(label.x + half + 2) };
            if is_split && from.y != to.y {
                label = Point { x: (bend + end) / 2 + 6, y: to.y - (to.y - from.y).signum() * 22 };
            }
            let (middle, y) = ((bend + end) / 2 - 3, to.y);
            format!("M{out} {0} H{bend} C{middle} {0} {middle} {y} {1} {y} H{end}", from.y, end - 6)
        };
        let class = if matches!(node.kind, Kind::Match(_)) { "edge" } else { "edge free" };
        self.arrow((id, next), class, &path, node.edge_label(), label)?;
        Ok(lowest)
    }

    #[inline]
    fn arrow(
        &mut self,
        ends: (usize, usize),
        class: &str,
        path: &str,
        label: &str,
        at: Point,
    ) -> fmt::Result {
        let ((from, to), Point { x, y }, label) = (ends, at, short(label, MAX_LABEL));
        write!(self.body, r#"<g id="n{from}-{to}"><path class="{class}" d="{path}"/>"#)?;
        writeln!(self.body, r#"<text class="label" x="{x}" y="{y}">{}</text></g>"#, escaped(&label))
    }

    #[inline]
    fn node(&mut self, id: usize, node: &Node, rule: &RuleView) -> fmt::Result {
        let Point { x, y } = self.places[id];
        write!(self.body, r#"<g id="n{id}" transform="translate({x} {y})">"#)?;
        match node.kind {
            Kind::Split => {
                write!(self.body, r#"<path class="shape" d="M-18 0L0 -18L18 0L0 18z"/>"#)?
            }
            _ => write!(self.body, r#"<circle class="shape" r="{RADIUS}"/>"#)?,
        }
        let mut right = x + COLUMN;
        if let Kind::Accept = node.kind {
            let tag = format!("{}, priority {}", short(&rule.name, 40), rule.priority);
            write!(
                self.body,
                r#"<circle class="shape" r="13"/><text class="tag" x="26">{}</text>"#,
                escaped(&tag)
            )?;
            right = x + 26 + text_width(&tag);
        }
        self.width = self.width.max(right);
        writeln!(self.body, "<text>{id}</text></g>")
    }

    /// Draws the start split of the mode that is `index` from the top.
    #[inline]
    fn start(&mut self, id: usize, name: &str, index: i64) -> fmt::Result {
        let (x, y) = (START.x / 2 - 4, START.y * index + START.y / 2);
        for &next in &self.nfa.nodes[id].next {
            let to = self.places[next];
            let (trunk, end) = (to.x - INSET - TRUNK * (index + 1), to.x - RADIUS - 1);
            let path = format!(
                "M{} {y} H{} q10 0 10 10 V{} q0 10 10 10 H{end}",
                x + 43,
                trunk - 10,
                to.y - 10
            );
            self.arrow((id, next), "edge free", &path, "ε", Point { x: end - 18, y: to.y - 12 })?;
        }
        let name = short(if name.is_empty() { "start" } else { name }, 7);
        write!(self.body, r#"<g id="n{id}" transform="translate({x} {y})">"#)?;
        write!(
            self.body,
            r#"<rect class="shape" x="-43" y="-16" width="86" height="32" rx="16"/>"#
        )?;
        writeln!(self.body, "<text>{id} {}</text></g>", escaped(&name))
    }
}

#[inline]
pub(super) fn text_width(text: &str) -> i64 {
    text.chars().map(|char| if char < '\u{1100}' { CHAR } else { 2 * CHAR }).sum()
}

#[inline]
pub(super) fn short(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.to_string(),
    }
}

#[inline]
pub(super) fn escaped(text: &str) -> impl fmt::Display {
    Show(move |f| {
        text.chars().try_for_each(|char| match char {
            '<' | '>' | '&' => write!(f, "&#{};", u32::from(char)),
            // XML has no way to write these.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => write!(f, "{}", char.escape_debug()),
            _ => f.write_char(char),
        })
    })
}
