/*
 * The C library's functions that profiles show. V8 runs memory.copy and memory.fill as calls out of
 * WebAssembly, which cost more than moving a name or a short text does. So this file alone is
 * compiled with them, and uses them for long blocks only.
 */
#include "core/bytes.h"

#ifdef __wasm__

typedef uint64_t Eight __attribute__((aligned(1), may_alias));
typedef uint32_t Four __attribute__((aligned(1), may_alias));

enum { LONG_BLOCK = 256 };

/* Moves the first and the last `Piece`, which cover a size of one to two pieces. */
#define MOVE_ENDS(Piece)                                                                           \
    do {                                                                                           \
        Piece head = *(const Piece *) from, tail = *(const Piece *) (from + size - sizeof(Piece)); \
        *(Piece *) to = head;                                                                      \
        *(Piece *) (to + size - sizeof(Piece)) = tail;                                             \
    } while (0)

ALWAYS_INLINE void *move(char *to, const char *from, size_t size) {
    if (size < sizeof(Four)) {
        if (size == 0) return to;
        char first = from[0], middle = from[size / 2], last = from[size - 1];
        to[0] = first, to[size / 2] = middle, to[size - 1] = last;
    } else if (size < sizeof(Eight)) {
        MOVE_ENDS(Four);
    } else if (size < BLOCK) {
        MOVE_ENDS(Eight);
    } else if (size <= 2 * BLOCK) {
        MOVE_ENDS(Bytes);
    } else if (size < LONG_BLOCK && (uintptr_t) to - (uintptr_t) from >= size) {
        Bytes tail = bytes_at(from + size - BLOCK);
        for (size_t at = 0; at < size - BLOCK; at += BLOCK)
            *(Bytes *) (to + at) = bytes_at(from + at);
        *(Bytes *) (to + size - BLOCK) = tail;
    } else {
        __builtin_memmove(to, from, size);
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t size) {
    return move(to, from, size);
}

void *memmove(void *to, const void *from, size_t size) __attribute__((alias("memcpy")));

void *memset(void *block, int byte, size_t size) {
    char *to = block;
    if (size < BLOCK) {
        for (size_t at = 0; at < size; at++) to[at] = (char) byte;
    } else if (size < 2 * LONG_BLOCK) {
        Bytes bytes = (Bytes){0} + (signed char) byte;
        for (size_t at = 0; at < size - BLOCK; at += BLOCK) *(Bytes *) (to + at) = bytes;
        *(Bytes *) (to + size - BLOCK) = bytes;
    } else {
        __builtin_memset(to, byte, size);
    }
    return block;
}

/* These two read up to 15 bytes past a NUL: malloc keeps more than that at the end of memory. */
size_t strlen(const char *text) {
    for (size_t at = 0;; at += BLOCK) {
        unsigned ends = bytes_mask(bytes_at(text + at) == 0);
        if (ends) return at + first_bit(ends);
    }
}

int strncmp(const char *a, const char *b, size_t most) {
    for (size_t at = 0; at < most; at += BLOCK) {
        Bytes bytes = bytes_at(a + at);
        unsigned ends = bytes_mask((bytes != bytes_at(b + at)) | (bytes == 0));
        if (!ends) continue;
        at += first_bit(ends);
        return at < most ? (unsigned char) a[at] - (unsigned char) b[at] : 0;
    }
    return 0;
}

#endif
