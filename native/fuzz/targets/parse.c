/* Parses part 0, whole and in chunks, into each sink that needs no schema. Part 1 may be its DTD.
 */
#include <string.h>

#include "fuzz/fuzz.h"
#include EXPORTS

/* The low bits of MODE choose the sink, and these where the DTD comes from. */
enum { GIVEN_DTD = 1 << 3, CACHED_DTD = 1 << 4, DROP_WHITESPACE = 1 << 5 };
enum { SINK_FLAGS = PARSE_EXTERNAL_DTD | PARSE_CHECK_DTD | PARSE_DEFAULT_ATTRIBUTES };

static void build_and_replay(int flags, Grammar *given) {
    flags |= run.settings[PARSER_FLAGS] & (PARSE_KEEP_REFERENCES | PARSE_STOCK);
    xmlDoc *doc = parse_tree(0, flags & ~PARSE_CACHED_DTD, given);
    if (!doc) return;
    if (run.settings[MODE] & DROP_WHITESPACE) document_drop_whitespace(doc);
    check_tree((xmlNode *) doc);
    Sink *validator = dtd_validator_new(given);
    if (validator) replay_tree((xmlNode *) doc, validator);
    sink_free(validator);
    document_free(doc);
}

static void validate_whole(int flags, Grammar *given) {
    Sink *validator = dtd_validator_new(given);
    parse_into(validator, 0, flags, given);
    sink_free(validator);
}

static void validate_in_chunks(int flags, Grammar *given) {
    Sink *validator = dtd_validator_new(given);
    push_into(validator, 0, flags, given, NULL);
    sink_free(validator);
}

static void drain_tape(Sink *tape) {
    tape_mark(tape, run.diagnostics);
    if (!run.is_out_of_memory) tape_clear(tape);
}

static void write_events(int flags, Grammar *given) {
    Sink *tape = tape_new(run.settings[MODE] >> 6);
    push_into(tape, 0, flags, given, drain_tape);
    sink_free(tape);
}

static void drain_records(Sink *records) {
    while (records_count(records) > 0) {
        xmlDoc *record = records_take(records);
        check_tree((xmlNode *) record);
        document_free(record);
    }
}

static void build_records(int flags, Grammar *given) {
    Sink *records = records_new(tree_limit());
    if (!records) return;
    records_want(records, BAD_CAST "a", NULL, NULL);
    records_want(records, NULL, BAD_CAST "b", BAD_CAST "u:p");
    push_into(records, 0, flags, given, drain_records);
    sink_free(records);
}

static void record_for_libxmljs(int flags, Grammar *given) {
    Sink *recorder = compat_recorder_new();
    push_into(recorder, 0, flags, given, NULL);
    sink_free(recorder);
}

/* A stream gets the verdict and the tags of the whole document. */
static void compare_whole_with_chunks(int flags, Grammar *given) {
    Sink *whole = tag_list_new(), *chunks = tag_list_new();
    bool whole_verdict = parse_into(whole, 0, flags, given);
    bool is_comparable = !run.is_out_of_memory && !run.is_past_limit;
    job_start();
    bool chunks_verdict = push_into(chunks, 0, flags, given, NULL);
    if (is_comparable && !run.is_out_of_memory && !run.is_past_limit) {
        CHECK(whole_verdict == chunks_verdict);
        CHECK(!whole_verdict || strcmp(tag_list_text(whole), tag_list_text(chunks)) == 0);
    }
    sink_free(whole);
    sink_free(chunks);
}

static void read_prolog(int flags, Grammar *given) {
    Sink *prolog = prolog_new();
    parse_into(prolog, 0, flags, given);
    if (prolog) touch(prolog_items(prolog));
    sink_free(prolog);
}

void fuzz_target(void) {
    static void (*const uses[])(int flags, Grammar *given) = {
        build_and_replay, validate_whole, validate_in_chunks,        write_events,
        build_records,    read_prolog,    compare_whole_with_chunks, record_for_libxmljs,
    };
    int mode = run.settings[MODE], flags = run.settings[PARSER_FLAGS] & SINK_FLAGS;
    xmlDoc *dtd = mode & (GIVEN_DTD | CACHED_DTD) ? parse_dtd(1) : NULL;
    Grammar *grammar = dtd ? grammar_new(dtd, true) : NULL;
    if (mode & CACHED_DTD) flags |= PARSE_CACHED_DTD;
    run.cached_dtd = grammar;
    job_start();
    uses[mode % COUNT(uses)](flags, mode & GIVEN_DTD ? grammar : NULL);
    grammar_free(grammar);
}
