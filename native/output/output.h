/* A buffer of UTF-8 that knows how to escape, and which characters the final encoding has. */
#pragma once

#include <libxml/hash.h>
#include <libxml/tree.h>
#include <string.h>

#include "tree/tree.h"

/* Where text stands decides what is escaped in it, and whether a character reference may be. */
typedef enum {
    IN_TEXT,
    IN_ATTRIBUTE,
    IN_CANONICAL_TEXT,
    IN_CANONICAL_ATTRIBUTE,
    IN_CDATA,
    IN_DTD_VALUE,
    /* From here on, none may be. */
    IN_NAME,
    IN_COMMENT,
    IN_INSTRUCTION,
    IN_DOCTYPE,
    IN_RAW_TEXT,
} Context;

/* The faults that are not a character which a Context cannot hold. */
enum {
    FAULT_HTML_CONTENT = IN_RAW_TEXT + 1,
    FAULT_HTML_END,
    FAULT_ENTITY_REFERENCE,
    FAULT_RELATIVE_NAMESPACE,
};

typedef struct {
    xmlChar *at, *end;
    /* One bit for each character of the BMP that the encoding has. NULL when it has all Unicode. */
    const uint8_t *repertoire;
    const char *eol;
    bool changes_newlines, is_html;
    /* The first fault, or 0. Writing goes on after it, and the result is thrown away. */
    int fault;
    unsigned character;
    const xmlChar *subject;
    xmlChar *start;
} Output;

/* A chunk ends at the first node that starts past this many bytes. */
enum { OUTPUT_CHUNK = 48 << 10 };

/* Makes room for a few dozen bytes. Out of memory it starts over, so no writer needs to check. */
void output_grow(Output *out);

static inline size_t output_size(const Output *out) {
    return (size_t) (out->at - out->start);
}

static inline void output_short(Output *out, const char *bytes, size_t size) {
    if ((size_t) (out->end - out->at) < size) output_grow(out);
    memcpy(out->at, bytes, size);
    out->at += size;
}

#define OUTPUT(out, literal) output_short(out, literal, sizeof literal - 1)

/* `text` may be NULL. */
void output_text(Output *out, const xmlChar *text, Context context);

/* The same for the text before `end`, where a character must start. */
void output_range(Output *out, const xmlChar *text, const xmlChar *end, Context context);

/* `subject` is what the message names, and must outlive the call from TypeScript. */
void output_fault(Output *out, int fault, const xmlChar *subject);

static inline void output_name(Output *out, const xmlNs *ns, const xmlChar *name) {
    if (ns && ns->prefix) {
        output_text(out, ns->prefix, IN_NAME);
        OUTPUT(out, ":");
    }
    output_text(out, name, IN_NAME);
}

static inline void output_newline(Output *out) {
    output_short(out, out->eol, 1);
    if (out->eol[1]) OUTPUT(out, "\n");
}

/* markup.c: what XML, HTML and canonical XML write alike. */
void output_namespace(Output *out, const xmlChar *prefix, const xmlChar *uri, Context context);
void output_name_and_value(Output *out, const xmlAttr *attribute, Context context);
void output_end_tag(Output *out, const xmlNode *element);
void output_leaf(Output *out, const xmlNode *node);

static inline void output_attribute(Output *out, const xmlAttr *attribute, Context context) {
    OUTPUT(out, " ");
    output_name_and_value(out, attribute, context);
}

/* doctype.c: the DOCTYPE, or one declaration in it. */
void output_declaration(Output *out, xmlNode *node);

/* namespaces.c: an owned table of the xmlNs in scope, by `prefix_key`. NULL when there is none. */
xmlHashTable *namespaces_in_scope(const xmlNode *element);
/* Declares what the subtree of `top` takes from its ancestors. */
void output_inherited_namespaces(Output *out, const xmlNode *top);

static inline const xmlChar *prefix_key(const xmlChar *prefix) {
    return prefix ? prefix : BAD_CAST "";
}

static inline bool is_element(const xmlNode *node) {
    return node && node->type == XML_ELEMENT_NODE;
}

/* indent.c: whether the whitespace between the children of `element` is free to change. */
bool may_indent(xmlNode *element);
/* Whether an ancestor forbids that. */
bool inherits_preserve(const xmlNode *node);
