/*
 * In the main binary, libxml2's builder calls this in place of xmlValidateOneElement. Only the
 * libxmljs APIs ask that builder to validate, and it brings libxml2's automata with it.
 */
#include <libxml/valid.h>

int no_tree_validation(xmlValidCtxt *context, xmlDoc *doc, xmlNode *element) {
    (void) context, (void) doc, (void) element;
    __builtin_trap();
}
