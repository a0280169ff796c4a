//! Small Lex programs with what they must print. The texts are Latin-1, one byte a character.

pub(super) struct Case {
    pub(super) name: &'static str,
    pub(super) program: &'static str,
    pub(super) input: &'static str,
    pub(super) output: &'static str,
}

/// How a file may be written.
pub(super) const FILE_FORMAT: &[Case] = &[
    Case { name: "no rules", program: "%option main\n%%", input: "copied\n", output: "copied\n" },
    Case {
        name: "every place for code",
        program: r#"%top{
#define TOP 1
}
/* A comment
%% that hides a separator. */
%e 1019
%p 2807
%option noyywrap
%{
static int block = TOP + 1;
%}
    #define INDENTED \
        3
%%
    int local = 4;
%{
    local++;
%}
a   printf("%d %d %d %d", TOP, block, INDENTED, local);
    /* between
       rules */
b   %{ putchar('{'); %}
%%
int main(void) { return yylex(); }"#,
        input: "ab",
        output: "1 2 3 5{",
    },
    Case {
        name: "braces that do not count",
        program: r#"%option main
%%
a   { putchar('}'); /* } */
      printf("\"}"); }
b   if (yyleng > 1) {
        putchar('?');
    } else putchar('\'');
c
d   |
e   printf("<%s>", yytext);
"#,
        input: "abcde",
        output: "}\"}'<d><e>",
    },
    Case {
        name: "text that is ignored",
        program: "%option main\nextern int unused;\n%{ the declarations\nint n;\n%}\n%% the rules\n\
                  (?# a comment\n of two lines)\n(?# and one before a pattern)a putchar('A');\n%%% the code\n",
        input: "ab",
        output: "Ab",
    },
    Case {
        name: "CRLF",
        program: "%option main\r\n%x S\r\nD [0-9]\r\n%{\r\nint n;\r\n%}\r\n\r\n%%\r\n{D}+ {\r\nBEGIN(S); }\r\nx\r\n\
                  <S>{\r\ny |\r\nz putchar('!');\r\n}\r\n%%\r\n",
        input: "x12yzx",
        output: "!!x",
    },
    Case {
        name: "Latin-1",
        program: "%option main\nUMLAUT [äöü]\n%%\n{UMLAUT}+ printf(\"«%s»\", yytext); /* größer */\n\"ß\" printf(\"ss\");\n",
        input: "füße ÿ",
        output: "f«ü»sse ÿ",
    },
    Case {
        name: "definitions in any order",
        program: "%option main\nPAIR {A-B}{A-B}\nA-B a|b\nUNUSED (\nFIRST ^c\nLAST d$\n%%\n{PAIR} putchar('P');\n\
                  {FIRST} putchar('F');\n{LAST} putchar('L');\n",
        input: "ccabdd\n",
        output: "FcPdL\n",
    },
    Case {
        name: "inclusive and exclusive states",
        program: r#"%option main
%s IN
%x OUT OTHER
%%
<*>i            BEGIN IN;
<*>o            BEGIN(OUT);
<IN,OUT>0       BEGIN 0;
<IN>a           putchar('I');
a               putchar('A');
b               putchar('B');
<OTHER>{
    <OUT>{
        c       printf("%d", YY_START);
    }
}
"#,
        input: "abciabcoabc0a",
        output: "ABcIBcab2A",
    },
    Case {
        name: "case-insensitive",
        program: "%option main case-insensitive\n%%\nbegin|[x-z]+ printf(\"<%s>\", yytext);\n",
        input: "BeGiN xYz",
        output: "<BeGiN> <xYz>",
    },
    Case {
        name: "the repetition of POSIX",
        program: "%option main posix-compat\n%%\nab{2} putchar('!');\n",
        input: "abab abb",
        output: "! abb",
    },
];

/// What actions and programs may use.
pub(super) const INTERFACE: &[Case] = &[
    Case {
        name: "backing up",
        program: "%option main\n%%\n\"<\"|\"<<\"|\"<<==\" printf(\"[%s]\", yytext);\n",
        input: "<<=<<==<",
        output: "[<<]=[<<==][<]",
    },
    Case {
        name: "NUL bytes",
        program: "%option main\n%%\na\\0+b printf(\"%d\", yyleng);\n\\0\\0 putchar('Z');\n",
        input: "a\0\0b\0\0a\0",
        output: "4Za\0",
    },
    Case {
        name: "anchors and trailing context",
        program: r#"%option main
%%
^a          putchar('^');
a$          putchar('$');
b+/c        printf("(%s)", yytext);
d/e+f       printf("[%s]", yytext);
g+/h+i      printf("{%s}", yytext);
"#,
        input: "aaa\nabbcdeefgghhia",
        output: "^a$\n^(bb)c[d]eef{gg}hhia",
    },
    Case {
        name: "an empty symbol that changes the state",
        program: "%option main\n%x S\n%%\n[ ]*/b { printf(\"<%d>\", yyleng); BEGIN(S); }\n<S>b { ECHO; BEGIN(0); }\n",
        input: "b  b",
        output: "<0>b<2>b",
    },
    Case {
        name: "yyless and yymore",
        program: "%option main\n%%\nfoobar { ECHO; yyless(3); }\nmega- { ECHO; yymore(); }\n[a-z]+ printf(\"<%s>\", yytext);\n",
        input: "foobar mega-byte",
        output: "foobar<bar> mega-<mega-byte>",
    },
    Case {
        name: "yymore after the action has moved yytext",
        program: "%option main\n%%\n--a { yytext += 2; yyleng -= 2; yymore(); }\nb printf(\"<%s>\", yytext);\n",
        input: "--ab",
        output: "<ab>",
    },
    Case {
        name: "input and unput",
        program: r##"%option main
%{
#ifdef __cplusplus
#define input yyinput
#endif
%}
%%
"#"     { int c; while ((c = input()) != '\n' && c != 0) {} printf("[%d]", c); }
"peek"  { int c = input(); printf("%s:%c ", yytext, c); unput(c); }
"x"     { unput('b'); unput('a'); }
"ab"    printf("AB");
"##,
        input: "x#rest\npeekx#",
        output: "AB[10]peek:x AB[0]",
    },
    Case {
        name: "REJECT",
        program: "%option main\n%%\na |\nab |\nabc |\nabcd ECHO; REJECT;\nx+/y+z { printf(\"<%s>\", yytext); REJECT; }\n.|\\n\n",
        input: "abcd xyz",
        output: "abcdabcaba<x>",
    },
    Case {
        name: "yylineno",
        program: r#"%option main yylineno
%%
a\n+b       printf("%d ", yylineno);
c/\n        printf("%d ", yylineno);
d\n         { yyless(1); printf("%d ", yylineno); }
e           { unput('\n'); printf("%d ", yylineno); }
\n
<<EOF>>     { printf("%d", yylineno); yyterminate(); }
"#,
        input: "a\n\nbc\nd\ne",
        output: "3 3 4 4 5",
    },
    Case {
        name: "the state stack and ends of file",
        program: r#"%option main stack
%x A B
%%
<*>a        yy_push_state(A);
<*>b        yy_push_state(B);
<A,B>")"    { printf("%d", yy_top_state()); yy_pop_state(); }
<A><<EOF>>  { printf(" in A"); BEGIN(B); }
<<EOF>>     { printf(" in %d", YY_START); yyterminate(); }
"#,
        input: "abb))",
        output: "21 in A in 2",
    },
    Case {
        name: "strings and a stack of buffers",
        program: r#"%option noyywrap
%%
m           { YY_BUFFER_STATE outer = YY_CURRENT_BUFFER, inner = yy_scan_bytes("<n\0>", 4);
              yy_switch_to_buffer(outer);
              yypush_buffer_state(inner); }
n           putchar('N');
<<EOF>>     { yypop_buffer_state(); if (!YY_CURRENT_BUFFER) yyterminate(); }
%%
int main(void) {
    char in_place[] = "n.\0", unended[] = "nn";
    yylex();
    yy_scan_string("mm");
    yylex();
    yy_scan_buffer(in_place, sizeof in_place);
    yylex();
    printf("%d", yy_scan_buffer(unended, sizeof unended) == NULL);
    return yylex_destroy();
}"#,
        input: "amb",
        output: "a<N\0>b<N\0><N\0>N.1",
    },
    Case {
        name: "yywrap, yyrestart and a new yyin",
        program: r#"%%
^[a-z]+     printf("<%s>", yytext);
!           return 1;
%%
static int wraps;
int yywrap(void) { rewind(yyin); return ++wraps > 1; }
int main(void) {
    while (yylex()) {}
    yyin = fopen("input", "r");
    yylex();
    rewind(yyin);
    yyrestart(yyin);
    yylex();
    return fclose(yyin);
}"#,
        input: "ab!cd",
        output: "<ab>cd<ab>cd<ab><ab>",
    },
    Case {
        name: "the macros of a program",
        program: r#"%option noyywrap
%{
static const char *pending = "aab";
static int uses[YY_NUM_RULES + 1];
#define YY_DECL static double scan(double scale)
#define YY_INPUT(buffer, result, size) result = *pending ? (buffer[0] = *pending++, 1) : YY_NULL;
#define YY_USER_INIT putchar('I')
#define YY_USER_ACTION uses[yy_act]++;
#define yyterminate() return -1
#define ECHO putchar('E')
%}
%%
a+      return yyleng * scale;
%%
int main(void) {
    printf("%g ", scan(1.25));
    printf("%g ", scan(0));
    printf("%d %d", uses[1], uses[2]);
    return 0;
}"#,
        input: "",
        output: "I2.5 E-1 1 1",
    },
    Case {
        name: "yytext as an array",
        program: "%option main\n%array\n%%\na { yytext[0] = 'A'; yymore(); }\nbc { unput('!'); printf(\"%s\", yytext); }\n",
        input: "abc",
        output: "Abc!",
    },
    Case {
        name: "names that the driver might have used",
        program: "%option main noinput nounput\n%x state buffer\n%{\n#define length 1\nint input, rule, match, first;\n%}\n\
                  %%\na printf(\"%d\", length + input + rule + match + first + buffer);\n",
        input: "a",
        output: "3",
    },
];

/// Where flex refuses the file, hangs, or gives another answer than the definitions do.
pub(super) const BEYOND_FLEX: &[Case] = &[
    Case {
        name: "an apostrophe in a line comment",
        program: "%option main\n%%\na { putchar('A'); // can't fail\n}\n  // nor can't this\nb putchar('B'); // {",
        input: "ab",
        output: "AB",
    },
    Case {
        name: "dangerous trailing context",
        program: "%option main\n%%\nzx*/xy* printf(\"<%s>\", yytext);\n(a|ab)+/b+a?c printf(\"[%s]\", yytext);\n",
        input: "zxxy ababc",
        output: "<zx>xy [aba]bc",
    },
    Case {
        name: "an empty symbol that would never end",
        program: "%option main\n%%\n[ ]*$ putchar('_');\n",
        input: "a  \nb\n",
        output: "a_\nb\n",
    },
    Case {
        name: "REJECT does not count a line twice",
        program: "%option main yylineno\n%%\na\\n REJECT;\nb printf(\"%d\", yylineno);\n",
        input: "a\nb",
        output: "a\n2",
    },
    Case {
        name: "the default rule counts lines",
        program: "%option main yylineno\n%%\nb printf(\"%d\", yylineno);\n",
        input: "b\nb",
        output: "1\n2",
    },
    Case {
        name: "unput without limit",
        program: "%option main\n%%\na { int n = 100000; while (n--) unput('b'); }\nb+ printf(\"%d\", yyleng);\n",
        input: "abc",
        output: "100001c",
    },
    Case {
        name: "text that is given back changed",
        program: "%option main\n%%\nx{20} { yytext[19] = '!'; yyless(1); }\nx+! printf(\"<%d>\", yyleng);\n[x!]\n",
        input: "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
        output: "<19>",
    },
];
