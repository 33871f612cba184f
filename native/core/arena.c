#include "core/arena.h"

#include <string.h>

#include "core/memory.h"

enum { SMALLEST_CHUNK = 1 << 10, LARGEST_CHUNK = 1 << 20 };

bool arena_grow(Arena *arena, size_t size) {
    size_t room = arena->chunk_size;
    if (room < SMALLEST_CHUNK) room = SMALLEST_CHUNK;
    if (room > LARGEST_CHUNK) room = LARGEST_CHUNK;
    if (room < size) room = size;
    room = arena_round(room);
    /* A chunk's first word links it to the one before, and gives the blocks their tag. */
    void **chunk = memory_allocate(size > SIZE_MAX / 2 ? SIZE_MAX : ARENA_TAG + room);
    if (!chunk) return false;
    *chunk = arena->chunks;
    arena->chunks = chunk;
    arena->next = (char *) chunk + ARENA_TAG;
    arena->end = arena->next + room;
    arena->size += room;
    arena->chunk_size = arena->size / 2;
    return true;
}

void *arena_zeroed(Arena *arena, size_t size) {
    void *block = arena_allocate(arena, size);
    return block ? memset(block, 0, size) : NULL;
}

xmlChar *arena_string(Arena *arena, const xmlChar *text, size_t length) {
    xmlChar *copy = arena_allocate(arena, length + 1);
    if (!copy) return NULL;
    memcpy(copy, text, length);
    copy[length] = 0;
    return copy;
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        void **chunk = arena->chunks;
        arena->chunks = *chunk;
        memory_free(chunk);
    }
    *arena = (Arena){0};
}
