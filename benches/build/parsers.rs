//! The token types of `src/parsers`: a grammar with fields and callbacks, for lexgen and for logos.

use crate::Rule;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Ours,
    Logos,
}

/// The text of each side's enums for one grammar.
pub(crate) fn enums(grammar: &str, rules: &[Rule]) -> [(&'static str, String); 2] {
    [("ours", Side::Ours), ("theirs", Side::Logos)].map(|(name, side)| {
        let writer = Writer { side, rules };
        let text = match grammar {
            "c" => writer.for_c(),
            "json" => writer.for_json(),
            _ => String::new(),
        };
        (name, text)
    })
}

struct Writer<'a> {
    side: Side,
    rules: &'a [Rule<'a>],
}

/// A variant's name, its field, and its callback.
type Change<'a> = (&'a str, &'a str, &'a str);

impl Writer<'_> {
    fn pick<'t>(&self, ours: &'t str, theirs: &'t str) -> &'t str {
        if self.side == Side::Ours { ours } else { theirs }
    }

    fn with_kind(&self, options: &str) -> String {
        options.to_string() + self.pick(";; kind = Self", "")
    }

    fn for_c(&self) -> String {
        let skip = format!("skip({:?})", self.rules[0].pattern);
        let int = format!(
            "#[regex(\"[0-9]{{1,18}}\", {}priority = 9)] Int(u64),",
            self.pick("", "|m| m.slice().parse().ok(), ")
        );
        let unquote = "|m| { let text = m.slice(); &text[1..text.len() - 1] }";
        let borrowed = [("Ident", "(&'s str)", ""), ("Str", "(&'s str)", unquote)];
        let to_owned = self.pick("", "|m| m.slice().to_owned()");
        let owned = [("Ident", "(String)", to_owned), ("Str", "(String)", to_owned)];
        let lines =
            r#"skip("[ \t\r\x0C]+");; skip("\n", |m| { m.extras.1 += 1; });; extras = Counts"#;
        let counted = [("Ident", "", "|m| { m.extras.0 += m.slice().len() as u64; }")];
        let is_kept = |rule: &Rule| {
            rule.kind == "regex"
                || rule.name.starts_with("Kw")
                || ["(", ")", ";"].contains(&rule.pattern)
        };
        [
            self.write("C", &self.with_kind(&skip), &[], "", |_| true),
            self.copy_of_c("Branched", &skip),
            self.write("Borrowed<'s>", &skip, &borrowed, &int, |_| true),
            self.write("Owned", &skip, &owned, "", |_| true),
            self.write("Counted", lines, &counted, "", |_| true),
            self.write("Few", &skip, &[], self.pick("#[unmatched] Other,", ""), is_kept),
            self.write("FewStrict", &skip, &[], "", is_kept),
        ]
        .concat()
    }

    /// For a work that stands for a program with one call of `next`, where lexgen's is inlined.
    fn copy_of_c(&self, name: &str, skip: &str) -> String {
        match self.side {
            Side::Ours => self.write(name, skip, &[], "", |_| true),
            Side::Logos => format!("type {name} = C;\n"),
        }
    }

    fn for_json(&self) -> String {
        let skip = format!("skip({:?})", self.rules[0].pattern);
        let numbers = [("Number", "(f64)", self.pick("", "|m| m.slice().parse().ok()"))];
        let inside = [r#"[^"\\\x00-\x1F]+"#, r#"\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4}"#];
        let mode = self.pick(", mode = Str", "");
        let [text, escape] = inside.map(|regex| format!("#[regex({regex:?}{mode})]"));
        let inside = format!(
            "{text} Text, {escape} Escape, #[token(\"\\\"\"{mode}{})] Close,",
            self.pick(", pop", "")
        );
        let open = format!("#[token(\"\\\"\"{})] Open,", self.pick(", push = Str", ""));
        let not_str = |rule: &Rule| rule.name != "Str";
        let modal = match self.side {
            Side::Ours => self.write(
                "Modal",
                &format!("{skip}, modes(Main, Str)"),
                &[],
                &(open + &inside),
                not_str,
            ),
            Side::Logos => {
                self.write("Modal", &skip, &[], &open, not_str)
                    + &format!("#[derive(logos::Logos, Clone, Copy)] enum Inside {{ {inside} }}")
            }
        };
        [
            self.write("Json", &self.with_kind(&skip), &[], "", |_| true),
            self.write("Numbers", &skip, &numbers, "", |_| true),
            modal,
        ]
        .concat()
    }

    /// `options` has `;; ` between two that need an attribute each.
    fn write(
        &self,
        name: &str,
        options: &str,
        changes: &[Change],
        more_variants: &str,
        is_kept: impl Fn(&Rule) -> bool,
    ) -> String {
        let variant = |Rule { kind, name, pattern }: &Rule| {
            let (_, field, callback) =
                changes.iter().find(|it| it.0 == *name).unwrap_or(&("", "", ""));
            let callback =
                if callback.is_empty() { String::new() } else { format!(", {callback}") };
            let greedy = if *kind == "regex" { self.pick("", ", allow_greedy = true") } else { "" };
            format!("#[{kind}({pattern:?}{callback}{greedy})] {name}{field},\n")
        };
        let variants: String =
            self.rules[1..].iter().filter(|it| is_kept(it)).map(variant).collect();
        let (derive, attribute) =
            (self.pick("lexgen::Lexer", "logos::Logos"), self.pick("lexer", "logos"));
        let options: String =
            options.split(";; ").map(|it| format!("#[{attribute}({it})]")).collect();
        let copy = if changes.iter().any(|it| it.1 == "(String)") { "" } else { ", Copy" };
        format!(
            "#[derive({derive}, Clone{copy})] {options} enum {name} {{\n{variants}{more_variants}}}\n"
        )
    }
}
