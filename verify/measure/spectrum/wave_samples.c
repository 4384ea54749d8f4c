#include "measure/spectrum/wave_samples.h"

#include "base/util/memory.h"
#include "base/util/random.h"
#include "measure/spectrum/fourier.h"
#include "measure/spectrum/sinusoid.h"

enum {
    CELLS_IN_PERIOD = 1 << 20,
    MOST_INPUTS_TAKEN_WHOLE =
        1 << 19, /* of a period. Their transform may take three of twice that */
    CELLS_FOR_FIT = 4096,
    JUMP_FACTOR = 8, /* between the step across a cell with a jump and the mean step */
    SAMPLES_AT_JUMPS = 1 << 18,
    MOST_SAMPLES_IN_CELL = 256
};

/* The parts of the error that are no harmonics are multiples of these. A quarter has one. */
enum { PART_SINE, PART_COSINE, PART_DC, PART_COUNT };

typedef struct {
    Runner *runner;
    const Waveform *waveform;
    WaveSamples samples;
    Sinusoid sinusoid;
    double first_x; /* the middle of the first cell */
    double width;   /* of a cell */
    Bounds span;    /* of the window, in cells from that middle */
    Random random;
    int part_count;
    double parts[PART_COUNT];
    double places[RUN_SIZE]; /* of the inputs before their rounding, in cells from the zero */
    Input inputs[RUN_SIZE];
    double results[RUN_SIZE];
    WavePoint points[RUN_SIZE];
} WaveSampler;

static void lay_cells(WaveSampler *sampler) {
    const Spec *spec = sampler->runner->candidate->spec;
    const NumberType *type = &spec->numerics.input;
    const Waveform *waveform = sampler->waveform;
    const Bounds window = waveform->window;
    WaveSamples *samples = &sampler->samples;
    const bool is_quarter = waveform->kind == WAVEFORM_QUARTER;
    samples->has_every_input = !type_is_floating(type) && waveform->period / type->least_ulp <=
                                                              (double)MOST_INPUTS_TAKEN_WHOLE;
    const double width =
        samples->has_every_input ? type->least_ulp : waveform->period / (double)CELLS_IN_PERIOD;
    sampler->width = width;
    samples->period = waveform->period / width;
    samples->length = samples->period / (is_quarter ? 4 : 1);
    samples->count = (size_t)ceil(samples->length);
    sampler->first_x = window.low + (samples->has_every_input ? 0 : width / 2);
    double start = -0.5;
    if (samples->has_every_input && is_quarter)
        sampler->first_x = greater(rint(window.low / width) * width, spec->interval.least);
    if (samples->has_every_input) {
        const double last = lesser(is_quarter ? rint(window.high / width) * width
                                              : window.low + (double)(samples->count - 1) * width,
                                   spec->interval.greatest);
        samples->count = (size_t)((last - sampler->first_x) / width) + 1;
        start = is_quarter ? (window.low - sampler->first_x) / width : start;
    }
    sampler->span = (Bounds){start, start + samples->length};
    samples->first = samples->has_every_input       ? (sampler->first_x - waveform->zero) / width
                     : waveform->zero == window.low ? 0.5
                                                    : 0.5 - samples->length;
}

/* The first and the last cell reach to the ends of the window. */
static double weight_of(const WaveSampler *sampler, size_t cell) {
    return (cell + 1 == sampler->samples.count ? sampler->span.high : (double)cell + 0.5) -
           (cell == 0 ? sampler->span.low : (double)cell - 0.5);
}

/* Draws an input from one of the equal slices of a cell. A random place in the slice keeps the
 * samples from falling in step with a table or with the last bits of a phase. */
static void draw_input(WaveSampler *sampler, size_t index, size_t cell, size_t slice,
                       size_t slices) {
    const Spec *spec = sampler->runner->candidate->spec;
    const double shift =
        sampler->samples.has_every_input
            ? 0
            : ((double)slice + random_share(&sampler->random)) / (double)slices - 0.5;
    const double x = sampler->first_x + ((double)cell + shift) * sampler->width;
    const double inside = lesser(greater(x, spec->interval.least), spec->interval.greatest);
    sampler->places[index] = sampler->samples.first + (double)cell + shift;
    sampler->inputs[index] =
        (Input){.x = type_round(&spec->numerics.input, inside, ROUND_NEAREST).value};
}

static bool give_up(WaveSampler *sampler, SpectrumStatus status) {
    sampler->samples.status = status;
    return false;
}

static double part_at(const WavePoint *point, int part) {
    return part == PART_SINE ? point->sine : part == PART_COSINE ? point->cosine : 1;
}

static void add_to_outline(WaveSamples *samples, double place, double error) {
    const double share = (place - samples->first + 0.5) / (double)samples->count;
    double *size =
        &samples->outline
             .sizes[(int)lesser(greater(share * (double)OUTLINE_PARTS, 0), OUTLINE_PARTS - 1)];
    *size = greater(*size, fabs(error) * samples->amplitude);
}

/* Runs the first inputs, and sets their points with the parts taken from the errors. */
static bool run_inputs(WaveSampler *sampler, size_t count) {
    WaveSamples *samples = &sampler->samples;
    for (size_t i = 0; i < count; i++)
        if (!runner_includes(sampler->runner, sampler->inputs[i]))
            return give_up(sampler, SPECTRUM_LACKS_INPUTS);
    if (!runner_evaluate(sampler->runner, sampler->inputs, count, 0, sampler->results))
        return give_up(sampler, SPECTRUM_LACKS_INPUTS);
    for (size_t i = 0; i < count; i++) {
        WavePoint *point = &sampler->points[i];
        *point = sinusoid_compare(&sampler->sinusoid, sampler->inputs[i].x, sampler->results[i]);
        if (!isfinite(point->error))
            return give_up(sampler, SPECTRUM_NOT_FINITE);
        add_to_outline(samples, sampler->places[i], point->error);
        for (int part = 0; part < PART_COUNT; part++)
            point->error -= sampler->parts[part] * part_at(point, part);
    }
    samples->calls += count;
    return true;
}

static double mean_square_of(int part) {
    return part == PART_DC ? 1 : 0.5;
}

/* An error of gain or of phase may be far larger than the harmonics, and would drown them in the
 * noise of the sample. So it is fitted on a few cells first, by Gauss and Seidel's iteration. The
 * parts are nearly orthogonal, so each round gains a digit or more. */
static bool fit_parts(WaveSampler *sampler) {
    enum { ROUNDS = 24 };
    _Static_assert((size_t)CELLS_FOR_FIT <= (size_t)RUN_SIZE, "they are one run");
    const size_t cells = sampler->samples.count;
    const size_t count = cells < CELLS_FOR_FIT ? cells : CELLS_FOR_FIT;
    for (size_t i = 0; i < count; i++)
        draw_input(sampler, i, i * cells / count, 0, 1);
    if (!run_inputs(sampler, count))
        return false;
    for (int step = 0; step < ROUNDS * sampler->part_count; step++) {
        const int part = step % sampler->part_count;
        double product = 0;
        double square = DBL_MIN;
        for (const WavePoint *point = sampler->points; point < sampler->points + count; point++) {
            product += point->error * part_at(point, part);
            square += part_at(point, part) * part_at(point, part);
        }
        sampler->parts[part] += product / square;
        for (WavePoint *point = sampler->points; point < sampler->points + count; point++)
            point->error -= product / square * part_at(point, part);
    }
    return true;
}

/* Runs one input from each of the next cells. Returns their count, or 0 on a failure. */
static size_t run_cells(WaveSampler *sampler, size_t first) {
    const size_t left = sampler->samples.count - first;
    const size_t count = left < RUN_SIZE ? left : RUN_SIZE;
    for (size_t i = 0; i < count; i++)
        draw_input(sampler, i, first + i, 0, 1);
    return run_inputs(sampler, count) ? count : 0;
}

/* Adds to `rest` what the fit has left of each part. */
static bool sample_cells(WaveSampler *sampler, double *rest) {
    WaveSamples *samples = &sampler->samples;
    for (size_t first = 0; first < samples->count; first += RUN_SIZE) {
        const size_t count = run_cells(sampler, first);
        if (count == 0)
            return false;
        for (size_t i = 0; i < count; i++) {
            const WavePoint *point = &sampler->points[i];
            const double value = point->error * weight_of(sampler, first + i);
            samples->values[first + i] = value;
            samples->power += value * point->error;
            for (int part = 0; part < sampler->part_count; part++)
                rest[part] += value * part_at(point, part);
        }
    }
    return true;
}

static double step_across(const WaveSamples *samples, size_t cell) {
    return fabs(samples->values[cell + 1] - samples->values[cell - 1]);
}

/* Lists the cells that may have a jump, and returns their count. The caller frees them. Only its
 * neighbours decide on a cell: to sample again because of its own value would hide rare errors. */
static size_t find_cells_at_jumps(const WaveSamples *samples, size_t **cells) {
    double steps = 0;
    for (size_t i = 1; i + 1 < samples->count; i++)
        steps += step_across(samples, i);
    const double least_jump = (double)JUMP_FACTOR * steps / (double)samples->count;
    size_t count = 0;
    for (size_t i = 1; i + 1 < samples->count; i++) {
        if (step_across(samples, i) > least_jump) {
            *cells = grow(*cells, count, sizeof(size_t));
            (*cells)[count++] = i;
        }
    }
    return count;
}

/* One sample says little about a cell with a jump in it, so those cells get many. */
static void refine_at_jumps(WaveSampler *sampler) {
    WaveSamples *samples = &sampler->samples;
    size_t *cells = NULL;
    const size_t count = find_cells_at_jumps(samples, &cells);
    size_t slices = MOST_SAMPLES_IN_CELL;
    while (slices * count > SAMPLES_AT_JUMPS)
        slices /= 2;
    for (size_t done = 0; done < count && slices > 1; done += RUN_SIZE / slices) {
        const size_t inputs =
            (count - done) * slices < RUN_SIZE ? (count - done) * slices : RUN_SIZE;
        for (size_t i = 0; i < inputs; i++)
            draw_input(sampler, i, cells[done + i / slices], i % slices, slices);
        if (!run_inputs(sampler, inputs))
            break;
        for (size_t i = 0; i < inputs; i++) {
            double *value = &samples->values[cells[done + i / slices]];
            const double error = sampler->points[i].error;
            samples->power +=
                error * error / (double)slices - (i % slices == 0 ? *value * *value : 0);
            *value = error / (double)slices + (i % slices == 0 ? 0 : *value);
        }
    }
    free(cells);
}

static void take_samples(WaveSampler *sampler) {
    WaveSamples *samples = &sampler->samples;
    double rest[PART_COUNT] = {0};
    if (!fit_parts(sampler) || !sample_cells(sampler, rest))
        return;
    if (!samples->has_every_input)
        refine_at_jumps(sampler);
    samples->power /= samples->length;
    for (int part = 0; part < PART_COUNT; part++) {
        rest[part] /= samples->length * mean_square_of(part);
        samples->power -= rest[part] * rest[part] * mean_square_of(part);
    }
    samples->fundamental = hypot(1 + sampler->parts[PART_SINE] + rest[PART_SINE],
                                 sampler->parts[PART_COSINE] + rest[PART_COSINE]);
    if (samples->status == SPECTRUM_TAKEN && !isfinite(samples->power))
        give_up(sampler, SPECTRUM_NOT_FINITE);
}

static WaveSampler *new_sampler(Runner *runner, const Waveform *waveform) {
    WaveSampler *sampler = allocate(1, sizeof(WaveSampler));
    sampler->runner = runner;
    sampler->waveform = waveform;
    sampler->part_count = waveform->kind == WAVEFORM_QUARTER ? 1 : PART_COUNT;
    sinusoid_init(&sampler->sinusoid, runner->candidate->spec, waveform->window.low);
    lay_cells(sampler);
    sampler->samples.status = SPECTRUM_TAKEN;
    sampler->samples.amplitude = fabs(sampler->sinusoid.amplitude.head);
    return sampler;
}

WaveSamples sample_wave(Runner *runner, const Waveform *waveform) {
    WaveSampler *sampler = new_sampler(runner, waveform);
    sampler->samples.values = allocate(sampler->samples.count, sizeof(double));
    take_samples(sampler);
    const WaveSamples samples = sampler->samples;
    free(sampler);
    return samples;
}

/* The same seed gives the inputs that sample_wave has run without a failure. */
double sample_harmonic(Runner *runner, const Waveform *waveform, uint64_t order) {
    WaveSampler *sampler = new_sampler(runner, waveform);
    const WaveSamples *samples = &sampler->samples;
    Complex sum = {0, 0};
    fit_parts(sampler);
    for (size_t first = 0; first < samples->count && samples->status == SPECTRUM_TAKEN;
         first += RUN_SIZE) {
        const size_t count = run_cells(sampler, first);
        for (size_t i = 0; i < count; i++) {
            const Complex turn = clockwise_by((double)order * sampler->places[i] / samples->period);
            sum.real += sampler->points[i].error * turn.real;
            sum.imaginary += sampler->points[i].error * turn.imaginary;
        }
    }
    const double amplitude =
        2 * hypot(waveform->kind == WAVEFORM_QUARTER ? 0 : sum.real, sum.imaginary) /
        samples->length;
    free(sampler);
    return amplitude;
}
