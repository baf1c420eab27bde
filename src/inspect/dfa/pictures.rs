//! The DFA for Graphviz, and as a picture.

use alloc::string::String;
use alloc::{format, vec, vec::Vec};
use core::fmt::{self, Write};

use super::layers::{Layout, Link, Place, Room, lay_out};
use super::{Dfa, Edge, start_label};
use crate::inspect::dot;
use crate::inspect::svg::{document, escaped, short, text_width};

/// Past these, nobody could follow the edges.
const MOST_STATES: usize = 60;
const MOST_EDGES: usize = 300;
const MAX_LABEL: usize = 32;
const RADIUS: i64 = 18;
/// The heights of a line of text and of a loop.
const LINE: i64 = 20;
const LOOP: i64 = 24;

#[inline]
pub(super) fn dot(dfa: &Dfa, f: &mut fmt::Formatter) -> fmt::Result {
    writeln!(f, "digraph dfa {{\n  rankdir=LR;")?;
    writeln!(f, "  node [fontname=monospace];\n  edge [fontname=monospace];")?;
    for (index, (mode, start)) in dfa.automaton.starts.iter().enumerate() {
        writeln!(
            f,
            "  start{index} [shape=plain, label=\"{}\"];",
            dot::escaped(&start_label(mode))
        )?;
        writeln!(f, "  start{index} -> d{};", start.0)?;
    }
    for (index, (state, caption)) in dfa.automaton.states.iter().zip(&dfa.captions).enumerate() {
        write!(f, "  d{index} [label=\"{}\\n{}", caption.name, dot::escaped(&caption.members))?;
        match &state.accepts {
            Some(name) => writeln!(f, "\\n{}\", peripheries=2];", dot::escaped(name))?,
            None => writeln!(f, "\"];")?,
        }
    }
    for Edge { from, to, label } in dfa.edges() {
        writeln!(f, "  d{from} -> d{to} [label=\"{}\"];", dot::escaped(&label))?;
    }
    writeln!(f, "}}")
}

#[inline]
pub(super) fn svg(dfa: &Dfa, f: &mut fmt::Formatter) -> fmt::Result {
    let edges = dfa.edges();
    if dfa.state_count() > MOST_STATES || edges.len() > MOST_EDGES {
        return listing(&dfa.dump(), f);
    }
    // The first nodes are the words "start", and the states follow.
    let starts = &dfa.automaton.starts;
    let mut nodes: Vec<_> =
        starts.iter().map(|start| Shape::word(&start_label(&start.0))).collect();
    nodes.extend((0..dfa.state_count()).map(|state| Shape::state(dfa, state, &edges)));
    let mut arrows = Vec::new();
    for (from, (_, start)) in starts.iter().enumerate() {
        arrows.push(Arrow { from, to: starts.len() + start.0, id: None, label: String::new() });
    }
    for Edge { from, to, label } in edges.iter().filter(|edge| edge.from != edge.to) {
        let (id, label) = (Some(format!("d{from}-{to}")), short(label, MAX_LABEL));
        arrows.push(Arrow { from: starts.len() + from, to: starts.len() + to, id, label });
    }

    let rooms: Vec<_> = nodes.iter().map(Shape::room).collect();
    let layout = lay_out(&rooms, &arrows.iter().map(Arrow::link).collect::<Vec<_>>());
    let mut body = String::from(r#"<g class="dfa">"#);
    let ports = ports(&arrows, &layout);
    for ((arrow, route), ports) in arrows.iter().zip(&layout.routes).zip(ports) {
        let ends = [arrow.from, arrow.to].map(|node| (&nodes[node], layout.nodes[node]));
        arrow.draw(ends, ports, route, &mut body)?;
    }
    nodes.iter().zip(&layout.nodes).try_for_each(|(node, &place)| node.draw(place, &mut body))?;
    document(f, "The DFA", layout.width, layout.height, &(body + "</g>\n"))
}

#[inline]
fn listing(text: &str, f: &mut fmt::Formatter) -> fmt::Result {
    let (mut body, mut width, mut y) = (String::new(), 0, LINE);
    for line in text.lines().map(|line| short(line, 160)) {
        writeln!(body, r#"<text class="tag" x="{LINE}" y="{y}">{}</text>"#, escaped(&line))?;
        (width, y) = (width.max(text_width(&line)), y + LINE);
    }
    document(f, "The DFA's listing", width + 2 * LINE, y, &body)
}

/// A circle, which is drawn out sideways to hold its text.
struct Shape {
    /// `None` for a word without a border.
    state: Option<usize>,
    text: String,
    /// The set that it stands for.
    members: String,
    accepts: bool,
    /// The label of its edge to itself.
    repeats: Option<String>,
}

impl Shape {
    #[inline]
    fn word(text: &str) -> Self {
        let text = short(text, MAX_LABEL);
        Shape { state: None, text, members: String::new(), accepts: false, repeats: None }
    }

    #[inline]
    fn state(dfa: &Dfa, state: usize, edges: &[Edge]) -> Self {
        let (caption, accepts) = (&dfa.captions[state], &dfa.automaton.states[state].accepts);
        let text = match accepts {
            Some(name) => format!("{}: {}", caption.name, short(name, MAX_LABEL / 2)),
            None => caption.name.clone(),
        };
        let own = edges.iter().find(|edge| edge.from == state && edge.to == state);
        let repeats = own.map(|edge| short(&edge.label, MAX_LABEL));
        let members = format!("{} = {}", caption.name, caption.members);
        Shape { state: Some(state), text, members, accepts: accepts.is_some(), repeats }
    }

    #[inline]
    fn half_width(&self) -> i64 {
        (text_width(&self.text) / 2 + if self.accepts { 12 } else { 6 }).max(RADIUS)
    }

    #[inline]
    fn room(&self) -> Room {
        let (label, above) =
            self.repeats.as_ref().map_or((0, 0), |it| (text_width(it), LOOP + LINE));
        Room { width: label.max(2 * self.half_width()), above: RADIUS + above, below: RADIUS }
    }

    /// How far the border is from the middle, at this distance above or below it.
    #[inline]
    fn border(&self, offset: i64) -> i64 {
        self.half_width() - RADIUS + (RADIUS * RADIUS - offset * offset).isqrt()
    }

    #[inline]
    fn draw(&self, Place { x, y, .. }: Place, out: &mut String) -> fmt::Result {
        let text = escaped(&self.text);
        let Some(state) = self.state else {
            return writeln!(out, r#"<text x="{x}" y="{y}">{text}</text>"#);
        };
        if let Some(label) = &self.repeats {
            let (top, rise) = (y - RADIUS + 1, LOOP + 6);
            let path = format!("M{} {top} c-14 -{rise} 28 -{rise} 15 -1", x - 7);
            write!(out, r#"<g id="d{state}-{state}"><path class="edge" d="{path}"/>"#)?;
            let (y, label) = (top - LOOP - LINE / 2, escaped(label));
            writeln!(out, r#"<text class="label" x="{x}" y="{y}">{label}</text></g>"#)?;
        }
        write!(out, r#"<g id="d{state}" transform="translate({x} {y})">"#)?;
        write!(out, "<title>{}</title>", escaped(&self.members))?;
        for inset in [0, 3].iter().take(1 + usize::from(self.accepts)) {
            let (half, radius) = (self.half_width() - inset, RADIUS - inset);
            let (width, height) = (2 * half, 2 * radius);
            write!(
                out,
                r#"<rect class="shape" x="-{half}" y="-{radius}" width="{width}" height="{height}" rx="{radius}"/>"#
            )?;
        }
        writeln!(out, "<text>{text}</text></g>")
    }
}

/// An edge between two nodes of the picture.
struct Arrow {
    from: usize,
    to: usize,
    id: Option<String>,
    label: String,
}

impl Arrow {
    #[inline]
    fn link(&self) -> Link {
        let label = Room { width: text_width(&self.label), above: LINE, below: 2 };
        Link { from: self.from, to: self.to, label }
    }

    /// It runs level through each column, and bends only in the gaps between them.
    #[inline]
    fn draw(
        &self,
        [(source, from), (target, to)]: [(&Shape, Place); 2],
        [out_port, in_port]: [i64; 2],
        route: &[Place],
        out: &mut String,
    ) -> fmt::Result {
        let sign = (to.x - from.x).signum();
        let mut last = Place { y: from.y + out_port, ..from };
        let mut path = format!("M{} {}", from.x + sign * source.border(out_port), last.y);
        // The line is level again before it gets to its arrowhead.
        let tip = target.border(in_port) + 1;
        let end = Place { y: to.y + in_port, width: to.width.max(2 * tip + 12), ..to };
        for &next in route.iter().chain([&end]) {
            let (leave, enter) = (last.x + sign * last.width / 2, next.x - sign * next.width / 2);
            let middle = (leave + enter) / 2;
            write!(path, " H{leave} C{middle} {} {middle} {1} {enter} {1}", last.y, next.y)?;
            last = next;
        }
        let id = self.id.as_ref().map(|id| format!(r#" id="{id}""#)).unwrap_or_default();
        write!(out, r#"<g{id}><path class="edge" d="{path} H{}"/>"#, to.x - sign * tip)?;
        let (x, y, label) = (route[0].x, route[0].y - LINE / 2 - 1, escaped(&self.label));
        writeln!(out, r#"<text class="label" x="{x}" y="{y}">{label}</text></g>"#)
    }
}

/// For each arrow, how far below the middle it leaves its source and meets its target. Those on one
/// side of a node are spread out, in the order in which they come.
#[inline]
fn ports(arrows: &[Arrow], layout: &Layout) -> Vec<[i64; 2]> {
    let mut sides = vec![[Vec::new(), Vec::new()]; layout.nodes.len()];
    for (index, (arrow, route)) in arrows.iter().zip(&layout.routes).enumerate() {
        let ends = [(arrow.from, route[0]), (arrow.to, route[route.len() - 1])];
        for (end, (node, near)) in ends.into_iter().enumerate() {
            sides[node][usize::from(near.x > layout.nodes[node].x)].push((near.y, index, end));
        }
    }
    let mut ports = vec![[0; 2]; arrows.len()];
    for side in sides.iter_mut().flatten() {
        side.sort_unstable();
        let gaps = side.len() as i64 - 1;
        let spread = (11 * gaps).min(2 * RADIUS - 8);
        for (&(_, index, end), nth) in side.iter().zip(0..) {
            ports[index][end] = spread * nth / gaps.max(1) - spread / 2;
        }
    }
    ports
}
