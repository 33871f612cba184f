/* Comments and CDATA sections. content.h has the rules that all fast paths keep. */
#pragma once

#include "fast/scan.h"

/* Within a block of the end. A long section that closes there would else be read a second time. */
static bool skip_last_bytes(Cursor *cursor, signed char mark) {
    if (cursor_has(cursor, BLOCK)) return false;
    for (signed char byte; (byte = (signed char) *cursor->at) != mark;) {
        if (byte < ' ' && byte != '\n' && byte != '\t') return false;
        cursor_advance(cursor, 1, byte == '\n');
    }
    return true;
}

/* Moves to the first `mark` `mark` `>`. A comment may hold no other pair of its marks. */
static bool skip_section(Cursor *place, signed char mark) {
    Cursor cursor = *place;
    for (;; cursor.at++) {
        bool has_stopped = skip_characters(&cursor, cursor.end, mark, mark, mark) ||
                           skip_last_bytes(&cursor, mark);
        if (!has_stopped || *cursor.at != mark) return false;
        if (cursor.at[1] != mark) continue;
        if (cursor.at[2] == '>') break;
        if (mark == '-') return false;
    }
    if (cursor.at - place->at > XML_MAX_TEXT_LENGTH / 2) return false;
    *place = cursor;
    return true;
}

/* After `<!--`. Does the rest of xmlParseComment. */
static bool fast_comment(xmlParserCtxt *ctxt) {
    Cursor cursor = cursor_of(ctxt->input);
    const xmlChar *start = cursor.at;
    if (!skip_section(&cursor, '-')) return false;
    xmlChar *text = NULL;
    if (ctxt->sax && ctxt->sax->comment && !ctxt->disableSAX &&
        !(text = xmlStrndup(start, cursor.at - start)))
        return false;
    cursor.at += 3;
    cursor_commit(&cursor, ctxt->input);
    if (text) ctxt->sax->comment(ctxt->userData, text);
    xmlFree(text);
    return true;
}

/* After `<![CDATA[`. Does the rest of xmlParseCDSect, without the copy. */
static bool fast_cdata(xmlParserCtxt *ctxt) {
    Cursor cursor = cursor_of(ctxt->input);
    const xmlChar *start = cursor.at;
    if (!ctxt->sax || !ctxt->sax->cdataBlock || (ctxt->options & XML_PARSE_NOCDATA) ||
        !skip_section(&cursor, ']'))
        return false;
    int length = cursor.at - start;
    cursor.at += 3;
    cursor_commit(&cursor, ctxt->input);
    if (!ctxt->disableSAX) ctxt->sax->cdataBlock(ctxt->userData, start, length);
    return true;
}
