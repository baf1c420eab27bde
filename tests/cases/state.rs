//! A peek, a checkpoint and a jump each carry the whole of a lexer's state.

use allocation_counter::measure;
use lexgen::{ErrorKind, Grammar, Lexer, Location, Match, Skip};

type Mode<T> = <T as Grammar>::Mode;

mod comments {
    use super::*;

    lexer! {
        #[lexer(modes(Code, Outer, Inner), skip = " +")]
        #[lexer(more(r"\(\*", push = Outer), more(r"\(\*", mode = [Outer, Inner], push = Inner))]
        #[lexer(more(r"\*\)", mode = Inner, pop), more(r"[^(*]+|[(*]", mode = [Outer, Inner]))]
        enum Token {
            #[regex("[a-z]+")] Word,
            #[token("*)", mode = Outer, pop)] Comment,
        }
    }

    #[test]
    fn a_peek_holds_no_more_for_many_kept_matches() {
        let text = format!("(* {} *)", "*".repeat(300_000));
        on_both!(Token => {
            // The first lexer unpacks the rules.
            assert_eq!(Token::lex(&text).next(), Some(Ok(Token::Comment)));
            let held = measure(|| assert_eq!(Token::lex(&text).peek(), Some(&Ok(Token::Comment))));
            assert!(held.bytes_max < 4000, "{} bytes", held.bytes_max);
        });
    }

    #[test]
    fn a_peek_at_the_end_leaves_a_stream_done() {
        on_both!(Token => {
            let mut lexer = Token::lex_chunks();
            lexer.feed(b"a");
            lexer.finish();
            assert_eq!(lexer.next_token(), Some(Ok(Token::Word)));
            assert!(lexer.peek().is_none() && lexer.is_done());
        });
    }

    #[test]
    fn a_peek_that_runs_dry_is_not_lexed_again_after_each_switch() {
        on_both!(Token => {
            let [small, large] = [200, 2000].map(|length| {
                let mut lexer = Token::lex_chunks();
                lexer.feed(b"(* ");
                for _ in 0..length {
                    lexer.feed(b"* ");
                    assert!(lexer.peek().is_none());
                    lexer.switch_mode(Mode::<Token>::Code);
                }
                lexer.__all_steps()
            });
            assert!(large <= 11 * small, "{small} steps grew to {large}");
        });
    }
}

mod strings {
    use super::*;

    lexer! {
        #[lexer(modes(Code, Str, Other), manual_modes(Other), more("\\[", push = Code))]
        enum Token {
            #[token("\"", push = Str)] Open,
            #[token("(", push = Code)] Paren,
            #[token("\"", mode = Str, pop)] Close,
            #[eof] End,
            #[eof(mode = Other)] OtherEnd,
        }
    }

    #[test]
    fn an_origin_keeps_the_stack_of_modes() {
        on_both!(Token => {
            let (mut lexer, mut chunks) = (Token::lex("\""), Token::lex_chunks());
            lexer.push_mode(Mode::<Token>::Str).unwrap();
            chunks.push_mode(Mode::<Token>::Str).unwrap();
            let origin = Location { line: 2, column: 5 };
            assert_eq!(lexer.with_origin(9, origin).next(), Some(Ok(Token::Close)));
            let mut chunks = chunks.with_origin(9, origin);
            chunks.feed(b"\"");
            assert_eq!(chunks.next_token(), Some(Ok(Token::Close)));
        });
    }

    #[test]
    fn a_checkpoint_has_a_switch_that_follows_an_unclosed_mode() {
        on_both!(Token => {
            let mut lexer = Token::lex("\"");
            assert_eq!(lexer.nth(1).unwrap().unwrap_err().kind(), ErrorKind::UnclosedMode);
            lexer.switch_mode(Mode::<Token>::Other);
            let resumed: Vec<_> = Token::lex("\"").resume(lexer.checkpoint()).collect();
            assert_eq!((resumed, lexer.collect()), (vec![Ok(Token::OtherEnd)], vec![Ok(Token::OtherEnd)]));
        });
    }

    #[test]
    fn a_deep_stack_is_unwound_under_peeks_in_linear_time() {
        on_both!(Token => {
            // With the bracket, each peek makes a push of its own.
            for end in ["", "["] {
                let [small, large] = [1200, 12_000].map(|depth| {
                    let text = "(".repeat(depth) + end;
                    let mut lexer = Token::lex(&text);
                    lexer.nth(depth - 1);
                    while lexer.peek().is_some() && lexer.pop_mode().is_ok() {}
                    assert_eq!(lexer.mode_depth(), 0);
                    lexer.__all_steps()
                });
                assert!(large <= 11 * small, "{end:?}: {small} steps grew to {large}");
            }
        });
    }
}

mod giving_back {
    use super::*;

    lexer! {
        #[lexer(modes(A, B))]
        enum Token {
            #[token("x", |m| m.give_back(1), switch = B)] InA,
            #[token("x", |m| m.give_back(1), mode = B, switch = A)] InB,
        }
    }

    #[test]
    fn a_checkpoint_has_the_count_of_empty_matches() {
        on_both!(Token => {
            let mut lexer = Token::lex("x");
            let resumed = std::iter::from_fn(|| {
                lexer = Token::lex("x").resume(lexer.checkpoint());
                lexer.next()
            });
            assert_eq!((resumed.take(1000).count(), Token::lex("x").count()), (65, 65));
        });
    }
}

mod tallies {
    use super::*;

    trait Tally {
        fn tally(&mut self) -> Skip;
    }

    impl<T: Grammar> Tally for Match<'_, '_, T, u32> {
        fn tally(&mut self) -> Skip {
            *self.extras += 1;
            Skip
        }
    }

    lexer! {
        #[lexer(extras = u32, skip("#", |m| m.tally()))]
        enum Token {
            #[token("a")] A,
        }
    }

    #[test]
    fn a_traits_method_may_reach_the_extras() {
        on_both!(Token => {
            let mut lexer = Token::lex("#a");
            lexer.peek();
            let mut resumed = Token::lex("#a").resume(lexer.checkpoint());
            assert_eq!((resumed.next(), resumed.extras), (Some(Ok(Token::A)), 1));
        });
    }
}
