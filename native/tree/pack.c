/* Writes a tape (tape.h). Each function has its mirror in unpack.c. */
#include <libxml/entities.h>
#include <string.h>

#include "tree/ids.h"
#include "tree/namespaces.h"
#include "tree/tape.h"

typedef struct {
    LIST(uint8_t) bytes;
    PointerMap numbers; /* of the namespace declarations so far */
    const char *url;    /* of the node before */
    bool failed;
} Packer;

static void put_bytes(Packer *packer, const void *bytes, size_t size) {
    size_t end = packer->bytes.count + size;
    packer->failed =
        packer->failed || !memory_reserve(&packer->bytes.items, &packer->bytes.capacity,
                                          end < size ? SIZE_MAX : end, 1);
    if (packer->failed) return;
    memcpy(packer->bytes.items + packer->bytes.count, bytes, size);
    packer->bytes.count = end;
}

__attribute__((noinline)) static void put(Packer *packer, uint32_t word) {
    put_bytes(packer, &word, sizeof word);
}

__attribute__((noinline)) static void put_string(Packer *packer, const void *string) {
    size_t size = string ? strlen(string) + 1 : 0;
    put(packer, size);
    if (string) put_bytes(packer, string, size);
}

static void put_declaration(Packer *packer, const xmlNs *ns, bool is_implied) {
    put(packer, XML_NAMESPACE_DECL);
    put(packer, is_implied);
    put_string(packer, ns->prefix);
    put_string(packer, ns->href);
    void *number = (void *) (packer->numbers.count + TAPE_FIRST_NS);
    packer->failed |= !pointer_map_add(&packer->numbers, ns, NULL, NULL, number);
}

static void put_namespace(Packer *packer, const xmlNode *node) {
    if (!node->ns) put(packer, TAPE_NO_NS);
    else if (node->ns == node->doc->oldNs) put(packer, TAPE_XML_NS);
    else put(packer, (uintptr_t) pointer_map_get(&packer->numbers, node->ns, NULL, NULL));
}

static void put_list(Packer *packer, const xmlNode *first);

static void put_tag(Packer *packer, const xmlNode *element, bool is_top) {
    for (const xmlNs *ns = element->nsDef; ns; ns = ns->next)
        if (!is_top || !is_implied(ns)) put_declaration(packer, ns, is_implied(ns));
    if (is_top) {
        Needs needs = {0};
        packer->failed |= !needs_survey(&needs, element);
        for (size_t i = 0; i < needs.outer.count; i++)
            put_declaration(packer, needs.outer.items[i], true);
        needs_free(&needs);
    }
    put(packer, TAPE_END);
    put_namespace(packer, element);
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        put_string(packer, attribute->name);
        put_namespace(packer, (const xmlNode *) attribute);
        put(packer, attribute_kept_type(attribute));
        put_list(packer, attribute->children);
    }
    put_string(packer, NULL);
}

static void put_node(Packer *packer, const xmlNode *node, bool is_top) {
    bool has_name = has_tag(node) || node->type == XML_PI_NODE || node->type == XML_ENTITY_REF_NODE;
    bool has_content = !has_tag(node) && node->type != XML_ENTITY_REF_NODE;
    put(packer, node->type);
    put_string(packer, has_name ? node->name : NULL);
    put_string(packer, has_content ? node->content : NULL);
    Position at = node_position(node);
    put(packer, at.line);
    put(packer, at.column << 1 | (at.url != packer->url));
    if (at.url != packer->url) put_string(packer, packer->url = at.url);
    if (has_tag(node)) put_tag(packer, node, is_top);
}

/* The parser has bounded how deep groups nest. */
static void put_model(Packer *packer, const xmlElementContent *particle) {
    for (; particle; particle = particle->c2) {
        put(packer, particle->type);
        put(packer, particle->ocur);
        put_string(packer, particle->name);
        put_string(packer, particle->prefix);
        put_model(packer, particle->c1);
    }
    put(packer, TAPE_END);
}

static void put_element_declaration(Packer *packer, const xmlElement *element) {
    put(packer, XML_ELEMENT_DECL);
    put_string(packer, element->name);
    put_string(packer, element->prefix);
    put(packer, element->etype);
    put_model(packer, element->content);
}

static void put_attribute_declaration(Packer *packer, const xmlAttribute *attribute) {
    put(packer, XML_ATTRIBUTE_DECL);
    put_string(packer, attribute->elem);
    put_string(packer, attribute->name);
    put_string(packer, attribute->prefix);
    put_string(packer, attribute->defaultValue);
    put(packer, attribute->atype);
    put(packer, attribute->def);
    for (const xmlEnumeration *choice = attribute->tree; choice; choice = choice->next)
        put_string(packer, choice->name);
    put_string(packer, NULL);
}

static void put_entity(Packer *packer, const xmlEntity *entity) {
    put(packer, XML_ENTITY_DECL);
    put_string(packer, entity->name);
    put_string(packer, entity->ExternalID);
    put_string(packer, entity->SystemID);
    put_string(packer, entity->content);
    put(packer, entity->etype);
    put_string(packer, entity->orig);
    put_string(packer, entity->URI);
    put_list(packer, entity->children);
}

static void put_notation(void *payload, void *packer, const xmlChar *name) {
    const xmlNotation *notation = payload;
    put(packer, XML_NOTATION_NODE);
    put_string(packer, name);
    put_string(packer, notation->PublicID);
    put_string(packer, notation->SystemID);
}

static void put_dtd(Packer *packer, const xmlDtd *dtd) {
    put(packer, XML_DTD_NODE);
    put_string(packer, dtd->name);
    put_string(packer, dtd->ExternalID);
    put_string(packer, dtd->SystemID);
    put_string(packer, dtd->subsetText);
    xmlHashScan(dtd->notations, put_notation, packer);
    put_list(packer, dtd->children);
}

static void put_document(Packer *packer, const xmlDoc *doc) {
    put(packer, doc->type);
    put(packer, (uint32_t) doc->standalone);
    put(packer, (uint32_t) doc->properties);
    put_string(packer, doc->version);
    put_string(packer, doc->encoding);
    put_string(packer, doc->URL);
    put_list(packer, doc->children);
    if (doc->extSubset && doc->extSubset != doc->intSubset) put_dtd(packer, doc->extSubset);
    else put(packer, TAPE_END);
}

/* An element's children follow it, up to a TAPE_END. */
static void put_subtree(Packer *packer, const xmlNode *top) {
    for (const xmlNode *node = top; !packer->failed; node = node->next) {
        put_node(packer, node, node == top);
        while (node->type == XML_ELEMENT_NODE && node->children)
            put_node(packer, node = node->children, false);
        for (;; node = node->parent) {
            if (node->type == XML_ELEMENT_NODE) put(packer, TAPE_END);
            if (node == top) return;
            if (node->next) break;
        }
    }
}

static void put_any(Packer *packer, const void *item) {
    const xmlNode *node = item;
    if (is_document(node)) put_document(packer, item);
    else if (node->type == XML_DTD_NODE) put_dtd(packer, item);
    else if (node->type == XML_ELEMENT_DECL) put_element_declaration(packer, item);
    else if (node->type == XML_ATTRIBUTE_DECL) put_attribute_declaration(packer, item);
    else if (node->type == XML_ENTITY_DECL) put_entity(packer, item);
    else put_subtree(packer, node);
}

static void put_list(Packer *packer, const xmlNode *first) {
    for (const xmlNode *node = first; node; node = node->next) put_any(packer, node);
    put(packer, TAPE_END);
}

XW_EXPORT uint8_t *tree_pack(const xmlNode *node) {
    Packer packer = {0};
    put(&packer, 0);
    put_any(&packer, node);
    pointer_map_free(&packer.numbers);
    if (!packer.failed) return memcpy(packer.bytes.items, &packer.bytes.count, sizeof(uint32_t));
    memory_free(packer.bytes.items);
    return NULL;
}

xmlNode *tree_copy(const xmlNode *node, xmlDoc *doc) {
    uint8_t *tape = tree_pack(node);
    xmlNode *copy = tape ? tree_unpack(tape, doc) : NULL;
    memory_free(tape);
    return copy;
}
