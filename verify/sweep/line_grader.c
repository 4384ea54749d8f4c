#include "sweep/line_grader.h"

#include "base/memory.h"

/* MPFR takes about as long for this many inputs as one model does. */
enum { FEW_INPUTS = 4 };

void line_grader_init(LineGrader *grader, Judge *judge, Tally *tally, const Kernels *kernels) {
    const Numerics *numerics = judge->plan->numerics;
    const Expr *reference = &judge->plan->spec->reference;
    *grader = (LineGrader){.tally = line_tally_new(judge, tally, kernels),
                           .kernels = kernels,
                           .references = allocate_aligned(sizeof(References))};
    line_modeller_init(&grader->modeller, reference, numerics, true);
    if (kernels != NULL && !type_is_float64(&numerics->result) &&
        !type_is_float64(&numerics->input) && suits_pointwise(reference))
        pointwise_init(grader->pointwise = allocate(1, sizeof(Pointwise)), reference, numerics,
                       kernels);
}

void line_grader_clear(LineGrader *grader) {
    if (grader->pointwise != NULL)
        pointwise_clear(grader->pointwise);
    free(grader->pointwise);
    line_modeller_clear(&grader->modeller);
    line_tally_free(grader->tally);
    free(grader->references);
}

static size_t chunk_at(const Line *line, size_t done) {
    return line->count - done < GRADE_SIZE ? line->count - done : GRADE_SIZE;
}

static void add_references(LineGrader *grader, const Line *line, const double *results,
                           ReferenceArrays references, double unit) {
    const NumberType *type = &grader->modeller.numerics->result;
    References *own = grader->references;
    if (!type->has_infinity) {
        grader->kernels->clamp_references(references, line->count,
                                          (Bounds){type->least, type->greatest}, own);
        references = (ReferenceArrays){own->head, own->tail, own->bound};
    }
    line_tally_add(grader->tally, line, results, references, unit);
}

static bool add_model(LineGrader *grader, const Line *line, const double *results,
                      const LineModel *model) {
    References *own = grader->references;
    if (model->kind == LINE_SPECIAL)
        line_tally_add_special(grader->tally, line, results, model->correct);
    for (size_t done = 0; done < line->count && model->kind == LINE_SMOOTH; done += GRADE_SIZE) {
        const Line chunk = line_part(line, done, chunk_at(line, done));
        grader->kernels->expand_taylor(&model->taylor, line_first_j(line) + (double)done,
                                       chunk.count, own);
        add_references(grader, &chunk, results + done,
                       (ReferenceArrays){own->head, own->tail, own->bound}, model->unit);
    }
    return model->kind != LINE_UNKNOWN;
}

/* For a line within even stretches. */
static void grade_by_halves(LineGrader *grader, const Line *line, const double *results) {
    if (line->count <= FEW_INPUTS) {
        line_tally_judge(grader->tally, line, results);
        return;
    }
    const LineModel model = model_line(&grader->modeller, line);
    grader->was_flat =
        model.kind == LINE_SPECIAL || (model.kind == LINE_SMOOTH && model.taylor.terms == 1);
    if (add_model(grader, line, results, &model))
        return;
    const size_t half = line->count / 2;
    const Line halves[2] = {line_part(line, 0, half), line_part(line, half, line->count - half)};
    grade_by_halves(grader, &halves[0], results);
    grade_by_halves(grader, &halves[1], results + half);
}

/* As much of the rest of a line as stays within an even stretch. */
static Line even_part(const LineGrader *grader, const Line *line, size_t done) {
    const Place first = line_at(line, done);
    const Ordinal moving = line->step.x != 0 ? first.x : first.y;
    const Stretch even = even_stretch(&grader->modeller.numerics->input, moving);
    return line_part(line, done, (size_t)earlier((Ordinal)(line->count - done), even.end - moving));
}

static void grade_by_models(LineGrader *grader, const Line *line, const double *results) {
    for (size_t done = 0; done < line->count;) {
        const Line part = even_part(grader, line, done);
        grade_by_halves(grader, &part, results + done);
        done += part.count;
    }
}

/* False, with nothing added, if it leaves more than a few inputs open. */
static bool grade_pointwise(LineGrader *grader, const Line *line, const double *results) {
    static const double no_tails[GRADE_SIZE];
    const NumberType *type = &grader->modeller.numerics->result;
    const Balls *balls = pointwise_expand(grader->pointwise, line);
    /* A bound under this share of the value leaves one input in a hundred open. */
    const double share = power_of_two(-type->precision - 8);
    size_t open = 0;
    for (size_t i = 0; i < line->count; i++) {
        const double size = fabs(balls->value[i]);
        open += !(balls->bound[i] <= size * share ||
                  balls->bound[i] <= type->least_ulp * LINE_TOLERANCE ||
                  size - balls->bound[i] > 2 * type->greatest);
    }
    if (open <= FEW_INPUTS)
        add_references(grader, line, results,
                       (ReferenceArrays){balls->value, no_tails, balls->bound}, 1);
    return open <= FEW_INPUTS;
}

void grade_line(LineGrader *grader, const Line *line, const double *results) {
    if (grader->kernels == NULL) {
        line_tally_judge(grader->tally, line, results);
        return;
    }
    if (grader->pointwise == NULL) {
        grade_by_models(grader, line, results);
        return;
    }
    for (size_t done = 0; done < line->count;) {
        Line part = even_part(grader, line, done);
        const LineModel flat = grader->was_flat && part.count > FEW_INPUTS
                                   ? model_flat_line(&grader->modeller, &part)
                                   : (LineModel){0};
        /* A flat model that is no constant is too coarse for the bands. */
        grader->was_flat =
            flat.kind == LINE_SPECIAL ||
            (flat.kind == LINE_SMOOTH &&
             flat.taylor.bound <= EPS * fabs(flat.taylor.head[0]) + NEGLIGIBLE_ERROR / 4);
        if (grader->was_flat) {
            add_model(grader, &part, results + done, &flat);
        } else {
            part = line_part(line, done, chunk_at(line, done));
            if (!grade_pointwise(grader, &part, results + done))
                grade_by_models(grader, &part, results + done);
        }
        done += part.count;
    }
}
