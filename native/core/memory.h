#pragma once

#include <libxml/xmlmemory.h>

#include "export.h"

/* These are libxml2's xmlMalloc, xmlRealloc and xmlFree. They count the live bytes. */
void *memory_allocate(size_t size);
void *memory_resize(void *block, size_t size);
void memory_free(void *block);
size_t memory_live_bytes(void);

void *memory_zeroed(size_t size);

/* Makes room in the array `*items` for one item more than `count`. False when out of memory. */
bool memory_reserve(void *items, size_t *capacity, size_t count, size_t item_size);

/* A growable array. A zeroed one is empty. */
#define LIST(Item)                                                                                 \
    struct {                                                                                       \
        Item *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Returns a pointer to a new, uninitialised last item, or NULL when out of memory. */
#define LIST_PUSH(list)                                                                            \
    ((list).count < (list).capacity ||                                                             \
             memory_reserve(&(list).items, &(list).capacity, (list).count, sizeof *(list).items)   \
         ? &(list).items[(list).count++]                                                           \
         : NULL)

#define LIST_LAST(list) (&(list).items[(list).count - 1])
