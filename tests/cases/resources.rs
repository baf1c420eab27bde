//! Stack and heap. The cases at full size are in `full_size.rs`.

use std::io::{self, Read};

use allocation_counter::measure;
use lexgen::{Lexer, Location};

lexer! {
    #[lexer(skip = " ", skip("\n", |_| ()))]
    enum Token<'s> {
        #[regex("[c-z]+")] Word(&'s str),
        #[regex(r#""([^"\\]|\\.)*""#)] Str,
        #[regex("[0-9]+")] Int(u64),
        #[regex("(?<x>a|aa)*b")] Groups { x: Option<&'s str> },
    }
}

#[test]
fn the_stack_stays_flat() {
    let lex = || {
        let token = format!("\"{}\"", "a\\\"é".repeat(2_000_000));
        let skips = " \n".repeat(500_000) + "7";
        on_both!(Token => {
            assert_eq!(Token::lex(&token).spanned().next(), Some(Ok((Token::Str, 0..10_000_002))));
            assert_eq!(Token::lex_reader(skips.as_bytes()).next_token(), Some(Ok(Token::Int(7))));
        });
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(lex).unwrap().join().unwrap();
}

#[test]
fn a_short_text_needs_no_heap_even_the_first_time() {
    #[derive(Lexer)]
    #[lexer(skip = " +")]
    enum Line<'s> {
        #[regex(r"\pL+")]
        Word(&'s str),
        #[regex(r"[0-9]+(\.[0-9]+)?")]
        Number(f64),
        #[token(".")]
        Dot,
    }

    let used = measure(|| {
        let weight = |token| match token {
            Line::Word(word) => word.len() as f64,
            Line::Number(number) => number,
            Line::Dot => 100.0,
        };
        let mut lexer = Line::lex("a line of forty bytes, say".split_at(21).0);
        assert_eq!(lexer.by_ref().flatten().map(weight).sum::<f64>(), 17.0);
        assert_eq!(lexer.clone().location().column, 22);
        assert_eq!(lexer.starting_at(2).location().column, 3);
        assert_eq!(Line::lex("é backs up 1.x 2.5").flatten().map(weight).sum::<f64>(), 113.5);
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn a_plain_lexer_needs_no_heap_at_any_length() {
    #[derive(Lexer)]
    #[lexer(skip = r"\s+", skip("#.*", |m| *m.extras += 1), extras = usize)]
    enum Plain<'s> {
        #[regex(r"\pL+")]
        Word(&'s str),
        #[regex(r"[0-9]+(\.[0-9]+)?")]
        Number(u8),
        #[regex(r#""[^"\n]*""#)]
        Str,
    }

    let line = ["é 12 300 1.x ? \"open".as_bytes(), &[b'a'; 500], b"\n\xFF\n\"\" # end\n"].concat();
    let text = line.repeat(2000);
    let (mut lexer, mut sum, mut errors) = (Plain::lex_bytes(&text), 0, 0);
    let used = measure(|| {
        while let Some(item) = lexer.next_own() {
            match item {
                Ok(Plain::Word(word)) => sum += word.len(),
                Ok(Plain::Number(number)) => sum += usize::from(number),
                Ok(Plain::Str) => {}
                Err(()) => errors += 1,
            }
        }
    });
    assert_eq!((used.count_total, lexer.extras), (0, 2000));
    assert!(sum >= 14 * 2000 && errors >= 3 * 2000, "{sum} and {errors}");
}

#[test]
fn a_parser_that_backtracks_needs_no_heap() {
    use table::Token;

    let text = "c 1 ".repeat(50_000);
    let mut lexer = Token::lex(&text);
    lexer.nth(5000);
    for _ in 0..100 {
        let (saved, checkpoint) = (lexer.clone(), lexer.checkpoint());
        for mut restored in [saved, Token::lex(&text).resume(checkpoint)] {
            assert_eq!(
                measure(|| assert_eq!(restored.nth(199), Some(Ok(Token::Word("c"))))).count_total,
                0
            );
            lexer = restored;
        }
    }
}

#[test]
fn nor_does_a_clone_that_is_made_just_after_a_bump() {
    let text = "c 1 ".repeat(50_000);
    let mut lexer = table::Token::lex(&text);
    lexer.nth(5000);
    for _ in 0..100 {
        lexer.nth(99);
        lexer.bump(1);
        let look = || assert_eq!(lexer.clone().next(), Some(Ok(table::Token::Int(1))));
        assert_eq!(measure(look).count_total, 0);
    }
}

#[test]
fn a_look_at_a_few_tokens_of_a_long_text_needs_no_heap() {
    use table::Token;

    let text = "c 1 ".repeat(10_000);
    let mut lexer = Token::lex(&text);
    for _ in 0..5000 {
        lexer.next();
        let used = measure(|| {
            assert_eq!(lexer.clone().next(), Some(Ok(Token::Int(1))));
            assert_eq!(Token::lex(lexer.remainder()).nth(1), Some(Ok(Token::Word("c"))));
        });
        assert_eq!(used.count_total, 0);
        lexer.next();
    }
}

#[test]
fn a_lexer_for_a_piece_needs_no_heap_until_it_counts_lines() {
    use table::Token;

    let origin = Location { line: 7, column: 3 };
    let mut lexer = Token::lex("");
    let used = measure(|| {
        lexer = Token::lex("c 1\nd").with_origin(40, origin).morph();
        assert_eq!(
            (lexer.clone().nth(1), lexer.next()),
            (Some(Ok(Token::Int(1))), Some(Ok(Token::Word("c"))))
        );
        assert_eq!(lexer.location(), origin);
    });
    assert_eq!(used.count_total, 0);
    lexer.nth(1);
    assert_eq!(lexer.location(), Location { line: 8, column: 1 });
    let mut lexer = lexer.clone().morph::<Token>().starting_at(42);
    lexer.next();
    assert_eq!(lexer.location(), Location { line: 7, column: 5 });
}

#[test]
fn a_lexer_is_small() {
    #[derive(Lexer)]
    enum Small {
        #[token("a")]
        A,
    }

    #[derive(Lexer)]
    #[lexer(in_memory)]
    enum InMemory {
        #[token("a", |_| ())]
        A,
    }

    assert!(size_of::<lexgen::Tokens<Small>>() <= 120);
    assert!(size_of::<lexgen::Tokens<InMemory>>() <= 120 + 8 + 40);
}

#[test]
fn a_peek_holds_a_bounded_record_for_each_callback() {
    #[derive(Lexer)]
    #[lexer(modes(Main, Other), manual_modes(Other))]
    #[lexer(skip(" ", |m| m.switch_mode(SwitchingMode::Main)))]
    enum Switching {
        #[token("a", mode = *)]
        A,
    }

    // The vector of records has just doubled.
    let callbacks = 1025;
    let text = " ".repeat(callbacks) + "a";
    let mut lexer = Switching::lex(&text);
    let held = measure(|| assert!(lexer.peek().is_some())).bytes_current as usize;
    assert!((200 * callbacks..=272 * callbacks + 1000).contains(&held), "{held}");
}

#[test]
fn a_stream_holds_its_buffer_and_one_token() {
    let text = "some text \"in quotes\" 123\n".replace(['a', 'b'], "c").repeat(100_000);
    on_both!(Token => {
        let used = measure(|| {
            let mut lexer = Token::lex_reader(text.as_bytes());
            while let Some(item) = lexer.next_token() {
                item.unwrap();
            }
            assert_eq!(lexer.location().line, 100_001);
        });
        assert!(used.bytes_max < 1 << 20, "{used:?}");
    });
}

#[test]
fn the_buffer_shrinks_after_a_giant_token() {
    on_both!(Token => {
        let giant = || io::repeat(b'z').take(4 << 20).chain(&b" 1 "[..]).chain(io::repeat(b' ').take(200_000));
        let (mut reader, mut chunks) = (Token::lex_reader(giant()), Token::lex_chunks());
        let used = measure(|| {
            while reader.next_token().is_some() {}
            chunks.feed(io::read_to_string(giant()).unwrap().as_bytes());
            while chunks.next_token().is_some() {}
        });
        assert!(used.bytes_max > 8 << 20 && used.bytes_current < 2 << 20, "{used:?}");
    });
}

#[test]
fn groups_take_no_more_memory_for_a_longer_token() {
    on_both!(Token => {
        let peak = |length| {
            let text = "a".repeat(length) + "b";
            let expected = Token::Groups { x: Some(if length % 2 == 0 { "aa" } else { "a" }) };
            measure(|| assert_eq!(Token::lex(&text).next(), Some(Ok(expected)))).bytes_max
        };
        assert!(peak(10_001) >= peak(100_000));
    });
}

/// Writes a rule for each pair of letters, and a variant of 512 bytes beside them.
macro_rules! many_rules {
    ([$($first:literal)*] $seconds:tt) => { many_rules!(@pairs [] $($first $seconds)*); };
    (@pairs [$($done:tt)*] $first:literal [$($second:literal)*] $($rest:tt)*) => {
        many_rules!(@pairs [$($done)* [$(#[token(concat!($first, $second), |_| [$second; 128])])*]] $($rest)*);
    };
    (@pairs [[$($a:tt)*] [$($b:tt)*] [$($c:tt)*] [$($d:tt)*] [$($e:tt)*] [$($f:tt)*]]) => {
        #[derive(Lexer, Debug, PartialEq)]
        enum Large {
            $($a)* A([char; 128]), $($b)* B([char; 128]), $($c)* C([char; 128]),
            $($d)* D([char; 128]), $($e)* E([char; 128]), $($f)* F([char; 128]),
        }
    };
}

#[test]
fn the_stack_does_not_grow_with_the_rules() {
    many_rules!(['1' '2' '3' '4' '5' '6'] [
        'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n' 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w' 'x' 'y'
        'A' 'B' 'C' 'D' 'E' 'F' 'G' 'H' 'I' 'J' 'K' 'L' 'M' 'N' 'O' 'P' 'Q' 'R' 'S' 'T' 'U' 'V' 'W' 'X' 'Y'
    ]);
    let lex = || {
        assert_eq!(Large::lex("6Y").peek(), Some(&Ok(Large::F(['Y'; 128]))));
        assert_eq!(Large::lex_reader(&b"1a"[..]).next(), Some(Ok(Large::A(['a'; 128]))));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(lex).unwrap().join().unwrap();
}

/// In a debug build, each arm of a `match` has its own room in the frame.
#[test]
fn nor_with_the_closures() {
    macro_rules! keywords {
        ([$($variants:tt)*] [$name:ident $digit:literal $($rest:tt)*] [$($letter:literal)*]) => {
            keywords!([
                $($variants)*
                $(#[token(concat!($digit, $letter), |m| [m.span().end; 16])])*
                $name([usize; 16]),
            ] [$($rest)*] [$($letter)*])
        };
        ([$($variants:tt)*] [] $letters:tt) => {
            #[derive(Lexer, Debug, PartialEq)]
            enum Keyword { $($variants)* }
        };
    }
    keywords!([] [A '0' B '1' C '2' D '3' E '4' F '5' G '6' H '7' I '8' J '9'] [
        'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n' 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w' 'x' 'y'
    ]);
    let lex = || assert_eq!(Keyword::lex("9y").peek(), Some(&Ok(Keyword::J([2; 16]))));
    std::thread::Builder::new().stack_size(64 << 10).spawn(lex).unwrap().join().unwrap();
}
