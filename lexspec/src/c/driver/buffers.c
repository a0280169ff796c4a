/* ---- Buffers: where the text comes from --------------------------------------------------- */

/* A NUL follows the text of every buffer. This sentinel stops the automaton, so the scanning
 * loop needs no test for the end:
 *
 *     base          yy_symbol        yy_cursor             yy_limit
 *     |  scanned    |  yytext        |  still to scan      |NUL|  free  |
 *
 * While an action runs, another NUL ends yytext, and yy_held keeps the byte that it hides. */
struct yy_buffer_state {
    FILE *yy_input_file;
    char *base;
    size_t capacity;       /* without the sentinel */
    int owns_base;         /* not so under yy_scan_buffer */
    int is_refilled;       /* a string is not */
    int is_fresh;          /* nothing is read yet, so an assignment to yyin still counts */
    int has_ended;         /* a terminal would not report its end a second time */
    int yy_is_interactive; /* negative until someone says, or the file is asked */
    /* For the current buffer, these three live in the variables below. */
    char *cursor;
    char *limit;
    int at_line_start;
};

static char yy_no_text[1];
static YY_BUFFER_STATE yy_current_buffer;
static char *yy_symbol = yy_no_text;
static char *yy_cursor = yy_no_text;
static char *yy_limit = yy_no_text;
static char yy_held;
static int yy_at_line_start = 1;

/* The buffers that yypush_buffer_state has set aside. */
static YY_BUFFER_STATE *yy_waiting_buffers;
static size_t yy_waiting_count, yy_waiting_capacity;

static void yy_forget_runs(void);

/* Makes yytext and yyleng describe the text from yy_symbol to yy_cursor. An array already
 * holds the first `known` bytes. */
YY_INLINE void yy_show_symbol(size_t known)
{
    yyleng = (int) (yy_cursor - yy_symbol);
#if YY_TEXT_IS_ARRAY
    yy_copy_to_array(known);
#else
    (void) known;
    yytext = yy_symbol;
#endif
}

/* ANCHOR: hold */
/* Goes on at `place`, and ends the text before it with a NUL. */
YY_INLINE void yy_hold_at(char *place)
{
    yy_cursor = place;
    yy_held = *place;
    *place = '\0';
}
/* ANCHOR_END: hold */

/* Moves yy_symbol and all after it to `offset` in the current buffer, which first grows to
 * `capacity` if it is smaller. */
static void yy_move_text(size_t offset, size_t capacity)
{
    YY_BUFFER_STATE buffer = yy_current_buffer;
    char *old_base = buffer->base;
    size_t scanned = (size_t) (yy_cursor - yy_symbol);
    size_t kept = (size_t) (yy_limit - yy_symbol);

    if (capacity > buffer->capacity) {
        if (kept > INT_MAX / 2)
            yy_give_up("the scanner met a symbol that is too long for yyleng");
        buffer->base = (char *) yy_allocate(capacity + 1);
        buffer->capacity = capacity;
    }
    memmove(buffer->base + offset, yy_symbol, kept + 1);
    if (buffer->base != old_base) {
        if (buffer->owns_base)
            yyfree(old_base);
        buffer->owns_base = 1;
    }
    yy_symbol = buffer->base + offset;
    yy_cursor = yy_symbol + scanned;
    yy_limit = yy_symbol + kept;
#if !YY_TEXT_IS_ARRAY
    yytext = yy_symbol;
#endif
    yy_forget_runs();
}

/* Reads more text behind yy_limit; returns whether there was any. Text moves only when half
 * the buffer is used, and then fills at most a quarter, so moving takes linear time in all. */
static int yy_refill(void)
{
    YY_BUFFER_STATE buffer = yy_current_buffer;
    int count;

    if (!buffer->is_refilled || buffer->has_ended)
        return 0;
    if (buffer->is_fresh) {
        if (!yyin)
            yyin = stdin;
        buffer->yy_input_file = yyin;
        buffer->is_fresh = 0;
    }
    if ((size_t) (yy_limit - buffer->base) >= buffer->capacity / 2)
        yy_move_text(0, 4 * (size_t) (yy_limit - yy_symbol) + 2);
    count = yy_call_input_macro(yy_limit, buffer->capacity - (size_t) (yy_limit - buffer->base));
    buffer->has_ended = count <= 0;
    if (count > 0)
        yy_limit += count;
    *yy_limit = '\0';
    return count > 0;
}

/* Fills the variables above from the current buffer, which may be null. */
static void yy_load_buffer_state(void)
{
    YY_BUFFER_STATE buffer = yy_current_buffer;

    yy_symbol = yy_cursor = buffer ? buffer->cursor : yy_no_text;
    yy_limit = buffer ? buffer->limit : yy_no_text;
    yy_at_line_start = buffer ? buffer->at_line_start : 1;
    yy_held = *yy_cursor;
    if (buffer)
        yyin = buffer->yy_input_file;
    yy_forget_runs();
}

/* Makes `buffer` the current one. The old one is not touched. */
static void yy_enter_buffer(YY_BUFFER_STATE buffer)
{
    yy_current_buffer = buffer;
    yy_load_buffer_state();
}

void yy_switch_to_buffer(YY_BUFFER_STATE buffer)
{
    if (buffer == yy_current_buffer)
        return;
    if (yy_current_buffer) {
        *yy_cursor = yy_held;
        yy_current_buffer->cursor = yy_cursor;
        yy_current_buffer->limit = yy_limit;
        yy_current_buffer->at_line_start = yy_at_line_start;
    }
    yy_enter_buffer(buffer);
}

/* The current buffer; if there is none, a new one on yyin. */
static YY_BUFFER_STATE yy_require_buffer(void)
{
    if (!yy_current_buffer)
        yy_enter_buffer(yy_create_buffer(yyin, yy_default_capacity()));
    return yy_current_buffer;
}

/* A buffer whose text is the `length` bytes at `base`. */
static YY_BUFFER_STATE yy_wrap_text(char *base, size_t length, size_t capacity)
{
    YY_BUFFER_STATE buffer = (YY_BUFFER_STATE) yy_allocate(sizeof *buffer);

    memset(buffer, 0, sizeof *buffer);
    buffer->base = buffer->cursor = base;
    buffer->limit = base + length;
    *buffer->limit = '\0';
    buffer->capacity = capacity;
    buffer->is_fresh = buffer->at_line_start = 1;
    buffer->yy_is_interactive = -1;
    return buffer;
}

YY_BUFFER_STATE yy_create_buffer(FILE *file, int size)
{
    size_t capacity = size > 2 ? (size_t) size : 2;
    YY_BUFFER_STATE buffer = yy_wrap_text((char *) yy_allocate(capacity + 1), 0, capacity);

    buffer->yy_input_file = file;
    buffer->owns_base = buffer->is_refilled = 1;
    return buffer;
}

YY_BUFFER_STATE yy_scan_buffer(char *base, yy_size_t size)
{
    if (size < 2 || base[size - 2] != '\0' || base[size - 1] != '\0')
        return NULL;
    yy_switch_to_buffer(yy_wrap_text(base, size - 2, size - 2));
    return yy_current_buffer;
}

YY_BUFFER_STATE yy_scan_bytes(const char *bytes, int length)
{
    size_t size = length > 0 ? (size_t) length : 0;
    char *copy = (char *) yy_allocate(size + 1);

    if (size > 0)
        memcpy(copy, bytes, size);
    yy_switch_to_buffer(yy_wrap_text(copy, size, size));
    yy_current_buffer->owns_base = 1;
    return yy_current_buffer;
}

YY_BUFFER_STATE yy_scan_string(const char *string)
{
    return yy_scan_bytes(string, (int) strlen(string));
}

void yy_flush_buffer(YY_BUFFER_STATE buffer)
{
    if (!buffer)
        return;
    buffer->cursor = buffer->limit = buffer->base;
    *buffer->limit = '\0';
    buffer->has_ended = 0;
    buffer->is_fresh = buffer->at_line_start = 1;
    if (buffer == yy_current_buffer)
        yy_load_buffer_state();
}

static void yy_init_buffer(YY_BUFFER_STATE buffer, FILE *file)
{
    buffer->yy_input_file = file;
    buffer->is_refilled = 1;
    buffer->yy_is_interactive = -1;
    yy_flush_buffer(buffer);
}

void yyrestart(FILE *file)
{
    yy_init_buffer(yy_require_buffer(), file);
}

void yy_delete_buffer(YY_BUFFER_STATE buffer)
{
    if (!buffer)
        return;
    if (buffer == yy_current_buffer)
        yy_enter_buffer(NULL);
    if (buffer->owns_base)
        yyfree(buffer->base);
    yyfree(buffer);
}

void yypush_buffer_state(YY_BUFFER_STATE buffer)
{
    if (!buffer)
        return;
    if (yy_current_buffer) {
        yy_waiting_buffers = (YY_BUFFER_STATE *) yy_reserve(
            yy_waiting_buffers, &yy_waiting_capacity, yy_waiting_count + 1, sizeof buffer);
        yy_waiting_buffers[yy_waiting_count++] = yy_current_buffer;
    }
    yy_switch_to_buffer(buffer);
}

void yypop_buffer_state(void)
{
    if (!yy_current_buffer)
        return;
    yy_delete_buffer(yy_current_buffer);
    if (yy_waiting_count > 0)
        yy_enter_buffer(yy_waiting_buffers[--yy_waiting_count]);
}

/* At the end of the input: asks yywrap whether there is more, and returns its answer. Either
 * way a file is read again next time, since the program may point yyin at another one. */
static int yy_is_all_input_read(void)
{
    YY_BUFFER_STATE ended = yy_current_buffer;

    if (ended->is_refilled) {
        ended->yy_input_file = yyin;
        ended->yy_is_interactive = -1;
        ended->has_ended = 0;
        ended->is_fresh = yy_at_line_start = 1;
    }
    yy_forget_runs();
    if (yy_call_yywrap())
        return 1;
    /* A string that yywrap left in place gives way to yyin. */
    if (yy_require_buffer() == ended && !ended->is_refilled && yy_cursor == yy_limit && yyin)
        yyrestart(yyin);
    return 0;
}
