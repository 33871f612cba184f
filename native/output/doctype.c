/* Writes a DOCTYPE. A parsed internal subset is written as it was typed. */
#include <libxml/xmlsave.h>

#include "output/output.h"

static bool starts_with(const xmlChar *text, const char *start) {
    return strncmp((const char *) text, start, strlen(start)) == 0;
}

/* Writes up to and including `last`, and returns what follows. */
static const xmlChar *write_through(Output *out, const xmlChar *text, size_t skip, const char *last,
                                    Context context) {
    const xmlChar *found = xmlStrstr(text + skip, BAD_CAST last);
    const xmlChar *end = found ? found + strlen(last) : text + xmlStrlen(text);
    output_range(out, text, end, context);
    return end;
}

/* An entity's value or an attribute's default. Only the names in its references must be literal. */
static const xmlChar *write_value(Output *out, const xmlChar *text) {
    const char stops[] = {(char) *text, '&', 0};
    for (size_t skip = 1;; skip = 0) {
        const xmlChar *stop = text + skip + strcspn((const char *) text + skip, stops);
        if (*stop != '&') {
            output_range(out, text, stop + (*stop != 0), IN_DTD_VALUE);
            return stop + (*stop != 0);
        }
        output_range(out, text, stop, IN_DTD_VALUE);
        text = write_through(out, stop, 1, ";", IN_NAME);
    }
}

/* Finds the places in well-formed declarations where a character reference may stand. */
static void write_declarations(Output *out, const xmlChar *text) {
    bool holds_identifiers = false;
    while (*text) {
        if (starts_with(text, "<!--")) {
            text = write_through(out, text, 4, "-->", IN_COMMENT);
        } else if (starts_with(text, "<?")) {
            text = write_through(out, text, 2, "?>", IN_INSTRUCTION);
        } else if (*text == '"' || *text == '\'') {
            const char *quote = *text == '"' ? "\"" : "'";
            text = holds_identifiers ? write_through(out, text, 1, quote, IN_DOCTYPE)
                                     : write_value(out, text);
        } else {
            const xmlChar *end = text + 1 + strcspn((const char *) text + 1, "<\"' \t\n");
            if (*text == '<') holds_identifiers = false;
            else if (end - text == 7)
                holds_identifiers |=
                    starts_with(text + 1, "SYSTEM") || starts_with(text + 1, "PUBLIC");
            output_range(out, text, end, IN_DOCTYPE);
            text = end;
        }
    }
}

static void write_with_libxml2(Output *out, xmlNode *node) {
    xmlBuffer *buffer = xmlBufferCreate();
    xmlSaveCtxt *save = buffer ? xmlSaveToBuffer(buffer, "UTF-8", XML_SAVE_AS_XML) : NULL;
    if (save) xmlSaveTree(save, node);
    if (save && xmlSaveFinish(save) == XML_ERR_OK) {
        xmlChar *text = (xmlChar *) xmlBufferContent(buffer);
        int length = xmlBufferLength(buffer);
        if (length > 0 && text[length - 1] == '\n') text[length - 1] = 0;
        write_declarations(out, text);
    }
    xmlBufferFree(buffer);
}

static void write_identifier(Output *out, const xmlChar *identifier) {
    const char *quote = xmlStrchr(identifier, '"') ? "'" : "\"";
    OUTPUT(out, " ");
    output_short(out, quote, 1);
    output_text(out, identifier, IN_DOCTYPE);
    output_short(out, quote, 1);
}

void output_declaration(Output *out, xmlNode *node) {
    const xmlDtd *dtd = (xmlDtd *) node;
    if (node->type != XML_DTD_NODE || (!dtd->subsetText && (dtd->children || dtd->notations)))
        return write_with_libxml2(out, node);
    OUTPUT(out, "<!DOCTYPE ");
    output_text(out, dtd->name, IN_NAME);
    if (dtd->ExternalID) {
        OUTPUT(out, " PUBLIC");
        write_identifier(out, dtd->ExternalID);
    } else if (dtd->SystemID) {
        OUTPUT(out, " SYSTEM");
    }
    if (dtd->SystemID || (dtd->ExternalID && !out->is_html)) write_identifier(out, dtd->SystemID);
    if (dtd->subsetText) {
        OUTPUT(out, " [");
        write_declarations(out, dtd->subsetText);
        OUTPUT(out, "]");
    }
    OUTPUT(out, ">");
}
