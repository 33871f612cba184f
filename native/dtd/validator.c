/* The rules for elements and their content (XML 1.0, sections 2.8, 2.9 and 3). */
#include <libxml/chvalid.h>
#include <stdio.h>

#include "core/bytes.h"
#include "dtd/mistakes.h"
#include "host.h"

/* For what is no mistake in the content. `format` may use `name`. */
static void say(Validator *validator, int level, int code, const char *format,
                const xmlChar *name) {
    if (!host_wants_diagnostic(level, XML_FROM_VALID, code)) return;
    char message[1024];
    snprintf(message, sizeof message, format, name);
    char *path = trail_path(&validator->trail);
    report_message(level, XML_FROM_VALID, code, source_position(validator->sink.source), path,
                   message);
    memory_free(path);
}

/* A model that is not deterministic has up to 2^n states, and a long sequence takes n^2 steps. */
static bool can_afford(Validator *validator) {
    enum { ALLOWED = 1 << 27, FOR_EACH_ELEMENT = 128 };
    validator->work += validator->grammar->work;
    validator->grammar->work = 0;
    if (validator->work <= ALLOWED + (uint64_t) FOR_EACH_ELEMENT * validator->elements) return true;
    report(XML_ERR_FATAL, XML_FROM_VALID, XML_ERR_RESOURCE_LIMIT,
           source_position(validator->sink.source),
           "The DTD's content models take too much work: make them deterministic, or shorter");
    return false;
}

static void warn_of_ambiguity(Validator *validator, const Frame *frame) {
    if (pointer_map_get(&validator->ambiguous, frame->state->model, NULL, NULL)) return;
    pointer_map_add(&validator->ambiguous, frame->state->model, NULL, NULL, validator);
    say(validator, XML_ERR_WARNING, XML_DTD_CONTENT_NOT_DETERMINIST,
        "Content model of %s is not deterministic, and other validators may refuse it",
        frame->name);
}

static inline bool is_declared(const Rule *rule) {
    return rule && rule->declaration;
}

/* These three return the rule that the innermost element is to be judged by. A root has no
 * `parent`. */
static Rule *reject_child(Validator *validator, Frame *parent, Rule *rule) {
    xmlElementTypeVal kind = parent ? parent->kind : XML_ELEMENT_TYPE_ANY;
    int code = kind == XML_ELEMENT_TYPE_EMPTY   ? XML_DTD_NOT_EMPTY
               : !is_declared(rule)             ? XML_DTD_UNKNOWN_ELEM
               : kind == XML_ELEMENT_TYPE_MIXED ? XML_DTD_INVALID_CHILD
                                                : XML_DTD_CONTENT_MODEL;
    Mistake mistake = {MISTAKE_CHILD, code, .rule = rule};
    validator_report(validator, &mistake);
    if (parent) parent->is_blamed = true;
    if (mistake.next) parent->state = mistake.next;
    return mistake.rule;
}

static inline Rule *check_child(Validator *validator, Frame *parent, Rule *rule) {
    if (parent->kind < XML_ELEMENT_TYPE_MIXED) {
        bool is_allowed = parent->kind == XML_ELEMENT_TYPE_UNDEFINED ||
                          (parent->kind == XML_ELEMENT_TYPE_ANY && is_declared(rule));
        return is_allowed ? rule : reject_child(validator, parent, rule);
    }
    State *next = rule ? model_known_step(validator->grammar, parent->state, rule) : &REJECTED;
    if (!next && can_afford(validator))
        next = model_find_step(validator->grammar, parent->state, rule);
    if (!next) return source_stop(validator->sink.source), NULL;
    if (next == &REJECTED) return reject_child(validator, parent, rule);
    if (parent->kind == XML_ELEMENT_TYPE_ELEMENT) {
        parent->state = next;
        if (next->rest) warn_of_ambiguity(validator, parent);
    }
    if (!rule->declaration) REPORT(validator, MISTAKE_UNDECLARED, XML_DTD_UNKNOWN_ELEM);
    return rule;
}

static Rule *check_root(Validator *validator, const xmlChar *name, Rule *rule) {
    const Source *source = validator->sink.source;
    const xmlDtd *doctype = source->doc->intSubset;
    bool is_root = source->parser || source->node->parent == (xmlNode *) source->doc;
    if (!validator->is_given && is_root && doctype && doctype->name &&
        !xmlStrEqual(doctype->name, name)) {
        Mistake mistake = {MISTAKE_ROOT, XML_DTD_ROOT_NAME, .text = doctype->name, .rule = rule};
        validator_report(validator, &mistake);
        return mistake.rule;
    }
    return is_declared(rule) ? rule : reject_child(validator, NULL, rule);
}

/* Finds the document's own DTD, when the root element begins. */
static bool find_grammar(Validator *validator) {
    Source *source = validator->sink.source;
    xmlDoc *doc = source->doc;
    if (source->cached_subset) {
        validator->grammar = source->cached_subset;
    } else if (!doc->intSubset && !doc->extSubset) {
        say(validator, XML_ERR_ERROR, XML_DTD_NO_DTD,
            "no DTD found: the document has no DOCTYPE, and no schema was given", NULL);
    } else if (!doc->extSubset && doc->intSubset->SystemID) {
        /* Without it, every element would be reported as undeclared. */
        say(validator, XML_ERR_ERROR, XML_DTD_LOAD_ERROR,
            "Cannot validate without the DTD \"%s\", which was not read", doc->intSubset->SystemID);
    } else {
        validator->grammar = validator->own_grammar = grammar_new(doc, false);
    }
    return validator->grammar;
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
    if (validator->is_optional &&
        !(is_found &&
          is_declared(xmlHashQLookup(validator->grammar->rules, root->prefix, root->local_name))))
        decline(validator);
    return validator->grammar;
}

static inline void note_place(Frame *frame, const Source *source) {
    const xmlParserCtxt *parser = source->parser;
    if (parser && parser->inputNr == 1) {
        const xmlParserInput *input = parser->input;
        frame->place = (Position){input->filename, (unsigned) input->line, (unsigned) input->col};
    } else {
        frame->place = source_position(source);
    }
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
    if (!name->rule && (name->rule = xmlHashLookup(grammar->rules, name->qualified))) {
        const Rule **slot = LIST_PUSH(validator->used);
        if (slot) *slot = name->rule;
    }

    Frame *frame = LIST_PUSH(validator->frames);
    if (!frame) return source_stop(sink->source);
    /* Field by field, since clearing a whole frame is a call, and costs more than a step does. */
    frame->name = name->qualified;
    frame->rule = NULL;
    frame->state = NULL;
    frame->kind = XML_ELEMENT_TYPE_UNDEFINED;
    frame->forbids_whitespace = frame->is_filled = frame->is_blamed = false;
    frame->number = ++validator->elements;
    frame->previous_name = NULL;
    frame->previous_number = 0;
    note_place(frame, sink->source);
    Rule *rule = validator->frames.count > 1 ? check_child(validator, frame - 1, name->rule)
                                             : check_root(validator, name->qualified, name->rule);
    if (!is_declared(rule)) return;
    frame->rule = rule;
    frame->kind = rule->declaration->etype;
    if (frame->kind >= XML_ELEMENT_TYPE_MIXED && !(frame->state = model_start(grammar, rule)))
        return source_stop(sink->source);
    frame->forbids_whitespace =
        grammar->doc->standalone == 1 && rule->declaration->parent == grammar->doc->extSubset;
    validator_check_attributes(validator, rule, tag);
}

void validator_end(Sink *sink) {
    Validator *validator = (Validator *) sink;
    if (validator->is_off) return;
    Frame *frame = LIST_LAST(validator->frames);
    if (frame->kind == XML_ELEMENT_TYPE_ELEMENT && !frame->state->may_end) {
        if (!can_afford(validator)) return source_stop(sink->source);
        if (!model_may_end(validator->grammar, frame->state))
            REPORT(validator, MISTAKE_INCOMPLETE, XML_DTD_CONTENT_MODEL);
    }
    /* Only now is it known that the whitespace does not lead up to something worse. */
    if (frame->is_filled && !frame->is_blamed)
        REPORT(validator, MISTAKE_NOT_EMPTY, XML_DTD_NOT_EMPTY);
    if (--validator->frames.count > 0) {
        frame[-1].previous_name = frame->name;
        frame[-1].previous_number = frame->number;
    }
    trail_leave(&validator->trail);
}

/* The parser stands at the end of a piece of text, and pieces depend on how the input was cut. */
static unsigned lines_after_blanks(const Source *source, const xmlChar *text, size_t length) {
    const xmlParserCtxt *parser = source->parser;
    if (parser ? parser->inputNr > 1 && !parser->input->filename
               : source->node->type != XML_TEXT_NODE)
        return 0;
    unsigned lines = 0;
    size_t at = 0;
    while (at < length && xmlIsBlank_ch(text[at])) at++;
    for (; at < length; at++) lines += text[at] == '\n';
    return lines;
}

static void reject_text(Validator *validator, Frame *frame, TextKind kind, const xmlChar *content,
                        size_t length) {
    Position at = source_position(validator->sink.source);
    at.line = source_line_after_text(validator->sink.source);
    unsigned lines = lines_after_blanks(validator->sink.source, content, length);
    /* A reference may stand for a line feed that is not in the file. */
    if (kind != TEXT_CHARACTER_REFERENCE && at.line > lines) at.line -= lines;
    frame->is_blamed = true;
    REPORT(validator,
           !is_whitespace(content, length) ? MISTAKE_TEXT
           : kind == TEXT_CDATA            ? MISTAKE_CDATA
                                           : MISTAKE_REFERENCE,
           frame->kind == XML_ELEMENT_TYPE_EMPTY ? XML_DTD_NOT_EMPTY : XML_DTD_CONTENT_MODEL,
           .place = at);
}

void validator_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    Validator *validator = (Validator *) sink;
    if (validator->frames.count == 0) return;
    Frame *frame = LIST_LAST(validator->frames);
    if (frame->kind != XML_ELEMENT_TYPE_ELEMENT && frame->kind != XML_ELEMENT_TYPE_EMPTY) return;
    if (kind != TEXT_PLAIN || !is_whitespace(content, length)) {
        reject_text(validator, frame, kind, content, length);
    } else if (frame->kind == XML_ELEMENT_TYPE_EMPTY) {
        frame->is_filled = true;
    } else if (frame->forbids_whitespace) {
        frame->forbids_whitespace = false;
        REPORT(validator, MISTAKE_STANDALONE_SPACE, XML_DTD_STANDALONE_WHITE_SPACE);
    }
}

/* A comment, an instruction or an entity reference, which only an EMPTY element cannot hold. */
static void other_markup(Sink *sink, const xmlChar *unused) {
    (void) unused;
    Validator *validator = (Validator *) sink;
    if (validator->frames.count > 0 && LIST_LAST(validator->frames)->kind == XML_ELEMENT_TYPE_EMPTY)
        LIST_LAST(validator->frames)->is_filled = true;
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
        say(validator, XML_ERR_ERROR, XML_DTD_UNKNOWN_ENTITY,
            "The content of entity '%s' was not read", name);
    Frame *frame = LIST_LAST(validator->frames);
    if (frame->rule) frame->kind = XML_ELEMENT_TYPE_ANY;
}

static void finish(Sink *sink) {
    Validator *validator = (Validator *) sink;
    if (validator->elements == 0 && !validator->is_off)
        say(validator, XML_ERR_ERROR, XML_DTD_NO_ROOT, "no root element", NULL);
    validator_check_references(validator);
}

static void free_validator(Sink *sink) {
    Validator *validator = (Validator *) sink;
    grammar_free(validator->own_grammar);
    trail_free(&validator->trail);
    pointer_map_free(&validator->attributes);
    pointer_map_free(&validator->right_namespaces);
    pointer_map_free(&validator->ambiguous);
    pointer_map_free(&validator->choices);
    pointer_map_free(&validator->id_numbers);
    xmlDictFree(validator->id_values);
    xmlDictFree(validator->strings);
    memory_free(validator->frames.items);
    memory_free(validator->used.items);
    memory_free(validator->answer.items);
    memory_free(validator->ids.items);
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
