#include "evaluation/runner/behaviour.h"

#include "base/util/memory.h"

const char *const mode_names[MODE_COUNT] = {"flush-to-zero",     "denormals-are-zero",
                                            "round-upward",      "round-downward",
                                            "round-toward-zero", "left-the-given-mode"};

static char *copy_unless_null(const char *string) {
    return string != NULL ? copy_string(string) : NULL;
}

Insight insight_copy(const Insight *insight) {
    Insight copy = *insight;
    copy.obstacle = copy_unless_null(insight->obstacle);
    copy.one_way = (List){0};
    list_add_all(&copy.one_way, &insight->one_way);
    return copy;
}

void insight_clear(Insight *insight) {
    free(insight->obstacle);
    list_clear(&insight->one_way);
    *insight = (Insight){0};
}

Behaviour behaviour_copy(const Behaviour *behaviour) {
    Behaviour copy = *behaviour;
    copy.compiler = copy_unless_null(behaviour->compiler);
    copy.flags = copy_unless_null(behaviour->flags);
    copy.supplier = copy_unless_null(behaviour->supplier);
    copy.insight = insight_copy(&behaviour->insight);
    copy.peer_names = (List){0};
    list_add_all(&copy.peer_names, &behaviour->peer_names);
    return copy;
}

void behaviour_clear(Behaviour *behaviour) {
    free(behaviour->compiler);
    free(behaviour->flags);
    free(behaviour->supplier);
    insight_clear(&behaviour->insight);
    list_clear(&behaviour->peer_names);
    *behaviour = (Behaviour){0};
}
