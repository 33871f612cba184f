/*
 * Text and the predefined entities. Text arrives in the pieces that the stock code makes, since a
 * node or a diagnostic stands where its first piece ends: the ASCII at its start, then 300 bytes at
 * a time.
 */
#pragma once

#include "fast/events.h"
#include "fast/scan.h"

ALWAYS_INLINE bool is_lone_bracket(const Cursor *cursor) {
    return cursor->at[0] == ']' && (cursor->at[1] != ']' || cursor->at[2] != '>');
}

ALWAYS_INLINE bool ends_text(xmlChar byte) {
    return byte == '<' || byte == '&';
}

ALWAYS_INLINE void take_text(xmlParserCtxt *ctxt, Parser *parser, xmlParserInput *input,
                             const Cursor *cursor) {
    const xmlChar *start = input->cur;
    cursor_commit(cursor, input);
    if (cursor->at != start && !ctxt->disableSAX)
        send_text(ctxt, parser, start, cursor->at - start);
}

/* Does what xmlParseCharDataComplex does, and calls it for the rest when in doubt. */
static __attribute__((noinline)) void wide_text(xmlParserCtxt *ctxt, Parser *parser) {
    xmlParserInput *input = ctxt->input;
    do {
        Cursor cursor = cursor_of(input);
        const xmlChar *limit = cursor_has(&cursor, XML_PARSER_BIG_BUFFER_SIZE)
                                   ? cursor.at + XML_PARSER_BIG_BUFFER_SIZE
                                   : cursor.end;
        for (;; cursor.at++) {
            if (!skip_characters(&cursor, limit, '<', '&', ']'))
                return xmlParseCharDataComplex(ctxt, 0);
            if (cursor.at >= limit || ends_text(*cursor.at)) break;
            if (!is_lone_bracket(&cursor)) return xmlParseCharDataComplex(ctxt, 0);
        }
        take_text(ctxt, parser, input, &cursor);
    } while (!ends_text(*input->cur));
}

/* Does what xmlParseCharDataInternal does. */
ALWAYS_INLINE bool fast_text(xmlParserCtxt *ctxt, Parser *parser, xmlParserInput *input) {
    Cursor cursor = cursor_of(input);
    for (;; cursor.at++) {
        skip_ascii_text(&cursor);
        if (!is_lone_bracket(&cursor)) break;
    }
    xmlChar stop = *cursor.at;
    if (cursor.at - input->cur > XML_MAX_ITEMS) return false;
    if (stop == ']' || stop == '\r') return false;
    take_text(ctxt, parser, input, &cursor);
    if (!ends_text(stop)) wide_text(ctxt, parser);
    return true;
}

/* At `&`. Moves past `&lt;` or its like and returns its text, or else NULL. */
static inline const xmlChar *predefined_entity(const xmlChar **cursor) {
    const xmlChar *at = *cursor;
    if (CMP4(at, '&', 'l', 't', ';')) return *cursor += 4, BAD_CAST "<";
    if (CMP4(at, '&', 'g', 't', ';')) return *cursor += 4, BAD_CAST ">";
    if (CMP5(at, '&', 'a', 'm', 'p', ';')) return *cursor += 5, BAD_CAST "&";
    if (CMP6(at, '&', 'q', 'u', 'o', 't', ';')) return *cursor += 6, BAD_CAST "\"";
    if (CMP6(at, '&', 'a', 'p', 'o', 's', ';')) return *cursor += 6, BAD_CAST "'";
    return NULL;
}

/* At `&`. Does what xmlParseReference does for a predefined entity. */
static inline bool fast_reference(xmlParserCtxt *ctxt, xmlParserInput *input) {
    const xmlChar *start = input->cur, *text = predefined_entity(&input->cur);
    if (!text) return false;
    input->col += input->cur - start;
    if (ctxt->wellFormed) ctxt->sax->characters(ctxt->userData, text, 1);
    return true;
}
