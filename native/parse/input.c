#include "parse/input.h"

#include <libxml/uri.h>
#include <string.h>

#include "core/memory.h"
#include "host.h"
#include "libxml.h"
#include "parse/parser.h"
#include "private/parser.h"

enum { LOAD_OK, LOAD_MISSING, LOAD_PENDING, LOAD_STOP };
XW_NAMED(LOAD_OK);
XW_NAMED(LOAD_MISSING);
XW_NAMED(LOAD_PENDING);
XW_NAMED(LOAD_STOP);
XW_FIELD(RESOURCE_URL, Resource, url);
XW_FIELD(RESOURCE_DATA, Resource, data);
XW_FIELD(RESOURCE_SIZE, Resource, size);
XW_NAMED(XML_RESOURCE_DTD);
XW_NAMED(XML_RESOURCE_GENERAL_ENTITY);
XW_NAMED(XML_RESOURCE_PARAMETER_ENTITY);

static size_t find_cr(const xmlChar *data, size_t size) {
    typedef xmlChar Bytes __attribute__((vector_size(16), aligned(1), may_alias));
    typedef uint64_t Halves __attribute__((vector_size(16)));
    size_t at = 0;
    for (; size - at >= 64; at += 64) {
        const Bytes *block = (const Bytes *) (data + at);
        Halves found = (Halves) ((block[0] == '\r') | (block[1] == '\r') | (block[2] == '\r') |
                                 (block[3] == '\r'));
        if (found[0] | found[1]) break;
    }
    while (at < size && data[at] != '\r') at++;
    return at;
}

size_t normalize_line_ends(xmlChar *data, size_t size, bool *after_cr) {
    size_t kept = *after_cr ? 0 : find_cr(data, size);
    bool was_cr = *after_cr;
    for (size_t at = kept; at < size; at++) {
        xmlChar byte = data[at];
        if (byte != '\n' || !was_cr) data[kept++] = byte == '\r' ? '\n' : byte;
        was_cr = byte == '\r';
    }
    *after_cr = was_cr;
    return kept;
}

static int free_data(void *data) {
    memory_free(data);
    return 0;
}

xmlParserInput *input_as_is(const char *url, xmlChar *data, size_t size) {
    data[size] = 0;
    xmlParserInput *input = xmlNewInputFromMemory(
        url, data, size, XML_INPUT_BUF_STATIC | XML_INPUT_BUF_ZERO_TERMINATED);
    if (!input) {
        memory_free(data);
        return NULL;
    }
    input->flags |= XML_INPUT_HAS_ENCODING;
    input->buf->context = data;
    input->buf->closecallback = free_data;
    return input;
}

xmlParserInput *input_new(const char *url, xmlChar *data, size_t size) {
    return input_as_is(url, data, normalize_line_ends(data, size, &(bool){false}));
}

xmlParserInput *xmlApplicationLoadResource(xmlParserCtxt *ctxt, const char *url,
                                           const char *publicId, xmlResourceType type) {
    Position from = ctxt ? source_position(&(Source){.parser = ctxt}) : (Position){0};
    xmlError at = {.file = (char *) from.url, .line = (int) from.line, .int2 = (int) from.column};
    Resource resource = {0};
    int status = host_load(url, publicId, type, &at, &resource);
    xmlParserInput *input =
        status == LOAD_OK ? input_new(resource.url, resource.data, resource.size) : NULL;
    if (input && ctxt) {
        /* No name has this prefix, so the dictionary grows just when the file is new. */
        int known = xmlDictSize(ctxt->dict);
        xmlDictQLookup(ctxt->dict, BAD_CAST " ", BAD_CAST resource.url);
        if (xmlDictSize(ctxt->dict) == known) input->flags |= XML_INPUT_REPEATED;
    }
    memory_free(resource.url);
    if (status == LOAD_PENDING) parser_of(ctxt)->awaits_file = true;
    else if (!input && status != LOAD_MISSING) xmlStopParser(ctxt);
    return input;
}

/* libxml2's own refuses spaces, accents and backslashes. */
int xmlBuildURISafe(const xmlChar *reference, const xmlChar *base, xmlChar **result) {
    *result = reference
                  ? (xmlChar *) host_resolve_url((const char *) reference, (const char *) base)
                  : NULL;
    return *result ? 0 : reference ? -1 : 1;
}

xmlChar *xmlBuildURI(const xmlChar *reference, const xmlChar *base) {
    xmlChar *result;
    xmlBuildURISafe(reference, base, &result);
    return result;
}
