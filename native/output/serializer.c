#include <libxml/xmlsave.h>

#include "core/memory.h"

/* Returns an owned string, or NULL. */
XW_EXPORT xmlChar *serialize_node(xmlNode *node) {
    xmlBuffer *buffer = xmlBufferCreate();
    xmlSaveCtxt *save = buffer ? xmlSaveToBuffer(buffer, "UTF-8", XML_SAVE_NO_DECL) : NULL;
    if (save) xmlSaveTree(save, node);
    xmlChar *text = save && xmlSaveFinish(save) == 0 ? xmlBufferDetach(buffer) : NULL;
    xmlBufferFree(buffer);
    return text;
}
