/* ---- The memo: linear time for every set of rules ----------------------------------------- */

/* A run of the automaton can go far past the end of its symbol, and the runs for the next
 * symbols can go the same way again: with the rules `x` and `x+!`, a row of x takes quadratic
 * time. So a long run leaves its outcome at every yy_stride-th place that it passed, under the
 * state it was in. A later run that comes there in that state takes the outcome and stops
 * (after Reps, 1998). Short runs leave nothing, so most scanners never allocate the memo. */
#ifndef YY_STRIDE
#define YY_STRIDE 16 /* a power of two */
#endif
static size_t yy_stride = YY_STRIDE;

/* The outcome of a run: the last rule that it accepted, or 0, and the length of that match. */
struct yy_outcome {
    int rule;
    size_t length;
};

/* A slot of the hash table. Places are offsets in the current buffer. */
struct yy_memo_slot {
    size_t place;
    size_t match_end;
    yy_cell state; /* 0 in a free slot */
    yy_cell rule;
};

static struct yy_memo_slot *yy_memo;
static size_t yy_memo_count, yy_memo_capacity;
/* The memo speaks only of the text from the floor up to the horizon. */
static char *yy_memo_floor = yy_no_text;
static char *yy_memo_horizon = yy_no_text;

static void yy_forget_runs(void)
{
    yy_memo = (struct yy_memo_slot *) yy_discard(yy_memo, &yy_memo_capacity);
    yy_memo_count = 0;
    yy_stride = YY_STRIDE;
    yy_memo_floor = yy_memo_horizon = yy_current_buffer ? yy_current_buffer->base : yy_no_text;
}

/* Text that an action gives back may differ from the text that was scanned. */
static void yy_distrust_scanned_text(void)
{
    if (yy_memo_floor < yy_cursor)
        yy_memo_floor = yy_cursor;
}

/* The place of the byte `offset` bytes after the cursor. */
YY_INLINE size_t yy_place_of(size_t offset)
{
    return (size_t) (yy_cursor - yy_current_buffer->base) + offset;
}

YY_INLINE int yy_is_checkpoint(size_t offset)
{
    return (yy_place_of(offset) & (yy_stride - 1)) == 0 && yy_cursor + offset >= yy_memo_floor;
}

/* The slot of `state` at `place`, or the free slot where it belongs. */
static struct yy_memo_slot *yy_find_slot(size_t state, size_t place)
{
    uint64_t hash = ((uint64_t) place * 0x1003F + state) * UINT64_C(0x9E3779B97F4A7C15);
    size_t index = (size_t) (hash >> 32);

    for (;; index++) {
        struct yy_memo_slot *slot = &yy_memo[index & (yy_memo_capacity - 1)];
        if (!slot->state || (slot->state == state && slot->place == place))
            return slot;
    }
}

/* Makes room in a table that is half full. If runs in many states have left more outcomes than
 * the text has bytes, every other checkpoint goes. So the memory is linear in the text whatever
 * the automaton, and the stride stays near the number of states. */
static void yy_rebuild_memo(void)
{
    struct yy_memo_slot *old_slots = yy_memo;
    size_t old_capacity = yy_memo_capacity, index;

    if (yy_memo_count > (size_t) (yy_memo_horizon - yy_current_buffer->base))
        yy_stride *= 2;
    for (index = 0; index < old_capacity; index++)
        if (old_slots[index].state && old_slots[index].place % yy_stride != 0) {
            old_slots[index].state = 0;
            yy_memo_count--;
        }
    for (yy_memo_capacity = 64; yy_memo_capacity < 3 * yy_memo_count;)
        yy_memo_capacity *= 2;
    yy_memo = (struct yy_memo_slot *) yy_allocate(yy_memo_capacity * sizeof *yy_memo);
    memset(yy_memo, 0, yy_memo_capacity * sizeof *yy_memo);
    for (index = 0; index < old_capacity; index++)
        if (old_slots[index].state)
            *yy_find_slot(old_slots[index].state, old_slots[index].place) = old_slots[index];
    yy_discard(old_slots, &old_capacity);
}

/* Whether an earlier run was in `state` at `offset`. If so, `rest` is what it found from there. */
YY_INLINE int yy_recall_run(size_t state, size_t offset, struct yy_outcome *rest)
{
    struct yy_memo_slot *slot;

    if (yy_cursor + offset >= yy_memo_horizon || !yy_is_checkpoint(offset))
        return 0;
    slot = yy_find_slot(state, yy_place_of(offset));
    if (!slot->state)
        return 0;
    rest->rule = (int) slot->rule;
    rest->length = slot->match_end - yy_place_of(0);
    return 1;
}

/* Repeats the run that went from `state` at `offset` up to `reach`, and leaves its outcome at
 * the checkpoints from `useful` on. */
static void yy_record_run(size_t state, size_t offset, size_t useful, size_t reach,
                          struct yy_outcome outcome)
{
    if (reach <= useful + 2 * yy_stride)
        return;
    for (; offset < reach; state = yy_step(state, yy_cursor[offset++])) {
        struct yy_memo_slot *slot;

        if (offset < useful || !yy_is_checkpoint(offset))
            continue;
        if (2 * yy_memo_count >= yy_memo_capacity)
            yy_rebuild_memo();
        slot = yy_find_slot(state, yy_place_of(offset));
        yy_memo_count += !slot->state;
        slot->state = (yy_cell) state;
        slot->place = yy_place_of(offset);
        slot->rule = (yy_cell) (offset <= outcome.length ? outcome.rule : 0);
        slot->match_end = yy_place_of(outcome.length);
        if (yy_memo_horizon <= yy_cursor + offset)
            yy_memo_horizon = yy_cursor + offset + 1;
    }
}
