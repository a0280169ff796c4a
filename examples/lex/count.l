/* Counts lines, words and bytes, as wc does. */

%{
static long lines, words, bytes;
#define YY_USER_ACTION bytes += yyleng;
%}

%option noyywrap

%%

\n              lines++;
[^[:space:]]+   words++;
[[:space:]]

%%

int main(void)
{
    yylex();
    printf("%ld lines, %ld words, %ld bytes\n", lines, words, bytes);
    return 0;
}
