/* ---- What actions can call ---------------------------------------------------------------- */

/* Gives back all of yytext but `length` bytes. */
YY_MAYBE_UNUSED void yy_shorten_symbol(int length)
{
    size_t kept = length > 0 ? (size_t) length : 0;

    if (kept > (size_t) (yy_limit - yy_symbol))
        kept = (size_t) (yy_limit - yy_symbol);
    *yy_cursor = yy_held;
    yy_distrust_scanned_text();
    if (YY_COUNTS_LINES)
        yylineno -= yy_count_newlines(yy_symbol + kept, yy_cursor);
    yy_hold_at(yy_symbol + kept);
    yy_show_symbol(kept);
}

/* The next byte of the input, or 0 at its end. */
YY_MAYBE_UNUSED int yy_take_byte(void)
{
    unsigned char byte;

    yy_require_buffer();
    *yy_cursor = yy_held;
    while (yy_cursor == yy_limit && !yy_refill())
        if (yy_is_all_input_read())
            return 0;
    byte = (unsigned char) *yy_cursor;
    *yy_cursor++ = '\0'; /* keeps yytext ended */
    yy_held = *yy_cursor;
    if (YY_COUNTS_LINES && byte == '\n')
        yylineno++;
    yy_at_line_start = byte == '\n';
    return byte;
}

/* Makes `byte` the next byte of the input. */
YY_MAYBE_UNUSED void yy_give_back_byte(int byte)
{
    YY_BUFFER_STATE buffer = yy_require_buffer();

    *yy_cursor = yy_held;
    if (yy_cursor == buffer->base) {
        size_t room = (size_t) (yy_limit - yy_cursor) + 16;
        yy_move_text(room, 2 * room);
    }
    yy_distrust_scanned_text();
    *--yy_cursor = yy_held = (char) byte;
    if (yy_symbol > yy_cursor)
        yy_symbol = yy_cursor;
    if (YY_COUNTS_LINES && byte == '\n')
        yylineno--;
}

/* For REJECT: the state after each prefix of the longest match. */
static yy_cell *yy_path;
static size_t yy_path_capacity;

static void yy_trace_path(void)
{
    size_t length, available = (size_t) (yy_limit - yy_cursor);

    if (yy_choice.length > available) /* the action has changed the input */
        yy_choice.length = available;
    yy_path = (yy_cell *) yy_reserve(yy_path, &yy_path_capacity, yy_choice.length + 1, sizeof *yy_path);
    yy_path[0] = (yy_cell) yy_choice_start;
    for (length = 0; length < yy_choice.length; length++)
        yy_path[length + 1] = (yy_cell) yy_step(yy_path[length], yy_cursor[length]);
    yy_knows_path = 1;
}

/* Takes the next best match in place of the current one: that of a later rule, or else a
 * shorter one. Returns its rule, or 0 if the action has left no text to match. */
YY_MAYBE_UNUSED int yy_reject_match(void)
{
    struct yy_outcome match;

    yy_shorten_symbol((int) yy_more_length);
    *yy_cursor = yy_held;
    if (!yy_knows_path)
        yy_trace_path();
    for (match = yy_choice; match.length > 0; match.length--, match.rule = 0) {
        size_t list = yy_steps[yy_path[match.length] + YY_ACCEPTED_COLUMN];

        for (; yy_accepted_rules[list]; list++)
            if ((int) yy_accepted_rules[list] > match.rule) {
                match.rule = (int) yy_accepted_rules[list];
                return yy_accept_match(match, yy_cursor, yy_symbol_length(match, 0));
            }
    }
    return 0;
}

static int *yy_saved_conditions;
static size_t yy_saved_count, yy_saved_capacity;

#if YY_HAS_STACK
YY_MAYBE_UNUSED void yy_push_state(int condition)
{
    yy_saved_conditions = (int *) yy_reserve(
        yy_saved_conditions, &yy_saved_capacity, yy_saved_count + 1, sizeof condition);
    yy_saved_conditions[yy_saved_count++] = yy_condition;
    yy_condition = condition;
}

YY_MAYBE_UNUSED void yy_pop_state(void)
{
    if (yy_saved_count == 0)
        yy_give_up("start-condition stack underflow: yy_pop_state without yy_push_state");
    yy_condition = yy_saved_conditions[--yy_saved_count];
}

YY_MAYBE_UNUSED int yy_top_state(void)
{
    return yy_saved_count > 0 ? yy_saved_conditions[yy_saved_count - 1] : yy_condition;
}
#endif

static int yy_has_begun;

int yylex_destroy(void)
{
    yy_delete_buffer(yy_current_buffer);
    while (yy_waiting_count > 0)
        yy_delete_buffer(yy_waiting_buffers[--yy_waiting_count]);
    yy_waiting_buffers = (YY_BUFFER_STATE *) yy_discard(yy_waiting_buffers, &yy_waiting_capacity);
    yy_saved_conditions = (int *) yy_discard(yy_saved_conditions, &yy_saved_capacity);
    yy_path = (yy_cell *) yy_discard(yy_path, &yy_path_capacity);
    yy_saved_count = 0;
    yy_has_begun = yy_condition = yy_wants_more = 0;
    yyin = yyout = NULL;
    if (YY_COUNTS_LINES)
        yylineno = 1;
    return 0;
}

char *yyget_text(void) { return yytext; }
int yyget_leng(void) { return yyleng; }
int yyget_lineno(void) { return yylineno; }
FILE *yyget_in(void) { return yyin; }
FILE *yyget_out(void) { return yyout; }
int yyget_debug(void) { return yy_flex_debug; }
void yyset_lineno(int line) { yylineno = line; }
void yyset_in(FILE *file) { yyin = file; }
void yyset_out(FILE *file) { yyout = file; }
void yyset_debug(int is_on) { yy_flex_debug = is_on; }

#define BEGIN yy_condition =
#define YY_START (+yy_condition)
#define YYSTATE YY_START
#define yyless(length) yy_shorten_symbol((int) (length))
#define yymore() (yy_wants_more = 1)
#define unput(byte) yy_give_back_byte(byte)
#define YY_AT_BOL() (+yy_at_line_start)
#define yy_set_bol(is_so) { yy_require_buffer(); yy_at_line_start = (is_so) != 0; }
#define yy_set_interactive(is_so) { yy_require_buffer()->yy_is_interactive = (is_so) != 0; }
#define YY_CURRENT_BUFFER (yy_current_buffer ? yy_current_buffer : NULL)
#define YY_CURRENT_BUFFER_LVALUE yy_current_buffer
#define YY_FLUSH_BUFFER yy_flush_buffer(yy_current_buffer)
#define YY_NEW_FILE yyrestart(yyin)
#define yy_new_buffer yy_create_buffer
#define yyconst const
#define YY_NULL 0
#define YY_END_OF_BUFFER_CHAR 0
#if YY_USES_REJECT
#define REJECT { yy_act = yy_reject_match(); goto yy_run_action; }
#endif
