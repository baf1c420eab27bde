const rust = (strings) => `#[derive(Lexer)]\n${String.raw(strings).trim()}\n`;

export const samples = {
  "The textbook's (a|b)*abb": { rules: "(a|b)*abb", text: "babbab" },
  "Keywords and names": {
    rules: "If = if\nIn = in\nInt = int\nName = [a-z]+\nNumber = [0-9]+\nskip = [ \\n]+",
    text: "if inner in 12 int",
  },
  "A calculator": {
    rules: rust`
#[lexer(skip = r"\s+")]
#[lexer(invalid(r"[0-9]+\.", "a digit must follow the point"))]
enum Token {
    #[token("let")] Let,
    #[regex("[a-z]+")] Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(f64),
    #[regex("[-+*/=]")] Operator,
    #[token("(")] Open,
    #[token(")")] Close,
}`,
    text: "let letter = 3.14 * (r + 12)\nletter / 4. ?",
  },
  JSON: {
    rules: rust`
#[lexer(skip = r"[ \t\r\n]+")]
enum Token {
    #[regex(r"[{}\[\]:,]")] Mark,
    #[regex("true|false|null")] Constant,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String,
}`,
    text: '{ "name": "Zoë", "scores": [1, -2.5e3], "next": null }',
  },
  "Strings with modes": {
    rules: rust`
#[lexer(modes(Code, Str), skip = r"\s+")]
enum Token {
    #[regex("[a-z]+")] Name,
    #[token("\"", push = Str)]
    #[token("\"", mode = Str, pop)] Quote,
    #[token("{", mode = *, push = Code)] Open,
    #[token("}", pop)] Close,
    #[unmatched(merge, mode = Str)] Text,
    #[eof] End,
}`,
    text: 'print "dear {title "of {place}"}, hello"',
  },
  "The quadratic trap": {
    rules: rust`
// Pick a token: plain longest match reads to the end for a b, and backs up.
// The real lexer remembers that failure, and stays linear.
enum Token {
    #[token("a")] A,
    #[regex("a+b")] Run,
}`,
    text: "aaaaaaaaaaaa",
  },
};
