/*
 * Shortcuts for the usual XPath, which 390-xpath-shortcuts.patch includes into xpath.c.
 *
 * libxml2 makes a node set of every step and an object of every value. Here a downward path is one
 * walk (walk.h), and a predicate is worked out in plain C values (values.h). libxml2 still parses,
 * reports every error, and evaluates each part that has no shortcut.
 *
 * This file notes, for each operation of an expression, what it gives and whether it has one.
 */
#include <math.h>

#include "core/document.h"
#include "tree/xpath.h"

typedef enum { GIVES_ERROR, GIVES_NODES, GIVES_TRUTH, GIVES_NUMBER, GIVES_STRING } Gives;

typedef enum {
    DO_STOCK, /* no shortcut */
    DO_PATH,
    DO_LITERAL,
    DO_AND,
    DO_OR,
    DO_NOT,
    DO_COMPARE,
    DO_ARITHMETIC,
    DO_CONVERT,
    DO_POSITION,
    DO_LAST,
    DO_COUNT,
    DO_SUM,
    DO_CONTAINS,
    DO_STARTS_WITH,
    DO_LENGTH,
    DO_NAME,
    DO_LOCAL_NAME,
    DO_NAMESPACE_URI,
} Action;

enum { USES_POSITION = 1, USES_SIZE = 2 };
enum { TALLEST = 48, MOST_STEPS = 24, MOST_COUNTERS = 4 };

/* A set of a path's steps. The bit after the last step stands for the result. */
typedef uint32_t Steps;

typedef struct Plan {
    xmlXPathStepOp *op;
    Action action;
    Gives gives;
    int uses, height;
    /* The operands. For a step, the one before it and its last predicate; likewise a predicate's.
     */
    struct Plan *left, *right;
    const xmlXPathObject *literal;

    /* A path, as of this step. It goes to the root or up `climbs` times, and then only down. */
    bool is_absolute;
    int climbs, step_count, counter_count;
    Steps to_children, to_descendants, to_self, to_attributes;
    Steps counting;  /* those that have a positional predicate */
    Steps to_leaves; /* those for which a child that is no element can matter */
    /* The step itself. */
    const xmlChar *name, *uri; /* NULL where the step does not ask for one */
    const xmlChar *matched_name;
    const xmlNs *matched_namespace;
    const struct Plan *positional; /* its one predicate that depends on the position, or NULL */
} Plan;

static const struct {
    const char *name;
    unsigned char gives, action, fewest, most;
} FUNCTIONS[] = {
    {"boolean", GIVES_TRUTH, DO_CONVERT, 1, 1},
    {"ceiling", GIVES_NUMBER},
    {"concat", GIVES_STRING},
    {"contains", GIVES_TRUTH, DO_CONTAINS, 2, 2},
    {"count", GIVES_NUMBER, DO_COUNT, 1, 1},
    {"false", GIVES_TRUTH},
    {"floor", GIVES_NUMBER},
    {"id", GIVES_NODES},
    {"lang", GIVES_TRUTH},
    {"last", GIVES_NUMBER, DO_LAST},
    {"local-name", GIVES_STRING, DO_LOCAL_NAME, 0, 1},
    {"name", GIVES_STRING, DO_NAME, 0, 1},
    {"namespace-uri", GIVES_STRING, DO_NAMESPACE_URI, 0, 1},
    {"normalize-space", GIVES_STRING},
    {"not", GIVES_TRUTH, DO_NOT, 1, 1},
    {"number", GIVES_NUMBER, DO_CONVERT, 0, 1},
    {"position", GIVES_NUMBER, DO_POSITION},
    {"round", GIVES_NUMBER},
    {"starts-with", GIVES_TRUTH, DO_STARTS_WITH, 2, 2},
    {"string", GIVES_STRING, DO_CONVERT, 0, 1},
    {"string-length", GIVES_NUMBER, DO_LENGTH, 0, 1},
    {"substring", GIVES_STRING},
    {"substring-after", GIVES_STRING},
    {"substring-before", GIVES_STRING},
    {"sum", GIVES_NUMBER, DO_SUM, 1, 1},
    {"translate", GIVES_STRING},
    {"true", GIVES_TRUTH},
};

/* What a call without its argument takes. */
static Plan context_node = {.action = DO_PATH, .gives = GIVES_NODES};

static void plan_call(Plan *plan) {
    const xmlXPathStepOp *op = plan->op;
    const char *name = op->value4;
    size_t i = 0, count = op->value5 ? 0 : sizeof FUNCTIONS / sizeof *FUNCTIONS;
    while (i < count && (FUNCTIONS[i].name[0] != name[0] || strcmp(FUNCTIONS[i].name, name))) i++;
    if (i == count) return;
    Action action = FUNCTIONS[i].action;
    plan->gives = FUNCTIONS[i].gives;
    plan->uses |= action == DO_POSITION ? USES_POSITION : action == DO_LAST ? USES_SIZE : 0;
    if (op->value < FUNCTIONS[i].fewest || op->value > FUNCTIONS[i].most) return;
    const Plan *last = plan->left; /* each XPATH_OP_ARG has the earlier ones to its left */
    plan->right = op->value == 2 ? last->right : NULL;
    plan->left = op->value == 2 ? last->left->right : op->value == 1 ? last->right : &context_node;
    bool takes_nodes = action == DO_COUNT || action == DO_SUM || action >= DO_NAME;
    if (!takes_nodes || plan->left->action == DO_PATH) plan->action = action;
}

static bool is_positional(const Plan *predicate) {
    return predicate->right->uses || predicate->right->gives == GIVES_NUMBER;
}

/* The local name that `test` needs, if it is like `local-name() = "a"`, XPath 1.0's `*:a`. */
static const xmlChar *name_needed(const Plan *test) {
    while (test->action == DO_AND) test = test->left;
    if (test->action != DO_COMPARE || test->op->op != XPATH_OP_EQUAL || !test->op->value)
        return NULL;
    const Plan *call = test->left, *value = test->right;
    if (call->left != &context_node || !value->literal || value->gives != GIVES_STRING) return NULL;
    const xmlChar *name = value->literal->stringval;
    return call->action == DO_LOCAL_NAME || (call->action == DO_NAME && !xmlStrchr(name, ':'))
               ? name
               : NULL;
}

/* The step that `//` stands for. */
static bool is_any_depth(const Plan *step) {
    const xmlXPathStepOp *op = step->op;
    return op->op == XPATH_OP_COLLECT && op->value == AXIS_DESCENDANT_OR_SELF &&
           op->value2 == NODE_TEST_TYPE && op->value3 == NODE_TYPE_NODE && !step->right;
}

/* Returns whether the walk can take the step. */
static bool plan_step(Plan *step, xmlXPathContext *context) {
    const xmlXPathStepOp *op = step->op;
    const Plan *before = step->left;
    int axis = op->value, test = op->value2;
    if (before->action != DO_PATH || before->to_attributes || before->step_count == MOST_STEPS)
        return false;
    if (op->value4) step->uri = xmlXPathNsLookup(context, op->value4);
    else if (test == NODE_TEST_NAME && axis != AXIS_ATTRIBUTE && context->nsHash)
        step->uri = xmlHashLookup(context->nsHash, BAD_CAST "#default");
    if (op->value4 && !step->uri) return false;
    if (test == NODE_TEST_NAME) step->name = op->value5;
    for (const Plan *predicate = step->right; predicate; predicate = predicate->left) {
        if (!is_positional(predicate)) {
            if (test == NODE_TEST_ALL && !predicate->left)
                step->name = name_needed(predicate->right);
            continue;
        }
        if (step->positional || axis != AXIS_CHILD) return false;
        step->positional = predicate;
    }
    if (axis == AXIS_CHILD && !step->positional && is_any_depth(before)) {
        axis = AXIS_DESCENDANT;
        before = step->left = before->left;
    }
    step->is_absolute = before->is_absolute;
    step->climbs = before->climbs;
    if (axis == AXIS_PARENT) {
        step->climbs++;
        bool is_plain = test == NODE_TEST_TYPE && op->value3 == NODE_TYPE_NODE && !step->right;
        return is_plain && before->step_count == 0;
    }
    Steps bit = (Steps) 1 << before->step_count;
    bool is_deep = axis == AXIS_DESCENDANT || axis == AXIS_DESCENDANT_OR_SELF;
    bool stays = axis == AXIS_SELF || axis == AXIS_DESCENDANT_OR_SELF;
    step->step_count = before->step_count + 1;
    step->counter_count = before->counter_count + (step->positional != NULL);
    step->to_children = before->to_children | (is_deep || axis == AXIS_CHILD ? bit : 0);
    step->to_descendants = before->to_descendants | (is_deep ? bit : 0);
    step->to_self = before->to_self | (stays ? bit : 0);
    step->to_attributes = axis == AXIS_ATTRIBUTE ? bit : 0;
    /* Nothing lies below a leaf, so a step down leaves it nothing to do but be counted. */
    step->to_leaves = stays ? before->to_leaves : before->to_leaves & before->counting;
    if (test < NODE_TEST_ALL && axis != AXIS_ATTRIBUTE) step->to_leaves |= bit;
    step->counting = before->counting | (step->positional ? bit : 0);
    return (is_deep || stays || axis == AXIS_CHILD || axis == AXIS_ATTRIBUTE) &&
           test != NODE_TEST_NONE && test != NODE_TEST_NS && step->counter_count <= MOST_COUNTERS;
}

static void plan_literal(Plan *plan, const xmlXPathObject *value) {
    int type = value ? value->type : XPATH_UNDEFINED;
    if (type != XPATH_STRING && type != XPATH_NUMBER && type != XPATH_BOOLEAN) return;
    plan->literal = value;
    plan->action = DO_LITERAL;
    plan->gives = type == XPATH_STRING   ? GIVES_STRING
                  : type == XPATH_NUMBER ? GIVES_NUMBER
                                         : GIVES_TRUTH;
}

static void plan_operation(Plan *plan, xmlXPathContext *context) {
    const xmlXPathStepOp *op = plan->op;
    Plan *left = plan->left, *right = plan->right;
    switch (op->op) {
    case XPATH_OP_AND:
    case XPATH_OP_OR:
        plan->gives = GIVES_TRUTH;
        plan->action = op->op == XPATH_OP_AND ? DO_AND : DO_OR;
        break;
    case XPATH_OP_EQUAL:
    case XPATH_OP_CMP:
        plan->gives = GIVES_TRUTH;
        const Plan *nodes = left->gives == GIVES_NODES ? left : right;
        const Plan *other = nodes == left ? right : left;
        if (other->gives != GIVES_NODES &&
            (nodes->gives != GIVES_NODES || nodes->action == DO_PATH))
            plan->action = DO_COMPARE;
        break;
    case XPATH_OP_PLUS:
    case XPATH_OP_MULT:
        plan->gives = GIVES_NUMBER;
        plan->action = DO_ARITHMETIC;
        break;
    case XPATH_OP_ROOT:
    case XPATH_OP_NODE:
        plan->gives = GIVES_NODES;
        plan->is_absolute = op->op == XPATH_OP_ROOT;
        if (!left && !right) plan->action = DO_PATH;
        break;
    case XPATH_OP_COLLECT:
        if (!left) break;
        plan->gives = GIVES_NODES;
        plan->uses = left->uses;
        if (plan_step(plan, context)) plan->action = DO_PATH;
        break;
    case XPATH_OP_FILTER:
        plan->uses = left ? left->uses : 0;
        /* fall through */
    case XPATH_OP_UNION:
    case XPATH_OP_ARG:
    case XPATH_OP_PREDICATE:
        plan->gives = GIVES_NODES;
        break;
    case XPATH_OP_VALUE:
        plan_literal(plan, op->value4);
        break;
    case XPATH_OP_VARIABLE:
        if (!op->value5 && !left) plan_literal(plan, xmlHashLookup(context->varHash, op->value4));
        break;
    case XPATH_OP_FUNCTION:
        plan_call(plan);
        break;
    case XPATH_OP_SORT:
        if (!left) break;
        /* A walk gives its nodes in order. */
        if (left->action != DO_STOCK) *plan = *left;
        plan->gives = left->gives;
        break;
    default:
        break;
    }
}

/* `plans` has room for each operation. Its operands come before an operation. */
static void plan_all(Plan *plans, const xmlXPathCompExpr *comp, xmlXPathContext *context) {
    for (int i = 0; i < comp->nbStep; i++) {
        xmlXPathStepOp *op = &comp->steps[i];
        Plan *plan = &plans[i];
        *plan = (Plan){op};
        bool is_sound = true;
        for (int side = 0; side < 2 && op->op != XPATH_OP_VALUE; side++) {
            int index = side ? op->ch2 : op->ch1;
            if (index < 0) continue;
            Plan *operand = *(side ? &plan->right : &plan->left) = &plans[index];
            is_sound &= operand->gives != GIVES_ERROR;
            plan->uses |= operand->uses;
            if (plan->height <= operand->height) plan->height = operand->height + 1;
        }
        /* The shortcuts recurse, and do not count their depth. */
        if (is_sound && plan->height <= TALLEST) plan_operation(plan, context);
    }
}
