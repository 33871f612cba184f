/*
 * Reads HTML's tags and references as libxml2 2.9 did, before it took up the rules of HTML5: the
 * programs that use libxmljs were written against the trees and the errors of that. How elements
 * nest has not changed, and is still up to libxml2.
 *
 * The input is valid UTF-8, whole, ours to write to, and ends in a NUL. What is decoded is never
 * longer than its source, so it is written over the bytes that have been read.
 */
#pragma once

#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>

#include "export.h"

typedef htmlParserCtxt Page;

/* An option: the release that libxmljs 0.19 has, where the other bindings have 2.9.12. */
enum { HTML_PARSE_LIKE_2_9_8 = 1 << 30 };

static inline bool page_is_older(const Page *page) {
    return page->options & HTML_PARSE_LIKE_2_9_8;
}

/* Decoded text within the input. */
typedef struct {
    xmlChar *start;
    int size;
} Span;

/* Exported by patches/410-export-html-nesting.patch. */
int htmlnamePush(Page *page, const xmlChar *name);
const xmlChar *htmlnamePop(Page *page);
void htmlAutoClose(Page *page, const xmlChar *opening);
void htmlAutoCloseOnClose(Page *page, const xmlChar *closing);
void htmlAutoCloseOnEnd(Page *page);
void htmlCheckImplied(Page *page, const xmlChar *opening);
int areBlanks(Page *page, const xmlChar *text, int size);

/* The byte that is `ahead` of the cursor. None before it may be the final NUL. */
static inline xmlChar page_peek(const Page *page, int ahead) {
    return page->input->cur[ahead];
}

static inline bool page_has_more(const Page *page) {
    return page->input->cur < page->input->end;
}

/* Passes one byte, and returns it. */
static inline xmlChar page_next(Page *page) {
    xmlParserInput *input = page->input;
    xmlChar byte = *input->cur++;
    input->line += byte == '\n';
    input->col = byte == '\n' ? 1 : input->col + ((byte & 0xc0) != 0x80);
    return byte;
}

static inline Span span_here(const Page *page) {
    return (Span){(xmlChar *) page->input->cur, 0};
}

static inline void span_take(Span *span, Page *page) {
    span->start[span->size++] = page_next(page);
}

/* scan.c. `word` is ASCII, and matches in either case. */
bool page_is_at(const Page *page, const char *word);
bool page_accept(Page *page, const char *word);
/* Returns whether there were any. */
bool page_skip_blanks(Page *page);
/* Goes to just past the next ">". */
void page_skip_tag(Page *page);
/* These two return an interned name, or NULL. That of a tag or attribute is in lower case. */
const xmlChar *page_tag_name(Page *page);
const xmlChar *page_xml_name(Page *page);
/* Takes the next character, or drops it with an error if XML has no such character. */
void page_take_checked(Page *page, Span *span, const char *message);
/* Adds what the reference at the cursor stands for. False if it is the number of no character. */
bool page_take_reference(Page *page, Span *span);
void page_error(Page *page, int code, const char *message, const xmlChar *subject);

/* tags.c. The cursor is past the "<" or "</". A start tag is false if it has no name. */
bool page_start_tag(Page *page);
void page_end_tag(Page *page);

/* markup.c. Each reads its kind of markup if that is at the cursor, and returns whether it was. */
bool page_comment(Page *page);
bool page_instruction(Page *page);
bool page_doctype(Page *page);
