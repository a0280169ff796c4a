/* The scanner of the calculator. calculator.y says how to build both. */

%{
#include "calculator.tab.h"
%}

%option noyywrap

%%

[0-9]+("."[0-9]+)?  { yylval = strtod(yytext, NULL); return NUMBER; }
[ \t\r]+
[-+*/()\n]          return yytext[0];
.                   return UNKNOWN;
