/* The allocator behind libxml2 and our own code. */
#include "core/memory.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "core/arena.h"
#include "host.h"

static size_t live_bytes;

#ifdef XW_DEBUG
/* Freed blocks wait here, poisoned, so that a stale pointer finds no other object in its place. */
enum { QUARANTINE = 1 << 14, POISON = 0xDD, SMALLEST = 8 };
static void *quarantine[QUARANTINE];
static size_t quarantine_next;
static unsigned allocations_until_failure;

static bool must_fail(void) {
    return allocations_until_failure != 0 && --allocations_until_failure == 0;
}

static bool is_poison(const unsigned char *bytes, size_t size) {
    while (size > 0 && bytes[size - 1] == POISON) size--;
    return size == 0;
}

static void *acquire(size_t size) {
    void *block = malloc(size < SMALLEST ? SMALLEST : size);
    if (block) memset(block, 0xCD, SMALLEST);
    return block;
}

/* Traps on a double free, and on a write to a block that was freed. */
static void release(void *block) {
    size_t size = malloc_usable_size(block);
    if (is_poison(block, size)) __builtin_trap();
    memset(block, POISON, size);
    void **slot = &quarantine[quarantine_next++ % QUARANTINE];
    if (*slot && !is_poison(*slot, malloc_usable_size(*slot))) __builtin_trap();
    free(*slot);
    *slot = block;
}

static void *reacquire(void *block, size_t size) {
    size_t old = malloc_usable_size(block);
    void *moved = acquire(size);
    if (!moved) return NULL;
    memcpy(moved, block, old < size ? old : size);
    release(block);
    return moved;
}
#else
#define must_fail() false
#define acquire malloc
#define release free
#define reacquire realloc
#endif

#if defined(__wasm__) && !defined(XW_DEBUG)
/*
 * A few freed blocks of each small size wait here for the next request, since validators and short
 * parses free and allocate the same ones over and over. More would scatter the nodes of a new tree.
 * Shelf n has the blocks of 8n + 4 bytes, which are the sizes that malloc makes.
 */
enum { SHELVES = 32, MOST_ON_A_SHELF = 16, LARGE = 1 << 16 };

static struct {
    void *first;
    unsigned count;
} shelves[SHELVES];

static inline void *take_from_shelf(size_t shelf) {
    void *block = shelves[shelf].first;
    shelves[shelf].first = *(void **) block;
    shelves[shelf].count--;
    return block;
}

static inline void *reuse(size_t size) {
    if (size >= LARGE) {
        /* A waiting block may be all that keeps two free ranges apart. */
        for (size_t shelf = 0; shelf < SHELVES; shelf++)
            while (shelves[shelf].first) free(take_from_shelf(shelf));
        return NULL;
    }
    size_t shelf = size <= 12 ? 1 : (size + 3) / 8;
    if (shelf >= SHELVES || !shelves[shelf].first) return NULL;
    live_bytes += 8 * shelf + 4;
    return take_from_shelf(shelf);
}

static inline bool shelve(void *block, size_t size) {
    size_t shelf = size / 8;
    if (shelf >= SHELVES || size % 8 != 4 || shelves[shelf].count == MOST_ON_A_SHELF) return false;
    *(void **) block = shelves[shelf].first;
    shelves[shelf].first = block;
    shelves[shelf].count++;
    return true;
}
#else
#define reuse(size) NULL
#define shelve(block, size) false
#endif

/*
 * In the debug build, makes the nth allocation from now fail; 0 makes none fail. Returns how many
 * were still to go, so 0 after a failure.
 */
XW_EXPORT unsigned memory_fail_allocation(unsigned nth) {
#ifdef XW_DEBUG
    unsigned left = allocations_until_failure;
    allocations_until_failure = nth;
    return left;
#else
    return nth;
#endif
}

static void *counted(void *block) {
    if (block) live_bytes += malloc_usable_size(block);
    else host_out_of_memory();
    return block;
}

XW_EXPORT void *memory_allocate(size_t size) {
    void *block = reuse(size);
    return block ? block : counted(must_fail() ? NULL : acquire(size));
}

XW_EXPORT void memory_free(void *block) {
    if (!block || arena_holds(block)) return;
    size_t size = malloc_usable_size(block);
    live_bytes -= size;
    if (!shelve(block, size)) release(block);
}

XW_EXPORT size_t memory_live_bytes(void) {
    return live_bytes;
}

void *memory_resize(void *block, size_t size) {
    if (!block) return memory_allocate(size);
    if (arena_holds(block)) {
        /* The only blocks of an arena that libxml2 resizes are the strings of text nodes. */
        size_t old = strlen(block) + 1;
        void *copy = memory_allocate(size);
        return copy ? memcpy(copy, block, old < size ? old : size) : NULL;
    }
    size_t old = malloc_usable_size(block);
    void *moved = counted(must_fail() ? NULL : reacquire(block, size));
    if (moved) live_bytes -= old;
    return moved;
}

void *memory_zeroed(size_t size) {
    void *block = memory_allocate(size);
    return block ? memset(block, 0, size) : NULL;
}

bool memory_reserve(void *items, size_t *capacity, size_t count, size_t item_size) {
    if (count < *capacity) return true;
    size_t wanted = count < 16 ? 16 : count + count / 2 + 1, bytes;
    if (wanted <= count || __builtin_mul_overflow(wanted, item_size, &bytes)) return counted(NULL);
    void *moved = memory_resize(*(void **) items, bytes);
    if (!moved) return false;
    *(void **) items = moved;
    *capacity = wanted;
    return true;
}

enum { SCRATCH_SIZE = 1 << 12 };
XW_NAMED(SCRATCH_SIZE);

/* Room for the host's short arguments, so that they need no allocation. */
XW_EXPORT void *memory_scratch(void) {
    static char scratch[SCRATCH_SIZE];
    return scratch;
}
