#include "stream/extent.h"

#include <libxml/parserInternals.h>

/* Leaves `*at` after `closer`, or else where the search must go on. */
static bool pass(const char *closer, const xmlChar **at, const xmlChar *end) {
    size_t length = strlen(closer);
    for (const xmlChar *found; (found = memchr(*at, *closer, (size_t) (end - *at)));) {
        *at = found;
        if ((size_t) (end - found) < length) return false;
        if (starts_with(found, closer)) return *at += length, true;
        ++*at;
    }
    *at = end;
    return false;
}

/* Enters the comment, instruction or CDATA section at `*at`, if there is one, and gives its closer.
 */
static const char *enter(const xmlChar **at) {
    static const char *const PAIRS[][2] = {{"<!--", "-->"}, {"<?", "?>"}, {"<![CDATA[", "]]>"}};
    for (size_t i = 0; i < sizeof PAIRS / sizeof *PAIRS; i++)
        if (starts_with(*at, PAIRS[i][0])) return *at += strlen(PAIRS[i][0]), PAIRS[i][1];
    return NULL;
}

/* Whether more bytes could change what the markup at `at` is. */
static bool is_undecided(const xmlChar *at, const xmlChar *end) {
    static const char *const OPENERS[] = {"<!--", "<![CDATA[", "<!DOCTYPE"};
    size_t size = (size_t) (end - at);
    for (size_t i = 0; i < sizeof OPENERS / sizeof *OPENERS; i++)
        if (size < strlen(OPENERS[i]) && memcmp(at, OPENERS[i], size) == 0) return true;
    return false;
}

static bool find_reference_end(const xmlChar **at, const xmlChar *end) {
    for (; *at < end; ++*at)
        if (**at <= ' ' || **at == ';' || **at == '<' || **at == '&') return true;
    return false;
}

static bool find_tag_end(Extent *extent, const xmlChar **at, const xmlChar *end) {
    for (; *at < end; ++*at) {
        xmlChar byte = **at;
        if (byte == '<' || (byte == '>' && !extent->closer)) return true;
        if (extent->closer && byte == *extent->closer) extent->closer = NULL;
        else if (!extent->closer && byte == '"') extent->closer = "\"";
        else if (!extent->closer && byte == '\'') extent->closer = "'";
    }
    return false;
}

static bool find_doctype_end(Extent *extent, const xmlChar **at, const xmlChar *end) {
    for (;;) {
        if (extent->closer && !pass(extent->closer, at, end)) return false;
        extent->closer = NULL;
        if (*at == end || (**at == '<' && is_undecided(*at, end))) return false;
        if (**at == '<' && (extent->closer = enter(at))) continue;
        xmlChar byte = *(*at)++;
        if (byte == '"') extent->closer = "\"";
        else if (byte == '\'') extent->closer = "'";
        else if (byte == '[' || byte == ']') extent->in_subset = byte == '[';
        else if (byte == '>' && !extent->in_subset) return true;
    }
}

bool extent_is_whole(Extent *extent, const xmlChar *start, const xmlChar *end) {
    if (is_undecided(start, end)) return false;
    const xmlChar *at = start;
    const char *closer = enter(&at);
    if (!closer) at++;
    if (extent->offset) at = start + extent->offset;
    bool is_whole = *start == '&'                     ? find_reference_end(&at, end)
                    : closer                          ? pass(closer, &at, end)
                    : starts_with(start, "<!DOCTYPE") ? find_doctype_end(extent, &at, end)
                                                      : find_tag_end(extent, &at, end);
    extent->offset = (size_t) (at - start);
    /* libxml2 refuses anything longer, so there is no use in waiting for the rest. */
    if (!is_whole && end - start <= XML_MAX_HUGE_LENGTH) return false;
    *extent = (Extent){0};
    return true;
}

/* Where the character starts that `end` cuts short, or a stray last byte, or else `end`. */
static const xmlChar *before_cut_character(const xmlChar *start, const xmlChar *end) {
    if (end == start || end[-1] < 0x80) return end;
    for (int back = 1; back <= 4 && back <= end - start && end[-back] >= 0x80; back++) {
        if (end[-back] < 0xC0) continue;
        int length = end[-back] < 0xE0 ? 2 : end[-back] < 0xF0 ? 3 : 4;
        return back < length ? end - back : back == length ? end : end - 1;
    }
    return end - 1;
}

const xmlChar *extent_of_text(const xmlChar *start, const xmlChar *end) {
    const xmlChar *cut = before_cut_character(start, end);
    for (int held = 0; held < 2 && cut > start && cut[-1] == ']'; held++) cut--;
    /* A broken character right before the cut: the parser can only tell by seeing what follows. */
    return before_cut_character(start, cut) == cut ? cut : end;
}
