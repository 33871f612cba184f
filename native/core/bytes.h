/* Sixteen bytes at a time, in the vector extensions that Clang and GCC have on every target. */
#pragma once

#include "export.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Signed, so that `bytes < ' '` finds control characters and all that is not ASCII at once. */
typedef signed char Bytes __attribute__((vector_size(16), aligned(1), may_alias));
typedef unsigned char UnsignedBytes __attribute__((vector_size(16)));
typedef uint64_t Halves __attribute__((vector_size(16)));

enum { BLOCK = sizeof(Bytes) };

/* All sixteen must lie within one allocation. */
ALWAYS_INLINE Bytes bytes_at(const void *address) {
    return *(const Bytes *) address;
}

ALWAYS_INLINE uint64_t word_at(const void *address) {
    uint64_t word;
    __builtin_memcpy(&word, address, sizeof word);
    return word;
}

/* Bit i is the top bit of byte i, and so says whether a comparison held there. */
ALWAYS_INLINE unsigned bytes_mask(Bytes bytes) {
#if defined(__wasm_simd128__)
    return (unsigned) __builtin_wasm_bitmask_i8x16(bytes);
#elif defined(__SSE2__)
    typedef char Chars __attribute__((vector_size(16)));
    return (unsigned) __builtin_ia32_pmovmskb128((Chars) bytes);
#else
    unsigned mask = 0;
    for (int i = 0; i < BLOCK; i++) mask |= (unsigned) (bytes[i] < 0) << i;
    return mask;
#endif
}

ALWAYS_INLINE bool bytes_equal(Bytes a, Bytes b) {
    return bytes_mask(a == b) == 0xFFFF;
}

/* The first `count` bytes, at most sixteen, and zeros after them. */
ALWAYS_INLINE Bytes bytes_first(Bytes bytes, unsigned count) {
    static const signed char keep[2 * BLOCK] = {-1, -1, -1, -1, -1, -1, -1, -1,
                                                -1, -1, -1, -1, -1, -1, -1, -1};
    return bytes & bytes_at(keep + BLOCK - count);
}

ALWAYS_INLINE unsigned bits_below(unsigned count) {
    return (1u << count) - 1;
}

/* These two need a bit that is set. */
ALWAYS_INLINE unsigned first_bit(unsigned mask) {
    return (unsigned) __builtin_ctz(mask);
}

ALWAYS_INLINE unsigned last_bit(unsigned mask) {
    return 31 - (unsigned) __builtin_clz(mask);
}

/* Whether the byte is ASCII and may stand within a name, the colon aside. */
ALWAYS_INLINE bool is_ascii_name_byte(unsigned char byte) {
    return (unsigned char) ((byte | 0x20) - 'a') < 26 || (unsigned char) (byte - '0') < 10 ||
           byte == '-' || byte == '.' || byte == '_';
}

/* A whole block after the text must be readable. */
static inline bool is_ascii(const unsigned char *text, size_t length) {
    for (; length > BLOCK; text += BLOCK, length -= BLOCK)
        if (bytes_mask(bytes_at(text))) return false;
    return length == 0 || !(bytes_mask(bytes_at(text)) & bits_below(length));
}

/* For text that a parser has passed, in which only whitespace is below "!". */
static inline bool is_whitespace(const unsigned char *text, size_t length) {
    /* Indentation, eight bytes at a time: a line feed, and then spaces or tabs alone. */
    const uint64_t each = UINT64_MAX / 0xFF;
    for (uint64_t word; length >= sizeof word; length -= sizeof word) {
        word = word_at(text + length - sizeof word);
        if (word != each * ' ' && word != each * '\t') break;
    }
    while (length > 0 && text[length - 1] <= ' ') length--;
    return length == 0;
}
