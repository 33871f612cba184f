/* What the host reads of the parser, to say more of an error (src/engine/syntax/scene.ts). */
#include <libxml/parser.h>

#include "export.h"

/* As in libxml2's parser.c, which keeps it private. */
struct _xmlStartTag {
    const xmlChar *prefix, *URI;
    int line, nsNr;
};

/* The start of that of buf.c. */
struct _xmlBuf {
    const xmlChar *content, *mem;
};

enum { STAGE_PROLOG, STAGE_CONTENT, STAGE_EPILOG };

XW_NAMED(XML_ERR_INVALID_CHAR);
XW_NAMED(XML_ERR_ATTRIBUTE_REDEFINED);
XW_NAMED(XML_ERR_GT_REQUIRED);
XW_NAMED(XML_ERR_TAG_NAME_MISMATCH);
XW_NAMED(XML_ERR_TAG_NOT_FINISHED);
XW_NAMED(XML_ERR_DOCUMENT_END);
XW_NAMED(XML_ERR_LT_IN_ATTRIBUTE);
XW_NAMED(XML_ERR_SPACE_REQUIRED);
XW_NAMED(XML_ERR_INT_SUBSET_NOT_FINISHED);
XW_NAMED(XML_ERR_EXT_SUBSET_NOT_FINISHED);
XW_NAMED(STAGE_CONTENT);
XW_NAMED(STAGE_EPILOG);
XW_FIELD(SCENE_PARSER, xmlError, ctxt);
XW_FIELD(SCENE_INPUT, xmlParserCtxt, input);
XW_FIELD(SCENE_ENTITY, xmlParserInput, entity);
XW_FIELD(SCENE_FILE, xmlParserInput, filename);
XW_FIELD(SCENE_AT, xmlParserInput, cur);
XW_FIELD(SCENE_END, xmlParserInput, end);

/* Where the parser is, in relation to the root element. */
XW_EXPORT int scene_stage(const xmlParserCtxt *ctxt) {
    if (ctxt->nameNr > 0) return STAGE_CONTENT;
    return ctxt->pushTab || ctxt->instate == XML_PARSER_EPILOG ? STAGE_EPILOG : STAGE_PROLOG;
}

/* That of the innermost open element, or NULL. libxml2's messages leave it out. */
XW_EXPORT const xmlChar *scene_open_prefix(const xmlParserCtxt *ctxt) {
    return ctxt->pushTab && ctxt->nameNr > 0 ? ctxt->pushTab[ctxt->nameNr - 1].prefix : NULL;
}

/* The earliest input that is still in memory. The parser moves `base` on as it goes. */
XW_EXPORT const xmlChar *scene_start(const xmlParserInput *input) {
    const xmlBuf *buffer = input->buf ? input->buf->buffer : NULL;
    return buffer && buffer->mem && buffer->content == input->base ? buffer->mem : input->base;
}
