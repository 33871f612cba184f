/* The rules for elements and their content (XML 1.0, sections 2.8, 2.9 and 3). */
#include "dtd/validator.h"

#include <libxml/chvalid.h>
#include <stdarg.h>
#include <stdio.h>

#include "core/bytes.h"
#include "host.h"

enum { MESSAGE_ROOM = 1024 };

Position validator_position(const Validator *validator) {
    Position at = source_position(validator->sink.source);
    /* In a tree, errors are listed in the order of their elements. */
    if (!validator->sink.source->parser && validator->frames.count > 0)
        at.rank = LIST_LAST(validator->frames)->rank;
    return at;
}

static void send(Validator *validator, int level, int code, const char *message) {
    char *path = trail_path(&validator->trail);
    report_message(level, XML_FROM_VALID, code, validator_position(validator), path, message);
    memory_free(path);
}

void validator_error(Validator *validator, When when, int code, const char *format, ...) {
    validator->is_full = !host_wants_diagnostic(XML_ERR_ERROR, XML_FROM_VALID, code);
    if (validator->is_full) return;
    char message[MESSAGE_ROOM];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    if (when == NOW) return send(validator, XML_ERR_ERROR, code, message);
    char *copy = xmlMemStrdup(message);
    Deferred *deferred = copy ? LIST_PUSH(validator->deferred) : NULL;
    if (deferred) *deferred = (Deferred){code, copy};
    else memory_free(copy);
}

/* A model that is not deterministic has up to 2^n states, and a long sequence takes n^2 steps. */
static bool can_afford(Validator *validator) {
    enum { ALLOWED = 1 << 27, FOR_EACH_ELEMENT = 128 };
    validator->work += validator->grammar->work;
    validator->grammar->work = 0;
    if (validator->work <= ALLOWED + (uint64_t) FOR_EACH_ELEMENT * validator->elements) return true;
    report(XML_ERR_FATAL, XML_FROM_VALID, XML_ERR_RESOURCE_LIMIT, validator_position(validator),
           "The DTD's content models take too much work: make them deterministic, or shorter");
    return false;
}

/* `found` is the name of an element, or describes something else that began `lines_back` ago. */
static void reject_content(Validator *validator, Frame *frame, const char *found,
                           unsigned lines_back) {
    if (frame->kind == XML_ELEMENT_TYPE_EMPTY) {
        validator_error(validator, AT_END_TAG, XML_DTD_NOT_EMPTY,
                        "Element %s was declared EMPTY this one has content", frame->name);
    } else {
        char expected[MESSAGE_ROOM / 2] = "", place[32] = "";
        if (!validator->is_full)
            model_describe(validator->grammar, frame->state, expected, sizeof expected);
        unsigned line = source_position(validator->sink.source).line;
        if (found && line) snprintf(place, sizeof place, " on line %u", line - lines_back);
        validator_error(validator, AT_END_TAG, XML_DTD_CONTENT_MODEL,
                        "Element %s content does not follow the DTD, expecting %s, got %s%s",
                        frame->name, expected, found ? found : "the end tag", place);
    }
    frame->kind = XML_ELEMENT_TYPE_ANY;
}

static void warn_of_ambiguity(Validator *validator, const Frame *frame) {
    if (pointer_map_get(&validator->ambiguous, frame->state->model, NULL, NULL)) return;
    pointer_map_add(&validator->ambiguous, frame->state->model, NULL, NULL, validator);
    if (!host_wants_diagnostic(XML_ERR_WARNING, XML_FROM_VALID, XML_DTD_CONTENT_NOT_DETERMINIST))
        return;
    char message[MESSAGE_ROOM];
    snprintf(message, sizeof message,
             "Content model of %s is not deterministic, and other validators may refuse it",
             frame->name);
    send(validator, XML_ERR_WARNING, XML_DTD_CONTENT_NOT_DETERMINIST, message);
}

/* Called while the parent is still the last frame. */
static void check_child(Validator *validator, const xmlChar *name, const Rule *rule) {
    Frame *parent = LIST_LAST(validator->frames);
    if (parent->kind == XML_ELEMENT_TYPE_ANY) return;
    if (parent->kind == XML_ELEMENT_TYPE_EMPTY) return reject_content(validator, parent, NULL, 0);
    State *next = rule ? model_known_step(validator->grammar, parent->state, rule) : &REJECTED;
    if (!next && can_afford(validator))
        next = model_find_step(validator->grammar, parent->state, rule);
    if (!next) return source_stop(validator->sink.source);
    if (parent->kind == XML_ELEMENT_TYPE_MIXED) {
        if (next == &REJECTED)
            validator_error(validator, AT_END_TAG, XML_DTD_INVALID_CHILD,
                            "Element %s is not declared in %s list of possible children", name,
                            parent->name);
    } else if (next == &REJECTED) {
        reject_content(validator, parent, (const char *) name, 0);
    } else {
        parent->state = next;
        if (next->rest) warn_of_ambiguity(validator, parent);
    }
}

/* Finds the document's own DTD, when the root element begins. */
static bool find_grammar(Validator *validator) {
    Source *source = validator->sink.source;
    xmlDoc *doc = source->doc;
    if (source->cached_subset) {
        validator->grammar = source->cached_subset;
    } else if (!doc->intSubset && !doc->extSubset) {
        validator_error(validator, NOW, XML_DTD_NO_DTD,
                        "no DTD found: the document has no DOCTYPE, and no schema was given");
    } else if (!doc->extSubset && doc->intSubset->SystemID) {
        /* Without it, every element would be reported as undeclared. */
        validator_error(validator, NOW, XML_DTD_LOAD_ERROR,
                        "Cannot validate without the DTD \"%s\", which was not read",
                        doc->intSubset->SystemID);
    } else {
        validator->grammar = validator->own_grammar = grammar_new(doc, false);
    }
    return validator->grammar;
}

static void check_root(Validator *validator, const xmlChar *name) {
    const Source *source = validator->sink.source;
    const xmlDtd *doctype = source->doc->intSubset;
    bool is_root = source->parser || source->node->parent == (xmlNode *) source->doc;
    if (!validator->is_given && is_root && doctype && doctype->name &&
        !xmlStrEqual(doctype->name, name))
        validator_error(validator, NOW, XML_DTD_ROOT_NAME,
                        "root and DTD name do not match '%s' and '%s'", name, doctype->name);
}

static bool declares(const Grammar *grammar, const Tag *tag) {
    const Rule *rule = xmlHashQLookup(grammar->rules, tag->prefix, tag->local_name);
    return rule && rule->declaration;
}

/* The parser's share of the rules ends too. */
static void decline(Validator *validator) {
    xmlParserCtxt *parser = validator->sink.source->parser;
    if (parser) parser->validate = 0;
    validator->grammar = NULL;
    host_dtd_declined();
}

/* Whether there is a DTD that judges the document with this root. */
static bool takes_on(Validator *validator, const Tag *root) {
    bool is_found = find_grammar(validator);
    if (validator->is_optional && !(is_found && declares(validator->grammar, root)))
        decline(validator);
    return validator->grammar;
}

void validator_start(Sink *sink, const Tag *tag) {
    Validator *validator = (Validator *) sink;
    if (!validator->grammar && (validator->is_off || !takes_on(validator, tag))) {
        validator->is_off = true;
        return;
    }
    Grammar *grammar = validator->grammar;
    ElementName *name = trail_enter(&validator->trail, tag->local_name, tag->prefix);
    if (!name) return source_stop(sink->source);
    /* A name that the DTD lacks is looked up each time, since a content model may yet mention it.
     */
    if (!name->rule) name->rule = xmlHashLookup(grammar->rules, name->qualified);
    Rule *rule = name->rule;
    if (validator->frames.count > 0) check_child(validator, name->qualified, rule);

    Frame *frame = LIST_PUSH(validator->frames);
    if (!frame) return source_stop(sink->source);
    *frame =
        (Frame){name->qualified,          NULL, XML_ELEMENT_TYPE_ANY, false, ++validator->elements,
                validator->deferred.count};
    if (validator->frames.count == 1) check_root(validator, name->qualified);
    const xmlElement *declaration = rule ? rule->declaration : NULL;
    if (!declaration) {
        validator_error(validator, AT_END_TAG, XML_DTD_UNKNOWN_ELEM,
                        "No declaration for element %s", name->qualified);
    } else {
        frame->kind = declaration->etype;
        if (frame->kind >= XML_ELEMENT_TYPE_MIXED && !(frame->state = model_start(grammar, rule)))
            return source_stop(sink->source);
        frame->forbids_whitespace =
            grammar->doc->standalone == 1 && declaration->parent == grammar->doc->extSubset;
    }
    validator_check_attributes(validator, rule, tag);
}

void validator_end(Sink *sink) {
    Validator *validator = (Validator *) sink;
    if (validator->is_off) return;
    Frame *frame = LIST_LAST(validator->frames);
    if (frame->kind == XML_ELEMENT_TYPE_ELEMENT && !frame->state->may_end) {
        if (!can_afford(validator)) return source_stop(sink->source);
        if (!model_may_end(validator->grammar, frame->state))
            reject_content(validator, frame, NULL, 0);
    }
    for (size_t i = frame->first_deferred; i < validator->deferred.count; i++) {
        send(validator, XML_ERR_ERROR, validator->deferred.items[i].code,
             validator->deferred.items[i].message);
        memory_free(validator->deferred.items[i].message);
    }
    validator->deferred.count = frame->first_deferred;
    validator->frames.count--;
    trail_leave(&validator->trail);
}

/* The parser stands at the end of a piece of text, and pieces depend on how the input was cut. */
static unsigned lines_after_blanks(const Source *source, const xmlChar *text, size_t length) {
    const xmlParserCtxt *parser = source->parser;
    if (!parser || (parser->inputNr > 1 && !parser->input->filename)) return 0;
    unsigned lines = 0;
    size_t at = 0;
    while (at < length && xmlIsBlank_ch(text[at])) at++;
    for (; at < length; at++) lines += text[at] == '\n';
    return lines;
}

void validator_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    Validator *validator = (Validator *) sink;
    if (validator->frames.count == 0) return;
    Frame *frame = LIST_LAST(validator->frames);
    if (frame->kind == XML_ELEMENT_TYPE_ANY || frame->kind == XML_ELEMENT_TYPE_MIXED) return;
    if (frame->kind == XML_ELEMENT_TYPE_EMPTY || kind != TEXT_PLAIN ||
        !is_whitespace(content, length)) {
        reject_content(validator, frame,
                       kind == TEXT_PLAIN   ? "text"
                       : kind == TEXT_CDATA ? "a CDATA section"
                                            : "a character reference",
                       kind == TEXT_PLAIN ? lines_after_blanks(sink->source, content, length) : 0);
    } else if (frame->forbids_whitespace) {
        frame->forbids_whitespace = false;
        validator_error(
            validator, AT_END_TAG, XML_DTD_STANDALONE_WHITE_SPACE,
            "standalone: %s declared in the external subset contains white spaces nodes",
            frame->name);
    }
}

/* A comment, an instruction or an entity reference, which only an EMPTY element cannot hold. */
static void other_markup(Sink *sink, const xmlChar *unused) {
    (void) unused;
    Validator *validator = (Validator *) sink;
    if (validator->frames.count > 0 && LIST_LAST(validator->frames)->kind == XML_ELEMENT_TYPE_EMPTY)
        reject_content(validator, LIST_LAST(validator->frames), NULL, 0);
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    (void) data;
    other_markup(sink, target);
}

static void unread_entity(Sink *sink, const xmlChar *name) {
    Validator *validator = (Validator *) sink;
    if (validator->frames.count == 0) return;
    /* A parser has said so already. What else the element holds cannot be judged. */
    if (!sink->source->parser)
        validator_error(validator, NOW, XML_DTD_UNKNOWN_ENTITY,
                        "The content of entity '%s' was not read", name);
    LIST_LAST(validator->frames)->kind = XML_ELEMENT_TYPE_ANY;
}

static void finish(Sink *sink) {
    Validator *validator = (Validator *) sink;
    if (validator->elements == 0 && !validator->is_off)
        validator_error(validator, NOW, XML_DTD_NO_ROOT, "no root element");
    validator_check_references(validator);
}

static void free_validator(Sink *sink) {
    Validator *validator = (Validator *) sink;
    for (size_t i = 0; i < validator->deferred.count; i++)
        memory_free(validator->deferred.items[i].message);
    grammar_free(validator->own_grammar);
    trail_free(&validator->trail);
    pointer_map_free(&validator->attributes);
    pointer_map_free(&validator->ambiguous);
    pointer_map_free(&validator->choices);
    xmlDictFree(validator->ids);
    xmlDictFree(validator->strings);
    memory_free(validator->frames.items);
    memory_free(validator->deferred.items);
    memory_free(validator->present.items);
    memory_free(validator->value.items);
    memory_free(validator->references.items);
    memory_free(validator);
}

const SinkMethods DTD_VALIDATOR = {
    .start = validator_start,
    .end = validator_end,
    .text = validator_text,
    .comment = other_markup,
    .instruction = instruction,
    .entity = other_markup,
    .unread_entity = unread_entity,
    .finish = finish,
    .free = free_validator,
};

/* Borrows `grammar`. With NULL, it validates against the document's own DTD. */
XW_EXPORT Sink *dtd_validator_new(Grammar *grammar) {
    Validator *validator = memory_allocate(sizeof *validator);
    if (!validator) return NULL;
    *validator = (Validator){.sink.on = &DTD_VALIDATOR, .grammar = grammar, .is_given = grammar};
    return &validator->sink;
}

/* Validates against the document's own DTD, unless that does not declare the root. */
XW_EXPORT Sink *dtd_optional_validator_new(void) {
    Validator *validator = (Validator *) dtd_validator_new(NULL);
    if (validator) validator->is_optional = true;
    return (Sink *) validator;
}
