/* Compiles and runs XPath. Errors go to the host as diagnostics. */
#include <libxml/xpathInternals.h>

#include "tree/ids.h"
#include "tree/tree.h"
#include "tree/xpath.h"

XW_FIELD(XPATH_RESULT_KIND, xmlXPathObject, type);
XW_FIELD(XPATH_RESULT_NODES, xmlXPathObject, nodesetval);
XW_FIELD(XPATH_RESULT_STRING, xmlXPathObject, stringval);
XW_FIELD(XPATH_NODES_COUNT, xmlNodeSet, nodeNr);
XW_FIELD(XPATH_NODES_ITEMS, xmlNodeSet, nodeTab);
XW_NAMED(XPATH_BOOLEAN);
XW_NAMED(XPATH_NUMBER);
XW_NAMED(XPATH_STRING);
XW_CONSTANT(XPATH_CODE_STEPS, XML_XPATH_EXPRESSION_OK + XPATH_OP_LIMIT_EXCEEDED);
XW_CONSTANT(XPATH_CODE_NESTING, XML_XPATH_EXPRESSION_OK + XPATH_RECURSION_LIMIT_EXCEEDED);

/* 0 `steps` is no limit. */
XW_EXPORT xmlXPathContext *xpath_context_new(unsigned steps) {
    xmlXPathContext *context = xmlXPathNewContext(NULL);
    if (!context) return NULL;
    context->error = report_libxml2;
    context->opLimit = steps;
    context->contextSize = context->proximityPosition = 1;
    return context;
}

XW_EXPORT void xpath_context_free(xmlXPathContext *context) {
    xmlXPathFreeContext(context);
}

/* With no `prefix`, it is the namespace of unprefixed element names (070-xpath-default-namespace).
 */
XW_EXPORT void xpath_set_namespace(xmlXPathContext *context, const xmlChar *prefix,
                                   const xmlChar *uri) {
    xmlXPathRegisterNs(context, prefix ? prefix : BAD_CAST "#default", uri);
}

/* The name must be new. It lasts for one run. */
XW_EXPORT void xpath_set_variable(xmlXPathContext *context, const xmlChar *name, int kind,
                                  const xmlChar *string, double number) {
    xmlXPathObject *value = kind == XPATH_STRING   ? xmlXPathNewString(string)
                            : kind == XPATH_NUMBER ? xmlXPathNewFloat(number)
                                                   : xmlXPathNewBoolean(number != 0);
    if (value && xmlXPathRegisterVariable(context, name, value) < 0) xmlXPathFreeObject(value);
}

XW_EXPORT xmlXPathCompExpr *xpath_compile(xmlXPathContext *context, const xmlChar *expression) {
    return xmlXPathCtxtCompile(context, expression);
}

XW_EXPORT void xpath_free(xmlXPathCompExpr *compiled) {
    xmlXPathFreeCompExpr(compiled);
}

/* Readies a context for another run. 0 `steps` is no limit. */
XW_EXPORT void xpath_prepare(xmlXPathContext *context, unsigned steps, bool wants_first) {
    context->opLimit = steps;
    context->opCount = 0;
    context->flags = wants_first ? XPATH_WANTS_FIRST : 0;
}

/*
 * Afterwards the context takes as much memory as before, unless the run has failed.
 *
 * For the run, the document holds only what XPath should see. The DOCTYPE is out, or the axes would
 * enter it. An unattached subtree is the sole child, so that `/` and `//` stay within it.
 */
XW_EXPORT xmlXPathObject *xpath_run(xmlXPathContext *context, xmlXPathCompExpr *compiled,
                                    xmlNode *node, xmlNode *top) {
    xmlDoc *doc = context->doc = node->doc;
    xmlNode *whole = (xmlNode *) doc, *first = doc->children, *last = doc->last;
    HiddenDoctype hidden = top == whole ? doctype_hide(doc) : (HiddenDoctype){0};
    if (top != whole) {
        doc->children = doc->last = top;
        top->parent = whole;
        ids_narrow(doc, top);
    }
    context->node = node;
    xmlXPathContextSetCache(context, 1, -1, 0);
    xmlXPathObject *result = xmlXPathCompiledEval(compiled, context);
    xmlXPathContextSetCache(context, 0, 0, 0);
    xmlXPathRegisteredVariablesCleanup(context);
    doctype_restore(hidden);
    if (top != whole) {
        doc->children = first;
        doc->last = last;
        top->parent = NULL;
        ids_narrow(doc, NULL);
    }
    return result;
}

/* Of a result that is a number or a boolean. */
XW_EXPORT double xpath_result_number(const xmlXPathObject *result) {
    return result->type == XPATH_NUMBER ? result->floatval : result->boolval;
}

XW_EXPORT void xpath_result_free(xmlXPathObject *result) {
    xmlXPathFreeObject(result);
}
