/*
 * Keeps the namespace invariant of tree.h. A declaration that we add only because a name needs it
 * is "implied": it goes again when its element moves to where it is not needed. One that the input
 * or the user stated stays.
 */
#pragma once

#include "core/pointer_map.h"
#include "tree/tree.h"

static inline bool is_implied(const xmlNs *ns) {
    return ns->_private;
}

/* Not linked anywhere. */
xmlNs *namespace_new(const xmlChar *prefix, const xmlChar *uri, bool is_implied);

/* The declaration of `prefix` in scope at `node`. NULL when there is none, or it is xmlns="". */
xmlNs *namespace_find(const xmlNode *node, const xmlChar *prefix);

/*
 * Makes `prefix` mean `uri` at `element`, and gives the declaration in `*bound`, or NULL for an
 * empty `uri`. Descendants keep their namespaces. The element's own names that have the prefix
 * follow it.
 */
bool namespace_bind(xmlNode *element, const xmlChar *prefix, const xmlChar *uri, bool is_stated,
                    xmlNs **bound);

/* Rebinds a subtree's names for its place under `parent`, which may be NULL. */
bool namespaces_prepare_move(xmlNode *node, const xmlNode *parent);

/* What a subtree needs from its surroundings. Its top's implied declarations count among those. */
typedef struct {
    LIST(xmlNs *) outer;
    PointerMap seen; /* each declaration that it holds or uses, to itself */
    bool needs_no_default;
} Needs;

/* `needs` starts zeroed, and is to be freed whatever the result. */
bool needs_survey(Needs *needs, const xmlNode *top);
void needs_free(Needs *needs);
