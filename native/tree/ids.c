#include "tree/ids.h"

#include <libxml/valid.h>
#include <string.h>

/* What `IdIndex.repeated` holds for a value: whether its entry is known to be the first. */
static char SETTLED, UNSETTLED;

xmlAttributeType attribute_declared_type(const xmlAttr *attribute) {
    const xmlNode *element = attribute->parent;
    const xmlDoc *doc = attribute->doc;
    xmlChar room[64];
    xmlChar *name =
        xmlBuildQName(element->name, element->ns ? element->ns->prefix : NULL, room, sizeof room);
    const xmlChar *prefix = attribute->ns ? attribute->ns->prefix : NULL;
    const xmlAttribute *found = xmlGetDtdQAttrDesc(doc->intSubset, name, attribute->name, prefix);
    if (!found) found = xmlGetDtdQAttrDesc(doc->extSubset, name, attribute->name, prefix);
    if (name != room && name != element->name) memory_free(name);
    return found ? found->atype : 0;
}

/* Owned, and NULL if the attribute is no ID. Like any ID, an xml:id ignores the spaces around it.
 */
static xmlChar *id_of(IdIndex *index, xmlAttr *attribute) {
    xmlNode *element = attribute->parent;
    if (!element || element->type != XML_ELEMENT_NODE) return NULL;
    int is_id = attribute_kept_type(attribute) == XML_ATTRIBUTE_ID
                    ? true
                    : xmlIsID(attribute->doc, element, attribute);
    char *value = is_id > 0 ? (char *) xmlNodeGetContent((xmlNode *) attribute) : NULL;
    if (is_id && !value) index->is_current = false; /* out of memory */
    if (!value) return NULL;
    size_t start = strspn(value, " "), end = strlen(value);
    while (end > start && value[end - 1] == ' ') end--;
    value[end] = 0;
    return memmove(value, value + start, end + 1 - start);
}

static bool is_attached(const xmlNode *node) {
    while (node->parent) node = node->parent;
    return node == (const xmlNode *) node->doc;
}

/* The index's entry, if the tree still bears it out. */
static xmlAttr *entry_for(IdIndex *index, xmlDoc *doc, const xmlChar *value) {
    xmlAttr *attribute = xmlGetID(doc, value);
    if (!attribute || !is_attached((xmlNode *) attribute)) return NULL;
    xmlChar *now = id_of(index, attribute);
    bool holds = xmlStrEqual(now, value);
    memory_free(now);
    return holds ? attribute : NULL;
}

static bool mark_repeated(IdIndex *index, const xmlChar *value, char *state) {
    if (!index->repeated) index->repeated = xmlHashCreate(0);
    return xmlHashUpdateEntry(index->repeated, value, state, NULL) == 0;
}

/* These two return false when out of memory. The first sees the attributes in document order. */
static bool enter_first(IdIndex *index, xmlAttr *attribute, const xmlChar *value) {
    if (xmlGetID(attribute->doc, value)) return mark_repeated(index, value, &SETTLED);
    return xmlAddIDSafe(attribute, value) >= 0;
}

static bool enter_later(IdIndex *index, xmlAttr *attribute, const xmlChar *value) {
    xmlDoc *doc = attribute->doc;
    const xmlAttr *rival = entry_for(index, doc, value);
    if ((rival && rival != attribute) || xmlHashLookup(index->repeated, value))
        return mark_repeated(index, value, &UNSETTLED);
    if (rival) return true;
    xmlRemoveID(doc, xmlGetID(doc, value));
    return xmlAddIDSafe(attribute, value) >= 0;
}

typedef bool Enter(IdIndex *index, xmlAttr *attribute, const xmlChar *value);

static void visit(IdIndex *index, xmlAttr *attribute, Enter *enter) {
    xmlChar *value = id_of(index, attribute);
    if (value && !enter(index, attribute, value)) index->is_current = false;
    memory_free(value);
}

/* Returns how many nodes it has passed. */
static size_t visit_all(IdIndex *index, xmlNode *top, Enter *enter) {
    size_t count = 0;
    for (xmlNode *node = top; node; node = node_following(node, top), count++)
        if (node->type == XML_ELEMENT_NODE)
            for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
                visit(index, attribute, enter);
    return count;
}

static void rebuild(xmlDoc *doc, IdIndex *index) {
    xmlFreeIDTable(doc->ids);
    xmlHashFree(index->repeated, NULL);
    doc->ids = NULL;
    index->repeated = NULL;
    index->is_current = true;
    index->doctype = doc->intSubset;
    index->scope = index->narrowed_to;
    index->size = visit_all(index, (xmlNode *) doc, enter_first);
}

xmlAttr *xmlApplicationFindID(xmlDoc *doc, const xmlChar *value) {
    Storage *storage = document_storage(doc);
    if (!storage) return NULL;
    IdIndex *index = &storage->ids;
    index->work = 0;
    if (index->is_current && index->doctype == doc->intSubset &&
        index->scope == index->narrowed_to) {
        xmlAttr *found = entry_for(index, doc, value);
        const char *state = xmlHashLookup(index->repeated, value);
        if (!state || (found && state == &SETTLED)) return found;
    }
    rebuild(doc, index);
    return xmlGetID(doc, value);
}

XW_EXPORT void ids_note(xmlNode *node) {
    Storage *storage = node->doc->_private;
    if (!storage || !storage->ids.is_current) return;
    IdIndex *index = &storage->ids;
    if (node->parent && node->parent->type == XML_ATTRIBUTE_NODE) node = node->parent;
    if (node->type == XML_DTD_NODE) index->is_current = false;
    else if (!is_attached(node)) return;
    else if (node->type == XML_ATTRIBUTE_NODE) visit(index, (xmlAttr *) node, enter_later);
    else index->work += visit_all(index, node, enter_later);
    /* Edits without a look-up between them never pay more than one new index costs. */
    if (index->work > index->size) index->is_current = false;
}

void ids_forget(xmlDoc *doc) {
    Storage *storage = doc->_private;
    if (storage) storage->ids.is_current = false;
}

void ids_narrow(xmlDoc *doc, const xmlNode *top) {
    Storage *storage = document_storage(doc);
    if (!storage) return;
    if (storage->ids.scope) storage->ids.is_current = false;
    storage->ids.narrowed_to = top;
}
