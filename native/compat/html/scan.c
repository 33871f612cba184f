/* Words, names and references. */
#include <string.h>

#include "compat/html/page.h"
#include "libxml.h"
#include "private/parser.h"

/* What follows this much of a tag's name is read as an attribute. */
enum { LONGEST_TAG_NAME = 100, LAST_CHARACTER = 0x10ffff };

void page_error(Page *page, int code, const char *message, const xmlChar *subject) {
    xmlCtxtErr(page, NULL, XML_FROM_HTML, code, XML_ERR_ERROR, subject, NULL, NULL, 0, message,
               subject);
}

static void refuse_character(Page *page, const char *message, int character) {
    xmlCtxtErr(page, NULL, XML_FROM_HTML, XML_ERR_INVALID_CHAR, XML_ERR_ERROR, NULL, NULL, NULL,
               character, message, character);
}

bool page_is_at(const Page *page, const char *word) {
    return xmlStrncasecmp(page->input->cur, BAD_CAST word, (int) strlen(word)) == 0;
}

bool page_accept(Page *page, const char *word) {
    if (!page_is_at(page, word)) return false;
    while (*word++) page_next(page);
    return true;
}

bool page_skip_blanks(Page *page) {
    const xmlChar *start = page->input->cur;
    while (IS_BLANK_CH(page_peek(page, 0))) page_next(page);
    return page->input->cur != start;
}

void page_skip_tag(Page *page) {
    while (page_peek(page, 0) && page_next(page) != '>') continue;
}

const xmlChar *page_tag_name(Page *page) {
    xmlChar name[LONGEST_TAG_NAME];
    int size = 0;
    for (xmlChar byte; size < LONGEST_TAG_NAME && (byte = page_peek(page, 0)); page_next(page)) {
        bool may_start = IS_ASCII_LETTER(byte) || byte == '_' || byte == ':' || byte == '.';
        if (!may_start && !(size && (IS_ASCII_DIGIT(byte) || byte == '-'))) break;
        name[size++] = IS_ASCII_LETTER(byte) ? byte | 0x20 : byte;
    }
    return size ? xmlDictLookup(page->dict, name, size) : NULL;
}

/* The character at the cursor, and in `size` its bytes. */
static int character_at(const Page *page, int *size) {
    *size = 4;
    int character = xmlGetUTF8Char(page->input->cur, size);
    if (character < 0) *size = 1;
    return character;
}

const xmlChar *page_xml_name(Page *page) {
    const xmlParserInput before = *page->input;
    const xmlChar *start = before.cur;
    for (int size;;) {
        int c = character_at(page, &size);
        bool may_follow = IS_DIGIT(c) || c == '.' || c == '-' || IS_COMBINING(c) || IS_EXTENDER(c);
        if (!IS_LETTER(c) && c != '_' && c != ':' && !(may_follow && page->input->cur != start))
            break;
        while (size--) page_next(page);
    }
    /* ASCII that the page ends in is no name. */
    if (!page_has_more(page) && page->input->col - before.col == page->input->cur - start)
        *page->input = before;
    int size = (int) (page->input->cur - start);
    return size ? xmlDictLookup(page->dict, start, size) : NULL;
}

void page_take_checked(Page *page, Span *span, const char *message) {
    xmlChar byte = page_peek(page, 0);
    /* Beyond the controls XML lacks only U+FFFE and U+FFFF, which both start with this byte. */
    if (byte >= ' ' && byte != 0xef) return span_take(span, page);
    int size, character = character_at(page, &size);
    if (character == 0) {
        refuse_character(page, "Char 0x%X out of allowed range\n", 0);
        *(xmlChar *) page->input->cur = character = ' ';
    }
    if (!IS_CHAR(character)) refuse_character(page, message, character);
    while (size--) {
        if (IS_CHAR(character)) span_take(span, page);
        else page_next(page);
    }
}

static int digit_value(xmlChar byte) {
    if (IS_ASCII_DIGIT(byte)) return byte - '0';
    return IS_ASCII_LETTER(byte) ? (byte | 0x20) - 'a' + 10 : 36;
}

/* What follows "&#". Returns 0 if it is no character. */
static int read_number(Page *page) {
    int base = page_accept(page, "x") ? 16 : 10, number = 0;
    while (digit_value(page_peek(page, 0)) < base) {
        int digit = digit_value(page_next(page));
        if (number <= LAST_CHARACTER) number = number * base + digit;
    }
    if (!page_accept(page, ";"))
        page_error(page, base == 16 ? XML_ERR_INVALID_HEX_CHARREF : XML_ERR_INVALID_DEC_CHARREF,
                   "htmlParseCharRef: missing semicolon\n", NULL);
    if (IS_CHAR(number)) return number;
    if (number > LAST_CHARACTER && !page_is_older(page))
        refuse_character(page, "htmlParseCharRef: value too large\n", 0);
    else refuse_character(page, "htmlParseCharRef: invalid xmlChar value %d\n", number);
    return 0;
}

/* What follows "&". Returns 0 unless it is an entity of HTML 4 with its semicolon. */
static int read_entity(Page *page) {
    const xmlChar *name = page_xml_name(page);
    const htmlEntityDesc *entity = NULL;
    if (!name) page_error(page, XML_ERR_NAME_REQUIRED, "htmlParseEntityRef: no name\n", NULL);
    else if (page_peek(page, 0) == ';') entity = htmlEntityLookup(name);
    else
        page_error(page, XML_ERR_ENTITYREF_SEMICOL_MISSING, "htmlParseEntityRef: expecting ';'\n",
                   NULL);
    if (entity) page_next(page);
    return entity ? (int) entity->value : 0;
}

bool page_take_reference(Page *page, Span *span) {
    const xmlChar *start = page->input->cur;
    page_next(page);
    bool is_number = page_accept(page, "#");
    int character = is_number ? read_number(page) : read_entity(page);
    if (character) span->size += xmlCopyCharMultiByte(span->start + span->size, character);
    else if (is_number) return false;
    else
        while (start < page->input->cur) span->start[span->size++] = *start++;
    return true;
}
