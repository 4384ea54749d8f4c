#include "result/result.h"

#include "base/util/memory.h"

void result_clear(Result *result) {
    if (result->next != NULL)
        result_clear(result->next);
    free(result->next);
    free(result->name);
    for (size_t i = 0; i < result->verdict_count; i++)
        free(result->verdicts[i].curve);
    explanation_free(result->explanation);
    speed_free(result->speed);
    listed_clear(&result->listed);
    free(result->witnesses);
    free(result->cells);
    free(result->binades);
    exact_clear(&result->exact);
    behaviour_clear(&result->behaviour);
    *result = (Result){0};
}

bool result_rests_on_assumption(const Result *result) {
    for (size_t i = 0; i < result->verdict_count; i++)
        if (result->verdicts[i].undecided > 0 && !result->verdicts[i].requirement->is_claim)
            return true;
    return false;
}

const Result *result_deciding(const Result *result, size_t index) {
    const Result *deciding = result;
    for (const Result *part = result->next; part != NULL; part = part->next) {
        const Verdict *verdict = &part->verdicts[index];
        if (index < part->verdict_count && deciding->verdicts[index].holds &&
            (!verdict->holds || verdict->undecided > deciding->verdicts[index].undecided))
            deciding = part;
    }
    return deciding;
}

char *name_of_part(const Spec *spec, CallStyle style) {
    return style == STYLE_BODY ? copy_string(spec->name)
                               : format_string("%s (%s)", spec->name, style_names[style]);
}

void envelope_extend(Envelope *envelope, const Envelope *next) {
    envelope->mismatches += next->mismatches;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        envelope->errors[metric] =
            (Bounds){fmin(envelope->errors[metric].low, next->errors[metric].low),
                     fmax(envelope->errors[metric].high, next->errors[metric].high)};
}
