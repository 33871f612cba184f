/* What the host reads and asks while it looks into a mistake. */
#include "dtd/mistakes.h"

#include <libxml/valid.h>

#include "host.h"

XW_NAMED(MISTAKE_CHILD);
XW_NAMED(MISTAKE_UNDECLARED);
XW_NAMED(MISTAKE_ROOT);
XW_NAMED(MISTAKE_INCOMPLETE);
XW_NAMED(MISTAKE_TEXT);
XW_NAMED(MISTAKE_CDATA);
XW_NAMED(MISTAKE_REFERENCE);
XW_NAMED(MISTAKE_STANDALONE_SPACE);
XW_NAMED(MISTAKE_NOT_EMPTY);
XW_NAMED(MISTAKE_ATTRIBUTE);
XW_NAMED(MISTAKE_MISSING_ATTRIBUTE);
XW_NAMED(MISTAKE_VALUE);
XW_NAMED(MISTAKE_ENTITY);
XW_NAMED(MISTAKE_REPEATED_ID);
XW_NAMED(MISTAKE_DANGLING_ID);
XW_FIELD(MISTAKE_KIND_AT, Mistake, kind);
XW_FIELD(MISTAKE_CODE_AT, Mistake, code);
XW_FIELD(MISTAKE_PREFIX_AT, Mistake, prefix);
XW_FIELD(MISTAKE_TEXT_AT, Mistake, text);
XW_FIELD(MISTAKE_TAG_AT, Mistake, tag);
XW_FIELD(MISTAKE_ATTRIBUTE_AT, Mistake, attribute);
XW_FIELD(MISTAKE_PLACE_AT, Mistake, place);
XW_FIELD(MISTAKE_PATH_AT, Mistake, path);
XW_FIELD(MISTAKE_RULE_AT, Mistake, rule);
XW_FIELD(MISTAKE_NEXT_AT, Mistake, next);

XW_FIELD(POSITION_URL, Position, url);
XW_FIELD(POSITION_LINE, Position, line);
XW_FIELD(POSITION_COLUMN, Position, column);
XW_FIELD(DTD_FRAMES, Validator, frames.items);
XW_FIELD(DTD_DEPTH, Validator, frames.count);
XW_FIELD(DTD_IDS, Validator, ids.items);
XW_FIELD(DTD_ID_COUNT, Validator, ids.count);
XW_CONSTANT(DTD_ID_SIZE, sizeof(Id));
XW_FIELD(DTD_ID_VALUE, Id, value);
XW_CONSTANT(FRAME_SIZE, sizeof(Frame));
XW_FIELD(FRAME_NAME, Frame, name);
XW_FIELD(FRAME_RULE, Frame, rule);
XW_FIELD(FRAME_STATE, Frame, state);
XW_FIELD(FRAME_KIND, Frame, kind);
XW_FIELD(FRAME_NUMBER, Frame, number);
XW_FIELD(FRAME_PLACE, Frame, place);
XW_FIELD(FRAME_PREVIOUS_NAME, Frame, previous_name);
XW_FIELD(FRAME_PREVIOUS_NUMBER, Frame, previous_number);
XW_FIELD(RULE_NAME, Rule, name);
XW_FIELD(RULE_DECLARATION, Rule, declaration);
XW_FIELD(TAG_ATTRIBUTES, Tag, attributes);
XW_FIELD(TAG_ATTRIBUTE_COUNT, Tag, attribute_count);
XW_CONSTANT(TAG_ATTRIBUTE_SIZE, sizeof(TagAttribute));
XW_FIELD(TAG_ATTRIBUTE_NAME, TagAttribute, local_name);
XW_FIELD(TAG_ATTRIBUTE_PREFIX, TagAttribute, prefix);
XW_CONSTANT(DECLARED_ANY, XML_ELEMENT_TYPE_ANY);
XW_CONSTANT(DECLARED_MIXED, XML_ELEMENT_TYPE_MIXED);
XW_CONSTANT(DECLARED_FIXED, XML_ATTRIBUTE_FIXED);
XW_CONSTANT(DECLARED_ID, XML_ATTRIBUTE_ID);

void validator_report(Validator *validator, Mistake *mistake) {
    if (!validator->is_full) validator->is_full = !host_dtd_mistake(validator, mistake);
}

/* NULL for a name that the DTD does not mention. */
XW_EXPORT Rule *dtd_rule(const Validator *validator, const xmlChar *name) {
    return xmlHashLookup(validator->grammar->rules, name);
}

/* The number of the open element at `depth` among the siblings of its name. */
XW_EXPORT unsigned dtd_sibling_number(const Validator *validator, unsigned depth) {
    return (unsigned) validator->trail.steps.items[depth].place;
}

XW_EXPORT State *dtd_start(Validator *validator, Rule *rule) {
    return model_start(validator->grammar, rule);
}

/* The host's searches have an allowance of their own, so that they cannot bring on the limit. */
static void charge_host(Validator *validator, size_t work_before) {
    validator->host_work += validator->grammar->work - work_before;
    validator->grammar->work = work_before;
}

/* NULL for a child that is not allowed, and for a new step once the allowance is spent. */
XW_EXPORT State *dtd_step(Validator *validator, State *from, const Rule *child) {
    enum { ALLOWED = 1 << 25 };
    size_t before = validator->grammar->work;
    State *next = model_known_step(validator->grammar, from, child);
    if (!next && validator->host_work < ALLOWED)
        next = model_find_step(validator->grammar, from, child);
    charge_host(validator, before);
    return next == &REJECTED ? NULL : next;
}

XW_EXPORT bool dtd_may_end(Validator *validator, State *state) {
    size_t before = validator->grammar->work;
    bool may_end = model_may_end(validator->grammar, state);
    charge_host(validator, before);
    return may_end;
}

/* The lists below end in NULL and last until the next call. Out of memory, they are NULL. */
static void add_to_answer(void *validator, const void *item) {
    const void **slot = LIST_PUSH(((Validator *) validator)->answer);
    if (slot) *slot = item;
}

static const void **finish_answer(Validator *validator) {
    size_t count = validator->answer.count;
    add_to_answer(validator, NULL);
    bool is_whole = validator->answer.count > count;
    validator->answer.count = 0;
    return is_whole ? validator->answer.items : NULL;
}

static void add_if_declared(void *rule, void *validator, const xmlChar *name) {
    (void) name;
    if (((const Rule *) rule)->declaration) add_to_answer(validator, rule);
}

/* The rules of the children that may come in `state`, or without one all that are declared. */
XW_EXPORT const void **dtd_next(Validator *validator, State *state) {
    size_t before = validator->grammar->work;
    if (state) model_each_next(validator->grammar, state, add_to_answer, validator);
    else xmlHashScan(validator->grammar->rules, add_if_declared, validator);
    charge_host(validator, before);
    return finish_answer(validator);
}

/* The declarations of an element's attributes. */
XW_EXPORT const void **dtd_attributes(Validator *validator, const Rule *rule) {
    xmlDtd *subsets[] = {validator->grammar->doc->intSubset, validator->grammar->doc->extSubset};
    for (size_t i = 0; i < 2; i++) {
        const xmlElement *element = xmlGetDtdElementDesc(subsets[i], rule->name);
        for (const xmlAttribute *it = element ? element->attributes : NULL; it; it = it->nexth)
            add_to_answer(validator, it);
    }
    return finish_answer(validator);
}

/* The rules of the element names that the document has used, up to `most` of them. */
XW_EXPORT const void **dtd_used(Validator *validator, size_t most) {
    for (size_t i = 0; i < validator->used.count && i < most; i++)
        add_to_answer(validator, validator->used.items[i]);
    return finish_answer(validator);
}
