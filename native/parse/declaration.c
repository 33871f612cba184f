/* libxml2 is given UTF-8 whatever the file was in, so the encoding that a document states is set
 * here. */
#include "core/memory.h"
#include "parse/parser.h"

/* Takes `name`. NULL stands for the name that the parser read in the declaration. */
XW_EXPORT void parsed_encoding_set(Parser *parser, xmlDoc *doc, xmlChar *name) {
    xmlParserCtxt *ctxt = parser->source.parser;
    memory_free(doc->encoding);
    doc->encoding = name ? name : ctxt->encoding;
    if (!name) ctxt->encoding = NULL;
}
