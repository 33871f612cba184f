/* Hands diagnostics to the host. */
#pragma once

#include <libxml/parser.h>

#include "export.h"

/* NULL and 0 stand for unknown. */
typedef struct {
    const char *url;
    unsigned line, column;
} Position;

/* Our codes start far above libxml2's. */
enum {
    CODE_DEPTH_LIMIT = 10001,
    CODE_ENTITY_LIMIT,
    CODE_TREE_LIMIT,
    CODE_UNREAD_IN_ATTRIBUTE,
};

/* Reports without asking: call host_wants_diagnostic first. */
void report_message(int level, int domain, int code, Position at, const char *path,
                    const char *message);

/* Asks and reports. */
void report(int level, int domain, int code, Position at, const char *message);

/* An xmlStructuredErrorFunc. It adds the file, column and path of the error's node. */
void report_libxml2(void *unused, const xmlError *error);
