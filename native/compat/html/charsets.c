/*
 * Which encoding the rest of a page is in. The bindings know UTF-8, UTF-16, ASCII and ISO-8859-x,
 * and change to one at the place where they learn of it, so what came before stays as it was read.
 */
#include <stdio.h>
#include <string.h>

#include "compat/html/page.h"
#include "host.h"

/* A part of ISO 8859 is its own number. */
enum { UNKNOWN, LATIN1, LATIN2, GREEK = 7, LAST_PART = 16, UTF8, UTF16LE, UTF16BE, ASCII };

/* `names` are in upper case, and each ends in "|". */
static bool is_among(const xmlChar *label, const char *names) {
    int size = xmlStrlen(label);
    for (; *names; names = strchr(names, '|') + 1)
        if (strchr(names, '|') - names == size && !xmlStrncasecmp(label, BAD_CAST names, size))
            return true;
    return false;
}

static int charset_named(const xmlChar *label) {
    if (is_among(label, "UTF-8|UTF8|")) return UTF8;
    if (is_among(label, "UTF-16|UTF16|UTF-16LE|")) return UTF16LE;
    if (is_among(label, "UTF-16BE|")) return UTF16BE;
    if (is_among(label, "ASCII|US-ASCII|")) return ASCII;
    if (is_among(label, "ISO-LATIN-1|ISO LATIN 1|")) return LATIN1;
    if (is_among(label, "ISO-LATIN-2|ISO LATIN 2|")) return LATIN2;
    for (int part = LATIN1; part <= LAST_PART; part++) {
        char name[sizeof "ISO-8859-16|"];
        snprintf(name, sizeof name, "ISO-8859-%d|", part);
        if (part != 12 && is_among(label, name)) return part;
    }
    return UNKNOWN;
}

static bool skip_mark(Page *page, const char *mark) {
    bool is_there = strncmp((const char *) page->input->cur, mark, strlen(mark)) == 0;
    if (is_there) page->input->cur += strlen(mark);
    return is_there;
}

/* The page ends, in silence, at a byte that the charset lacks. */
static void keep_bytes(Page *page, int charset) {
    uint16_t high[0x80] = {0};
    if (charset != ASCII) host_iso_8859(charset, high);
    /* Greek got these three in 2003. */
    if (charset == GREEK) high[0x24] = high[0x25] = high[0x2a] = 0;
    for (const xmlChar *at = page->input->cur; at < page->input->end; at++) {
        if (*at >= 0x80 && !high[*at - 0x80]) return;
        page_keep_code(page, *at < 0x80 ? *at : high[*at - 0x80]);
    }
}

/* The bindings try twice, and then report that they could read no more. */
static void refuse_surrogate(Page *page, const xmlChar *at) {
    char bytes[sizeof "0x00 0x00 0x00 0x00"];
    snprintf(bytes, sizeof bytes, "0x%02X 0x%02X 0x%02X 0x%02X", at[0], at[1], at[2], at[3]);
    xmlError error = {XML_FROM_I18N, XML_I18N_CONV_FAILED, .level = XML_ERR_FATAL, .str1 = bytes};
    for (int i = 0; i < 2; i++)
        page_report(page, error, "input conversion failed due to input error, bytes %s\n", bytes);
    page_report(page, (xmlError){.domain = XML_FROM_IO, .code = XML_IO_ENCODER}, "encoder error");
}

static void keep_utf16(Page *page, bool is_big) {
    const xmlChar *end = page->input->end;
    for (const xmlChar *at = page->input->cur; end - at >= 2; at += 2) {
        int code = at[!is_big] << 8 | at[is_big];
        if ((code & 0xfc00) == 0xd800) {
            if (end - at < 4) return;
            int low = at[2 + !is_big] << 8 | at[2 + is_big];
            if ((low & 0xfc00) != 0xdc00) return refuse_surrogate(page, at);
            code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
            at += 2;
        }
        page_keep_code(page, code);
    }
}

static void convert(Page *page, int charset) {
    page->is_in_doubt = false;
    if (page->is_converted) return;
    page->is_converted = true;
    if (charset == UTF8) return (void) skip_mark(page, "\xef\xbb\xbf");
    /* `text` may be in use, and gathers the new input meanwhile. */
    __typeof__(page->text) in_use = page->text;
    memset(&page->text, 0, sizeof page->text);
    if (charset == UTF16LE || charset == UTF16BE) {
        skip_mark(page, charset == UTF16LE ? "\xff\xfe" : "\xfe\xff");
        keep_utf16(page, charset == UTF16BE);
    } else {
        keep_bytes(page, charset);
    }
    size_t size = page->text.count;
    xmlParserInput *input = page->input;
    input->base = input->cur = page_take_text(page);
    page->converted = page->text.items;
    input->end = input->cur + (input->cur == page->converted ? size : 0);
    page->text = in_use;
}

void page_fall_back_to_latin1(Page *page) {
    convert(page, LATIN1);
}

static void refuse_charset(Page *page, const char *name) {
    page_fatal(page, (xmlError){.code = XML_ERR_UNSUPPORTED_ENCODING, .str1 = (char *) name},
               "encoding not supported %s\n", name);
    page->is_muted = true;
    page_give_up(page);
}

/* By a byte-order mark, or by the start of an XML declaration, whose `encoding` does not count. */
static void detect(Page *page) {
    static const struct {
        char start[5];
        const char *name;
    } refused[] = {{"\0\0\0<", "USC4 big endian"},
                   {"<\0\0\0", "USC4 little endian"},
                   {"\0\0<\0", "UCS4 2143"},
                   {"\0<\0\0", "UCS4 3412"},
                   {"\x4c\x6f\xa7\x94", "EBCDIC"}};
    const xmlChar *at = page->input->cur;
    if (page->input->end - at < 4 || skip_mark(page, "\xef\xbb\xbf")) return;
    if (!memcmp(at, "\xff\xfe", 2) || !memcmp(at, "<\0?\0", 4)) return convert(page, UTF16LE);
    if (!memcmp(at, "\xfe\xff", 2) || !memcmp(at, "\0<\0?", 4)) return convert(page, UTF16BE);
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        if (!memcmp(at, refused[i].start, 4)) return refuse_charset(page, refused[i].name);
}

void page_choose_charset(Page *page, const xmlChar *label) {
    int charset = label ? charset_named(label) : UNKNOWN;
    if (charset != UNKNOWN) {
        page->label = xmlStrdup(label);
        convert(page, charset);
    }
    detect(page);
}

/* What 2.9 calls the encodings that it has heard of and cannot read. They end the page. */
static const char *unreadable_name(const xmlChar *label) {
    if (is_among(label, "ISO-10646-UCS-2|UCS-2|UCS2|")) return "UCS2";
    if (is_among(label, "ISO-10646-UCS-4|UCS-4|UCS4|")) return "USC4 little endian";
    if (is_among(label, "ISO-2022-JP|")) return "ISO-2022-JP";
    if (is_among(label, "SHIFT_JIS|")) return "Shift_JIS";
    return is_among(label, "EUC-JP|") ? "EUC-JP" : NULL;
}

static void declare(Page *page, const xmlChar *label) {
    if (page->label || page->ignores_meta) return;
    while (*label == ' ' || *label == '\t') label++;
    page->label = xmlStrdup(label);
    int charset = charset_named(label);
    if (!page->is_converted && is_among(label, "UTF-16|UTF16|ISO-10646-UCS-4|UCS-4|UCS4|"))
        page_error(page, XML_ERR_INVALID_ENCODING, "htmlCheckEncoding: wrong encoding meta\n",
                   NULL);
    else if (unreadable_name(label)) refuse_charset(page, unreadable_name(label));
    else if (charset == UNKNOWN && *label)
        return page_error(page, XML_ERR_UNSUPPORTED_ENCODING,
                          "htmlCheckEncoding: unknown encoding %s\n", label);
    else if (charset != UTF8 && *label) convert(page, charset);
    page->is_in_doubt = false;
}

/* What follows the first `word` in `text`, in either case. NULL gives NULL. */
static const xmlChar *after(const xmlChar *text, const char *word) {
    const xmlChar *found = xmlStrcasestr(text, BAD_CAST word);
    return found ? found + strlen(word) : NULL;
}

void page_follow_meta(Page *page, const xmlChar **pairs) {
    const xmlChar *content = NULL;
    bool is_header = false;
    for (; pairs && pairs[0]; pairs += 2) {
        if (!pairs[1]) continue;
        if (is_among(pairs[0], "CHARSET|")) declare(page, pairs[1]);
        if (is_among(pairs[0], "CONTENT|")) content = pairs[1];
        is_header |= is_among(pairs[0], "HTTP-EQUIV|") && is_among(pairs[1], "CONTENT-TYPE|");
    }
    const xmlChar *rest = is_header ? after(content, "charset") : NULL;
    if (rest && IS_BLANK_CH(*rest)) rest = xmlStrchr(content, '=');
    if (rest && *rest == '=') declare(page, rest + 1);
}

/* It looks ahead for the words of a meta element, wherever they stand. */
void page_guess_charset(Page *page) {
    const xmlChar *ahead = page->label || page->is_converted ? NULL : page->input->cur;
    const xmlChar *start = after(after(after(ahead, "http-equiv"), "content"), "charset=");
    const xmlChar *end = start;
    while (end && *end && (IS_ASCII_LETTER(*end) || strchr("0123456789-_:/", *end))) end++;
    if (end == start) return convert(page, LATIN1);
    page->is_in_doubt = false;
    page->label = xmlStrndup(start, (int) (end - start));
    int charset = page->label ? charset_named(page->label) : UTF8;
    if (charset == UNKNOWN)
        page_error(page, XML_ERR_INVALID_ENCODING, "Unsupported encoding %s", page->label);
    else if (charset != UTF8 || page->is_older) convert(page, charset);
}
