//! Writes a random language as the arguments of the macro in `random_languages.rs`.

use crate::language::{Field, Language, Rule};

pub(crate) fn case(seed: u64, language: &Language) -> String {
    let mut options = vec![String::from("allow_shadowed, kind = Kind, extras = Vec<usize>")];
    options.extend(language.is_binary.then(|| "bytes, flags = \"u\"".into()));
    options.extend(language.has_modes.then(|| "modes(A, B), manual_modes(B)".into()));
    let rules_of = |variant| language.rules.iter().filter(move |rule| rule.variant == variant);
    for rule in rules_of(None) {
        options.push(format!("skip({})", arguments(language, rule, Field::None)));
    }
    let slice = if language.is_binary { "[u8]" } else { "str" };
    // Kept text and emitted tokens reach a list by way of the driver.
    options.push(format!(
        "more(\"\\x11\"{})",
        if language.has_modes { ", mode = [A, B]" } else { "" }
    ));
    let mut variants = format!(
        "#[token(\"\\x7F\", |m| m.emit(Token::Emitted))] Emitter, Emitted, Unused(&'s {slice}),\n"
    );
    for (index, variant) in language.variants.iter().enumerate() {
        for rule in rules_of(Some(index)) {
            let kind = if rule.is_literal { "token" } else { "regex" };
            variants += &format!("#[{kind}({})] ", arguments(language, rule, variant.field));
        }
        let field = match variant.field {
            Field::None => String::new(),
            Field::Borrowed => format!("(&'s {slice})"),
            Field::Owned => format!("({})", if language.is_binary { "Vec<u8>" } else { "String" }),
        };
        variants +=
            &format!("{} V{index}{field},\n", if variant.is_trivia { "#[trivia]" } else { "" });
    }
    let (words, options) = (&language.words, options.join(", "));
    format!("case!(language_{seed}, {seed}, {words:?}, [{options}], {{\n{variants}}});\n")
}

fn arguments(language: &Language, rule: &Rule, field: Field) -> String {
    let mut all = vec![format!("{:?}", rule.pattern), format!("priority = {}", rule.priority)];
    let value = match field {
        Field::None => "",
        Field::Borrowed => "m.slice()",
        Field::Owned => "m.slice().to_owned()",
    };
    all.extend(
        rule.has_callback
            .then(|| format!("callback = |m| {{ m.extras.push(m.span().start); {value} }}")),
    );
    all.extend(rule.ignores_case.then(|| "ignore_case".into()));
    all.extend(rule.has_when.then(|| "when = |starts| starts.len() % 2 == 0".into()));
    all.extend((language.has_modes && !rule.is_only_in_first_mode).then(|| "mode = [A, B]".into()));
    all.extend(rule.switches_to.map(|mode| format!("switch = {}", ["A", "B"][usize::from(mode)])));
    all.extend(
        rule.after.map(|(last, is_after)| {
            format!("{}after = V{last}", if is_after { "" } else { "not_" })
        }),
    );
    all.extend(
        rule.lookahead.map(|(regex, not)| {
            format!("{}followed_by = {regex:?}", if not { "not_" } else { "" })
        }),
    );
    all.join(", ")
}
