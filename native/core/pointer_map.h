/* A hash map from three pointers to one. Names are interned, so their pointers serve as keys. */
#pragma once

#include "export.h"

typedef struct {
    const void *a, *b, *c;
    void *value;
} PointerMapEntry;

/* A zeroed one is empty. */
typedef struct {
    PointerMapEntry *entries;
    size_t count, mask;
} PointerMap;

static inline PointerMapEntry *pointer_map_slot(const PointerMap *map, const void *a, const void *b,
                                                const void *c) {
    uint32_t hash = (uint32_t) (uintptr_t) a * 0x9E3779B1u +
                    (uint32_t) (uintptr_t) b * 0x85EBCA77u + (uint32_t) (uintptr_t) c * 0xC2B2AE3Du;
    for (size_t i = hash ^ hash >> 15;; i++) {
        PointerMapEntry *entry = &map->entries[i & map->mask];
        if (!entry->value || (entry->a == a && entry->b == b && entry->c == c)) return entry;
    }
}

static inline void *pointer_map_get(const PointerMap *map, const void *a, const void *b,
                                    const void *c) {
    return map->entries ? pointer_map_slot(map, a, b, c)->value : NULL;
}

/* The key must be new. Returns `value`, or NULL when that is NULL or memory ran out. */
void *pointer_map_add(PointerMap *map, const void *a, const void *b, const void *c, void *value);
void pointer_map_free(PointerMap *map);
