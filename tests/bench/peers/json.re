/* The rules of specs/json.lexspec for re2c. A zero byte ends the text, which is its fastest way. */
#include "driver.h"

#define SYMBOL(class) EMIT(class, YYCURSOR - start); continue

static struct record *scan(char *text, size_t length, struct record *out) {
    const unsigned char *start = (const unsigned char *)text, *YYCURSOR = start, *YYMARKER;
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+                                   { SYMBOL(0); }
        ["]([^"\\\x00-\x1f]|[\\]["\\/bfnrt]|[\\]"u"[0-9A-Fa-f]{4})*["] { SYMBOL(1); }
        "-"?("0"|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)? { SYMBOL(2); }
        "true"|"false"|"null"                        { SYMBOL(3); }
        [\[{]                                        { SYMBOL(4); }
        [\]}]                                        { SYMBOL(5); }
        ":"                                          { SYMBOL(6); }
        ","                                          { SYMBOL(7); }
        [\x00]                                       { return out; }
        *                                            { SYMBOL(8); }
    */
    }
}
