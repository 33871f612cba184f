/* Short cuts within the stock code for attributes, which has the root's tag and those that the fast
 * paths leave. */
#pragma once

#include "fast/scan.h"

/* Moves over printable ASCII other than spaces, `<`, `&` and `quote`. Returns how far. */
ALWAYS_INLINE int fast_value_run(xmlParserInput *input, signed char quote) {
    if (input->end - input->cur < BLOCK) return 0;
    Bytes bytes = bytes_at(input->cur);
    unsigned count = first_bit(1u << BLOCK | bytes_mask((bytes <= ' ') | (bytes == quote) |
                                                        (bytes == '<') | (bytes == '&')));
    input->cur += count;
    input->col += count;
    return (int) count;
}

/* Whether a namespace is an absolute URI of the usual sort, about which there is nothing to say. */
static bool is_plain_uri(const xmlChar *at) {
    if (!IS_ASCII_LETTER(*at)) return false;
    while (IS_ASCII_LETTER(*at)) at++;
    if (*at++ != ':') return false;
    bool in_host = at[0] == '/' && at[1] == '/';
    for (at += in_host ? 2 : 0; *at; at++) {
        if (is_ascii_name_byte(*at)) continue;
        if (*at == '/') in_host = false;
        else if (*at == '#' ? at[1] != 0 : *at != ':' || in_host) return false;
    }
    return true;
}
