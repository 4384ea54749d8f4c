#include "measure/conformance/conformance.h"

#include "base/util/memory.h"
#include "measure/conformance/enclosed.h"
#include "measure/grade/grade_point.h"

/* One part of a chunk. */
typedef struct {
    Conformance *conformance;
    const Plan *plan;
    const NumberType *type; /* of the results */
    const Chunk *chunk;
    const ChunkReference *reference;
    const Status *statuses;
    RequirementSet left; /* what is yet to be decided */
    Signs signs;
    int sign_sources; /* that those are from; see find_more_signs */
} Check;

void conformance_init(Conformance *conformance, Judge *judge, const Kernels *kernels) {
    *conformance = (Conformance){.judge = judge,
                                 .kernels = kernels,
                                 .room = allocate_aligned(sizeof(References)),
                                 .counts = true,
                                 .most_judged = SIZE_MAX};
    sign_finder_init(&conformance->signs, judge->plan->spec);
}

void conformance_clear(Conformance *conformance) {
    sign_finder_clear(&conformance->signs);
    free(conformance->room);
}

static void add_broken(Tally *tally, RequirementSet broken, Place lowest, uint64_t count) {
    for (; broken != 0; broken &= broken - 1)
        tally_add_broken(tally, (RequirementKind)__builtin_ctz(broken), lowest, count);
}

static void add_judged(Tally *tally, Judge *judge, Place place, Probe probe, RequirementSet wanted,
                       bool counts) {
    if (judge->has_failed)
        return;
    const Point point = judge_conformance(judge, probe);
    const RequirementSet broken = point.nonconforming & wanted;
    add_broken(tally, broken, place, counts);
    tally->assumed_exact +=
        counts && point.is_assumed && (broken & set_of(REQUIRE_EXACT_CASES)) != 0;
}

void conformance_judge(Tally *tally, Judge *judge, Place place, Probe probe, bool counts) {
    const RequirementSet wanted =
        judge->plan->conformance & ~(probe.result == 0 ? 0 : set_of(REQUIRE_ZERO_SIGN));
    if (wanted != 0)
        add_judged(tally, judge, place, probe, wanted, counts);
}

void conformance_judge_each(Conformance *conformance) {
    const Chunk *chunk = conformance->chunk;
    const Numerics *numerics = conformance->judge->plan->numerics;
    for (size_t i = 0; i < chunk->line.count; i++) {
        const Place place = line_at(&chunk->line, i);
        const Probe probe = {input_at(numerics, place), chunk_result(chunk, &numerics->result, i),
                             conformance->statuses != NULL ? conformance->statuses[i] : 0};
        conformance_judge(conformance->tally, conformance->judge, place, probe,
                          conformance->counts);
    }
}

bool status_looks_wrong(const Plan *plan, Probe probe) {
    const NumberType *type = &plan->numerics->result;
    const double size = fabs(probe.result);
    const bool is_pole = (probe.status & FLAG_OVERFLOW) == 0;
    const ReferenceKind kind = isnan(size)             ? REFERENCE_NAN
                               : size < type->greatest ? REFERENCE_FINITE
                               : !is_pole              ? REFERENCE_OVERFLOW
                               : isinf(size)           ? REFERENCE_INFINITE
                                                       : REFERENCE_FINITE;
    const Answer is_tiny = size < type->least_normal ? YES : NO;
    return (check_status(plan, probe.input, (Circumstances){kind, is_tiny, is_tiny}, probe.status)
                .broken &
            plan->conformance) != 0;
}

static Answer answer_of(bool is) {
    return is ? YES : NO;
}

static void add_at(const Check *part, RequirementSet broken, size_t index, uint64_t count) {
    add_broken(part->conformance->tally, broken, line_at(&part->chunk->line, index),
               part->conformance->counts ? count : 0);
}

/* The bins that the grader has just added to often leave nothing to look for. A count will do for
 * `steps` if the part cannot have the lowest violation. */
static void settle_by_histogram(Check *part) {
    Conformance *conformance = part->conformance;
    Tally *tally = conformance->tally;
    const uint64_t most = part->plan->most_steps;
    uint64_t off = tally->broken[BROKEN_MISMATCH].count - conformance->mismatches;
    uint64_t above = 0;
    uint64_t across = 0;
    for (int bin = 1; bin < HISTOGRAM_BINS; bin++) {
        const uint64_t added = tally->histogram[bin] - conformance->histogram[bin];
        off += added;
        above += bin > bin_of(most) ? added : 0;
        across += bin == bin_of(most) && bin == bin_of(most + 1) ? added : 0;
        conformance->histogram[bin] = tally->histogram[bin];
    }
    conformance->mismatches = tally->broken[BROKEN_MISMATCH].count;
    if (off == 0)
        part->left &= ~set_of(REQUIRE_EXACT_CASES);
    const Place lowest = tally->broken[BROKEN_PROPERTY + REQUIRE_STEPS].lowest;
    if ((part->left & set_of(REQUIRE_STEPS)) == 0 || across > 0 ||
        (above > 0 && !is_lower_place(lowest, part->chunk->line.first)))
        return;
    tally_add_broken(tally, REQUIRE_STEPS, lowest, above);
    part->left &= ~set_of(REQUIRE_STEPS);
}

/* A zero of the wrong sign counts as correctly rounded, so a part with no such result has none. */
static bool may_have_wrong_zero(Conformance *conformance, const Chunk *chunk) {
    const uint64_t before = conformance->correct;
    conformance->correct = tally_correct_count(conformance->tally);
    return chunk->scan->least <= 0 && chunk->scan->greatest >= 0 &&
           (!conformance->follows_grader || conformance->correct != before);
}

/* A block's model may have another form of the reference, which says more there. */
static Evaluator *best_evaluator(const Check *part) {
    Model *block = part->reference->block;
    return block != NULL && (block->kind == MODEL_SPECIAL || block->kind == MODEL_TAYLOR)
               ? &block->branch->evaluator
               : &part->conformance->signs.evaluator;
}

static void learn_signs(Check *part, Signs more) {
    Signs *signs = &part->signs;
    signs->is_negative = more.is_negative != UNKNOWN ? more.is_negative : signs->is_negative;
    signs->is_minus_zero =
        more.is_minus_zero != UNKNOWN ? more.is_minus_zero : signs->is_minus_zero;
    signs->is_nonzero |= more.is_nonzero;
}

/* Takes the next of the two sources of signs, of which the first is far quicker. Returns false if
 * it has had both. */
static bool find_more_signs(Check *part) {
    if (part->sign_sources == 2)
        return false;
    const Line *line = &part->chunk->line;
    learn_signs(part, part->sign_sources++ == 0
                          ? signs_around_line(&part->conformance->signs, line)
                          : signs_on_line(best_evaluator(part), part->plan->numerics, line));
    return true;
}

/* A bound can hide the sign of a tiny reference. The least double then stands for the end next to
 * 0, which enclosed.c takes to say no more than that it is not 0. */
static Bounds without_zero(const Check *part, Bounds range) {
    if (!part->signs.is_nonzero)
        return range;
    return part->signs.is_negative == YES ? (Bounds){range.low, lesser(range.high, -DBL_TRUE_MIN)}
                                          : (Bounds){greater(range.low, DBL_TRUE_MIN), range.high};
}

/* Does that for a range that has both 0 and other numbers, with all that can be found out. */
static Bounds try_without_zero(Check *part, Bounds range) {
    const Bounds sizes = sizes_within(range);
    while (sizes.low == 0 && sizes.high > 0 && !part->signs.is_nonzero && find_more_signs(part))
        continue;
    return without_zero(part, range);
}

static size_t count_zeros(const Check *part, bool is_negative) {
    const Chunk *chunk = part->chunk;
    const Kernels *kernels = part->conformance->kernels;
    const Scan *scan = chunk->scan;
    if (is_negative ? !signbit(scan->least) : signbit(scan->greatest))
        return 0;
    if (chunk->words == NULL)
        return kernels->count_wide_bits(chunk->values, chunk->line.count,
                                        double_bits(is_negative ? -0.0 : 0.0));
    return scan->is_finite && same_result(scan->least, scan->greatest)
               ? chunk->line.count
               : kernels->count_bits(chunk->words, chunk->line.count, is_negative ? SIGN_BIT : 0);
}

static Answer sign_within(Bounds range, Answer otherwise) {
    return range.low > 0 ? NO : range.high < 0 ? YES : otherwise;
}

/* Whether a zero whose sign is not the reference's is a violation. */
static Answer is_zero_owed(Check *part, Bounds range, Answer is_negative) {
    range = try_without_zero(part, range);
    const Answer is_zero =
        rounds_to_zero(part->plan->numerics, range, part->reference->unit, is_negative);
    const Bounds sizes = sizes_within(range);
    if (is_zero != YES || !part->plan->has_open_zero_sign || sizes.low > 0)
        return is_zero;
    return sizes.high == 0 ? NO : UNKNOWN;
}

/* Returns whether the part is settled. */
static bool settle_zeros(Check *part) {
    if (part->reference->knowledge == KNOWN_SPECIAL)
        return true;
    const size_t zeros[2] = {count_zeros(part, false), count_zeros(part, true)};
    if (zeros[0] + zeros[1] == 0)
        return true;
    const Bounds range = part->reference->knowledge == KNOWN_EACH ? reference_range(part->reference)
                                                                  : (Bounds){-INFINITY, INFINITY};
    if (sign_within(range, UNKNOWN) == UNKNOWN)
        find_more_signs(part);
    if (part->signs.is_negative == UNKNOWN && sizes_within(range).high == 0)
        find_more_signs(part);
    const Answer is_negative = sign_within(range, part->signs.is_negative);
    if (is_negative == UNKNOWN)
        return false;
    const size_t opposite = zeros[is_negative == NO];
    const Answer is_owed = opposite > 0 ? is_zero_owed(part, range, is_negative) : NO;
    if (is_owed == YES) {
        size_t index = 0;
        while (!same_result(chunk_result(part->chunk, part->type, index),
                            is_negative == NO ? -0.0 : 0.0))
            index++;
        add_at(part, set_of(REQUIRE_ZERO_SIGN), index, opposite);
    }
    return is_owed != UNKNOWN;
}

static Answer are_results_tiny(const Check *part) {
    const Chunk *chunk = part->chunk;
    const Bounds sizes = sizes_within((Bounds){chunk->scan->least, chunk->scan->greatest});
    const double largest = part->type->least_normal - part->type->least_ulp;
    if (sizes.low > largest)
        return NO;
    if (chunk->words == NULL)
        return UNKNOWN;
    if (chunk->scan->is_finite && sizes.high <= largest)
        return YES;
    return part->conformance->kernels->count_outside(part->type, chunk->words, chunk->line.count,
                                                     (Bounds){-largest, largest}) ==
                   chunk->line.count
               ? NO
               : UNKNOWN;
}

/* A model does not tell a pole from an overflow, but an enclosure does. */
static ReferenceKind kind_of_special_part(const Check *part) {
    if (isnan(part->reference->special))
        return REFERENCE_NAN;
    if (isfinite(part->reference->special))
        return REFERENCE_OVERFLOW;
    const Interval *range =
        enclose_on_line(best_evaluator(part), part->plan->numerics, &part->chunk->line);
    if (range == NULL || range->kind != INTERVAL_NUMBER)
        return REFERENCE_UNKNOWN;
    return !interval_reaches_infinity(range) ? REFERENCE_OVERFLOW
           : interval_is_point(range)        ? REFERENCE_INFINITE
                                             : REFERENCE_UNKNOWN;
}

/* What is wrong for a subnormal argument may be right for the zero that it is flushed to. */
static Findings with_flushing(const Check *part, Input input, Findings findings, Status status) {
    const Numerics *numerics = part->plan->numerics;
    if ((findings.broken | findings.open) == 0 || !has_flushed_argument(numerics, input))
        return findings;
    const double correct = judge_flushed_input(part->conformance->judge, input);
    const double size = fabs(correct);
    const Circumstances flushed = {isnan(size)                   ? REFERENCE_NAN
                                   : size < part->type->greatest ? REFERENCE_FINITE
                                                                 : REFERENCE_UNKNOWN,
                                   size > part->type->least_normal ? NO : UNKNOWN,
                                   size > part->type->least_normal ? NO : UNKNOWN};
    const Findings other =
        check_status(part->plan, after_flushing(numerics, input), flushed, status);
    const RequirementSet broken = findings.broken & other.broken;
    return (Findings){broken,
                      (findings.broken | findings.open) & (other.broken | other.open) & ~broken};
}

/* Returns whether the part is settled. Then all its inputs have had the same rules. */
static bool settle_statuses(Check *part) {
    const Numerics *numerics = part->plan->numerics;
    const Line *line = &part->chunk->line;
    const Input first = input_at(numerics, line->first);
    const Input last = input_at(numerics, line_at(line, line->count - 1));
    const ChunkReference *reference = part->reference;
    if (reference->knowledge == KNOWN_NOTHING || !have_same_status_rules(first, last))
        return false;
    const Answer is_tiny = are_results_tiny(part);
    const Bounds range = reference_range(reference);
    const Circumstances circumstances =
        reference->knowledge == KNOWN_SPECIAL
            ? (Circumstances){kind_of_special_part(part), NO, NO}
            : circumstances_within(part->type,
                                   is_tiny != NO ? try_without_zero(part, range) : range,
                                   reference->unit, is_tiny, UNKNOWN);
    const bool may_be_flushed =
        has_flushed_argument(numerics, first) || has_flushed_argument(numerics, last);
    const bool is_uniform = memcmp(part->statuses, part->statuses + 1, line->count - 1) == 0;
    const size_t count = is_uniform ? 1 : line->count;
    bool is_known[UINT8_MAX + 1] = {false};
    RequirementSet broken[UINT8_MAX + 1];
    for (const Status *status = part->statuses; status < part->statuses + count; status++) {
        if (is_known[*status])
            continue;
        const Findings findings = check_status(part->plan, first, circumstances, *status);
        if (((findings.open | (may_be_flushed ? findings.broken : 0)) & part->left) != 0)
            return false;
        is_known[*status] = true;
        broken[*status] = findings.broken & part->left;
    }
    for (size_t i = 0; i < count; i++)
        add_at(part, broken[part->statuses[i]], i, is_uniform ? line->count : 1);
    return true;
}

static void note(Findings *findings, RequirementKind kind, Answer is_broken) {
    findings->broken |= is_broken == YES ? set_of(kind) : 0;
    findings->open |= is_broken == UNKNOWN ? set_of(kind) : 0;
}

static Answer has_wrong_zero(Check *part, Split reference, double result) {
    const Bounds range = split_range(reference);
    const bool is_zero = sizes_within(range).high == 0;
    const Model *block = part->reference->block;
    if (isnan(reference.head) && reference.bound == 0)
        return NO;
    while (sign_within(range, is_zero ? part->signs.is_minus_zero : part->signs.is_negative) ==
               UNKNOWN &&
           find_more_signs(part))
        continue;
    /* The zeros of a cycle come straight from MPFR, with their signs. */
    const Answer is_negative = !is_zero ? sign_within(range, part->signs.is_negative)
                               : block != NULL && block->kind == MODEL_CYCLE
                                   ? answer_of(signbit(reference.head) != 0)
                                   : part->signs.is_minus_zero;
    if (is_negative == answer_of(signbit(result) != 0))
        return NO;
    const Answer is_owed = is_zero_owed(part, range, is_negative);
    return is_owed == YES && is_negative == UNKNOWN ? UNKNOWN : is_owed;
}

static void check_by_grade(const Check *part, size_t index, Split reference, double result,
                           Findings *findings) {
    const Numerics *numerics = part->plan->numerics;
    const double unit = part->reference->unit;
    const Answer is_value = (part->left & set_of(REQUIRE_EXACT_CASES)) != 0
                                ? is_value_of_type(part->type, reference, unit)
                                : NO;
    if (is_value == NO && (part->left & set_of(REQUIRE_STEPS)) == 0)
        return;
    Grade grade;
    grade_point(&grade, numerics, result, reference, unit);
    const bool is_right = grade.is_decided && (grade.kind == POINT_MATCH ||
                                               (grade.kind == POINT_FINITE && grade.steps == 0));
    if (is_right || ((numerics->flushes || isnan(result)) &&
                     judge_excuses(part->conformance->judge,
                                   input_at(numerics, line_at(&part->chunk->line, index)), result)))
        return;
    note(findings, REQUIRE_STEPS,
         !grade.is_decided
             ? UNKNOWN
             : answer_of(grade.kind == POINT_FINITE && grade.steps > part->plan->most_steps));
    note(findings, REQUIRE_EXACT_CASES, grade.is_decided || is_value == NO ? is_value : UNKNOWN);
}

static Findings check_status_at(Check *part, size_t index, Split reference, double result) {
    const double unit = part->reference->unit;
    const Input input = input_at(part->plan->numerics, line_at(&part->chunk->line, index));
    const bool is_tiny = fabs(result) < part->type->least_normal;
    const Circumstances circumstances =
        isnan(reference.head) && reference.bound == 0
            ? (Circumstances){REFERENCE_NAN, NO, NO}
            : circumstances_within(
                  part->type,
                  is_tiny ? try_without_zero(part, split_range(reference)) : split_range(reference),
                  unit, answer_of(is_tiny),
                  is_tiny ? is_value_of_type(part->type, reference, unit) : UNKNOWN);
    return with_flushing(part, input,
                         check_status(part->plan, input, circumstances, part->statuses[index]),
                         part->statuses[index]);
}

static void add_findings(const Check *part, size_t index, double result, Findings findings) {
    Conformance *conformance = part->conformance;
    const RequirementSet open = findings.open & part->left;
    add_at(part, findings.broken & part->left, index, 1);
    if (open == 0 || conformance->most_judged == 0)
        return;
    conformance->most_judged -= conformance->most_judged != SIZE_MAX;
    const Place place = line_at(&part->chunk->line, index);
    const Probe probe = {input_at(part->plan->numerics, place), result,
                         part->statuses != NULL ? part->statuses[index] : 0};
    add_judged(conformance->tally, conformance->judge, place, probe, open, conformance->counts);
}

static void add_enclosed(Check *part, size_t index, Split reference, double result) {
    Findings findings = part->statuses != NULL && (part->left & STATUS_REQUIREMENTS) != 0
                            ? check_status_at(part, index, reference, result)
                            : (Findings){0};
    if (result == 0 && (part->left & set_of(REQUIRE_ZERO_SIGN)) != 0)
        note(&findings, REQUIRE_ZERO_SIGN, has_wrong_zero(part, reference, result));
    check_by_grade(part, index, reference, result, &findings);
    if ((findings.broken | findings.open) != 0)
        add_findings(part, index, result, findings);
}

/* Returns the index of the first zero from `index` on, or the count if there is none. */
static inline size_t next_zero(const Chunk *chunk, size_t index) {
    const size_t count = chunk->line.count;
    if (chunk->words != NULL)
        while (index < count && (chunk->words[index].bits & ~SIGN_BIT) != 0)
            index++;
    else
        while (index < count && chunk->values[index] != 0)
            index++;
    return index;
}

/* The references of some indices of a part. It starts as `{0}`. */
typedef struct {
    ReferenceArrays arrays;
    size_t first;
    size_t end;
} Expansion;

/* The indices must not fall from one call to the next. */
static inline Split reference_at(const Check *part, Expansion *expansion, size_t index) {
    if (index >= expansion->end) {
        expansion->first = index;
        expansion->end =
            index + reference_expand(part->reference, part->conformance->kernels, part->chunk,
                                     index, part->conformance->room, &expansion->arrays);
    }
    return split_at(expansion->arrays, index - expansion->first);
}

static void add_each_enclosed(Check *part) {
    Expansion expansion = {0};
    for (size_t i = 0; i < part->chunk->line.count; i++)
        add_enclosed(part, i, reference_at(part, &expansion, i),
                     chunk_result(part->chunk, part->type, i));
}

static bool same_split(Split a, Split b) {
    return double_bits(a.head) == double_bits(b.head) && a.tail == b.tail && a.bound == b.bound;
}

/* Adds the zeros from `index` on while they have one enclosure, and returns the index of the next.
 * Those of one sign share an answer. A periodic reference has millions of them. */
static size_t add_zeros_alike(Check *part, Expansion *expansion, size_t index) {
    const Chunk *chunk = part->chunk;
    const Split reference = reference_at(part, expansion, index);
    struct {
        Answer is_wrong;
        size_t first;
        uint64_t count;
    } zeros[2] = {0};
    do {
        const double result = chunk_result(chunk, part->type, index);
        const bool sign = signbit(result) != 0;
        if (zeros[sign].count++ == 0) {
            zeros[sign].is_wrong = has_wrong_zero(part, reference, result);
            zeros[sign].first = index;
        }
        if (zeros[sign].is_wrong == UNKNOWN)
            add_findings(part, index, result, (Findings){0, part->left});
        index = next_zero(chunk, index + 1);
    } while (index < chunk->line.count &&
             same_split(reference_at(part, expansion, index), reference));
    for (int sign = 0; sign < 2; sign++)
        if (zeros[sign].count > 0 && zeros[sign].is_wrong == YES)
            add_at(part, part->left, zeros[sign].first, zeros[sign].count);
    return index;
}

/* Where only zeros are left, most inputs need no reference. */
static void add_each_zero(Check *part) {
    Expansion expansion = {0};
    for (size_t i = next_zero(part->chunk, 0); i < part->chunk->line.count;)
        i = add_zeros_alike(part, &expansion, i);
}

static void add_each_unknown(const Check *part) {
    for (size_t i = 0; i < part->chunk->line.count; i++) {
        const double result = chunk_result(part->chunk, part->type, i);
        add_findings(part, i, result,
                     (Findings){0, ~(result == 0 ? 0 : set_of(REQUIRE_ZERO_SIGN))});
    }
}

/* A special has no steps, and is a value only if it is an infinity itself. */
static void settle_special(Check *part) {
    part->left &= ~set_of(REQUIRE_STEPS);
    if ((part->left & set_of(REQUIRE_EXACT_CASES)) == 0)
        return;
    const ReferenceKind kind = kind_of_special_part(part);
    if (kind == REFERENCE_UNKNOWN)
        return;
    part->left &= ~set_of(REQUIRE_EXACT_CASES);
    for (size_t i = 0; i < part->chunk->line.count && kind == REFERENCE_INFINITE; i++)
        if (judge_special(part->conformance->judge, line_at(&part->chunk->line, i),
                          chunk_result(part->chunk, part->type, i),
                          part->reference->special) == POINT_MISMATCH)
            add_at(part, set_of(REQUIRE_EXACT_CASES), i, 1);
}

void conformance_add(void *context, const Chunk *chunk, const ChunkReference *reference) {
    Conformance *conformance = context;
    const Plan *plan = conformance->judge->plan;
    const RequirementSet left =
        plan->conformance &
        ~(may_have_wrong_zero(conformance, chunk) ? 0 : set_of(REQUIRE_ZERO_SIGN));
    if (left == 0)
        return;
    Check part = {conformance, plan,         &plan->numerics->result, chunk,
                  reference,   .left = left, .signs = UNKNOWN_SIGNS};
    if (conformance->follows_grader &&
        (left & (set_of(REQUIRE_STEPS) | set_of(REQUIRE_EXACT_CASES))) != 0)
        settle_by_histogram(&part);
    if (reference->knowledge == KNOWN_SPECIAL)
        settle_special(&part);
    if ((left & set_of(REQUIRE_ZERO_SIGN)) != 0 && settle_zeros(&part))
        part.left &= ~set_of(REQUIRE_ZERO_SIGN);
    if (plan->needs_status) {
        part.statuses = conformance->statuses + chunk_index_of(conformance->chunk, chunk);
        part.left &= settle_statuses(&part) ? ~STATUS_REQUIREMENTS : part.left;
    }
    if (part.left == set_of(REQUIRE_ZERO_SIGN) && reference->knowledge == KNOWN_EACH)
        add_each_zero(&part);
    else if (part.left != 0 && reference->knowledge == KNOWN_EACH)
        add_each_enclosed(&part);
    else if (part.left != 0)
        add_each_unknown(&part);
}
