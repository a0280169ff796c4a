//! The scanner of `compiler/minic.lexspec` beside logos with the same rules.

use logos::Logos;

use crate::race::Race;
use crate::scanners::minic::fast::{self, Class};
use crate::scanners::{Record, storing};
use crate::tools::Tools;
use crate::{Result, inputs};

pub(super) fn run(_: &Tools) -> Result<()> {
    let tasks = [("real C", inputs::real_c()?, 1.3), ("dense code", inputs::dense_code(), 2.0)];
    for (title, text, goal) in tasks {
        let mut race = Race::new(format!("{title}, storing minic's symbols"), text.len(), goal);
        race.ours("minic's scanner", storing(&text, fast::by_next));
        race.peer("logos", storing(&text, store_with_logos));
        race.run()?;
    }
    Ok(())
}

/// Makes the rules of a scanner state for logos. Each variant has the number of its [`Class`].
macro_rules! rules {
    ($state:ident: $($class:ident = $pattern:literal, $priority:literal;)*) => {
        #[derive(Logos, Clone, Copy, PartialEq)]
        #[logos(subpattern alnum = r"[\p{L}\p{Nd}\p{M}_]")]
        #[logos(subpattern exponent = r"[eE][+-]?[0-9]+")]
        #[logos(subpattern in_character = r"([^'\\\n]|\\(.|\n))*")]
        #[logos(subpattern in_string = r#"([^"\\\n]|\\(.|\n))*"#)]
        enum $state {$(
            #[regex($pattern, priority = $priority, allow_greedy = true)]
            $class = Class::$class as isize,
        )*}
    };
}

rules! {
    Normal:
    Sep = r"[\t\x0b\x0c\p{Zs}]+|\n|\\\n", 2;
    Id = r"[\p{L}_](?&alnum)*", 2;
    Intconst = r"[0-9]+|0[xX][0-9a-fA-F]+", 2;
    Floatconst = r"(([0-9]+\.[0-9]*|\.[0-9]+)(?&exponent)?|[0-9]+(?&exponent))[fF]?", 2;
    Charconst = r"'(?&in_character)'", 2;
    Stringconst = r#""(?&in_string)""#, 2;
    Com = ",", 2;
    Sem = ";", 2;
    Bec = "=", 2;
    Aop = "[+-]", 2;
    Mop = "[*/%]", 2;
    Relop = "[<>]=?|[=!]=", 2;
    Bitop = "[&|^]|<<|>>", 2;
    Logop = r"&&|\|\|", 2;
    Opbec = "([-+*/%&|^]|<<|>>)=", 2;
    Incop = r"\+\+|--", 2;
    Not = "!", 2;
    Compl = "~", 2;
    Quest = r"\?", 2;
    Colon = ":", 2;
    Lpar = r"\(", 2;
    Rpar = r"\)", 2;
    Lbrack = r"\[", 2;
    Rbrack = r"\]", 2;
    Lbrace = r"\{", 2;
    Rbrace = r"\}", 2;
    Ellipsis = r"\.\.\.", 2;
    Member = r"\.|->", 2;
    Directive = r"#([^\n/]|/[^*/\n]|\\\n)*", 2;
    Badnumber = r"\.?[0-9]((?&alnum)|\.|[eEpP][+-])*", 1;
    Openquote = r#"'(?&in_character)\\?|"(?&in_string)\\?"#, 1;
    Curlyquoted = r#"[“”„][^“”"\n]*[“”"]|[‘’][^‘’'\n]{1,4}[‘’']"#, 1;
    LineComment = r"//([^\n]|\\\n)*", 2;
    CommentInit = r"/\*", 2;
}

rules! {
    Comment:
    CommentEnd = r"\*/", 2;
    CommentText = r"[^*\n]+|\*|\n", 2;
}

fn store_with_logos(text: &str, records: &mut [Record]) -> usize {
    let (mut normal, mut count) = (Normal::lexer(text), 0);
    let error = Class::Error as u32;
    while let Some(class) = normal.next() {
        let number = class.map_or(error, |class| class as u32);
        count = Record::put(records, count, number, normal.span().end);
        if class == Ok(Normal::CommentInit) {
            let mut comment = normal.morph::<Comment>();
            while let Some(class) = comment.next() {
                let number = class.map_or(error, |class| class as u32);
                count = Record::put(records, count, number, comment.span().end);
                if class == Ok(Comment::CommentEnd) {
                    break;
                }
            }
            normal = comment.morph();
        }
    }
    count
}
