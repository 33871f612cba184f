#include "core/pointer_map.h"

#include "core/memory.h"

static bool grow(PointerMap *map) {
    size_t size = map->entries ? 2 * (map->mask + 1) : 32;
    size_t bytes = size > SIZE_MAX / sizeof *map->entries ? SIZE_MAX : size * sizeof *map->entries;
    PointerMap larger = {memory_zeroed(bytes), map->count, size - 1};
    if (!larger.entries) return false;
    for (size_t i = 0; map->entries && i <= map->mask; i++) {
        PointerMapEntry *entry = &map->entries[i];
        if (entry->value) *pointer_map_slot(&larger, entry->a, entry->b, entry->c) = *entry;
    }
    memory_free(map->entries);
    *map = larger;
    return true;
}

void *pointer_map_add(PointerMap *map, const void *a, const void *b, const void *c, void *value) {
    if (!value || (map->count >= map->mask / 2 && !grow(map))) return NULL;
    *pointer_map_slot(map, a, b, c) = (PointerMapEntry){a, b, c, value};
    map->count++;
    return value;
}

void pointer_map_free(PointerMap *map) {
    memory_free(map->entries);
    *map = (PointerMap){0};
}
