/* The validity rules for declarations that libxml2 leaves out (XML 1.0, section 3.3.1). */
#include <libxml/valid.h>
#include <stdio.h>

#include "dtd/grammar.h"
#include "parse/sink.h"

static void invalid(xmlParserCtxt *ctxt, int code, const char *format, const xmlChar *first,
                    const xmlChar *second) {
    char message[512];
    snprintf(message, sizeof message, format, first, second);
    report(XML_ERR_ERROR, XML_FROM_DTD, code, source_position(&(Source){.parser = ctxt}), message);
}

/* `seen` holds the element types that have a NOTATION attribute. */
static void check_notations(xmlParserCtxt *ctxt, const xmlDtd *subset, xmlHashTable **seen) {
    xmlDoc *doc = ctxt->myDoc;
    for (const xmlNode *node = subset ? subset->children : NULL; node; node = node->next) {
        const xmlAttribute *attribute = (const xmlAttribute *) node;
        if (node->type != XML_ATTRIBUTE_DECL || attribute->atype != XML_ATTRIBUTE_NOTATION)
            continue;
        if (!*seen) *seen = xmlHashCreate(0);
        if (xmlHashAdd(*seen, attribute->elem, doc) == 0)
            invalid(ctxt, XML_DTD_NOTATION_REDEFINED,
                    "Element %s has a second NOTATION attribute, %s", attribute->elem,
                    attribute->name);
        for (const xmlEnumeration *choice = attribute->tree; choice; choice = choice->next)
            if (!xmlGetDtdNotationDesc(doc->intSubset, choice->name) &&
                !xmlGetDtdNotationDesc(doc->extSubset, choice->name))
                invalid(ctxt, XML_DTD_UNKNOWN_NOTATION,
                        "Attribute %s lists the undeclared notation %s", attribute->name,
                        choice->name);
    }
}

void dtd_check_declarations(xmlParserCtxt *ctxt) {
    xmlValidateDtdFinal(&ctxt->vctxt, ctxt->myDoc);
    xmlHashTable *seen = NULL;
    check_notations(ctxt, ctxt->myDoc->intSubset, &seen);
    check_notations(ctxt, ctxt->myDoc->extSubset, &seen);
    xmlHashFree(seen, NULL);
}
