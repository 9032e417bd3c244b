//! The tokens of Python.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Tok,
    pub span: Span,
}

macro_rules! tokens {
    (
        classes { $($class:ident $description:literal)* }
        keywords { $($keyword:ident $word:literal)* }
        punctuation { $($mark:ident $text:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Tok { $($class,)* $($keyword,)* $($mark,)* }

        impl Tok {
            pub fn keyword(word: &str) -> Option<Tok> {
                match word { $($word => Some(Tok::$keyword),)* _ => None }
            }

            pub fn punctuation(text: &str) -> Option<Tok> {
                match text { $($text => Some(Tok::$mark),)* _ => None }
            }

            /// How a message refers to a token of this kind.
            pub fn description(self) -> &'static str {
                match self {
                    $(Tok::$class => $description,)*
                    $(Tok::$keyword => concat!("'", $word, "'"),)*
                    $(Tok::$mark => concat!("'", $text, "'"),)*
                }
            }
        }
    };
}

tokens! {
    classes {
        Name "a name"  Number "a number"  String "a string"
        Newline "end of line"  Indent "an indent"  Dedent "end of block"  End "end of input"
    }
    keywords {
        False "False"  None "None"  True "True"  And "and"  As "as"  Assert "assert"  Async "async"  Await "await"
        Break "break"  Class "class"  Continue "continue"  Def "def"  Del "del"  Elif "elif"  Else "else"
        Except "except"  Finally "finally"  For "for"  From "from"  Global "global"  If "if"  Import "import"
        In "in"  Is "is"  Lambda "lambda"  Nonlocal "nonlocal"  Not "not"  Or "or"  Pass "pass"  Raise "raise"
        Return "return"  Try "try"  While "while"  With "with"  Yield "yield"
    }
    punctuation {
        OpenParen "("  CloseParen ")"  OpenBracket "["  CloseBracket "]"  OpenBrace "{"  CloseBrace "}"
        Colon ":"  Comma ","  Semicolon ";"  Dot "."  Ellipsis "..."  Arrow "->"  Assign "="  Walrus ":="
        Plus "+"  Minus "-"  Star "*"  Slash "/"  DoubleSlash "//"  Percent "%"  At "@"  DoubleStar "**"
        ShiftLeft "<<"  ShiftRight ">>"  Ampersand "&"  Bar "|"  Caret "^"  Tilde "~"
        Less "<"  Greater ">"  LessEqual "<="  GreaterEqual ">="  Equal "=="  NotEqual "!="
        PlusAssign "+="  MinusAssign "-="  StarAssign "*="  SlashAssign "/="  DoubleSlashAssign "//="
        PercentAssign "%="  AtAssign "@="  DoubleStarAssign "**="  ShiftLeftAssign "<<="  ShiftRightAssign ">>="
        AmpersandAssign "&="  BarAssign "|="  CaretAssign "^="
    }
}

impl Tok {
    pub fn is_opener(self) -> bool {
        matches!(self, Tok::OpenParen | Tok::OpenBracket | Tok::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Tok::CloseParen | Tok::CloseBracket | Tok::CloseBrace)
    }

    pub fn starts_expression(self) -> bool {
        use Tok::*;
        self.is_opener()
            || matches!(self, Name | Number | String | False | None | True | Ellipsis)
            || matches!(self, Await | Lambda | Not | Plus | Minus | Tilde | Star)
    }
}
