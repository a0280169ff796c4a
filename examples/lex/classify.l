/* Tells numbers, keywords, names and operators apart. */

%option main

DIGIT     [0-9]
LETTER    [A-Za-z_]
EXPONENT  [Ee][+-]?{DIGIT}+

%%

{DIGIT}+                            printf("integer   %s\n", yytext);
{DIGIT}+"."{DIGIT}+{EXPONENT}?      |
{DIGIT}+{EXPONENT}                  printf("real      %s\n", yytext);
    /* `if` is a name too, and just as long; the earlier rule wins. */
if|else|while                       printf("keyword   %s\n", yytext);
{LETTER}({LETTER}|{DIGIT})*         printf("name      %s\n", yytext);
[-+*/=<>]|"<="|">="|"=="|"!="       printf("operator  %s\n", yytext);
[ \t\r\n]+
.                                   printf("unknown   %s\n", yytext);
