/* The markers from which scripts/build/bindings.ts generates src/engine/generated/. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A function that TypeScript calls. The marker starts its line; a bool arrives as 0 or 1. */
#define XW_EXPORT __attribute__((used, visibility("default")))

/* A function that TypeScript supplies. All of them are declared in host.h. */
#define XW_IMPORT

/* A number that TypeScript imports by name. The marker starts its line in a .c file. */
#ifdef XW_LAYOUT
#define XW_CONSTANT(name, value) const int xw_constant_##name = (int) (value)
#define XW_NAMED(name) const int xw_constant_##name = (int) (name)
#else
#define XW_CONSTANT(name, value) _Static_assert(1, #name)
#define XW_NAMED(name) _Static_assert(1, #name)
#endif

/* The byte offset of a struct's field. */
#define XW_FIELD(name, type, field) XW_CONSTANT(name, offsetof(type, field))
