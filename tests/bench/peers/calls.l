/* A frame for the rules of c.l or json.l, which take the place of the marked line. It uses the
 * scanner as a parser does: text comes from yyin, and each call of yylex returns one symbol. */
%option 8bit noyywrap noinput nounput
%{
#define SYMBOL(class) return 1 + (class)
%}
%%
    /* RULES */
%%
int main(int count, char **arguments) {
    static size_t counts[64];
    if (count != 2 || !(yyin = fopen(arguments[1], "rb"))) return 2;
    for (int symbol; (symbol = yylex()) != 0;) counts[symbol - 1]++;
    for (int class = 0; class < 64; class++)
        if (counts[class]) printf("%d %zu\n", class, counts[class]);
    return 0;
}
