/*
 * Finds elements by ID. The index is made by the first look-up, and edits then keep it up, so that
 * a loop of look-ups and edits takes linear time.
 *
 * An edit reports only what may have become an ID. What has stopped being one is found out by the
 * look-up, which checks each entry against the tree, and libxml2 drops an attribute that it frees.
 */
#pragma once

#include "core/document.h"

/* The attribute with that ID that comes first in the document, or NULL. XPath's id() calls it. */
xmlAttr *xmlApplicationFindID(xmlDoc *doc, const xmlChar *value);

/* To be called after a node was linked, moved or renamed, or the text of an attribute changed. */
void ids_note(xmlNode *node);

/* To be called when the DTD changes, which says what is an ID. */
void ids_forget(xmlDoc *doc);

/* Says that an unattached subtree stands in for the document's children, or with NULL that none
 * does.
 */
void ids_narrow(xmlDoc *doc, const xmlNode *top);

/* The type that the document's DTD gives an attribute of an element, or 0. */
xmlAttributeType attribute_declared_type(const xmlAttr *attribute);

/* The type that an attribute had in the file that XInclude took it from, or 0. Copies keep it. */
static inline xmlAttributeType attribute_kept_type(const xmlAttr *attribute) {
    return (xmlAttributeType) (uintptr_t) attribute->psvi;
}

static inline void attribute_keep_type(xmlAttr *attribute, xmlAttributeType type) {
    attribute->psvi = (void *) (uintptr_t) type;
}
