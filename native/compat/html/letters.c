/*
 * Characters. A page is UTF-8 until it says otherwise, or until a byte shows otherwise. 2.9 checks
 * the bytes of text in one way and those of markup in another, and the tree depends on which met
 * the fault.
 */
#include <stdio.h>
#include <string.h>

#include "compat/html/page.h"

#define NOT_UTF8 "Input is not proper UTF-8, indicate encoding !\n"
#define OUT_OF_RANGE "Char 0x%X out of allowed range\n"

enum { QUOTED_BYTES = 4, QUOTE_SIZE = sizeof "Bytes: 0x00 0x00 0x00 0x00\n" };

/* Any byte beyond ASCII with enough continuation bytes after it. The size is 0 without them. */
static Letter sequence_at(const xmlChar *at) {
    int size = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4, code = *at & (0x7f >> size);
    for (int i = 1; i < size; i++) {
        if (*at >= 0xf8 || (at[i] & 0xc0) != 0x80) return (Letter){*at, 0};
        code = code << 6 | (at[i] & 0x3f);
    }
    return (Letter){code, size};
}

static int size_of(int code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/* Returns false near the end, where it quotes only the first. */
static bool quote_bytes(const Page *page, char *quote) {
    const xmlChar *at = page->input->cur;
    bool has_all = page->input->end - at >= QUOTED_BYTES;
    if (!has_all) snprintf(quote, QUOTE_SIZE, "Bytes: 0x%02X\n", at[0]);
    else
        snprintf(quote, QUOTE_SIZE, "Bytes: 0x%02X 0x%02X 0x%02X 0x%02X\n", at[0], at[1], at[2],
                 at[3]);
    return has_all;
}

static void refuse_bytes_fatally(Page *page) {
    char room[QUOTE_SIZE], *quote = quote_bytes(page, room) ? room : NULL;
    page_fatal(page, (xmlError){.code = XML_ERR_INVALID_CHAR, .str1 = quote}, NOT_UTF8 "%s",
               quote ? quote : "");
    page->is_in_doubt = true;
}

static void refuse_code_fatally(Page *page, int code) {
    page_fatal(page, (xmlError){.code = XML_ERR_INVALID_CHAR, .int1 = code}, OUT_OF_RANGE, code);
}

static Letter faulty_byte(Page *page, bool is_fatal) {
    page->needs_mending = true;
    char quote[QUOTE_SIZE];
    bool is_near_end = !quote_bytes(page, quote);
    if (is_fatal && is_near_end) return (Letter){0, 0};
    if (is_fatal) refuse_bytes_fatally(page);
    else page_error(page, XML_ERR_INVALID_ENCODING, NOT_UTF8, BAD_CAST quote);
    if (page->is_older) page->is_in_doubt = true;
    /* The letter is then the first byte of the converted character, and the next is a fault too. */
    else page_fall_back_to_latin1(page);
    return (Letter){page_peek(page, 0), 1};
}

Letter page_odd_letter(Page *page) {
    if (page_peek(page, 0) == 0) {
        if (page->input->cur == page->input->end || (page->is_older && page->is_in_doubt))
            return (Letter){0, 0};
        page_refuse(page, OUT_OF_RANGE, 0);
        return (Letter){' ', 1};
    }
    bool is_fatal = page->is_older && page->is_in_doubt;
    if (page->is_in_doubt) page_guess_charset(page);
    xmlChar byte = page_peek(page, 0);
    if (byte < 0x80) return page_letter(page);

    Letter letter = sequence_at(page->input->cur);
    bool is_regular = byte >= 0xc0 && letter.size == size_of(letter.code);
    if (!letter.size || (!is_regular && (is_fatal || !page->is_older)))
        return faulty_byte(page, is_fatal);
    page->needs_mending |= !is_regular || !IS_CHAR(letter.code);
    if (IS_CHAR(letter.code)) return letter;
    if (is_fatal) refuse_code_fatally(page, letter.code);
    else page_refuse(page, OUT_OF_RANGE, letter.code);
    return letter;
}

void page_next(Page *page) {
    xmlChar byte = page_peek(page, 0);
    if (byte == 0) return;
    if (byte < 0x80 || page->is_in_doubt) return page_pass(page, 1);
    Letter letter = sequence_at(page->input->cur);
    if (!letter.size || byte == 0xc0) {
        page_pass(page, 0);
        refuse_bytes_fatally(page);
        page->input->cur++;
        return;
    }
    page_pass(page, letter.size);
    if (letter.code > ' ' && !IS_CHAR(letter.code)) refuse_code_fatally(page, letter.code);
}

void page_keep_code(Page *page, int code) {
    int more = size_of(code) - 1;
    page_keep_byte(page, more ? 0xff80 >> more | code >> 6 * more : code);
    while (more--) page_keep_byte(page, 0x80 | (code >> 6 * more & 0x3f));
}

void page_keep_plain(Page *page, xmlChar stop, size_t most) {
    const xmlChar *start = page->input->cur;
    size_t size = 0, count = page->text.count;
    for (signed char byte; count + size < most; size++)
        if ((byte = (signed char) start[size]) < ' ' || byte == '<' || byte == '&' || byte == stop)
            break;
    if (!size || !memory_reserve(&page->text.items, &page->text.capacity, count + size, 1)) return;
    memcpy(page->text.items + count, start, size);
    page->text.count += size;
    page->input->cur += size;
    page->input->col += (int) size;
}

const xmlChar *page_take_text(Page *page) {
    size_t size = page->text.count;
    page_keep_byte(page, 0);
    bool is_ended = page->text.count > size;
    page->text.count = 0;
    return is_ended ? page->text.items : BAD_CAST "";
}
