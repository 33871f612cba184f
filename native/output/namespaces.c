/* What an element that is written alone takes from its ancestors. */
#include "core/document.h"
#include "output/output.h"

xmlHashTable *namespaces_in_scope(const xmlNode *element) {
    xmlHashTable *table = NULL;
    for (; is_element(element); element = element->parent) {
        for (xmlNs *ns = element->nsDef; ns; ns = ns->next) {
            if (!table) table = xmlHashCreate(0);
            xmlHashAdd(table, prefix_key(ns->prefix), ns);
        }
    }
    return table;
}

static void declare(Output *out, xmlHashTable *undeclared, const xmlNs *ns) {
    if (!ns || xmlHashLookup(undeclared, prefix_key(ns->prefix)) != ns) return;
    xmlHashRemoveEntry(undeclared, prefix_key(ns->prefix), NULL);
    output_namespace(out, ns->prefix, ns->href, IN_ATTRIBUTE);
}

/* A value such as that of xsi:type="xs:int" means nothing without its prefix. */
static void declare_for_value(Output *out, xmlHashTable *undeclared, const xmlNode *text) {
    if (!text || text->type != XML_TEXT_NODE || !text->content) return;
    const char *start = (const char *) text->content + strspn((char *) text->content, " \t\n");
    xmlChar prefix[64] = {0};
    const char *colon = memchr(start, ':', strnlen(start, sizeof prefix));
    if (!colon || colon == start) return;
    memcpy(prefix, start, (size_t) (colon - start));
    declare(out, undeclared, xmlHashLookup(undeclared, prefix));
}

void output_inherited_namespaces(Output *out, const xmlNode *top) {
    xmlHashTable *undeclared = namespaces_in_scope(top->parent);
    if (!undeclared) return;
    for (const xmlNs *own = top->nsDef; own; own = own->next)
        xmlHashRemoveEntry(undeclared, prefix_key(own->prefix), NULL);
    for (const xmlNode *node = top; node && xmlHashSize(undeclared) > 0;
         node = node_following(node, top)) {
        declare_for_value(out, undeclared, node);
        if (!is_element(node)) continue;
        declare(out, undeclared, node->ns);
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
            declare(out, undeclared, attribute->ns);
            declare_for_value(out, undeclared, attribute->children);
        }
    }
    xmlHashFree(undeclared, NULL);
}
