/* Blanks, names and references. */
#include "compat/html/page.h"

/* What follows this much of a tag's name is read as an attribute. */
enum { LONGEST_TAG_NAME = 100, LAST_CHARACTER = 0x10ffff };

bool page_skip_blanks(Page *page) {
    const xmlChar *start = page->input->cur;
    while (IS_BLANK_CH(page_peek(page, 0))) page_pass(page, 1);
    return page->input->cur != start;
}

void page_skip_tag(Page *page) {
    while (page_peek(page, 0) && page_peek(page, 0) != '>') page_next(page);
    page_next(page);
}

const xmlChar *page_tag_name(Page *page) {
    xmlChar name[LONGEST_TAG_NAME];
    int size = 0;
    for (xmlChar byte; size < LONGEST_TAG_NAME && (byte = page_peek(page, 0)); page_pass(page, 1)) {
        bool may_start = IS_ASCII_LETTER(byte) || byte == '_' || byte == ':' || byte == '.';
        if (!may_start && !(size && (IS_ASCII_DIGIT(byte) || byte == '-'))) break;
        name[size++] = IS_ASCII_LETTER(byte) ? byte | 0x20 : byte;
    }
    return size ? xmlDictLookup(page->parser->dict, name, size) : NULL;
}

static bool fits_name(int c, bool is_first) {
    if (IS_LETTER(c) || c == '_' || c == ':') return true;
    return !is_first && (IS_DIGIT(c) || c == '.' || c == '-' || IS_COMBINING(c) || IS_EXTENDER(c));
}

const xmlChar *page_xml_name(Page *page) {
    const xmlChar *start = page->input->cur, *end = start;
    bool was_converted = page->is_converted;
    while (*end < 0x80 && fits_name(*end, end == start)) end++;
    /* ASCII that the page ends in is no name. */
    if (end == page->input->end) return NULL;
    int size = 0;
    for (Letter letter = page_letter(page); fits_name(letter.code, size == 0);) {
        page_pass(page, letter.size);
        size += letter.size;
        letter = page_letter(page);
        /* A change of encoding loses what has been read of the name. */
        if (page->is_converted != was_converted) return page_xml_name(page);
    }
    return size ? xmlDictLookup(page->parser->dict, start, size) : NULL;
}

static int digit_value(xmlChar byte) {
    if (IS_ASCII_DIGIT(byte)) return byte - '0';
    return IS_ASCII_LETTER(byte) ? (byte | 0x20) - 'a' + 10 : 36;
}

/* What follows "&#". Returns 0 if it is no character. */
static int read_number(Page *page) {
    int base = page_accept(page, "x") ? 16 : 10, number = 0;
    for (int digit; (digit = digit_value(page_peek(page, 0))) < base; page_pass(page, 1))
        if (number <= LAST_CHARACTER) number = number * base + digit;
    if (!page_accept(page, ";"))
        page_error(page, base == 16 ? XML_ERR_INVALID_HEX_CHARREF : XML_ERR_INVALID_DEC_CHARREF,
                   "htmlParseCharRef: missing semicolon\n", NULL);
    if (IS_CHAR(number)) return number;
    if (number > LAST_CHARACTER && !page->is_older)
        page_refuse(page, "htmlParseCharRef: value too large\n", 0);
    else page_refuse(page, "htmlParseCharRef: invalid xmlChar value %d\n", number);
    return 0;
}

/* What follows "&". All but an entity of HTML 4 with its semicolon stays as it is written. */
static void keep_entity(Page *page) {
    const xmlChar *name = page_xml_name(page);
    const htmlEntityDesc *entity = NULL;
    if (!name) page_error(page, XML_ERR_NAME_REQUIRED, "htmlParseEntityRef: no name\n", NULL);
    else if (page_peek(page, 0) == ';') entity = htmlEntityLookup(name);
    else
        page_error(page, XML_ERR_ENTITYREF_SEMICOL_MISSING, "htmlParseEntityRef: expecting ';'\n",
                   NULL);
    page_keep_code(page, entity ? (int) entity->value : '&');
    if (entity) return page_pass(page, 1);
    while (name && *name) page_keep_byte(page, *name++);
}

bool page_keep_reference(Page *page) {
    page_pass(page, 1);
    if (!page_accept(page, "#")) return keep_entity(page), true;
    int code = read_number(page);
    if (code) page_keep_code(page, code);
    return code != 0;
}
