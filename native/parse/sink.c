#include "parse/sink.h"

#include "core/document.h"

Position source_position(const Source *source) {
    const xmlParserCtxt *parser = source->parser;
    if (!parser) return source->node ? node_position(source->node) : (Position){0};
    if (parser->inputNr == 0) return (Position){0};
    /* An internal entity has no file: its place is that of the reference to it. */
    int level = parser->inputNr - 1;
    while (level > 0 && !parser->inputTab[level]->filename) level--;
    const xmlParserInput *input = parser->inputTab[level];
    return (Position){input->filename, (unsigned) input->line, (unsigned) input->col};
}

unsigned source_line_after_text(const Source *source) {
    const xmlNode *node = source->node;
    if (node && node->type == XML_TEXT_NODE && node->psvi) return (unsigned) (uintptr_t) node->psvi;
    return source_position(source).line;
}

void source_stop(Source *source) {
    source->stopped = true;
    if (source->parser) xmlStopParser(source->parser);
}

XW_EXPORT void sink_free(Sink *sink) {
    if (sink) sink->on->free(sink);
}

/* A sink for checking well-formedness alone. */
XW_EXPORT Sink *null_sink_new(void) {
    static const SinkMethods methods = {.free = (void (*)(Sink *)) memory_free};
    Sink *sink = memory_zeroed(sizeof *sink);
    if (sink) sink->on = &methods;
    return sink;
}
