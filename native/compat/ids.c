/* The bindings report a faulty ID even where no DTD judges the document, and our builder does not.
 */
#include <libxml/valid.h>

#include "core/document.h"

static bool is_faulty(xmlHashTable *seen, xmlAttr *attribute) {
    if (xmlIsID(attribute->doc, attribute->parent, attribute) <= 0) return false;
    const xmlChar *value = attribute->children ? attribute->children->content : BAD_CAST "";
    return xmlValidateNCName(value, true) != 0 || xmlHashAdd(seen, value, attribute) <= 0;
}

/* Whether an ID is repeated or is no name, in a tree without entities. */
XW_EXPORT bool compat_has_faulty_id(xmlDoc *doc) {
    bool may_have_xml_id = doc->oldNs && xmlDictExists(doc->dict, BAD_CAST "id", -1);
    if (!may_have_xml_id && !(doc->intSubset && doc->intSubset->attributes)) return false;
    xmlHashTable *seen = xmlHashCreate(0);
    bool has_one = false;
    xmlNode *top = (xmlNode *) doc;
    for (xmlNode *node = top; node && !has_one; node = node_following(node, top))
        if (node->type == XML_ELEMENT_NODE)
            for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
                has_one |= is_faulty(seen, attribute);
    xmlHashFree(seen, NULL);
    return has_one;
}
