/* The frame of a peer written in C. The peer defines `scan`, which calls EMIT for each symbol.
 *
 * With -DSTORE, `peer FILE` keeps each symbol's class and end. It prints the seconds that this
 * takes once the memory is warm, then the number of symbols and their digest.
 * Without it, `peer FILE` prints how many symbols each class has. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct record { uint32_t class, end; };

#ifdef STORE
#define EMIT(kind, offset) (*out++ = (struct record){kind, (uint32_t)(offset)})
#else
static size_t counts[64];
#define EMIT(kind, offset) (counts[kind]++)
#endif

/* `text` is followed by two zero bytes. Returns the end of the records. */
static struct record *scan(char *text, size_t length, struct record *out);

static char *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) exit(2);
    *length = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(*length + 2, 1);
    if (!text || fread(text, 1, *length, file) != *length) exit(2);
    fclose(file);
    return text;
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    size_t length;
    char *text = read_file(arguments[1], &length);
#ifdef STORE
    struct record *records = malloc(length * sizeof *records);
    if (!records) return 2;
    scan(text, length, records);
    struct timespec before, after;
    clock_gettime(CLOCK_MONOTONIC, &before);
    struct record *end = scan(text, length, records);
    clock_gettime(CLOCK_MONOTONIC, &after);
    uint64_t digest = 0;
    for (struct record *record = records; record < end; record++)
        digest = (digest * 31 + record->class) * 31 + record->end;
    printf("%.9f\n", (after.tv_sec - before.tv_sec) + (after.tv_nsec - before.tv_nsec) / 1e9);
    printf("%td symbols, digest %" PRIu64 "\n", end - records, digest);
#else
    scan(text, length, NULL);
    for (int class = 0; class < 64; class++)
        if (counts[class]) printf("%d %zu\n", class, counts[class]);
#endif
    return 0;
}
