/* Builds the tree of an HTML page, within our limits. */
#pragma once

#include <libxml/HTMLparser.h>

#include "export.h"

/* HTML_UNROOTED has as many elements at the top as the page gives it, which may be none. */
enum { HTML_DOCUMENT, HTML_FRAGMENT, HTML_UNROOTED };

typedef struct {
    int mode, options, most_depth;
    size_t most_bytes;
    /* Turns the input of a whole page into SAX events. */
    int (*read)(htmlParserCtxt *ctxt);
} HtmlSettings;

/* Takes `input`, which may be NULL. Returns an owned document, or NULL. `encoding` is only noted.
 */
xmlDoc *html_build(xmlParserInput *input, const xmlChar *encoding, HtmlSettings settings);
