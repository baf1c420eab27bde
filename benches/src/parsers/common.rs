//! The works, and the code of those that both sides can spell alike.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Sqlite,
    Canada,
    Citm,
    /// Pieces of `sqlite3.c`.
    Words,
    Lines,
    Paragraphs,
}

/// In the order of each side's `RUNS`.
pub const WORKS: [(&str, Input); 20] = [
    ("C: kinds and spans pushed into a vector", Input::Sqlite),
    ("C: the caller branches on each kind", Input::Sqlite),
    ("The same, where that is the program's only call of `next`", Input::Sqlite),
    ("C: borrowed names, parsed integers, a callback on strings", Input::Sqlite),
    ("C: names and strings as `String`", Input::Sqlite),
    ("C: a callback with extras on each name and each line end", Input::Sqlite),
    ("`canada.json`: numbers parsed into fields", Input::Canada),
    ("`citm_catalog.json`: recursive descent through `peek`", Input::Citm),
    ("The same through a list, filling included", Input::Citm),
    ("C: `clone().next()` after each name", Input::Sqlite),
    ("The same with `ahead(1)` in a list, filling included", Input::Sqlite),
    ("C: back to a clone after each 80 tokens", Input::Sqlite),
    ("`citm_catalog.json`: strings in a mode", Input::Citm),
    ("C: `location()` at each token", Input::Sqlite),
    ("C with few rules: many signs are `#[unmatched]`", Input::Sqlite),
    ("The same, each an `Error`", Input::Sqlite),
    ("The same, each an own error", Input::Sqlite),
    ("C: a new lexer for each word", Input::Words),
    ("C: a new lexer for each line", Input::Lines),
    ("C: a new lexer for each 600 bytes", Input::Paragraphs),
];

/// The work of a caller that branches on each kind.
macro_rules! branch {
    ($token:ident, $lex:ident) => {
        |text| {
            #[inline(never)]
            fn handle<const KIND: usize>(sum: u64, value: usize) -> u64 {
                mix(sum, value + KIND)
            }
            let (mut lexer, mut sum) = ($token::$lex(text), 0);
            while let Some(item) = lexer.next() {
                sum = match item {
                    Ok($token::Ident) => handle::<1>(sum, lexer.span().len()),
                    Ok($token::Number) => handle::<2>(sum, lexer.span().len()),
                    Ok($token::Str | $token::Char) => handle::<3>(sum, lexer.span().start),
                    Ok($token::LineComment | $token::BlockComment) => sum,
                    Ok($token::KwIf | $token::KwElse | $token::KwWhile | $token::KwFor) => {
                        handle::<4>(sum, 0)
                    }
                    Ok($token::KwInt | $token::KwChar | $token::KwVoid) => handle::<5>(sum, 0),
                    Ok($token::LParen | $token::LBrace) => handle::<6>(sum, lexer.span().start),
                    Ok($token::RParen | $token::RBrace) => handle::<7>(sum, lexer.span().end),
                    Ok($token::Semi) => handle::<8>(sum, 0),
                    Ok($token::Comma) => handle::<9>(sum, 0),
                    Ok(other) => handle::<10>(sum, other as usize),
                    Err(_) => handle::<11>(sum, 0),
                };
            }
            sum
        }
    };
}

/// Expects the token types, `$lex` on each, `peekable!`, and the works that differ.
macro_rules! works {
    ($lex:ident) => {
        pub const RUNS: [fn(&str) -> u64; 20] = [
            collect, branch!(C, $lex), branch!(Branched, $lex), borrowed, owned, counted, numbers, descend,
            descend_in_list, look_ahead, look_ahead_in_list, backtrack, modal, locations, few, few_strict, few_own, sum, sum, sum,
        ];

        /// Gives each `next` another caller. A sole one gets it inlined, as no parser does.
        #[used]
        static OTHER_CALLERS: [fn(&str) -> bool; 7] = [
            |text| std::hint::black_box(Borrowed::$lex(text).next()).is_some(),
            |text| std::hint::black_box(Owned::$lex(text).next()).is_some(),
            |text| std::hint::black_box(Counted::$lex(text).next()).is_some(),
            |text| std::hint::black_box(Numbers::$lex(text).next()).is_some(),
            |text| std::hint::black_box(Modal::$lex(text).next()).is_some(),
            |text| std::hint::black_box(Few::$lex(text).next()).is_some(),
            |text| std::hint::black_box(FewStrict::$lex(text).next()).is_some(),
        ];

        /// The number of the variant for unmatched text, which follows the last rule's.
        const OTHER: usize = FewStrict::RParen as usize + 1;

        type Counts = (u64, u64);

        #[inline(always)]
        fn mix(sum: u64, value: usize) -> u64 {
            sum.rotate_left(1).wrapping_add(value as u64)
        }

        fn sum(text: &str) -> u64 {
            let (mut lexer, mut sum) = (C::$lex(text), 0);
            while let Some(item) = lexer.next() {
                sum = mix(sum, item.map_or(255, |token| token as usize) + lexer.span().end);
            }
            sum
        }

        fn collect(text: &str) -> u64 {
            // The vector is used again, so that the time is not that of the system's page faults.
            thread_local!(static TOKENS: std::cell::Cell<Vec<(u8, u32, u32)>> = Default::default());
            let (mut lexer, mut tokens) = (C::$lex(text), TOKENS.take());
            tokens.clear();
            while let Some(item) = lexer.next() {
                let span = lexer.span();
                tokens.push((item.map_or(255, |token| token as u8), span.start as u32, span.end as u32));
            }
            let some = tokens.iter().step_by(101);
            let sum = some.fold(tokens.len() as u64, |sum, it| mix(sum, (u32::from(it.0) + it.1 + it.2) as usize));
            TOKENS.set(tokens);
            sum
        }

        fn borrowed(text: &str) -> u64 {
            Borrowed::$lex(text).fold(0, |sum, item| match item {
                Ok(Borrowed::Ident(text) | Borrowed::Str(text)) => mix(sum, text.len()),
                Ok(Borrowed::Int(value)) => mix(sum, value as usize),
                _ => mix(sum, 1),
            })
        }

        fn owned(text: &str) -> u64 {
            Owned::$lex(text).fold(0, |sum, item| match item {
                Ok(Owned::Ident(text) | Owned::Str(text)) => mix(sum, std::hint::black_box(text).len()),
                _ => mix(sum, 1),
            })
        }

        fn counted(text: &str) -> u64 {
            let mut lexer = Counted::$lex(text);
            let sum = lexer.by_ref().fold(0, |sum, item| mix(sum, item.map_or(255, |it| it as usize)));
            sum ^ lexer.extras.0 ^ lexer.extras.1 << 32
        }

        fn numbers(text: &str) -> u64 {
            Numbers::$lex(text).fold(0, |sum, item| match item {
                Ok(Numbers::Number(value)) => mix(sum, value.to_bits() as usize),
                _ => mix(sum, 1),
            })
        }

        fn descend(text: &str) -> u64 {
            value(&mut peekable(text), 0).expect("the file is JSON")
        }

        fn value(tokens: &mut Peekable, sum: u64) -> Option<u64> {
            let mut sum = match tokens.next()?.ok()? {
                Json::LBrace | Json::LBracket => mix(sum, 1),
                scalar => return Some(mix(sum, scalar as usize)),
            };
            while !matches!(tokens.peek()?, Ok(Json::RBrace | Json::RBracket)) {
                sum = value(tokens, sum)?;
                if let Ok(Json::Colon) = tokens.peek()? {
                    tokens.next();
                    sum = value(tokens, sum)?;
                }
                if let Ok(Json::Comma) = tokens.peek()? {
                    tokens.next();
                }
            }
            Some(mix(sum, tokens.next()?.ok()? as usize))
        }

        fn look_ahead(text: &str) -> u64 {
            let (mut lexer, mut sum) = (C::$lex(text), 0);
            while let Some(item) = lexer.next() {
                let is_call = matches!(item, Ok(C::Ident)) && matches!(lexer.clone().next(), Some(Ok(C::LParen)));
                sum = mix(sum, usize::from(is_call));
            }
            sum
        }

        fn backtrack(text: &str) -> u64 {
            let (mut lexer, mut sum) = (C::$lex(text), 0);
            while lexer.span().end < text.len() {
                let saved = lexer.clone();
                sum = mix(sum, usize::from(matches!(lexer.nth(4), Some(Ok(C::Semi)))));
                lexer = saved;
                for item in lexer.by_ref().take(80) {
                    sum = mix(sum, item.map_or(255, |token| token as usize));
                }
            }
            sum
        }

        fn few_strict(text: &str) -> u64 {
            let (mut lexer, mut sum) = (FewStrict::$lex(text), 0);
            while let Some(item) = lexer.next() {
                sum = mix(sum, item.map_or(255, |token| token as usize) + lexer.span().end);
            }
            sum
        }

        fn few(text: &str) -> u64 {
            let (mut lexer, mut sum) = (Few::$lex(text), 0);
            while let Some(item) = lexer.next() {
                sum = mix(sum, item.map_or(OTHER, |it| it as usize) + lexer.span().end);
            }
            sum
        }
    };
}
