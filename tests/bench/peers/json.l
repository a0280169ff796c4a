/* The rules of specs/json.lexspec for flex. */
%option 8bit noyywrap noinput nounput
%{
#include "driver.h"

#define YY_DECL static struct record *symbols(char *text, struct record *out)
#define SYMBOL(class) EMIT(class, yytext + yyleng - text)
#define yyterminate() return out
%}
%%
[ \t\r\n]+                                   { SYMBOL(0); }
["]([^"\\\x00-\x1f]|[\\]["\\/bfnrt]|[\\]"u"[0-9A-Fa-f]{4})*["] { SYMBOL(1); }
"-"?("0"|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)? { SYMBOL(2); }
"true"|"false"|"null"                        { SYMBOL(3); }
[\[{]                                        { SYMBOL(4); }
[\]}]                                        { SYMBOL(5); }
":"                                          { SYMBOL(6); }
","                                          { SYMBOL(7); }
.                                            { SYMBOL(8); }
%%
static struct record *scan(char *text, size_t length, struct record *out) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
    out = symbols(text, out);
    yy_delete_buffer(buffer);
    return out;
}
