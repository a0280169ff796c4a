/* Prints the capitals of each line: "Finite State Machine" gives "FSM". */

%option main

%%

[A-Z]|\n    ECHO;
.           /* Without this rule, the default rule would copy the rest. */
