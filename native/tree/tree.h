/*
 * Editing trees. The caller has checked names, characters and places. A function that fails for
 * want of memory returns NULL or false, and leaves every node where it was.
 *
 * Two invariants hold between calls:
 * - A name's `ns` is the declaration in scope for its prefix, so an unattached subtree points at
 *   nothing outside itself. An element in no namespace has no default namespace in scope.
 * - An entity reference does not point at its declaration, which is looked up by name.
 */
#pragma once

#include <libxml/tree.h>

#include "core/document.h"

/* Elements, and the markers that XInclude makes of them, have attributes and namespaces. */
static inline bool has_tag(const xmlNode *node) {
    return node->type == XML_ELEMENT_NODE || node->type == XML_XINCLUDE_START ||
           node->type == XML_XINCLUDE_END;
}

static inline bool is_document(const xmlNode *node) {
    return node->type == XML_DOCUMENT_NODE || node->type == XML_HTML_DOCUMENT_NODE;
}

xmlDoc *tree_new_document(void);

/* An unattached node. The `text` of an element or attribute becomes its child. */
xmlNode *tree_new_node(xmlDoc *doc, int type, const xmlChar *name, const xmlChar *text);

/* Links an unattached node before `before`, or last. It neither merges text nor minds namespaces.
 */
void tree_link(xmlNode *node, xmlNode *parent, xmlNode *before);

/* Moves a node within its document and keeps its namespaces. With no `parent`, it detaches it. */
bool tree_move(xmlNode *node, xmlNode *parent, xmlNode *before);

/* The element must not have it yet. `last` is its last attribute, or NULL. */
xmlAttr *tree_add_attribute(xmlNode *element, xmlAttr *last, const xmlChar *local_name,
                            const xmlChar *prefix, const xmlChar *uri, const xmlChar *value);

void tree_drop_external_subset(xmlDoc *doc);

/* A zeroed one stands for none. */
typedef struct {
    xmlNode *doctype, *next;
} HiddenDoctype;

/* Takes the DOCTYPE out of the tree, where XPath's axes would enter it. It still declares IDs. */
HiddenDoctype doctype_hide(xmlDoc *doc);
void doctype_restore(HiddenDoctype hidden);

/* Unlinks and frees a node. */
void tree_erase(xmlNode *node);

/*
 * An unattached deep copy in `doc`, which declares the namespaces that it needs and keeps each
 * node's position and file. `node` is neither an attribute nor a document.
 */
xmlNode *tree_copy(const xmlNode *node, xmlDoc *doc);
