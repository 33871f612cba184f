/* libxml2's Schematron, which the libxmljs2 API offers. */
#include <libxml/schematron.h>

#include "core/report.h"

/* Returns NULL for a schema that it has reported as faulty. */
XW_EXPORT xmlSchematron *schematron_compile(const char *location) {
    xmlSchematronParserCtxt *compiler = xmlSchematronNewParserCtxt(location);
    xmlSchematron *schema = xmlSchematronParse(compiler);
    xmlSchematronFreeParserCtxt(compiler);
    return schema;
}

XW_EXPORT void schematron_free(xmlSchematron *schema) {
    xmlSchematronFree(schema);
}

/* A failed assertion and a report that applies are both errors. */
XW_EXPORT void schematron_validate(xmlSchematron *schema, xmlDoc *doc) {
    xmlSchematronValidCtxt *judge = xmlSchematronNewValidCtxt(schema, XML_SCHEMATRON_OUT_ERROR);
    if (!judge) return;
    xmlSchematronSetValidStructuredErrors(judge, report_libxml2, NULL);
    xmlSchematronValidateDoc(judge, doc);
    xmlSchematronFreeValidCtxt(judge);
}
