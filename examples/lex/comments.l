/* Copies C without its block comments. A start condition remembers that one is open. */

%option main yylineno
%x COMMENT

%{
static int opened_on;
%}

%%

\"([^"\\\n]|\\.)*\"     |
'([^'\\\n]|\\.)*'       ECHO;
"/*"                    { opened_on = yylineno; BEGIN(COMMENT); }

<COMMENT>{
    "*/"                { putchar(' '); BEGIN(INITIAL); }
    [^*]+|"*"
    <<EOF>>             {
        fprintf(stderr, "line %d: the comment is never closed\n", opened_on);
        exit(1);
    }
}
