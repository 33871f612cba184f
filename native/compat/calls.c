/* The calls of libxml2 whose exact behaviour the libxmljs APIs show, and that nothing else exports.
 */
#include <libxml/parser.h>
#include <libxml/xmlsave.h>

#include "core/memory.h"
#include "tree/ids.h"

XW_NAMED(XML_PARSE_LIKE_2_9);
XW_FIELD(NAMESPACE_IS_IMPLIED, xmlNs, _private);

XW_EXPORT void compat_add_text(xmlNode *node, const xmlChar *text) {
    xmlNodeAddContent(node, text);
    ids_note(node);
}

/* From 073-xpath-exact-numbers.patch. */
extern int xmlXPathDigitsLike29;

/* For the whole heap, since libxml2 writes numbers without a context. */
XW_EXPORT void compat_use_old_digits(void) {
    xmlXPathDigitsLike29 = true;
}

/* It belongs to no element yet. */
XW_EXPORT xmlNs *compat_new_namespace(const xmlChar *prefix, const xmlChar *uri) {
    return xmlNewNs(NULL, uri, prefix);
}

/* The declaration of the prefix `xml`. The document frees it, and all that follow it. */
XW_EXPORT xmlNs *compat_xml_namespace(xmlDoc *doc) {
    return xmlSearchNs(doc, (xmlNode *) doc, BAD_CAST "xml");
}

/* Returns an owned string, or NULL for a node that has no text. */
XW_EXPORT xmlChar *compat_text(const xmlNode *node) {
    return xmlNodeGetContent(node);
}

/* Returns an owned string, or NULL for a node that has no path. */
XW_EXPORT xmlChar *compat_path(const xmlNode *node) {
    return xmlGetNodePath(node);
}

XW_NAMED(XML_SAVE_ASCII_VALUES);
XW_NAMED(XML_SAVE_EXPAND_VALUES);

/* A node as XML or XHTML, as an owned string. A document comes without its declaration. */
XW_EXPORT xmlChar *compat_save(xmlNode *node, int options, const xmlChar *charset) {
    xmlBuffer *buffer = xmlBufferCreate();
    xmlSaveCtxt *save = buffer ? xmlSaveToBuffer(buffer, "UTF-8", options) : NULL;
    bool is_whole = node == (xmlNode *) node->doc;
    if (save && !is_whole) xmlSaveMarkup(save, node, charset);
    for (xmlNode *child = save && is_whole ? node->children : NULL; child; child = child->next) {
        if (child->type == XML_XINCLUDE_START || child->type == XML_XINCLUDE_END) continue;
        xmlSaveMarkup(save, child, charset);
        xmlSaveFlush(save);
        xmlBufferAdd(buffer, BAD_CAST "\n", 1);
    }
    xmlChar *markup = save && xmlSaveFinish(save) == XML_ERR_OK ? xmlBufferDetach(buffer) : NULL;
    xmlBufferFree(buffer);
    return markup;
}
