#include "result/result.h"

void result_clear(Result *result) {
    if (result->tail != NULL)
        result_clear(result->tail);
    free(result->tail);
    free(result->name);
    for (size_t i = 0; i < result->verdict_count; i++)
        free(result->verdicts[i].curve);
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
    const Result *tail = result->tail;
    if (tail == NULL || index >= tail->verdict_count || !result->verdicts[index].holds)
        return result;
    const Verdict *verdict = &tail->verdicts[index];
    return !verdict->holds || verdict->undecided > result->verdicts[index].undecided ? tail
                                                                                     : result;
}

void envelope_extend(Envelope *envelope, const Envelope *next) {
    envelope->mismatches += next->mismatches;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        envelope->errors[metric] =
            (Bounds){fmin(envelope->errors[metric].low, next->errors[metric].low),
                     fmax(envelope->errors[metric].high, next->errors[metric].high)};
}
