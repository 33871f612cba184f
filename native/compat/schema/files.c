/* Compiling a schema. Its files come from the host: see 100-application-reads-schemas.patch. */
#include <libxml/relaxng.h>
#include <libxml/xmlschemas.h>

#include "core/document.h"
#include "host.h"

XW_NAMED(XML_SCHEMAP_FAILED_PARSE);

xmlChar *xmlApplicationLocateSchema(xmlNode *reference, xmlChar *url, const xmlChar *target,
                                    int is_import) {
    Position from = node_position(reference);
    xmlError at = {.file = (char *) from.url, .line = (int) from.line, .int2 = (int) from.column};
    char *location = url || is_import
                         ? host_locate_schema((char *) url, (const char *) target, is_import, &at)
                         : NULL;
    memory_free(url);
    return (xmlChar *) location;
}

xmlDoc *xmlApplicationReadSchema(const xmlChar *location) {
    xmlDoc *doc = host_read_schema((const char *) location);
    if (doc) document_will_change(doc);
    return doc;
}

void xmlApplicationFreeSchema(xmlDoc *doc) {
    document_free(doc);
}

/* The element after `node` in its document, or NULL. `node` may be the document itself. */
XW_EXPORT xmlNode *schema_next_element(xmlNode *node) {
    do node = node_following(node, (xmlNode *) node->doc);
    while (node && node->type != XML_ELEMENT_NODE);
    return node;
}

XW_FIELD(SCHEMA_NODE_LINE, xmlNode, line);

XW_EXPORT void schema_set_line(xmlNode *element, unsigned line) {
    element->line = line;
    element->column = 0;
}

/* These two return NULL for a schema that they have reported as faulty. */
XW_EXPORT xmlSchema *xsd_compile(const char *location) {
    xmlSchemaParserCtxt *compiler = xmlSchemaNewParserCtxt(location);
    xmlSchemaSetParserStructuredErrors(compiler, report_libxml2, NULL);
    xmlSchema *schema = xmlSchemaParse(compiler);
    xmlSchemaFreeParserCtxt(compiler);
    return schema;
}

XW_EXPORT xmlRelaxNG *relaxng_compile(const char *location) {
    xmlRelaxNGParserCtxt *compiler = xmlRelaxNGNewParserCtxt(location);
    xmlRelaxNGSetParserStructuredErrors(compiler, report_libxml2, NULL);
    xmlRelaxNG *schema = xmlRelaxNGParse(compiler);
    xmlRelaxNGFreeParserCtxt(compiler);
    return schema;
}

XW_EXPORT void xsd_free(xmlSchema *schema) {
    xmlSchemaFree(schema);
}

XW_EXPORT void relaxng_free(xmlRelaxNG *schema) {
    xmlRelaxNGFree(schema);
}
