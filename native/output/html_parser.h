/* Builds the tree of an HTML page, within our limits. */
#pragma once

#include <libxml/HTMLparser.h>

#include "export.h"

/* HTML_UNROOTED has as many elements at the top as the page gives it, which may be none. */
enum { HTML_DOCUMENT, HTML_FRAGMENT, HTML_UNROOTED };

typedef struct HtmlSettings {
    int mode, options, most_depth;
    size_t most_bytes;
    /* For `read`. It may be NULL. */
    const xmlChar *encoding;
    /* Turns the input of a whole page into SAX events. */
    void (*read)(htmlParserCtxt *ctxt, const struct HtmlSettings *settings);
} HtmlSettings;

/* Takes `input`, which may be NULL. Returns an owned document, or NULL. */
xmlDoc *html_build(xmlParserInput *input, HtmlSettings settings);
