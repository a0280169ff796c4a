/* ---- The automaton ------------------------------------------------------------------------ */

/* How much of a rule's match is the symbol. The rest is trailing context. */
enum yy_context_kind {
    YY_NO_CONTEXT,
    YY_FIXED_TAIL, /* all but `length` bytes */
    YY_FIXED_HEAD, /* `length` bytes */
    YY_SEARCHED,   /* as the automata that start in `head` and `tail` decide */
    YY_PART        /* none: this is the rule of such an automaton */
};

struct yy_rule_facts {
    int line;        /* in the Lex file */
    int spans_lines; /* whether a match can hold a newline */
    enum yy_context_kind context;
    size_t length, head, tail;
};

/* yy_steps has a row for each state, and a state is the index at which its row begins.
 * State 0 is the error state. A row has a column for each class of bytes, and three more: */
#define YY_SENTINEL_COLUMN YY_CLASS_COUNT       /* always the error state */
#define YY_WINNER_COLUMN (YY_CLASS_COUNT + 1)   /* the rule that wins here, or 0 */
#define YY_ACCEPTED_COLUMN (YY_CLASS_COUNT + 2) /* for REJECT, a list in yy_accepted_rules */

@tables

/* yy_column_of takes every NUL for the sentinel. This step is for bytes of the text. */
YY_INLINE size_t yy_step(size_t state, char byte)
{
    return yy_steps[state + (byte ? yy_column_of[(unsigned char) byte] : YY_NUL_COLUMN)];
}

YY_INLINE int yy_winner(size_t state)
{
    return (int) yy_steps[state + YY_WINNER_COLUMN];
}

static int yy_has_steps(size_t state)
{
    size_t column;

    for (column = 0; column < YY_CLASS_COUNT; column++)
        if (yy_steps[state + column])
            return 1;
    return 0;
}
