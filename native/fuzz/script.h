/* The tree target's state: two documents, and the bytes that say what to do with them. */
#pragma once

#include "fuzz/fuzz.h"
#include "tree/tree.h"

enum { DOCUMENT_COUNT = 2, MOST_TOPS = 32 };

typedef struct {
    /* The documents, and after them the unattached nodes. */
    xmlNode *tops[MOST_TOPS];
    size_t top_count;
    Part rest;
} Script;

/* The next byte, modulo `count`. 0 after the last. */
static inline size_t choose(Script *script, size_t count) {
    if (script->rest.size == 0) return 0;
    script->rest.size--;
    return *script->rest.data++ % count;
}

#define CHOOSE(script, array) ((array)[choose(script, COUNT(array))])

static inline xmlNode *top_of(xmlNode *node) {
    while (node->parent) node = node->parent;
    return node;
}

/* edits.c */
xmlNode *choose_node(Script *script);
void edit(Script *script, xmlNode *node);

/* queries.c */
void select_nodes(Script *script, xmlNode *node);
void query(Script *script, xmlNode *node);
