/* libxml2's Schematron, which the libxmljs2 API offers. */
#include <libxml/schematron.h>

#include "core/document.h"

typedef struct {
    xmlDoc *source; /* the rules point into it */
    xmlSchematron *rules;
} Schematron;

XW_EXPORT void schematron_free(Schematron *schema) {
    if (!schema) return;
    xmlSchematronFree(schema->rules);
    document_free(schema->source);
    memory_free(schema);
}

/* Returns NULL for a schema that it has reported as faulty. */
XW_EXPORT Schematron *schematron_compile(const char *location) {
    Schematron *schema = memory_zeroed(sizeof *schema);
    if (!schema) return NULL;
    schema->source = xmlApplicationReadSchema(BAD_CAST location);
    xmlSchematronParserCtxt *compiler = xmlSchematronNewDocParserCtxt(schema->source);
    schema->rules = xmlSchematronParse(compiler);
    xmlSchematronFreeParserCtxt(compiler);
    if (schema->rules) return schema;
    schematron_free(schema);
    return NULL;
}

/* A failed assertion and a report that applies are both errors. */
XW_EXPORT void schematron_validate(const Schematron *schema, xmlDoc *doc) {
    xmlSchematronValidCtxt *judge =
        xmlSchematronNewValidCtxt(schema->rules, XML_SCHEMATRON_OUT_ERROR);
    if (!judge) return;
    xmlSchematronSetValidStructuredErrors(judge, report_libxml2, NULL);
    xmlSchematronValidateDoc(judge, doc);
    xmlSchematronFreeValidCtxt(judge);
}
