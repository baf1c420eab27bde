//! The grammars in the notations of flex and of the crate named `lexgen`.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::Rule;

/// Spells a regex with the usual operators, and `class` for each set of characters.
fn spell(hir: &Hir, between: &str, class: &impl Fn(&[(char, char)]) -> String) -> String {
    let all = |parts: &[Hir], glue| {
        format!(
            "({})",
            parts.iter().map(|it| spell(it, between, class)).collect::<Vec<_>>().join(glue)
        )
    };
    match hir.kind() {
        HirKind::Literal(text) => {
            let chars: Vec<_> =
                String::from_utf8_lossy(&text.0).chars().map(|it| class(&[(it, it)])).collect();
            format!("({})", chars.join(between))
        }
        HirKind::Class(Class::Unicode(set)) => {
            class(&set.iter().map(|it| (it.start(), it.end())).collect::<Vec<_>>())
        }
        HirKind::Capture(group) => spell(&group.sub, between, class),
        HirKind::Concat(parts) => all(parts, between),
        HirKind::Alternation(parts) => all(parts, "|"),
        HirKind::Repetition(repeat) => {
            let body = spell(&repeat.sub, between, class);
            let mut parts = vec![body.clone(); repeat.min as usize];
            match repeat.max {
                None => parts.push(format!("{body}*")),
                Some(max) => parts.extend((repeat.min..max).map(|_| format!("{body}?"))),
            }
            format!("({})", parts.join(between))
        }
        other => panic!("the grammars have no {other:?}"),
    }
}

/// For the crate named `lexgen`.
pub(crate) fn peer(rules: &[Rule]) -> String {
    let class = |ranges: &[(char, char)]| match ranges {
        [(low, high)] if low == high => format!("{low:?}"),
        _ => format!(
            "[{}]",
            ranges.iter().map(|(low, high)| format!("{low:?}-{high:?} ")).collect::<String>()
        ),
    };
    let rule = |(index, rule): (usize, &Rule)| {
        let value = index.checked_sub(1).map(|token| format!(" = {token}")).unwrap_or_default();
        format!("{}{value},\n", spell(&rule.hir(), " ", &class))
    };
    format!(
        "lexgen_peer::lexer! {{ pub Lexer -> u8;\n{}}}",
        rules.iter().enumerate().map(rule).collect::<String>()
    )
}

/// flex reads bytes, so a class that has characters past ASCII takes every byte past it.
pub(crate) fn flex(rules: &[Rule]) -> String {
    let range = |&(low, high): &(char, char)| {
        let high = if high.is_ascii() { u32::from(high) } else { 0xFF };
        format!("\\x{:02x}-\\x{high:02x}", u32::from(low).min(0x80))
    };
    let class =
        |ranges: &[(char, char)]| format!("[{}]", ranges.iter().map(range).collect::<String>());
    let rule = |(index, rule): (usize, &Rule)| {
        let action = if index == 0 { ";".into() } else { format!("return {index};") };
        format!("{} {action}\n", spell(&rule.hir(), "", &class))
    };
    format!(
        "%option noyywrap 8bit\n%%\n{}. return 256;\n%%\n",
        rules.iter().enumerate().map(rule).collect::<String>()
    )
}
