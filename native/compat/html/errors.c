/* Errors go straight to the host, since libxml2's own way would stop the parser at a fatal one. */
#include <stdarg.h>

#include "compat/html/page.h"
#include "core/report.h"
#include "libxml.h"
#include "private/error.h"

static void send(Page *page, xmlError error, const char *format, va_list values) {
    if ((page->is_given_up && page->is_muted) || page->parser->disableSAX) return;
    /* The errors of a conversion have no place. */
    bool is_placed = error.domain != XML_FROM_I18N && error.domain != XML_FROM_IO;
    const xmlParserInput *at = is_placed ? page->input : &(xmlParserInput){0};
    xmlVRaiseError(report_libxml2, NULL, NULL, NULL, NULL, error.domain, error.code, error.level,
                   at->filename, at->line, error.str1, error.str2, NULL, error.int1, at->col,
                   format, values);
}

void page_report(Page *page, xmlError error, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!error.domain) error.domain = XML_FROM_HTML;
    if (!error.level) error.level = XML_ERR_ERROR;
    send(page, error, format, values);
    va_end(values);
}

void page_fatal(Page *page, xmlError error, const char *format, ...) {
    va_list values;
    va_start(values, format);
    error.domain = XML_FROM_PARSER;
    error.level = XML_ERR_FATAL;
    send(page, error, format, values);
    va_end(values);
    page->is_muted |= !page->recovers;
}

void page_error(Page *page, int code, const char *format, const xmlChar *subject) {
    page_report(page, (xmlError){.code = code, .str1 = (char *) subject}, format, subject);
}

void page_refuse(Page *page, const char *format, int character) {
    page_report(page, (xmlError){.code = XML_ERR_INVALID_CHAR, .int1 = character}, format,
                character);
}

void page_give_up(Page *page) {
    page->input->cur = page->input->end;
    page->is_given_up = true;
}
