/* libxml2's parser, feeding a Sink. */
#pragma once

#include "parse/sink.h"

enum {
    PARSE_EXTERNAL_DTD = 1 << 0,       /* read the external subset */
    PARSE_CHECK_DTD = 1 << 1,          /* check the validity rules that only the parser can see */
    PARSE_DEFAULT_ATTRIBUTES = 1 << 2, /* add the attributes that the DTD gives a default */
    PARSE_CACHED_DTD = 1 << 3,         /* ask host_cached_dtd before reading an external subset */
    /* The last two are for building trees: they hand over from the sink to libxml2's builder. */
    PARSE_KEEP_REFERENCES = 1 << 4,
    PARSE_STOCK = 1 << 5, /* as libxml2 does, under the given XML_PARSE_ options alone */
};

/* A namespace in the parser's dictionary, which has passed the checks of fast/rewritten_tags.h. */
typedef struct {
    const xmlChar *uri;
    unsigned hash;
} KnownUri;

enum { KNOWN_URIS = 4 };

typedef struct {
    Source source; /* source.parser is the xmlParserCtxt, whose `_private` points back here */
    Sink *sink;
    int flags;
    struct Grammar *replacement; /* read in place of the external subset */
    bool in_character_reference, declares_xml_prefix;
    bool awaits_file;         /* the host will parse again when it has arrived */
    uint64_t most_live_bytes; /* for libxml2's builder; relative until the parse begins */
    KnownUri known_uris[KNOWN_URIS];
} Parser;

/* Hand-overs between parser.c and doctype.c. */
void parser_handle_doctype(xmlSAXHandler *sax);
void parser_use_stock_builder(Parser *parser);

/* The Parser of a context that feeds a sink, or NULL where libxml2's own handlers are in charge. */
Parser *parser_with_sink(xmlParserCtxt *ctxt);

static inline Parser *parser_of(void *ctxt) {
    return ((xmlParserCtxt *) ctxt)->_private;
}
