/* The dropWhitespace option. */
#include "core/document.h"

static bool is_blank_text(const xmlNode *node) {
    return node->type == XML_TEXT_NODE && xmlIsBlankNode(node);
}

/* 1 for xml:space="preserve", 0 for "default", and -1 when the element says neither. */
static int stated_space(const xmlNode *element) {
    xmlChar *value =
        element->properties ? xmlGetNsProp(element, BAD_CAST "space", XML_XML_NAMESPACE) : NULL;
    int stated = xmlStrEqual(value, BAD_CAST "preserve")  ? 1
                 : xmlStrEqual(value, BAD_CAST "default") ? 0
                                                          : -1;
    memory_free(value);
    return stated;
}

/* Erases text that is only whitespace, except under xml:space="preserve". */
XW_EXPORT void document_drop_whitespace(xmlDoc *doc) {
    xmlNode *top = (xmlNode *) doc;
    /* An element's `content` says, for this walk only, that its text is preserved. */
    for (xmlNode *node = top; node; node = node_following(node, top)) {
        if (node->type != XML_ELEMENT_NODE) continue;
        int stated = stated_space(node);
        bool inherited = node->parent != top && node->parent->content;
        node->content = (stated < 0 ? inherited : stated) ? BAD_CAST "" : NULL;
        for (xmlNode *child = node->content ? NULL : node->children, *next; child; child = next) {
            next = child->next;
            if (!is_blank_text(child)) continue;
            xmlUnlinkNode(child);
            xmlFreeNode(child);
        }
    }
    for (xmlNode *node = top; node; node = node_following(node, top))
        if (node->type == XML_ELEMENT_NODE) node->content = NULL;
}
