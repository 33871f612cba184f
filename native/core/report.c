#include "core/report.h"

#include "core/document.h"
#include "core/memory.h"
#include "core/path.h"
#include "host.h"

XW_FIELD(ERROR_DOMAIN, xmlError, domain);
XW_FIELD(ERROR_CODE, xmlError, code);
XW_FIELD(ERROR_MESSAGE, xmlError, message);
XW_FIELD(ERROR_LEVEL, xmlError, level);
XW_FIELD(ERROR_FILE, xmlError, file);
XW_FIELD(ERROR_LINE, xmlError, line);
XW_FIELD(ERROR_COLUMN, xmlError, int2);
XW_FIELD(ERROR_STR1, xmlError, str1);
XW_FIELD(ERROR_STR2, xmlError, str2);
XW_FIELD(ERROR_STR3, xmlError, str3);
XW_FIELD(ERROR_INT1, xmlError, int1);

XW_NAMED(XML_ERR_WARNING);
XW_NAMED(XML_ERR_ERROR);
XW_NAMED(XML_ERR_FATAL);
XW_NAMED(XML_FROM_PARSER);
XW_NAMED(XML_FROM_NAMESPACE);
XW_NAMED(XML_FROM_DTD);
XW_NAMED(XML_FROM_VALID);
XW_NAMED(XML_FROM_IO);
XW_NAMED(XML_FROM_RELAXNGV);
XW_NAMED(XML_FROM_XINCLUDE);
XW_NAMED(XML_ERR_NO_MEMORY);
XW_NAMED(XML_ERR_RESOURCE_LIMIT);
XW_NAMED(XML_ERR_UNDECLARED_ENTITY);
XW_NAMED(XML_WAR_UNDECLARED_ENTITY);
XW_NAMED(XML_ERR_INVALID_ENCODING);
XW_NAMED(XML_ERR_UNSUPPORTED_ENCODING);
XW_NAMED(XML_WAR_ENCODING_MISMATCH);
XW_NAMED(XML_ERR_RESERVED_XML_NAME);
XW_NAMED(XML_ERR_ENTITYREF_SEMICOL_MISSING);
XW_NAMED(XML_WAR_NS_URI);
XW_NAMED(XML_IO_LOAD_ERROR);
XW_NAMED(CODE_DEPTH_LIMIT);
XW_NAMED(CODE_ENTITY_LIMIT);
XW_NAMED(CODE_TREE_LIMIT);
XW_NAMED(CODE_UNREAD_IN_ATTRIBUTE);

void report_message(int level, int domain, int code, Position at, const char *path,
                    const char *message) {
    xmlError error = {
        .domain = domain,
        .code = code,
        .message = (char *) message,
        .level = (xmlErrorLevel) level,
        .file = (char *) at.url,
        .line = (int) at.line,
        .int2 = (int) at.column,
    };
    host_report(&error, path);
}

void report(int level, int domain, int code, Position at, const char *message) {
    if (host_wants_diagnostic(level, domain, code))
        report_message(level, domain, code, at, NULL, message);
}

void report_libxml2(void *unused, const xmlError *error) {
    (void) unused;
    if (!host_wants_diagnostic(error->level, error->domain, error->code)) return;
    const xmlNode *node = error->node;
    xmlError placed = *error;
    char *path = NULL;
    if (node && node->type == XML_ELEMENT_NODE) {
        Position at = node_position(node);
        if (at.url) placed.file = (char *) at.url;
        placed.line = (int) at.line;
        placed.int2 = (int) at.column;
        path = node_path(node);
    }
    host_report(&placed, path);
    memory_free(path);
}
