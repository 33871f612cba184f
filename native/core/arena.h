/*
 * A bump allocator whose blocks are freed all at once. The nodes of a parsed tree live in one.
 *
 * malloc aligns to two words, and an arena's blocks start one word past that. So xmlFree can tell
 * from a pointer alone that it has nothing to do, and libxml2 may edit such a tree like any other.
 */
#pragma once

#include <libxml/xmlstring.h>

#include "export.h"

enum { ARENA_TAG = sizeof(void *), ARENA_STEP = 2 * sizeof(void *) };

/* A zeroed one is empty. */
typedef struct {
    char *next, *end;
    void *chunks;
    size_t size;       /* of all chunks together */
    size_t chunk_size; /* of the next chunk; may be set to the expected total */
} Arena;

static inline bool arena_holds(const void *block) {
    return (uintptr_t) block & ARENA_TAG;
}

static inline size_t arena_round(size_t size) {
    return (size + ARENA_STEP - 1) & ~(size_t) (ARENA_STEP - 1);
}

/* Starts a chunk with at least `size` free bytes. False when out of memory. */
bool arena_grow(Arena *arena, size_t size);

static inline void *arena_allocate(Arena *arena, size_t size) {
    if (size > (size_t) (arena->end - arena->next) && !arena_grow(arena, size)) return NULL;
    void *block = arena->next;
    arena->next += arena_round(size);
    return block;
}

void *arena_zeroed(Arena *arena, size_t size);
xmlChar *arena_string(Arena *arena, const xmlChar *text, size_t length);
void arena_free(Arena *arena);
