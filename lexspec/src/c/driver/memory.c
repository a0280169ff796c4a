/* ---- Memory ------------------------------------------------------------------------------- */

#if YY_DEFINES_ALLOC
void *yyalloc(yy_size_t size) { return malloc(size); }
#endif
#if YY_DEFINES_REALLOC
void *yyrealloc(void *block, yy_size_t size) { return realloc(block, size); }
#endif
#if YY_DEFINES_FREE
void yyfree(void *block) { free(block); }
#endif

static void *yy_require_memory(void *block)
{
    if (!block)
        yy_give_up("the scanner is out of memory");
    return block;
}

static void *yy_allocate(size_t size)
{
    return yy_require_memory(yyalloc(size));
}

/* Gives the array `items`, which may be null, room for `count` items of `size` bytes. */
static void *yy_reserve(void *items, size_t *capacity, size_t count, size_t size)
{
    if (count <= *capacity)
        return items;
    *capacity = 2 * count;
    if (!items)
        return yy_allocate(*capacity * size);
    return yy_require_memory(yyrealloc(items, *capacity * size));
}

/* Frees the array `items`, which may be null, and returns null. */
static void *yy_discard(void *items, size_t *capacity)
{
    if (items)
        yyfree(items);
    *capacity = 0;
    return NULL;
}
