/* The sink that builds a tree. */
#pragma once

#include "parse/sink.h"

Sink *builder_new(size_t input_bytes, size_t most_bytes);

/* The methods that native/fast/events.h calls by name. */
extern const SinkMethods BUILDER;
void builder_start(Sink *sink, const Tag *tag);
void builder_end(Sink *sink);
void builder_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length);
