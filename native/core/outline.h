/*
 * The elements of a parsed tree, in document order. In a large tree each node that a search visits
 * is a miss of the processor's cache, and here a search reads only the nodes that have its name.
 *
 * The builder makes it, and the first edit drops it. While it lasts, equal names are one pointer.
 */
#pragma once

#include <libxml/tree.h>

#include "core/memory.h"

typedef struct {
    const xmlChar *name;
    xmlNode *element;
    uint32_t size; /* the entries of the subtree, this one included; 0 until the element ends */
} OutlineEntry;

typedef LIST(OutlineEntry) Outline;

/* An element's `psvi` holds the number of its entry. False when out of memory. */
static inline bool outline_open(Outline *outline, xmlNode *element) {
    element->psvi = (void *) outline->count;
    OutlineEntry *entry = LIST_PUSH(*outline);
    if (entry) *entry = (OutlineEntry){element->name, element, 0};
    return entry;
}

/* NULL for a node that has none. libxml2's validators write to `psvi` too, so it is not trusted. */
static inline OutlineEntry *outline_entry(const Outline *outline, const xmlNode *node) {
    size_t number = node->type == XML_ELEMENT_NODE ? (size_t) node->psvi : SIZE_MAX;
    bool is_listed = number < outline->count && outline->items[number].element == node;
    return is_listed ? &outline->items[number] : NULL;
}

static inline void outline_close(Outline *outline, const xmlNode *element) {
    OutlineEntry *entry = outline_entry(outline, element);
    if (entry) entry->size = (uint32_t) (outline->items + outline->count - entry);
}
