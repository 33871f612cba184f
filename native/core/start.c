/* Sets libxml2 up, once for each heap. */
#include <string.h>

#include "core/memory.h"
#include "core/report.h"
#include "host.h"

static char *duplicate(const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = memory_allocate(size);
    return copy ? memcpy(copy, text, size) : NULL;
}

/* libxml2 frees nodes in many places. Whichever it is, the node's handle hears of it. */
static void on_node_freed(xmlNode *node) {
    bool is_document = node->type == XML_DOCUMENT_NODE || node->type == XML_HTML_DOCUMENT_NODE;
    if (node->_private && !is_document) host_node_freed((unsigned) (uintptr_t) node->_private);
}

/* Seeds libxml2's hash tables, so that a document cannot aim at collisions. */
int getentropy(void *buffer, size_t size) {
    host_random(buffer, size);
    return 0;
}

XW_EXPORT void heap_start(void) {
    xmlMemSetup(memory_free, memory_allocate, memory_resize, duplicate);
    xmlInitParser();
    xmlSetStructuredErrorFunc(NULL, report_libxml2);
    xmlDeregisterNodeDefault(on_node_freed);
}

/* libxml2 keeps a copy of its last error, which would count as live bytes. */
XW_EXPORT void heap_tidy(void) {
    xmlResetLastError();
}
