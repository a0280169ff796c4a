/* ---- Matching: the longest match, then the earliest rule ---------------------------------- */

static int yy_condition;     /* what BEGIN sets */
static int yy_wants_more;    /* what yymore sets */
static size_t yy_more_length; /* the bytes of yytext that yymore kept */

/* The match whose action runs. REJECT goes on from here. */
static struct yy_outcome yy_choice;
static size_t yy_choice_start;
static int yy_knows_path;

YY_INLINE size_t yy_start_state(void)
{
    return yy_start_states[2 * yy_condition + (YY_TRACKS_LINE_START ? yy_at_line_start : 0)];
}

YY_INLINE int yy_count_newlines(const char *first, const char *limit)
{
    int count = 0;

    for (; first < limit; first++)
        count += *first == '\n';
    return count;
}

/* The automaton has come to the sentinel. Returns whether there is more text. */
static int yy_read_on(void)
{
    if (YY_TRACES && yy_flex_debug)
        fputs("--(end of buffer or a NUL)\n", stderr);
    return yy_refill();
}

/* The longest match from `first_state` at `first_offset` after the cursor. Offsets stay true
 * when a refill moves the text. */
static struct yy_outcome yy_run_carefully(size_t first_state, size_t first_offset)
{
    struct yy_outcome best = {0, 0}, rest;
    size_t state = first_state, offset = first_offset;
    int may_return;

    for (; state; state = yy_step(state, yy_cursor[offset++])) {
        if (yy_winner(state)) {
            best.rule = yy_winner(state);
            best.length = offset;
        }
        if (yy_recall_run(state, offset, &rest)) {
            if (rest.rule)
                best = rest;
            break;
        }
        /* A complete symbol must not wait for the next line from a terminal. */
        if (yy_cursor + offset == yy_limit && !(yy_has_steps(state) && yy_read_on()))
            break;
    }
    may_return = !best.rule || yy_rule_facts_of[best.rule].context != YY_NO_CONTEXT;
    yy_record_run(first_state, first_offset, may_return ? first_offset : best.length, offset, best);
    return best;
}

/* Whether the automaton that starts in `state` accepts the text from `offset` to `length`. */
static int yy_accepts_exactly(size_t state, size_t offset, size_t length)
{
    while (state && offset < length)
        state = yy_step(state, yy_cursor[offset++]);
    return yy_winner(state) != 0;
}

/* In a match of r/s, the length of the longest prefix in r whose rest is in s. */
static size_t yy_search_split(struct yy_outcome match, int is_longest)
{
    const struct yy_rule_facts *facts = &yy_rule_facts_of[match.rule];
    size_t state = facts->head, offset, split = 0;
    struct yy_outcome rest;

    for (offset = 0; state; state = yy_step(state, yy_cursor[offset++])) {
        /* For r, the memo says that no later split leads as far as `rest.length`. */
        if (is_longest && yy_recall_run(state, offset, &rest) && rest.length <= match.length)
            break;
        if (yy_winner(state) && is_longest) {
            /* No s reaches past the longest match, so the longest s is the one to test. */
            rest = yy_run_carefully(facts->tail, offset);
            if (rest.rule && rest.length == match.length)
                split = offset;
        } else if (yy_winner(state) && yy_accepts_exactly(facts->tail, offset, match.length)) {
            split = offset;
        }
        if (offset == match.length)
            break;
    }
    if (is_longest)
        yy_record_run(facts->head, 0, split + 1, offset, match);
    return split;
}

/* The length of a match without its trailing context. */
static size_t yy_symbol_length(struct yy_outcome match, int is_longest)
{
    const struct yy_rule_facts *facts = &yy_rule_facts_of[match.rule];

    switch (facts->context) {
    case YY_FIXED_HEAD:
        return facts->length;
    case YY_SEARCHED:
        return yy_search_split(match, is_longest);
    default:
        return match.length - facts->length;
    }
}

static void yy_trace_match(int rule)
{
    if (rule == YY_NUM_RULES)
        fprintf(stderr, "--accepting default rule (\"%s\")\n", yytext);
    else
        fprintf(stderr, "--accepting rule at line %d (\"%s\")\n", yy_rule_facts_of[rule].line, yytext);
}

/* Makes the first `length` bytes of `match`, which begins at `first`, the current symbol. */
YY_INLINE int yy_accept_match(struct yy_outcome match, char *first, size_t length)
{
    if (YY_USES_REJECT)
        yy_choice = match;
    if (YY_COUNTS_LINES && yy_rule_facts_of[match.rule].spans_lines)
        yylineno += yy_count_newlines(first, first + length);
    if (YY_TRACKS_LINE_START && first + length > yy_symbol)
        yy_at_line_start = (first + length)[-1] == '\n';
    yy_hold_at(first + length);
    yy_show_symbol(yy_more_length);
    if (YY_TRACES && yy_flex_debug)
        yy_trace_match(match.rule);
    return match.rule;
}

/* Finds the next symbol whatever comes: the end of the buffer, a NUL, backing up. Returns its
 * rule, the number of an end of file, or 0 if yywrap has supplied new input. */
YY_OUT_OF_LINE int yy_match_carefully(void)
{
    struct yy_outcome match;
    size_t length;

    yy_require_buffer();
    if (yy_cursor == yy_limit && !yy_read_on()) {
        yy_symbol = yy_cursor;
        yy_show_symbol(0);
        if (!yy_is_all_input_read())
            return 0;
        if (YY_TRACES && yy_flex_debug)
            fprintf(stderr, "--EOF (start condition %d)\n", yy_condition);
        return YY_STATE_EOF(yy_condition);
    }
    match = yy_run_carefully(yy_start_state(), 0);
    length = yy_symbol_length(match, 1);
    return yy_accept_match(match, yy_cursor, length);
}

/* Finds the next symbol. The common one ends where the automaton gets stuck, in an accepting
 * state and before the sentinel, so this loop keeps no note of where to back up to. */
YY_HOT int yy_match_quickly(void)
{
    char *first = yy_cursor, *place = first;
    size_t state = yy_start_state(), following;
    unsigned char byte = (unsigned char) yy_held;
    struct yy_outcome match;

    *first = (char) byte;
    if (!(YY_USES_MORE && yy_wants_more))
        yy_symbol = first;
    else if (!YY_TEXT_IS_ARRAY && yy_symbol < yytext && yytext <= first)
        yy_symbol = yytext; /* the action has dropped the beginning of its text */
    if (YY_USES_MORE) {
        yy_more_length = (size_t) (first - yy_symbol);
        yy_wants_more = 0;
    }
    if (YY_USES_REJECT) {
        yy_choice_start = state;
        yy_knows_path = 0;
    }
    if (first < yy_memo_horizon)
        return yy_match_carefully();

    /* ANCHOR: quick_loop */
    following = yy_steps[state + yy_column_of[byte]];
    while (following) {
        const yy_cell *row = &yy_steps[state = following];
        /* In a name or a comment the row stays the same, and no step waits for the one before. */
        do {
            byte = (unsigned char) *++place;
            following = row[yy_column_of[byte]];
        } while (following == state);
    }

    match.rule = yy_winner(state);
    match.length = (size_t) (place - first);
    if (!match.rule || !byte)
        return yy_match_carefully();
    /* ANCHOR_END: quick_loop */
    if (!YY_USES_CONTEXT || yy_rule_facts_of[match.rule].context == YY_NO_CONTEXT)
        return yy_accept_match(match, first, match.length);
    if (yy_rule_facts_of[match.rule].context == YY_FIXED_TAIL)
        return yy_accept_match(match, first, match.length - yy_rule_facts_of[match.rule].length);
    return yy_match_carefully();
}
