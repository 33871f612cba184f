/* Fails the chosen allocation, and shows the blocks of an arena to AddressSanitizer. */
#include <sanitizer/asan_interface.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"

/* A larger block fails, as it does in a heap that is full. */
enum { LARGEST_BLOCK = 1 << 28 };

static bool must_fail(size_t size) {
    bool fails = ++run.allocations == run.failing_allocation || size > LARGEST_BLOCK;
    if (fails && getenv("FUZZ_SHOW_FAILED_ALLOCATION")) __sanitizer_print_stack_trace();
    return fails;
}

/* core/memory.c is compiled to call these two. */
void *fuzz_malloc(size_t size) {
    return must_fail(size) ? NULL : malloc(size);
}

void *fuzz_realloc(void *block, size_t size) {
    return must_fail(size) ? NULL : realloc(block, size);
}

/* Enough to hold all that a run frees. The default of 256 MB only misses the processor's cache. */
const char *__asan_default_options(void) {
    return "quarantine_size_mb=32";
}

bool __real_arena_grow(Arena *arena, size_t size);

/*
 * The linker sends the calls of arena_grow here. A chunk is cut down to what was asked for and the
 * rest is poisoned, so each block has a chunk to itself and a write past it is seen.
 */
bool __wrap_arena_grow(Arena *arena, size_t size) {
    if (has_hardship(SHARED_CHUNKS)) return __real_arena_grow(arena, size);
    arena->chunk_size = 0;
    if (!__real_arena_grow(arena, size)) return false;
    char *end = arena->next + arena_round(size);
    size_t spare = (size_t) (arena->end - end);
    ASAN_POISON_MEMORY_REGION(end, spare);
    arena->size -= spare;
    arena->end = end;
    return true;
}
