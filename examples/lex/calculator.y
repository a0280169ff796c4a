/* A calculator: one expression a line.
 *
 *     bison -d calculator.y
 *     lexspec gen calculator.l
 *     cc -o calculator calculator.tab.c lex.yy.c
 */

%{
#include <stdio.h>

int yylex(void);
static void yyerror(const char *message) { printf("%s\n", message); }
%}

%define api.value.type {double}
%token NUMBER UNKNOWN
%left '+' '-'
%left '*' '/'
%precedence NEGATION

%%

lines
    : %empty
    | lines '\n'
    | lines expression '\n'             { printf("%g\n", $2); }
    | lines error '\n'                  { yyerrok; }
    ;

expression
    : NUMBER
    | expression '+' expression         { $$ = $1 + $3; }
    | expression '-' expression         { $$ = $1 - $3; }
    | expression '*' expression         { $$ = $1 * $3; }
    | expression '/' expression         { $$ = $1 / $3; }
    | '-' expression %prec NEGATION     { $$ = -$2; }
    | '(' expression ')'                { $$ = $2; }
    ;

%%

int main(void)
{
    return yyparse();
}
