//! Random orders of calls, by the scripts of `oracle::calls`.

/// Makes `Token` of both engines fit for scripts.
macro_rules! scripted {
    ($token:ty, { $($methods:item)* }) => {
        const _: () = {
            use table::Token;
            scripted!(@one $token, $($methods)*);
        };
        const _: () = {
            use nfa::Token;
            scripted!(@one $token, $($methods)*);
        };
    };
    (@one $token:ty, $($methods:item)*) => {
        impl crate::oracle::driven::Scripted for $token {
            fn show(&self) -> String {
                format!("{self:?}")
            }

            $($methods)*
        }
    };
}

/// The enum's `Token` on each input, as what a script drives.
macro_rules! subject {
    (memory $text:expr, $modes:expr) => {
        crate::oracle::driven::Subject::new(&|| Token::lex_bytes($text), $modes)
    };
    (memory $text:expr, $modes:expr, visits $other:ty) => {
        subject!(memory $text, $modes).visiting(visit!($other))
    };
    (reader $text:expr, $modes:expr, $size:expr) => {
        crate::oracle::driven::Subject::new(
            &|| Token::lex_reader(crate::oracle::driven::Trickle::new($text, $size)),
            $modes,
        )
    };
    (chunks $text:expr, $modes:expr, $size:expr) => {
        crate::oracle::driven::Subject::new(&|| Token::lex_chunks(), $modes).fed($text, $size)
    };
}

macro_rules! visit {
    ($other:ty) => {
        |mut lexer, jump| {
            let crate::oracle::calls::Jump::Nested(count) = jump else {
                return lexer.morph::<$other>().morph();
            };
            lexer.nested(|inner: &mut lexgen::Tokens<$other, [u8]>| inner.take(count).count());
            lexer
        }
    };
}

macro_rules! modes {
    () => { &[()] };
    ($($mode:ident),+) => { &[$(<Token as lexgen::Grammar>::Mode::$mode),+] };
}

mod by_hand;
mod every_option;
mod long_texts;
