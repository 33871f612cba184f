/*
 * Reads HTML's characters, tags and references as libxml2 2.9 did, before it took up the rules of
 * HTML5: the programs that use libxmljs were written against the trees and the errors of that. How
 * elements nest has not changed, and is still up to libxml2.
 *
 * The input is whole, ends in a NUL, and may hold any bytes. Reading a character can replace the
 * rest of it (charsets.c), so no pointer into it outlives page_letter.
 */
#pragma once

#include <libxml/HTMLparser.h>
#include <libxml/hash.h>
#include <libxml/parserInternals.h>

#include "core/memory.h"

/* An option: the release that libxmljs 0.19 has, where the other bindings have 2.9.12. */
enum { HTML_PARSE_LIKE_2_9_8 = 1 << 30 };

typedef struct {
    htmlParserCtxt *parser;
    xmlParserInput *input;
    bool is_older, recovers, ignores_meta;
    /* The text, value or comment that is being read. */
    LIST(xmlChar) text;
    xmlHashTable *ids;
    /* The name of the encoding, once the caller or the page has given one. */
    xmlChar *label;
    /* The input, if it has been converted. */
    xmlChar *converted;
    /* Only the first conversion counts, even if it is from UTF-8. */
    bool is_converted;
    /* After a byte that is not UTF-8, the next such character has the encoding guessed. */
    bool is_in_doubt;
    /* The tree may have got bytes that are not UTF-8. */
    bool needs_mending;
    /* After a fatal error, the tree gets only elements and references. */
    bool is_muted;
    /* If a script at the top is closed early, the rest is read as its text, and dropped. */
    bool is_lost_in_script;
    bool is_given_up;
} Page;

/* A character, and its bytes in the input. A byte that is not UTF-8 stands for itself. */
typedef struct {
    int code, size;
} Letter;

/* Exported by patches/410-export-html-nesting.patch. */
int htmlnamePush(htmlParserCtxt *parser, const xmlChar *name);
const xmlChar *htmlnamePop(htmlParserCtxt *parser);
void htmlAutoClose(htmlParserCtxt *parser, const xmlChar *opening);
void htmlAutoCloseOnClose(htmlParserCtxt *parser, const xmlChar *closing);
void htmlAutoCloseOnEnd(htmlParserCtxt *parser);
void htmlCheckImplied(htmlParserCtxt *parser, const xmlChar *opening);
int areBlanks(htmlParserCtxt *parser, const xmlChar *text, int size);

/* The byte that is `ahead` of the cursor. None before it may be the final NUL. */
static inline xmlChar page_peek(const Page *page, int ahead) {
    return page->input->cur[ahead];
}

/* Whether markup is cut off at this character or byte. */
static inline bool page_breaks_at(const Page *page, int code) {
    return page->is_older ? !IS_CHAR(code) : code == 0;
}

static inline void page_pass(Page *page, int size) {
    xmlParserInput *input = page->input;
    bool ends_line = *input->cur == '\n';
    input->line += ends_line;
    input->col = ends_line ? 1 : input->col + 1;
    input->cur += size;
}

static inline void page_keep_byte(Page *page, int byte) {
    xmlChar *kept = LIST_PUSH(page->text);
    if (kept) *kept = (xmlChar) byte;
}

/* errors.c. `error` has the domain, level, code and subjects, and gets the cursor's place. */
void page_report(Page *page, xmlError error, const char *format, ...);
void page_error(Page *page, int code, const char *format, const xmlChar *subject);
void page_refuse(Page *page, const char *format, int character);
/* It mutes a page that does not recover. */
void page_fatal(Page *page, xmlError error, const char *format, ...);
/* Drops the rest of the input. A page that is muted too reports no more. */
void page_give_up(Page *page);

/* letters.c. The code is 0 at the end. Each look at a faulty character reports it anew. */
Letter page_odd_letter(Page *page);
static inline Letter page_letter(Page *page) {
    xmlChar byte = page_peek(page, 0);
    return byte && byte < 0x80 ? (Letter){byte, 1} : page_odd_letter(page);
}
/* Past the start of a text, 2.9 looks twice at what seems to be the end. */
static inline Letter page_later_letter(Page *page) {
    Letter letter = page_letter(page);
    return letter.code ? letter : page_letter(page);
}
/* Passes a character of markup, unless it is a NUL. */
void page_next(Page *page);
/* Adds a character to `text`, in UTF-8. */
void page_keep_code(Page *page, int code);
/* Adds a letter to `text`, or drops it with an error if XML has no such character. */
static inline void page_keep(Page *page, Letter letter, const char *refusal) {
    if (!IS_CHAR(letter.code)) page_refuse(page, refusal, letter.code);
    else if (letter.size == 1) page_keep_byte(page, letter.code);
    else page_keep_code(page, letter.code);
}
/* Passes and keeps printable ASCII up to a "<", an "&" or `stop`, while `text` is below `most`. */
void page_keep_plain(Page *page, xmlChar stop, size_t most);
/* Empties `text`, and returns what it held as a string that lasts until more is kept. */
const xmlChar *page_take_text(Page *page);

/* mend.c. Each puts U+FFFD for what is not UTF-8. The first interns its result. */
const xmlChar *page_mended(Page *page, const xmlChar *start, size_t size);
void page_mend_tree(Page *page);

/* charsets.c. `label` is the caller's, or NULL. `pairs` are the attributes of a meta element. */
void page_choose_charset(Page *page, const xmlChar *label);
void page_follow_meta(Page *page, const xmlChar **pairs);
void page_guess_charset(Page *page);
void page_fall_back_to_latin1(Page *page);

/* `word` is ASCII, and matches in either case. */
static inline bool page_is_at(const Page *page, const char *word) {
    for (int i = 0; word[i]; i++)
        if ((page_peek(page, i) ^ word[i]) & (IS_ASCII_LETTER(word[i]) ? ~0x20 : ~0)) return false;
    return true;
}

static inline bool page_accept(Page *page, const char *word) {
    if (!page_is_at(page, word)) return false;
    while (*word++) page_pass(page, 1);
    return true;
}

/* scan.c. Returns whether there were any. */
bool page_skip_blanks(Page *page);
/* Goes to just past the next ">". */
void page_skip_tag(Page *page);
/* These two return an interned name, or NULL. That of a tag or attribute is in lower case. */
const xmlChar *page_tag_name(Page *page);
const xmlChar *page_xml_name(Page *page);
/* Keeps what the reference at the cursor stands for. False if it is the number of no character. */
bool page_keep_reference(Page *page);

/* tags.c. The cursor is past the "<" or "</". A start tag is false if it has no name. */
bool page_start_tag(Page *page);
void page_end_tag(Page *page);

/* markup.c. Each reads its kind of markup if that is at the cursor, and returns whether it was. */
bool page_comment(Page *page);
bool page_instruction(Page *page);
bool page_doctype(Page *page);
