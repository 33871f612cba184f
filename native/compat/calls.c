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

/* The markup of a DOCTYPE or of a declaration, as an owned string. */
XW_EXPORT xmlChar *compat_declaration(xmlNode *node) {
    xmlBuffer *buffer = xmlBufferCreate();
    xmlSaveCtxt *save = buffer ? xmlSaveToBuffer(buffer, "UTF-8", XML_SAVE_AS_XML) : NULL;
    if (save) xmlSaveTree(save, node);
    xmlChar *markup = save && xmlSaveFinish(save) == XML_ERR_OK ? xmlBufferDetach(buffer) : NULL;
    xmlBufferFree(buffer);
    return markup;
}
