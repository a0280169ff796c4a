/* The rules of specs/c.lexspec for flex. */
%option 8bit noyywrap noinput nounput
%{
#include "driver.h"

#define YY_DECL static struct record *symbols(char *text, struct record *out)
#define SYMBOL(class) EMIT(class, yytext + yyleng - text)
#define yyterminate() return out
%}
%%
[ \t\r\n]+                                   { SYMBOL(0); }
"/*"([^*\x00]|"*"+[^*/\x00])*"*"+"/"         { SYMBOL(1); }
"//"[^\n\x00]*                               { SYMBOL(2); }
[A-Za-z_][A-Za-z0-9_]*                       { SYMBOL(3); }
([0-9]+|"0"[xX][0-9A-Fa-f]+)[uUlL]*          { SYMBOL(4); }
(([0-9]+"."[0-9]*|"."[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)[fFlL]? { SYMBOL(5); }
["]([^"\\\n\x00]|[\\][^\x00])*["]            { SYMBOL(6); }
[']([^'\\\n\x00]|[\\][^\n\x00])+[']          { SYMBOL(7); }
"="|[-+*/%&|^]"="|"<<="|">>="                { SYMBOL(8); }
"=="|"!="|"<"|"<="|">"|">="                  { SYMBOL(9); }
"&&"|"||"|"!"                                { SYMBOL(10); }
"++"|"--"                                    { SYMBOL(11); }
[-+]                                         { SYMBOL(12); }
[*/%]                                        { SYMBOL(13); }
[&|^~]|"<<"|">>"                             { SYMBOL(14); }
"."|"->"                                     { SYMBOL(15); }
[(\[{]                                       { SYMBOL(16); }
[)\]}]                                       { SYMBOL(17); }
[;,?:]|"..."                                 { SYMBOL(18); }
"#"|"##"                                     { SYMBOL(19); }
.                                            { SYMBOL(20); }
%%
static struct record *scan(char *text, size_t length, struct record *out) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
    out = symbols(text, out);
    yy_delete_buffer(buffer);
    return out;
}
