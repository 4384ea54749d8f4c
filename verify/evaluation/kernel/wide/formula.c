/* A formula that is float32 throughout, in the processor's own arithmetic. */
#include "evaluation/kernel/wide/wide.h"

INLINE Floats scale_floats(Floats a, Floats n) {
    return narrow(widen_half(a, 0) * power_of_whole(widen_half(n, 0)),
                  widen_half(a, 1) * power_of_whole(widen_half(n, 1)));
}

typedef Floats Lanes;
typedef float Lane;
typedef Ints Flags;
#define LEAST_WHOLE 0x1p23F
#define LEAST_NORMAL FLT_MIN
#define SCALE(numerics, a, n) scale_floats(a, n)
#define GATHER gather_floats
#define ABS abs_floats
#define SQRT sqrt_floats
#define FUSE(numerics, a, b, c) fused(a, b, c)
#include "evaluation/kernel/wide/interpreter.h"

enum { WIDTH = VECTORS * FLOAT_LANES };

/* A folded formula is often c x, and then storing x would be half of the work. */
static bool uses_slots(const Instruction *program) {
    while (program->opcode == DO_MULTIPLY_CONSTANT || program->opcode == DO_ADD_CONSTANT)
        program++;
    return program->opcode != DO_END;
}

INLINE void run(const Instruction *program, float *slots, Inputs inputs, size_t count,
                Word *results, bool *is_outside) {
    Floats *const memory = (Floats *)slots;
    const bool keeps_x = uses_slots(program);
    const uint32_t stride = inputs.step * FLOAT_LANES;
    Words bits = inputs.first_bits + inputs.step * (Words)lane_numbers();
    for (size_t done = 0; done < count; done += WIDTH) {
        Floats a[VECTORS];
        if (inputs.lists[0] != NULL) {
            if (inputs.lists[1] != NULL)
                memcpy(memory + VECTORS, (const float *)inputs.lists[1] + done, sizeof a);
            EACH_VECTOR a[v] = load_floats((const float *)inputs.lists[0] + done + v * FLOAT_LANES);
        } else {
            EACH_VECTOR a[v] = (Floats)(bits + (uint32_t)v * stride);
            bits += VECTORS * stride;
        }
        if (keeps_x)
            EACH_VECTOR memory[v] = a[v];
        for (const Instruction *step = program; step->opcode != DO_END; step++)
            interpret(step, floats_of(step->constant), a, memory, NULL, is_outside);
        EACH_VECTOR store_floats(&results->real + done + v * FLOAT_LANES, a[v]);
    }
}

static __attribute__((noinline)) bool run_with_jumps(const Instruction *program, float *slots,
                                                     Inputs inputs, size_t count, Word *results) {
    bool is_outside = false;
    run(program, slots, inputs, count, results, &is_outside);
    return is_outside;
}

bool WIDE(run_formula)(const Instruction *program, float *slots, Inputs inputs, size_t count,
                       Word *results) {
    if (has_jumps(program))
        return run_with_jumps(program, slots, inputs, count, results);
    run(program, slots, inputs, count, results, NULL);
    return false;
}
