/* Where libxml2's evaluator enters the shortcuts. plan.h says what they are. */
// clang-format off: each needs those before it.
#include "fast/xpath/plan.h"
#include "fast/xpath/walk.h"
#include "fast/xpath/values.h"
// clang-format on

/* Those of the expression that is being evaluated, or NULL. Evaluations do not nest. */
static Plan *plans;

static bool collect(xmlXPathParserContext *ctxt, xmlNode *node, void *set) {
    if (xmlXPathNodeSetAddUnique(set, node) < 0) xmlXPathPErrMemory(ctxt);
    return true;
}

/* The plan of an operation that has a shortcut from the present context, or NULL. */
static inline Plan *shortcut_for(const xmlXPathParserContext *ctxt, const xmlXPathStepOp *op) {
    Plan *plan = plans ? &plans[op - ctxt->comp->steps] : NULL;
    const xmlNode *node = ctxt->context->node;
    if (!plan || plan->action == DO_STOCK || !node) return NULL;
    bool is_usual = node->type <= XML_CDATA_SECTION_NODE || node->type == XML_PI_NODE ||
                    node->type == XML_COMMENT_NODE || node == (xmlNode *) ctxt->context->doc;
    return is_usual ? plan : NULL;
}

static inline Focus focus_of(const xmlXPathContext *context) {
    return (Focus){context->node, context->proximityPosition, context->contextSize};
}

/* Pushes the value of `plan`. With `wants_first`, a path gives only its first node. */
static __attribute__((noinline)) void take_shortcut(xmlXPathParserContext *ctxt, Plan *plan,
                                                    bool wants_first) {
    Focus focus = focus_of(ctxt->context);
    xmlXPathObject *value;
    if (plan->gives == GIVES_TRUTH) {
        value = xmlXPathCacheNewBoolean(ctxt, plan_truth(ctxt, plan, focus));
    } else if (plan->gives == GIVES_NUMBER) {
        value = xmlXPathCacheNewFloat(ctxt, plan_number(ctxt, plan, focus));
    } else if (plan->gives == GIVES_STRING) {
        String string = plan_string(ctxt, plan, focus);
        measure(ctxt, string);
        value = xmlXPathCacheNewString(ctxt, string.text);
        release(string);
    } else {
        value = xmlXPathCacheNewNodeSet(ctxt, wants_first ? first_of(ctxt, plan, focus) : NULL);
        if (value && !wants_first) walk_path(ctxt, plan, focus.node, collect, value->nodesetval);
    }
    xmlXPathValuePush(ctxt, value);
}

/* Evaluates a whole expression. Without memory for the plans, it does without them. */
static void evaluate_with_shortcuts(xmlXPathParserContext *ctxt) {
    enum { FEW = 16 };
    const xmlXPathCompExpr *comp = ctxt->comp;
    Plan few[FEW];
    plans = comp->nbStep <= FEW ? few : memory_allocate((size_t) comp->nbStep * sizeof *plans);
    if (plans) plan_all(plans, comp, ctxt->context);
    Plan *whole = shortcut_for(ctxt, &comp->steps[comp->last]);
    if (whole) take_shortcut(ctxt, whole, ctxt->context->flags & XPATH_WANTS_FIRST);
    else xmlXPathCompOpEval(ctxt, &comp->steps[comp->last]);
    if (plans != few) memory_free(plans);
    plans = NULL;
}
