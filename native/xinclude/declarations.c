/* What included nodes take from the DTD of their file: the types of attributes, and entities. */
#include <libxml/entities.h>
#include <libxml/valid.h>
#include <string.h>

#include "tree/ids.h"
#include "tree/tape.h"

XW_FIELD(ENTITY_LOCATION, xmlEntity, URI);

static void keep_types(xmlDoc *doc) {
    for (xmlNode *top = (xmlNode *) doc, *node = top; node; node = node_following(node, top)) {
        if (node->type != XML_ELEMENT_NODE) continue;
        for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
            xmlAttributeType type = attribute_declared_type(attribute);
            if (type == XML_ATTRIBUTE_ID || !attribute_kept_type(attribute))
                attribute_keep_type(attribute, type);
        }
    }
}

/* A new document without the DTD, whose attributes keep their types. It has a dictionary of its
 * own, since a large DTD fills that too. */
XW_EXPORT xmlDoc *xinclude_without_dtd(xmlDoc *doc) {
    keep_types(doc);
    xmlDtd *external = doc->extSubset;
    HiddenDoctype hidden = doctype_hide(doc);
    doc->extSubset = NULL;
    xmlNode *copy = tree_copy((xmlNode *) doc, NULL);
    doc->extSubset = external;
    doctype_restore(hidden);
    return (xmlDoc *) copy;
}

XW_EXPORT const xmlEntity *xinclude_entity(const xmlDoc *doc, const xmlChar *name) {
    return xmlGetDocEntity(doc, name);
}

static const xmlNode *external_entity_from(const xmlNode *node) {
    for (; node; node = node->next) {
        if (node->type != XML_ENTITY_DECL) continue;
        const xmlEntity *entity = (const xmlEntity *) node;
        if (entity->SystemID && xmlGetDocEntity(node->doc, node->name) == entity) break;
    }
    return node;
}

/* The next general entity with a system identifier that is in force, in either subset, or NULL. */
XW_EXPORT const xmlNode *xinclude_next_entity(const xmlDoc *doc, const xmlNode *after) {
    const xmlDtd *subset = after ? (const xmlDtd *) after->parent : doc->intSubset;
    if (!subset) return NULL;
    const xmlNode *found = external_entity_from(after ? after->next : subset->children);
    if (found || !doc->extSubset || subset == doc->extSubset) return found;
    return external_entity_from(doc->extSubset->children);
}

typedef LIST(xmlChar) Text;

static bool append(Text *text, const void *part, size_t length) {
    if (!memory_reserve(&text->items, &text->capacity, text->count + length, 1)) return false;
    memcpy(text->items + text->count, part, length);
    text->items[text->count += length] = 0;
    return true;
}

static bool list_reference(Text *names, const xmlNode *node) {
    return node->type != XML_ENTITY_REF_NODE ||
           (append(names, " ", 1) && append(names, node->name, strlen((const char *) node->name)));
}

/* An attribute of no known type may be an ENTITY by the DTD or schema of the whole. */
static bool list_value(Text *names, const xmlAttr *attribute) {
    xmlAttributeType type = attribute_kept_type(attribute);
    if (type && type != XML_ATTRIBUTE_ENTITY && type != XML_ATTRIBUTE_ENTITIES) return true;
    xmlChar *value = xmlNodeGetContent((const xmlNode *) attribute);
    bool ok = value;
    char *rest;
    for (char *word = ok ? strtok_r((char *) value, " ", &rest) : NULL; ok && word;
         word = strtok_r(NULL, " ", &rest)) {
        const xmlEntity *entity = xmlGetDocEntity(attribute->doc, BAD_CAST word);
        if (entity && entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
            ok = append(names, " ", 1) && append(names, word, strlen(word));
    }
    memory_free(value);
    return ok;
}

/*
 * The names of the entities that a node or an entity uses, each after a space, as an owned string.
 * NULL for none.
 */
XW_EXPORT xmlChar *xinclude_entity_names(const xmlNode *top) {
    Text names = {0};
    bool ok = true;
    for (const xmlNode *node = top; ok && node; node = node_following(node, top)) {
        ok = list_reference(&names, node);
        if (node->type != XML_ELEMENT_NODE) continue;
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
            ok = ok && list_value(&names, attribute);
            for (const xmlNode *part = attribute->children; part; part = part->next)
                ok = ok && list_reference(&names, part);
        }
    }
    return names.items;
}

/*
 * Declares another document's entity in the internal subset, unless `doc` has it. Either way it
 * gets the entity's nodes, which a parser makes only for the entities that it meets.
 */
XW_EXPORT void xinclude_add_entity(xmlDoc *doc, const xmlEntity *from, const xmlChar *system_id) {
    xmlEntity *entity = xmlGetDocEntity(doc, from->name);
    if (!entity) {
        xmlAddEntity(doc, false, from->name, from->etype, from->ExternalID, system_id,
                     from->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY ? NULL : from->content,
                     &entity);
        if (!entity) return;
        entity->URI = xmlStrdup(from->URI);
    }
    if (entity->children || entity->etype != XML_INTERNAL_GENERAL_ENTITY) return;
    entity->expandedSize = from->expandedSize;
    for (const xmlNode *child = from->children; child; child = child->next) {
        xmlNode *copy = tree_copy(child, doc);
        if (copy) tree_link(copy, (xmlNode *) entity, NULL);
    }
}

static const xmlNotation *notation_in(const xmlDoc *doc, const xmlChar *name) {
    const xmlNotation *notation = xmlGetDtdNotationDesc(doc->intSubset, name);
    return notation ? notation : xmlGetDtdNotationDesc(doc->extSubset, name);
}

/* Declares the notation of another document's unparsed entity. NULL if nothing was added. */
XW_EXPORT const xmlNotation *xinclude_add_notation(xmlDoc *doc, const xmlEntity *entity) {
    const xmlNotation *notation = notation_in(entity->doc, entity->content);
    if (!notation || notation_in(doc, notation->name)) return NULL;
    return xmlAddNotationDecl(NULL, doc->intSubset, notation->name, notation->PublicID,
                              notation->SystemID);
}

/* The internal subset is saved from its text, so new declarations go there too. */
XW_EXPORT void xinclude_extend_subset(xmlDoc *doc, const xmlChar *declarations) {
    xmlChar *old = doc->intSubset->subsetText;
    xmlChar *text = xmlStrncatNew(old ? old : BAD_CAST "\n", declarations, -1);
    if (!text) return;
    memory_free(old);
    doc->intSubset->subsetText = text;
}
