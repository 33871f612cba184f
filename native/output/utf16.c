/* V8 decodes UTF-8 a byte at a time, twice over, but copies ASCII and UTF-16 as they are. */
#include "core/bytes.h"

typedef uint16_t Units __attribute__((vector_size(2 * BLOCK), aligned(2), may_alias));

static inline bool continues(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* Returns the bytes that the character takes, or 0 if they are not UTF-8. */
static inline size_t read_wide(const uint8_t *at, size_t left, uint32_t *character) {
    if (left < 2 || at[0] < 0xC2 || !continues(at[1])) return 0;
    *character = (at[0] & 0x1Fu) << 6 | (at[1] & 0x3Fu);
    if (at[0] < 0xE0) return 2;
    if (left < 3 || !continues(at[2])) return 0;
    *character = (*character & 0x3FF) << 6 | (at[2] & 0x3Fu);
    if (at[0] < 0xF0) return *character >= 0x800 && *character >> 11 != 0xD800 >> 11 ? 3 : 0;
    if (left < 4 || !continues(at[3]) || at[0] > 0xF4) return 0;
    *character = *character << 6 | (at[3] & 0x3Fu);
    return *character >= 0x10000 && *character <= 0x10FFFF ? 4 : 0;
}

/* `units` has room for `size` of them. Returns how many it wrote, or 0 if `text` is not UTF-8. */
XW_EXPORT size_t utf16_from_utf8(const uint8_t *text, size_t size, uint16_t *units) {
    uint16_t *out = units;
    for (const uint8_t *at = text, *end = text + size; at < end;) {
        if (*at >= 0x80) {
            uint32_t character;
            size_t taken = read_wide(at, (size_t) (end - at), &character);
            if (!taken) return 0;
            at += taken;
            if (taken == 4) *out++ = (uint16_t) (0xD7C0 + (character >> 10));
            *out++ = (uint16_t) (taken == 4 ? 0xDC00 | (character & 0x3FF) : character);
        } else if (end - at >= BLOCK) {
            Bytes block = bytes_at(at);
            unsigned plain = first_bit(bytes_mask(block) | 1u << BLOCK);
            *(Units *) out = __builtin_convertvector((UnsignedBytes) block, Units);
            at += plain, out += plain;
        } else {
            *out++ = *at++;
        }
    }
    return (size_t) (out - units);
}
