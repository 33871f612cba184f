/* Everything that C asks of TypeScript. src/engine/host.ts answers, and never throws. */
#pragma once

#include <libxml/parser.h>

#include "export.h"

/* A document or entity as UTF-8 that ends in NUL. The receiver owns both pointers. */
typedef struct {
    char *url;
    xmlChar *data;
    size_t size;
} Resource;

/* Counts one diagnostic against the limit. False means that it need not be put into words. */
XW_IMPORT int host_wants_diagnostic(int level, int domain, int code);

/* `path` may be NULL. */
XW_IMPORT void host_report(const xmlError *error, const char *path);

/* Returns a LOAD_ value. `at` says where the reference stands. The host reports any failure. */
XW_IMPORT int host_load(const char *url, const char *publicId, int type, const xmlError *at,
                        Resource *out);

/* Returns an owned string, or NULL when out of memory. `base` may be NULL. */
XW_IMPORT char *host_resolve_url(const char *reference, const char *base);

/* Returns a borrowed Grammar that was compiled from this external subset before, or NULL. */
XW_IMPORT void *host_cached_dtd(const char *url, const char *publicId);

/*
 * Where the file lies that a schema names at `at`, as an owned string, or NULL to leave it out. An
 * XSD's import may lack its `url`, its `target` namespace or both.
 */
XW_IMPORT char *host_locate_schema(const char *url, const char *target, int is_import,
                                   const xmlError *at);

/* Returns the owned document at a location that the host has given, or NULL. */
XW_IMPORT xmlDoc *host_read_schema(const char *location);

/* Fills in the characters of the bytes from 0x80 on in a part of ISO 8859, and 0 for none. */
XW_IMPORT void host_iso_8859(int part, uint16_t *characters);

/* The document's own DTD does not judge it, so what was reported by its rules does not count. */
XW_IMPORT void host_dtd_declined(void);

/* Reports a mistake (dtd/mistakes.h), and may fill in how to go on. False means that it wants no
 * more. */
XW_IMPORT int host_dtd_mistake(void *validator, void *mistake);

/* The relay holds events for the host to take. False stops the parse. */
XW_IMPORT int host_take_events(void);

/* A node whose `_private` holds this number of a handle is being freed. */
XW_IMPORT void host_node_freed(unsigned handle);

/* An allocation failed, so the result of the current call cannot be trusted. */
XW_IMPORT void host_out_of_memory(void);

XW_IMPORT void host_random(void *buffer, size_t size);
