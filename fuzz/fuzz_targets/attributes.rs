//! Any attributes on an enum. The derive must not panic, and must write code that parses.

#![no_main]

// A procedural macro cannot be linked into a program, so its stages are compiled in.
#[path = "../../lexgen-macro/src/ast.rs"]
mod ast;
#[path = "../../lexgen-macro/src/attr/mod.rs"]
mod attr;
#[path = "../../lexgen-macro/src/code.rs"]
mod code;
#[path = "../../lexgen-macro/src/derive.rs"]
mod derive;
#[path = "../../lexgen-macro/src/errors.rs"]
mod errors;
#[path = "../../lexgen-macro/src/expand/mod.rs"]
mod expand;
#[path = "../../lexgen-macro/src/fields.rs"]
mod fields;
#[path = "../../lexgen-macro/src/gates.rs"]
mod gates;
#[path = "../../lexgen-macro/src/manifest.rs"]
mod manifest;
#[path = "../../lexgen-macro/src/specials.rs"]
mod specials;
#[path = "../../lexgen-macro/src/valid.rs"]
mod valid;

/// A byte past ASCII stands for one of these, so that most inputs get past the first stage.
const WORDS: &str = r#"skip="a" skip("b",pop) more("c",push=B) define(d="x+") define(e="(?&e)")
    modes(A,B) manual_modes(B) bytes extras=u8 error=E engine="nfa" allow_shadowed keep_bom
    crate=x::y priority=1 priority=-9 ignore_case followed_by="a" not_followed_by="\\b" mode=B
    mode=[A,B] push=A pop switch=B extend=f callback=g |m|m.slice() "a" "a+" "(?&d)" "" 'c' b'c'
    "(?<x>a)(?<y>b)?" b"\xff" r#A , , , , , = () [] in_memory ties="specific" ties="refuse"
    ignore_ascii_case flags="Rx" modes(A,B:A) mode=* kind=K invalid("(?<here>a)b","no") merge
    recover="line" concat!("a",1) "[a(?&d)]" lifetime=none extras=Vec<&'a[u8]> deny_slow_rules
    after=[V0] not_after=[V1,V0] when=|e|true when=f undo_peek=false"#;
const NAMES: [&str; 7] = ["token", "regex", "regex", "eof", "unmatched", "logos", "trivia"];
const FIELDS: [&str; 7] = ["", "", "(u8)", "(&'s str)", "{x:u8,y:Option<T>}", "(u8,T)", "{}"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let spell = |line: &[u8]| -> String {
        let word = |&byte: &u8| match byte.checked_sub(0x80) {
            Some(index) => format!(" {} ", words[usize::from(index) % words.len()]),
            None => char::from(byte).into(),
        };
        line.iter().map(word).collect()
    };
    let mut lines = bytes.split(|&byte| byte == b'\n');
    let mut source = format!("#[lexer({})] enum E<'s, T> {{", spell(lines.next().unwrap_or(&[])));
    for (index, (&shape, line)) in lines.filter_map(<[u8]>::split_first).enumerate() {
        let shape = usize::from(shape);
        source +=
            &format!("#[{}({})] V{index}{},", NAMES[shape % 7], spell(line), FIELDS[shape / 7 % 7]);
    }
    let Ok(input) = (source + "}").parse::<proc_macro2::TokenStream>() else { return };
    let output = derive::derive(input.clone());
    assert!(syn::parse2::<syn::File>(output.clone()).is_ok(), "{input}\ngave\n{output}");
});
