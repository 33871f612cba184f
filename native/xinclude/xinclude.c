/* What src/xinclude/ cannot do through the tree's own calls. */
#include <libxml/entities.h>
#include <libxml/xpath.h>
#include <string.h>

#include "tree/tree.h"

XW_NAMED(XML_XINCLUDE_RECURSION);
XW_NAMED(XML_XINCLUDE_PARSE_VALUE);
XW_NAMED(XML_XINCLUDE_NO_HREF);
XW_NAMED(XML_XINCLUDE_NO_FALLBACK);
XW_NAMED(XML_XINCLUDE_INVALID_CHAR);
XW_NAMED(XML_XINCLUDE_INCLUDE_IN_INCLUDE);
XW_NAMED(XML_XINCLUDE_FALLBACK_NOT_IN_INCLUDE);
XW_NAMED(XML_XINCLUDE_XPTR_RESULT);
XW_NAMED(XML_XINCLUDE_MULTIPLE_ROOT);
XW_NAMED(XML_XINCLUDE_FRAGMENT_ID);
XW_NAMED(XML_XINCLUDE_ENTITY_DEF_MISMATCH);
XW_NAMED(XPATH_NODESET);

XW_FIELD(XPATH_CONTEXT_STEPS, xmlXPathContext, opCount);

/* The next include or fallback under `top` that is not within `after`, or NULL. */
XW_EXPORT xmlNode *xinclude_next(const xmlNode *top, xmlNode *after) {
    xmlNode *node = top->children;
    if (after) {
        while (after != top && !after->next) after = after->parent;
        node = after == top ? NULL : after->next;
    }
    for (; node; node = node_following(node, top))
        if (node->type == XML_ELEMENT_NODE && node->ns &&
            (xmlStrEqual(node->name, BAD_CAST "include") ||
             xmlStrEqual(node->name, BAD_CAST "fallback")) &&
            (xmlStrEqual(node->ns->href, BAD_CAST "http://www.w3.org/2001/XInclude") ||
             xmlStrEqual(node->ns->href, BAD_CAST "http://www.w3.org/2003/XInclude")))
            break;
    return node;
}

/* Returns the owned result, or NULL. `context` is from xpath_context_new. */
XW_EXPORT xmlXPathObject *xinclude_point(xmlXPathContext *context, xmlDoc *doc,
                                         const xmlChar *expression) {
    HiddenDoctype hidden = doctype_hide(doc);
    context->doc = doc;
    context->node = (xmlNode *) doc;
    xmlXPathObject *result = xmlXPathEval(expression, context);
    doctype_restore(hidden);
    return result;
}

/* A reference weighs what it stands for, since reading it expands it. */
static size_t text_weight(const xmlNode *node) {
    if (node->type != XML_ENTITY_REF_NODE)
        return sizeof *node + (node->content ? strlen((const char *) node->content) : 0);
    const xmlEntity *entity = xmlGetDocEntity(node->doc, node->name);
    return sizeof *node + (entity ? entity->expandedSize : 0);
}

/* About how many bytes a copy of the node takes. */
XW_EXPORT double xinclude_weight(const xmlNode *top) {
    uint64_t bytes = 0;
    for (const xmlNode *node = top; node; node = node_following(node, top)) {
        if (is_document(node) || node->type == XML_DTD_NODE) continue;
        bytes += text_weight(node);
        if (node->type != XML_ELEMENT_NODE) continue;
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
            bytes += sizeof *attribute;
            for (const xmlNode *part = attribute->children; part; part = part->next)
                bytes += text_weight(part);
        }
        for (const xmlNs *ns = node->nsDef; ns; ns = ns->next)
            bytes += sizeof *ns + (size_t) xmlStrlen(ns->href);
    }
    return (double) bytes;
}

/* Puts a marker before the include element. The start marker has the element's attributes. */
XW_EXPORT void xinclude_mark(xmlNode *include, bool is_start) {
    xmlNode *marker = tree_copy(include, include->doc);
    if (!marker) return;
    while (marker->children) tree_erase(marker->children);
    while (!is_start && marker->properties) xmlRemoveProp(marker->properties);
    marker->type = is_start ? XML_XINCLUDE_START : XML_XINCLUDE_END;
    tree_link(marker, include->parent, include);
}
