/*
 * Canonical XML 1.0 and 1.1, and Exclusive XML Canonicalization, of a document or a subtree.
 * libxml2's own recurses, and visits the whole document for each subtree.
 */
#include <stdlib.h>

#include "core/memory.h"
#include "output/output.h"

enum { CANONICAL_1_0, CANONICAL_1_1, CANONICAL_EXCLUSIVE };
XW_NAMED(CANONICAL_1_0);
XW_NAMED(CANONICAL_1_1);
XW_NAMED(CANONICAL_EXCLUSIVE);

/* A declaration that an open element has written, and the URI that it hides. */
typedef struct {
    const xmlNode *element;
    const xmlChar *prefix, *uri, *hidden;
} Declared;

typedef struct {
    Output *out;
    const xmlNode *top, *element;
    int mode;
    const xmlChar *base;
    xmlHashTable *inclusive; /* the prefixes that exclusive mode treats as the others do */
    xmlHashTable *uris;      /* by prefix, as the output has declared them so far */
    LIST(Declared) declared;
    LIST(const xmlAttr *) attributes;
} Canonicalizer;

static void declare(Canonicalizer *c, const xmlChar *prefix, const xmlChar *uri) {
    const xmlChar *current = xmlHashLookup(c->uris, prefix_key(prefix));
    if (xmlStrEqual(uri, current ? current : BAD_CAST "") || xmlStrEqual(prefix, BAD_CAST "xml"))
        return;
    Declared *declared = LIST_PUSH(c->declared);
    if (!declared) return;
    *declared = (Declared){c->element, prefix, uri, current};
    xmlHashUpdateEntry(c->uris, prefix_key(prefix), (void *) uri, NULL);
}

static bool is_relative(const xmlChar *uri) {
    return uri && *uri && (*uri == ':' || uri[strcspn((const char *) uri, ":/?#")] != ':');
}

/* An xmlHashScanner, for a declaration that is in scope whether or not it is used. */
static void offer(void *declaration, void *canonicalizer, const xmlChar *key) {
    Canonicalizer *c = canonicalizer;
    const xmlNs *ns = declaration;
    if (is_relative(ns->href)) output_fault(c->out, FAULT_RELATIVE_NAMESPACE, ns->href);
    if (c->mode != CANONICAL_EXCLUSIVE || xmlHashLookup(c->inclusive, key))
        declare(c, ns->prefix, ns->href);
}

static int by_prefix(const void *a, const void *b) {
    return xmlStrcmp(((const Declared *) a)->prefix, ((const Declared *) b)->prefix);
}

static void write_namespaces(Canonicalizer *c, const xmlNode *element) {
    size_t first = c->declared.count;
    c->element = element;
    if (element == c->top) {
        xmlHashTable *scope = namespaces_in_scope(element);
        xmlHashScan(scope, offer, c);
        xmlHashFree(scope, NULL);
    } else {
        for (xmlNs *ns = element->nsDef; ns; ns = ns->next) offer(ns, c, prefix_key(ns->prefix));
    }
    if (c->mode == CANONICAL_EXCLUSIVE) {
        if (element->ns) declare(c, element->ns->prefix, element->ns->href);
        else declare(c, NULL, BAD_CAST "");
        for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
            if (attribute->ns) declare(c, attribute->ns->prefix, attribute->ns->href);
    }
    qsort(c->declared.items + first, c->declared.count - first, sizeof(Declared), by_prefix);
    for (size_t i = first; i < c->declared.count; i++)
        output_namespace(c->out, c->declared.items[i].prefix, c->declared.items[i].uri,
                         IN_CANONICAL_ATTRIBUTE);
}

/* `name` is NULL for any attribute of the xml namespace. */
static bool is_xml(const xmlAttr *attribute, const char *name) {
    return attribute->ns && xmlStrEqual(attribute->ns->prefix, BAD_CAST "xml") &&
           (!name || xmlStrEqual(attribute->name, BAD_CAST name));
}

static bool is_inherited(const Canonicalizer *c, const xmlAttr *attribute) {
    if (c->mode != CANONICAL_1_1) return c->mode == CANONICAL_1_0 && is_xml(attribute, NULL);
    return is_xml(attribute, "lang") || is_xml(attribute, "space") || is_xml(attribute, "base");
}

static void gather_attributes(Canonicalizer *c, const xmlNode *element) {
    xmlHashTable *seen = element == c->top ? xmlHashCreate(0) : NULL;
    c->attributes.count = 0;
    for (const xmlNode *from = element; is_element(from); from = seen ? from->parent : NULL) {
        for (xmlAttr *attribute = from->properties; attribute; attribute = attribute->next) {
            bool is_nearest = seen && is_inherited(c, attribute) &&
                              xmlHashAdd(seen, attribute->name, attribute) > 0;
            const xmlAttr **slot = from == element || is_nearest ? LIST_PUSH(c->attributes) : NULL;
            if (slot) *slot = attribute;
        }
    }
    xmlHashFree(seen, NULL);
}

static int by_uri_and_name(const void *left, const void *right) {
    const xmlAttr *a = *(const xmlAttr *const *) left, *b = *(const xmlAttr *const *) right;
    int order = xmlStrcmp(a->ns ? a->ns->href : NULL, b->ns ? b->ns->href : NULL);
    return order ? order : xmlStrcmp(a->name, b->name);
}

static void write_start_tag(Canonicalizer *c, const xmlNode *element) {
    Output *out = c->out;
    OUTPUT(out, "<");
    output_name(out, element->ns, element->name);
    write_namespaces(c, element);
    gather_attributes(c, element);
    qsort(c->attributes.items, c->attributes.count, sizeof(xmlAttr *), by_uri_and_name);
    for (size_t i = 0; i < c->attributes.count; i++) {
        const xmlAttr *attribute = c->attributes.items[i];
        if (element != c->top || !c->base || !is_xml(attribute, "base")) {
            output_attribute(out, attribute, IN_CANONICAL_ATTRIBUTE);
        } else if (*c->base) {
            OUTPUT(out, " xml:base=\"");
            output_text(out, c->base, IN_CANONICAL_ATTRIBUTE);
            OUTPUT(out, "\"");
        }
    }
    OUTPUT(out, ">");
}

static void write_end_tag(Canonicalizer *c, const xmlNode *element) {
    output_end_tag(c->out, element);
    for (; c->declared.count > 0 && LIST_LAST(c->declared)->element == element; c->declared.count--)
        xmlHashUpdateEntry(c->uris, prefix_key(LIST_LAST(c->declared)->prefix),
                           (void *) LIST_LAST(c->declared)->hidden, NULL);
}

static void write_tree(Canonicalizer *c, bool with_comments) {
    Output *out = c->out;
    bool is_after_root = false;
    for (const xmlNode *node = c->top;; node = node->next) {
        for (; is_element(node) || is_document(node); node = node->children) {
            if (is_element(node)) write_start_tag(c, node);
            is_after_root |= is_element(node);
            if (!node->children) break;
        }
        if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) {
            output_text(out, node->content, IN_CANONICAL_TEXT);
        } else if (node->type == XML_ATTRIBUTE_NODE) {
            output_attribute(out, (const xmlAttr *) node, IN_CANONICAL_ATTRIBUTE);
        } else if (node->type == XML_ENTITY_REF_NODE) {
            output_fault(out, FAULT_ENTITY_REFERENCE, node->name);
        } else if (node->type == XML_PI_NODE || (node->type == XML_COMMENT_NODE && with_comments)) {
            bool is_outside_root = node != c->top && is_document(node->parent);
            if (is_outside_root && is_after_root) output_newline(out);
            output_leaf(out, node);
            if (is_outside_root && !is_after_root) output_newline(out);
        }
        for (;; node = node->parent) {
            if (is_element(node)) write_end_tag(c, node);
            if (node == c->top) return;
            if (node->next) break;
        }
    }
}

/*
 * Each of the `inclusive` prefixes ends in a space, which this overwrites. The empty one stands for
 * the default namespace. `base`, unless NULL, replaces the xml:base of `top`.
 */
XW_EXPORT void canonical_write(Output *out, const xmlNode *top, int mode, bool with_comments,
                               char *inclusive, const xmlChar *base) {
    Canonicalizer c = {out, top, NULL, mode, base, xmlHashCreate(0), .uris = xmlHashCreate(0)};
    for (char *space; (space = strchr(inclusive, ' ')); inclusive = space + 1) {
        *space = 0;
        xmlHashAdd(c.inclusive, BAD_CAST inclusive, inclusive);
    }
    write_tree(&c, with_comments);
    xmlHashFree(c.inclusive, NULL);
    xmlHashFree(c.uris, NULL);
    memory_free(c.declared.items);
    memory_free(c.attributes.items);
}

/* Writes the xml:base of `node` and of each ancestor that has one, each with a NUL after it. */
XW_EXPORT void canonical_write_bases(Output *out, const xmlNode *node) {
    for (; is_element(node); node = node->parent) {
        for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
            if (!is_xml(attribute, "base")) continue;
            xmlChar *value = xmlNodeGetContent((xmlNode *) attribute);
            output_text(out, value, IN_RAW_TEXT);
            OUTPUT(out, "\0");
            memory_free(value);
        }
    }
}
