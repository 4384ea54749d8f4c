#include "tools/tune/trial.h"

#include "base/util/memory.h"
#include "evaluation/model/model.h"
#include "measure/grade/summary.h"

enum { RING_SIZE = 8 * TILE_SIZE, MOST_STRETCHES = 1 << 17 /* 67 million inputs */ };

/* A narrow float is rounded after each step, and an integer is not. */
enum { INTEGER_STEPS_IN_ONE = 4 };

/* A cell is hot if its error is above this share of the largest. */
#define HOT_SHARE 0.7
/* A reference is too rough if its bound is above this share of the errors that count. */
#define ROUGH_SHARE 0x1p-8

static bool lists_all_inputs(const Trial *trial) {
    return trial->template->numerics.input.bits <= 16;
}

static void compile(Trial *trial) {
    const FormulaTemplate *template = trial->template;
    Program *program = &trial->program;
    program_translate(program, &template->numerics, &template->formula,
                      expr_root(&template->formula));
    trial->slots = program_new_slots(program);
    for (const ConstantUse *use = program->uses; use < program->uses + program->use_count; use++)
        trial->has_derived_constants |=
            template->has_unknown[use->node] && template->unknown_of[use->node] < 0;
}

/* False if a constant has no value. */
static bool set_constants(Trial *trial, const double *values) {
    enum { WORK_OF_FRACTIONS = 2000 };
    FormulaTemplate *template = trial->template;
    Program *program = &trial->program;
    if (trial->has_derived_constants) {
        template_set(template, values, -1, 0);
        trial->work += (double)WORK_OF_FRACTIONS;
    }
    for (const ConstantUse *use = program->uses; use < program->uses + program->use_count; use++) {
        const int unknown = template->unknown_of[use->node];
        if (!template->has_unknown[use->node])
            continue;
        const double value =
            unknown >= 0 ? values[unknown] : template_constant(template, use->node);
        if (!isfinite(value))
            return false;
        program_set_constant(program, trial->slots, use, value);
    }
    return true;
}

static Demand demand_for(const Trial *trial, double reference, double weight) {
    const Numerics *numerics = &trial->template->numerics;
    const bool may_be_flushed = is_flushed(numerics, &numerics->result, reference);
    Demand demand = {
        reference,
        may_be_flushed ? 0
                       : weight / unit_of_error(&numerics->result, trial->task->metric, reference),
        trial->range};
    for (Metric metric = 0; metric < METRIC_COUNT && !may_be_flushed; metric++) {
        if (isinf(trial->limits[metric]))
            continue;
        const double slack =
            trial->limits[metric] * unit_of_error(&numerics->result, metric, reference);
        demand.allowed = (Bounds){fmax(demand.allowed.low, reference - slack),
                                  fmin(demand.allowed.high, reference + slack)};
    }
    return demand;
}

static Demand demand_at(const Trial *trial, const Point *point) {
    return demand_for(trial, point->reference, task_weight(trial->task, point->input.x));
}

static double score_of(const Trial *trial, const Demand *demand, double result) {
    const double excess = greater(demand->allowed.low - result, result - demand->allowed.high);
    const double error = fabs(result - demand->reference) * demand->weight;
    return !isfinite(result) ? INFINITY
           : excess > 0      ? greater(error, trial->penalty + excess * demand->weight)
                             : error;
}

static void remember(Trial *trial, double input, Demand demand) {
    const size_t place =
        trial->inputs_added < trial->ring_size
            ? trial->inputs_added
            : trial->kept_inputs + trial->inputs_added % (trial->ring_size - trial->kept_inputs);
    trial->inputs[place].bits = (uint32_t)type_bits(&trial->template->numerics.input, input);
    trial->demands[place] = demand;
    trial->inputs_added++;
}

/* The result there stays within an ULP of what plain rounding gives. */
static void keep_joint(Trial *trial, const Point *end) {
    const double ulp = type_ulp(&trial->template->numerics.result, end->result);
    Demand demand = demand_at(trial, end);
    demand.allowed = (Bounds){end->result - ulp, end->result + ulp};
    remember(trial, end->input.x, demand);
}

static void remember_lasting_inputs(Trial *trial, const Plan *plan, const Result *first) {
    const Requirement *exact_at = spec_requirement(plan->spec, REQUIRE_EXACT_AT);
    Judge judge;
    judge_init(&judge, plan);
    for (size_t i = 0; exact_at != NULL && i < exact_at->point_count; i++) {
        const Point point = judge_input(&judge, (Input){.x = exact_at->points[i]}, 0);
        Demand demand = demand_at(trial, &point);
        demand.allowed = (Bounds){point.correct, point.correct};
        remember(trial, exact_at->points[i], demand);
    }
    for (int side = LOW; side <= HIGH; side++)
        if (trial->task->keeps_end[side])
            keep_joint(trial, &first->ends[side]);
    Exclusion *exclusion = exclusion_new(plan->spec, trial->kernels, NULL, NULL);
    for (Ordinal input = plan->first; lists_all_inputs(trial) && input < plan->end; input++) {
        const Point point = judge_input(&judge, input_at(plan->numerics, (Place){.x = input}), 0);
        if (point.kind == POINT_FINITE && inclusion_of(exclusion, (Place){.x = input}) == INCLUDED)
            remember(trial, point.input.x, demand_at(trial, &point));
    }
    exclusion_free(exclusion);
    trial->kept_inputs = trial->inputs_added;
    judge_clear(&judge);
}

void trial_init(Trial *trial, const TuneTask *task, FormulaTemplate *template,
                const Result *first) {
    Plan plan;
    plan_init(&plan, first->spec);
    *trial = (Trial){.task = task,
                     .template = template,
                     .kernels = task->options->kernels,
                     .range = {-INFINITY, INFINITY},
                     .limits = {INFINITY, INFINITY, INFINITY},
                     .penalty = 2 * task_error(task, first),
                     .stretches = allocate(MOST_STRETCHES, sizeof(ModelledStretch)),
                     .has_cell = allocate(plan.cell_count, sizeof(bool)),
                     .references = allocate_aligned(sizeof(References)),
                     .grades = allocate_aligned(sizeof(Grades))};
    trial->ring_size =
        RING_SIZE + (lists_all_inputs(trial) ? (size_t)ordinal_count(&plan.numerics->input) : 0);
    trial->inputs = allocate(trial->ring_size, sizeof(Word));
    trial->demands = allocate(trial->ring_size, sizeof(Demand));
    compile(trial);
    if (plan.range != NULL)
        trial->range = (Bounds){plan.range->range.values[LOW], plan.range->range.values[HIGH]};
    /* A limit on the error that is being lowered needs no help. */
    for (size_t i = 0; i < plan.limit_count; i++)
        if (plan.limits[i].metric != task->metric && !plan.limits[i].has_own_witness)
            trial->limits[plan.limits[i].metric] = plan.limits[i].bounds.low;
    remember_lasting_inputs(trial, &plan, first);
    plan_clear(&plan);
    trial_learn(trial, first);
}

void trial_clear(Trial *trial) {
    program_clear(&trial->program);
    free(trial->slots);
    free(trial->inputs);
    free(trial->demands);
    free(trial->stretches);
    free(trial->models);
    free(trial->has_cell);
    free(trial->references);
    free(trial->grades);
}

static void add_cell(Trial *trial, Model *model, const Plan *plan, size_t cell) {
    if (trial->has_cell[cell])
        return;
    trial->has_cell[cell] = true;
    for (Ordinal first = plan->column_starts[cell];
         first < plan->column_starts[cell + 1] && trial->stretch_count < MOST_STRETCHES;) {
        if (!model_covers(model, first)) {
            model_build(model, first, LARGEST_BLOCK);
            trial->models = grow(trial->models, trial->model_count, sizeof(KeptModel));
            trial->models[trial->model_count++] =
                (KeptModel){model->taylor, block_middle(model->block)};
        }
        const Ordinal end = earlier(earlier(first + GRADE_SIZE, block_end(model->block)),
                                    plan->column_starts[cell + 1]);
        if (model->kind == MODEL_TAYLOR)
            trial->stretches[trial->stretch_count++] =
                (ModelledStretch){first, (uint32_t)(end - first), (uint32_t)trial->model_count - 1,
                                  task_weight(trial->task, float_at(first))};
        first = end;
    }
}

static bool is_hot(const TuneTask *task, const Envelope *cell, double largest) {
    return envelope_size(cell, task->metric) * task_weight(task, cell->inputs.last) >=
           HOT_SHARE * largest;
}

void trial_learn(Trial *trial, const Result *result) {
    if (lists_all_inputs(trial))
        return;
    Plan plan;
    plan_init(&plan, result->spec);
    const Metric metric = trial->task->metric;
    Model model;
    model_init(&model, plan.spec, trial->kernels);
    for (size_t i = 0; i <= result->verdict_count; i++) {
        const Point *witness =
            i < result->verdict_count ? &result->verdicts[i].witness : &result->maxima[metric];
        const Ordinal input = place_of(plan.numerics, witness->input).x;
        if ((i < result->verdict_count && !result->verdicts[i].has_witness) || input < plan.first ||
            input >= plan.end)
            continue;
        remember(trial, witness->input.x, demand_at(trial, witness));
        add_cell(trial, &model, &plan, plan_cell_of(&plan, (Place){.x = input}));
    }
    const double largest = task_error(trial->task, result);
    /* Small cells first. The huge ones near 0 repeat the same errors from binade to binade. */
    for (Ordinal size = RUN_SIZE; size <= BINADE_SIZE && trial->stretch_count < MOST_STRETCHES / 2;
         size *= 2)
        for (size_t cell = 0; cell < plan.cell_count && trial->stretch_count < MOST_STRETCHES / 2;
             cell++)
            if (plan.column_starts[cell + 1] - plan.column_starts[cell] <= size &&
                is_hot(trial->task, &result->cells[cell], largest))
                add_cell(trial, &model, &plan, cell);
    model_clear(&model);
    plan_clear(&plan);
}

/* In a long list, an input that rejects something moves to the first tile. */
static void promote(Trial *trial, size_t place) {
    const size_t ahead = trial->promotions++ % TILE_SIZE;
    const Word input = trial->inputs[place];
    const Demand demand = trial->demands[place];
    trial->inputs[place] = trial->inputs[ahead];
    trial->demands[place] = trial->demands[ahead];
    trial->inputs[ahead] = input;
    trial->demands[ahead] = demand;
}

static double score_listed_inputs(Trial *trial, double to_beat) {
    const size_t count =
        trial->inputs_added < trial->ring_size ? trial->inputs_added : trial->ring_size;
    double worst = 0;
    for (size_t done = 0; done < count; done += TILE_SIZE) {
        Word results[TILE_SIZE];
        const size_t size = count - done < TILE_SIZE ? count - done : TILE_SIZE;
        const size_t good = program_run(&trial->program, trial->kernels, trial->slots,
                                        (Inputs){.lists = {trial->inputs + done}}, size, results);
        const size_t steps =
            trial->program.length + trial->program.integers.count / INTEGER_STEPS_IN_ONE;
        trial->work += lists_all_inputs(trial) ? (double)steps * (double)TILE_SIZE : 0;
        for (size_t i = 0; i < size; i++) {
            worst = i < good ? greater(worst, score_of(trial, &trial->demands[done + i],
                                                       word_value(&trial->template->numerics.result,
                                                                  results[i])))
                             : INFINITY;
            trial->work += 2;
            if (worst >= to_beat && lists_all_inputs(trial) && done > 0)
                promote(trial, done + i);
            if (worst >= to_beat)
                return worst;
        }
    }
    return worst;
}

static bool may_be_disallowed(const Trial *trial, const Word *results, size_t count) {
    const Grades *grades = trial->grades;
    return grades->codes_present >> WORD_BINS != 0 ||
           extremes_size(&grades->absolute).high > trial->limits[METRIC_ABS] ||
           grades->relative.high > trial->limits[METRIC_REL] ||
           extremes_size(&grades->in_ulps).high > trial->limits[METRIC_ULP] ||
           trial->kernels->count_outside(&float32_type, results, count, trial->range) > 0;
}

/* The stretch's largest score, if it is above `worst`; an input that reaches `to_beat` is
 * remembered.
 */
static double score_stretch(Trial *trial, ModelledStretch stretch, double worst, double to_beat) {
    const Kernels *kernels = trial->kernels;
    const KeptModel *model = &trial->models[stretch.model];
    const References *references = trial->references;
    Word results[GRADE_SIZE];
    program_run(&trial->program, kernels, trial->slots, inputs_from(&float32_type, stretch.first),
                GRADE_SIZE, results);
    kernels->expand_taylor(&model->taylor, (double)(stretch.first - model->middle), GRADE_SIZE,
                           trial->references);
    kernels->grade(&trial->template->numerics, results,
                   (ReferenceArrays){references->head, references->tail, references->bound},
                   GRADE_SIZE, trial->grades);
    trial->work += (double)GRADE_SIZE;
    const Grades *grades = trial->grades;
    const double sizes[METRIC_COUNT] = {extremes_size(&grades->absolute).high,
                                        grades->relative.high,
                                        extremes_size(&grades->in_ulps).high};
    if (sizes[trial->task->metric] * stretch.weight < worst &&
        !may_be_disallowed(trial, results, stretch.count))
        return worst;
    size_t culprit = 0;
    for (size_t i = 0; i < stretch.count; i++) {
        const Demand demand = demand_for(trial, references->head[i], stretch.weight);
        /* Next to a zero of the reference, its model may be too rough to score a result. */
        if (references->bound[i] * demand.weight > ROUGH_SHARE * trial->penalty)
            continue;
        const double score = score_of(trial, &demand, results[i].real);
        culprit = score > worst ? i : culprit;
        worst = greater(worst, score);
    }
    trial->work += 6 * GRADE_SIZE;
    if (worst >= to_beat)
        remember(trial, float_at(stretch.first + (Ordinal)culprit),
                 demand_for(trial, references->head[culprit], stretch.weight));
    return worst;
}

double trial_score(Trial *trial, const double *values, double to_beat) {
    trial->work += 200;
    if (!set_constants(trial, values))
        return INFINITY;
    double worst = score_listed_inputs(trial, to_beat);
    for (size_t i = 0; i < trial->stretch_count && worst < to_beat; i++) {
        const ModelledStretch stretch = trial->stretches[i];
        worst = score_stretch(trial, stretch, worst, to_beat);
        if (worst >= to_beat) {
            memmove(trial->stretches + 1, trial->stretches, i * sizeof(ModelledStretch));
            trial->stretches[0] = stretch;
        }
    }
    return worst < to_beat ? worst : INFINITY;
}
