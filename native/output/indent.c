/* Decides where whitespace is layout, and where it is content. */
#include <libxml/valid.h>

#include "core/memory.h"
#include "output/html.h"

/* -1 when the element has no xml:space, either of its own or from the DTD. */
static int preserves_space(const xmlNode *element) {
    xmlChar *value = xmlGetNsProp(element, BAD_CAST "space", XML_XML_NAMESPACE);
    int preserves = value ? xmlStrEqual(value, BAD_CAST "preserve") : -1;
    memory_free(value);
    return preserves;
}

bool inherits_preserve(const xmlNode *node) {
    int preserves = -1;
    for (; preserves < 0 && is_element(node); node = node->parent)
        preserves = preserves_space(node);
    return preserves > 0;
}

static bool is_declared_mixed(const xmlNode *element) {
    const xmlChar *prefix = element->ns ? element->ns->prefix : NULL;
    const xmlElement *declared =
        xmlGetDtdQElementDesc(element->doc->intSubset, element->name, prefix);
    if (!declared || declared->etype == XML_ELEMENT_TYPE_UNDEFINED)
        declared = xmlGetDtdQElementDesc(element->doc->extSubset, element->name, prefix);
    return declared && declared->etype == XML_ELEMENT_TYPE_MIXED;
}

bool may_indent(xmlNode *element) {
    bool is_html = element->doc->type == XML_HTML_DOCUMENT_NODE;
    bool has_markup = false, has_space_between = false, has_layout = false;
    for (const xmlNode *child = element->children; child; child = child->next) {
        if (child->type == XML_CDATA_SECTION_NODE || child->type == XML_ENTITY_REF_NODE)
            return false;
        if (child->type != XML_TEXT_NODE) {
            if (is_html && is_element(child) && !html_is_block(child)) return false;
            has_markup |= child->type != XML_XINCLUDE_START && child->type != XML_XINCLUDE_END;
        } else if (!xmlIsBlankNode(child)) {
            return false;
        } else if (child->content && *child->content) {
            bool is_between = is_element(child->prev) && is_element(child->next);
            if (is_between && !xmlStrchr(child->content, '\n')) has_space_between = true;
            else has_layout = true;
        }
    }
    if (!has_markup) return false;
    if (is_html) return !html_keeps_space(element);
    /* The space in <p><b>two</b> <i>words</i></p> is text. */
    if (has_space_between && !has_layout) return false;
    return preserves_space(element) <= 0 && !is_declared_mixed(element);
}
