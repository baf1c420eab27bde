//! The NFA for Graphviz.

use core::fmt::{self, Write};

use super::Show;
use super::graph::{Kind, Nfa};

#[inline]
pub(super) fn write(nfa: &Nfa, f: &mut fmt::Formatter) -> fmt::Result {
    writeln!(f, "digraph nfa {{\n  rankdir=LR;\n  fontname=monospace;\n  labeljust=l;")?;
    writeln!(f, "  node [shape=circle, fontname=monospace];\n  edge [fontname=monospace];")?;
    for (start, name) in &nfa.modes {
        let gap = if name.is_empty() { "" } else { "\\n" };
        writeln!(
            f,
            "  n{start} [shape=box, style=rounded, label=\"start{gap}{}\"];",
            escaped(name)
        )?;
    }
    for rule in &nfa.rules {
        let name = escaped(&rule.name);
        writeln!(f, "  subgraph cluster_{} {{", rule.nodes.start)?;
        writeln!(f, "    label=\"{name} = {}\";\n    color=gray;", escaped(&rule.written))?;
        for id in rule.nodes.clone() {
            match nfa.nodes[id].kind {
                Kind::Accept => writeln!(
                    f,
                    "    n{id} [shape=oval, peripheries=2, label=\"{id}: {name}\\npriority {}\"];",
                    rule.priority
                )?,
                Kind::Split => writeln!(f, "    n{id} [shape=diamond, label=\"{id}\"];")?,
                _ => writeln!(f, "    n{id} [label=\"{id}\"];")?,
            }
        }
        writeln!(f, "  }}")?;
    }
    let starts = nfa.modes.iter().map(|mode| mode.0);
    for id in starts.chain(nfa.rules.iter().flat_map(|rule| rule.nodes.clone())) {
        let node = &nfa.nodes[id];
        let style = if matches!(node.kind, Kind::Match(_)) { "" } else { ", style=dashed" };
        for next in &node.next {
            writeln!(f, "  n{id} -> n{next} [label=\"{}\"{style}];", escaped(node.edge_label()))?;
        }
    }
    writeln!(f, "}}")
}

/// In characters. Graphviz refuses a string of 16 KB, and nobody could read one.
const LONGEST_LABEL: usize = 200;

/// Graphviz reads backslash escapes and HTML entities even in a quoted label.
#[inline]
pub(super) fn escaped(text: &str) -> impl fmt::Display {
    Show(move |f| {
        let ellipsis = text.chars().nth(LONGEST_LABEL).map(|_| '…');
        text.chars().take(LONGEST_LABEL).chain(ellipsis).try_for_each(|char| match char {
            '"' | '\\' => write!(f, "\\{char}"),
            '&' => f.write_str("&amp;"),
            _ if char.is_control() => write!(f, "\\{}", char.escape_debug()),
            _ => f.write_char(char),
        })
    })
}
