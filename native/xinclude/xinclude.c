/* What src/xinclude/ cannot do through the tree's own calls. */
#include <libxml/valid.h>
#include <libxml/xpointer.h>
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

XW_FIELD(XPATH_CONTEXT_STEPS, xmlXPathContext, opCount);

/* The next XInclude element under `top` that is not within `after`, or NULL. */
XW_EXPORT xmlNode *xinclude_next(const xmlNode *top, xmlNode *after) {
    xmlNode *node = top->children;
    if (after) {
        while (after != top && !after->next) after = after->parent;
        node = after == top ? NULL : after->next;
    }
    for (; node; node = node_following(node, top))
        if (node->type == XML_ELEMENT_NODE && node->ns &&
            (xmlStrEqual(node->ns->href, BAD_CAST "http://www.w3.org/2001/XInclude") ||
             xmlStrEqual(node->ns->href, BAD_CAST "http://www.w3.org/2003/XInclude")))
            break;
    return node;
}

/* Returns the owned result, or NULL. `context` is from xpath_context_new. */
XW_EXPORT xmlXPathObject *xinclude_point(xmlXPathContext *context, xmlDoc *doc,
                                         const xmlChar *pointer) {
    HiddenDoctype hidden = doctype_hide(doc);
    context->doc = doc;
    xmlXPathObject *result = xmlXPtrEval(pointer, context);
    doctype_restore(hidden);
    return result;
}

static size_t text_weight(const xmlNode *node) {
    return sizeof *node + (node && node->content && node->type != XML_ENTITY_REF_NODE
                               ? strlen((const char *) node->content)
                               : 0);
}

/* About how many bytes a copy of the node takes. */
XW_EXPORT size_t xinclude_weight(const xmlNode *top) {
    size_t bytes = 0;
    for (const xmlNode *node = top; node; node = node_following(node, top)) {
        if (is_document(node) || node->type == XML_DTD_NODE) continue;
        bytes += text_weight(node);
        if (node->type != XML_ELEMENT_NODE) continue;
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
            bytes += sizeof *attribute + text_weight(attribute->children);
        for (const xmlNs *ns = node->nsDef; ns; ns = ns->next)
            bytes += sizeof *ns + (size_t) xmlStrlen(ns->href);
    }
    return bytes;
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

typedef LIST(xmlChar) Text;

static bool append(Text *text, const xmlChar *part) {
    size_t length = (size_t) xmlStrlen(part);
    if (!memory_reserve(&text->items, &text->capacity, text->count + length, 1)) return false;
    if (part) memcpy(text->items + text->count, part, length);
    text->items[text->count += length] = 0;
    return true;
}

/* The internal subset is saved from its text, so a new declaration goes there too. */
static void add_text(Text *text, const char *keyword, const xmlChar *name, const xmlChar *public_id,
                     const xmlChar *system_id, const xmlChar *notation) {
    const char *quote = !system_id ? "" : xmlStrchr(system_id, '"') ? "'" : "\"";
    const void *parts[] = {
        keyword,
        name,
        public_id ? " PUBLIC \"" : " SYSTEM ",
        public_id,
        public_id ? "\" " : "",
        quote,
        system_id,
        quote,
        notation ? " NDATA " : "",
        notation,
        ">\n",
    };
    size_t before = text->count;
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof parts / sizeof *parts; i++) ok = append(text, parts[i]);
    if (!ok && text->items) text->items[text->count = before] = 0;
}

static const xmlNotation *notation_in(const xmlDoc *doc, const xmlChar *name) {
    const xmlNotation *notation = xmlGetDtdNotationDesc(doc->intSubset, name);
    return notation ? notation : xmlGetDtdNotationDesc(doc->extSubset, name);
}

static void merge_entities(xmlDoc *doc, const xmlDoc *from, const xmlDtd *subset, Text *text) {
    for (const xmlNode *node = subset ? subset->children : NULL; node; node = node->next) {
        const xmlEntity *entity = (const xmlEntity *) node;
        if (node->type != XML_ENTITY_DECL ||
            entity->etype != XML_EXTERNAL_GENERAL_UNPARSED_ENTITY ||
            xmlGetDocEntity(doc, entity->name))
            continue;
        const xmlNotation *notation =
            notation_in(doc, entity->content) ? NULL : notation_in(from, entity->content);
        if (notation && xmlAddNotationDecl(NULL, doc->intSubset, notation->name, notation->PublicID,
                                           notation->SystemID))
            add_text(text, "<!NOTATION ", notation->name, notation->PublicID, notation->SystemID,
                     NULL);
        const xmlChar *location = entity->URI ? entity->URI : entity->SystemID;
        if (xmlAddDocEntity(doc, entity->name, entity->etype, entity->ExternalID, location,
                            entity->content))
            add_text(text, "<!ENTITY ", entity->name, entity->ExternalID, location,
                     entity->content);
    }
}

/* Gives a document with a DOCTYPE the unparsed entities that included attributes may name
 * (section 4.5.1). */
XW_EXPORT void xinclude_merge_entities(xmlDoc *doc, const xmlDoc *from) {
    if (!doc->intSubset) return;
    Text added = {0};
    merge_entities(doc, from, from->intSubset, &added);
    merge_entities(doc, from, from->extSubset, &added);
    xmlChar *old = doc->intSubset->subsetText;
    xmlChar *text = added.items ? xmlStrncatNew(old ? old : BAD_CAST "\n", added.items, -1) : NULL;
    memory_free(added.items);
    if (!text) return;
    memory_free(old);
    doc->intSubset->subsetText = text;
}
