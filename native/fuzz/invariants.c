/* Reads all that TypeScript could reach in a tree, and checks what it relies on. */
#include "fuzz/fuzz.h"
#include "tree/tree.h"

static void check_children(const xmlNode *parent) {
    const xmlNode *previous = NULL;
    for (const xmlNode *child = parent->children; child; previous = child, child = child->next)
        CHECK(child->parent == parent && child->prev == previous && child->doc == parent->doc);
    CHECK(parent->last == previous);
}

/* A name's declaration is the document's own, or stands on the element or an ancestor. */
static bool is_declared(const xmlNs *wanted, const xmlNode *element) {
    for (const xmlNs *ns = element->doc->oldNs; ns; ns = ns->next)
        if (ns == wanted) return true;
    for (; element && has_tag(element); element = element->parent)
        for (const xmlNs *ns = element->nsDef; ns; ns = ns->next)
            if (ns == wanted) return true;
    return false;
}

static void check_tag(const xmlNode *element) {
    for (const xmlNs *ns = element->nsDef; ns; ns = ns->next) touch(ns->prefix), touch(ns->href);
    CHECK(!element->ns || is_declared(element->ns, element));
    const xmlAttr *previous = NULL;
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        CHECK(attribute->parent == element && attribute->prev == previous);
        CHECK(!attribute->ns || is_declared(attribute->ns, element));
        touch(attribute->name);
        check_children((const xmlNode *) attribute);
        for (const xmlNode *part = attribute->children; part; part = part->next)
            touch(part->content);
        previous = attribute;
    }
}

void check_tree(const xmlNode *top) {
    for (const xmlNode *node = top; node; node = node_following(node, top)) {
        touch(node->name);
        if (node->type != XML_ENTITY_REF_NODE) check_children(node);
        if (node->type == XML_DTD_NODE && node == top) return;
        if (node->type == XML_DTD_NODE || node->type == XML_ATTRIBUTE_NODE || is_document(node))
            continue;
        touch(node_position(node).url);
        if (has_tag(node)) check_tag(node);
        else touch(node->content);
    }
}
