#include "measure/properties.h"

#include "base/util/hash.h"

#include <math.h>

/* One property on one chunk. */
typedef struct {
    const Plan *plan;
    const Requirement *property;
    const Chunk *chunk;
    const Word *partners; /* the results at the partners, or NULL */
} Check;

typedef struct {
    /* This is the rule. The others may be NULL, and are only faster ways to it. */
    bool (*is_broken)(const Check *check, Input input, double result, double partner);
    bool (*holds_by_scan)(const Check *check);
    size_t (*count_words)(const Check *check, const Kernels *kernels);
} Checker;

static bool is_outside(const Check *check, Input input, double result, double partner) {
    (void)input, (void)partner;
    return result < check->property->range.least || result > check->property->range.greatest;
}

static bool is_scan_inside(const Check *check) {
    const Span *range = &check->property->range;
    return check->chunk->scan->least >= range->least &&
           check->chunk->scan->greatest <= range->greatest;
}

static size_t count_outside(const Check *check, const Kernels *kernels) {
    const Span *range = &check->property->range;
    return kernels->count_outside(&check->plan->numerics->result, check->chunk->words,
                                  check->chunk->line.count,
                                  (Bounds){range->least, range->greatest});
}

/* A wrong step is counted at the first of its two inputs. */
static bool is_wrong_step(const Check *check, Input input, double result, double partner) {
    return (check->property->sign > 0 ? partner < result : partner > result) && !isnan(input.x) &&
           !isnan(partner_of(check->plan, PARTNER_NEXT, input).x);
}

static bool is_scan_constant(const Check *check) {
    return check->chunk->scan->least == check->chunk->scan->greatest;
}

static size_t count_wrong_steps(const Check *check, const Kernels *kernels) {
    const Word *const words[2] = {check->chunk->words, check->partners};
    const bool rises = check->property->sign > 0;
    return kernels->count_below(&check->plan->numerics->result, words[rises], words[!rises],
                                check->chunk->line.count);
}

/* Fixed point has no negative of its least value, and its one zero cannot mirror a zero's sign. */
static bool is_asymmetric(const Check *check, Input input, double result, double partner) {
    const Numerics *numerics = check->plan->numerics;
    if (!type_is_floating(&numerics->input) &&
        (input.x == numerics->input.least || (input.x == 0 && result == 0)))
        return false;
    return !same_result(
        partner, check->property->sign > 0 ? result : type_negate(&numerics->result, result));
}

static size_t count_asymmetric(const Check *check, const Kernels *kernels) {
    return kernels->count_unlike(&check->plan->numerics->result, check->chunk->words,
                                 check->partners, check->chunk->line.count,
                                 check->property->sign < 0);
}

static const Checker checkers[REQUIREMENT_KINDS] = {
    [REQUIRE_RANGE] = {is_outside, is_scan_inside, count_outside},
    [REQUIRE_MONOTONIC] = {is_wrong_step, is_scan_constant, count_wrong_steps},
    [REQUIRE_SYMMETRY] = {is_asymmetric, NULL, count_asymmetric}};

Input partner_of(const Plan *plan, Partner partner, Input input) {
    const Numerics *numerics = plan->numerics;
    if (partner == PARTNER_NEGATED)
        return (Input){.x = type_negate(&numerics->input, input.x)};
    const Ordinal next = place_of(numerics, input).x + 1;
    return partner == PARTNER_NEXT && next < plan->end ? input_at(numerics, (Place){.x = next})
                                                       : input;
}

Input partner_for(const Plan *plan, const Candidate *candidate, Partner partner, Input input) {
    if (candidate->recording == NULL || partner != PARTNER_NEXT)
        return partner_of(plan, partner, input);
    const Records *records = &candidate->recording->records;
    const size_t next =
        records_below(records, (Place){.x = place_of(plan->numerics, input).x + 1}, 0);
    return next < records->count && stretch_has(plan->ordered, records->all[next].place.x)
               ? input_at(plan->numerics, records->all[next].place)
               : input;
}

static bool breaks(const Plan *plan, const Requirement *property, Input input, double result,
                   double partner) {
    const Check check = {.plan = plan, .property = property};
    return checkers[property->kind].is_broken(&check, input, result, partner);
}

bool point_breaks(const Plan *plan, const Requirement *requirement, const Point *point,
                  double partner) {
    const bool is_mismatch = point->kind == POINT_MISMATCH;
    if (requirement->rule->subject == ABOUT_ERRORS)
        return is_mismatch
                   ? stretch_has(requirement->inputs, place_of(plan->numerics, point->input).x)
                   : point->kind == POINT_FINITE && point->breaks[plan_limit_of(plan, requirement)];
    if (requirement->rule->subject == ABOUT_RESULTS)
        return (is_mismatch && mismatch_breaks(requirement, isnan(point->result))) ||
               breaks(plan, requirement, point->input, point->result, partner);
    if (requirement->rule->subject == ABOUT_CONFORMANCE)
        return (point->nonconforming & set_of(requirement->kind)) != 0 ||
               (is_mismatch && requirement->kind == REQUIRE_STEPS);
    for (size_t i = 0; i < requirement->point_count; i++)
        if (requirement->points[i] == point->input.x)
            return !point_is_correct(point);
    return false;
}

uint64_t chunk_checksum(const Chunk *chunk) {
    const Line *line = &chunk->line;
    if (chunk->words != NULL)
        return hash_mix(chunk->scan->hash + (uint64_t)line->first.x);
    uint64_t salt = hash_mix(hash_mix((uint64_t)line->first.x) + (uint64_t)line->first.y);
    uint64_t sum = 0;
    for (size_t i = 0; i < line->count; i++, salt += GOLDEN_SECTION)
        sum += hash_mix(salt ^ double_bits(isnan(chunk->values[i]) ? NAN : chunk->values[i]));
    return sum;
}

static bool is_violation(const void *context, size_t index) {
    const Check *check = context;
    const Numerics *numerics = check->plan->numerics;
    return checkers[check->property->kind].is_broken(
        check, input_at(numerics, line_at(&check->chunk->line, index)),
        chunk_result(check->chunk, &numerics->result, index),
        check->partners != NULL ? word_value(&numerics->result, check->partners[index]) : 0);
}

/* Returns how many violations it has added. */
static size_t add_violations(Tally *tally, const Kernels *kernels, const Check *check,
                             bool counts) {
    const Checker *checker = &checkers[check->property->kind];
    Selection found = {&check->chunk->line, 0, is_violation, check};
    if (checker->holds_by_scan != NULL && checker->holds_by_scan(check))
        return 0;
    if (checker->count_words != NULL && check->chunk->words != NULL)
        found.count = checker->count_words(check, kernels);
    else
        for (size_t i = 0; i < found.line->count; i++)
            found.count += is_violation(check, i);
    violations_add(&tally->broken[broken_index(check->property)], check->plan, found, counts);
    return found.count;
}

static void add_one(Tally *tally, const Plan *plan, const Requirement *property, Place place,
                    double result, double partner, bool counts) {
    if (breaks(plan, property, input_at(plan->numerics, place), result, partner))
        violations_note(&tally->broken[broken_index(property)], plan, place, counts);
}

void properties_add(Tally *tally, const Plan *plan, const Kernels *kernels, const Chunk *chunk,
                    bool counts) {
    tally_add_results(tally, (Bounds){chunk->scan->least, chunk->scan->greatest});
    for (size_t i = 0; i < plan->property_count; i++)
        if (plan->properties[i]->rule->partner == PARTNER_NONE)
            add_violations(tally, kernels, &(Check){plan, plan->properties[i], chunk, NULL},
                           counts);
}

/* The kernels do not see the inputs, so the NaNs among those are left out here. */
void properties_add_steps(Tally *tally, const Plan *plan, const Kernels *kernels,
                          const Chunk *chunk, double previous) {
    const Place first = chunk->line.first;
    const Stretch ordered = stretch_overlap(chunk_stretch(chunk), plan->ordered);
    for (size_t i = 0; i < plan->property_count && ordered.first < ordered.end; i++) {
        const Requirement *property = plan->properties[i];
        if (property->rule->partner != PARTNER_NEXT)
            continue;
        if (first.x > plan->first)
            add_one(tally, plan, property, (Place){.x = first.x - 1}, previous,
                    chunk_result(chunk, &plan->numerics->result, 0), true);
        const Chunk steps = chunk_part(chunk, ordered.first, ordered.end - 1);
        add_violations(tally, kernels, &(Check){plan, property, &steps, steps.words + 1}, true);
    }
}

static bool is_violation_from_the_end(const void *context, size_t index) {
    return is_violation(context, ((const Check *)context)->chunk->line.count - 1 - index);
}

/* In fixed point the negative of a run's first input lies in another run. Zero and the least value,
 * which have no negative of their own, are such inputs. */
static void add_first_of_run(Tally *tally, const Check *check, Runner *runner, bool counts_both) {
    const Numerics *numerics = check->plan->numerics;
    const Place first = check->chunk->line.first;
    const Stretch negative = negatives_of(&numerics->input, (Stretch){first.x, first.x + 1});
    const double result = chunk_result(check->chunk, &numerics->result, 0);
    double partner;
    if (negative.first == negative.end || !runner_result_at(runner, negative.first, &partner))
        return;
    add_one(tally, check->plan, check->property, first, result, partner, true);
    if (counts_both && negative.first != first.x)
        add_one(tally, check->plan, check->property, (Place){.x = negative.first}, partner, result,
                true);
}

void properties_add_mirror(Tally *tally, const Plan *plan, Runner *runner, const Chunk *chunk,
                           bool counts_both) {
    const Kernels *kernels = runner->candidate->kernels;
    const Stretch inputs = chunk_stretch(chunk);
    const bool takes_first_alone = !type_is_floating(&plan->numerics->input);
    const Chunk rest = chunk_part(chunk, inputs.first + takes_first_alone, inputs.end);
    const Line negated =
        line_of_stretch(negatives_of(&plan->numerics->input, chunk_stretch(&rest)));
    _Alignas(64) Word room[RUN_SIZE + TILE_SIZE];
    _Alignas(64) Word mirror[RUN_SIZE];
    if (negated.count > 0)
        kernels->reverse_words(runner_results(runner, negated.first.x, negated.count, room),
                               negated.count, mirror);
    for (size_t i = 0; i < plan->property_count; i++) {
        const Check check = {plan, plan->properties[i], &rest, mirror};
        if (check.property->rule->partner != PARTNER_NEGATED)
            continue;
        if (takes_first_alone)
            add_first_of_run(tally, &(Check){plan, check.property, chunk, NULL}, runner,
                             counts_both);
        const size_t found = add_violations(tally, kernels, &check, true);
        if (counts_both)
            violations_add(&tally->broken[broken_index(check.property)], plan,
                           (Selection){&negated, found, is_violation_from_the_end, &check}, true);
    }
}

/* Inputs whose partners are yet to be run. */
typedef struct {
    const Requirement *property;
    size_t count;
    Place places[RUN_SIZE];
    double results[RUN_SIZE];
    Input partners[RUN_SIZE];
} PartnerQueue;

static bool empty_queue(Tally *tally, const Plan *plan, Runner *runner, PartnerQueue *queue,
                        bool counts) {
    double others[RUN_SIZE];
    if (queue->count > 0 && !runner_evaluate(runner, queue->partners, queue->count, 0, others))
        return false;
    for (size_t i = 0; i < queue->count; i++)
        add_one(tally, plan, queue->property, queue->places[i], queue->results[i], others[i],
                counts);
    queue->count = 0;
    return true;
}

static bool add_partners(Tally *tally, const Plan *plan, Runner *runner, Batch batch,
                         const Requirement *property, size_t most, bool counts) {
    PartnerQueue queue;
    queue.property = property;
    queue.count = 0;
    for (const Line *line = batch.lines; line < batch.lines + batch.count;
         batch.results += line++->count) {
        for (size_t i = 0; i < line->count && i < most; i++) {
            const Place place = line_at(line, i);
            if (property->rule->partner == PARTNER_NEXT && place.x + 1 == plan->end)
                continue;
            queue.places[queue.count] = place;
            queue.results[queue.count] = batch.results[i];
            queue.partners[queue.count] = partner_for(
                plan, runner->candidate, property->rule->partner, input_at(plan->numerics, place));
            queue.count += runner_includes(runner, queue.partners[queue.count]);
            if (queue.count == RUN_SIZE && !empty_queue(tally, plan, runner, &queue, counts))
                return false;
        }
    }
    return empty_queue(tally, plan, runner, &queue, counts);
}

bool properties_add_partners(Tally *tally, const Plan *plan, Runner *runner, Batch batch,
                             size_t most, bool counts) {
    for (size_t i = 0; i < plan->property_count; i++)
        if (plan->properties[i]->rule->partner != PARTNER_NONE &&
            !add_partners(tally, plan, runner, batch, plan->properties[i], most, counts))
            return false;
    return true;
}

void properties_add_mirror_of_each(Tally *tally, const Plan *plan, Runner *runner,
                                   const Chunk *chunk) {
    double results[RUN_SIZE];
    for (size_t i = 0; i < chunk->line.count; i++)
        results[i] = chunk_result(chunk, &plan->numerics->result, i);
    for (size_t i = 0; i < plan->property_count; i++)
        if (plan->properties[i]->rule->partner == PARTNER_NEGATED)
            add_partners(tally, plan, runner, (Batch){&chunk->line, 1, results},
                         plan->properties[i], SIZE_MAX, true);
}
