/* Walks a tree and writes it as XML or HTML, one chunk at a time. */
#include "output/html.h"

/* All that lasts from one chunk to the next. It owns nothing, so a walk can simply be dropped. */
typedef struct {
    xmlNode *next; /* NULL before the first chunk */
    /* The outermost open node whose content is written as it is. NULL while indenting. */
    const xmlNode *verbatim;
    const xmlNode *charset_place;
    unsigned depth;
} Cursor;

XW_CONSTANT(CURSOR_SIZE, sizeof(Cursor));

typedef struct {
    Output *out;
    Cursor at;
    const xmlNode *top;
    const xmlNode *bare; /* an element whose tags are left out */
    const xmlChar *indent, *charset;
} Walk;

/* Deeper levels are indented as this one, so that the output stays linear in the tree. */
enum { DEEPEST_INDENT = 128 };

static void start_line(Walk *walk) {
    output_newline(walk->out);
    for (unsigned level = 0; level < walk->at.depth && level < DEEPEST_INDENT; level++)
        output_text(walk->out, walk->indent, IN_TEXT);
}

static void write_start_tag(Walk *walk, const xmlNode *element) {
    Output *out = walk->out;
    OUTPUT(out, "<");
    output_name(out, element->ns, element->name);
    if (element == walk->top) output_inherited_namespaces(out, element);
    for (const xmlNs *ns = element->nsDef; ns; ns = ns->next)
        output_namespace(out, ns->prefix, ns->href, IN_ATTRIBUTE);
    if (out->is_html) return html_output_attributes(out, element, walk->charset);
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
        output_attribute(out, attribute, IN_ATTRIBUTE);
}

/* Returns whether the children and the end tag are still to be written. */
static bool open_element(Walk *walk, xmlNode *element) {
    Output *out = walk->out;
    if (element == walk->bare) return element->children;
    write_start_tag(walk, element);
    if (!element->children && !out->is_html) {
        OUTPUT(out, "/>");
        return false;
    }
    OUTPUT(out, ">");
    if (out->is_html && html_output_special(out, element)) return false;
    if (element == walk->at.charset_place) {
        OUTPUT(out, "<meta charset=\"");
        output_text(out, walk->charset, IN_ATTRIBUTE);
        OUTPUT(out, "\">");
    }
    if (!element->children) {
        output_end_tag(out, element);
        return false;
    }
    if (!walk->at.verbatim && !(walk->indent && may_indent(element))) walk->at.verbatim = element;
    walk->at.depth++;
    return true;
}

static void close_element(Walk *walk, const xmlNode *element) {
    walk->at.depth--;
    if (!walk->at.verbatim) start_line(walk);
    output_end_tag(walk->out, element);
    if (walk->at.verbatim == element) walk->at.verbatim = NULL;
}

/* Whether a child of an indented element gives way to the new layout. */
static bool is_layout(const xmlNode *node) {
    return node->type == XML_XINCLUDE_START || node->type == XML_XINCLUDE_END ||
           (node->type == XML_TEXT_NODE && xmlIsBlankNode(node));
}

/* Each child of a document has a line of its own. */
static inline void finish_node(Walk *walk, const xmlNode *node) {
    if (walk->at.depth == 0 && !walk->at.verbatim && node != walk->top && node != walk->bare)
        output_newline(walk->out);
}

/* Writes `node` up to its first child, and returns whether that comes next. */
static inline bool enter(Walk *walk, xmlNode *node) {
    Output *out = walk->out;
    if (!walk->at.verbatim && node != walk->top) {
        if (is_layout(node)) return false;
        if (walk->at.depth > 0) start_line(walk);
    }
    if (node->type == XML_ELEMENT_NODE) {
        if (open_element(walk, node)) return true;
    } else if (node->type == XML_TEXT_NODE) {
        output_text(out, node->content, IN_TEXT);
    } else if (is_document(node)) {
        return node->children;
    } else if (node->type == XML_ATTRIBUTE_NODE) {
        output_name_and_value(out, (xmlAttr *) node, IN_ATTRIBUTE);
    } else if (node->type >= XML_DTD_NODE && node->type <= XML_ENTITY_DECL) {
        output_declaration(out, node);
    } else {
        (out->is_html ? html_output_leaf : output_leaf)(out, node);
    }
    finish_node(walk, node);
    return false;
}

/* The node that follows the subtree of `node`, or NULL. */
static inline xmlNode *leave(Walk *walk, xmlNode *node) {
    while (node != walk->top && !node->next) {
        node = node->parent;
        if (!is_element(node) || node == walk->bare) continue;
        close_element(walk, node);
        finish_node(walk, node);
    }
    return node == walk->top ? NULL : node->next;
}

/*
 * Writes the next chunk of `top`, and returns whether more follows. `cursor` starts zeroed, and
 * `indent` may be NULL. The last two are for HTML: the output's encoding, and whether it must be
 * named.
 */
XW_EXPORT bool serializer_write(Output *out, Cursor *cursor, xmlNode *top, const xmlChar *indent,
                                const xmlChar *charset, bool adds_charset) {
    out->is_html = top->doc->type == XML_HTML_DOCUMENT_NODE;
    bool is_fragment = is_document(top) && top->doc->properties & DOCUMENT_IS_FRAGMENT;
    xmlNode *bare = is_fragment ? xmlDocGetRootElement(top->doc) : NULL;
    /* A root that was set or renamed is content. */
    if (bare && !xmlStrEqual(bare->name, BAD_CAST "body")) bare = NULL;
    Walk walk = {out, *cursor, top, bare, indent, charset};
    xmlNode *node = cursor->next ? cursor->next : top;
    if (!cursor->next) {
        if (bare ? !(indent && may_indent(bare)) : indent && inherits_preserve(top))
            walk.at.verbatim = top;
        if (out->is_html && adds_charset && is_document(top))
            walk.at.charset_place = html_place_for_charset(top->doc);
    }
    do node = enter(&walk, node) ? node->children : leave(&walk, node);
    while (node && output_size(out) < OUTPUT_CHUNK);
    *cursor = walk.at;
    return (cursor->next = node);
}
