/*
 * Reads a tape (tape.h). Each function has its mirror in pack.c. Whatever is made is linked at
 * once, so that after a failure, freeing the top frees it all.
 */
#include <libxml/entities.h>
#include <libxml/valid.h>
#include <string.h>

#include "tree/ids.h"
#include "tree/namespaces.h"
#include "tree/tape.h"

typedef struct {
    const uint8_t *at;
    xmlDoc *doc;
    LIST(xmlNs *) namespaces;
    Position position;
    Arena models;
    bool failed; /* from then on the tape reads as zeros, which ends every list */
} Unpacker;

__attribute__((noinline)) static uint32_t take(Unpacker *tape) {
    uint32_t word = 0;
    if (tape->failed) return word;
    memcpy(&word, tape->at, sizeof word);
    tape->at += sizeof word;
    return word;
}

__attribute__((noinline)) static const xmlChar *take_string(Unpacker *tape) {
    size_t size = take(tape);
    tape->at += size;
    return size ? tape->at - size : NULL;
}

static void *checked(Unpacker *tape, void *made) {
    tape->failed |= !made;
    return made;
}

static xmlChar *take_copy(Unpacker *tape) {
    const xmlChar *string = take_string(tape);
    return string ? checked(tape, xmlStrdup(string)) : NULL;
}

static xmlNs *take_namespace(Unpacker *tape, xmlNode *element) {
    uint32_t number = take(tape);
    if (number == TAPE_XML_NS)
        return checked(tape, xmlSearchNs(tape->doc, element, BAD_CAST "xml"));
    return number == TAPE_NO_NS ? NULL : tape->namespaces.items[number - TAPE_FIRST_NS];
}

static void take_list(Unpacker *tape, void *parent);

static void take_tag(Unpacker *tape, xmlNode *element) {
    for (xmlNs **link = &element->nsDef; take(tape) != TAPE_END; link = &(*link)->next) {
        bool is_implied = take(tape);
        const xmlChar *prefix = take_string(tape), *uri = take_string(tape);
        xmlNs **slot = checked(tape, LIST_PUSH(tape->namespaces));
        if (!slot || !checked(tape, *slot = *link = namespace_new(prefix, uri, is_implied))) return;
    }
    element->ns = take_namespace(tape, element);
    xmlAttr *last = NULL;
    for (const xmlChar *name; (name = take_string(tape));) {
        last = checked(tape, tree_add_attribute(element, last, name, NULL, NULL, NULL));
        if (!last) return;
        last->ns = take_namespace(tape, element);
        attribute_keep_type(last, (xmlAttributeType) take(tape));
        take_list(tape, last);
    }
}

static xmlNode *take_node(Unpacker *tape, uint32_t type, xmlNode *parent) {
    const xmlChar *name = take_string(tape), *content = take_string(tape);
    xmlNode *node = checked(tape, tree_new_node(tape->doc, (int) type, name, content));
    if (!node) return NULL;
    if (parent) tree_link(node, parent, NULL);
    tape->position.line = take(tape);
    uint32_t column = take(tape);
    tape->position.column = column >> 1;
    if (column & 1) tape->position.url = (const char *) take_string(tape);
    if (tape->position.line) node_set_position(node, tape->position);
    if (has_tag(node)) take_tag(tape, node);
    return node;
}

static xmlNode *take_subtree(Unpacker *tape, uint32_t type, xmlNode *parent) {
    xmlNode *top = take_node(tape, type, parent);
    for (xmlNode *open = type == XML_ELEMENT_NODE ? top : parent; open != parent;) {
        if (tape->failed) break;
        type = take(tape);
        xmlNode *node = type == TAPE_END ? open->parent : take_node(tape, type, open);
        if (type == TAPE_END || type == XML_ELEMENT_NODE) open = node;
    }
    return top;
}

/* It borrows from the tape, and serves only to be copied. */
static xmlElementContent *take_model(Unpacker *tape) {
    xmlElementContent *first = NULL, **link = &first;
    for (uint32_t type; (type = take(tape)) != TAPE_END; link = &(*link)->c2) {
        *link = checked(tape, arena_zeroed(&tape->models, sizeof **link));
        if (!*link) break;
        (*link)->type = (xmlElementContentType) type;
        (*link)->ocur = (xmlElementContentOccur) take(tape);
        (*link)->name = take_string(tape);
        (*link)->prefix = take_string(tape);
        (*link)->c1 = take_model(tape);
    }
    return first;
}

static void take_element_declaration(Unpacker *tape, xmlDtd *dtd) {
    const xmlChar *name = take_string(tape), *prefix = take_string(tape);
    xmlElementTypeVal type = (xmlElementTypeVal) take(tape);
    xmlElementContent *model = take_model(tape);
    xmlChar *qualified = tape->failed ? NULL : xmlBuildQName(name, prefix, NULL, 0);
    /* If memory ran out as it copied the model, libxml2 would free names that the dictionary owns.
     */
    xmlDict *dictionary = tape->doc->dict;
    tape->doc->dict = NULL;
    checked(tape, xmlAddElementDecl(NULL, dtd, qualified, type, model));
    tape->doc->dict = dictionary;
    if (prefix) memory_free(qualified);
}

static void take_attribute_declaration(Unpacker *tape, xmlDtd *dtd) {
    const xmlChar *element = take_string(tape), *name = take_string(tape);
    const xmlChar *prefix = take_string(tape), *value = take_string(tape);
    xmlAttributeType type = (xmlAttributeType) take(tape);
    xmlAttributeDefault presence = (xmlAttributeDefault) take(tape);
    xmlEnumeration *choices = NULL, **link = &choices;
    for (const xmlChar *choice; (choice = take_string(tape));)
        if (checked(tape, *link = xmlCreateEnumeration(choice))) link = &(*link)->next;
    /* An external subset cannot declare again what the internal one has. */
    if (xmlGetDtdQAttrDesc(tape->doc->intSubset, element, name, prefix))
        xmlFreeEnumeration(choices);
    else
        checked(tape, xmlAddAttributeDecl(NULL, dtd, element, name, prefix, type, presence, value,
                                          choices));
}

static void take_entity(Unpacker *tape, xmlDtd *dtd) {
    const xmlChar *name = take_string(tape), *public_id = take_string(tape);
    const xmlChar *system_id = take_string(tape), *content = take_string(tape);
    xmlEntity *entity;
    xmlAddEntity(tape->doc, dtd == tape->doc->extSubset, name, (int) take(tape), public_id,
                 system_id, content, &entity);
    if (!checked(tape, entity)) return;
    entity->orig = take_copy(tape);
    entity->URI = take_copy(tape);
    take_list(tape, entity);
}

static void take_notation(Unpacker *tape, xmlDtd *dtd) {
    const xmlChar *name = take_string(tape), *public_id = take_string(tape);
    checked(tape, xmlAddNotationDecl(NULL, dtd, name, public_id, take_string(tape)));
}

/* libxml2 adds declarations only to a subset of a document, so for a while the new one is that. */
static xmlDtd *take_dtd(Unpacker *tape, bool is_external) {
    xmlDoc *doc = tape->doc;
    const xmlChar *name = take_string(tape), *public_id = take_string(tape);
    xmlDtd *dtd = checked(tape, xmlNewDtd(NULL, name, public_id, take_string(tape)));
    if (!dtd) return NULL;
    dtd->doc = doc;
    dtd->subsetText = take_copy(tape);
    xmlDtd **subset = is_external ? &doc->extSubset : &doc->intSubset, *before = *subset;
    *subset = dtd;
    take_list(tape, dtd);
    *subset = before;
    return dtd;
}

static xmlDoc *take_document(Unpacker *tape, uint32_t type) {
    xmlDoc *doc = tape->doc = checked(tape, tree_new_document());
    if (!doc) return NULL;
    doc->type = (xmlElementType) type;
    doc->standalone = (int) take(tape);
    doc->properties = (int) take(tape);
    memory_free((xmlChar *) doc->version);
    doc->version = take_copy(tape);
    doc->encoding = take_copy(tape);
    doc->URL = take_copy(tape);
    take_list(tape, doc);
    if (take(tape) != TAPE_END) doc->extSubset = take_dtd(tape, true);
    return doc;
}

static void take_list(Unpacker *tape, void *parent) {
    for (uint32_t type; (type = take(tape)) != TAPE_END;) {
        if (type == XML_ELEMENT_DECL) take_element_declaration(tape, parent);
        else if (type == XML_ATTRIBUTE_DECL) take_attribute_declaration(tape, parent);
        else if (type == XML_ENTITY_DECL) take_entity(tape, parent);
        else if (type == XML_NOTATION_NODE) take_notation(tape, parent);
        else if (type != XML_DTD_NODE) take_subtree(tape, type, parent);
        else {
            xmlNode *doctype = (xmlNode *) take_dtd(tape, false);
            if (doctype) tree_link(doctype, parent, NULL);
        }
    }
}

static xmlNode *unpack(const uint8_t *bytes, xmlDoc *doc, bool is_external_subset) {
    Unpacker tape = {.at = bytes + sizeof(uint32_t), .doc = doc};
    uint32_t type = take(&tape);
    xmlNode *top = !doc                   ? (xmlNode *) take_document(&tape, type)
                   : type == XML_DTD_NODE ? (xmlNode *) take_dtd(&tape, is_external_subset)
                                          : take_subtree(&tape, type, NULL);
    memory_free(tape.namespaces.items);
    arena_free(&tape.models);
    if (!tape.failed) return top;
    if (doc) xmlFreeNode(top);
    else document_free((xmlDoc *) top);
    return NULL;
}

XW_EXPORT xmlNode *tree_unpack(const uint8_t *tape, xmlDoc *doc) {
    return unpack(tape, doc, false);
}

/* Makes a copy of the external subset of `from` the external subset of `doc`. */
XW_EXPORT bool tree_attach_subset(xmlDoc *doc, const xmlDoc *from) {
    uint8_t *tape = tree_pack((const xmlNode *) from->extSubset);
    xmlNode *subset = tape ? unpack(tape, doc, true) : NULL;
    memory_free(tape);
    if (!subset) return false;
    tree_drop_external_subset(doc);
    return doc->extSubset = (xmlDtd *) subset;
}
