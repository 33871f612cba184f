/* What we keep beside an xmlDoc, in its `_private`. */
#pragma once

#include <libxml/hash.h>
#include <libxml/tree.h>

#include "core/arena.h"
#include "core/memory.h"
#include "core/outline.h"
#include "core/report.h"

/* See tree/ids.h. The entries themselves are in the document's `ids`. */
typedef struct {
    bool is_current;
    xmlHashTable *repeated; /* the values that several attributes have had */
    const xmlDtd *doctype;  /* what it was made under */
    const xmlNode *scope, *narrowed_to;
    size_t size, work; /* the nodes that making it passed, and edits since the last look-up */
} IdIndex;

typedef struct {
    Arena arena;
    /* While true, the arena holds every node outside the DTD, and freeing needs no walk. */
    bool all_in_arena;
    Outline outline;
    /* The files that nodes came from. A node's `file` counts them from 1. */
    LIST(const xmlChar *) files;
    xmlHashTable *file_numbers;
    Arena file_names;
    IdIndex ids;
} Storage;

/* Made on first use. NULL when out of memory. */
Storage *document_storage(xmlDoc *doc);

/* NULL unless the whole tree is as it was parsed. */
static inline const Outline *document_outline(const xmlDoc *doc) {
    const Storage *storage = doc ? doc->_private : NULL;
    const Outline *outline = storage && storage->all_in_arena ? &storage->outline : NULL;
    return outline && outline->count && outline->items->size == outline->count ? outline : NULL;
}

/* To be called before an element changes, or anything from outside the arena enters the tree. */
void document_will_change(xmlDoc *doc);

/* In place of xmlFreeDoc. Unattached nodes must be freed first. */
void document_free(xmlDoc *doc);

/* The node after `node` in document order within `top`, or NULL. It enters elements only. */
static inline xmlNode *node_following(const xmlNode *node, const xmlNode *top) {
    if (node->children && (node->type == XML_ELEMENT_NODE || node == top) &&
        node->type != XML_ENTITY_REF_NODE)
        return node->children;
    while (node != top && !node->next) node = node->parent;
    return node == top ? NULL : node->next;
}

/* For the kinds of node that are a whole xmlNode: not attributes, documents or declarations. */
Position node_position(const xmlNode *node);
void node_set_position(xmlNode *node, Position at);
