/* libxml2 is given UTF-8 whatever the file was in, so the encoding that a document states is set
 * here. */
#include <libxml/tree.h>

#include "core/memory.h"

/* Takes `name`. */
XW_EXPORT void parsed_encoding_set(xmlDoc *doc, xmlChar *name) {
    memory_free(doc->encoding);
    doc->encoding = name;
}
