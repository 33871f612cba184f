/* The DOCTYPE, and what the tree takes from the DTD: entities and default attributes. */
#include <libxml/entities.h>
#include <libxml/valid.h>

#include "tree/tree.h"

/* An unattached DOCTYPE. */
XW_EXPORT xmlDtd *doctype_new(xmlDoc *doc, const xmlChar *name) {
    xmlDtd *doctype = xmlNewDtd(NULL, name, NULL, NULL);
    if (doctype) doctype->doc = doc;
    return doctype;
}

static void collect(void *notation, void *end, const xmlChar *name) {
    (void) name;
    *(*(void ***) end)++ = notation;
}

/* An owned array that ends in NULL. Notations are not among a subset's children. */
XW_EXPORT xmlNotation **doctype_notations(const xmlDtd *subset) {
    size_t count = subset->notations ? (size_t) xmlHashSize(subset->notations) : 0;
    xmlNotation **all = memory_zeroed((count + 1) * sizeof *all), **end = all;
    if (all) xmlHashScan(subset->notations, collect, &end);
    return all;
}

/* Borrowed, or NULL. The names of `element` and the attribute are qualified and local. */
XW_EXPORT const xmlChar *doctype_default(const xmlDoc *doc, const xmlChar *element,
                                         const xmlChar *prefix, const xmlChar *name) {
    const xmlAttribute *found = xmlGetDtdQAttrDesc(doc->intSubset, element, name, prefix);
    if (!found) found = xmlGetDtdQAttrDesc(doc->extSubset, element, name, prefix);
    return found ? found->defaultValue : NULL;
}

XW_EXPORT bool doctype_declares_attributes(const xmlDoc *doc) {
    return (doc->intSubset && doc->intSubset->attributes) ||
           (doc->extSubset && doc->extSubset->attributes);
}

XW_EXPORT const xmlEntity *reference_entity(const xmlNode *reference) {
    return xmlGetDocEntity(reference->doc, reference->name);
}

typedef bool Visit(xmlNode *reference, const void *data);

/* Returns the first entity reference, in content or an attribute, for which `visit` is true. */
static xmlNode *find_reference(xmlNode *top, Visit *visit, const void *data) {
    for (xmlNode *node = top; node; node = node_following(node, top)) {
        if (node->type == XML_ENTITY_REF_NODE && visit(node, data)) return node;
        if (!has_tag(node)) continue;
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
            for (xmlNode *part = attribute->children; part; part = part->next)
                if (part->type == XML_ENTITY_REF_NODE && visit(part, data)) return part;
    }
    return NULL;
}

static bool loosen(xmlNode *reference, const void *unused) {
    (void) unused;
    reference->children = reference->last = NULL;
    reference->content = NULL;
    return false;
}

static void loosen_subset(const xmlDtd *subset) {
    for (xmlNode *node = subset ? subset->children : NULL; node; node = node->next)
        if (node->type == XML_ENTITY_DECL) find_reference(node, loosen, NULL);
}

/*
 * A parsed reference has its declaration as its child. That would dangle when the DTD goes, and
 * leads XPath's axes out of the tree and round in a circle.
 */
XW_EXPORT void references_loosen(xmlDoc *doc) {
    const xmlDtd *internal = doc->intSubset, *external = doc->extSubset;
    if (!(internal && internal->entities) && !(external && external->entities)) return;
    find_reference((xmlNode *) doc, loosen, NULL);
    loosen_subset(internal);
    loosen_subset(external);
}

static bool is_stray(xmlNode *reference, const void *doctype) {
    const xmlEntity *entity = xmlGetPredefinedEntity(reference->name);
    if (!entity && doctype)
        entity = xmlHashLookup(((const xmlDtd *) doctype)->entities, reference->name);
    return !entity || entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY;
}

/* The first reference under `top` that the internal subset `doctype`, or NULL, does not declare. */
XW_EXPORT xmlNode *references_find_stray(xmlNode *top, const xmlDtd *doctype) {
    return top->type == XML_DTD_NODE ? NULL : find_reference(top, is_stray, doctype);
}

HiddenDoctype doctype_hide(xmlDoc *doc) {
    xmlDtd *doctype = doc->intSubset;
    if (!doctype || !doctype->parent) return (HiddenDoctype){0};
    HiddenDoctype hidden = {(xmlNode *) doctype, doctype->next};
    xmlUnlinkNode(hidden.doctype);
    doc->intSubset = doctype;
    return hidden;
}

void doctype_restore(HiddenDoctype hidden) {
    if (hidden.doctype) tree_link(hidden.doctype, (xmlNode *) hidden.doctype->doc, hidden.next);
}
