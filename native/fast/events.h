/*
 * Sending events. V8 checks the bounds and the signature of each indirect call, and the way from
 * SAX to a sink has two. So the fast paths go to the sink themselves, and call the builder and the
 * DTD validator by name.
 */
#pragma once

#include "core/bytes.h"
#include "dtd/validator.h"
#include "parse/builder.h"
#include "parse/parser.h"

#define SEND(parser, method, ...)                                                                  \
    do {                                                                                           \
        Sink *sink = (parser)->sink;                                                               \
        if (sink->on == &BUILDER) builder_##method(sink, ##__VA_ARGS__);                           \
        else if (sink->on == &DTD_VALIDATOR) validator_##method(sink, ##__VA_ARGS__);              \
        else if (sink->on->method) sink->on->method(sink, ##__VA_ARGS__);                          \
    } while (0)

/* In all three, `parser` is NULL when libxml2's own handlers are in charge. */
ALWAYS_INLINE void send_start(xmlParserCtxt *ctxt, Parser *parser, Tag *tag, int defaulted) {
    if (!parser)
        return ctxt->sax->startElementNs(ctxt->userData, tag->local_name, tag->prefix, tag->uri, 0,
                                         NULL, tag->attribute_count, defaulted,
                                         (const xmlChar **) tag->attributes);
    if (!(parser->flags & PARSE_DEFAULT_ATTRIBUTES)) tag->attribute_count -= defaulted;
    SEND(parser, start, tag);
}

ALWAYS_INLINE void send_end(xmlParserCtxt *ctxt, Parser *parser, const xmlChar *local_name,
                            const xmlChar *prefix, const xmlChar *uri) {
    if (parser) SEND(parser, end);
    else ctxt->sax->endElementNs(ctxt->userData, local_name, prefix, uri);
}

ALWAYS_INLINE void send_text(xmlParserCtxt *ctxt, Parser *parser, const xmlChar *text,
                             size_t length) {
    if (parser) SEND(parser, text, TEXT_PLAIN, text, length);
    else xmlCharacters(ctxt, text, (int) length, 0);
}
