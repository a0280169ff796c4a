/* The rules of specs/c.lexspec for re2c. A zero byte ends the text, which is its fastest way. */
#include "driver.h"

#define SYMBOL(class) EMIT(class, YYCURSOR - start); continue

static struct record *scan(char *text, size_t length, struct record *out) {
    const unsigned char *start = (const unsigned char *)text, *YYCURSOR = start, *YYMARKER;
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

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
        [\x00]                                       { return out; }
        *                                            { SYMBOL(20); }
    */
    }
}
