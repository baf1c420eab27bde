//! A lossless syntax tree with `rowan`: its text is the input, byte for byte, whatever is wrong in
//! it. For that the lexer skips nothing, keeps a byte-order mark, and has a token for stray text.

use lexgen::Lexer;
use rowan::{GreenNodeBuilder, Language, SyntaxNode};

#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[lexer(keep_bom, kind = Kind, flags = "R")]
enum Token {
    #[regex(r"\s+|\u{FEFF}")]
    Space,
    #[regex(";.*")]
    Comment,
    #[regex(r"\w+")]
    Atom,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[unmatched(merge)]
    Stray,
    // A variant without a rule serves for a node.
    #[allow(dead_code)]
    List,
    #[allow(dead_code)]
    Root,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Lists {}

impl Language for Lists {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

/// rowan drops a tree by recursion, so deeper lists stay flat.
const MAX_DEPTH: usize = 200;

fn parse(text: &str) -> SyntaxNode<Lists> {
    let (mut tree, mut depth) = (GreenNodeBuilder::new(), 0);
    tree.start_node(Lists::kind_to_raw(Kind::Root));
    for (token, span) in Token::lex(text).with_spans() {
        let kind = token.map_or(Kind::Stray, |token| token.kind());
        if kind == Kind::Open && depth < MAX_DEPTH {
            tree.start_node(Lists::kind_to_raw(Kind::List));
            depth += 1;
        }
        tree.token(Lists::kind_to_raw(kind), &text[span]);
        if kind == Kind::Close && depth > 0 {
            tree.finish_node();
            depth -= 1;
        }
    }
    (0..=depth).for_each(|_| tree.finish_node());
    SyntaxNode::new_root(tree.finish())
}

fn main() {
    print!("{:#?}", parse("(max 1 (now)) ; the later\n"));
}

#[test]
fn the_trees_text_is_the_input() {
    for text in ["", "\u{FEFF}(a ; b\r\n (é 🦀?)) )", &"(".repeat(100_000)] {
        assert_eq!(parse(text).text().to_string(), text);
    }
    let lists: Vec<_> =
        parse("(a (b)) c").descendants().map(|node| node.text().to_string()).collect();
    assert_eq!(lists, ["(a (b)) c", "(a (b))", "(b)"]);
}
